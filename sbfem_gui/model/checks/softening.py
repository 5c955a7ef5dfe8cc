"""Checks of soil that softens."""

from __future__ import annotations

from collections.abc import Iterator

from sbfem_gui.model.problems import Item, Problem, about
from sbfem_gui.model.soil.curves import curves_complaints, curves_doubts, is_table, softening_materials
from sbfem_gui.model.units import WATER_DENSITY
from sbfem_gui.model.values import Model


def softening_problems(model: Model) -> Iterator[Problem]:
    """Of the model as it is given, before any layer table is laid out."""
    for name, material in model.materials.items():
        if material.curves:
            item, complaints = Item("materials", name), list(curves_complaints(material.curves))
            texts = complaints or curves_doubts(material.curves)
            yield from (about(model, item, text, bool(complaints)) for text in texts)
    if model.ground and (model.ground.water_depth or 0.0) < 0:
        yield Problem(f"The water table needs a depth of 0 or more, not {model.ground.water_depth:g} m.")
    if not (soils := softening_materials(model)):
        return
    if model.is_revolved:
        text = "has curves, but soil softens only in a plane model. Switch softening off, or remove them."
        yield about(model, Item("materials", next(iter(soils))), text)
    for name, curves in soils.items():
        if not is_table(curves) and curves.stress is None and not model.ground:
            text = 'needs a "stress" for its curves. Only in a layer table does that follow from the depth.'
            yield about(model, Item("materials", name), text)
        elif not is_table(curves) and curves.stress is None and _floats(model, name):
            text = "is lighter than the water in it. Give its total density, and not the buoyant one."
            yield about(model, Item("materials", name), text, blocking=False)
    yield from _softening_half_spaces(model, list(soils))


def _floats(model: Model, name: str) -> bool:
    is_wet = model.ground is not None and model.ground.water_depth is not None
    return is_wet and model.materials[name].density < WATER_DENSITY


def _softening_half_spaces(model: Model, soils: list[str]) -> Iterator[Problem]:
    endless = {far.material for far in model.unbounded if far.direction is None or far.direction[1]}
    endless |= {layer.material for layer in model.layers[-1:] if layer.thickness is None}
    text = (
        "has curves, but a half-space softens only in the near field, so the answer depends on where that ends. "
        "Make the soil a layer, over a half-space without curves."
    )
    yield from (about(model, Item("materials", name), text, blocking=False) for name in soils if name in endless)
