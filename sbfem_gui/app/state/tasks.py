"""Work off the window's thread. Results come back by polling, so no Qt object is touched from elsewhere."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from sbfem_gui.files.text import OutputError
from sbfem_gui.model.problems import InputError
from sbfem_gui.render.errors import RenderError
from sbfem_gui.runtime.monitor import Cancelled, Monitor, SolveError

POLL_MILLISECONDS = 10
MOMENT_SECONDS = 0.1
Work = Callable[[Monitor], Any]


class _Run(threading.Thread):
    def __init__(self, work: Work, previous: _Run | None) -> None:
        super().__init__(name="sbfem-task")
        self._work: Work | None = work
        self._previous = previous
        self.is_cancelled, self.fraction = False, 0.0
        self.doing = ""
        self.started = time.monotonic()
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        if self._previous:
            self._previous.join()
        work, self._work, self._previous = self._work, None, None
        try:
            if work and not self.is_cancelled:
                progress, say = partial(setattr, self, "fraction"), partial(setattr, self, "doing")
                self.result = work(Monitor(progress, lambda: self.is_cancelled, say))
        except Cancelled:
            pass
        except Exception as error:
            self.error = error


class Task(QObject):
    """Runs one piece of work at a time. Starting another cancels the one before."""

    finished = Signal(object)
    failed = Signal(str)
    progressed = Signal(float)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive()

    @property
    def doing(self) -> str:
        """What the work last said of itself."""
        return self._run.doing if self._run and self.is_busy else ""

    def start(self, work: Work) -> None:
        if self._run:
            self._run.is_cancelled = True
        self._run = _Run(work, self._run)
        self._run.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Takes effect at once for the window; the thread winds down by itself."""
        if self._run and self.is_busy:
            self._run.is_cancelled = True
            self._timer.stop()
            self.busy_changed.emit(False)

    def wait(self) -> None:
        if self._run:
            self._run.join()

    def _poll(self) -> None:
        run = self._run
        if run is None or run.is_alive():
            self.progressed.emit(run.fraction if run else 0.0)
            return
        self._run = None
        self._timer.stop()
        self.busy_changed.emit(False)
        if run.error is None:
            self.finished.emit(run.result)
        elif isinstance(run.error, InputError | OutputError | SolveError | RenderError):
            self.failed.emit(str(run.error))
        elif isinstance(run.error, MemoryError):
            self.failed.emit("The machine ran out of memory.")
        else:
            self.failed.emit(f"An unexpected error stopped the work: {run.error!r}")
            raise run.error


def is_any_working() -> bool:
    """Whether some work has been running for longer than a moment."""
    return any(
        isinstance(run, _Run) and time.monotonic() - run.started > MOMENT_SECONDS for run in threading.enumerate()
    )


def stop_all_tasks(owner: QObject) -> None:
    tasks = owner.findChildren(Task)
    for task in tasks:
        task.cancel()
    for task in tasks:
        task.wait()
