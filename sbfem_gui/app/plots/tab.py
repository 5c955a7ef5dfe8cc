"""The Plots tab."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QMenu, QStackedWidget, QWidget

from sbfem_gui.app.controls.entry_fields import Field
from sbfem_gui.app.controls.file_choosers import choose_to_open
from sbfem_gui.app.controls.widgets import Choice, Label, ask, column, configured, row, tool_button
from sbfem_gui.app.plots.levels import LevelControls
from sbfem_gui.app.plots.studies import ConvergenceControls, ParameterControls
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.selectors import field_selector, frequency_selector, stale_banner
from sbfem_gui.files.tables.measured import add_measured
from sbfem_gui.files.tables.reading import Table, read_table
from sbfem_gui.model.edits.parameters import as_numbers
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Probe
from sbfem_gui.results.display.view import fields_of, moving_field
from sbfem_gui.results.findings import Kept
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.plotting import LEVEL_KINDS, MODES_OF, UNSOLVED_KINDS, VIEWED_KINDS, Plotting
from sbfem_gui.results.plots.reading import FITTED, Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.runtime.monitor import Monitor

if TYPE_CHECKING:
    from sbfem_gui.app.plots.chart import Chart

# The old plot stays this long while a new one is made: longer, and it would pass for the new one.
PATIENCE_MILLISECONDS = 400
MEASURABLE = ("line", "response", "bands", "dispersion")
LEVEL_FIELDS = {name: quantity.label for name, quantity in QUANTITIES.items() if quantity.has_rms}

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
        self._measured: dict[str, Table] = {}
        self._sources: dict[str, Any] = {}
        self.task, self.levels = Task(self), LevelControls(self._choose)
        self.convergence = ConvergenceControls(document, solving, viewing, self._line)
        self.parameter = ParameterControls(document, solving, lambda: self.plotting().against)
        self.placeholder, self.notes = Label(tone="faint"), Label(tone="faint")
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.placeholder)
        self.setLayout(column(self._build_controls(), stale_banner(solving), (self._stack, 1), self.notes, margin=4))
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(lambda: self._show_instead("Working…"))
        self.task.finished.connect(self._show)
        self.task.failed.connect(self._show_instead)
        self.task.progressed.connect(self._show_progress)
        solving.task.busy_changed.connect(lambda _: self._refresh())
        for signal in (viewing.changed, viewing.picture_changed, document.changed):
            signal.connect(self._refresh)
        for study in (self.convergence, self.parameter):
            study.changed.connect(self._refresh)
            study.task.busy_changed.connect(lambda _: None if self.plot else self._refresh())
        document.replaced.connect(self._measured.clear)
        document.replaced.connect(self._sources.clear)

    def plotting(self) -> Plotting:
        """Results that are out of date go with the model that was solved, but with the probes as they are now."""
        solving, viewing, picture, model = self._solving, self._viewing, self._viewing.picture, self._document.model
        runs = solving.findings.runs(model) if solving.solution else []
        if solving.is_stale:
            model = replace(solving.solved_model, probes=as_numbers(model.probes))
        field = moving_field(model, viewing.view)
        viewed = Reading(QUANTITIES[field], FITTED, "", viewing.phase)
        if picture and picture.view.field == field and picture.view.share == "total":
            viewed = replace(viewed, unit=picture.quantity_unit, noise=picture.noise)
        studies = self.parameter.study, self.convergence.study
        return Plotting(model, runs, solving.shown_name, solving.findings.choices, viewed, viewing.frequency, *studies)

    def maker(self, plotting: Plotting, kind: str, source: Any) -> Maker:
        """With the measured data that lie over that kind of plot."""
        table = self._measured.get(kind)

        def make(monitor: Monitor) -> Plot:
            plot = plotting.make(kind, source, monitor)
            try:
                if table and plot.reading:
                    add_measured(plot, plot.reading, table)
            except InputError as error:
                plot.notes.append(str(error))
            return plot

        return make

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _build_controls(self) -> QLayout:
        self.kind = Choice({}, lambda kind: self._choose(kind=kind), "What to plot")
        self.source = Choice(
            {}, self._set_source, "The line, point or footing. Pin them with the Probe tool."
        ).shrinkable(9)
        self.mode = Choice({}, self._set_mode, "What to show of it").shrinkable(14)
        self.field, self.frequency = (
            field_selector(self._viewing, False).shrinkable(13),
            frequency_selector(self._viewing),
        )
        self.level_field = Choice({}, lambda name: self._choose(level_field=name), "The field").shrinkable(13)
        self.keep = tool_button(
            "pin-outline", "Keep this run, to lay it over the next ones", self._toggle_kept, "Keep this run"
        )
        self.kept_name = configured(Field(str.strip, str, self._name_kept, "The kept run's name"), maximumWidth=170)
        tip = "Lay measured data from a CSV or Excel file over the plot"
        self.measured = tool_button("chart-scatter-plot", tip, self._toggle_measured, "Measured data")
        self.export = tool_button("export", "Save the plot or its numbers", text="Export")
        self.export.setMenu(QMenu(self.export))
        for button in (self.keep, self.measured):
            button.setCheckable(True)
        choices = row(
            (self.kind.shrinkable(11), 3),
            (self.source, 1),
            (self.field, 2),
            (self.level_field, 2),
            (self.mode, 2),
            self.frequency,
            None,
        )
        self._navigation = row()
        buttons = row(self.keep, self.kept_name, self.measured, (self._navigation, 1), None, self.export)
        return column(choices, self.levels, self.convergence, self.parameter, buttons)

    def _line(self) -> Probe | None:
        return None if self.source.value is None else self._solving.probes[self.source.value]

    def _choose(self, **changes: Any) -> None:
        self._solving.amend(choices=replace(self._solving.findings.choices, **changes))
        self._refresh()

    def _set_mode(self, mode: str) -> None:
        self._choose(modes={**self._solving.findings.choices.modes, self.kind.value: mode})

    def _set_source(self, source: Any) -> None:
        self._sources[self.kind.value] = source
        self._refresh()

    def _toggle_kept(self) -> None:
        solution, name = self._solving.solution, f"kept at {time.strftime('%H:%M')}"
        self._solving.amend(kept=Kept(name, solution) if solution and not self._solving.findings.kept else None)
        self._refresh()

    def _name_kept(self, name: str) -> None:
        if kept := self._solving.findings.kept:
            self._solving.amend(kept=kept._replace(name=name or kept.name))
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

    def _show_controls(self, plotting: Plotting) -> None:
        kind, kept, sources = plotting.kind, self._solving.findings.kept, plotting.sources(plotting.kind)
        source = self._sources[kind] if self._sources.get(kind, "") in sources else next(iter(sources), None)
        level_fields = {name: LEVEL_FIELDS[name] for name in fields_of(plotting.model) if name in LEVEL_FIELDS}
        for choice, options, value in (
            (self.kind, plotting.kinds, kind),
            (self.source, sources, source),
            (self.mode, MODES_OF.get(kind, {}), plotting.choices.mode(kind)),
            (self.level_field, level_fields, plotting.level_field),
        ):
            choice.set_options(options)
            choice.show_value(value)
        self.levels.show_choices(plotting)
        self.keep.setChecked(kept is not None)
        self.keep.setText("Forget the kept run" if kept else "Keep this run")
        self.kept_name.show_value(kept and kept.name)
        self.measured.setChecked(kind in self._measured)
        has_runs = kind not in (*UNSOLVED_KINDS, "parameter", "convergence", "iteration")
        shown: dict[QWidget, object] = {
            self.source: sources,
            self.field: kind in VIEWED_KINDS,
            self.level_field: kind in LEVEL_KINDS,
            self.mode: kind in MODES_OF,
            self.frequency: kind != "dispersion" and not plotting.model.signal,
            self.convergence: kind == "convergence",
            self.parameter: kind == "parameter",
            self.keep: has_runs,
            self.kept_name: has_runs and kept,
            self.measured: kind in MEASURABLE,
        }
        for widget, is_shown in shown.items():
            widget.setVisible(bool(is_shown))
            widget.setEnabled(bool(plotting.runs) or kind in UNSOLVED_KINDS)

    def _refresh(self) -> None:
        if not self.isVisible():
            self.task.cancel()
            self._show_instead("") if self.plot else None
            return
        plotting, solving = self.plotting(), self._solving
        self._show_controls(plotting)
        if self.plot is None:
            self.placeholder.setText("Working…")
        elif not (self._patience.isActive() or solving.task.is_busy):
            self._patience.start()
        if (
            self._viewing.task.is_busy
            and not self._viewing.is_in_time
            and solving.solution
            and solving.solution.response(self._viewing.index)
            and not self.field.isHidden()
        ):
            self.task.cancel()  # The unit comes with the picture.
        elif plotting.can_make(plotting.kind) and not (solving.task.is_busy and _needs_every_frequency(plotting)):
            make, notes = self.maker(plotting, plotting.kind, self.source.value), self._remarks(plotting)
            self.task.start(lambda monitor: replace(plot := make(monitor), notes=_joined(notes, plot.notes)))
        else:
            self.task.cancel()
            is_busy = any(task.is_busy for task in (solving.task, self.convergence.task, self.parameter.task))
            advice = "Choose what to vary, and press Run." if plotting.runs else "Press Solve to see plots."
            self._show_instead("Working…" if is_busy else advice)

    def _remarks(self, plotting: Plotting) -> list[str]:
        """On the state of the results, which the plot itself does not know."""
        if plotting.kind == "convergence" and (study := plotting.convergence):
            is_current = (study.frequency, study.variable) == (plotting.frequency, self.convergence.variable.value)
            return [] if is_current else ["This is the last study. Press Run for the present choices."]
        if plotting.kind in ("dispersion", "parameter"):
            return []
        warnings = ((run, text) for run in plotting.runs_for(plotting.kind) for text in run.solution.warnings)
        is_named = any(variant.signal for variant in plotting.model.variants)
        notes = [f'"{run.name}": {text}' if is_named or run.style == "kept" else text for run, text in warnings][:1]
        if unsolved := self._solving.unsolved:
            notes.insert(0, f"Not yet solved: {', '.join(unsolved)}.")
        if waiting := sum(run.solution.provisional_count for run in plotting.runs):
            notes.insert(0, f"Provisional: the error is not yet known at {waiting} of the frequencies.")
        return notes

    def _show_progress(self, fraction: float) -> None:
        if self.plot is None and 0 < fraction < 1:
            self.placeholder.setText(f"Working… {100 * fraction:.0f} %")

    def _show(self, plot: Plot) -> None:
        if self.chart is None:
            from sbfem_gui.app.plots.chart import Chart

            self.chart = Chart()
            self.chart.frequency_clicked.connect(self._choose_frequency)
            self._stack.addWidget(self.chart)
            self._navigation.addWidget(self.chart.navigation)
            self.plot_changed.connect(lambda: self.chart and self.chart.navigation.setVisible(self.plot is not None))
        self._patience.stop()
        self.plot = plot
        self._stack.setCurrentWidget(self.chart)
        self.chart.show_plot(plot, self._viewing.frequency if self.frequency.isVisible() else None)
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
        if (solution := self._viewing.solution) and self.frequency.isVisible():
            self._viewing.set_index(
                min(solution.solved(), key=lambda index: abs(solution.model.frequencies[index] - frequency))
            )
            self.frequency_chosen.emit()


def _needs_every_frequency(plotting: Plotting) -> bool:
    return plotting.kind == "bands" or (plotting.model.signal is not None and plotting.kind not in UNSOLVED_KINDS)


def _joined(remarks: list[str], notes: list[str]) -> list[str]:
    return remarks + [note for note in notes if not any(note in remark for remark in remarks)]
