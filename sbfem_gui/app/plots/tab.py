"""The Plots tab."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from sbfem_gui.app.controls.file_choosers import choose_to_open
from sbfem_gui.app.controls.widgets import Choice, Label, ask, column, holding, row, tool_button
from sbfem_gui.app.plots.study import StudyControls
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.selectors import field_selector, frequency_selector, stale_banner
from sbfem_gui.files.tables.measured import add_measured
from sbfem_gui.files.tables.reading import Table, read_table
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.problems import InputError, distinct_names
from sbfem_gui.model.values import Probe
from sbfem_gui.results.curves import Curves
from sbfem_gui.results.lines import surface_line
from sbfem_gui.results.plot import MODES, Plot, Reading
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import Monitor

if TYPE_CHECKING:
    from sbfem_gui.app.plots.chart import Chart

KINDS = {
    "line": "Along a line",
    "response": "Against frequency",
    "impedance": "Footing impedance",
    "study": "Convergence study",
}
# The old plot stays this long while a new one is made: longer, and it would pass for the new one.
PATIENCE_MILLISECONDS = 400
# A sweep of so many frequencies starts on the curves of its pinned points.
FEWEST_FOR_A_CURVE = 6
Maker = Callable[[Monitor], Plot]


class PlotsTab(QWidget):
    """`plot` is the one on show."""

    plot_changed = Signal()
    frequency_chosen = Signal()

    def __init__(self, document: Document, solving: Solving, viewing: Viewing) -> None:
        super().__init__()
        self._document, self._solving, self._viewing = document, solving, viewing
        self.plot: Plot | None = None
        self.chart: Chart | None = None
        self.kept: Solution | None = None
        self._kept_note, self._is_kind_chosen = "", False
        self._measured: dict[str, Table] = {}
        self._modes = {"line": "complex", "response": "polar", "impedance": "complex", "study": "complex"}
        self.task, self.study = Task(self), StudyControls(document, viewing, self._line)
        self.placeholder, self.notes = Label(tone="faint"), Label(tone="faint")
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.placeholder)
        self._controls = self._build_controls()
        self.setLayout(column(self._controls, stale_banner(solving), (self._stack, 1), self.notes, margin=4))
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(lambda: self._show_instead("Working…"))
        self.task.finished.connect(self._show)
        self.task.failed.connect(self._show_instead)
        for signal in (viewing.changed, viewing.picture_changed, document.changed, self.study.changed):
            signal.connect(self._refresh)
        self.study.task.busy_changed.connect(lambda _: None if self.study.study else self._refresh())
        document.replaced.connect(self._start_afresh)

    def makers_for_report(self) -> list[Maker]:
        """Every plot that the model has."""
        if (solution := self._viewing.solution) is None:
            return []
        model, probes = solution.model, self._document.model.probes
        is_sweep = len(model.frequencies) > 1
        wanted: list[tuple[str, int | None]] = [("line", None)] if surface_line(solution.topology) else []
        wanted += [("line", index) for index, probe in enumerate(probes) if probe.to]
        wanted += [("response", None)] * any(is_sweep and not probe.to for probe in probes)
        wanted += [("impedance", index) for index in range(len(model.footings))] + [("study", None)] * bool(
            self.study.study
        )
        return [maker for kind, source in wanted if (maker := self._maker(kind, source))]

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _build_controls(self) -> QWidget:
        self.kind = Choice(KINDS, self._set_kind, "What to plot")
        self.source = Choice(
            {}, lambda _: self._refresh(), "The line or the footing. Pin lines with the Probe tool."
        ).shrinkable(9)
        self.mode = Choice(MODES, self._set_mode, "Which parts of the complex values to show").shrinkable(14)
        self.field, self.frequency = field_selector(self._viewing).shrinkable(13), frequency_selector(self._viewing)
        self.keep = tool_button(
            "pin-outline", "Keep this run, to lay it over the next ones", self._toggle_kept, "Keep this run"
        )
        self.measured = tool_button(
            "chart-scatter-plot",
            "Lay measured data from a CSV or Excel file over the plot",
            self._toggle_measured,
            "Measured data",
        )
        self.export = tool_button("export", "Save the plot or its numbers", text="Export")
        self.export.setMenu(QMenu(self.export))
        for button in (self.keep, self.measured):
            button.setCheckable(True)
        choices = row(self.kind, (self.source, 1), (self.field, 2), (self.mode, 2), self.frequency, None)
        return holding(column(choices, row(self.keep, self.measured, None, self.export), self.study))

    def _start_afresh(self) -> None:
        """The kept run stays, so that two files can be compared."""
        self._measured.clear()
        self._is_kind_chosen = False

    def _line(self) -> Probe | None:
        return None if self.source.value is None else self._document.model.probes[self.source.value]

    def _set_kind(self, kind: str) -> None:
        self._is_kind_chosen = True
        self._refresh()

    def _set_mode(self, mode: str) -> None:
        self._modes[self.kind.value] = mode
        self._refresh()

    def _toggle_kept(self) -> None:
        self.kept = None if self.kept else self._viewing.solution
        self._kept_note = f'The kept run is "{self._document.name}" as it was at {time.strftime("%H:%M")}.'
        self._refresh()

    def _toggle_measured(self) -> None:
        kind = self.kind.value
        if not self._measured.pop(kind, None) and (
            path := choose_to_open(self, "Measured data", "Tables (*.csv *.xlsx *.txt *.tsv);;All files (*)")
        ):
            try:
                self._measured[kind] = read_table(path)
            except InputError as error:
                ask(self, "Cannot read the data", str(error))
        self._refresh()

    def _show_controls(self) -> None:
        solution, probes = self._viewing.solution, self._document.model.probes
        if not self._is_kind_chosen:
            is_sweep = solution is not None and len(solution.frequencies) >= FEWEST_FOR_A_CURVE
            self.kind.show_value("response" if is_sweep and pinned_points(probes) else "line")
        kind = self.kind.value
        lines = {index: name for index, name in enumerate(distinct_names(probes, "probes")) if probes[index].to}
        footings = dict(enumerate(distinct_names(solution.model.footings if solution else (), "footings")))
        self.source.set_options(footings if kind == "impedance" else {None: "Surface", **lines})
        self.mode.set_options({key: text for key, text in MODES.items() if (kind, key) != ("study", "estimate")})
        self.mode.show_value(self._modes[kind])
        self.keep.setChecked(self.kept is not None)
        self.keep.setText("Forget the kept run" if self.kept else "Keep this run")
        self.measured.setChecked(kind in self._measured)
        shown = {self.source: kind != "response", self.field: kind != "impedance", self.mode: kind != "impedance"}
        for widget, is_shown in (
            *shown.items(),
            (self.study, kind == "study"),
            (self.keep, kind != "study"),
            (self.measured, kind in ("line", "response")),
        ):
            widget.setVisible(is_shown)
        self._controls.setEnabled(solution is not None)

    def _refresh(self) -> None:
        if not self.isVisible():
            self.task.cancel()
            self._show_instead("") if self.plot else None
            return
        self._show_controls()
        if self.plot is None:
            self.placeholder.setText("Working…")
        elif not (self._patience.isActive() or self._solving.task.is_busy):
            self._patience.start()
        if self._viewing.task.is_busy:
            self.task.cancel()  # The unit comes with the picture.
        elif maker := self._maker(self.kind.value, self.source.value):
            self.task.start(maker)
        else:
            self.task.cancel()
            has_picture = self._viewing.picture is not None
            advice = "Working…" if self.study.task.is_busy else "Choose what to vary, and press Run."
            self._show_instead(advice if has_picture else self._viewing.message or "Press Solve to see plots.")

    def _maker(self, kind: str, source: int | None) -> Maker | None:
        viewing, study, table, probes = (
            self._viewing,
            self.study.study,
            self._measured.get(kind),
            self._document.model.probes,
        )
        solution, picture, index = viewing.solution, viewing.picture, viewing.index
        if solution is None or picture is None or (kind == "study" and study is None):
            return None
        reading = Reading(picture.view.quantity, picture.quantity_unit, self._modes[kind], viewing.phase, picture.noise)
        kept = None if self.kept is solution else self.kept

        def make(monitor: Monitor) -> Plot:
            curves = Curves(solution, reading, kept, monitor)
            if kind == "study" and study:
                return study.plot(reading)
            if kind == "impedance":
                return curves.impedance(source or 0)
            plot = (
                curves.response(probes)
                if kind == "response"
                else curves.along(None if source is None else probes[source], index)
            )
            try:
                add_measured(plot, reading, table) if table else None
            except InputError as error:
                plot.notes.append(str(error))
            return plot

        notes = [self._kept_note] * bool(kept) + solution.warnings[:1]
        if waiting := solution.provisional_count:
            notes.insert(0, f"Provisional: the error is not yet known at {waiting} of the frequencies.")
        if kind == "study" and study:
            is_current = (study.frequency, study.variable) == (picture.surface.frequency, self.study.variable.value)
            notes = [] if is_current else ["This is the last study. Press Run for the present choices."]
        return lambda monitor: replace(plot := make(monitor), notes=notes + plot.notes)

    def _show(self, plot: Plot) -> None:
        if self.chart is None:
            from sbfem_gui.app.plots.chart import Chart

            self.chart = Chart()
            self.chart.frequency_clicked.connect(self._choose_frequency)
            self._stack.addWidget(self.chart)
        self._patience.stop()
        self.plot, picture = plot, self._viewing.picture
        self._stack.setCurrentWidget(self.chart)
        self.chart.show_plot(plot, picture.surface.frequency if picture else 0.0)
        has_warnings = self._viewing.solution and self._viewing.solution.warnings
        self.notes.say(" ".join(plot.notes), "warning" if has_warnings else "faint")
        self.plot_changed.emit()

    def _show_instead(self, message: str) -> None:
        self._patience.stop()
        self.plot = None
        self.placeholder.setText(message)
        self.notes.say("")
        self._stack.setCurrentWidget(self.placeholder)
        self.plot_changed.emit()

    def _choose_frequency(self, frequency: float) -> None:
        if solution := self._viewing.solution:
            self._viewing.set_index(
                min(solution.solved(), key=lambda index: abs(solution.model.frequencies[index] - frequency))
            )
            self.frequency_chosen.emit()
