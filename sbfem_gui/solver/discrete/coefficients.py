"""Integrals along boundary elements, such as the coefficient matrices E0, E1, E2 and M0."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.polynomials import mixed_rule
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout, coordinate_gradients


class BoundaryIntegrals:
    """Strain is `first` û′ + `second` û / ξ at each sector's Gauss points, which lie `along` from its first node.

    Moduli are in units of Young's, and the density is 1. Where a sector runs into the complex plane, integrals take
    one Gauss point fewer than they need: see `Patches`.
    """

    def __init__(self, layout: Layout, kinematics: Kinematics, sectors: np.ndarray) -> None:
        partition, order, self._kinematics = layout.mesh.partition, layout.mesh.order, kinematics
        cells, points = layout.sectors.cell[sectors], layout.sectors.points[sectors]
        has_arcs = partition.side_sweep[layout.sectors.side[sectors]].any()
        count = order + (4 if has_arcs else 1 + kinematics.harmonic.is_revolved)
        _, weights, self.shapes, slopes = mixed_rule(order, count, layout.sectors.heading[sectors] != 1)
        offsets = (points - points[:, :1])[..., None]
        self.along = (self.shapes @ offsets)[..., 0]
        self.rays = (self.shapes @ partition.rays(cells[:, None], points)[..., None])[..., 0]
        radial, around, jacobian = coordinate_gradients(self.rays, (slopes @ offsets)[..., 0])
        self.first, self.second = (
            kinematics.strain_operator(gradient.real, gradient.imag)
            for gradient in (radial[..., None] * self.shapes, around[..., None] * slopes)
        )
        moduli = np.array([kinematics.elasticity(material) / material.young for material in partition.materials])
        self.elasticity, self._weights = moduli[partition.material_of[cells]], jacobian * weights

    def work(self, left: np.ndarray, right: np.ndarray, factors: np.ndarray) -> np.ndarray:
        """∫ leftᵀ D right, times each of `factors` (sectors, factors, points): a matrix for each sector and factor."""
        stress = (self.elasticity[:, None] @ right)[:, None] * (factors * self._weights[:, None])[..., None, None]
        size = left.shape[-1]
        return left.reshape(len(left), 1, -1, size).mT @ stress.reshape(*stress.shape[:2], -1, size)

    def graded_work(self, left: np.ndarray, right: np.ndarray, moduli: np.ndarray) -> np.ndarray:
        """As `work`, with λ and G given at each point, in Pa: `moduli` is (sectors, matrices, points, 2)."""
        parts = left.mT[:, :, None] @ (self._kinematics.elasticity_parts @ right[:, :, None])
        weighted = (moduli * self._weights[:, None, :, None]).reshape(*moduli.shape[:2], -1)
        parts, shape = parts.reshape(len(parts), weighted.shape[-1], -1), (*moduli.shape[:2], *parts.shape[-2:])
        return (weighted @ parts).reshape(shape)

    def overlap(self, factors: np.ndarray) -> np.ndarray:
        """∫ Nᵀ N, times each of the factors: (sectors, factors, nodes, nodes)."""
        return (self.shapes.mT[:, None] * (factors * self._weights[:, None])[:, :, None]) @ self.shapes[:, None]

    def coefficient_matrices(self) -> np.ndarray:
        """E0, E1, E2 and M0 of a plane solid: (sectors, 4, unknowns, unknowns)."""
        one, pairs = (
            np.ones((1, 1, 1)),
            ((self.first, self.first), (self.second, self.first), (self.second, self.second)),
        )
        mass = self._kinematics.for_each_component(self.overlap(one))
        return np.concatenate([*(self.work(left, right, one) for left, right in pairs), mass], axis=1)
