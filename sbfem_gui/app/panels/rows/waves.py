"""Incident waves."""

from __future__ import annotations

from sbfem_gui.app.panels.rows.common import ModelForm, entry_field
from sbfem_gui.app.panels.rows.conditions import PHASE
from sbfem_gui.model.edits.entries import changed, entry
from sbfem_gui.model.edits.waves import WAVE_TYPES, shakes_bedrock
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.signals import motion_unit
from sbfem_gui.model.values import Model

MOTIONS = {False: "Incident wave", True: "Rock outcrop"}
TWICE = "Bare rock moves twice as much as the vertical wave that comes up in it. Records from rock are outcrop motion."


def wave_rows(form: ModelForm, model: Model, item: Item) -> None:
    def put_angle(model: Model, angle: float) -> Model:
        if not abs(angle) < 90:
            raise InputError("A wave must rise, at an angle between −90 and 90°.")
        if angle and shakes_bedrock(model):
            raise InputError("Rigid bedrock moves as a whole, so the angle must be 0.")
        return changed(model, item, angle=angle)

    form.choice("Type", WAVE_TYPES, *entry_field(item, "type"))
    tip = "From the vertical. A positive angle travels toward +x."
    form.number("Angle", "°", lambda model: entry(model, item).angle, put_angle, tip)
    tip = "It multiplies the signal, so 1 leaves a record as it is." if model.signal else "Of the displacement."
    form.number("Amplitude", motion_unit(model), *entry_field(item, "amplitude"), tip)
    motion = form.choice("Given for", MOTIONS, *entry_field(item, "outcrop"), TWICE)
    form.show_when(motion, lambda model: not shakes_bedrock(model))
    form.note(lambda model: _meaning(model, item))
    form.number("Phase", "°", *entry_field(item, "phase"), PHASE)
    tip = "Where it has this amplitude and phase. Left empty, it is x = 0 at the top of the half-space."
    form.pair("At", "m", *entry_field(item, "at"), tip, blank="top of rock")


def _meaning(model: Model, item: Item) -> str:
    wave = entry(model, item)
    if shakes_bedrock(model):
        return "The rigid bedrock itself moves by this much, everywhere."
    other = format_number(wave.amplitude * (0.5 if wave.outcrop else 2), motion_unit(model), 4)
    if wave.outcrop:
        return f"The incident wave is half of it, {other}."
    return f"{'If it were vertical, a' if wave.angle else 'A'} rock outcrop would move twice as much, {other}."
