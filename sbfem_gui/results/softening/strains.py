"""The peak in time of the largest shear strain: √((εxx − εyy)² + γxy² + γxz² + γyz²)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.model.signals import fine_times, highest_of
from sbfem_gui.results.quantities import STILL_FIELDS
from sbfem_gui.results.synthesis import Synthesis
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.scheme import Response, sample

# Samples in the shortest period. Strain comes from far longer ones.
PER_PERIOD = 8
TIMES_AT_ONCE, POINTS_AT_ONCE = 8000, 250
_extreme = STILL_FIELDS["peak-strain"].extreme


def shear_parts(by_x: np.ndarray, by_y: np.ndarray) -> np.ndarray:
    """From the derivatives of a harmonic's components to two strains, whose squares add up."""
    if by_x.shape[-1] == 1:
        return np.concatenate([by_x, by_y], axis=-1)
    return np.stack([by_x[..., 0] - by_y[..., 1], by_y[..., 0] + by_x[..., 1]], axis=-1)


class Peaks:
    """Of the length of a vector in time, at many points."""

    def __init__(self, synthesis: Synthesis) -> None:
        self.synthesis, signal = synthesis, synthesis.signal
        times = fine_times(signal, PER_PERIOD * synthesis.grid[-1] / highest_of(signal))
        self._spans = np.array_split(times, 1 + len(times) // TIMES_AT_ONCE)
        self._kept: np.ndarray | None = None

    def of(self, parts: np.ndarray, monitor: Monitor) -> np.ndarray:
        """From (frequencies, points, parts)."""
        squares = np.zeros(parts.shape[1])
        for times in self._spans:
            monitor.check()
            if parts[0].size > len(parts):
                found = self._blended(self.synthesis.smooth(parts), self._kernel(times))
            else:
                found = _extreme((self.synthesis.history(parts, 0, times).real ** 2).sum(axis=-1))
            squares = np.maximum(squares, found)
        return np.sqrt(squares)

    def _kernel(self, times: np.ndarray) -> np.ndarray:
        """The histories of each frequency's real and imaginary part. Many others are quicker to blend from these."""
        if self._kept is None or len(self._spans) > 1:
            each = self.synthesis.history(
                np.diag(1 / self.synthesis.smooth(np.ones(len(self.synthesis.grid)))), 0, times
            )
            self._kept = np.vstack([each.real.T, -each.imag.T]).astype(np.float32)
        return self._kept

    @staticmethod
    def _blended(smooth: np.ndarray, kernel: np.ndarray) -> np.ndarray:
        scale = np.abs(smooth).max() * np.abs(kernel).max() or 1.0

        def largest_square(first: int) -> np.ndarray:
            own = smooth[:, first : first + POINTS_AT_ONCE].T / scale
            histories = np.concatenate([own.real, own.imag], axis=-1).astype(np.float32) @ kernel
            return _extreme(np.einsum("cpt,cpt->pt", histories, histories).T)

        firsts = range(0, smooth.shape[1], POINTS_AT_ONCE)
        return scale**2 * np.concatenate(parallel_map(largest_square, firsts), dtype=float)


class Gauges:
    """Points of a plane model's near field. One that rounding has put outside it reads nothing."""

    def __init__(self, points: np.ndarray) -> None:
        self._points = points
        self._placed = WeakKeyDictionary[Layout, tuple[np.ndarray, Locations, Sequence[scipy.sparse.csr_array]]]()

    def strains(self, responses: Sequence[Response], peaks: Peaks, monitor: Monitor) -> np.ndarray:
        """From a response at each frequency that the peaks are made for."""
        if not len(self._points):
            return np.zeros(0)
        groups = [list(group) for _, group in groupby(responses, lambda response: response.layout)]
        parts = parallel_map(lambda group: self._parts(group, monitor), groups)
        return peaks.of(np.concatenate(parts), monitor)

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
