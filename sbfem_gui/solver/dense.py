"""Dense LU through the LAPACK routines that release the GIL, so that the window keeps responding."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.solver.monitor import SILENT, Monitor

# Right-hand sides are taken in batches of about this many multiplications, between which Cancel is heard.
BATCH = 4e8


class Factor(NamedTuple):
    triangles: np.ndarray
    pivots: np.ndarray

    def solve(self, right: np.ndarray, monitor: Monitor = SILENT) -> np.ndarray:
        width = max(16, int(BATCH / self.triangles.size))
        if right.shape[1] <= width:
            # SciPy shifts the pivots in place during the call, and threads share factors.
            substitute = (
                scipy.linalg.lapack.cgetrs if self.triangles.dtype == np.complex64 else scipy.linalg.lapack.zgetrs
            )
            return substitute(self.triangles, self.pivots.copy(), right)[0]
        solved = np.empty(right.shape, dtype=self.triangles.dtype, order="F")
        for first in range(0, right.shape[1], width):
            monitor.check()
            solved[:, first : first + width] = self.solve(right[:, first : first + width])
        return solved


def factorise(matrix: np.ndarray) -> Factor:
    """A singular matrix gives solutions that are not finite."""
    return Factor(
        *(scipy.linalg.lapack.cgetrf if matrix.dtype == np.complex64 else scipy.linalg.lapack.zgetrf)(matrix)[:2]
    )
