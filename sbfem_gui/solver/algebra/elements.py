"""A sparse matrix as the sum of small dense ones: all that elimination needs to know of a problem."""

from __future__ import annotations

from hashlib import blake2b
from typing import Protocol

import numpy as np


def digest(*parts: bytes) -> bytes:
    return blake2b(b"|".join(parts), digest_size=16).digest()


class Elements(Protocol):
    """Elements of one `kind` have equal matrices, and `keys` names each kind by its content."""

    size: int
    inner_count: int
    unknowns: np.ndarray
    kind: np.ndarray
    keys: list[bytes]

    def unknowns_of(self, kind: int, instances: np.ndarray, /) -> np.ndarray:
        """Of some elements of one kind, in the order of its matrix."""

    def matrix(self, kind: int, inertia: complex, precision: np.dtype) -> np.ndarray:
        """K − inertia × M of one kind, with its inner unknowns first."""
