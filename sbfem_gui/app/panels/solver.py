"""Frequencies or a signal, accuracy and the advanced settings; the Solve button; and how the last solve went."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QProgressBar, QToolButton, QWidget

from sbfem_gui.app.controls.entry_fields import Field, decimal_mark
from sbfem_gui.app.controls.form import Form, within
from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import Choice, Label, column, configured, holding, push_button, row, scrolling
from sbfem_gui.app.panels.signal import SignalPreview, add_signal_rows, kind_in, show_automatic_values
from sbfem_gui.app.panels.summary import Summary
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.mesh.preview import first_mesh
from sbfem_gui.mesh.resolution import PAPER_POINTS_PER_WAVE, PAPER_STEPS_PER_WAVE
from sbfem_gui.model.bands import centres, thirds_spanned
from sbfem_gui.model.checks import examine
from sbfem_gui.model.checks.settings import RANGES, SCHEME_KEYS
from sbfem_gui.model.edits.signals import with_kind
from sbfem_gui.model.expressions import read_entry, tokens, write_entry
from sbfem_gui.model.frequencies import as_range, with_spacing
from sbfem_gui.model.numbers import parse_numbers
from sbfem_gui.model.signals import KINDS
from sbfem_gui.model.soil.curves import curves_in_use, softening_materials
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Settings
from sbfem_gui.runtime.monitor import Monitor, time_left

SIGNALS = {"": "Harmonic", **KINDS, "record": "Record…"}
SPACINGS = {"list": "List", "linear": "Linear range", "logarithmic": "Logarithmic range", "bands": "Third-octave bands"}
USUAL_BANDS, BAND_LIMITS = (8.0, 63.0), (0.01, 1e6)
SCHEMES = {"spectral": "Spectral", "central-difference": "Central differences"}
ADVANCED = {
    "order": ("Degree", "", "The polynomial degree of boundary elements: 9 means 10 Gauss–Lobatto points."),
    "element_size": ("Element size", "m", "No boundary element is longer than this."),
    "radial_order": ("Radial degree", "", "The polynomial degree along the rays."),
    "steps": ("Steps", "", "Central-difference steps along every ray."),
    "start": ("Start ξ", "", "Where the sweep of a bounded subdomain starts, just off its centre."),
    "truncation": ("Truncation ξ", "", "Where a far field is cut off. Its boundary is at ξ = 1."),
    "far_damping": ("Far damping", "", "The damping ratio at the truncation. It falls linearly to the material's."),
}


class SolverPanel(QWidget):
    record_chosen = Signal()

    def __init__(self, document: Document, solving: Solving, solve: QAction) -> None:
        super().__init__(minimumWidth=235)
        self._document, self._solving = document, solving
        self.basics, self.advanced = _basics(document, self._choose_signal), _advanced(document)
        self.preview = SignalPreview(self.record_chosen.emit)
        self.rule = Label(tone="faint")
        self.expander = configured(
            QToolButton(), text="Advanced", checkable=True, autoRaise=True, icon=icon("chevron-right")
        )
        self.expander.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.expander.toggled.connect(self._expand)
        self.solve_button = push_button("Solve", solve.trigger, solve.toolTip())
        self.solve_button.setIcon(solve.icon())
        self.cancel_button = push_button(
            "Cancel", solving.cancel, "Stop solving, and keep the frequencies that are done"
        )
        self.progress = QProgressBar(minimum=0, maximum=100)
        self.automatic = QCheckBox("Solve after each edit")
        self.automatic.toggled.connect(solving.set_automatic)
        self.summary = Summary(solving)
        running = column(row((self.solve_button, 1), self.cancel_button), self.progress, self.automatic)
        parts = self.basics, self.preview, self.expander, self.advanced, self.rule, running, self.summary, None
        self.setLayout(column(scrolling(holding(column(Label("Solver", bold=True), *parts, margin=8)))))
        self._rule_task, self._rule_delay = Task(self), QTimer(self, singleShot=True, interval=100)
        self._rule_task.finished.connect(lambda found: self.rule.say(*found))
        self._rule_task.failed.connect(lambda message: self.rule.say(message, "error"))
        self._rule_delay.timeout.connect(self._judge_by_paper_rule)
        solving.task.busy_changed.connect(self._show_busy)
        solving.task.progressed.connect(self._show_progress)
        document.changed.connect(self._refresh)
        document.replaced.connect(lambda: self.expander.setChecked(False))
        self._expand(False)
        self._show_busy(False)
        self._refresh()

    def _choose_signal(self, kind: str) -> None:
        if kind == "record":
            # It is the model's own until a record is taken. The chooser opens once the list has closed.
            self.basics.inputs["Signal"].show_value(kind_in(self._document.model))
            QTimer.singleShot(0, self, self.record_chosen.emit)
        else:
            last = self._document.history.latest(lambda model: model.frequencies)
            self._document.apply("Change signal", lambda model: with_kind(model, kind, _sound_topology(model), last))

    def _expand(self, is_open: bool) -> None:
        self.advanced.setVisible(is_open)
        self.expander.setIcon(icon("chevron-down" if is_open else "chevron-right"))

    def _show_busy(self, is_busy: bool) -> None:
        self.cancel_button.setEnabled(is_busy)
        self.progress.setVisible(is_busy)
        self._started = time.monotonic()
        self._show_progress(0.0)

    def _show_progress(self, fraction: float) -> None:
        self.progress.setValue(round(100 * fraction))
        self.progress.setFormat(f"%p % {time_left(time.monotonic() - self._started, fraction)}".strip())

    def _refresh(self) -> None:
        self.basics.refresh(self._document.model)
        self.basics.inputs["Signal"].show_value(kind_in(self._document.model))
        show_automatic_values(self.basics, self._document.model.signal)
        self.preview.show_model(self._document.model)
        self.advanced.refresh(self._document.model)
        scheme = self._document.model.solver.scheme
        self.expander.setText("Advanced" if scheme == "spectral" else f"Advanced: {SCHEMES[scheme].lower()}")
        self._rule_task.cancel()
        self.rule.say("")
        self._rule_delay.start()

    def _judge_by_paper_rule(self) -> None:
        model = self._document.model
        if model.solver.scheme == "central-difference" and not any(p.blocking for p in self._document.problems):
            self._rule_task.start(lambda monitor: _paper_rule(model, monitor))


def _sound_topology(model: Model) -> Topology | None:
    topology, problems = examine(model)
    return topology if topology.left_of and not any(problem.blocking for problem in problems) else None


def _paper_rule(model: Model, monitor: Monitor) -> tuple[str, str]:
    from sbfem_gui.solver.differences.scheme import paper_rule

    if not max(model.frequencies, default=0):
        return "", "faint"
    rule = paper_rule(first_mesh(model, monitor.check))
    text = (
        f"Per P wavelength at {max(model.frequencies):g} Hz: {rule.steps:.0f} steps and {rule.points:.0f} points. "
        f"The paper's rule is {PAPER_STEPS_PER_WAVE} and {PAPER_POINTS_PER_WAVE}."
    )
    if rule.truncation < 1:
        text += f" The truncation is too short at {min(model.frequencies):g} Hz: {rule.truncation:.2g} wavelengths."
    is_short = (
        round(rule.steps) < PAPER_STEPS_PER_WAVE or round(rule.points) < PAPER_POINTS_PER_WAVE or rule.truncation < 1
    )
    return text, "warning" if is_short else "faint"


def _spacing(model: Model) -> str:
    """It is empty where a signal stands in place of frequencies."""
    if model.signal and not model.frequencies:
        return ""
    known = as_range(model.frequencies)
    return "bands" if model.bands else known.spacing if known else "list"


def _with_spacing(model: Model, spacing: str) -> Model:
    if spacing != "bands":
        return replace(model, frequencies=with_spacing(model.frequencies, spacing), bands=False)
    is_span = len(thirds_spanned(model.frequencies)) > 1
    return replace(model, frequencies=centres(*(model.frequencies if is_span else USUAL_BANDS)), bands=True)


def _basics(document: Document, choose_signal: Callable[[str], object]) -> Form[Model]:
    def parse(text: str) -> tuple[float, ...]:
        if form.parameters.keys().isdisjoint(tokens(text)):
            values = parse_numbers(text, "Hz", decimal_mark())
        else:
            values = [read_entry(part, "Hz", decimal_mark(), form.parameters) for part in text.split(";")]
        return tuple(within(value, 0, None) for value in values)

    def write(values: tuple[float, ...]) -> str:
        return "; ".join(write_entry(value, "", 12, decimal_mark()) for value in values)

    form: Form[Model] = Form(document.apply)
    tip = "Harmonic motion at some frequencies, or motion in time under a pulse, a table or an earthquake's record."
    form.add("Signal", Choice(SIGNALS, choose_signal, tip).shrinkable())
    form.show_when(form.choice("Frequencies", SPACINGS, _spacing, _with_spacing), _spacing)
    commit = form.committer("Frequencies", lambda model, values: replace(model, frequencies=values))
    listed = Field(parse, write, commit, "In Hz, separated by semicolons or spaces. 0 is a static solve.")
    listed.setPlaceholderText("15; 25; 35")
    form.show_when(form.field("Hz", listed, lambda model: model.frequencies), lambda model: _spacing(model) == "list")
    for label, key in (("From", "first"), ("To", "last")):
        form.show_when(form.number(label, "Hz", *_range_part(key)), lambda model: _spacing(model) not in ("", "list"))
    count = form.number("Count", "", *_range_part("steps"), whole=True)
    form.show_when(count, lambda model: _spacing(model) not in ("", "list", "bands"))
    add_signal_rows(form)
    _softening_rows(form)
    tip = "The relative error of displacement to aim under, such as 0.001 or 0.1 %."
    form.show_when(form.number("Tolerance", "", *_setting("tolerance"), tip), lambda m: m.solver.scheme == "spectral")
    return form


def _softening_rows(form: Form[Model]) -> None:
    def put(model: Model, is_on: bool) -> Model:
        return replace(model, solver=replace(model.solver, softening=is_on))

    tip = "Iterate stiffness and damping to the strain that the soil reaches. Without this, its curves do not count."
    box = form.check("Soil softens", lambda model: model.solver.softening, put, tip)
    form.show_when(box, lambda model: model.signal and curves_in_use(model))
    tip = "The curves are read at this share of the peak shear strain. 0.65 is usual, or (magnitude − 1) / 10."
    form.show_when(form.number("Strain ratio", "", *_setting("strain_ratio"), tip), softening_materials)


def _range_part(key: str) -> tuple[Any, Any]:
    def get(model: Model) -> Any:
        if model.bands and key != "steps":
            return (min if key == "first" else max)(model.frequencies, default=None)
        return getattr(as_range(model.frequencies), key, None)

    def put(model: Model, value: Any) -> Model:
        if model.bands:
            other = (max if key == "first" else min)(*model.frequencies, within(value, *BAND_LIMITS), value)
            return replace(model, frequencies=centres(value, other))
        known = as_range(model.frequencies)
        if known and key == "first" and value >= known.last:
            known = known._replace(last=2 * value)
        return replace(model, frequencies=known._replace(**{key: value}).frequencies()) if known else model

    return get, put


def _setting(key: str) -> tuple[Any, Any]:
    def put(model: Model, value: Any) -> Model:
        return replace(model, solver=replace(model.solver, **{key: within(value, *RANGES[key])}))

    return lambda model: getattr(model.solver, key), put


def _advanced(document: Document) -> Form[Model]:
    form: Form[Model] = Form(document.apply)

    def put_scheme(model: Model, scheme: Any) -> Model:
        usual = {key: getattr(Settings(), key) for key in ADVANCED}
        return (
            model
            if scheme == model.solver.scheme
            else replace(model, solver=replace(model.solver, scheme=scheme, **usual))
        )

    tip = "Spectral meets the tolerance by itself. Central differences are the paper's scheme."
    form.choice("Scheme", SCHEMES, lambda model: model.solver.scheme, put_scheme, tip)
    for key, (label, unit, tip) in ADVANCED.items():
        blank = "automatic" if getattr(Settings(), key) is None else ""
        field = form.number(label, unit, *_setting(key), tip, blank=blank, whole=key.endswith(("order", "steps")))
        form.show_when(field, lambda model, key=key: key in SCHEME_KEYS[model.solver.scheme])  # type: ignore[misc]
    return form
