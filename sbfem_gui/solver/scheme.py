"""What a solve at one frequency yields, whichever radial scheme made it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.solver.discrete.layout import Layout

# How the message of a failure starts when a worker is to blame, and not the model.
WORKERS_FAULT = "Its worker"


class Interior(Protocol):
    def recover(self, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
        """Nodal displacement patterns, (nodes, 2, patterns), valid at least in the given cells."""


@dataclass(frozen=True, eq=False)
class Response:
    """The displacement is the interior's patterns times `weights`. Frequencies of a reduced sweep share patterns."""

    frequency: float
    layout: Layout
    interior: Interior
    weights: np.ndarray
    footing_motion: np.ndarray
    impedance: np.ndarray
    error: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def unknowns(self) -> int:
        return 2 * len(self.layout.mesh.points)


@dataclass(frozen=True)
class Failure:
    frequency: float
    message: str


Outcome = Response | Failure


@dataclass(frozen=True, eq=False)
class StoredInterior:
    patterns: np.ndarray

    def recover(self, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
        return self.patterns.reshape(len(self.patterns) // 2, 2, -1)


def sample(
    responses: Sequence[Response], matrix: scipy.sparse.csr_array, cells: np.ndarray, monitor: Monitor = SILENT
) -> np.ndarray:
    """A matrix applied to the displacement of responses with one layout: (responses, rows, 2)."""
    sampled = np.empty((len(responses), matrix.shape[0], 2), dtype=complex)
    sharing = defaultdict(list)
    for index, response in enumerate(responses):
        sharing[response.interior].append(index)
    for interior, indices in sharing.items():
        monitor.check()
        patterns = interior.recover(cells, monitor)
        weights = np.array([responses[index].weights for index in indices]).T
        if len(indices) < len(weights):
            values = _apply(matrix, patterns.reshape(-1, len(weights)) @ weights)
        else:
            values = _apply(matrix, patterns).reshape(-1, len(weights)) @ weights
        sampled[indices] = values.reshape(-1, 2, len(indices)).transpose(2, 0, 1)
    return sampled


def _apply(matrix: scipy.sparse.csr_array, nodal: np.ndarray) -> np.ndarray:
    columns = np.ascontiguousarray(nodal).reshape(matrix.shape[1], -1)
    return matrix @ columns if matrix.dtype == complex else (matrix @ columns.view(float)).view(complex)
