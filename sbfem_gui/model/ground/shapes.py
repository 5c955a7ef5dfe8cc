"""The outlines of what lies on the ground: drawn shapes, buildings and rows of piles."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from sbfem_gui.geometry.arrangement import Face
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model import limits
from sbfem_gui.model.chains import Outlines, loops_of
from sbfem_gui.model.problems import Item
from sbfem_gui.model.sums import combined, minus
from sbfem_gui.model.values import Building, Model, Names, Pair, Piles, Subdomain, as_complex


class Edge(NamedTuple):
    """Its ends keep their formulas."""

    start: Pair
    end: Pair
    curve: Curve


class Shape(NamedTuple):
    """A subdomain, or one pile of a row, or one room of a building. The first loop is the outer one."""

    item: Item
    loops: list[list[Edge]]
    is_void: bool

    @property
    def face(self) -> Face:
        return [[edge.curve for edge in loop] for loop in self.loops]


def shapes_of(model: Model, index: int) -> list[Shape]:
    """Each covers those before it. A subdomain that cannot be drawn has none."""
    part, item = model.subdomains[index], Item("subdomains", index)
    if any(dimension_complaints(part)):
        return []
    if part.building:
        outline, *rooms = _building(part.building)
        return [Shape(item, [outline], part.void), *(Shape(item, [room], True) for room in rooms)]
    if part.piles:
        return [Shape(item, [pile], part.void) for pile in _piles(part.piles, model.is_revolved)]
    if any(name not in model.points for loop in loops_of(part) for name in loop):
        return []
    loops = [edges_along(model, loop) for loop in loops_of(part)]
    return [Shape(item, loops, part.void)] if all(len(loop) > 2 for loop in loops) else []


def edges_along(model: Model, names: Names) -> list[Edge]:
    curves = zip(pairwise(names), Outlines(model).chain(names))
    return [Edge(model.points[a], model.points[b], curve) for (a, b), curve in curves if curve.start != curve.end]


def all_shapes(model: Model) -> list[Shape]:
    """Those that are switched off too."""
    return [shape for index in range(len(model.subdomains)) for shape in shapes_of(model, index)]


def dimension_complaints(part: Subdomain) -> Iterator[str]:
    figure = part.building or part.piles
    for key, value in vars(figure).items() if figure else ():
        if key in ("storeys", "bays", "count") and not 1 <= value <= limits.REPEATS:
            yield f'needs a "{key}" from 1 to {limits.REPEATS}, not {value:g}.'
        elif key != "at" and not value > 0:
            yield f"needs a positive {key.replace('_', ' ')}, not {value:g}."
    if (own := part.building) and (own.wall >= own.bay_width or own.slab >= own.storey_height):
        yield "needs walls that are thinner than a bay, and slabs that are thinner than a storey."
    if (row := part.piles) and row.count > 1 and row.width > row.spacing:
        yield "has piles that are wider than their spacing."


def _rectangle(left: float, right: float, bottom: float, top: float) -> list[Edge]:
    corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
    return [Edge(start, end, Curve(as_complex(start), as_complex(end))) for start, end in pairwise(corners)]


def _building(building: Building) -> Iterator[list[Edge]]:
    """Its outline, and then its rooms."""

    def x(bays: int, walls: int) -> float:
        return combined((1, building.at[0]), (bays, building.bay_width), (walls, building.wall))

    def y(storeys: int, slabs: int) -> float:
        return combined((1, building.at[1]), (storeys, building.storey_height), (slabs, building.slab))

    yield _rectangle(x(0, 0), x(building.bays, 1), y(0, 0), y(building.storeys, 1))
    for storey, bay in product(range(building.storeys), range(building.bays)):
        yield _rectangle(x(bay, 1), x(bay + 1, 0), y(storey, 1), y(storey + 1, 0))


def _piles(row: Piles, is_revolved: bool) -> Iterator[list[Edge]]:
    """Only half of a pile on an axis is in the section."""
    for number in range(row.count):
        left, right = (combined((1, row.at[0]), (number, row.spacing), (side, row.width)) for side in (-0.5, 0.5))
        yield _rectangle(
            0.0 if is_revolved and left == -right else left, right, minus(row.at[1], row.length), row.at[1]
        )
