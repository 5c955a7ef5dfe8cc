"""Points, edges, subdomains and far fields."""

from __future__ import annotations

import math
from typing import Any

from sbfem_gui.app.panels.rows.common import ModelForm, entry_field, material_choice, name_row
from sbfem_gui.geometry.curves import loop_area
from sbfem_gui.model.chains import Outlines, loops_of
from sbfem_gui.model.edits.centres import best_centre
from sbfem_gui.model.edits.dimensions import dimensions_of, resized
from sbfem_gui.model.edits.entries import changed, entry
from sbfem_gui.model.edits.figures import with_dimension
from sbfem_gui.model.edits.footings import make_flexible
from sbfem_gui.model.edits.points import bent, dropped, placed
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.values import Model, as_complex, as_pair

# Each dimension's label and unit.
DIMENSIONS = {
    "left": ("Left x", "m"),
    "top": ("Top y", "m"),
    "width": ("Width", "m"),
    "height": ("Height", "m"),
    "x": ("Middle x", "m"),
    "y": ("Middle y", "m"),
    "radius": ("Radius", "m"),
    "storeys": ("Storeys", ""),
    "storey_height": ("Storey height", "m"),
    "bays": ("Bays", ""),
    "bay_width": ("Bay width", "m"),
    "wall": ("Walls", "m"),
    "slab": ("Slabs", "m"),
    "count": ("Piles", ""),
    "spacing": ("Spacing", "m"),
    "length": ("Length", "m"),
}
PLANE_PILES = "In a plane model each pile is a wall. Give it the stiffness and mass of its row, spread over a metre."


def point_rows(form: ModelForm, _: Model, item: Item) -> None:
    name_row(form, item)
    form.pair(
        "At",
        "m",
        lambda model: entry(model, item),
        lambda model, new: dropped(placed(model, {item.key: new}), model),
    )


def edge_rows(form: ModelForm, model: Model, item: Item) -> None:
    ends = item.key if item.kind == "edges" else entry(model, item).ends

    def describe(model: Model) -> str:
        curve = Outlines(model).curve(*ends)
        return f"Length {curve.length:.6g} m" + (f", radius {curve.radius:.6g} m" if curve.sweep else "")

    def bend(model: Model, degrees: float) -> Model:
        return settled(bent(model, ends, math.radians(degrees)), model)

    tip = "The angle by which the edge turns from its first point to its second, counter-clockwise. 0 is straight."
    form.number("Arc angle", "°", lambda model: math.degrees(Outlines(model).curve(*ends).sweep), bend, tip, digits=8)
    form.note(describe)


def subdomain_rows(form: ModelForm, model: Model, item: Item) -> None:
    def area(model: Model) -> str:
        outer, *holes = (abs(loop_area(Outlines(model).chain(loop))) for loop in loops_of(entry(model, item)))
        return f"Area {outer - sum(holes):.6g} m²" + f", with {len(holes)} hole{'s' * (len(holes) > 1)}" * bool(holes)

    name_row(form, item)
    material_choice(form, model, [item])
    part = entry(model, item)
    if figure := part.building or part.piles:
        _figure_rows(form, item, "building" if part.building else "piles", [key for key in vars(figure) if key != "at"])
    else:
        _dimension_rows(form, model, item)
    if model.ground is None or part.centre:
        tip = "The scaling centre. Left automatic, the program may split the subdomain into cells."
        form.pair("Centre", "m", *entry_field(item, "centre"), tip, blank="automatic")
        form.button("Centre at the best place", lambda model: best_centre(model, item))
        form.button("Automatic centre", lambda model: changed(model, item, centre=None))
    if part.boundary:
        form.note(area)
    if entry(model, item).footing:
        form.note(lambda model: f'It is rigid: the body of "{entry(model, item).footing}".', "ink")
        form.button("Make it flexible", lambda model: make_flexible(model, item))


def far_field_rows(form: ModelForm, model: Model, item: Item) -> None:
    def put_kind(model: Model, is_layer: bool) -> Model:
        far = entry(model, item)
        if is_layer == (far.direction is not None) or len(far.boundary) < 2:
            return model
        start, end = (as_complex(model.points[far.boundary[index]]) for index in (0, -1))
        if start == end:
            raise InputError("A closed ring cannot have parallel rays.")
        if not is_layer:
            heading = as_complex(far.direction) / (abs(as_complex(far.direction)) or 1)
            return changed(model, item, direction=None, centre=as_pair((start + end) / 2 - abs(end - start) * heading))
        normal = 1j * (end - start) / abs(end - start)
        is_outward = ((start - as_complex(far.centre or (0, 0))) / normal).real >= 0
        return changed(model, item, centre=None, direction=as_pair(normal if is_outward else -normal))

    name_row(form, item)
    material_choice(form, model, [item])
    is_ring = entry(model, item).boundary[:1] == entry(model, item).boundary[-1:]
    kinds = {False: "From a centre"} | ({} if is_ring else {True: "Parallel (a layer)"})
    form.choice("Rays", kinds, lambda model: entry(model, item).direction is not None, put_kind)
    if entry(model, item).direction is None:
        form.pair("Centre", "m", *entry_field(item, "centre"), "The point that the rays spread from.")
    else:
        form.pair("Direction", "", *entry_field(item, "direction"), "The direction in which the layer goes on.")
    form.button("Rays that continue the ground", lambda model: best_centre(model, item))


def _dimension_rows(form: ModelForm, model: Model, item: Item) -> None:
    def access(key: str) -> tuple[Any, Any]:
        return lambda model: getattr(dimensions_of(model, item.key), key, None), lambda model, new: resized(
            model, item.key, key, new
        )

    for key in getattr(dimensions_of(model, item.key), "_fields", ()):
        tip = "The top stays where it is, unless the shape stands on the ground." if key == "height" else ""
        form.number(*DIMENSIONS[key], *access(key), tip)


def _figure_rows(form: ModelForm, item: Item, kind: str, keys: list[str]) -> None:
    def access(key: str) -> tuple[Any, Any]:
        return lambda model: getattr(getattr(entry(model, item), kind), key), lambda model, new: with_dimension(
            model, item, key, new
        )

    form.pair("At", "m", *access("at"), "The lower left corner." if kind == "building" else "The first pile's head.")
    for key in keys:
        label, unit = DIMENSIONS[key]
        form.number(label, unit, *access(key), whole=not unit, digits=7)
    if kind == "piles":
        form.note(PLANE_PILES)
