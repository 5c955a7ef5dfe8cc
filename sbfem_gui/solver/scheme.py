"""What a solve at one frequency yields, whichever radial scheme made it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
import scipy

from sbfem_gui.mesh.locating import Locations
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.far.seam import Seam

# How the message of a failure starts when a worker is to blame, and not the model.
WORKERS_FAULT = "Its worker"


class Interior(Protocol):
    def recover(self, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
        """Nodal displacement patterns, (unknowns, patterns), valid at least in the given cells."""


class Field(NamedTuple):
    """A harmonic's displacement is the interior's patterns times `weights`. Frequencies of a sweep share patterns."""

    harmonic: Harmonic
    interior: Interior
    weights: np.ndarray


@dataclass(frozen=True, eq=False)
class Response:
    """The displacement is the sum of its `fields`.

    Its error, anywhere, is about `allowance` times its difference from the `judge`. Under incident waves, the fields
    are only the scattered motion beyond the `seam`.
    """

    frequency: float
    layout: Layout
    fields: tuple[Field, ...]
    footing_motion: np.ndarray
    impedance: np.ndarray
    error: float | None = None
    warnings: tuple[str, ...] = ()
    judge: Response | None = None
    allowance: float = 1.0
    is_provisional: bool = False
    seam: Seam | None = None

    @property
    def unknowns(self) -> int:
        return sum(len(field.harmonic.components) for field in self.fields) * len(self.layout.mesh.points)


def superposed(parts: Sequence[Response]) -> Response:
    """Of different harmonics, at one frequency and on one layout."""
    if len(parts) == 1:
        return parts[0]
    return replace(
        parts[0],
        fields=tuple(field for part in parts for field in part.fields),
        footing_motion=np.sum([part.footing_motion for part in parts], axis=0),
        impedance=np.sum([part.impedance for part in parts], axis=0),
        error=max(part.error or 0.0 for part in parts),
    )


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
    responses: Sequence[Response],
    locations: Locations,
    matrices: Sequence[scipy.sparse.csr_array],
    cells: np.ndarray,
    monitor: Monitor = SILENT,
) -> list[list[np.ndarray]]:
    """Of responses with one layout, by its value matrix at some locations, or by that and its gradient matrices.

    For each harmonic and each matrix: (responses, locations, components).
    """
    found, frequencies = [], np.array([response.frequency for response in responses])
    for fields in zip(*(response.fields for response in responses)):
        found.append([_sample(fields, matrix, cells, monitor) for matrix in matrices])
        if seam := responses[0].seam:
            seam.complete(found[-1], matrices, locations, fields[0].harmonic, frequencies)
    return found


def _sample(fields: Sequence[Field], matrix: scipy.sparse.csr_array, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
    components = len(fields[0].harmonic.components)
    sampled = np.empty((len(fields), matrix.shape[0], components), dtype=complex)
    sharing = defaultdict(list)
    for index, field in enumerate(fields):
        sharing[field.interior].append(index)
    for interior, indices in sharing.items():
        monitor.check()
        patterns = interior.recover(cells, monitor)
        weights = np.array([fields[index].weights for index in indices]).T
        if len(indices) < len(weights):
            values = _apply(matrix, patterns @ weights)
        else:
            values = _apply(matrix, patterns).reshape(-1, len(weights)) @ weights
        sampled[indices] = values.reshape(-1, components, len(indices)).transpose(2, 0, 1)
    return sampled


def _apply(matrix: scipy.sparse.csr_array, nodal: np.ndarray) -> np.ndarray:
    columns = np.ascontiguousarray(nodal).reshape(matrix.shape[1], -1)
    return matrix @ columns if matrix.dtype == complex else (matrix @ columns.view(float)).view(complex)
