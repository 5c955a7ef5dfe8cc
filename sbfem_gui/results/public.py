"""`solve` and its `Results`: the small public face of a `Solution`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor

import numpy as np
from numpy.typing import ArrayLike

from sbfem_gui.model.bands import WIDTHS
from sbfem_gui.model.derived.probes import in_section, in_space
from sbfem_gui.model.harmonics import IN_PLANE, MOTIONS
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.schema import evaluated
from sbfem_gui.model.signals import left_out, times_of
from sbfem_gui.model.values import Model, Signal
from sbfem_gui.model.variants import designs
from sbfem_gui.results.amplification import amplification, input_spectrum
from sbfem_gui.results.designs import in_turn, prepared
from sbfem_gui.results.levels import band_levels, describe_unsettled
from sbfem_gui.results.quantities import QUANTITIES, Quantity
from sbfem_gui.results.softening.verticals import soil_of
from sbfem_gui.results.solution import Solution, solved
from sbfem_gui.results.state import State
from sbfem_gui.results.time.columns import column_spectra
from sbfem_gui.results.time.oscillators import DAMPING, PERIODS
from sbfem_gui.results.time.transfer import IN_TIME_ONLY, Transfer, receivers_in_time, require_answers
from sbfem_gui.runtime.monitor import SILENT, Monitor

# More points than this are a field, whose nodes are faint and harmless. Up to it, each is checked as a receiver.
MOST_RECEIVERS = 200
TENSOR_SIZES = {2: 3, 3: 6}


class Results:
    """Arrays have the model's frequencies as their first axis, and NaN at a frequency that failed or was cancelled."""

    def __init__(self, solution: Solution, model: Model | None = None) -> None:
        self._solution, self.model = solution, model or solution.source

    @property
    def frequencies(self) -> np.ndarray:
        return self._solution.frequencies

    @property
    def errors(self) -> np.ndarray:
        """The estimated relative L2 error of displacement."""
        return self._solution.errors

    @property
    def warnings(self) -> list[str]:
        """Whatever makes a result less trustworthy than was asked for."""
        return self._solution.warnings

    @property
    def failures(self) -> dict[float, str]:
        """The cause, for each frequency that has no answer."""
        return self._solution.failures

    def displacement(self, points: ArrayLike) -> np.ndarray:
        """Complex, (frequencies, points, 2): x, y. Points with three coordinates also give z."""
        places = as_points(points)
        return self._inside(places, gradients=False).displacement[..., : places.shape[1]]

    def strain(self, points: ArrayLike) -> np.ndarray:
        """Complex, (frequencies, points, 3): xx, yy, and the engineering shear strain xy. See `stress`."""
        places = as_points(points)
        return self._inside(places, gradients=True).strain[..., : TENSOR_SIZES[places.shape[1]]]

    def stress(self, points: ArrayLike) -> np.ndarray:
        """Complex, (frequencies, points, 3): xx, yy, xy. Points with three coordinates also give zz, yz, xz."""
        places = as_points(points)
        return self._inside(places, gradients=True).stress[..., : TENSOR_SIZES[places.shape[1]]]

    def displacement_error(self, points: ArrayLike) -> np.ndarray:
        """(frequencies, points): the estimated error at each point, relative to its own displacement."""
        return self._estimated(as_points(points), gradients=False).errors[..., 0]

    def stress_error(self, points: ArrayLike) -> np.ndarray:
        """(frequencies, points): the estimated error at each point, relative to its own stress."""
        return self._estimated(as_points(points), gradients=True).errors[..., 1]

    def band_levels(self, points: ArrayLike, field: str = "vy", width: str = "third") -> tuple[np.ndarray, np.ndarray]:
        """The centres of the bands that the frequencies span, and the rms over each: (bands, points), in SI units."""
        if field not in QUANTITIES or width not in WIDTHS:
            raise InputError(f'"field" must be one of {", ".join(QUANTITIES)}, and "width" "third" or "octave".')
        places = as_points(points)
        self._solution.require_inside(places)
        levels = band_levels(self._solution, places, QUANTITIES[field], width, SILENT)
        self._solution.note(describe_unsettled(levels))
        return levels.centres, levels.rms

    def amplification(self, points: ArrayLike, field: str = "magnitude", over: str = "outcrop") -> np.ndarray:
        """(frequencies, points): the field's amplitude over that of the rock's "outcrop", or of the "free" field."""
        places = in_space(as_points(points))
        return amplification(self._solution, self._inside(places, False), places, _quantity(field), over)

    @property
    def times(self) -> np.ndarray:
        return times_of(self._signal)

    @property
    def left_out(self) -> float:
        """The share of the signal's energy that lies above its highest frequency."""
        return left_out(self._signal)

    def history(self, points: ArrayLike, field: str) -> np.ndarray:
        """Real, (times, points)."""
        return self._transfer(points, field).history(_quantity(field))

    def history_error(self, points: ArrayLike, field: str = "magnitude") -> np.ndarray:
        """At each point, the estimated error of its motion or its stress: relative, in the mean over time."""
        return self._transfer(points, field).errors_of(_quantity(field))

    def peaks(self, points: ArrayLike, field: str) -> np.ndarray:
        """At each point, the largest size of the field within the duration."""
        return self._transfer(points, field).peaks(_quantity(field))

    def fourier_amplitude(self, points: ArrayLike, field: str) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies, and the amplitude at them: (frequencies, points), in the field's unit times seconds."""
        return self._transfer(points, field).fourier_amplitude(_quantity(field))

    def response_spectrum(
        self, points: ArrayLike, field: str = "ax", periods: Sequence[float] = PERIODS, damping: float = DAMPING
    ) -> tuple[np.ndarray, np.ndarray]:
        """The periods, and the pseudo-acceleration at them: (periods, points), in m/s²."""
        axis, periods = _axis(field), np.atleast_1d(periods).tolist()
        return np.array(periods), self._transfer(points, field).response_spectrum(axis, periods, damping)

    def input_spectrum(
        self, periods: Sequence[float] = PERIODS, damping: float = DAMPING
    ) -> tuple[np.ndarray, np.ndarray]:
        """As `response_spectrum`, of the rock outcrop or of the moving supports."""
        periods = np.atleast_1d(periods).tolist()
        return np.array(periods), input_spectrum(self._solution, periods, damping)

    def column_spectrum(
        self, points: ArrayLike, field: str = "ax", periods: Sequence[float] = PERIODS, damping: float = DAMPING
    ) -> tuple[np.ndarray, np.ndarray]:
        """As `response_spectrum`, in level ground with the layers at each point. Openings give NaN."""
        places, periods = as_points(points), np.atleast_1d(periods).tolist()
        self._solution.require_inside(in_space(places))
        return np.array(periods), column_spectra(self._solution, places, _axis(field), periods, damping, SILENT)

    def soil(self, points: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """At each point: G/Gmax, the damping ratio, and the peak shear strain. That is NaN where nothing softens."""
        places = in_space(as_points(points))
        require_answers(self._solution, self._solution.grid)
        self._solution.require_inside(places)
        return soil_of(self._solution.topology, in_section(self._solution.model, places)[0])

    @property
    def _signal(self) -> Signal:
        if self._solution.model.signal is None:
            raise InputError(IN_TIME_ONLY)
        return self._solution.model.signal

    def _transfer(self, points: ArrayLike, field: str) -> Transfer:
        return receivers_in_time(self._solution, as_points(points), _quantity(field).needs_gradients, SILENT)

    def impedance(self, footing: int | str = 0, *, all_motions: bool = False) -> np.ndarray:
        """Complex, (frequencies, 3, 3) over x, y and rotation: the ground's stiffness, other footings held still.

        `all_motions` adds z, and the rotations about x and about y.
        """
        count = MOTIONS if all_motions else len(IN_PLANE.motions)
        return self._solution.impedance(self._footing_index(footing))[:, :count, :count]

    def footing_motion(self, footing: int | str = 0, *, all_motions: bool = False) -> np.ndarray:
        """Complex, (frequencies, 3): x, y and rotation at the reference point."""
        count = MOTIONS if all_motions else len(IN_PLANE.motions)
        return self._solution.footing_motion(self._footing_index(footing))[:, :count]

    def _footing_index(self, footing: int | str) -> int:
        names = [entry.name for entry in self.model.footings]
        if footing not in names and footing not in range(len(names)):
            raise InputError(f"The model has no footing {footing!r}." if names else "The model has no footing.")
        return names.index(footing) if isinstance(footing, str) else footing

    def _inside(self, places: np.ndarray, gradients: bool) -> State:
        if len(places) > MOST_RECEIVERS:
            return self._solution.state(places, self._solution.model.frequencies, gradients, strict=True)
        state = self._estimated(places, gradients)
        self._solution.note_doubts(state.errors, places)
        return state

    def _estimated(self, places: np.ndarray, gradients: bool) -> State:
        return self._solution.state(places, self._solution.model.frequencies, gradients, strict=True, estimates=True)


def _axis(field: str) -> int:
    if field not in ("ax", "ay", "az"):
        raise InputError('A response spectrum is of the field "ax", "ay" or "az".')
    return "xyz".index(field[1])


def _quantity(field: str) -> Quantity:
    if field not in QUANTITIES:
        raise InputError(f'"field" must be one of {", ".join(QUANTITIES)}.')
    return QUANTITIES[field]


def as_points(points: ArrayLike) -> np.ndarray:
    array = np.asarray(points, dtype=float)
    width = 3 if array.shape[-1:] == (3,) else 2
    if array.size and (array.shape[-1:] != (width,) or array.ndim > 2 or not np.isfinite(array).all()):
        raise InputError("Points must be rows of two finite numbers, x and y, or of three with z.")
    return array.reshape(-1, width)


def solve(
    model: Model,
    *,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Results:
    """Solves at every frequency. Raises `InputError` if the model is refused, or if no frequency has an answer.

    `progress` is called with a fraction, from any thread. Once `cancelled` returns true, what is done is returned.
    """
    return Results(solved(evaluated(model), _monitor(progress, cancelled), executor), model)


def solve_variants(
    model: Model,
    *,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> dict[str, Results]:
    """The model "as drawn" and each of its variants, by name. An executor is given several at once."""
    solutions = prepared(designs(model))
    list(in_turn(solutions.values(), _monitor(progress, cancelled), executor))
    return {name: Results(solution) for name, solution in solutions.items()}


def _monitor(progress: Callable[[float], None] | None, cancelled: Callable[[], bool] | None) -> Monitor:
    return Monitor(progress or SILENT.progress, cancelled or SILENT.cancelled)
