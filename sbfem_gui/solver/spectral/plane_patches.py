"""Patches of a plane solid. Those that are alike but for size, material and place share their terms."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.polynomials import mixed_rule
from sbfem_gui.solver.algebra.elements import distinct_rows
from sbfem_gui.solver.discrete.coefficients import BoundaryIntegrals
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.spectral.patches import Patches, Terms

# Shapes that agree to this many digits share their matrices.
SHAPE_DIGITS = 11


class PlanePatches(Patches):
    """K = A0 ⊗ E0 + A1 ⊗ E1 + A1ᵀ ⊗ E1ᵀ + A2 ⊗ E2 and M = A3 ⊗ M0, with terms of unit size and material."""

    stiffness, mass = slice(0, 4), slice(4, 5)

    def __init__(self, layout: Layout, kinematics: Kinematics) -> None:
        super().__init__(layout, kinematics)
        shape, size = self._find_shapes()
        self._shape, self._interval = shape[self.sector], self._find_intervals()
        self.kind = self._shape * len(self._radial) + self._interval
        mass = self.density * (size[self.sector] * self.stretch[1]) ** 2
        turns = layout.sectors.heading[self.sector, None] ** np.array([1, 0, 0, -1, 1])
        self.weights = np.column_stack([*[self.modulus] * 4, mass]) * turns

    def terms(self, patches: np.ndarray) -> Terms:
        return Terms(self._radial[self._interval[patches]], self._around[self._shape[patches]])

    def _find_shapes(self) -> tuple[np.ndarray, np.ndarray]:
        """Each sector's shape, and its size."""
        layout, sectors, partition = self.layout, self.layout.sectors, self.layout.mesh.partition
        points = sectors.points[:, [0, layout.mesh.order // 2, -1]]
        vectors = np.column_stack([partition.rays(sectors.cell, points[:, 0]), points[:, 1:] - points[:, :1]])
        # Half a turn changes the sign of both displacement and force, and so leaves the matrices as they are.
        size = np.copysign(np.abs(vectors[:, 2]), (vectors[:, 2] * (1 + 0.123j)).real)
        outline = np.round(vectors / size[:, None], SHAPE_DIGITS)
        poisson = np.array([own.poisson for own in partition.materials])[partition.material_of[sectors.cell]]
        traits = np.column_stack([outline, partition.rate[sectors.cell], poisson, sectors.heading != 1])
        first, shape = distinct_rows(traits + 0.0)
        matrices = BoundaryIntegrals(layout, self.kinematics, first).coefficient_matrices()
        matrices[:, -1] /= size[first, None, None] ** 2
        self._around = np.insert(matrices, 2, matrices[:, 1].mT, axis=1)
        return shape, size

    def _find_intervals(self) -> np.ndarray:
        """Each patch's radial element. Those that are alike but for the ξ at their outer end are one."""
        start, length = self.stretch[0] / self.stretch[1], (self.radial[1] - self.radial[0]) / self.stretch[1]
        chosen, interval = distinct_rows(np.round(np.column_stack([start, np.log(length)]), SHAPE_DIGITS + 1) + 0.0)
        self._radial = _radial_matrices(self.layout.mesh.resolution.radial_order, start[chosen], length[chosen])
        return interval


def _radial_matrices(degree: int, start: np.ndarray, length: np.ndarray) -> np.ndarray:
    """A0, A1, A1ᵀ, A2 and A3 of elements on which ξ runs from `start` to 1."""
    points, weights, shapes, slopes = mixed_rule(degree, degree + 8, (start == 1) & (length.imag != 0))
    stretch, length = start[:, None] + (1 - start)[:, None] * points, length[:, None]

    def integral(left: np.ndarray, factor: np.ndarray, right: np.ndarray) -> np.ndarray:
        return (left.mT * (factor * weights)[:, None]) @ right

    mixed, hoop = integral(shapes, np.ones_like(stretch), slopes), integral(shapes, length / stretch, shapes)
    # At the centre all rays share one displacement, which has no circumferential strain.
    at_centre = start == 0
    mixed[at_centre, 0] = hoop[at_centre, 0] = hoop[at_centre, :, 0] = 0
    terms = integral(slopes, stretch / length, slopes), mixed, mixed.mT, hoop
    return np.stack([*terms, integral(shapes, stretch * length, shapes)], axis=1)
