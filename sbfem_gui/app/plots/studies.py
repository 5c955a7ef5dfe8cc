"""The controls of the two studies, which run in the background: of convergence, and of a parameter."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from sbfem_gui.app.controls.entry_fields import Field, decimal_mark
from sbfem_gui.app.controls.form import within
from sbfem_gui.app.controls.widgets import Choice, Label, column, push_button, row
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task, Work
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.model import limits
from sbfem_gui.model.numbers import format_number, parse_numbers
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model, Probe
from sbfem_gui.model.variants import base_name, physics
from sbfem_gui.results.designs import ParameterStudy, Sweeping, study_parameter
from sbfem_gui.results.plots.convergence import USUAL_VALUES, VARIABLES, Study, run_study

MOST_RUNS = 50


class StudyControls(QWidget):
    """A choice of what to vary, its values, and Run."""

    changed = Signal()

    def __init__(self, tip: str) -> None:
        super().__init__()
        self.variable = Choice({}, self._suggest, tip)
        self.values = Field(self._parse, self._write, lambda _: None, "The values to try, separated by semicolons")
        self.run_button, self.progress, self.message = (
            push_button("Run", self._run),
            QProgressBar(),
            Label(tone="error"),
        )
        self.task = Task(self)
        self.cancel_button = push_button("Cancel", self.task.cancel)
        controls = row(self.variable, (self.values, 1), self.run_button, self.progress, self.cancel_button)
        self.setLayout(column(controls, self.message))
        self.task.busy_changed.connect(self._show_busy)
        self.task.progressed.connect(lambda fraction: self.progress.setValue(round(100 * fraction)))
        self.task.finished.connect(self._take)
        self.task.failed.connect(self.message.say)
        self.values.complained.connect(self.message.say)
        self._show_busy(False)

    def _usual(self, variable: str) -> tuple[float, ...]:
        raise NotImplementedError

    def _checked(self, value: float) -> float:
        return value

    def _work(self) -> Work:
        raise NotImplementedError

    def _take(self, study: Any) -> None:
        raise NotImplementedError

    def _parse(self, text: str) -> tuple[float, ...]:
        values = sorted(set(map(self._checked, parse_numbers(text, "", decimal_mark()))))
        if not 2 <= len(values) <= MOST_RUNS:
            raise InputError(f"Give from 2 to {MOST_RUNS} values.")
        return tuple(values)

    def _write(self, values: tuple[float, ...]) -> str:
        return "; ".join(format_number(value, "", 12, decimal_mark()) for value in values)

    def _suggest(self, variable: str) -> None:
        self.values.show_value(self._usual(variable))
        self.changed.emit()

    def _run(self) -> None:
        self.values.finish()
        if not self.values.complaint:
            self.task.start(self._work())

    def _show_busy(self, is_busy: bool) -> None:
        self.message.say("")
        self.progress.setValue(0)
        self.run_button.setVisible(not is_busy)
        for widget in (self.progress, self.cancel_button):
            widget.setVisible(is_busy)


class ConvergenceControls(StudyControls):
    def __init__(
        self, document: Document, solving: Solving, viewing: Viewing, line: Callable[[], Probe | None]
    ) -> None:
        super().__init__("Steps are the paper's scheme; radial points, the spectral one")
        self._document, self._solving, self._viewing, self._line = document, solving, viewing, line
        self.study: Study | None = None
        self._studied = Model()
        self.variable.set_options(VARIABLES)
        document.changed.connect(self._drop_if_stale)
        document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def _usual(self, variable: str) -> tuple[float, ...]:
        return USUAL_VALUES[variable]

    def _checked(self, value: float) -> float:
        if value != int(value):
            raise InputError("Give whole numbers.")
        return within(value, *((3, limits.STEPS) if self.variable.value == "steps" else (2, limits.DEGREE + 1)))

    def _work(self) -> Work:
        self._studied = model = self._shown_design()
        request = self._viewing.frequency, self.variable.value, list(map(int, self.values.value)), self._line()
        return lambda monitor: run_study(model, *request, monitor)

    def _take(self, study: Study | None) -> None:
        self.study = study
        self.changed.emit()

    def _shown_design(self) -> Model:
        return self._document.designs.get(self._solving.shown_name, self._document.model)

    def _start_afresh(self) -> None:
        self.variable.show_value("points" if self._document.model.solver.scheme == "spectral" else "steps")
        self.values.show_value(USUAL_VALUES[self.variable.value])

    def _drop_if_stale(self) -> None:
        if (self.study or self.task.is_busy) and physics(self._studied) != physics(self._shown_design()):
            self.task.cancel()
            self._take(None)


class ParameterControls(StudyControls):
    """It varies the design that is shown. `study` is None while the model is not the one that was studied."""

    def __init__(self, document: Document, solving: Solving, against: Callable[[], str]) -> None:
        super().__init__("The parameter to vary, in the variant that the Field tab shows")
        self._document, self._solving, self._against = document, solving, against
        self.study: ParameterStudy | None = None
        document.changed.connect(self._follow)
        document.replaced.connect(self.task.cancel)
        document.replaced.connect(self._follow)
        solving.restored.connect(self._show_stored)

    def _usual(self, variable: str) -> tuple[float, ...]:
        drawn = self._document.model.parameters[variable] or 1.0
        return tuple(sorted(float(f"{share * drawn:.3g}") for share in (0.5, 1, 1.5, 2)))

    def _work(self) -> Work:
        model, shown, against = self._document.model, self._solving.shown_name, self._against()
        # An insertion loss is of some other design than the one that it is against.
        variant = base_name(model) if shown == against else shown
        is_compared = against != variant and against in self._document.designs
        sweeping = Sweeping(self.variable.value, self.values.value, variant, against if is_compared else "")
        return lambda monitor: study_parameter(model, sweeping, monitor)

    def _take(self, study: ParameterStudy) -> None:
        self._solving.amend(study=study)
        self._follow()

    def _follow(self) -> None:
        model, study, before = self._document.model, self._solving.findings.study, self.variable.value
        self.study = study if study and study.is_of(model) else None
        self.variable.set_options({name: name for name in model.parameters})
        if self.variable.value not in (before, None):
            self.values.show_value(self._usual(self.variable.value))
        self.changed.emit()

    def _show_stored(self) -> None:
        self._follow()
        if self.study:
            self.variable.show_value(self.study.sweeping.parameter)
            self.values.show_value(self.study.sweeping.values)
