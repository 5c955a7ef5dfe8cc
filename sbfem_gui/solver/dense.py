"""Dense LU through the LAPACK routines that release the GIL, so that threads gain and the window responds."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
import scipy

from sbfem_gui.solver.monitor import SILENT, Monitor

# Right-hand sides are taken in batches of about this many multiplications, between which Cancel is heard.
BATCH = 4e8
FEWEST_COLUMNS = 24
# So few multiplications take a millisecond or two.
BRIEF = 5e6


class Factor(NamedTuple):
    triangles: np.ndarray
    pivots: np.ndarray

    def solve(self, right: np.ndarray, monitor: Monitor = SILENT) -> np.ndarray:
        substitute, width = _routine("getrs", right.dtype), max(FEWEST_COLUMNS, int(BATCH / self.triangles.size))
        # SciPy shifts the pivots in place during the call, and threads share factors.
        pivots = self.pivots.copy()
        if right.shape[1] >= FEWEST_COLUMNS and len(right) * right.size < BRIEF:
            return self._solve_briefly(right, pivots)
        if right.shape[1] <= width:
            return substitute(self.triangles, pivots, right)[0]
        solution = np.empty(right.shape, right.dtype, order="F")
        for first in range(0, right.shape[1], width):
            monitor.check()
            solution[:, first : first + width] = substitute(self.triangles, pivots, right[:, first : first + width])[0]
        return solution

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
