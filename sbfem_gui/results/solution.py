"""What a solve returns: fields at any point and frequency, and how far to trust them."""

from __future__ import annotations

import math
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from sbfem_gui.geometry.curves import unit
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.derived.rim import onto_rim, rounding_reach
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.state import State, state_at
from sbfem_gui.runtime.monitor import SILENT, Cancelled, Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response
from sbfem_gui.solver.workspace import Workspace

# The nearest stretch of far field that is solved for, as a fraction of the model's size. Each next is twice that.
FIRST_REACH = 0.25


class Solution:
    """A model's outcomes as they arrive. Arrays have its frequencies first, and NaN where there is no answer."""

    def __init__(self, model: Model) -> None:
        self.model, self.topology = model, Topology(model)
        problems = find_problems(self.topology)
        refuse_blocking(problems)
        self._notes = [problem.message for problem in problems]
        self._outcomes: dict[tuple[Reach, float], Outcome] = {}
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
        outcomes = sorted(dict(self._outcomes).items(), key=lambda entry: (entry[0][0].farthest, entry[0][1]))
        texts = (f"{o.frequency:g} Hz: {text}" for _, o in outcomes if isinstance(o, Response) for text in o.warnings)
        return list(dict.fromkeys([*self._notes, *texts]))

    @property
    def failures(self) -> dict[float, str]:
        """The cause, for each frequency that has no answer."""
        outcomes = sorted(dict(self._outcomes).items(), key=lambda entry: (entry[0][0].farthest, entry[0][1]))
        return {o.frequency: o.message for (reach, _), o in outcomes if isinstance(o, Failure) and reach == NO_REACH}

    def impedance(self, footing: int) -> np.ndarray:
        return np.array([r.impedance[footing] if r else np.full((3, 3), np.nan) for r in self.responses()], complex)

    def footing_motion(self, footing: int) -> np.ndarray:
        return np.array([r.footing_motion[footing] if r else np.full(3, np.nan) for r in self.responses()], complex)

    def run(
        self, monitor: Monitor = SILENT, workspace: Workspace | None = None, executor: Executor | None = None
    ) -> None:
        """Frequencies become available one by one. If cancelled, those that are done stay."""
        from sbfem_gui.solver.jobs import run

        start = time.perf_counter()
        try:
            run(
                Request(
                    self.topology,
                    self.model.frequencies,
                    self._keeper(NO_REACH),
                    monitor,
                    self._own_reach,
                    workspace or Workspace(),
                    executor,
                )
            )
        finally:
            self.seconds = time.perf_counter() - start

    def rehearse(self, monitor: Monitor = SILENT) -> None:
        """Meshes without solving. What `run` would refuse raises `InputError`, or is in `failures` afterwards."""
        from sbfem_gui.solver.jobs import rehearse

        rehearse(Request(self.topology, self.model.frequencies, self._keeper(NO_REACH), monitor, self._own_reach))

    @property
    def _own_reach(self) -> Reach:
        """A model that is all far field has nothing to judge or to show unless some of that is physical."""
        return NO_REACH if self.model.subdomains else Reach(FIRST_REACH * self.topology.size)

    def response(self, index: int, reach: Reach = NO_REACH) -> Response | None:
        outcome = self._outcomes.get((reach, self.model.frequencies[index]))
        return outcome if isinstance(outcome, Response) else None

    def responses(self) -> list[Response | None]:
        return [self.response(index) for index in range(len(self.model.frequencies))]

    def solved(self) -> list[int]:
        return [index for index in range(len(self.model.frequencies)) if self.response(index)]

    def reach_for(self, needed: Reach) -> Reach:
        """That of the solution which serves so far into the far field: `NO_REACH` if the first solution does."""
        if needed.farthest <= self._own_reach.farthest:
            return NO_REACH
        first = FIRST_REACH * self.topology.size
        all_round, ahead = (
            first * 2 ** max(0, math.ceil(math.log2(distance / first) - 1e-12)) if distance else 0.0
            for distance in (max(needed.all_round, self._own_reach.farthest), needed.ahead)
        )
        return Reach(all_round, needed.heading, ahead) if ahead > all_round else Reach(all_round)

    def extend(self, indices: Sequence[int], reach: Reach, monitor: Monitor) -> None:
        """Solves again with a path that stays real, and so physical, out to `reach`."""
        from sbfem_gui.solver.jobs import run

        outcomes = self._outcomes
        with self._far_lock:
            wanted = [self.model.frequencies[index] for index in indices if self.response(index)]
            if missing := [frequency for frequency in wanted if (reach, frequency) not in outcomes]:
                run(Request(self.topology, missing, self._keeper(reach), monitor, reach))
        for outcome in (outcomes[reach, frequency] for frequency in wanted):
            if isinstance(outcome, Failure):
                raise InputError(f"The far field cannot be solved that far out. {outcome.message}")

    def state(
        self,
        points: np.ndarray,
        indices: Sequence[int],
        gradients: bool,
        monitor: Monitor = SILENT,
        strict: bool = False,
    ) -> State:
        """At complex points. Outside the model it is NaN or, if `strict`, an error."""
        state = State.blank(self.frequencies[list(indices)], len(points), gradients)
        solved = [index for index in indices if self.response(index)]
        first = self.response(solved[0]) if solved else None
        if first is None or not len(points):
            return state
        partition = first.layout.mesh.partition
        local, locations = self._placed(partition, points, strict)
        located, by_reach = {partition: locations}, defaultdict(list)
        for point, needed in zip(np.flatnonzero(locations.side >= 0), _needs(partition, locations)):
            by_reach[self.reach_for(needed)].append(point)
        with single_threaded_blas():
            for reach, chosen in ((reach, np.array(own)) for reach, own in by_reach.items()):
                self.extend(solved, reach, monitor)
                for rows, responses in self._by_layout(indices, reach):
                    partition = responses[0].layout.mesh.partition
                    if partition not in located:
                        located[partition] = locate(partition, local)
                    found = chosen[located[partition].side[chosen] >= 0]
                    state.put(rows, found, state_at(responses, located[partition].take(found), gradients, monitor))
        return state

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

    def _by_layout(self, indices: Sequence[int], reach: Reach) -> Iterator[tuple[list[int], list[Response]]]:
        groups = defaultdict(list)
        for row, index in enumerate(indices):
            if response := self.response(index, reach):
                groups[response.layout].append((row, response))
        return (([row for row, _ in group], [response for _, response in group]) for group in groups.values())

    def _keeper(self, reach: Reach) -> Callable[[Outcome], None]:
        return lambda outcome: self._outcomes.__setitem__((reach, outcome.frequency), outcome)


def _point_label(points: np.ndarray, index: int) -> str:
    return f"Point {index + 1}, ({points[index].real:.10g}, {points[index].imag:.10g}),"


def _needs(partition: Partition, locations: Locations) -> Iterator[Reach]:
    """How far the solution must reach for each point in the model."""
    rays = [(partition.heading(group), partition.shortest_ray(group)) for group in range(len(partition.groups))]
    for side, along, radial in zip(*(column.tolist() for column in locations.take(locations.side >= 0))):
        if (group := partition.cells[partition.side_cell[side]].group) is None:
            yield NO_REACH
            continue
        # Even on its boundary, a far field needs a real stretch of path to give good stresses.
        heading, distance = rays[group][0], rays[group][1] * max(radial, 1e-12)
        if side < partition.first_corner_side:
            yield Reach(0.0, heading, distance) if heading else Reach(distance)
            continue
        across = complex(partition.side_end[side] - partition.side_start[side]) * max(along, 1e-12)
        yield (
            Reach(abs(across), heading, distance)
            if distance > abs(across)
            else Reach(distance, unit(across), abs(across))
        )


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
