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
        """Nodal displacement patterns, (unknowns, patterns), valid at least in the given cells."""


@dataclass(frozen=True, eq=False)
class Response:
    """The displacement is the interior's patterns times `weights`. Frequencies of a sweep share patterns.

    Its error, anywhere, is about `allowance` times its difference from the `judge`.
    """

    frequency: float
    layout: Layout
    interior: Interior
    weights: np.ndarray
    footing_motion: np.ndarray
    impedance: np.ndarray
    error: float | None = None
    warnings: tuple[str, ...] = ()
    judge: Response | None = None
    allowance: float = 1.0
    is_provisional: bool = False

    @property
    def unknowns(self) -> int:
        return self.layout.kinematics.components * len(self.layout.mesh.points)


@dataclass(frozen=True)
class Failure:
    frequency: float
    message: str


Outcome = Response | Failure


@dataclass(frozen=True, eq=False)
class StoredInterior:
    patterns: np.ndarray

    def recover(self, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
        return self.patterns


def sample(
    responses: Sequence[Response], matrix: scipy.sparse.csr_array, cells: np.ndarray, monitor: Monitor = SILENT
) -> np.ndarray:
    """A matrix applied to the displacement of responses with one layout: (responses, rows, components)."""
    components = responses[0].layout.kinematics.components
    sampled = np.empty((len(responses), matrix.shape[0], components), dtype=complex)
    sharing = defaultdict(list)
    for index, response in enumerate(responses):
        sharing[response.interior].append(index)
    for interior, indices in sharing.items():
        monitor.check()
        patterns = interior.recover(cells, monitor)
        weights = np.array([responses[index].weights for index in indices]).T
        if len(indices) < len(weights):
            values = _apply(matrix, patterns @ weights)
        else:
            values = _apply(matrix, patterns).reshape(-1, len(weights)) @ weights
        sampled[indices] = values.reshape(-1, components, len(indices)).transpose(2, 0, 1)
    return sampled


def _apply(matrix: scipy.sparse.csr_array, nodal: np.ndarray) -> np.ndarray:
    columns = np.ascontiguousarray(nodal).reshape(matrix.shape[1], -1)
    return matrix @ columns if matrix.dtype == complex else (matrix @ columns.view(float)).view(complex)
