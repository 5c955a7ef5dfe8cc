"""Loads, supports, footings and probes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sbfem_gui.app.controls.entry_fields import rows_field
from sbfem_gui.app.controls.form import within
from sbfem_gui.app.panels.rows.common import ModelForm, entry_field, name_row
from sbfem_gui.app.panels.tree import place_of
from sbfem_gui.model.chains import rigid_parts
from sbfem_gui.model.derived.footings import describe_masses
from sbfem_gui.model.edits.conditions import PRESSURE
from sbfem_gui.model.edits.entries import changed, entry
from sbfem_gui.model.expressions import Formula
from sbfem_gui.model.laying import lay
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.problems import InputError, Item, capitalised
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Pair, Spectrum, as_triple

PHASE = "It is multiplied by exp(i·phase), so a positive phase leads."
SPECTRA = {"": "None", "table": "Table", "unbalance": "Unbalance"}
TURNING = {"no": "No", "counter-clockwise": "Counter-clockwise", "clockwise": "Clockwise"}


def load_rows(form: ModelForm, model: Model, item: Item) -> None:
    def put_kind(model: Model, is_pressure: bool) -> Model:
        load = entry(model, item)
        if is_pressure == (load.pressure is not None):
            return model
        size = math.hypot(*load.traction) if load.traction else load.pressure or PRESSURE
        return changed(
            model, item, pressure=size if is_pressure else None, traction=None if is_pressure else (0.0, -size)
        )

    form.note(lambda model: capitalised(place_of(entry(model, item))))
    if entry(model, item).at:
        _force_rows(form, model, item)
    else:
        form.choice(
            "Kind", {True: "Pressure", False: "Traction"}, lambda m: entry(m, item).pressure is not None, put_kind
        )
        if entry(model, item).pressure is None:
            tip = "The force per area." + " It points the same way all round the axis." * model.is_revolved
            _vector_rows(form, "Traction", "Pa", item, tip)
        else:
            form.number("Pressure", "Pa", *entry_field(item, "pressure"), "Positive into the solid.")
    form.number("Phase", "°", *entry_field(item, "phase"), PHASE)
    _spectrum_rows(form, item)


def support_rows(form: ModelForm, model: Model, item: Item) -> None:
    form.note(lambda model: capitalised(place_of(entry(model, item))))
    tip = "0 holds it, a number moves it, and empty leaves it free."
    for key, blank in (("ux", "free"), ("uy", "free"), ("uz", "held with ux and uy")):
        form.number(key, "m", *entry_field(item, key), tip, blank=blank)
    if model.is_revolved:
        form.note("With ux and uy, the ring moves as a whole. Otherwise ux is radial, and uz runs round the axis.")
    form.number("Phase", "°", *entry_field(item, "phase"), PHASE)


def footing_rows(form: ModelForm, model: Model, item: Item) -> None:
    has_body = bool(rigid_parts(model, model.footings[item.key]))
    name_row(form, item)
    form.note(
        lambda model: "\n".join(describe_masses(Topology(lay(model).model if model.ground else model), item.key)), "ink"
    )
    tip = "Where the force acts, motion is given and the mass below is centred."
    form.pair("Reference", "m", *entry_field(item, "reference"), tip, blank="centroid" if has_body else "")
    _force_rows(form, model, item)
    form.number("Moment", model.total("N·m"), *entry_field(item, "moment"), "Counter-clockwise, about z.")
    # What a model of the other kind has left behind must be within reach.
    is_round = model.is_revolved or entry(model, item).torque or entry(model, item).polar_inertia
    if is_round:
        form.number("Torque", "N·m", *entry_field(item, "torque"), "About the axis, counter-clockwise from above.")
    form.number("Phase", "°", *entry_field(item, "phase"), PHASE)
    _spectrum_rows(form, item)
    mass, inertia = ("Added mass", "Added inertia") if has_body else ("Mass", "Inertia")
    tip = "Of what is not drawn, such as a machine"
    form.number(mass, model.total("kg"), *entry_field(item, "mass", 0), f"{tip}.")
    form.number(inertia, model.total("kg·m²"), *entry_field(item, "inertia", 0), f"{tip}, about the reference point.")
    if is_round:
        form.number("Polar inertia", "kg·m²", *entry_field(item, "polar_inertia", 0), f"{tip}, about the axis.")


def probe_rows(form: ModelForm, model: Model, item: Item) -> None:
    name_row(form, item)
    for label, tip, blank in (("At", "", ""), ("To", "The other end, which makes the probe a line.", "none")):
        form.pair(label, "m", *entry_field(item, label.lower()), tip, blank=blank)
        if model.is_revolved and getattr(entry(model, item), label.lower()):
            _z_row(form, label, "m", item)


def _force_rows(form: ModelForm, model: Model, item: Item) -> None:
    tip = "The total force, on the whole ring." if model.is_revolved else "The force per metre of thickness."
    _vector_rows(form, "Force", model.total("N"), item, tip)


def _vector_rows(form: ModelForm, label: str, unit: str, item: Item, tip: str) -> None:
    form.pair(label, unit, *entry_field(item, label.lower()), tip)
    _z_row(form, label, unit, item)


def _z_row(form: ModelForm, label: str, unit: str, item: Item) -> None:
    get, put = entry_field(item, label.lower())

    def put_z(model: Model, z: float) -> Model:
        is_given = z or isinstance(z, Formula)
        return put(model, (*(get(model) or (0.0, 0.0))[:2], z)[: 3 if is_given else 2])

    tip = "z points out of the drawing, toward you."
    form.number(f"{label} z", unit, lambda model: as_triple(get(model) or (0.0, 0.0))[2], put_z, tip)


def _spectrum_rows(form: ModelForm, item: Item) -> None:
    def spectrum(model: Model) -> Spectrum:
        return entry(model, item).spectrum or Spectrum()

    def kind(model: Model) -> str:
        return "" if entry(model, item).spectrum is None else "table" if spectrum(model).rated is None else "unbalance"

    def put_kind(model: Model, new: str) -> Model:
        ends = tuple(sorted({min(model.frequencies, default=10.0), max(model.frequencies, default=10.0)}))
        usual = {"table": Spectrum(ends, (1.0,) * len(ends)), "unbalance": Spectrum(rated=ends[-1] or 10.0)}
        return model if new == kind(model) else changed(model, item, spectrum=usual.get(new))

    def put(model: Model, **fields: Any) -> Model:
        return changed(model, item, spectrum=replace(spectrum(model), **fields))

    def put_rows(model: Model, rows: Sequence[Pair]) -> Model:
        if not rows or not rows[-1][0]:
            raise InputError("Type frequencies and factors, as 8: 1; 16: 2.5.")
        return put(model, frequencies=tuple(row[0] for row in rows), factors=tuple(row[1] for row in rows))

    form.choice("Spectrum", SPECTRA, kind, put_kind, "How the size changes with frequency.")
    tip = "What multiplies the load at each frequency, as 8: 1; 16: 2.5. Two columns of a spreadsheet can be pasted."
    table = rows_field(str, form.committer("Factors", put_rows), tip)
    form.field("Hz: factor", table, lambda model: tuple(zip(spectrum(model).frequencies, spectrum(model).factors)))
    form.show_when(table, lambda model: kind(model) == "table")
    tip = "The speed at which it has the size above, in Hz or rpm. It grows with the square of the speed."
    rated = form.number(
        "Rated at",
        "Hz",
        lambda model: spectrum(model).rated,
        lambda model, new: put(model, rated=within(new, SMALLEST_NUMBER, None)),
        tip,
    )
    tip = "A single rotor's force turns. That of two counter-rotating ones keeps its line."
    turning = form.choice(
        "Turns", TURNING, lambda model: spectrum(model).turning, lambda model, new: put(model, turning=new), tip
    )
    for widget in (rated, turning):
        form.show_when(widget, lambda model: kind(model) == "unbalance")
