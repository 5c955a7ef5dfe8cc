"""What a solve returns: fields at any point and frequency, and how far to trust them."""

from __future__ import annotations

import threading
import time
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.derived.rim import onto_rim, rounding_reach
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.estimates import doubts, point_errors
from sbfem_gui.results.places import Places
from sbfem_gui.results.reaching import own_reach
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import SILENT, Cancelled, Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response
from sbfem_gui.solver.workspace import Workspace


class Solution:
    """A model's outcomes as they arrive. Arrays have its frequencies first, and NaN where there is no answer.

    `revision` rises with each arrival.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.topology = model, Topology(model)
        problems = find_problems(self.topology)
        refuse_blocking(problems)
        self._notes = [problem.message for problem in problems]
        self._doubts: list[str] = []
        self._outcomes: dict[tuple[Reach, float], Outcome] = {}
        self._provisional: dict[float, Response] | None = {}
        self.revision = 0
        self._far_lock = threading.Lock()
        self.seconds = 0.0

    @property
    def frequencies(self) -> np.ndarray:
        return np.array(self.model.frequencies, dtype=float)

    @property
    def errors(self) -> np.ndarray:
        """The estimated relative L2 error of displacement."""
        return np.array([np.nan if r is None or r.error is None else r.error for r in self.responses()])

    @property
    def warnings(self) -> list[str]:
        """Whatever makes a result less trustworthy than was asked for."""
        outcomes = sorted(dict(self._outcomes).values(), key=lambda outcome: outcome.frequency)
        texts = (f"{o.frequency:g} Hz: {text}" for o in outcomes if isinstance(o, Response) for text in o.warnings)
        return list(dict.fromkeys([*self._notes, *texts, *self._doubts]))

    @property
    def failures(self) -> dict[float, str]:
        """The cause, for each frequency that has no answer."""
        outcomes = (self._outcomes.get((NO_REACH, frequency)) for frequency in sorted(self.model.frequencies))
        return {outcome.frequency: outcome.message for outcome in outcomes if isinstance(outcome, Failure)}

    def impedance(self, footing: int) -> np.ndarray:
        return np.array([r.impedance[footing] if r else np.full((3, 3), np.nan) for r in self.responses()], complex)

    def footing_motion(self, footing: int) -> np.ndarray:
        return np.array([r.footing_motion[footing] if r else np.full(3, np.nan) for r in self.responses()], complex)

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

        request = replace(self._request(self.model.frequencies, monitor), workspace=workspace or Workspace())
        if watched is not None:
            request = replace(request, preview=self._preview, watched=watched)
        start = time.perf_counter()
        try:
            run(replace(request, executor=executor))
        finally:
            self.seconds = time.perf_counter() - start

    def rehearse(self, monitor: Monitor = SILENT) -> None:
        """Meshes without solving. What `run` would refuse raises `InputError`, or is in `failures` afterwards."""
        from sbfem_gui.solver.jobs import rehearse

        rehearse(self._request(self.model.frequencies, monitor))

    def drop_provisional(self) -> None:
        self._provisional = None

    @property
    def provisional_count(self) -> int:
        return sum(response.is_provisional for response in self.responses() if response)

    def response(self, index: int, reach: Reach = NO_REACH) -> Response | None:
        outcome = self._outcomes.get((reach, frequency := self.model.frequencies[index]))
        if isinstance(outcome, Response):
            return outcome
        return (self._provisional or {}).get(frequency) if reach == NO_REACH else None

    def responses(self) -> list[Response | None]:
        return [self.response(index) for index in range(len(self.model.frequencies))]

    def solved(self) -> list[int]:
        return [index for index in range(len(self.model.frequencies)) if self.response(index)]

    def extend(self, indices: Sequence[int], reach: Reach, monitor: Monitor) -> None:
        """Solves again with a path that stays real, and so physical, out to `reach`."""
        from sbfem_gui.solver.jobs import run

        if reach == NO_REACH:
            return
        outcomes = self._outcomes
        with self._far_lock:
            wanted = [self.model.frequencies[index] for index in indices if self.response(index)]
            if missing := [frequency for frequency in wanted if (reach, frequency) not in outcomes]:
                run(self._request(missing, monitor, reach))
        for outcome in (outcomes[reach, frequency] for frequency in wanted):
            if isinstance(outcome, Failure):
                raise InputError(f"The far field cannot be solved that far out. {outcome.message}")

    @single_threaded_blas()
    def state(
        self,
        points: np.ndarray,
        indices: Sequence[int],
        gradients: bool,
        monitor: Monitor = SILENT,
        strict: bool = False,
        estimates: bool = False,
    ) -> State:
        """At complex points. Outside the model it is NaN or, if `strict`, an error."""
        own, judge = (State.blank(self.frequencies[list(indices)], len(points), gradients) for _ in range(2))
        allowances = np.ones(own.values.shape[:2])
        first = next(filter(None, map(self.response, indices)), None)
        if first and len(points):
            partition = first.layout.mesh.partition
            places = Places(*self._placed(partition, points, strict), partition)
            for reach, chosen in places.by_reach().items():
                self.extend(indices, reach, monitor)
                responses = [self.response(index, reach) for index in indices]
                places.sample(own, responses, chosen, monitor)
                if estimates:
                    places.sample(judge, [response and response.judge for response in responses], chosen, monitor)
                    allowances[:, chosen] = [[response.allowance if response else 1.0] for response in responses]
        return replace(own, errors=point_errors(own, judge, allowances, self.topology.size)) if estimates else own

    def note_doubts(self, errors: np.ndarray, points: np.ndarray) -> None:
        """Adds to the warnings, if the estimates at some points and all frequencies call for it."""
        self._doubts += doubts(errors, self.model, lambda index: _point_label(points, index))

    def _placed(self, partition: Partition, points: np.ndarray, strict: bool) -> tuple[np.ndarray, Locations]:
        """The points from the topology's origin, with those that were rounded off the solid put back on it."""
        local = points - self.topology.origin
        locations = locate(partition, local)
        if len(outside := np.flatnonzero(locations.side < 0)):
            local[outside] = (
                onto_rim(self.topology, points[outside], rounding_reach(self.topology)) - self.topology.origin
            )
            locations = locate(partition, local)
        if strict and len(outside):
            if (locations.side < 0).any():
                raise InputError(f"{_point_label(points, int(locations.side.argmin()))} lies outside the model.")
            miss = np.abs(local + self.topology.origin - points).max()
            others = f" So do {len(outside) - 1} more." if len(outside) > 1 else ""
            text = f"lies just outside the model.{others} Values are from the surface, at most {miss:.1g} m away."
            self._notes.append(f"{_point_label(points, outside[0])} {text}")
        return local, locations

    def _request(self, frequencies: Sequence[float], monitor: Monitor, reach: Reach = NO_REACH) -> Request:
        def keep(outcome: Outcome) -> None:
            self._outcomes[reach, outcome.frequency] = outcome
            if reach == NO_REACH:
                self.revision += 1

        return Request(
            self.topology, frequencies, keep, monitor, own_reach(self.topology) if reach == NO_REACH else reach
        )

    def _preview(self, response: Response) -> None:
        if (provisional := self._provisional) is not None:
            provisional.setdefault(response.frequency, response)
            self.revision += 1


def _point_label(points: np.ndarray, index: int) -> str:
    return f"Point {index + 1}, ({points[index].real:.10g}, {points[index].imag:.10g}),"


def solved(model: Model, monitor: Monitor = SILENT, executor: Executor | None = None) -> Solution:
    """What is done, if it is cancelled. Raises `InputError` if the model is refused, or no frequency has an answer."""
    solution = Solution(model)
    try:
        solution.run(monitor, executor=executor)
    except Cancelled:
        return solution
    if not solution.solved():
        raise InputError(describe_failures(solution.failures))
    return solution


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
