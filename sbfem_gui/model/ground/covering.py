"""What can be seen of the layers and the shapes, once each covers those before it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from sbfem_gui.geometry.arrangement import Face, arrange, face_contains, point_inside
from sbfem_gui.geometry.curves import Curve, encloses, loop_points
from sbfem_gui.geometry.planar_graph import boxes
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.ground.shapes import Shape
from sbfem_gui.model.ground.strata import Stratum
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import BONDING
from sbfem_gui.model.values import as_pair

BEDROCK = Item("bedrock", 0)


class Covering(NamedTuple):
    """`faces` are solid, each with its layer or subdomain. `held` edges lie on rigid bedrock."""

    faces: list[tuple[Item, Face]]
    held: list[Curve]
    hidden: list[Item]
    tolerance: float


def cover(levels: list[Stratum], outline: list[Curve], shapes: Sequence[Shape]) -> Covering:
    """`outline` is the loop around the near field's ground."""
    low, _, high, _ = bounding_box(loop_points(outline))
    bases = [stratum.base for stratum in levels if low.imag < stratum.base < high.imag]
    curves = [curve for shape in shapes for loop in shape.face for curve in loop] + outline
    tolerance = _tolerance(curves, levels)
    lines = [Curve(complex(low.real, base), complex(high.real, base)) for base in bases]
    stack, seen = _Stack(levels, outline, shapes), set()
    left_of: dict[Curve, Item | None] = {}
    for face in arrange(curves + lines, tolerance).faces:
        item, is_void = stack.top_at(point_inside(face))
        seen.add(item)
        left_of |= {curve: None if is_void else item for loop in face for curve in loop}
    solid = {curve: item for curve, item in left_of.items() if item not in (None, BEDROCK)}
    borders = [curve for curve, item in solid.items() if left_of.get(curve.reversed()) != item]
    corners = {curve.start for curve in curves}
    whole = ((stack.top_at(point_inside(face)), face) for face in arrange(_joined(borders, corners), tolerance).faces)
    return Covering(
        [(item, face) for (item, is_void), face in whole if item and item != BEDROCK and not is_void],
        _joined([curve for curve in borders if left_of.get(curve.reversed()) == BEDROCK], corners),
        list(dict.fromkeys(shape.item for shape in shapes if shape.item not in seen)),
        tolerance,
    )


def _tolerance(curves: list[Curve], levels: list[Stratum]) -> float:
    """That within which subdomains bond, so that no sliver is left between a shape and a layer that it should meet."""
    low, _, high, _ = bounding_box(loop_points(curves))
    shortest = min([*(curve.length for curve in curves), *(stratum.top - stratum.base for stratum in levels)])
    return max(min(1.5 * BONDING * abs(high - low), 0.01 * shortest), 1e-9 * abs(high - low) + 1e-14 * abs(low))


class _Stack:
    def __init__(self, levels: list[Stratum], outline: list[Curve], shapes: Sequence[Shape]) -> None:
        self._levels, self._outline, self._shapes = levels, outline, shapes
        self._faces = [shape.face for shape in shapes]
        self._tree = shapely.STRtree([shapely.box(*shapely.total_bounds(boxes(face[0], 0.0))) for face in self._faces])

    def top_at(self, point: complex) -> tuple[Item | None, bool]:
        """What lies uppermost there, and whether it is an opening."""
        for index in sorted(self._tree.query(shapely.Point(point.real, point.imag)), reverse=True):
            if face_contains(self._faces[index], point):
                return self._shapes[index].item, self._shapes[index].is_void
        if not encloses(self._outline, point):
            return None, True
        return next((Item("layers", own.layer) for own in self._levels if point.imag > own.base), BEDROCK), False


def _joined(curves: list[Curve], corners: set[complex]) -> list[Curve]:
    """Each once, and whole again where only something hidden crossed it. Arcs stay parted at their own corners."""
    leaving: dict[complex, dict[Curve, None]] = defaultdict(dict)
    for curve in curves:
        leaving[curve.start][curve] = leaving[curve.end][curve.reversed()] = None
    for vertex, own in list(leaving.items()):
        if len(own) == 2 and (whole := _continued(*own)) and not (whole.sweep and vertex in corners):
            for curve, new in zip(leaving.pop(vertex), (whole, whole.reversed())):
                del leaving[curve.end][curve.reversed()]
                leaving[curve.end][new] = None
    every = (curve for own in leaving.values() for curve in own)
    return [curve for curve in every if as_pair(curve.start) < as_pair(curve.end)]


def _continued(back: Curve, ahead: Curve) -> Curve | None:
    """The one curve that two make up, if they leave a point in opposite directions along one line or circle."""
    is_smooth = abs(back.tangent(0) + ahead.tangent(0)) < 1e-9
    is_alike = math.isclose(-back.sweep / back.length, ahead.sweep / ahead.length, rel_tol=1e-9)
    whole = Curve(back.end, ahead.end, ahead.sweep - back.sweep)
    return whole if is_smooth and is_alike and abs(whole.sweep) < 4 else None
