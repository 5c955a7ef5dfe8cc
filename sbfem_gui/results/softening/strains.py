"""The peak in time of the largest shear strain: √((εxx − εyy)² + γxy² + γxz² + γyz²)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.model.signals import fine_times, highest_of
from sbfem_gui.results.synthesis import Synthesis
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.scheme import Response, sample

# Samples in the shortest period. Strain comes from far longer ones.
PER_PERIOD = 8
TIMES_AT_ONCE, POINTS_AT_ONCE = 8000, 250


def shear_parts(by_x: np.ndarray, by_y: np.ndarray) -> np.ndarray:
    """From the derivatives of a harmonic's components to two strains, whose squares add up."""
    if by_x.shape[-1] == 1:
        return np.concatenate([by_x, by_y], axis=-1)
    return np.stack([by_x[..., 0] - by_y[..., 1], by_y[..., 0] + by_x[..., 1]], axis=-1)


def peak_lengths(synthesis: Synthesis, parts: np.ndarray, monitor: Monitor) -> np.ndarray:
    """At each point, from (frequencies, points, parts)."""
    times = fine_times(synthesis.signal, PER_PERIOD * synthesis.grid[-1] / highest_of(synthesis.signal))
    peaks = np.zeros(parts.shape[1])
    for chosen in np.array_split(times, 1 + len(times) // TIMES_AT_ONCE):
        monitor.check()
        if parts[0].size > len(parts):
            squares = _blended_squares(synthesis, parts, chosen)
        else:
            squares = (synthesis.history(parts, 0, chosen).real ** 2).sum(axis=-1).max(axis=0)
        peaks = np.maximum(peaks, np.sqrt(squares))
    return peaks


def _blended_squares(synthesis: Synthesis, parts: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The largest of each point. Many histories are quicker to blend from one for each frequency."""
    sizes = np.maximum(np.abs(parts).max(axis=(1, 2)), 1e-300)
    each = synthesis.history(np.diag(sizes), 0, times)
    scale = np.abs(each).max() or 1.0
    kernel = (np.hstack([each.real, -each.imag]) / scale).astype(np.float32)

    def largest(points: slice) -> np.ndarray:
        own = parts[:, points].T / sizes
        histories = np.concatenate([own.real, own.imag], axis=-1).astype(np.float32) @ kernel.T
        return np.einsum("cpt,cpt->pt", histories, histories).max(axis=1)

    portions = [slice(first, first + POINTS_AT_ONCE) for first in range(0, parts.shape[1], POINTS_AT_ONCE)]
    return scale**2 * np.concatenate(parallel_map(largest, portions), dtype=float)


class Gauges:
    """Points of a plane model's near field. One that rounding has put outside it reads nothing."""

    def __init__(self, points: np.ndarray) -> None:
        self._points = points
        self._placed = WeakKeyDictionary[Layout, tuple[np.ndarray, Locations, Sequence[scipy.sparse.csr_array]]]()

    def peaks(self, responses: Sequence[Response], synthesis: Synthesis, monitor: Monitor) -> np.ndarray:
        """From a response at each frequency of the synthesis."""
        if not len(self._points):
            return np.zeros(0)
        groups = [list(group) for _, group in groupby(responses, lambda response: response.layout)]
        parts = parallel_map(lambda group: self._parts(group, monitor), groups)
        return peak_lengths(synthesis, np.concatenate(parts), monitor)

    def _parts(self, responses: list[Response], monitor: Monitor) -> np.ndarray:
        layout, partition = responses[0].layout, responses[0].layout.mesh.partition
        if layout not in self._placed:
            locations = locate(partition, self._points)
            is_in = (locations.side >= 0) & ~partition.is_far[partition.side_cell[locations.side]]
            self._placed[layout] = is_in, locations.take(is_in), layout.gradient_matrices(locations.take(is_in))
        is_in, locations, matrices = self._placed[layout]
        harmonics = sample(responses, locations, matrices, np.unique(partition.side_cell[locations.side]), monitor)
        parts = np.zeros((len(responses), len(is_in), 2 * len(harmonics)), complex)
        parts[:, is_in] = np.concatenate([shear_parts(*gradients) for gradients in harmonics], axis=-1)
        return parts
