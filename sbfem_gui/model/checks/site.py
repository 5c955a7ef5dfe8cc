"""Checks of a layer table and of the shapes on it, before they are laid out."""

from __future__ import annotations

from collections.abc import Iterator

import shapely

from sbfem_gui.geometry.curves import coordinates, loop_area, loop_points
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.model import limits
from sbfem_gui.model.chains import Outlines, closed, loops_of, rigid_parts
from sbfem_gui.model.checks.entries import material_name_complaints, material_problems, unknown_points
from sbfem_gui.model.checks.solids import left_of_axis
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.ground.near_field import near_outline
from sbfem_gui.model.ground.shapes import dimension_complaints, shapes_of
from sbfem_gui.model.problems import Item, Problem, about
from sbfem_gui.model.values import Model


def site_problems(model: Model) -> Iterator[Problem]:
    yield from unknown_points(model)
    yield from material_problems(model)
    yield from left_of_axis(model)
    yield from _table_problems(model)
    for index, part in enumerate(model.subdomains):
        item = Item("subdomains", index)
        yield from (about(model, item, text, not part.off) for text in _shape_complaints(model, index))
        if _is_flat(model, index):
            yield about(model, item, "has no area, and is left out.", blocking=False)
    for index in range(len(model.unbounded)):
        yield about(model, Item("unbounded", index), 'cannot be used with "ground", which makes its own. Remove it.')
    for index, support in enumerate(model.supports):
        if support.ray:
            yield about(model, Item("supports", index), "holds a ray, but a layer table has no rays of yours.")
    for index, footing in enumerate(model.footings):
        body = [entry(model, part) for part in rigid_parts(model, footing)]
        if body and not footing.along and all(part.off or part.void for part in body):
            yield about(
                model, Item("footings", index), "has its body switched off. Switch it on, or delete the footing."
            )


def _table_problems(model: Model) -> Iterator[Problem]:
    assert model.ground
    if not 0 < len(model.layers) <= limits.LAYERS:
        yield Problem(f"The ground needs from 1 to {limits.LAYERS} layers, not {len(model.layers)}.")
        return
    for index, layer in enumerate(model.layers):
        item = Item("layers", index)
        yield from (about(model, item, text) for text in material_name_complaints(model, layer.material))
        if layer.thickness is None and index < len(model.layers) - 1:
            yield about(model, item, "needs a thickness: only the last layer can be a half-space.")
        elif layer.thickness is not None and layer.thickness < 0:
            yield about(model, item, f"cannot have a negative thickness, {layer.thickness:g} m.")
        elif layer.thickness == 0:
            is_last = index == len(model.layers) - 1
            advice = "A half-space has no thickness at all." if is_last else "It is left out."
            yield about(model, item, f"has a thickness of 0. {advice}", is_last)
    if any(left_of_axis(model)):
        return
    if not loop_area(outline := near_outline(model)):
        text = "The ground is too small to be told apart at such large coordinates. Check its level and its points."
        yield Problem(text, Item("layers", 0))
    elif not polygon_of([outline]).is_valid:
        yield Problem("The ground's surface crosses itself, or its level continuation to one side.", Item("layers", 0))


def _shape_complaints(model: Model, index: int) -> Iterator[str]:
    part = model.subdomains[index]
    if part.void and (part.material or part.footing):
        yield "is an opening, so it can have neither a material nor a footing."
    elif not part.void:
        yield from material_name_complaints(model, part.material)
    if sum(map(bool, (part.boundary or part.holes, part.building, part.piles))) != 1:
        yield 'needs exactly one of "boundary", "building" and "piles".'
    elif not (part.building or part.piles) and any(len(loop) < 4 for loop in loops_of(part)):
        yield "needs at least three points in its boundary and in each hole."
    elif not _is_flat(model, index) and not all(polygon_of(shape.face).is_valid for shape in shapes_of(model, index)):
        yield "has an outline or a hole that crosses or touches itself."
    yield from dimension_complaints(part)


def _is_flat(model: Model, index: int) -> bool:
    """As a wall is when a study takes its depth to 0."""
    names = model.subdomains[index].boundary
    if len(names) < 3 or any(name not in model.points for name in names):
        return False
    points = loop_points(Outlines(model).chain(closed(names)))
    return not shapely.MultiPoint(coordinates(points)).convex_hull.area
