"""A solve from the command line, with its progress, errors and warnings."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from sbfem_gui.cli.common import say
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.results.solution import Solution, describe_failures, solved
from sbfem_gui.runtime.monitor import SILENT, Monitor


@contextmanager
def solving(model: Model, scheduler: str | None = None) -> Iterator[Solution]:
    """Warnings come last, since looking into the far field solves again and may add to them."""

    def progress(fraction: float) -> None:
        print(f"\rSolving: {fraction:4.0%}", end="\r", file=sys.stderr)

    with cluster(scheduler) as executor:
        solution = solved(model, Monitor(progress) if sys.stderr.isatty() else SILENT, executor)
    for response in filter(None, map(solution.response, solution.solved())):
        error = "unknown" if response.error is None else f"{response.error:.1e}"
        say(f"{response.frequency:g} Hz: {response.unknowns:,} unknowns, estimated error {error}")
    try:
        yield solution
    finally:
        for warning in solution.warnings:
            say(f"warning: {warning}")
        for line in describe_failures(solution.failures).splitlines():
            say(f"error: {line}")


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask. Install this program with its "cluster" extra.') from error
    try:
        client = Client(address, timeout=10)
    except ValueError as error:
        raise InputError(f'--scheduler: "{address}" is no address: {error}') from error
    with client:
        yield client.get_executor(pure=False)
