"""The controls of a convergence study, which runs in the background."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from sbfem_gui.app.controls.entry_fields import Field
from sbfem_gui.app.controls.form import within
from sbfem_gui.app.controls.widgets import Choice, Label, column, push_button, row
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import physics
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.model import limits
from sbfem_gui.model.numbers import parse_numbers
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model, Probe
from sbfem_gui.results.study import USUAL_VALUES, VARIABLES, Study, run_study

MOST_RUNS = 20


class StudyControls(QWidget):
    changed = Signal()

    def __init__(self, document: Document, viewing: Viewing, line: Callable[[], Probe | None]) -> None:
        super().__init__()
        self._document, self._viewing, self._line = document, viewing, line
        self.study: Study | None = None
        self._studied = Model()
        self.variable = Choice(
            VARIABLES, self._suggest, "Steps are the paper's scheme; radial points, the spectral one"
        )
        self.values = Field(
            self._parse, lambda values: "; ".join(map(str, values)), lambda _: None, "The values to try"
        )
        self.run_button, self.progress, self.message = (
            push_button("Run", self._run),
            QProgressBar(),
            Label(tone="error"),
        )
        self.task = Task(self)
        self.cancel_button = push_button("Cancel", self.task.cancel)
        self.setLayout(
            column(
                row(self.variable, (self.values, 1), self.run_button, self.progress, self.cancel_button), self.message
            )
        )
        self.task.busy_changed.connect(self._show_busy)
        self.task.progressed.connect(lambda fraction: self.progress.setValue(round(100 * fraction)))
        self.task.finished.connect(self._take)
        self.task.failed.connect(self.message.say)
        self.values.complained.connect(self.message.say)
        document.changed.connect(self._drop_if_stale)
        document.replaced.connect(self._start_afresh)
        self._start_afresh()
        self._show_busy(False)

    def _parse(self, text: str) -> tuple[int, ...]:
        low, high = (3, limits.STEPS) if self.variable.value == "steps" else (2, limits.DEGREE + 1)
        values = sorted({within(value, low, high) for value in parse_numbers(text)})
        if not 2 <= len(values) <= MOST_RUNS or any(value != int(value) for value in values):
            raise InputError(f"Give from 2 to {MOST_RUNS} whole numbers.")
        return tuple(map(int, values))

    def _start_afresh(self) -> None:
        self.variable.show_value("points" if self._document.model.solver.scheme == "spectral" else "steps")
        self.values.show_value(USUAL_VALUES[self.variable.value])

    def _suggest(self, variable: str) -> None:
        self.values.show_value(USUAL_VALUES[variable])
        self.changed.emit()

    def _run(self) -> None:
        self.values.finish()
        model, viewing = self._document.model, self._viewing
        if self.values.complaint or viewing.solution is None:
            return
        request = (
            viewing.solution.model.frequencies[viewing.index],
            self.variable.value,
            list(self.values.value),
            self._line(),
        )
        self._studied = model
        self.task.start(lambda monitor: run_study(model, *request, monitor))

    def _show_busy(self, is_busy: bool) -> None:
        self.message.say("")
        self.progress.setValue(0)
        self.run_button.setVisible(not is_busy)
        for widget in (self.progress, self.cancel_button):
            widget.setVisible(is_busy)

    def _take(self, study: Study | None) -> None:
        self.study = study
        self.changed.emit()

    def _drop_if_stale(self) -> None:
        if (self.study or self.task.is_busy) and physics(self._studied) != physics(self._document.model):
            self.task.cancel()
            self._take(None)
