"""An answer between the frequencies that were solved, and on from the lowest to 0 Hz."""

from __future__ import annotations

import numpy as np
import scipy

NEIGHBOURS = 8
TERMS = 3


def interpolation(
    grid: np.ndarray, frequencies: np.ndarray, is_logarithmic: bool, is_rough: bool = False
) -> scipy.sparse.csr_array:
    """The matrix from values on the grid to those at positive frequencies. A rough one shows the error of the other.

    Polynomials in log f pass through the nearest values. Below the grid the answer is a polynomial in f, with a term in
    log f if it `is_logarithmic`.
    """
    count = NEIGHBOURS - 2 * is_rough
    first = np.clip(np.searchsorted(grid, frequencies) - count // 2, 0, len(grid) - count)
    columns, weights = first[:, None] + np.arange(count), np.ones((len(frequencies), count))
    nodes, places = np.log(grid)[columns], np.log(frequencies)[:, None]
    for other in range(count):
        rest = np.arange(count) != other
        weights[:, rest] *= (places - nodes[:, [other]]) / (nodes[:, rest] - nodes[:, [other]])
    is_below, used = frequencies < grid[0], np.searchsorted(grid, grid[0] * 1.9 ** np.arange(TERMS - is_rough))

    def terms(ratios: np.ndarray) -> np.ndarray:
        powers = (np.log(ratios), ratios) if is_logarithmic else (ratios, ratios**2)
        return np.column_stack([np.ones(len(ratios)), *powers])[:, : len(used)]

    weights[is_below], columns[is_below, : len(used)] = 0, used
    weights[is_below, : len(used)] = terms(frequencies[is_below] / grid[0]) @ np.linalg.inv(terms(grid[used] / grid[0]))
    starts = count * np.arange(len(frequencies) + 1)
    return scipy.sparse.csr_array((weights.ravel(), columns.ravel(), starts), (len(frequencies), len(grid)))
