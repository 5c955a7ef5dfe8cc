"""Everything that can be said against a model before it is solved."""

from __future__ import annotations

from typing import NamedTuple

from sbfem_gui.model.checks.conditions import condition_problems
from sbfem_gui.model.checks.entries import entry_problems
from sbfem_gui.model.checks.geometry import geometry_problems
from sbfem_gui.model.checks.parameters import parameter_problems
from sbfem_gui.model.checks.settings import settings_problems
from sbfem_gui.model.checks.signals import signal_problems
from sbfem_gui.model.checks.site import site_problems
from sbfem_gui.model.checks.softening import softening_problems
from sbfem_gui.model.checks.solids import solid_problems
from sbfem_gui.model.checks.waves import wave_problems
from sbfem_gui.model.edits.entries import exists
from sbfem_gui.model.laying import Laid, lay
from sbfem_gui.model.problems import Problem, about
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model


class Examined(NamedTuple):
    """`topology` is that of the subdomains and far fields to solve. The problems name the model's own items."""

    topology: Topology
    problems: list[Problem]


def examine(model: Model) -> Examined:
    if model.ground is None:
        topology = Topology(model)
        problems = [*find_problems(topology), *softening_problems(model), *parameter_problems(model)]
        return Examined(topology, _in_order(problems))
    problems = [*site_problems(model), *softening_problems(model), *parameter_problems(model)]
    if any(problem.blocking for problem in problems):
        return Examined(Topology(Model()), _in_order(problems))
    laid = lay(model)
    topology = Topology(laid.model)
    problems += [about(model, item, "is wholly hidden by the shapes over it.", False) for item in laid.hidden]
    return Examined(topology, _in_order([*problems, *(_traced(own, model, laid) for own in find_problems(topology))]))


def _traced(problem: Problem, model: Model, laid: Laid) -> Problem:
    """Back to the layer or the shape. A probe may well be in one that is left out."""
    item = problem.item and laid.owners.get(problem.item, problem.item)
    is_probe = item is not None and item.kind == "probes"
    return Problem(problem.message, item if item and exists(model, item) else None, problem.blocking and not is_probe)


def _in_order(problems: list[Problem]) -> list[Problem]:
    return sorted(dict.fromkeys(problems), key=lambda problem: not problem.blocking)


def find_problems(topology: Topology) -> list[Problem]:
    """Blocking problems first, then warnings."""
    problems = [
        *entry_problems(topology.model),
        *topology.problems,
        *solid_problems(topology),
        *geometry_problems(topology),
        *condition_problems(topology),
        *settings_problems(topology),
        *signal_problems(topology),
    ]
    if not any(problem.blocking for problem in problems):
        problems += wave_problems(topology)
    return _in_order(problems)
