"""The coefficient matrices E0, E1, E2 and M0 of boundary elements."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import elasticity_matrix


def strain_operator(gradient: np.ndarray) -> np.ndarray:
    """From shape function gradients, as complex numbers (…, nodes), to strain per unknown (…, 3, 2 × nodes)."""
    operator = np.zeros((*gradient.shape[:-1], 3, 2 * gradient.shape[-1]))
    operator[..., 0, 0::2] = operator[..., 2, 1::2] = gradient.real
    operator[..., 1, 1::2] = operator[..., 2, 0::2] = gradient.imag
    return operator


def coordinate_gradients(ray: np.ndarray, tangent: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The gradients of the radial and the circumferential coordinate on the boundary (b1, b2), and |J|."""
    jacobian = (ray.conj() * tangent).imag
    return -1j * tangent / jacobian, 1j * ray / jacobian, jacobian


def coefficient_matrices(mesh: Mesh, sectors: np.ndarray) -> np.ndarray:
    """E0, E1, E2 and M0 of each sector, without damping: (sectors, 4, unknowns, unknowns)."""
    partition, cells = mesh.partition, mesh.sector_cell[sectors]
    count = mesh.order + (4 if partition.side_sweep[mesh.sector_side[sectors]].any() else 1)
    shapes, slopes = shapes_at_gauss_points(mesh.order, count)
    points = mesh.points[mesh.sector_nodes[sectors]]
    rays = partition.rays(cells[:, None], points)
    radial, around, jacobian = coordinate_gradients(rays @ shapes.T, (points - points[:, :1]) @ slopes.T)
    first, second = strain_operator(radial[..., None] * shapes), strain_operator(around[..., None] * slopes)
    weights = jacobian * gauss_rule(count)[1]
    materials = [partition.cells[cell].material for cell in cells]
    moduli = {material: elasticity_matrix(material, partition.topology.model.plane) for material in set(materials)}
    elasticity = np.array([moduli[material] for material in materials])[:, None] * weights[..., None, None]

    def integral(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        shape = (len(sectors), 3 * count, -1)
        return left.reshape(shape).transpose(0, 2, 1) @ (elasticity @ right).reshape(shape)

    mass = np.zeros((len(sectors), 2 * mesh.order + 2, 2 * mesh.order + 2))
    density = np.array([material.density for material in materials])[:, None]
    mass[:, 0::2, 0::2] = mass[:, 1::2, 1::2] = (shapes.T * (density * weights)[:, None]) @ shapes
    return np.stack([integral(first, first), integral(second, first), integral(second, second), mass], axis=1)


def unknowns_of(nodes: np.ndarray) -> np.ndarray:
    """x and y of each node, interleaved along the last axis."""
    return (2 * nodes[..., None] + np.arange(2)).reshape(*nodes.shape[:-1], -1)
