"""How far soil has softened, from place to place. Points are measured from the topology's origin."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.lattice import Lattice
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.curves import softened, softened_moduli
from sbfem_gui.model.values import Material, Plane

# About where soil has lost half its stiffness.
USUAL_STRAIN = 3e-4


def strain_level(strain: np.ndarray) -> np.ndarray:
    """It is as smooth as log G. A fit of the strain itself would ripple beside a band of large ones."""
    return np.log1p(strain / USUAL_STRAIN)


class Soil(NamedTuple):
    """G/Gmax, the damping ratio and the peak shear strain, at some points."""

    modulus: np.ndarray
    damping: np.ndarray
    strain: np.ndarray


@dataclass(frozen=True, eq=False)
class Zone:
    """A subdomain or a layer, whose `material` is that at small strain.

    `coefficients` has a column for log G/Gmax, for damping and for `strain_level`. Each stays within its `bounds`.
    `reached` has the least and the largest peak strain, and `stress` the mean of one that follows from depth.
    """

    material: Material
    lattice: Lattice
    coefficients: np.ndarray
    bounds: np.ndarray
    reached: tuple[float, float]
    stress: float

    def at(self, points: np.ndarray) -> Soil:
        values = np.clip(self.lattice.basis(points.ravel()) @ self.coefficients, *self.bounds)
        logarithm, damping, level = values.T.reshape(3, *points.shape)
        return Soil(np.exp(logarithm), damping, USUAL_STRAIN * np.expm1(level))

    def moduli(self, points: np.ndarray, plane: Plane) -> np.ndarray:
        """Complex λ and G, along a last axis."""
        soil = self.at(points)
        return np.stack(softened_moduli(self.material, plane, soil.modulus), -1) * (1 + 2j * soil.damping[..., None])

    def sublayers(self, plane: Plane, levels: np.ndarray) -> list[tuple[Material, float, float]]:
        """Of a layer, between rising levels: each one's material, top and base, from the top."""
        levels = levels[::-1]
        soil = self.at(0.5j * (levels[1:] + levels[:-1]))
        return [
            (softened(self.material, plane, modulus, damping), top, base)
            for modulus, damping, (top, base) in zip(soil.modulus, soil.damping.tolist(), pairwise(levels.tolist()))
        ]


class Softening(NamedTuple):
    """`typical` has one G/Gmax and damping ratio for each part, to choose meshes and frequencies by.

    A part that has those but no zone is a half-space, and is uniform.
    """

    zones: Mapping[Item, Zone]
    typical: Mapping[Item, tuple[float, float]]


LINEAR = Softening({}, {})
