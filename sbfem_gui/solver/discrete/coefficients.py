"""The coefficient matrices E0, E1, E2 and M0 of boundary elements."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.solver.discrete.layout import Layout, coordinate_gradients


def coefficient_matrices(layout: Layout, sectors: np.ndarray, count: int = 0) -> np.ndarray:
    """E0, E1, E2 and M0 of each sector, without damping: (sectors, 4, unknowns, unknowns).

    `count` Gauss points are used, or by default as many as it takes.
    """
    partition, kinematics, order = layout.mesh.partition, layout.kinematics, layout.mesh.order
    cells, points = layout.sectors.cell[sectors], layout.sectors.points[sectors]
    count = count or order + (4 if partition.side_sweep[layout.sectors.side[sectors]].any() else 1)
    shapes, slopes = shapes_at_gauss_points(order, count)
    rays = partition.rays(cells[:, None], points)
    radial, around, jacobian = coordinate_gradients(rays @ shapes.T, (points - points[:, :1]) @ slopes.T)
    first = kinematics.strain_operator(radial[..., None] * shapes)
    second = kinematics.strain_operator(around[..., None] * slopes)
    weights, kinds = jacobian * gauss_rule(count)[1], partition.material_of[cells]
    moduli = np.array([kinematics.elasticity(material) for material in partition.materials])
    elasticity = moduli[kinds, None] * weights[..., None, None]

    def integral(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        shape = (len(sectors), -1, left.shape[-1])
        return left.reshape(shape).mT @ (elasticity @ right).reshape(shape)

    density = np.array([material.density for material in partition.materials])[kinds, None]
    mass = kinematics.for_each_component((shapes.T * (density * weights)[:, None]) @ shapes)
    return np.stack([integral(first, first), integral(second, first), integral(second, second), mass], axis=1)
