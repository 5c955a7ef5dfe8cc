"""A solve from the command line, with its progress, errors and warnings."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from sbfem_gui.cli.cluster import solved_on_cluster
from sbfem_gui.cli.common import say
from sbfem_gui.model.values import Model
from sbfem_gui.results.solution import Solution, describe_failures, solved
from sbfem_gui.runtime.monitor import SILENT, Monitor


@contextmanager
def solving(model: Model, scheduler: str | None = None) -> Iterator[Solution]:
    """Warnings come last, since looking into the far field solves again and may add to them."""

    def progress(fraction: float) -> None:
        print(f"\rSolving: {fraction:4.0%}", end="\r", file=sys.stderr)

    monitor = Monitor(progress) if sys.stderr.isatty() else SILENT
    solution = solved(model, monitor) if scheduler is None else solved_on_cluster(model, monitor, scheduler)
    for response in filter(None, solution.responses()):
        error = "unknown" if response.error is None else f"{response.error:.1e}"
        say(f"{response.frequency:g} Hz: {response.unknowns:,} unknowns, estimated error {error}")
    try:
        yield solution
    finally:
        for warning in solution.warnings:
            say(f"warning: {warning}")
        for line in describe_failures(solution.failures).splitlines():
            say(f"error: {line}")
