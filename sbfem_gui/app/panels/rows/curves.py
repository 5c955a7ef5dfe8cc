"""The curves of a material or a layer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer

from sbfem_gui.app.controls.curves_plot import CurvesPlot
from sbfem_gui.app.controls.entry_fields import Field, decimal_mark
from sbfem_gui.app.controls.widgets import push_button
from sbfem_gui.app.panels.rows.common import ModelForm
from sbfem_gui.model.edits.curves import darendeli_at, material_at, may_soften, with_curves, with_darendeli
from sbfem_gui.model.edits.layers import with_water_depth
from sbfem_gui.model.expressions import Formula, read_entry
from sbfem_gui.model.material_entries import material_complaints
from sbfem_gui.model.numbers import format_number, with_unit_of
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.curves import curves_complaints, describe_bulk, describe_course, is_table
from sbfem_gui.model.values import Curves, Model

KINDS = {"": "None", "darendeli": "Darendeli", "table": "Table…"}
DAMPING = "With a signal, the curves' damping replaces ζ."
PLASTICITY = "The plasticity index: 0 for sand and gravel, and about 15 to 60 for clay."
WATER = "Its depth below the ground level. It bears only on the stress in Darendeli's curves, and not on Vp."


def curves_rows(form: ModelForm, model: Model, item: Item, choose_table: Callable[[], object]) -> None:
    def curves(model: Model) -> Curves | None:
        return material_at(model, item).curves

    def kind(model: Model) -> str:
        return "darendeli" if darendeli_at(model, item) else "table" * bool(curves(model))

    def put(model: Model, new: str) -> Model:
        if new != "table":
            return with_darendeli(model, item) if new else with_curves(model, item, None)
        # The curves stay until a table is taken. Its dialog opens once the list has closed.
        choice.show_value(kind(model))
        QTimer.singleShot(0, form, choose_table)
        return model

    choice = form.choice("Curves", KINDS, kind, put, "How stiffness falls and damping grows with shear strain.")
    form.show_when(choice, lambda model: may_soften(model) or curves(model))
    _darendeli_rows(form, item, bool(model.ground))
    button, plot = push_button("Edit the table…", choose_table), CurvesPlot(140)
    form.wide("Edit the table", button)
    form.show_when(button, lambda model: kind(model) == "table")
    form.wide("Plot", plot, lambda model: plot.show_curves(curves(model)))
    form.show_when(plot, curves)
    form.note(lambda model: _account(model, item))


def water_row(form: ModelForm) -> Field:
    field = form.number(
        "Water table",
        "m",
        lambda model: model.ground and model.ground.water_depth,
        with_water_depth,
        WATER,
        blank="dry",
    )
    form.show_when(field, _has_use_for_water)
    return field


def _has_use_for_water(model: Model) -> bool:
    has_curves = any(material.curves and not is_table(material.curves) for material in model.materials.values())
    return bool(model.ground and (has_curves or model.ground.water_depth is not None))


def _darendeli_rows(form: ModelForm, item: Item, has_depth: bool) -> None:
    def access(key: str) -> tuple[Any, Any]:
        return (
            lambda model: getattr(darendeli_at(model, item), key, None),
            lambda model, new: with_darendeli(model, item, **{key: new}),
        )

    get, put = access("stress")
    stress = _stress_field(form, form.committer("Mean stress", put))
    stress.setPlaceholderText("from depth" * has_depth)
    for field in (
        form.number("Plasticity", "%", *access("plasticity"), PLASTICITY),
        form.number("OCR", "", *access("ocr"), "The overconsolidation ratio: 1 if normally consolidated."),
        form.field("Mean stress", stress, get),
    ):
        form.show_when(field, lambda model: darendeli_at(model, item))


def _stress_field(form: ModelForm, commit: Callable[[Any], object]) -> Field:
    def parse(text: str) -> float | None:
        return read_entry(with_unit_of("1 kPa", text), "Pa", decimal_mark(), form.parameters) if text.strip() else None

    def write(stress: float) -> str:
        return (
            stress.text if isinstance(stress, Formula) else f"{format_number(stress / 1000, '', 9, decimal_mark())} kPa"
        )

    return Field(parse, write, commit, "The mean effective stress. A bare number is in kPa, and an expression in Pa.")


def _account(model: Model, item: Item) -> str:
    material = material_at(model, item)
    if not material.curves or any(curves_complaints(material.curves)) or any(material_complaints(material)):
        return ""
    damping = DAMPING if model.solver.softening else "Softening is switched off, so the curves do not count."
    return f"{describe_course(material.curves)}\n{describe_bulk(material, model.plane)} {damping}"
