"""The limits that a Linux container, a batch system or `ulimit` puts on this process."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

MEMBERSHIPS, GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# In versions 2 and 1 of control groups: the limit, what is in use, and how much of that is cache that can be dropped.
MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def memory_headroom() -> float:
    """The bytes that can still be had under the tightest limit."""
    rooms = [math.inf, *_address_space()]
    for folder in _folders("memory"):
        for limit, usage, cache in MEMORY_FILES:
            with suppress(OSError, ValueError):  # No such file, or "max".
                rooms.append(int(_read(folder / limit)) - int(_read(folder / usage)) + _statistic(folder, cache))
    return max(0, min(rooms))


def core_quota() -> float:
    quotas = [math.inf]
    for folder in _folders("cpu"):
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join(_read(folder / file) for file in files).split())
                quotas.append(quota / period if quota > 0 else math.inf)
    return min(quotas)


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def _statistic(folder: Path, name: str) -> int:
    with suppress(OSError, ValueError):
        return int(dict(map(str.split, _read(folder / "memory.stat").splitlines())).get(name, 0))
    return 0


def _folders(controller: str) -> Iterator[Path]:
    """The process's own group and all above it, since any of them may hold the limit."""
    with suppress(OSError, ValueError):
        for line in _read(MEMBERSHIPS).splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(name.lstrip("/"))
                yield from (GROUPS / (controller if controllers else "") / path for path in (own, *own.parents))


def _address_space() -> Iterator[int]:
    if sys.platform == "linux":
        process = psutil.Process()
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            yield limit - process.memory_info().vms
