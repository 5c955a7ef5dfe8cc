"""Threads over whatever is independent, with one BLAS thread each and never more than there are cores."""

from __future__ import annotations

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from sbfem_gui.runtime.container import core_quota

Given = TypeVar("Given")
Made = TypeVar("Made")


def core_count() -> int:
    """A container's quota and the environment variable SBFEM_THREADS limit it."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    available = math.ceil(min(available, core_quota()))
    asked = os.environ.get("SBFEM_THREADS", "")
    return max(1, min(available, int(asked))) if asked.isdecimal() else available


def parallel_map(function: Callable[[Given], Made], items: Sequence[Given], at_once: bool = True) -> list[Made]:
    """The caller works too, and every core that falls idle helps the oldest map with items left, so calls can nest."""
    if len(items) < 2 or not at_once:
        return [function(item) for item in items]
    job = _Map(function, items)
    _cores.enlist(job)
    job.work()
    _cores.wait_for(job)
    if job.errors:
        raise job.errors[0]
    return job.results


class _Map:
    def __init__(self, function: Callable[[Any], Any], items: Sequence[Any]) -> None:
        self._function, self._items = function, items
        self.waiting = deque(range(len(items)))
        self.results: list[Any] = [None] * len(items)
        self.errors: list[BaseException] = []
        self.helpers: list[threading.Thread] = []

    def work(self) -> None:
        try:
            while (index := self._take()) is not None:
                self.results[index] = self._function(self._items[index])
        except BaseException as error:
            self.errors.append(error)
            self.waiting.clear()

    def _take(self) -> int | None:
        try:
            return self.waiting.popleft()
        except IndexError:
            return None


class _Cores:
    """Hands idle cores to the maps that are running."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle = core_count() - 1
        self._maps: list[_Map] = []

    def enlist(self, job: _Map) -> None:
        with self._lock:
            self._maps.append(job)
        self._change(0)

    def wait_for(self, job: _Map) -> None:
        """The caller lends its core meanwhile, and takes it back at once: the next helper to finish repays that."""
        with self._lock:
            self._maps.remove(job)
        if job.helpers:
            self._change(1)
            try:
                for helper in job.helpers:
                    helper.join()
            finally:
                self._change(-1)

    def _change(self, count: int) -> None:
        with self._lock:
            self._idle += count
            for job in self._maps:
                for _ in range(min(self._idle, len(job.waiting))):
                    helper = threading.Thread(target=self._help, args=(job,), name="sbfem-solver")
                    helper.start()
                    job.helpers.append(helper)
                    self._idle -= 1

    def _help(self, job: _Map) -> None:
        job.work()
        self._change(1)


_cores = _Cores()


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
