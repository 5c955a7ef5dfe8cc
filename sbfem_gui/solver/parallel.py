"""Threads over whatever is independent, with one BLAS thread each and never more than there are cores."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

Given = TypeVar("Given")
Made = TypeVar("Made")


def core_count() -> int:
    """The environment variable SBFEM_THREADS limits it."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("SBFEM_THREADS", "")
    return max(1, min(available, int(asked))) if asked.isdecimal() else available


_spare_cores = threading.Semaphore(core_count() - 1)


def parallel_map(function: Callable[[Given], Made], items: Sequence[Given]) -> list[Made]:
    """The caller works too, and takes on helpers as cores fall idle, so calls can nest."""
    results: list[Any] = [None] * len(items)
    errors: list[BaseException] = []
    helpers: list[threading.Thread] = []
    queue = iter(range(len(items)))

    def work(is_caller: bool) -> None:
        try:
            for index in queue:
                while is_caller and len(helpers) < len(items) - index - 1 and _spare_cores.acquire(blocking=False):
                    helpers.append(threading.Thread(target=work, args=(False,), name="sbfem-solver"))
                    helpers[-1].start()
                if not errors:
                    results[index] = function(items[index])
        except BaseException as error:
            errors.append(error)
        finally:
            if not is_caller:
                _spare_cores.release()

    work(is_caller=True)
    _wait_for(helpers)
    if errors:
        raise errors[0]
    return results


def _wait_for(helpers: list[threading.Thread]) -> None:
    """The last helper inherits the caller's core, so its own is free for nested work meanwhile."""
    if any(helper.is_alive() for helper in helpers):
        _spare_cores.release()
        try:
            for helper in helpers:
                helper.join()
        finally:
            _spare_cores.acquire()


@cache
def _controller() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (SciPy has a BLAS of its own, which must be loaded to be found.)

    return ThreadpoolController()


def _in_passing_thread(function: Callable[[], Made]) -> Made:
    """threadpoolctl ignores all other threads for as long as the first one that set a limit lives."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()


class _BlasLimit:
    """The limit is global to the process, so only the last of several overlapping solves may lift it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0
        self._limiter: Any = None

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._users:
                self._limiter = _in_passing_thread(partial(_controller().limit, limits=1, user_api="blas"))
            self._users += 1
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    _in_passing_thread(self._limiter.restore_original_limits)


single_threaded_blas = _BlasLimit().held
