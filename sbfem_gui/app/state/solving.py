"""The solve in the background, and whether its result still matches the model."""

from __future__ import annotations

import time
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.runtime.memory import spare_bytes
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.workspace import Workspace

AUTOMATIC_DELAY_MILLISECONDS = 60
# Frequencies that have finished are passed on at most this often.
UPDATE_SECONDS = 0.5
MOST_KEPT_BYTES = 1.5e9


def physics(model: Model) -> Model:
    """Without what has no bearing on the result."""
    return replace(model, title="", probes=())


def _new_workspace() -> Workspace:
    return Workspace(min(MOST_KEPT_BYTES, spare_bytes() / 4))


class Solving(QObject):
    """`solution` is the latest that has an answer at any frequency. It may still be growing, and be provisional.

    The frequency nearest to the one that is `watched` is shown first.
    """

    updated = Signal()
    status_changed = Signal()
    answered = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.solution: Solution | None = None
        self.attempted: Model | None = None
        self.message = ""
        self.is_automatic = False
        self._growing: list[Solution] = []
        self._workspace = _new_workspace()
        self._before: Solution | None = None
        self.watched: float | None = None
        self._is_asked_for, self._seen, self._last_update = False, 0, 0.0
        self.task = Task(self)
        self.task.progressed.connect(self._publish_now_and_then)
        self.task.finished.connect(self._finish)
        self.task.failed.connect(self._finish)
        self._delay = QTimer(self, singleShot=True, interval=AUTOMATIC_DELAY_MILLISECONDS)
        self._delay.timeout.connect(self._start_automatically)
        document.changed.connect(self._on_edit)
        document.replaced.connect(self._forget)

    @property
    def is_stale(self) -> bool:
        return self.solution is not None and physics(self.solution.model) != physics(self._document.model)

    def start(self, is_asked_for: bool = True) -> None:
        self._settle()
        model, growing, watched = self._document.model, list[Solution](), self.watched
        self.attempted, self._before = model, self.solution
        self.message, self._growing, self._is_asked_for, self._seen = "", growing, is_asked_for, 0

        workspace = self._workspace

        def work(monitor: Monitor) -> None:
            growing.append(Solution(model))
            first = model.frequencies[0] if watched is None else min(model.frequencies, key=lambda f: abs(f - watched))
            growing[0].run(monitor, workspace, watched=first)
            if growing[0].failures:
                raise InputError(describe_failures(growing[0].failures))

        self.task.start(work)
        self.status_changed.emit()

    def cancel(self) -> None:
        if self.task.is_busy:
            self.task.cancel()
            solution = self._growing[0] if self._growing else None
            self._settle()
            done, total = (len(solution.solved()), len(solution.frequencies)) if solution else (0, 0)
            self._finish(f"Cancelled. {done} of {total} frequencies were done, and are kept." if done else "Cancelled.")

    def set_automatic(self, is_automatic: bool) -> None:
        self.is_automatic = is_automatic
        self._on_edit()

    def _finish(self, message: str | None) -> None:
        self.message = message or ""
        self._settle()
        self.status_changed.emit()

    def _settle(self) -> None:
        """Nothing provisional outlives its solve. If that was all there was, the solution before it returns."""
        if self._growing:
            self._growing[0].drop_provisional()
            self._publish()
            if self.solution is self._growing[0]:
                self.solution = self.solution if self.solution.solved() else self._before
                self.updated.emit()
        self._growing, self._before = [], None

    def _publish_now_and_then(self) -> None:
        if not self._seen or time.monotonic() - self._last_update > UPDATE_SECONDS:
            self._publish()

    def _publish(self) -> None:
        if self._growing and (revision := self._growing[0].revision) > self._seen and self._growing[0].solved():
            is_first, self._seen, self.solution = not self._seen, revision, self._growing[0]
            self._last_update = time.monotonic()
            self.updated.emit()
            self.status_changed.emit()
            if is_first and self._is_asked_for:
                self.answered.emit()

    def _on_edit(self) -> None:
        self.message = ""
        self.status_changed.emit()
        if self.is_automatic:
            self._delay.start()

    def _start_automatically(self) -> None:
        is_needed = self.solution is None or self.is_stale or self.task.is_busy
        if self.is_automatic and is_needed and not any(problem.blocking for problem in self._document.problems):
            self.start(is_asked_for=False)

    def _forget(self) -> None:
        self.task.cancel()
        self.solution, self.message, self._growing, self._workspace = None, "", [], _new_workspace()
        self.watched = self._before = None
        self.updated.emit()
        self.status_changed.emit()
