"""The answer at some points over all the frequencies of a signal, and what follows from it in time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.derived.time_grid import WIDEST_STEP
from sbfem_gui.model.numbers import error_percent, percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import fine_times, times_of
from sbfem_gui.results.estimates import and_others, doubtful_above
from sbfem_gui.results.quantities import QUANTITIES, Quantity, ratio
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.solution import Solution, describe_failures, point_label
from sbfem_gui.results.state import DISPLACEMENT, STRESS, State
from sbfem_gui.results.synthesis import Synthesis, synthesis_for
from sbfem_gui.results.time.oscillators import pseudo_accelerations
from sbfem_gui.runtime.monitor import Monitor

MOST_ROUNDS = 6
# Samples in the shortest period: to find peaks, and to drive oscillators.
FOR_PEAKS, FOR_OSCILLATORS = 10, 30
MOST_FOURIER_STEPS = 20_000
OVERHANG = 0.1
VALUES_AT_ONCE = 4_000_000
IN_TIME_ONLY = "This needs a model with a signal."


@dataclass(frozen=True)
class Transfer:
    """`errors` (points, 2) are those of the histories of motion and of stress: relative, in the mean over time."""

    synthesis: Synthesis
    state: State
    errors: np.ndarray

    @property
    def times(self) -> np.ndarray:
        return times_of(self.synthesis.signal)

    def errors_of(self, quantity: Quantity) -> np.ndarray:
        """That of stress stands for every derivative."""
        return self.errors[:, int(quantity.needs_gradients)]

    def history(self, quantity: Quantity, times: np.ndarray | None = None) -> np.ndarray:
        """(times, points)."""
        return self._history(quantity, self.times if times is None else times, slice(None))

    def peaks(self, quantity: Quantity) -> np.ndarray:
        """At each point, wherever in the duration it falls."""
        times, count = fine_times(self.synthesis.signal, FOR_PEAKS), self.state.values.shape[1]
        width = max(1, VALUES_AT_ONCE // (3 * len(times)))
        histories = (self._history(quantity, times, slice(first, first + width)) for first in range(0, count, width))
        return np.concatenate([np.zeros(0), *map(quantity.extreme, histories)])

    def fourier_amplitude(self, quantity: Quantity) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies, and the amplitude (frequencies, points) of the whole motion, also beyond the duration."""
        if not quantity.has_rms:
            raise InputError(f"{quantity.label} is not a sum of waves, so it has no Fourier amplitude.")
        frequencies, sizes = self.synthesis.spectrum(
            quantity.columns(self.state), quantity.derivative, MOST_FOURIER_STEPS
        )
        return frequencies, np.linalg.norm(sizes, axis=-1)

    def response_spectrum(self, axis: int, periods: Sequence[float], damping: float) -> np.ndarray:
        """The pseudo-acceleration along an axis: (periods, points)."""
        times = fine_times(self.synthesis.signal, FOR_OSCILLATORS)
        accelerations = self.history(QUANTITIES["a" + "xyz"[axis]], times)
        found = np.zeros((len(periods), accelerations.shape[1]))
        for point in np.flatnonzero(accelerations.any(axis=0)):
            found[:, point] = pseudo_accelerations(accelerations[:, point], times[1], periods, damping)
        return found

    def describe_overhang(self) -> list[str]:
        """A warning if much of some point's motion falls outside the duration, where peaks and spectra miss it."""
        quantity, times = QUANTITIES["acceleration"], fine_times(self.synthesis.signal, 3)
        frequencies, sizes = self.fourier_amplitude(quantity)
        whole, within = (
            2 * frequencies[0] * (sizes**2).sum(axis=0),
            times[1] * (self.history(quantity, times) ** 2).sum(axis=0),
        )
        shares = np.nan_to_num(1 - ratio(within, whole))[np.nan_to_num(self.errors[:, 0], nan=1) < OVERHANG]
        text = f"Up to {percent(shares.max(initial=0))} of the motion's energy falls outside the duration."
        return [f"{text} Peaks and response spectra do not count it."] if (shares > OVERHANG).any() else []

    def _history(self, quantity: Quantity, times: np.ndarray, points: slice) -> np.ndarray:
        components = quantity.columns(State(self.state.frequencies, self.state.values[:, points]))
        return quantity.of_real(self.synthesis.history(components, quantity.derivative, times).real)


