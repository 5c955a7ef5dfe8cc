"""Everything that would stop a solve, so that the list of problems and Solve never disagree."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.problems import Problem
from sbfem_gui.model.variants import physics
from sbfem_gui.results.designs import variant_refusals
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.runtime.monitor import Monitor

DELAY_MILLISECONDS = 300


class Checking(QObject):
    """The document checks the model itself. What only meshing or solving can find comes from a rehearsal in the
    background, or from a solve if there is one."""

    changed = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(document)
        self._document, self._solving = document, solving
        self._judged: object = None
        self._refusals: list[Problem] = []
        self._task, self._delay = Task(self), QTimer(self, singleShot=True, interval=DELAY_MILLISECONDS)
        self._delay.timeout.connect(self._rehearse)
        self._task.finished.connect(self._take)
        self._task.failed.connect(self._take)
        solving.task.finished.connect(lambda _: self._take_from_solve(""))
        solving.task.failed.connect(self._take_from_solve)
        solving.task.busy_changed.connect(lambda _: self._restart())
        document.problems_changed.connect(self._restart)

    @property
    def problems(self) -> list[Problem]:
        refusals = self._refusals if self._is_judged else []
        return [*refusals, *(own for own in self._document.problems if own.message not in map(str, refusals))]

    @property
    def is_complete(self) -> bool:
        return self._document.is_checked and (self._is_judged or self._is_blocked)

    @property
    def _is_judged(self) -> bool:
        return self._judged == self._subject

    @property
    def _subject(self) -> object:
        return self._document.model.variants, list(map(physics, self._document.designs.values()))

    @property
    def _is_blocked(self) -> bool:
        return any(problem.blocking for problem in self._document.problems)

    def _restart(self) -> None:
        self._task.cancel()
        self._delay.stop()
        if self._document.is_checked and not self.is_complete and not self._solving.task.is_busy:
            self._delay.start()
        self.changed.emit()

    def _rehearse(self) -> None:
        model = self._document.model

        def work(monitor: Monitor) -> str:
            solution = Solution(model)
            solution.rehearse(monitor)
            return "\n".join([describe_failures(solution.failures), *variant_refusals(model, monitor)]).strip()

        self._task.start(work)

    def _take_from_solve(self, refusals: str) -> None:
        if self._solving.attempted == self._document.model and self._document.is_checked and not self._is_blocked:
            self._take(refusals)

    def _take(self, refusals: str) -> None:
        self._judged, self._refusals = self._subject, list(map(Problem, refusals.splitlines()))
        self._restart()
