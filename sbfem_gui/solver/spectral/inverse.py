"""Solving the equations at one inertia, as exactly as the tolerance asks."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sbfem_gui.solver.algebra.factors import Factors
from sbfem_gui.solver.spectral.equations import Equations

# Factors at a frequency this far off the real axis are clear of every cell's poles, yet near enough to iterate with.
POLE_SHIFT = 1e-7
MOST_CORRECTIONS = 8


class Inverse(NamedTuple):
    """Of K − inertia × M. The factors only steer: so many `corrections` against the equations make a solve exact.

    `doubt` is the relative size of what corrections could not remove.
    """

    equations: Equations
    inertia: complex
    factors: Factors
    corrections: int = 0
    doubt: float = 0.0

    def solve(self, load: np.ndarray) -> np.ndarray:
        solution = self.factors.solve(load)
        for _ in range(self.corrections):
            solution += self.correction(load, solution)
        return solution

    def correction(self, load: np.ndarray, solution: np.ndarray) -> np.ndarray:
        return self.factors.solve(load - self.equations.times(solution, self.inertia))


def invert(
    equations: Equations,
    inertia: complex,
    load: np.ndarray,
    start: np.ndarray,
    factorise: Callable[[complex, bool], Factors],
) -> tuple[Inverse, np.ndarray]:
    """The inverse, and the solution that has the values of `start` on fixed unknowns.

    Quick factors are tried first. Without damping, a cell's dynamic stiffness is infinite at its clamped resonances
    though the model's response is not. Corrections then fail, and factors at a slightly complex frequency take over.
    """
    plans, attempts = [(inertia, False), (inertia, True)], []
    if any(material.damping < POLE_SHIFT for material in equations.layout.mesh.partition.materials):
        plans.append((inertia * complex(1, -POLE_SHIFT), True))
    for plan in dict.fromkeys(plans):
        with np.errstate(all="ignore"):
            inverse, solution = _corrected(Inverse(equations, inertia, factorise(*plan)), load, start)
        if not inverse.doubt:
            return inverse, solution
        attempts.append((inverse, solution))
    return min(attempts, key=lambda attempt: attempt[0].doubt)


def _corrected(inverse: Inverse, load: np.ndarray, start: np.ndarray) -> tuple[Inverse, np.ndarray]:
    precision = max(min(1e-3 * inverse.equations.layout.mesh.resolution.tolerance, 1e-6), 1e-12)
    solution = start + (inverse.correction(load, start) if start.any() else inverse.factors.solve(load))
    change = math.inf
    for count in range(MOST_CORRECTIONS):
        correction = inverse.correction(load, solution)
        previous, change = change, relative_size(correction, solution)
        if not change < 0.5 * previous:
            return inverse._replace(corrections=count, doubt=previous), solution
        solution = solution + correction
        if change < precision:
            return inverse._replace(corrections=count), solution
    return inverse._replace(corrections=MOST_CORRECTIONS, doubt=change), solution


def relative_size(part: np.ndarray, whole: np.ndarray) -> float:
    """In the column where it is largest."""
    return float((np.linalg.norm(part, axis=0) / np.maximum(np.linalg.norm(whole, axis=0), 1e-300)).max())
