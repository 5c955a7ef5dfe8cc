"""Sharing the memory between jobs: as many run as fit, and one that could never fit is refused beforehand."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

import psutil

from sbfem_gui.model.problems import InputError
from sbfem_gui.runtime.container import memory_headroom
from sbfem_gui.runtime.monitor import Monitor

USABLE = 0.7
NEGLIGIBLE_BYTES = 5e7
POLL_SECONDS = 0.05
# M_TRIM_THRESHOLD, M_TOP_PAD and M_MMAP_THRESHOLD, in bytes.
MALLOC_OPTIONS = {-1: 2**27, -2: 2**26, -3: 2**25}
WORTH_RETURNING = 4e8


class TooLarge(InputError):
    """A solve that would not fit in memory."""


def spare_bytes() -> float:
    return USABLE * min(psutil.virtual_memory().available, memory_headroom())


def require_memory(needed: float, frequency: float) -> None:
    """Other jobs do not count, since this one can wait for them."""
    if needed > NEGLIGIBLE_BYTES and needed > (room := _budget.room(needed)):
        raise TooLarge(
            f"At {frequency:g} Hz the solve needs about {needed / 1e9:,.1f} GB of memory, and {room / 1e9:.1f} GB "
            "can be spared. Lower the frequency, loosen the accuracy, or use a smaller model."
        )


class Claim:
    """One job's share."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor

    def resize(self, wanted: float) -> bool:
        """Waits until so much is free, or no other job runs. Returns whether it all fits."""
        return _budget.grant(self, wanted, self._monitor)


@contextmanager
def claiming(monitor: Monitor) -> Iterator[Claim]:
    """One job at a time is let in to learn its size, so that those that wait hold no memory."""
    claim = Claim(monitor)
    _budget.admit(claim, monitor)
    try:
        yield claim
    finally:
        _budget.release(claim)


class _Budget:
    """No job waits while it holds a share, so none can wait for another that waits for it."""

    def __init__(self) -> None:
        self._change = threading.Condition()
        self._shares: dict[Claim, float] = {}
        self._newcomer: Claim | None = None
        self._room = 0.0

    def room(self, needed: float) -> float:
        """For all jobs together. It is measured while none runs."""
        with self._change:
            if not self._shares:
                self._room = spare_bytes()
                if needed > self._room:
                    _return_freed_memory()
                    self._room = spare_bytes()
            return self._room

    def admit(self, claim: Claim, monitor: Monitor) -> None:
        with self._change:
            while self._newcomer:
                self._wait(monitor)
            self._newcomer = claim

    def grant(self, claim: Claim, wanted: float, monitor: Monitor) -> bool:
        with self._change:
            self._shares.pop(claim, None)
            self._change.notify_all()
            while self._shares and wanted > min(self._room - sum(self._shares.values()), spare_bytes()):
                self._wait(monitor)
            fits = wanted <= self.room(wanted)
            self.release(claim)
            self._shares[claim] = wanted
            return fits

    def release(self, claim: Claim) -> None:
        with self._change:
            self._shares.pop(claim, None)
            if self._newcomer is claim:
                self._newcomer = None
            self._change.notify_all()

    def _wait(self, monitor: Monitor) -> None:
        monitor.check()
        self._change.wait(POLL_SECONDS)


@contextmanager
def reusing_memory() -> Iterator[None]:
    """glibc hands freed arrays straight back to the system, and fetching them again takes a fifth of a solve's time."""
    _keep_freed_memory()
    before = psutil.Process().memory_info().rss
    try:
        yield
    finally:
        if psutil.Process().memory_info().rss > before + WORTH_RETURNING:
            _return_freed_memory()


@cache
def _keep_freed_memory() -> None:
    for option, size in MALLOC_OPTIONS.items():
        _call_glibc("mallopt", option, size)


def _return_freed_memory() -> None:
    """What each thread has freed would count as used."""
    _call_glibc("malloc_trim", 0)


def _call_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            getattr(ctypes.CDLL(None), name)(*arguments)


_budget = _Budget()
