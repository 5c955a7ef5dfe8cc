"""Dense LU through the LAPACK routines that release the GIL, so that the window keeps responding."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
import scipy

from sbfem_gui.solver.monitor import SILENT, Monitor

# Right-hand sides are taken in batches of about this many multiplications, between which Cancel is heard.
BATCH = 4e8
MANY_COLUMNS = 24


class Factor(NamedTuple):
    triangles: np.ndarray
    pivots: np.ndarray

    def solve(self, right: np.ndarray, monitor: Monitor = SILENT) -> np.ndarray:
        if right.shape[1] < MANY_COLUMNS:
            # SciPy shifts the pivots in place during the call, and threads share factors.
            return _routine("getrs", right.dtype)(self.triangles, self.pivots.copy(), right)[0]
        width = max(MANY_COLUMNS, int(BATCH / self.triangles.size))
        order = scipy.linalg.lapack.dlaswp(np.arange(len(right), dtype=float)[:, None], self.pivots.copy())
        rows = order.ravel().astype(int)
        batches = []
        for first in range(0, right.shape[1], width):
            monitor.check()
            batches.append(self._solve_many(right[rows, first : first + width]))
        return batches[0] if len(batches) == 1 else np.hstack(batches)

    def _solve_many(self, permuted: np.ndarray) -> np.ndarray:
        """Transposed, because OpenBLAS substitutes from the right half again as fast."""
        substitute = _routine("trsm", permuted.dtype)
        half = substitute(1, self.triangles, permuted.T, side=1, lower=1, trans_a=1, diag=1, overwrite_b=1)
        return substitute(1, self.triangles, half, side=1, trans_a=1, overwrite_b=1).T


@cache
def _routine(name: str, precision: np.dtype) -> Any:
    return getattr(
        scipy.linalg.blas if name == "trsm" else scipy.linalg.lapack,
        f"{'c' if precision == np.complex64 else 'z'}{name}",
    )


def factorise(matrix: np.ndarray) -> Factor:
    """A singular matrix gives solutions that are not finite."""
    return Factor(*_routine("getrf", matrix.dtype)(matrix)[:2])
