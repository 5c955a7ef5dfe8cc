"""A solve on a Dask cluster, which is watched: Dask itself would wait for ever on one that has gone."""

from __future__ import annotations

import logging
import time
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sbfem_gui.model.problems import InputError
from sbfem_gui.results.designs import in_turn
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.version import build
from sbfem_gui.solver.scheme import WORKERS_FAULT

# How long a scheduler may take to answer, or stay without workers.
PATIENCE_SECONDS = 10.0
WATCH_SECONDS = 1.0


class ClusterError(OSError):
    """A cluster that cannot do the work. It is no fault of the model's."""


def solved_on_cluster(solutions: Collection[Solution], monitor: Monitor, address: str) -> Iterator[Solution]:
    client = _connect(address)
    watch = _Watch(client, address)
    try:
        watch.wait_for_workers()
        _refuse_other_builds(client)
        watched = replace(monitor, cancelled=watch.has_failed)
        for solution in in_turn(solutions, watched, client.get_executor(pure=False)):
            if solution.failures:
                watch.count_workers()  # Jobs that a lost scheduler took along are no failures of their frequencies.
            yield solution
    except InputError as error:
        watch.count_workers()
        raise ClusterError(str(error)) if WORKERS_FAULT in str(error) else error from None
    except Exception as error:
        if isinstance(error, ClusterError) or client.status == "running":
            raise
        raise _lost(address) from error
    finally:
        with suppress(Exception):
            client.close(timeout=WATCH_SECONDS)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask. Install this program with its "cluster" extra.') from error
    # It logs a traceback for every broken connection.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f'--scheduler: "{address}" is no address: {error}') from error
    except OSError as error:
        raise ClusterError(f"No scheduler answers at {address}.") from error


def _lost(address: str) -> ClusterError:
    return ClusterError(f"The scheduler at {address} was lost. Start it again, and then this command.")


def _refuse_other_builds(client: Any) -> None:
    for worker, found in client.run(build, on_error="return").items():
        if found != build():
            has = f"version {found}" if isinstance(found, str) else "an older version, or none,"
            raise ClusterError(
                f"The worker {worker} has {has} of sbfem-gui, and this is {build()}. Install the same on all."
            )


class _Watch:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._looked = self._saw_workers = time.monotonic()

    def count_workers(self) -> int:
        """Raises `ClusterError` if the scheduler has gone, or has been without workers for too long."""
        client, self._looked = self._client, time.monotonic()
        try:
            count = len(client.sync(client.scheduler.ncores, callback_timeout=6 * PATIENCE_SECONDS))
        except Exception as error:
            raise _lost(self._address) from error
        if count:
            self._saw_workers = time.monotonic()
        elif self._looked - self._saw_workers > PATIENCE_SECONDS:
            raise ClusterError(
                f"The scheduler at {self._address} has no workers. Start one: dask worker {self._address}"
            )
        return count

    def wait_for_workers(self) -> None:
        while not self.count_workers():
            time.sleep(WATCH_SECONDS / 4)

    def has_failed(self) -> bool:
        """For a `Monitor`, which asks all the time. It raises instead of answering yes, to give the cause."""
        if time.monotonic() - self._looked > WATCH_SECONDS:
            self.count_workers()
        return False
