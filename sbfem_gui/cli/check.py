"""`sbfem check`."""

from __future__ import annotations

import argparse
from pathlib import Path

from sbfem_gui.cli.common import BAD_INPUT, DONE, read_model, say
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.results.solution import Solution, describe_failures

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
    solution = Solution(topology.model)
    solution.rehearse()
    if len(solution.failures) == len(set(solution.frequencies)):
        raise InputError(describe_failures(solution.failures))
    for line in describe_failures(solution.failures).splitlines():
        say(f"warning: {line}")
    say("The model can be solved." if problems or solution.failures else "No problems found.")
    return DONE
