"""Materials, layers and the ground."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sbfem_gui.app.panels.rows.common import ModelForm, entry_field, material_choice, name_row
from sbfem_gui.app.panels.rows.curves import water_row
from sbfem_gui.model.edits.curves import material_at
from sbfem_gui.model.edits.entries import entry, with_entry
from sbfem_gui.model.edits.layers import with_layer_constant, with_level, with_surface, with_thickness
from sbfem_gui.model.edits.materials import constant_of, with_constant
from sbfem_gui.model.material_entries import ALTERNATIVES
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model

DAMPING = (
    "Hysteretic: moduli are multiplied by 1 + 2iζ at every frequency. 0.05 is 5 % of critical, a loss factor of 0.1."
)
CONSTANTS = {"young": "E", "poisson": "ν", "shear_speed": "Vs", "pressure_speed": "Vp"}


def material_rows(form: ModelForm, _: Model, item: Item) -> None:
    def put(model: Model, name: str, value: float) -> Model:
        return with_entry(model, item, with_constant(entry(model, item), name, value, model.plane))

    name_row(form, item)
    _constant_rows(form, item, put)


def layer_rows(form: ModelForm, model: Model, item: Item) -> None:
    material_choice(form, model, [item])
    tip = "A last layer with a thickness lies on rigid bedrock."
    form.number(
        "Thickness",
        "m",
        entry_field(item, "thickness")[0],
        lambda model, new: with_thickness(model, item.key, new),
        tip,
        blank="half-space",
    )
    _constant_rows(form, item, lambda model, name, value: with_layer_constant(model, item.key, name, value))


def ground_rows(form: ModelForm) -> None:
    form.number(
        "Ground level",
        "m",
        lambda model: model.ground and model.ground.level,
        with_level,
        "The y of the first layer's top.",
    )
    water_row(form)
    button = form.button("Make the surface level", lambda model: with_surface(model, []))
    form.show_when(button.parentWidget() or button, lambda model: model.ground and model.ground.surface)


def notes_on_constants(form: ModelForm, item: Item) -> None:
    def held(model: Model) -> str:
        given = material_at(model, item).given
        first, second = (CONSTANTS[speed if speed in given else modulus] for modulus, speed in ALTERNATIVES)
        return f"{first} and {second} stay when you change another value."

    form.note(held)
    form.note(DAMPING)


def _constant_rows(form: ModelForm, item: Item, put: Callable[[Model, str, float], Model]) -> None:
    def access(name: str) -> tuple[Any, Any]:
        return lambda model: constant_of(material_at(model, item), name, model.plane), lambda model, new: put(
            model, name, new
        )

    form.number("E", "Pa", *access("young"), "Young's modulus. Type it or Vs.", digits=7)
    form.number("Poisson ν", "", *access("poisson"), "Poisson's ratio, below 0.5. Type it or Vp.", digits=6)
    form.number("Density", "kg/m³", *access("density"), "Mass density.")
    form.number("Vs", "m/s", *access("shear_speed"), "The shear wave speed. Type it or E.", digits=6)
    form.number("Vp", "m/s", *access("pressure_speed"), "The pressure wave speed. Type it or ν.", digits=6)
    form.number("Damping ζ", "", *access("damping"), "The damping ratio, such as 0.05 or 5 %.")
