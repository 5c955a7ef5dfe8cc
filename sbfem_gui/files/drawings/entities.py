"""The entities of a DXF drawing as lines and arcs, in the drawing's own unit."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from sbfem_gui.geometry.curves import Curve, arc_through, cross
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

# A spline or an ellipse becomes arcs that stay within this fraction of its own size.
FIT_TOLERANCE = 2e-4


class CurveReader:
    """`skipped` counts the entities that are no outline. `deviation` is the largest that a fit was allowed."""

    def __init__(self, document: Any) -> None:
        self.skipped: Counter[str] = Counter()
        self.deviation = 0.0
        self._hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        self._seen = 0

    def read(self, entities: Iterable[Any], depth: int = 0) -> Iterator[Curve]:
        if depth > limits.NESTING:
            raise InputError(f"its blocks nest deeper than the limit of {limits.NESTING}, or contain themselves.")
        for entity in entities:
            self._count()
            layer = entity.dxf.get("layer", "0").lower() if entity.dxf.is_supported("layer") else "0"
            # In a block, layer 0 stands for that of the insert, which is visible or we would not be here.
            if layer in self._hidden and not (depth and layer == "0"):
                self.skipped["on hidden layers"] += 1
            else:
                yield from self._curves(entity, depth)

    def _count(self) -> None:
        self._seen += 1
        if self._seen > limits.DRAWING_ENTITIES:
            raise InputError(f"it has more entities than the limit of {limits.DRAWING_ENTITIES:,}.")

    def _placed(self, curves: Iterable[Curve], matrix: Any) -> Iterator[Curve]:
        """A block's curves where an insert puts them. Unequal scales turn arcs into ellipses."""
        across, up, origin = _place(matrix.ux), _place(matrix.uy), _place(matrix.origin)
        stretch = max(abs(across), abs(up))
        keeps_circles = min(abs(up - 1j * across), abs(up + 1j * across)) <= 1e-9 * stretch
        outside, self.deviation = self.deviation, 0.0
        curves = list(curves)
        self.deviation = max(outside, stretch * self.deviation)
        for curve in curves:
            points = [origin + point.real * across + point.imag * up for point in curve.polyline(0.01)]
            if keeps_circles or not curve.sweep:
                yield Curve(points[0], points[-1], curve.sweep * math.copysign(1, cross(across, up)) or 0.0)
            else:
                tolerance = FIT_TOLERANCE * stretch * min(curve.radius, curve.length)
                self.deviation = max(self.deviation, tolerance)
                yield from _fit_arcs(points, 0.8 * tolerance)

    def _curves(self, entity: Any, depth: int) -> Iterator[Curve]:
        kind = entity.dxftype()
        if kind == "LINE":
            yield Curve(_place(entity.dxf.start), _place(entity.dxf.end))
        elif kind in ("ARC", "CIRCLE"):
            yield from _arcs(entity)
        elif kind in ("SPLINE", "ELLIPSE"):
            yield from self._fitted(entity)
        elif kind == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                self._count()
                yield from self._placed(self.read(insert.block() or (), depth + 1), insert.matrix44())
        elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
            yield from self.read(entity.virtual_entities(), depth + 1)
        else:
            self.skipped[kind] += 1

    def _fitted(self, entity: Any) -> Iterator[Curve]:
        rough = [_place(point) for point in entity.flattening(math.inf, 16)]
        tolerance = FIT_TOLERANCE * max((abs(point - rough[0]) for point in rough), default=0)
        if tolerance:
            self.deviation = max(self.deviation, tolerance)
            points = [_place(point) for point in entity.flattening(tolerance / 10, 16)]
            third = len(points) // 3
            for part in (points[: third + 1], points[third : 2 * third + 1], points[2 * third :]):
                yield from _fit_arcs(part, 0.8 * tolerance)


def _place(vector: Any) -> complex:
    if not abs(vector.x) + abs(vector.y) < limits.LARGEST_NUMBER:
        raise InputError("it has a coordinate that is not a finite number.")
    return complex(vector.x, vector.y)


def _arcs(entity: Any) -> Iterator[Curve]:
    """Through three points each, which is right whichever way up the entity's own plane is."""
    start = entity.dxf.start_angle if entity.dxftype() == "ARC" else 0.0
    span = (entity.dxf.end_angle - start) % 360 if entity.dxftype() == "ARC" else 0.0
    if not span and (entity.dxftype() == "CIRCLE" or entity.dxf.end_angle != start):
        span = 360.0
    count = math.ceil(span / 90) if span > 181 else 1
    points = [
        _place(point) for point in entity.vertices(start + span * step / (2 * count) for step in range(2 * count + 1))
    ]
    yield from (arc_through(points[step], points[step + 2], points[step + 1]) for step in range(0, 2 * count, 2))


def _fit_arcs(points: list[complex], tolerance: float) -> Iterator[Curve]:
    if len(points) < 2:
        return
    middle = len(points) // 2
    if points[0] != points[-1]:
        for curve in (Curve(points[0], points[-1]), arc_through(points[0], points[-1], points[middle])):
            between = ((first + second) / 2 for first, second in pairwise(points))
            if all(curve.distance(point) <= tolerance for point in (*points, *between)):
                yield curve
                return
    if len(points) > 2:
        yield from _fit_arcs(points[: middle + 1], tolerance)
        yield from _fit_arcs(points[middle:], tolerance)
