"""`sbfem check`."""

from __future__ import annotations

import argparse

from sbfem_gui.cli.common import BAD_INPUT, DONE, add_model_options, chosen_model, say
from sbfem_gui.model.checks import examine
from sbfem_gui.model.problems import InputError
from sbfem_gui.results.designs import variant_refusals
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.runtime.monitor import SILENT

HELP = "list what is wrong with a model"


def add_options(command: argparse.ArgumentParser) -> None:
    add_model_options(command)


def run(options: argparse.Namespace) -> int:
    """Variants are checked too. One that cannot be solved is a warning, since the model as drawn still can."""
    model = chosen_model(options)
    problems = examine(model).problems
    for problem in problems:
        say(f"{'error' if problem.blocking else 'warning'}: {problem}")
    if any(problem.blocking for problem in problems):
        return BAD_INPUT
    solution = Solution(model)
    solution.rehearse()
    if len(solution.failures) == len(solution.wanted):
        raise InputError(describe_failures(solution.failures))
    lines = describe_failures(solution.failures).splitlines()
    lines += [line for line in variant_refusals(model, SILENT) if line not in map(str, problems)]
    for line in lines:
        say(f"warning: {line}")
    say("The model can be solved." if problems or lines else "No problems found.")
    return DONE
