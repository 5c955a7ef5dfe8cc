"""Patches of a body of revolution, whose strain is B1 û′ + B2 û / ξ + B3 û / x over the volume x ξ |J|.

Across a patch, x and ξ are linear in its own radial coordinate s. So most products have two terms, for 1 and for s.
Only that of B3 with itself keeps 1 / x, and it has a term for each radial Gauss point.
"""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.polynomials import mixed_rule
from sbfem_gui.solver.discrete.coefficients import BoundaryIntegrals
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.spectral.patches import Patches, Terms

POLYNOMIAL_TERMS = 8


class RingPatches(Patches):
    """No two are alike, so their terms are made when they are asked for."""

    stiffness, mass = slice(0, -2), slice(-2, None)

    def __init__(self, layout: Layout, kinematics: Kinematics) -> None:
        super().__init__(layout, kinematics)
        self.kind, self._stations = np.arange(len(self.cell)), layout.mesh.resolution.radial_order + 2
        scales = [self.modulus] * (POLYNOMIAL_TERMS + self._stations) + [self.density] * 2
        self.weights = np.column_stack(scales) * kinematics.harmonic.girth(np.ones(1))

    def terms(self, patches: np.ndarray) -> Terms:
        radial, stretch = (_linear(ends[:, patches]) for ends in (self.radial, self.stretch))
        is_reduced = (stretch[:, 1] == 0) & (radial[:, 1].imag != 0)
        rule = mixed_rule(self.layout.mesh.resolution.radial_order, self._stations, is_reduced)
        return Terms(_radial_terms(rule, stretch, radial[:, 1:]), self._around(patches, radial, stretch, rule[0]))

    def _around(self, patches: np.ndarray, radial: np.ndarray, stretch: np.ndarray, stations: np.ndarray) -> np.ndarray:
        sectors, kinematics = self.layout.sectors, self.kinematics
        own = BoundaryIntegrals(self.layout, kinematics, self.sector[patches])
        heading, first_x = (_plain(column[self.sector[patches], None]) for column in (sectors.heading, sectors.first_x))
        outward = radial - np.outer(~self.layout.mesh.partition.is_far[self.cell[patches]], [1, 0])
        x = outward[..., None] * own.rays.real[:, None] + (first_x + heading * own.along.real)[:, None] * [[1], [0]]
        heading, stretch, one = heading[..., None], stretch[..., None, None], np.ones((1, 1, 1))
        hoop = kinematics.strain_operator(0 * own.shapes, 0 * own.shapes, own.shapes)
        mixed = own.work(own.second, own.first, x) + stretch * own.work(hoop, own.first, heading)
        coupling = own.work(own.second, hoop, one)
        around = own.work(own.second, own.second, x / heading) + stretch * (coupling + coupling.mT)
        overlap = own.overlap(heading / (x[:, :1] + stations[..., None] * x[:, 1:]))
        moduli = kinematics.tables[2].T @ own.elasticity @ kinematics.tables[2]
        rings = (overlap[..., None, :, None] * moduli[:, None, None, :, None]).reshape(
            *stations.shape, *around.shape[2:]
        )
        mass = kinematics.for_each_component(own.overlap(x * heading))
        return np.concatenate(
            [own.work(own.first, own.first, x * heading), mixed, mixed.mT, around, rings, mass], axis=1
        )


def _plain(values: np.ndarray) -> np.ndarray:
    """Real, if they can be."""
    return values if values.imag.any() else values.real


def _linear(ends: np.ndarray) -> np.ndarray:
    """From the values at both ends to the factors of 1 and of s."""
    return _plain(np.column_stack([ends[0], ends[1] - ends[0]]))


def _radial_terms(rule: list[np.ndarray], stretch: np.ndarray, length: np.ndarray) -> np.ndarray:
    points, weights, shapes, slopes = rule
    stretch, powers = stretch[:, :1] + stretch[:, 1:] * points, np.stack([weights, weights * points], axis=1)

    def integrals(left: np.ndarray, factor: np.ndarray, right: np.ndarray) -> np.ndarray:
        return (left.mT[:, None] * (factor[:, None] * powers)[:, :, None]) @ right[:, None]

    mixed, around = integrals(shapes, np.ones_like(points), slopes), integrals(shapes, length / stretch, shapes)
    rings = (weights * stretch * length)[..., None, None] * shapes[..., None] * shapes[..., None, :]
    outward, mass = integrals(slopes, stretch / length, slopes), integrals(shapes, stretch * length, shapes)
    return np.concatenate([outward, mixed, mixed.mT, around, rings, mass], axis=1)
