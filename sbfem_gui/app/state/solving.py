"""The solve in the background, and whether its result still matches the model."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.values import Model, Probe
from sbfem_gui.model.variants import base_name, design_names, designs
from sbfem_gui.results.designs import matching, prepared, remember_curves
from sbfem_gui.results.findings import Findings
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.watching import Watched, solve_to_watch
from sbfem_gui.runtime.memory import spare_bytes
from sbfem_gui.runtime.monitor import Cancelled, Monitor
from sbfem_gui.solver.workspace import Workspace

AUTOMATIC_DELAY_MILLISECONDS = 60
# Frequencies that have finished are passed on at most this often.
UPDATE_SECONDS = 0.5
MOST_KEPT_BYTES = 1.5e9


def _room() -> float:
    return min(MOST_KEPT_BYTES, spare_bytes() / 4)


class Solving(QObject):
    """`findings` has the latest solution of each design that has an answer at any frequency. They may still be
    growing, and be provisional. The design that is `shown` is solved first, from the frequency that is `watched`.
    """

    updated = Signal()
    status_changed = Signal()
    answered = Signal()
    restored = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.findings, self.shown = Findings(), ""
        self.attempted: Model | None = None
        self.solved_model = Model()
        self.message = ""
        self.is_automatic = self.is_stale = self.is_unsaved = False
        self._latest: dict[str, Solution] = {}
        self._growing: dict[str, Solution] = {}
        self._before: tuple[dict[str, Solution], Model] = {}, Model()
        self._workspace = Workspace(_room())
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
    def shown_name(self) -> str:
        solutions = self.findings.solutions
        return self.shown if self.shown in solutions else next(iter(solutions), "")

    @property
    def solution(self) -> Solution | None:
        return self.findings.solutions.get(self.shown_name)

    @property
    def probes(self) -> tuple[Probe, ...]:
        """Where they lie in the design that is shown."""
        return self.probes_of(self.shown_name)

    def probes_of(self, name: str) -> tuple[Probe, ...]:
        return self._document.designs.get(name, self._document.model).probes

    @property
    def solved_designs(self) -> dict[str, Model]:
        """As they were solved, but with the probes as they are now."""
        return {name: replace(own.source, probes=self.probes_of(name)) for name, own in self.findings.solutions.items()}

    @property
    def unsolved(self) -> list[str]:
        return [name for name in self._document.designs if name not in self.findings.solutions]

    def show(self, name: str) -> None:
        self.shown = name
        self._announce()

    def amend(self, **changes: Any) -> None:
        """The kept run, the study or the choices of the plots."""
        self.findings = replace(self.findings, **changes)
        self.is_unsaved |= bool(changes.get("kept") or changes.get("study"))

    def restore(self, findings: Findings, note: str) -> None:
        """Results that were stored with the model."""
        self.findings, self.message = replace(findings, kept=findings.kept or self.findings.kept), note
        self._take(findings.solutions, self._document.model)
        if findings.solutions:
            self.restored.emit()

    def current(self, monitor: Monitor) -> Findings:
        """What is of the model as it is now. It gains the curves of newly pinned probes, until that is cancelled."""
        model, designs, study = self._document.model, self._document.designs, self.findings.study
        solutions = {
            name: own for name, own in self.findings.solutions.items() if self._fits(name, own) and own.record.answers
        }
        with suppress(Cancelled):
            for name, solution in () if self.task.is_busy else solutions.items():
                remember_curves(solution, designs[name].probes, monitor)
        return replace(self.findings, solutions=solutions, study=study if study and study.is_of(model) else None)

    def start(self, is_asked_for: bool = True) -> None:
        self._settle()
        model, growing, shown, watched = self._document.model, dict[str, Solution](), self.shown, self.watched
        self.attempted, self._before = model, (self._latest, self.solved_model)
        self.message, self._growing, self._is_asked_for, self._seen = "", growing, is_asked_for, 0
        workspace, done = (
            self._workspace,
            [own for own in self._latest.values() if own.is_complete and not own.failures],
        )

        def work(monitor: Monitor) -> None:
            fresh = prepared(designs(model) if model.variants else {base_name(model): model})
            known = {name: own for name, new in fresh.items() if (own := matching(done, new.source))}
            # Only what has changed is solved, unless nothing has.
            growing.update(fresh | known if len(known) < len(fresh) else fresh)
            solve_to_watch(dict(growing), model, Watched(shown, watched, workspace, _room()), monitor)

        self.task.start(work)
        self.status_changed.emit()

    def cancel(self) -> None:
        if self.task.is_busy:
            self.task.cancel()
            solutions = set(dict(self._growing).values())
            self._settle()
            done, total = sum(len(own.solved()) for own in solutions), sum(len(own.frequencies) for own in solutions)
            self._finish(f"Cancelled. {done} of {total} frequencies were done, and are kept." if done else "Cancelled.")

    def set_automatic(self, is_automatic: bool) -> None:
        self.is_automatic = is_automatic
        self._on_edit()

    def _finish(self, message: str | None) -> None:
        self.message = message or ""
        self._settle()
        self.status_changed.emit()

    def _settle(self) -> None:
        """Nothing provisional outlives its solve. If that was all there was, the solutions before it return."""
        if growing := dict(self._growing):
            for solution in growing.values():
                solution.drop_provisional()
            self._publish()
            if self._seen:
                answered = {name: own for name, own in growing.items() if own.solved()}
                self._take(*((answered, self.solved_model) if answered else self._before))
        self._growing, self._before = {}, ({}, Model())

    def _publish_now_and_then(self) -> None:
        if not self._seen or time.monotonic() - self._last_update > UPDATE_SECONDS:
            self._publish()

    def _publish(self) -> None:
        growing = dict(self._growing)
        revision = sum(solution.revision for solution in growing.values())
        if revision > self._seen and (answered := {name: own for name, own in growing.items() if own.solved()}):
            is_first, self._seen, self._last_update, self.is_unsaved = not self._seen, revision, time.monotonic(), True
            self._take(answered, self.attempted or Model())
            if is_first and self._is_asked_for:
                self.answered.emit()

    def _take(self, solutions: dict[str, Solution], model: Model) -> None:
        self._latest, self.solved_model = solutions, model
        self._assign()
        self._announce()

    def _assign(self) -> None:
        """A design keeps its solution when it is renamed, and a stale one when it is changed."""
        latest, found = self._latest, {}
        for name in design_names(self._document.model) if latest else ():
            design = self._document.designs.get(name)
            candidates = [latest[name]] if name in latest else []
            own = matching([*candidates, *latest.values()], design) if design else None
            found[name] = own or latest.get(name)
        solutions = {name: own for name, own in found.items() if own}
        self.findings = replace(self.findings, solutions=solutions)
        self.is_stale = not all(self._fits(name, own) for name, own in solutions.items())

    def _fits(self, name: str, solution: Solution) -> bool:
        return name in self._document.designs and bool(matching([solution], self._document.designs[name]))

    def _announce(self) -> None:
        self.updated.emit()
        self.status_changed.emit()

    def _on_edit(self) -> None:
        self.message, before = "", self.findings.solutions
        self._assign()
        self._announce() if self.findings.solutions != before else self.status_changed.emit()
        if self.is_automatic:
            self._delay.start()

    def _start_automatically(self) -> None:
        is_needed = self.unsolved or self.is_stale or self.task.is_busy
        if self.is_automatic and is_needed and not any(problem.blocking for problem in self._document.problems):
            self.start(is_asked_for=False)

    def _forget(self) -> None:
        """The kept run stays, so that two files can be compared."""
        self.task.cancel()
        self.findings, self.shown, self.message = Findings(kept=self.findings.kept), "", ""
        self._growing, self._before, self._workspace = {}, ({}, Model()), Workspace(_room())
        self.watched, self.attempted, self.is_unsaved = None, None, False
        self._take({}, Model())
