"""How strong a singularity is where materials meet: displacement goes as r to this power."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

STEPS_PER_WEDGE = 4
# In the plane, stiff wedges can be stiffer than their shear modulus says, which lowers the exponent about so much.
IN_PLANE = 1.5


class Wedge(NamedTuple):
    """Wedges follow each other round the point. A void has no `modulus`; `is_held` is of the first edge."""

    angle: float
    modulus: float
    is_held: bool


def lowest_exponent(wedges: Sequence[Wedge]) -> float:
    """From the antiplane problem (μφ′)′ + λ²μφ = 0 round the point, by linear elements with lumped mass."""
    steps = np.repeat([wedge.angle / STEPS_PER_WEDGE for wedge in wedges], STEPS_PER_WEDGE).clip(1e-4)
    moduli = np.repeat([wedge.modulus for wedge in wedges], STEPS_PER_WEDGE)
    differences = np.roll(np.eye(len(steps)), 1, axis=1) - np.eye(len(steps))
    stiffness, mass = differences.T * (moduli / steps) @ differences, np.abs(differences).T @ (moduli * steps / 2)
    is_free = mass > 0
    is_free[::STEPS_PER_WEDGE] &= [not wedge.is_held for wedge in wedges]
    scale = mass[is_free] ** -0.5
    squares = np.linalg.eigvalsh(scale[:, None] * stiffness[np.ix_(is_free, is_free)] * scale)
    # Zero belongs to a translation.
    return float(np.sqrt(squares[squares > 1e-14 * squares.max() + 1e-12].min())) / IN_PLANE
