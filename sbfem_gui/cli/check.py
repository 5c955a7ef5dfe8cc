"""`sbfem check`."""

from __future__ import annotations

import argparse
from pathlib import Path

from sbfem_gui.cli.common import BAD_INPUT, DONE, read_model, say
from sbfem_gui.mesh.resolution import refuse_too_fine, resolution_at
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.topology import Topology

HELP = "list what is wrong with a model"


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", type=Path, metavar="MODEL")


def run(options: argparse.Namespace) -> int:
    topology = Topology(read_model(options.source))
    problems = find_problems(topology)
    for problem in problems:
        say(f"{'error' if problem.blocking else 'warning'}: {problem}")
    if any(problem.blocking for problem in problems):
        return BAD_INPUT
    refuse_too_fine(topology, resolution_at(topology, max(topology.model.frequencies)))
    say("The model can be solved." if problems else "No problems found.")
    return DONE
