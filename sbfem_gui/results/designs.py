"""Several designs solved together: a model's variants, or the values of one of its parameters."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.excitation import moves_along_z
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model, Probe
from sbfem_gui.model.variants import design_names, of_variant, physics, varied
from sbfem_gui.results.levels import band_levels
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.remembering import line_in, remembered
from sbfem_gui.results.solution import Solution, completed, describe_failures
from sbfem_gui.results.time.transfer import transfer_at
from sbfem_gui.runtime.monitor import Monitor

# On an executor. More would only wait there, with their results in this process's memory.
DESIGNS_AT_ONCE = 8
MOST_LINE_VALUES = 500_000


def prepared(models: Mapping[str, Model]) -> dict[str, Solution]:
    """Each is checked before any is solved. Equal designs share a solution."""
    solutions: dict[str, Solution] = {}
    for name, model in models.items():
        try:
            solutions[name] = matching(solutions.values(), model) or Solution(model)
        except InputError as error:
            raise InputError(of_variant(name, str(error)) if len(models) > 1 else str(error)) from error
    return solutions


def variant_refusals(model: Model, monitor: Monitor) -> list[str]:
    """What would keep each variant from being solved."""
    lines = []
    for name in design_names(model)[1:]:
        try:
            design = varied(model, name, {})
        except InputError as error:
            lines += str(error).splitlines()
            continue
        try:
            solution = Solution(design)
            solution.rehearse(monitor)
            refusals = describe_failures(solution.failures)
        except InputError as error:
            refusals = str(error)
        lines += of_variant(name, refusals).splitlines()
    return lines


def matching(solutions: Iterable[Solution], model: Model) -> Solution | None:
    wanted = physics(model)
    return next((solution for solution in solutions if physics(solution.source) == wanted), None)


def in_turn(solutions: Iterable[Solution], monitor: Monitor, executor: Executor | None) -> Iterator[Solution]:
    """Yields each once it is solved, so that the caller can take what it needs and drop its fields."""
    distinct = list(dict.fromkeys(solutions))
    work = deque(zip(distinct, monitor.shares([1.0] * len(distinct))))
    if executor is None:
        yield from (completed(solution, share, None) for solution, share in work)
        return
    with ThreadPoolExecutor(DESIGNS_AT_ONCE, "sbfem-design") as senders:
        sent = deque[Future[Solution]]()
        while work or sent:
            while work and len(sent) < DESIGNS_AT_ONCE:
                sent.append(senders.submit(completed, *work.popleft(), executor))
            yield sent.popleft().result()


def remember_curves(solution: Solution, probes: Sequence[Probe], monitor: Monitor) -> None:
    """All that the plots show at first. Whatever cannot be had is for the plot itself to report."""
    points, frequencies = np.array(list(pinned_points(probes).values())), solution.model.frequencies
    velocities = ("vx", "vy", "vz") if moves_along_z(solution.model) else ("vx", "vy")
    with suppress(InputError):
        if len(points):
            remembered(solution, points, solution.wanted, True, monitor)
        if len(points) and solution.grid and solution.is_complete:
            transfer_at(solution, points, True, monitor)
        for name in velocities if len(points) and solution.model.bands and solution.is_complete else ():
            band_levels(solution, points, QUANTITIES[name], "third", monitor)
    for probe in (None, *(probe for probe in probes if probe.to)):
        with suppress(InputError):
            if len(points := line_in(solution, probe).points) * len(frequencies) <= MOST_LINE_VALUES:
                remembered(solution, points, solution.grid or frequencies, False, monitor)


@dataclass(frozen=True)
class Sweeping:
    """What a study varies. With a design to compare `against`, that takes each value too."""

    parameter: str
    values: tuple[float, ...]
    variant: str
    against: str = ""

    def models(self, model: Model) -> dict[tuple[str, float], Model]:
        return {
            (name, value): varied(model, name, self.changes(model, name, value))
            for name in filter(None, (self.variant, self.against))
            for value in self.values
        }

    def changes(self, model: Model, name: str, value: float) -> dict[str, float]:
        change = {self.parameter: value}
        return change if name == self.variant else unless_set(model, name, change)


def unless_set(model: Model, name: str, change: dict[str, float]) -> dict[str, float]:
    """A variant to compare with keeps the values that it sets itself: a wall of 4 m stays 4 m deep."""
    own = {key for variant in model.variants if variant.name == name for key in variant.parameters}
    return {key: value for key, value in change.items() if key not in own}


@dataclass(frozen=True)
class ParameterStudy:
    sweeping: Sweeping
    solutions: dict[tuple[str, float], Solution]

    def is_of(self, model: Model) -> bool:
        try:
            return all(matching([self.solutions[key]], own) for key, own in self.sweeping.models(model).items())
        except InputError:
            return False


def study_parameter(model: Model, sweeping: Sweeping, monitor: Monitor) -> ParameterStudy:
    """Only its curves are kept."""
    models = sweeping.models(model)
    names = {key: f"{key[0]}, {sweeping.parameter} = {key[1]:.12g}" for key in models}
    named = prepared({names[key]: own for key, own in models.items()})
    solutions = {key: named[name] for key, name in names.items()}
    for solution in in_turn(solutions.values(), monitor, None):
        monitor.check()
        for probes in {own.probes for key, own in models.items() if solutions[key] is solution}:
            remember_curves(solution, probes, Monitor(cancelled=monitor.cancelled))
        solution.drop_fields()
    return ParameterStudy(sweeping, solutions)
