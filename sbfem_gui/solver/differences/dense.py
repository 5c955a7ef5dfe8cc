"""Dense LU through the LAPACK routines that release the GIL, so that threads gain and the window responds."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.runtime.parallel import parallel_map

# Right-hand sides are taken in batches of about this many multiplications, which cores share, and between which
# Cancel is heard.
BATCH = 4e8
FEWEST_COLUMNS = 24
# So few multiplications take a millisecond or two.
BRIEF = 5e6


class Factor(NamedTuple):
    triangles: np.ndarray
    pivots: np.ndarray

    def solve(self, right: np.ndarray, monitor: Monitor = SILENT) -> np.ndarray:
        # SciPy shifts the pivots in place during a call, and threads share factors: hence the copies.
        if right.shape[1] >= FEWEST_COLUMNS and len(right) * right.size < BRIEF:
            return self._solve_briefly(right, self.pivots.copy())
        substitute = _routine("getrs", right.dtype)
        return _by_columns(
            lambda part: substitute(self.triangles, self.pivots.copy(), part)[0], self.triangles, right, monitor
        )

    def _solve_briefly(self, right: np.ndarray, pivots: np.ndarray) -> np.ndarray:
        """From the right, which OpenBLAS does faster. It keeps the GIL, so it is for small matrices only."""
        rows = scipy.linalg.lapack.dlaswp(np.arange(len(right), dtype=float)[:, None], pivots).ravel().astype(int)
        substitute = _routine("trsm", right.dtype)
        half = substitute(1, self.triangles, right[rows].T, side=1, lower=1, trans_a=1, diag=1, overwrite_b=1)
        return substitute(1, self.triangles, half, side=1, trans_a=1, overwrite_b=1).T


@cache
def _routine(name: str, precision: np.dtype) -> Any:
    library = scipy.linalg.blas if name == "trsm" else scipy.linalg.lapack
    return getattr(library, f"{'c' if precision == np.complex64 else 'z'}{name}")


def factorise(matrix: np.ndarray) -> Factor:
    """A singular matrix gives solutions that are not finite."""
    return Factor(*_routine("getrf", matrix.dtype)(matrix)[:2])


def product(left: np.ndarray, right: np.ndarray, monitor: Monitor) -> np.ndarray:
    return _by_columns(left.__matmul__, left, right, monitor)


def _by_columns(
    operation: Callable[[np.ndarray], np.ndarray], matrix: np.ndarray, right: np.ndarray, monitor: Monitor
) -> np.ndarray:
    """`operation` costs as much as multiplying by `matrix`, and gives as many rows."""
    width = max(FEWEST_COLUMNS, int(BATCH / matrix.size))
    if right.shape[1] <= width:
        return operation(right)
    result = np.empty((len(matrix), right.shape[1]), right.dtype)

    def fill(first: int) -> None:
        monitor.check()
        result[:, first : first + width] = operation(right[:, first : first + width])

    parallel_map(fill, range(0, right.shape[1], width))
    return result
