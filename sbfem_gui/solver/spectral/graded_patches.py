"""Patches of softened soil. Moduli differ at every Gauss point, so each radial one has its own E0, E1 and E2."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.polynomials import mixed_rule
from sbfem_gui.model.soil.zones import Softening
from sbfem_gui.solver.discrete.coefficients import BoundaryIntegrals
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.moduli import moduli_at
from sbfem_gui.solver.spectral.patches import Patches, Terms


class GradedPatches(Patches):
    """Of a plane solid. No two are alike, so their terms are made when they are asked for."""

    stiffness, mass = slice(0, -1), slice(-1, None)

    def __init__(self, layout: Layout, kinematics: Kinematics, softening: Softening) -> None:
        super().__init__(layout, kinematics)
        self._softening, self._degree = softening, layout.mesh.resolution.radial_order
        self.kind = np.arange(len(self.cell))
        self.weights = np.ones((len(self.cell), 4 * (self._degree + 1) + 1), complex)
        self.weights[:, -1] = self.density

    def terms(self, patches: np.ndarray) -> Terms:
        (start, end), (inner, outer) = self.radial[:, patches, None], self.stretch[:, patches, None]
        is_reduced = ((inner == outer) & (start.imag != end.imag))[:, 0]
        points, weights, shapes, slopes = mixed_rule(self._degree, self._degree + 1, is_reduced)
        length, stretch = end - start, inner + (outer - inner) * points

        def products(left: np.ndarray, factor: np.ndarray | float, right: np.ndarray) -> np.ndarray:
            return (factor * weights)[..., None, None] * left[..., None] * right[..., None, :]

        outward, around = products(slopes, stretch / length, slopes), products(shapes, length / stretch, shapes)
        mixed, mass = products(shapes, 1.0, slopes), products(shapes, stretch * length, shapes)
        radial = np.concatenate([outward, mixed, mixed.mT, around, mass.sum(axis=1, keepdims=True)], axis=1)
        return Terms(radial, self._around(patches, (start + length * points).real))

    def _around(self, patches: np.ndarray, radial: np.ndarray) -> np.ndarray:
        """At these radial coordinates. A layer is the same all along its rays, so their real part serves."""
        layout, partition, cells = self.layout, self.layout.mesh.partition, self.cell[patches]
        own = BoundaryIntegrals(layout, self.kinematics, self.sector[patches])
        on_side, outward = (
            layout.sectors.points[self.sector[patches], :1] + own.along,
            radial - ~partition.is_far[cells, None],
        )
        moduli = moduli_at(partition, self._softening, cells, on_side[:, None] + outward[..., None] * own.rays[:, None])
        pairs = (own.first, own.first), (own.second, own.first), (own.second, own.second)
        first, mixed, second = (own.graded_work(left, right, moduli) for left, right in pairs)
        mass = self.kinematics.for_each_component(own.overlap(np.ones((1, 1, 1))))
        return np.concatenate([first, mixed, mixed.mT, second, mass], axis=1)
