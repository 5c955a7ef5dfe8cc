"""An accelerogram before it is taken: its trace, what the file leaves open, its scale, and where it was recorded."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtWidgets import QRadioButton, QWidget

from sbfem_gui.app.controls.entry_fields import Field, decimal_mark
from sbfem_gui.app.controls.form import Draft, attribute, within
from sbfem_gui.app.controls.trace import Trace
from sbfem_gui.app.controls.widgets import Label, column, holding, row
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.files.records.record import UNITS, Channel, Record, Unstated, size_of
from sbfem_gui.model import limits
from sbfem_gui.model.checks.signals import MUCH_LEFT_OUT, has_drift
from sbfem_gui.model.edits.signals import has_outcrop, mover_of, proposed_highest, shaken, stored, without_drift
from sbfem_gui.model.numbers import format_number, parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import describe_left_out, has_record, kind_of, left_out, signal_complaints
from sbfem_gui.model.values import Model, Signal
from sbfem_gui.model.variants import following

FACTORS = (1e-9, 1e9)
COST = "A lower highest frequency solves much faster."
SHARED = "Highest, in the Solver panel, holds for all the records."
OUTCROP = (
    "Outcrop motion: on bare rock",
    "As recorded at the surface of a rock site. This is the usual case. A free surface doubles a wave, so the wave "
    "that rises through the rock is half of this record.",
)
INCIDENT = (
    "Incident motion: the rising wave alone",
    "For a motion that has been halved already. Bare rock would move twice as much as this record.",
)
BASELINE = "The correction subtracts a straight line, so that the ground ends at rest where it began."


@dataclass(frozen=True)
class Choices:
    """`unit` and `step` serve where the file is silent. Without `highest` or `is_corrected`, the record decides."""

    channel: int = 1
    unit: str | None = None
    step: float | None = None
    factor: float = 1.0
    highest: float | None = None
    is_corrected: bool | None = None


def _typed_highest(model: Model) -> float | None:
    """Of the record that is replaced, unless that kept the one proposed for it."""
    if not model.signal or not has_record(model) or not model.signal.highest or signal_complaints(model.signal):
        return None
    return None if model.signal.highest == proposed_highest(model.signal) else model.signal.highest


class RecordDialog(Dialog):
    """`signal` is what the record gives as it is read now, if anything.

    A variant's record is asked neither for its highest frequency nor where it was recorded: those are the model's.
    """

    def __init__(self, parent: QWidget, record: Record, model: Model, is_for_variant: bool = False) -> None:
        super().__init__(parent, "Read a record", "Use this record")
        self._leader = model.signal if is_for_variant else None
        self._record, self._drifts, self._is_corrected, self._peak = record, False, False, 0.0
        self.signal: Signal | None = None
        self.trace, self.facts, self.outcome = Trace(170), Label(tone="faint"), Label(tone="faint")
        self.outcrop, self.incident = QRadioButton(OUTCROP[0]), QRadioButton(INCIDENT[0])
        self.choices = Draft(Choices(highest=_typed_highest(model)), self._read)
        self._add_rows()
        notes = Label(tone="warning")
        halves = row(
            (column(self.choices.form, None), 1), (_as_in_model(model) if self._leader else self._question(model), 1)
        )
        halves.setSpacing(24)
        title = Label(record.title or record.source, bold=True)
        self.arrange(column(title, self.facts, (self.trace, 1), notes, halves, self.outcome))
        notes.say("\n".join(record.notes[:3]))
        self.resize(820, 560)
        self._read()

    @property
    def _channel(self) -> Channel:
        return self._record.channel(self.choices.value.channel)

    def _add_rows(self) -> None:
        form, channels = self.choices.form, self._record.channels
        names = {number: own.name or f"Channel {number}" for number, own in enumerate(channels, 1)}
        form.show_when(form.choice("Channel", names, *attribute("channel")), lambda _: len(channels) > 1)
        unit = form.choice("Unit", dict(zip(UNITS, UNITS)), *attribute("unit"), "Of the numbers in the file.")
        unit.setPlaceholderText("Choose the file's unit")
        form.show_when(unit, lambda _: not self._channel.unit)
        tip = "The time between samples."
        step = form.number("Step", "s", *attribute("step", limits.SMALLEST_NUMBER), tip, blank="Type the step, in s")
        form.show_when(step, lambda _: not self._channel.step)
        tip = "It multiplies the record. A negative one reverses it."
        form.number("Scale by", "", lambda own: own.factor, _with_factor, tip, digits=6)
        tip = "Type a peak, such as 0.3 or 2.5 m/s², to scale the record to it."
        form.field("Peak", _peak_field(form.committer("Peak", self._with_peak), tip), self._peak_in_g)
        tip = "Frequencies above this are dropped. The cost of a solve grows steeply with it."
        if not self._leader:
            put = attribute("highest", limits.SMALLEST_NUMBER)[1]
            form.number("Highest", "Hz", self._highest, put, tip, blank="auto")
        form.check("Correct the baseline", lambda _: self._is_corrected, attribute("is_corrected")[1])
        form.note(lambda _: f"{self._drift_text()} {BASELINE}".strip())

    def _question(self, model: Model) -> QWidget:
        had_record = model.signal and kind_of(model.signal) == "record" and model.waves
        (self.incident if had_record and not model.waves[0].outcrop else self.outcrop).setChecked(True)
        answers = [self.outcrop, _explanation(OUTCROP[1]), self.incident, _explanation(INCIDENT[1])]
        self._answers = holding(column(Label("What motion is this?", bold=True), *answers))
        question = holding(column(self._answers, Label(_consequences(model)), None))
        self._answers.setVisible(has_outcrop(shaken(model)))
        return question

    def _peak_in_g(self, choices: Choices) -> float | None:
        return self._peak * abs(choices.factor) / size_of("g") or None

    def _with_peak(self, choices: Choices, peak: float) -> Choices:
        if not self._peak:
            raise InputError("The record has no peak to scale yet.")
        factor = within(peak, limits.SMALLEST_NUMBER, None) * size_of("g") / self._peak
        return _with_factor(choices, float(np.copysign(factor, choices.factor)))

    def _highest(self, choices: Choices) -> float | None:
        return choices.highest or (self.signal.highest if self.signal else None)

    def _drift_text(self) -> str:
        return "" if not self.signal else "This record drifts." if self._drifts else "This record does not drift."

    def _read(self) -> None:
        try:
            self.signal = signal = self._signal(self.choices.value)
        except InputError as error:
            self.signal, self._peak = None, 0.0
            advice = f" Give {'them' if len(error.missing) > 1 else 'it'} above." if isinstance(error, Unstated) else ""
            self.outcome.say(f"{error}{advice}", "error")
        else:
            solved = self._as_solved(signal)
            text = f"{describe_left_out(solved)} {SHARED if self._leader else COST}"
            self.outcome.say(text, "warning" if left_out(solved) > MUCH_LEFT_OUT else "faint")
        self.accept_button.setEnabled(self.signal is not None)
        self.choices.form.refresh(self.choices.value)
        self._show_trace()

    def _signal(self, choices: Choices) -> Signal:
        signal = self._record.signal(choices.channel, choices.unit, choices.step)
        values, self._drifts = np.array(signal.values), has_drift(signal, 2)
        self._is_corrected = self._drifts if choices.is_corrected is None else choices.is_corrected
        values = without_drift(values) if self._is_corrected else values
        self._peak = float(np.abs(values).max())
        if self._peak * abs(choices.factor) > limits.LARGEST_NUMBER:
            raise InputError("The record's values are too large.")
        name = signal.name if choices.factor == 1 else f"{signal.name}, × {choices.factor:.4g}"
        signal = replace(signal, name=name, values=stored(choices.factor * values))
        if any(signal.values) and not self._leader:
            signal = replace(signal, highest=choices.highest or proposed_highest(signal))
        if complaints := signal_complaints(self._as_solved(signal)):
            raise InputError(f"The record {complaints[0]}")
        return signal

    def _as_solved(self, signal: Signal) -> Signal:
        return following(signal, self._leader) if self._leader else signal

    def _show_trace(self) -> None:
        channel, step = self._channel, self._channel.step or self.choices.value.step
        values = np.array(self.signal.values) if self.signal else channel.values
        index = int(np.abs(values).argmax())
        peak = abs(values[index])
        size = f"{peak / size_of('g'):.4g} g = {peak:.4g} m/s²" if self.signal else f"{peak:.4g}"
        when = f", at {index * step:.6g} s" if step else ""
        self.trace.show_samples((step or 1.0) * np.arange(len(values)), values, f"Peak {size}{when}", "s" * bool(step))
        timing = f", {step:g} s apart" if step else ""
        unit = f"in {channel.unit}" if channel.unit else "no unit stated"
        facts = (self._record.format, channel.name, f"{len(values):,} samples{timing}", unit)
        self.facts.say("  ·  ".join(filter(None, facts)))


def _peak_field(commit: Callable[[float], object], tip: str) -> Field:
    """In g, unless another unit is typed."""

    def parse(text: str) -> float:
        is_bare = not text.strip()[-1:].isalpha() and "/" not in text
        return parse_number(f"{text} g" if is_bare and text.strip() else text, "m/s²", decimal_mark()) / size_of("g")

    return Field(parse, lambda peak: format_number(peak, "g", 5, decimal_mark()), commit, tip)


def _with_factor(choices: Choices, factor: float) -> Choices:
    if not FACTORS[0] <= abs(factor) <= FACTORS[1]:
        raise InputError(f"The record can be scaled by {FACTORS[0]:g} to {FACTORS[1]:g}, and not by {factor:g}.")
    return replace(choices, factor=float(factor))


def _explanation(text: str) -> Label:
    label = Label(text, "faint")
    label.setContentsMargins(22, 0, 0, 6)
    return label


def _as_in_model(model: Model) -> QWidget:
    """What a variant's record will stand for."""
    if not model.waves:
        text = "It takes the place of the model's own record, and multiplies the same motions and loads."
    else:
        wave = max(model.waves, key=lambda own: abs(own.amplitude))
        motion = mover_of(model, wave)
        text = f"Like the model's own record, it is taken as the motion of {motion}."
        text += f" The wave's amplitude multiplies it by {wave.amplitude:g}." * (wave.amplitude != 1)
    return holding(column(Label("What motion is this?", bold=True), Label(text), None))


def _consequences(model: Model) -> str:
    """Of taking the record, for this model."""
    after = shaken(model)
    if not after.is_shaken:
        return "Nothing shakes this model, so the record will multiply its loads. Give a support a motion to shake it."
    if not after.waves:
        text = "The supports that move will follow the record."
    elif not has_outcrop(after):
        text = "The ground is on rigid bedrock or supports, which will move just as the record does."
    elif model.waves:
        text = f"The model's wave{'s' * (len(model.waves) > 1)} will carry the record."
    else:
        text = "A vertical SV wave will be added, to shake the ground sideways."
    is_loaded = model.loads or any(any(own.force) or own.moment or own.torque for own in model.footings)
    return text + " The record multiplies the loads too. Delete them for an earthquake alone." * bool(is_loaded)
