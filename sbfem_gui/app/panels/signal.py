"""The signal in the solver's panel: its numbers, its drawing, and what is left out of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.entry_fields import Field, decimal_mark, rows_field
from sbfem_gui.app.controls.form import Form, within
from sbfem_gui.app.controls.trace import Trace
from sbfem_gui.app.controls.widgets import Label, column, push_button
from sbfem_gui.model import limits
from sbfem_gui.model.checks.signals import MUCH_LEFT_OUT
from sbfem_gui.model.edits.signals import mover_of
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.signals import (
    MOTIONS_GIVEN,
    delay_of,
    describe_left_out,
    describe_signal,
    duration_of,
    highest_of,
    kind_of,
    left_out,
    motion_unit,
    sampled,
    signal_complaints,
    step_of,
    within_duration,
)
from sbfem_gui.model.values import Model, Pair, Signal

PULSES = ("ricker", "hammer", "burst")
# A label, a key that is also the kind, its unit, and a tip.
OWN_NUMBERS = (
    ("Pulse", "ricker", "Hz", "The frequency at which the pulse is strongest."),
    ("Contact", "hammer", "s", "How long the blow lasts."),
    ("Tone", "burst", "Hz", "The frequency of the tone."),
)
# A label, a key, its unit, what it is when left empty, and a tip.
AUTOMATIC_NUMBERS: tuple[tuple[str, str, str, Callable[[Signal], float], str], ...] = (
    ("Delay", "delay", "s", delay_of, "When a Ricker pulse has its peak, or another pulse starts."),
    ("Duration", "duration", "s", duration_of, "Results are given from 0 to this time."),
    ("Step", "step", "s", step_of, "The time between results. It has no bearing on their accuracy."),
    ("Highest", "highest", "Hz", highest_of, "Frequencies above this are dropped. The cost grows steeply with it."),
)
# A record's step is that of its samples.
ONLY_FOR = {"delay": PULSES, "step": (*PULSES, "table")}


def kind_in(model: Model) -> str:
    return kind_of(model.signal) if model.signal else ""


def add_signal_rows(form: Form[Model]) -> None:
    def show_for(widget: QWidget, *kinds: str) -> None:
        form.show_when(widget, lambda model: kind_in(model) in kinds)

    for label, key, unit, tip in OWN_NUMBERS:
        show_for(form.number(label, unit, *_number(key), tip), key)
    show_for(form.number("Cycles", "", *_number("cycles", 1), "How many cycles the burst lasts."), "burst")
    show_for(form.field("Rows", _rows_field(form), _rows), "table")
    for label, key, unit, _, tip in AUTOMATIC_NUMBERS:
        least = 0 if key == "delay" else limits.SMALLEST_NUMBER
        field = form.number(label, unit, *_number(key, least), tip, blank="automatic")
        show_for(field, *ONLY_FOR.get(key, (*PULSES, "table", "record")))
    tip = "What the amplitude of a wave or a moving support, times the signal, stands for."
    motions = {motion: motion.capitalize() for motion in MOTIONS_GIVEN}
    choice = form.choice("Motion", motions, _getter("of"), lambda model, motion: _changed(model, of=motion), tip)
    form.show_when(choice, lambda model: model.signal and (model.is_shaken or model.signal.of != "displacement"))


def show_automatic_values(form: Form[Model], signal: Signal | None) -> None:
    for label, key, unit, value_of, _ in AUTOMATIC_NUMBERS:
        is_known = signal and getattr(signal, key) is None and not signal_complaints(signal)
        text = f"auto: {format_number(value_of(signal), unit, 4, decimal_mark())}" if signal and is_known else "auto"
        form.inputs[label].setPlaceholderText(text)


def _changed(model: Model, **fields: Any) -> Model:
    return replace(model, signal=replace(model.signal, **fields)) if model.signal else model


def _getter(key: str) -> Callable[[Model], Any]:
    return lambda model: getattr(model.signal, key, None)


def _number(key: str, least: float = limits.SMALLEST_NUMBER) -> tuple[Any, Any]:
    return _getter(key), lambda model, value: _changed(model, **{key: within(value, least, None)})


def _rows(model: Model) -> tuple[Pair, ...] | None:
    return tuple(zip(model.signal.times, model.signal.values)) if model.signal else None


def _rows_field(form: Form[Model]) -> Field:
    def put(model: Model, rows: tuple[Pair, ...]) -> Model:
        times, values = zip(*rows)
        is_cut_short = model.signal and model.signal.duration and model.signal.duration < times[-1]
        return _changed(_changed(model, duration=None) if is_cut_short else model, times=times, values=values)

    tip = "Times in seconds and values, as 0: 0; 0.05: 1; 0.1: 0, or two columns pasted from a spreadsheet."
    return rows_field(str, form.committer("Rows", put), tip, "s")


class SignalPreview(QWidget):
    def __init__(self, choose_record: Callable[[], object]) -> None:
        super().__init__()
        self._signal: Signal | None = None
        self.trace, self.name, self.left_out = Trace(78), Label(), Label(tone="faint")
        self.record_button = push_button("Another record…", choose_record, "Read an accelerogram from a file")
        self.setLayout(column(self.trace, self.name, self.left_out, self.record_button))

    def show_model(self, model: Model) -> None:
        self.setVisible((signal := model.signal) is not None)
        self.name.say(_describe_record(model, signal) if signal and kind_of(signal) == "record" else "")
        if signal is None or signal is self._signal:
            return
        self._signal, is_record, complaints = signal, kind_of(signal) == "record", signal_complaints(signal)
        self.record_button.setVisible(is_record)
        self.trace.setVisible(not complaints)
        if complaints:
            self.left_out.say(f"The signal {complaints[0]}", "error")
        else:
            self.left_out.say(describe_left_out(signal), "warning" if left_out(signal) > MUCH_LEFT_OUT else "faint")
            self.trace.show_samples(*within_duration(signal))


def _describe_record(model: Model, signal: Signal) -> str:
    """With the factor of two that is so easily lost."""
    if signal_complaints(signal) or not model.waves:
        return f"{describe_signal(signal)}."
    wave, unit = max(model.waves, key=lambda own: abs(own.amplitude)), motion_unit(model)
    peak = format_number(abs(wave.amplitude) * float(np.abs(sampled(signal).values).max()), unit, 3, decimal_mark())
    return f"{describe_signal(signal)}. It gives {mover_of(model, wave)} a peak of {peak.replace(' ', chr(160))}."
