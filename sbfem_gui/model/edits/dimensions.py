"""The dimensions of a subdomain that is a rectangle or a circle. They are read from its points, formulas and all."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from sbfem_gui.geometry.curves import encloses, loop_area
from sbfem_gui.model.edits.points import dropped, placed
from sbfem_gui.model.ground.near_field import near_outline
from sbfem_gui.model.ground.shapes import Edge, shapes_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.sums import combined, minus
from sbfem_gui.model.values import Arc, Model, Names, Pair

# Of its size.
EXACTNESS = 1e-9


class Rectangle(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Circle(NamedTuple):
    x: float
    y: float
    radius: float


def dimensions_of(model: Model, index: int) -> Rectangle | Circle | None:
    part, shapes = model.subdomains[index], shapes_of(model, index)
    if not (shapes and part.boundary) or part.holes:
        return None
    (edges,) = shapes[0].loops
    return _circle(edges) if edges[0].curve.sweep else _rectangle(edges)


def _rectangle(edges: list[Edge]) -> Rectangle | None:
    (left, right), (bottom, top) = ((min(values), max(values)) for values in zip(*(edge.start for edge in edges)))
    area, curves = (right - left) * (top - bottom), [edge.curve for edge in edges]
    if any(curve.sweep for curve in curves) or not area or abs(abs(loop_area(curves)) - area) > EXACTNESS * area:
        return None
    return Rectangle(left, top, minus(right, left), minus(top, bottom))


def _circle(edges: list[Edge]) -> Circle | None:
    centre, radius = edges[0].curve.centre, edges[0].curve.radius
    if any(not curve.sweep or abs(curve.centre - centre) > 1000 * EXACTNESS * radius for *_, curve in edges):
        return None

    def written(axis: int, value: float) -> float:
        """As a point has it, if one does."""
        own = (edge.start[axis] for edge in edges if abs(edge.start[axis] - value) <= EXACTNESS * radius)
        return next(own, float(f"{value:.12g}"))

    x = written(0, centre.real)
    return Circle(x, written(1, centre.imag), minus(written(0, centre.real + radius), x))


def resized(model: Model, index: int, key: str, value: float) -> Model:
    """A new height keeps the top where it is, unless the shape stands on the ground."""
    old = dimensions_of(model, index)
    if old is None:
        raise InputError("It is no longer a rectangle or a circle.")
    if key in ("width", "height", "radius") and not value > 0:
        raise InputError("It must be positive.")
    names, new = model.subdomains[index].boundary, old._replace(**{key: value})
    if isinstance(old, Circle) and isinstance(new, Circle):
        return dropped(_with_circle(model, names, old, new), model)
    assert isinstance(old, Rectangle) and isinstance(new, Rectangle)
    if key == "height" and _stands(model, old):
        new = new._replace(top=combined((1, old.top), (-1, old.height), (1, value)))
    return dropped(placed(model, {name: _in_rectangle(model.points[name], old, new) for name in names}), model)


def _stands(model: Model, rectangle: Rectangle) -> bool:
    if model.ground is None:
        return False
    foot = complex(rectangle.left + rectangle.width / 2, rectangle.top - 0.999 * rectangle.height)
    return not encloses(near_outline(model), foot)


def _in_rectangle(pair: Pair, old: Rectangle, new: Rectangle) -> Pair:
    across, down = round((pair[0] - old.left) / old.width, 9), round((old.top - pair[1]) / old.height, 9)
    return combined((1, new.left), (across, new.width)), combined((1, new.top), (-down, new.height))


def _with_circle(model: Model, names: Names, old: Circle, new: Circle) -> Model:
    def on_new(pair: Pair) -> Pair:
        angle = math.atan2(pair[1] - old.y, pair[0] - old.x)
        across, up = (0.0 if abs(part) < EXACTNESS else part for part in (math.cos(angle), math.sin(angle)))
        return combined((1, new.x), (across, new.radius)), combined((1, new.y), (up, new.radius))

    arcs = (Arc(arc.ends, on_new(arc.through)) if set(arc.ends) <= set(names) else arc for arc in model.arcs)
    return replace(
        model, points={**model.points, **{name: on_new(model.points[name]) for name in names}}, arcs=tuple(arcs)
    )
