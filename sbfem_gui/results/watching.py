"""Solving a model's designs while someone watches one of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sbfem_gui.model.frequencies import first_shown
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import of_variant, probes_in
from sbfem_gui.results.designs import remember_curves
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.workspace import Workspace


class Watched(NamedTuple):
    """The design and the frequency on show, what was kept of its last solve, and the bytes that fields may take."""

    design: str
    frequency: float | None
    workspace: Workspace
    room: float


def solve_to_watch(solutions: dict[str, Solution], model: Model, watched: Watched, monitor: Monitor) -> None:
    """The one on show comes first. The others keep only their curves, once their fields no longer fit."""
    first = solutions.get(watched.design) or next(iter(solutions.values()))
    order = [own for own in dict.fromkeys([first, *solutions.values()]) if not own.is_complete]
    for solution, share in zip(order, monitor.shares([1.0] * len(order))):
        # In time there is nothing to see until every frequency is done, and the factors are too many to keep.
        if solution is first and not solution.grid:
            solution.run(share, watched.workspace, watched=_nearest(solution.model.frequencies, watched.frequency))
        else:
            solution.run(share)
        for name in (name for name, own in solutions.items() if own is solution):
            remember_curves(solution, probes_in(model, name, {}), Monitor(cancelled=monitor.cancelled))
        if solution is not first and sum(own.field_bytes for own in set(solutions.values())) > watched.room:
            solution.drop_fields()
    if failures := {name: describe_failures(own.failures) for name, own in solutions.items() if own.failures}:
        raise InputError(
            "\n".join(of_variant(name, text) if model.variants else text for name, text in failures.items())
        )


def _nearest(frequencies: Sequence[float], wanted: float | None) -> float:
    return (
        first_shown(frequencies) if wanted is None else min(frequencies, key=lambda frequency: abs(frequency - wanted))
    )
