"""The Fourier integral of an answer times a signal.

An even sum over frequency repeats in time. That does no harm if the period is longer than the site rings, except where
the integrand is not smooth: at 0 Hz, and where it is cut off. Two smooth windows take those ends out of the sum, and
Gauss rules integrate them.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule
from sbfem_gui.model.derived.time_grid import WIDEST_STEP, grows_logarithmically, order_of
from sbfem_gui.model.fourier import fourier_sums, sums_of_rates, turns
from sbfem_gui.model.signals import energy_above, sampled, span_of
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Signal
from sbfem_gui.results.interpolation import interpolation

# In steps of the even sum: the width of a window, and of its flank. In time, that spreads over a quarter of the period.
WINDOW, FLANK = 36, 4.8
GAUSS_POINTS, GRADED_PANELS = 6, 6
# A grid that follows a resonance with some step has seen it die out within this over the step.
RINGING = 0.6
MOST_STEPS = 2_000_000
VALUES_AT_ONCE = 4_000_000


class Synthesis:
    """Answers are given on the `grid`. Displacement times (iω) to the `order` is finite at 0 Hz.

    The methods take values that go with displacement, and give some `derivative` of them in time.
    """

    def __init__(self, signal: Signal, grid: np.ndarray, order: int, is_logarithmic: bool) -> None:
        self.signal, self.grid, self.order, self._is_logarithmic = signal, grid, order, is_logarithmic
        (first, last), highest, steps = span_of(signal), grid[-1], np.diff(grid)
        ringing = RINGING / steps[steps < 0.75 * WIDEST_STEP * grid[1:]].min(initial=highest)
        count = int(np.clip(1.5 * (last - first + ringing) * highest, 3 * WINDOW, MOST_STEPS))
        self._spacing = highest / count
        self._at_rest = first - 0.25 / self._spacing
        self._even = np.arange(1, count)
        (low, low_weights), (high, high_weights) = _end_rule(GRADED_PANELS), _end_rule(0)
        self._low, self._frequencies = len(low), self._spacing * np.concatenate([low, count - high, self._even])
        self._ends = len(low) + len(high)
        samples, middle = sampled(signal), 1 - _window(self._even) - _window(count - self._even)
        self._spectrum = samples.even_spectrum(self._spacing, count)[1:]
        at_ends = samples.spectrum_at(self._frequencies[: self._ends]) * np.concatenate([low_weights, high_weights])
        self._weights = 2 * self._spacing * np.concatenate([at_ends, self._spectrum * middle])
        self._between = interpolation(grid, self._frequencies, is_logarithmic)

    def smooth(self, values: np.ndarray) -> np.ndarray:
        """Values (frequencies, …) as they are interpolated: without their power of the frequency."""
        return (values.T * (2j * np.pi * self.grid) ** self.order).T

    def history(self, values: np.ndarray, derivative: int, times: np.ndarray) -> np.ndarray:
        """(times, …) at even times, from (frequencies, …). The motion is the real part."""
        channels = self.smooth(values).reshape(len(values), -1)
        found, live = np.zeros((len(times), channels.shape[1]), complex), np.flatnonzero(channels.any(axis=0))
        portions = math.ceil(len(live) * (len(times) + len(self._frequencies)) / VALUES_AT_ONCE)
        for chosen in np.array_split(live, min(portions, len(live))) if len(live) else ():
            found[:, chosen] = self._summed((self._between @ channels[:, chosen]).T, derivative, times).T
        return found.reshape(len(times), *values.shape[1:])

    def weights_at(self, time: float, derivative: int) -> np.ndarray:
        """What each frequency's value adds to the history at one time."""
        kernel = turns(self._frequencies * time)
        kernel[: self._low] -= self._at_rest_terms(derivative) @ [1, time - self._at_rest]
        return self.smooth(self._between.T @ (kernel * self._factors(derivative)))

    def spectrum(self, values: np.ndarray, derivative: int, most: int) -> tuple[np.ndarray, np.ndarray]:
        """At most so many even frequencies, and the Fourier amplitude there."""
        stride = math.ceil(len(self._even) / most)
        chosen = slice(stride - 1, None, stride)
        frequencies = self._spacing * self._even[chosen]
        between = self._between[self._ends :][chosen] @ self.smooth(values).reshape(len(values), -1)
        sizes = np.abs(self._spectrum[chosen]) * (2 * np.pi * frequencies) ** (derivative - self.order)
        return frequencies, (np.abs(between) * sizes[:, None]).reshape(len(frequencies), *values.shape[1:])

    def energies(self, derivative: int) -> np.ndarray:
        """How much the smooth values count in a history, over the interval below each frequency of the grid."""
        shares = -np.diff(np.interp(np.append(0, self.grid), *energy_above(self.signal)))
        first, last = span_of(self.signal)
        return shares * np.maximum(self.middles, 1 / (last - first)) ** (2 * (derivative - self.order))

    @property
    def middles(self) -> np.ndarray:
        return self.grid - np.diff(self.grid, prepend=0) / 2

    def misses(self, smooth: np.ndarray) -> np.ndarray:
        """About the error of interpolation in the middle of each interval, from smooth values (frequencies, …)."""
        fine, rough = (interpolation(self.grid, self.middles, self._is_logarithmic, own) for own in (False, True))
        return ((fine - rough) @ smooth.reshape(len(smooth), -1)).reshape(smooth.shape)

    def _factors(self, derivative: int) -> np.ndarray:
        return self._weights * (2j * np.pi * self._frequencies) ** (derivative - self.order)

    def _at_rest_terms(self, derivative: int) -> np.ndarray:
        """What is integrated needs constants: it has neither value nor slope before the signal. (nodes, 2)."""
        low = self._frequencies[: self._low]
        terms = turns(low * self._at_rest)[:, None] * np.column_stack([np.ones(len(low)), 2j * np.pi * low])
        return terms * (np.arange(2) < self.order - derivative)

    def _summed(self, answers: np.ndarray, derivative: int, times: np.ndarray) -> np.ndarray:
        terms, step = answers * self._factors(derivative), (times[-1] - times[0]) / max(len(times) - 1, 1)
        value, slope = (terms[:, : self._low] @ self._at_rest_terms(derivative)).T[..., None]
        terms *= turns(self._frequencies * times[0])
        ends = sums_of_rates(terms[:, : self._ends], self._frequencies[: self._ends] * step, len(times))
        even = fourier_sums(np.pad(terms[:, self._ends :], ((0, 0), (1, 0))), self._spacing * step, len(times))
        return even + ends - value - slope * (times - self._at_rest)


def _window(steps: np.ndarray) -> np.ndarray:
    return scipy.special.erfc((steps - WINDOW / 2) / FLANK) / 2


def _end_rule(graded: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights under a window, in steps from its end. Some panels may shrink toward that."""
    edges = np.concatenate([[0], 3.0 ** np.arange(-graded, 0), np.arange(1, WINDOW + 1)])
    fractions, weights = gauss_rule(GAUSS_POINTS)
    points = (edges[:-1, None] + np.outer(np.diff(edges), fractions)).ravel()
    return points, np.outer(np.diff(edges), weights).ravel() * _window(points)


def synthesis_for(topology: Topology, grid: Sequence[float]) -> Synthesis:
    assert topology.model.signal
    return Synthesis(topology.model.signal, np.array(grid), order_of(topology), grows_logarithmically(topology))
