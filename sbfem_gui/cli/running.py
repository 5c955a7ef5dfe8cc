"""A solve from the command line, with its progress, errors and warnings."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from sbfem_gui.cli.cluster import solved_on_cluster
from sbfem_gui.cli.common import say
from sbfem_gui.model.signals import describe_left_out
from sbfem_gui.results.designs import in_turn
from sbfem_gui.results.solution import Solution, describe_failures, describe_grid, describe_settling
from sbfem_gui.runtime.monitor import SILENT, Monitor


def progress_monitor() -> Monitor:
    def progress(fraction: float) -> None:
        print(f"\rSolving: {fraction:4.0%}", end="\r", file=sys.stderr)

    return Monitor(progress if sys.stderr.isatty() else SILENT.progress, say=say)


def solved_in_turn(solutions: Collection[Solution], scheduler: str | None) -> Iterator[Solution]:
    if scheduler is None:
        return in_turn(solutions, progress_monitor(), None)
    return solved_on_cluster(solutions, progress_monitor(), scheduler)


@contextmanager
def reporting(solution: Solution) -> Iterator[Solution]:
    """Warnings come last, since looking into the far field solves again and may add to them."""
    for answer in filter(None, solution.answers(solution.source.frequencies)):
        error = "unknown" if answer.error is None else f"{answer.error:.1e}"
        say(f"{answer.frequency:g} Hz: {answer.unknowns:,} unknowns, estimated error {error}")
    if signal := solution.model.signal:
        say(f"{describe_grid(solution)} {describe_settling(solution)}".strip())
        if not any(describe_left_out(signal) in text for text in solution.warnings):
            say(describe_left_out(signal))
    try:
        yield solution
    finally:
        for warning in solution.warnings:
            say(f"warning: {warning}")
        for line in describe_failures(solution.failures).splitlines():
            say(f"error: {line}")
