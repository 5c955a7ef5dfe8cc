"""What a solve returns: fields at any point and frequency, and how far to trust them."""

from __future__ import annotations

import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from operator import itemgetter

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import locate
from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.bands import frequencies_to_solve
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.probes import in_section, in_space
from sbfem_gui.model.derived.rim import onto_rim, rounding_reach
from sbfem_gui.model.derived.time_grid import first_frequencies
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import MOTIONS
from sbfem_gui.model.numbers import percent, point_text
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.soil.curves import softening_materials, with_working_tolerance
from sbfem_gui.model.values import Model
from sbfem_gui.results.estimates import doubts, point_errors
from sbfem_gui.results.places import Places
from sbfem_gui.results.reaching import own_reach
from sbfem_gui.results.record import Answer, Record
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import SILENT, Cancelled, Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response, StoredInterior
from sbfem_gui.solver.workspace import Workspace


class Solution:
    """A model's outcomes as they arrive. Arrays have its frequencies first, and NaN where there is no answer.

    `source` is the model as it was given, and `model` has its layers and shapes laid out. `revision` rises with each
    arrival. A signal needs the frequencies of the `grid`, which become the model's if it has none. A field that is only
    in the `record` is solved again when it is asked for. Soil that softens changes the topology and the grid, once,
    before the first answer arrives.
    """

    def __init__(self, model: Model, record: Record | None = None) -> None:
        self.topology, problems = examine(with_working_tolerance(model))
        refuse_blocking(problems)
        self.source, self.record = model, record or Record()
        self._choose_frequencies()
        self._notes = [problem.message for problem in problems]
        self._doubts: list[str] = []
        self._outcomes: dict[tuple[Reach, float], Outcome] = {}
        self._provisional: dict[float, Response] | None = {}
        self.revision = 0
        self._lock = threading.Lock()
        self.seconds = 0.0

    @property
    def frequencies(self) -> np.ndarray:
        return np.array(self.model.frequencies, dtype=float)

    @property
    def errors(self) -> np.ndarray:
        """The estimated relative L2 error of displacement."""
        return np.array([np.nan if own is None or own.error is None else own.error for own in self.answers()])

    @property
    def warnings(self) -> list[str]:
        """Whatever makes a result less trustworthy than was asked for."""
        remarks = sorted(self.record.warnings, key=itemgetter(0))
        texts = [f"{frequency:g} Hz: {text}" for frequency, text in remarks]
        if self.grid and len(texts) > 1:
            texts = [f"{texts[-1]} The signal's other frequencies have {len(texts) - 1} such warnings."]
        return list(dict.fromkeys([*self._notes, *self.record.remarks, *texts, *self._doubts]))

    @property
    def failures(self) -> dict[float, str]:
        """The cause, for each frequency that has no answer."""
        return dict(sorted(dict(self.record.failures).items()))

    @property
    def is_complete(self) -> bool:
        return all(frequency in self.record.answers or frequency in self.record.failures for frequency in self.wanted)

    @property
    def field_bytes(self) -> int:
        responses = (outcome for outcome in list(self._outcomes.values()) if isinstance(outcome, Response))
        every = (own for response in responses for own in (response, response.judge) if own)
        interiors = {field.interior for own in every for field in own.fields}
        return sum(interior.patterns.nbytes for interior in interiors if isinstance(interior, StoredInterior))

    @property
    def motions(self) -> list[int]:
        """Those of a footing that are solved for."""
        return sorted(motion for harmonic in harmonics_of(self.model) for motion in harmonic.motions)

    def impedance(self, footing: int, frequencies: Sequence[float] | None = None) -> np.ndarray:
        """Over the six motions. It is NaN for those of a harmonic that was not solved."""
        unknown, solved = np.full((MOTIONS, MOTIONS), complex(np.nan, np.nan)), self.motions
        matrices = np.array([own.impedance[footing] if own else unknown for own in self.answers(frequencies)])
        is_solved = np.isin(range(MOTIONS), solved)
        return np.where(is_solved[:, None] & is_solved, matrices.reshape(-1, MOTIONS, MOTIONS), unknown)

    def footing_motion(self, footing: int, frequencies: Sequence[float] | None = None) -> np.ndarray:
        answers = self.answers(frequencies)
        return np.array([own.footing_motion[footing] if own else np.full(MOTIONS, np.nan) for own in answers], complex)

    def run(
        self,
        monitor: Monitor = SILENT,
        workspace: Workspace | None = None,
        executor: Executor | None = None,
        watched: float | None = None,
    ) -> None:
        """Frequencies become available one by one. If cancelled, those that are done stay.

        If a frequency is `watched`, provisional responses stand in, that one's first, until `drop_provisional`.
        """
        from sbfem_gui.solver.jobs import run

        request = replace(self._request(self.wanted, monitor), workspace=workspace or Workspace())
        if watched is not None:
            request = replace(request, preview=self._preview, watched=watched)
        start = time.perf_counter()
        try:
            if softening_materials(self.source):
                self._soften(monitor, executor)
            else:
                run(replace(request, executor=executor))
            self._examine_strains(monitor)
        finally:
            self.seconds = time.perf_counter() - start

    def rehearse(self, monitor: Monitor = SILENT) -> None:
        """Meshes without solving. What `run` would refuse raises `InputError`, or is in `failures` afterwards."""
        from sbfem_gui.solver.jobs import rehearse

        rehearse(self._request(self.wanted, monitor))

    def drop_provisional(self) -> None:
        self._provisional = None

    def drop_fields(self) -> None:
        with self._lock:
            self._outcomes = {}

    @property
    def provisional_count(self) -> int:
        return sum(answer.is_provisional for answer in self.answers(self.wanted) if answer)

    def answer(self, frequency: float) -> Answer | Response | None:
        return self.record.answers.get(frequency) or (self._provisional or {}).get(frequency)

    def answers(self, frequencies: Sequence[float] | None = None) -> list[Answer | Response | None]:
        return list(map(self.answer, self.model.frequencies if frequencies is None else frequencies))

    def solved(self) -> list[int]:
        return [index for index, answer in enumerate(self.answers()) if answer]

    def response(self, index: int, reach: Reach = NO_REACH) -> Response | None:
        """If its field is at hand."""
        return self._response(self.model.frequencies[index], reach)

    def responses(self, frequencies: Sequence[float], reach: Reach, monitor: Monitor) -> list[Response]:
        """Their fields are solved again, if need be. Raises `InputError` if one has no answer."""
        self.extend(frequencies, reach, monitor)
        found = {frequency: self._response(frequency, reach) for frequency in frequencies}
        if missing := [frequency for frequency, response in found.items() if response is None]:
            raise InputError(f"There is no answer at {missing[0]:g} Hz.")
        return list(filter(None, found.values()))

    def solve_also(self, frequencies: Sequence[float], monitor: Monitor) -> None:
        """At frequencies that are not the model's own."""
        with self._lock:
            if missing := [own for own in frequencies if not self.answer(own) and own not in self.record.failures]:
                self._solve(missing, NO_REACH, monitor)

    def extend(self, frequencies: Sequence[float], reach: Reach, monitor: Monitor) -> None:
        """Has the fields at hand, from a path that stays real, and so physical, out to `reach`."""
        if not (missing := [own for own in frequencies if self.answer(own) and not self._response(own, reach)]):
            return
        with self._lock:
            if unsolved := [frequency for frequency in missing if (reach, frequency) not in self._outcomes]:
                self._solve(unsolved, reach, monitor)
            for outcome in (self._outcomes[reach, frequency] for frequency in missing):
                if isinstance(outcome, Failure):
                    cause = "" if reach == NO_REACH else "The far field cannot be solved that far out. "
                    raise InputError(cause + outcome.message)

    @single_threaded_blas()
    def state(
        self,
        points: np.ndarray,
        frequencies: Sequence[float],
        gradients: bool,
        monitor: Monitor = SILENT,
        strict: bool = False,
        estimates: bool = False,
        share: str = "total",
    ) -> State:
        """At points as `in_space` takes them. Outside the model it is NaN or, if `strict`, an error."""
        own, judge = (State.blank(np.array(frequencies, dtype=float), len(points), gradients) for _ in range(2))
        allowances = np.ones(own.values.shape[:2])
        self.extend(frequencies if len(points) else (), NO_REACH, monitor)
        first = next(filter(None, map(self._response, frequencies)), None)
        if first and len(points):
            partition = first.layout.mesh.partition
            places = self._placed(partition, in_space(points), strict)
            for reach, chosen in places.by_reach().items():
                self.extend(frequencies, reach, monitor)
                responses = [self._response(frequency, reach) for frequency in frequencies]
                places.sample(own, responses, chosen, monitor, share)
                if estimates:
                    places.sample(
                        judge, [response and response.judge for response in responses], chosen, monitor, share
                    )
                    allowances[:, chosen] = [[response.allowance if response else 1.0] for response in responses]
        return replace(own, errors=point_errors(own, judge, allowances, self.topology)) if estimates else own

    def require_inside(self, points: np.ndarray) -> None:
        """Raises `InputError` for a point outside the model."""
        self.state(points, list(self.record.answers)[:1], False, strict=True)

    def note(self, warnings: Iterable[str]) -> None:
        self._doubts += warnings

    def note_doubts(self, errors: np.ndarray, points: np.ndarray) -> None:
        """Adds to the warnings, if the estimates at some points and all frequencies call for it."""
        self.note(doubts(errors, self.model, lambda index: point_label(in_space(points), index)))

    def _choose_frequencies(self) -> None:
        self.topology, source = self.topology.with_softening(self.record.softening), self.source
        self.grid = first_frequencies(self.topology) if source.signal else ()
        self.wanted = tuple(dict.fromkeys((*frequencies_to_solve(source), *self.grid)))
        self.model = self.topology.model
        if not source.frequencies:
            self.model = replace(self.model, frequencies=self.grid, bands=False)

    def _soften(self, monitor: Monitor, executor: Executor | None) -> None:
        from sbfem_gui.results.softening.settling import settle

        record, settled = self.record, settle(self.source, self.topology, monitor, executor)
        record.softening, record.misfits, record.remarks = settled.softening, settled.misfits, settled.remarks
        self._choose_frequencies()
        for response in settled.responses:
            self._keep(response, NO_REACH)
        self.solve_also(self.wanted, Monitor(cancelled=monitor.cancelled))

    def _examine_strains(self, monitor: Monitor) -> None:
        """Of all that an earthquake shakes, and that is taken as linear."""
        if self.grid and not self.failures:
            from sbfem_gui.results.softening.remarks import linear_remarks

            self.record.remarks += linear_remarks(self.topology, self.responses(self.grid, NO_REACH, monitor), monitor)

    def _keep(self, outcome: Outcome, reach: Reach) -> None:
        self._outcomes[reach, outcome.frequency] = outcome
        self.record.note(outcome, reach == NO_REACH)
        if reach == NO_REACH:
            self.revision += 1

    def _placed(self, partition: Partition, given: np.ndarray, strict: bool) -> Places:
        """Points that were rounded off the solid are put back on it."""
        points, angles = in_section(self.model, given)
        local = points - self.topology.origin
        locations = locate(partition, local)
        if len(outside := np.flatnonzero(locations.side < 0)):
            local[outside] = (
                onto_rim(self.topology, points[outside], rounding_reach(self.topology)) - self.topology.origin
            )
            locations = locate(partition, local)
        if strict and len(outside):
            if (locations.side < 0).any():
                raise InputError(f"{point_label(given, int(locations.side.argmin()))} lies outside the model.")
            miss = np.abs(local + self.topology.origin - points).max()
            others = f" So do {len(outside) - 1} more." if len(outside) > 1 else ""
            text = f"lies just outside the model.{others} Values are from the surface, at most {miss:.1g} m away."
            self._notes.append(f"{point_label(given, outside[0])} {text}")
        return Places(local, locations, angles, partition)

    def _response(self, frequency: float, reach: Reach = NO_REACH) -> Response | None:
        if isinstance(outcome := self._outcomes.get((reach, frequency)), Response):
            return outcome
        return (self._provisional or {}).get(frequency) if reach == NO_REACH else None

    def _solve(self, frequencies: Sequence[float], reach: Reach, monitor: Monitor) -> None:
        from sbfem_gui.solver.jobs import run

        run(self._request(frequencies, monitor, reach))

    def _request(self, frequencies: Sequence[float], monitor: Monitor, reach: Reach = NO_REACH) -> Request:
        physical = own_reach(self.topology) if reach == NO_REACH else reach
        return Request(self.topology, frequencies, lambda outcome: self._keep(outcome, reach), monitor, physical)

    def _preview(self, response: Response) -> None:
        if (provisional := self._provisional) is not None and response.frequency not in provisional:
            provisional[response.frequency] = response
            self.revision += 1


