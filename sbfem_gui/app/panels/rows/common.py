"""Rows that several kinds of item have."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sbfem_gui.app.controls.form import Form, within
from sbfem_gui.model.edits.entries import assign_material, changed, entry, renamed
from sbfem_gui.model.edits.materials import with_library_material
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model

ModelForm = Form[Model]


def entry_field(item: Item, key: str, low: float | None = None) -> tuple[Any, Any]:
    return lambda model: getattr(entry(model, item), key), lambda model, new: changed(
        model, item, **{key: within(new, low, None)}
    )


def name_row(form: ModelForm, item: Item) -> None:
    form.text(
        "Name",
        lambda model: item.key if isinstance(item.key, str) else entry(model, item).name,
        lambda model, name: renamed(model, item, name),
    )


def material_choice(form: ModelForm, model: Model, items: Sequence[Item]) -> None:
    def shared(model: Model) -> str | None:
        names = {entry(model, item).material for item in items}
        return names.pop() if len(names) == 1 else None

    def assign(model: Model, name: str) -> Model:
        if name:
            return assign_material(with_library_material(model, name), items, name)
        return settled(assign_material(model, items, ""), model)

    options = {name: name for name in model.materials} | {
        name: f"{name} (library)" for name in LIBRARY if name not in model.materials
    }
    if model.ground and all(item.kind == "subdomains" for item in items):
        options = {"": "None (an opening)"} | options
    form.choice("Material", options, shared, assign, "Select a material in the tree to change its properties.")
