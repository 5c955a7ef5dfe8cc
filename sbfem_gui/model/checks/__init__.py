"""Everything that can be said against a model before it is solved."""

from __future__ import annotations

from sbfem_gui.model.checks.conditions import condition_problems
from sbfem_gui.model.checks.entries import entry_problems
from sbfem_gui.model.checks.geometry import geometry_problems
from sbfem_gui.model.checks.settings import settings_problems
from sbfem_gui.model.problems import Problem
from sbfem_gui.model.topology import Topology


def find_problems(topology: Topology) -> list[Problem]:
    """Blocking problems first, then warnings."""
    problems = [
        *entry_problems(topology.model),
        *topology.problems,
        *geometry_problems(topology),
        *condition_problems(topology),
        *settings_problems(topology),
    ]
    return sorted(dict.fromkeys(problems), key=lambda problem: not problem.blocking)
