"""A list of frequencies, seen as a linear or logarithmic range where it is one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

SHORTEST_RANGE = 5


class Range(NamedTuple):
    spacing: str
    first: float
    last: float
    steps: int

    def frequencies(self) -> tuple[float, ...]:
        if not SHORTEST_RANGE <= self.steps <= limits.FREQUENCIES:
            raise InputError(f"A range has from {SHORTEST_RANGE} to {limits.FREQUENCIES:,} frequencies.")
        if self.first < 0 or (self.spacing == "logarithmic" and not self.first):
            raise InputError("A range cannot start below 0 Hz, nor a logarithmic one at 0 Hz.")
        if self.last <= self.first:
            raise InputError("A range must end above its start.")
        spread = np.geomspace if self.spacing == "logarithmic" else np.linspace
        return tuple(float(f"{value:.12g}") for value in spread(self.first, self.last, self.steps))


def as_range(frequencies: Sequence[float]) -> Range | None:
    if SHORTEST_RANGE <= len(frequencies) <= limits.FREQUENCIES and 0 <= frequencies[0] < frequencies[-1]:
        for spacing in ("linear", "logarithmic")[: 2 if frequencies[0] else 1]:
            candidate = Range(spacing, frequencies[0], frequencies[-1], len(frequencies))
            if np.allclose(candidate.frequencies(), frequencies, rtol=1e-10, atol=0):
                return candidate
    return None


def with_spacing(frequencies: Sequence[float], spacing: str) -> tuple[float, ...]:
    """A list keeps a range's ends and middle; a range spans a list."""
    known, positive = as_range(frequencies), [value for value in frequencies if value > 0] or [10.0]
    if spacing == "list":
        return (frequencies[0], frequencies[len(frequencies) // 2], frequencies[-1]) if known else tuple(frequencies)
    first, last = min(positive), max(positive)
    return Range(spacing, first if first < last else last / 4, last, known.steps if known else 50).frequencies()


def first_shown(frequencies: Sequence[float]) -> float:
    """A sweep's lowest frequency is often all but static, and shows no waves."""
    return frequencies[2 * len(frequencies) // 3 if len(frequencies) > 4 else 0]
