"""A sparse matrix as the sum of small dense ones: all that elimination needs to know of a problem."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Protocol

import numpy as np

# Stands for an unknown that is fixed, or that only pads an array. Work vectors have one more row for it, at the end.
SPARE = -1
# Matrices are handled about this many entries at a time. Threads that make shorter calls queue for the GIL.
ENTRIES_AT_ONCE = 600_000


class Batch(Protocol):
    """Elements of one size. The first `inner` of each row of `unknowns` belong to no other element.

    `coordinates` (elements, axes) tell which elements are near each other. Those of one of the `kinds` are equal.
    """

    unknowns: np.ndarray
    inner: int
    coordinates: np.ndarray
    kinds: np.ndarray

    def matrices(self, inertia: complex) -> np.ndarray:
        """Each kind's K − inertia × M."""


def distinct_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each distinct row first stands, and which of them each row is."""
    rows = table if table.ndim == 1 else np.ascontiguousarray(table).view(f"V{table[0].nbytes}").ravel()
    return np.unique(rows, return_index=True, return_inverse=True)[1:]


def equal_kinds(shapes: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A number for each element, shared by those of one shape whose rows of weights agree to ten digits."""
    return distinct_rows(np.column_stack([shapes, np.round(np.log(weights), 10) + 0.0]))[1]


def portions(indices: np.ndarray, entries: int) -> list[np.ndarray]:
    """The indices of things that have so many entries each, in the portions that are handled at once."""
    count = min(len(indices), math.ceil(len(indices) * entries / ENTRIES_AT_ONCE))
    return np.array_split(indices, count) if count else []


def by_kind(kinds: np.ndarray, entries: int) -> Iterator[np.ndarray]:
    """Divides elements into batches. A common kind has one to itself."""
    _, kinds, counts = np.unique(kinds, return_inverse=True, return_counts=True)
    is_common = (counts > 1) & (counts * entries > ENTRIES_AT_ONCE / 5)
    yield from (np.flatnonzero(kinds == kind) for kind in np.flatnonzero(is_common))
    yield from portions(np.flatnonzero(~is_common[kinds]), entries)