def transfer_at(solution: Solution, points: np.ndarray, gradients: bool, monitor: Monitor) -> Transfer:
    """Frequencies are added until interpolation between them is as good as the tolerance, or as the solve."""
    grid, tolerance = solution.grid, solution.model.solver.tolerance
    for rounds_left in reversed(range(MOST_ROUNDS)):
        require_answers(solution, grid)
        synthesis, state = (
            synthesis_for(solution.topology, grid),
            remembered(solution, points, grid, gradients, monitor),
        )
        missed, solved = _squared_errors(synthesis, state)
        # Stress has an estimate, but only the motion decides.
        allowed = np.maximum(solved[:, 0], tolerance**2)
        excess = np.nan_to_num(missed[..., 0] / allowed)
        excess = excess[:, excess.sum(axis=0) > 1].max(axis=1, initial=0)
        finer = _finer(grid, excess)
        if not rounds_left or not len(grid) < len(finer) <= limits.FREQUENCIES:
            break
        solution.solve_also(finer, monitor)
        if (added := tuple(own for own in finer if own in solution.record.answers)) == grid:
            break
        grid = added
    return Transfer(synthesis, state, np.sqrt(missed.sum(axis=0) + solved))


def transfer_of(synthesis: Synthesis, state: State) -> Transfer:
    missed, solved = _squared_errors(synthesis, state)
    return Transfer(synthesis, state, np.sqrt(missed.sum(axis=0) + solved))


def require_answers(solution: Solution, grid: Sequence[float]) -> None:
    if not grid:
        raise InputError(IN_TIME_ONLY)
    if missing := [frequency for frequency in grid if frequency not in solution.record.answers]:
        causes = describe_failures(solution.failures) or "The solve has not finished."
        raise InputError(f"Motion in time needs every frequency, but {len(missing)} have no answer. {causes}")


def _squared_errors(synthesis: Synthesis, state: State) -> tuple[np.ndarray, np.ndarray]:
    """Of each interval's interpolation, (intervals, points, 2), and of the solves, (points, 2).

    That of motion is the worst among displacement, velocity and acceleration.
    """
    missed, solved = np.zeros(state.errors.shape), np.zeros(state.errors.shape[1:])
    for kind, (columns, derivatives) in enumerate(((DISPLACEMENT, 3), (STRESS, 1))[: 1 + state.has_gradients]):
        smooth = synthesis.smooth(state.values[..., columns])
        sizes, misses = ((np.abs(own) ** 2).sum(axis=-1) for own in (smooth, synthesis.misses(smooth)))
        for derivative in range(derivatives):
            energies = synthesis.energies(derivative)
            whole = np.maximum(energies @ sizes, 1e-300)
            missed[..., kind] = np.maximum(missed[..., kind], energies[:, None] * misses / whole)
            solved[:, kind] = np.maximum(solved[:, kind], energies @ (sizes * state.errors[..., kind] ** 2) / whole)
    return missed, solved


def _finer(grid: tuple[float, ...], excess: np.ndarray) -> tuple[float, ...]:
    """`excess` is each interval's squared error, over what the whole history may have. The least of them may stay."""
    order = np.argsort(excess)
    is_split = np.zeros(len(grid), dtype=bool)
    is_split[order] = np.cumsum(excess[order]) > 0.25
    added = [grid[0] * (1 - WIDEST_STEP) ** step for step in range(1, 9)] if is_split[0] else []
    # A resonance disturbs its neighbours too, and another round would cost more than these do.
    for index in np.flatnonzero(np.convolve(is_split[1:], np.ones(3), "same")):
        parts = 4 if excess[index + 1] > 100 else 2
        added += np.linspace(grid[index], grid[index + 1], parts + 1)[1:-1].tolist()
    return tuple(sorted({*grid, *(float(f"{own:.10g}") for own in added)}))


def receivers_in_time(
    solution: Solution, points: np.ndarray, gradients: bool, monitor: Monitor, strict: bool = True
) -> Transfer:
    """Doubtful points are added to the solution's warnings. If `strict`, one outside the model is an error."""
    places = in_space(points)
    if strict:
        solution.require_inside(places)
    transfer = transfer_at(solution, places, gradients, monitor)
    errors = np.nan_to_num(transfer.errors[:, 0])
    if count := int((errors > doubtful_above(solution.model.solver.tolerance)).sum()):
        others = and_others(count)
        text = f"has a doubtful history: its estimated error is {error_percent(errors.max())}.{others}"
        cause = "The motion is faint there, or the model rings with almost no damping."
        solution.note([f"{point_label(places, int(errors.argmax()))} {text} {cause}"])
    solution.note(transfer.describe_overhang())
    return transfer
