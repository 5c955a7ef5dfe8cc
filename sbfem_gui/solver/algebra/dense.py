"""Kernels for stacks of small symmetric matrices. All of them free the GIL, so that threads gain."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

# LAPACK inverts a matrix of this size as fast as products of its halves do.
SMALLEST_TO_HALVE = 28
# `np.add.at` starts sooner than a sparse matrix does, but keeps the GIL.
MOST_ADDED_AT = 50_000


class Condensed(NamedTuple):
    """`influence` gives minus the inner unknowns from the outer ones, on which `stiffness` acts."""

    inverse: np.ndarray
    influence: np.ndarray
    stiffness: np.ndarray


def condense(matrices: np.ndarray, inner: int, is_careful: bool) -> Condensed:
    """Eliminates the first unknowns. Without care it is twice as fast, pivots little, and loses some digits."""
    pivots, coupling = matrices[:, :inner, :inner], matrices[:, :inner, inner:]
    inverse = np.linalg.inv(pivots) if is_careful else _inverse_by_halves(pivots)
    influence = inverse @ coupling
    if is_careful:
        influence += inverse @ (coupling - pivots @ influence)
    stiffness = matrices[:, inner:, :inner] @ influence
    return Condensed(inverse, influence, np.subtract(matrices[:, inner:, inner:], stiffness, out=stiffness))


def _inverse_by_halves(matrices: np.ndarray) -> np.ndarray:
    if matrices.shape[-1] < SMALLEST_TO_HALVE:
        return np.linalg.inv(matrices)
    half, inverse = matrices.shape[-1] // 2, np.empty(matrices.shape, matrices.dtype)
    first, influence, rest = condense(matrices, half, is_careful=False)
    inverse[:, half:, half:] = second = _inverse_by_halves(rest)
    inverse[:, :half, half:] = mixed = -influence @ second
    inverse[:, half:, :half] = mixed.mT
    np.subtract(first, mixed @ influence.mT, out=inverse[:, :half, :half])
    return inverse


def summed(values: np.ndarray, places: np.ndarray, size: int) -> np.ndarray:
    """An array in which values with the same place have been added."""
    if places.size > MOST_ADDED_AT:
        return scipy.sparse.csr_array((values.ravel(), places.ravel(), [0, places.size]), (1, size)).toarray()[0]
    total = np.zeros(size, values.dtype)
    np.add.at(total, places.ravel(), values.ravel())
    return total