def point_label(points: np.ndarray, index: int) -> str:
    return f"Point {index + 1}, {point_text(points[index, : 3 if points[index, 2] else 2], 10)},"


def solved(model: Model, monitor: Monitor = SILENT, executor: Executor | None = None) -> Solution:
    """What is done, if it is cancelled. Raises `InputError` if the model is refused, or no frequency has an answer."""
    return completed(Solution(model), monitor, executor)


def completed(solution: Solution, monitor: Monitor, executor: Executor | None) -> Solution:
    try:
        solution.run(monitor, executor=executor)
    except Cancelled:
        return solution
    if not solution.solved():
        raise InputError(describe_failures(solution.failures))
    return solution


def describe_grid(solution: Solution) -> str:
    """Of a solve in time."""
    answers = list(filter(None, solution.answers(solution.grid)))
    unknowns, error = (
        max((own.unknowns for own in answers), default=0),
        max((own.error or 0 for own in answers), default=0),
    )
    text = f"{len(answers)} frequencies from {solution.grid[0]:.3g} to {solution.grid[-1]:g} Hz"
    return f"{text}, with up to {unknowns:,} unknowns and an estimated error of at most {percent(error)}."


def describe_settling(solution: Solution) -> str:
    if not (misfits := solution.record.misfits):
        return ""
    worst, mean = (max(own, 1e-4) for own in misfits[-1])
    count = f"{len(misfits)} iterations" if len(misfits) > 1 else "one iteration"
    text = f"After {count}, modulus and damping suit the strain to {percent(mean)} in the mean"
    return f"{text}, and {percent(worst)} at worst. The estimated error leaves that out."


def describe_failures(failures: dict[float, str]) -> str:
    """One line for each cause."""
    frequencies = defaultdict(list)
    for frequency, message in failures.items():
        frequencies[message].append(f"{frequency:g}")
    lists = {
        message: ", ".join(at) if len(at) <= 6 else f"{len(at)} frequencies from {at[0]} to {at[-1]}"
        for message, at in frequencies.items()
    }
    return "\n".join(f"No answer at {at} Hz. {message}" for message, at in lists.items())
