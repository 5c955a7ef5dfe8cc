"""How a long computation reports its progress and learns that it should stop."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace


class Cancelled(Exception):
    """The caller asked for the work to stop."""


class SolveError(RuntimeError):
    """A frequency that has no trustworthy answer. The message names the cause."""


@dataclass(frozen=True)
class Monitor:
    """`say` hears what the work is doing, where the fraction alone would tell too little."""

    progress: Callable[[float], None] = lambda fraction: None
    cancelled: Callable[[], bool] = lambda: False
    say: Callable[[str], None] = lambda text: None

    def check(self) -> None:
        if self.cancelled():
            raise Cancelled

    def report(self, fraction: float) -> None:
        self.check()
        self.progress(fraction)

    def part(self, start: float, end: float) -> Monitor:
        """For a stage that takes the progress from `start` to `end`."""
        return replace(self, progress=lambda fraction: self.progress(start + fraction * (end - start)))

    def shares(self, weights: list[float]) -> list[Monitor]:
        """For stages that may run at the same time. Progress is their weighted sum, and never falls."""
        done, total, reached = [0.0] * len(weights), sum(weights), [0.0]

        def share(index: int) -> Monitor:
            def progress(fraction: float) -> None:
                gain = max(fraction - done[index], 0.0)
                done[index] += gain
                reached[0] += gain * weights[index] / total
                self.progress(min(reached[0], 1.0))

            return replace(self, progress=progress)

        return [share(index) for index in range(len(weights))]


SILENT = Monitor()


def time_left(seconds: float, fraction: float) -> str:
    """Empty until there is enough to go by."""
    if seconds < 1 or not 0.03 < fraction < 1:
        return ""
    left = seconds * (1 - fraction) / fraction
    if left > 90:
        return f"(about {round(left / 60)} min left)"
    return f"(about {max(1, round(left)) if left < 15 else 5 * round(left / 5)} s left)"
