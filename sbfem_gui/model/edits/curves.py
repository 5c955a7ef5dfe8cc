"""Giving curves to a material, or to a layer's."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sbfem_gui.model.edits.entries import entry, with_entry
from sbfem_gui.model.edits.layers import layer_material, with_layer_material
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.soil.curves import NOMINAL_STRESS, curves_complaints, is_table
from sbfem_gui.model.values import Curves, Material, Model


def may_soften(model: Model) -> bool:
    """Whether curves are worth offering."""
    return bool(model.signal or model.waves) and not model.is_revolved


def material_at(model: Model, item: Item) -> Material:
    """`item` is a material or a layer."""
    return layer_material(model, entry(model, item)) if item.kind == "layers" else entry(model, item)


def darendeli_at(model: Model, item: Item) -> Curves | None:
    curves = material_at(model, item).curves
    return None if curves is None or is_table(curves) else curves


def with_curves(model: Model, item: Item, curves: Curves | None) -> Model:
    """They may stay wrong as they were in a file, but must not be wrong in a new way."""
    old = material_at(model, item)
    if curves is old.curves:
        return model
    known = set(curves_complaints(old.curves)) if old.curves else set()
    for complaint in curves_complaints(curves) if curves else ():
        if complaint not in known:
            raise InputError(f"A material {complaint}")
    new = replace(old, curves=curves)
    return with_layer_material(model, item.key, new) if item.kind == "layers" else with_entry(model, item, new)


def with_darendeli(model: Model, item: Item, **values: Any) -> Model:
    """What is not among the `values` stays, or else is that of sand."""
    if values.get("stress", NOMINAL_STRESS) is None and not model.ground:
        raise InputError("A stress is needed. Only in a layer table does it follow from the depth.")
    sand = Curves(plasticity=0.0, stress=None if model.ground else NOMINAL_STRESS)
    old = darendeli_at(model, item)
    return model if old and not values else with_curves(model, item, replace(old or sand, **values))
