"""A quantity and the displacement on a skin, as the phase runs: round a cycle, or through a signal's duration."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from sbfem_gui.model.signals import fine_times
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.skin import Skin
from sbfem_gui.results.quantities import FIELDS, QUANTITIES, Quantity, at_phase, peak_length
from sbfem_gui.results.state import State
from sbfem_gui.runtime.parallel import parallel_map, single_threaded_blas

# Samples in the shortest period, to find peaks between; and how many times and points are taken at once.
FOR_PEAKS, TIMES_AT_ONCE, POINTS_AT_ONCE = 5, 8192, 1000
# To scale the motion, about so many points will do.
FOR_SCALE = 1500


class Cycle:
    def __init__(self, skin: Skin, field: str) -> None:
        state, self._quantity, self.areas = skin.state_of(skin.surface.samples), QUANTITIES[field], skin.areas
        self._components, self._displacement = self._quantity.components(state)[0], state.displacement[0]

    def values(self, part: str, phase: float = 0.0) -> np.ndarray:
        return self._quantity.reduce(self._components, part, phase)

    def displacement(self, phase: float, longest: float) -> np.ndarray:
        if longest == math.inf:
            return at_phase(self._displacement, phase)
        return at_phase(self._displacement, phase) / np.maximum(1, self._lengths / longest)[:, None]

    def largest_motions(self) -> tuple[np.ndarray, np.ndarray]:
        """At some vertices, with their areas."""
        return self._lengths, self.areas

    @cached_property
    def _lengths(self) -> np.ndarray:
        return peak_length(self._displacement)


class Passage:
    def __init__(self, skin: Skin, field: str, clock: Clock) -> None:
        self._skin, self._field, self._quantity, self._clock = skin, field, FIELDS[field], clock
        self.areas, self._stations = skin.areas, skin.stations.tobytes()
        self._last: tuple[float, State] | None = None

    def values(self, part: str, phase: float = 0.0) -> np.ndarray:
        if self._quantity.soil is not None:
            return self._skin.surface.samples.soil[self._skin.points, self._quantity.soil]
        if part == "instant" and not self._quantity.is_still:
            return self._quantity.of_real(self._quantity.columns(self._state_at(phase))[-1].real)
        return self._peaks(self._field, 1)

    def displacement(self, phase: float, longest: float) -> np.ndarray:
        motion = self._state_at(phase).displacement[0].real
        if longest == math.inf:
            return motion
        return motion / np.maximum(1, self._peaks("magnitude", 1) / longest)[:, None]

    def largest_motions(self) -> tuple[np.ndarray, np.ndarray]:
        """Round an axis all are needed, to keep a point force's motion within the picture."""
        stride = 1 if self._skin.surface.is_revolved else math.ceil(len(self.areas) / FOR_SCALE)
        return self._peaks("magnitude", stride), self.areas[::stride]

    def _state_at(self, phase: float) -> State:
        """Its first row is the displacement, and its last that derivative which the quantity needs."""
        if self._last is None or self._last[0] != phase:
            # Idle threads of BLAS keep spinning, and would take a core from the drawing.
            with single_threaded_blas():
                weights = [self._clock.weights(phase, order) for order in sorted({0, self._quantity.derivative})]
                self._last = phase, self._skin.state_of(self._skin.surface.samples.mixed(np.array(weights)))
        return self._last[1]

    def _peaks(self, field: str, stride: int) -> np.ndarray:
        """They take a while, so the surface keeps them."""
        skin, quantity = self._skin, FIELDS[field]
        if (key := (field, stride, self._stations)) not in skin.surface.peaks:
            times, vertices = (
                fine_times(self._clock.synthesis.signal, FOR_PEAKS),
                np.arange(0, len(skin.points), stride),
            )
            windows = (times[first : first + TIMES_AT_ONCE + 2] for first in range(0, len(times) - 1, TIMES_AT_ONCE))
            peaks = np.array([self._peaks_within(quantity, vertices, window) for window in windows])
            skin.surface.peaks[key] = quantity.most_extreme(peaks)
        return skin.surface.peaks[key]

    def _peaks_within(self, quantity: Quantity, vertices: np.ndarray, times: np.ndarray) -> np.ndarray:
        skin, weights = self._skin, self._clock.synthesis.history(self._clock.blend, quantity.derivative, times)
        real_weights = np.hstack([weights.real, -weights.imag]).astype(np.float32)

        def peaks_at(chosen: np.ndarray) -> np.ndarray:
            columns = quantity.columns(skin.surface.samples.take(skin.points[chosen]).state(skin.stations[chosen]))
            columns = columns[
                ..., columns.any(axis=(0, 1)) | (not quantity.has_rms) | (np.arange(columns.shape[-1]) == 0)
            ]
            history = np.tensordot(real_weights, np.concatenate([columns.real, columns.imag], dtype=np.float32), 1)
            # Squares of faint strains would vanish in single precision.
            return quantity.extreme(quantity.of_real(history if quantity.is_harmonic else history.astype(float)))

        with single_threaded_blas():
            return np.concatenate(
                parallel_map(peaks_at, np.array_split(vertices, math.ceil(len(vertices) / POINTS_AT_ONCE)))
            )


def motion_on(skin: Skin, field: str) -> Cycle | Passage:
    return Passage(skin, field, skin.surface.clock) if skin.surface.clock else Cycle(skin, field)
