"""Tools that make and reshape subdomains."""

from __future__ import annotations

import math

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.editor.pen import DASHED, Pen
from sbfem_gui.app.editor.tool import Pointer, Tool
from sbfem_gui.geometry.curves import Curve, arc_through, circle, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.faces import add_outline, split_along
from sbfem_gui.model.edits.points import bent, insert_point, with_spare_point
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError, Item


def preview(pen: Pen, curves: list[Curve], place: complex, note: str, is_filled: bool = True) -> None:
    if is_filled and curves:
        pen.area([curves], translucent(pen.colours.selection, 0.12))
    pen.curves(curves, pen.colours.selection, 1.6)
    pen.text(place, note, pen.colours.selection, 12 - 12j, backed=True)


def length_note(offset: complex) -> str:
    return f"{abs(offset):.5g} m  ∠{math.degrees(math.atan2(offset.imag, offset.real)):.4g}°"


class PolygonTool(Tool):
    name, picture, shortcut = "Polygon", "vector-polygon", "P"
    tip = "Click the first corner of a subdomain, or type x; y."

    @property
    def hint(self) -> str:
        closing = " Click the first corner or press Enter to close." if len(self.places) > 2 else ""
        return f"Click the next corner, or type x; y, @dx; dy or a length.{closing}" if self.places else self.tip

    def press(self, pointer: Pointer) -> None:
        if len(self.places) > 2 and (pointer.place == self.places[0] or not self.has_left(self.places[0], pointer)):
            self.finish()
        elif pointer.place not in self.places:
            self.places.append(pointer.place)

    def finish(self) -> None:
        corners = self.places
        if len(corners) > 2 and not self.commit(
            "Draw a polygon", lambda m: add_outline(m, polygon(corners), self.sheet.material), "subdomains"
        ):
            self.places = corners

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places:
            curves = polygon([*self.places, pointer.place])
            preview(pen, curves, pointer.place, length_note(pointer.place - self.places[-1]))
            pen.dots(self.places, pen.colours.selection, 7)


class TwoPointTool(Tool):
    """Two clicks, or one drag."""

    second_hint: str
    _pressed: complex | None = None

    @property
    def hint(self) -> str:
        return self.second_hint if self.places else self.tip

    def press(self, pointer: Pointer) -> None:
        self._pressed = None if self.places else pointer.raw
        self._take(pointer)

    def release(self, pointer: Pointer) -> None:
        if self.places and self._pressed is not None and self.has_left(self._pressed, pointer):
            self._take(pointer)

    def _take(self, pointer: Pointer) -> None:
        if not self.places:
            self.places.append(pointer.place)
        elif pointer.place != self.places[0]:
            self.complete(self.places[0], pointer)

    def complete(self, start: complex, pointer: Pointer) -> None:
        raise NotImplementedError


class RectangleTool(TwoPointTool):
    name, picture, shortcut = "Rectangle", "vector-rectangle", "R"
    tip = "Click one corner of a rectangular subdomain, or type x; y."
    second_hint = "Click the opposite corner, or type x; y or @width; height."

    def complete(self, start: complex, pointer: Pointer) -> None:
        curves = polygon(bounding_box([start, pointer.place]))
        self.commit("Draw a rectangle", lambda model: add_outline(model, curves, self.sheet.material), "subdomains")

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        for start in self.places:
            size = pointer.place - start
            preview(
                pen,
                polygon(bounding_box([start, pointer.place])),
                pointer.place,
                f"{abs(size.real):.5g} × {abs(size.imag):.5g} m",
            )


class CircleTool(TwoPointTool):
    name, picture, shortcut = "Circle", "circle-outline", "C"
    tip = "Click the middle of a circular subdomain, or type x; y."
    second_hint = "Click a point on the circle, or type its radius."

    def complete(self, start: complex, pointer: Pointer) -> None:
        curves = self._outline(start, abs(pointer.place - start))
        self.commit("Draw a circle", lambda model: add_outline(model, curves, self.sheet.material), "subdomains")

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places and (radius := abs(pointer.place - self.places[0])):
            preview(pen, self._outline(self.places[0], radius), pointer.place, f"radius {radius:.5g} m")

    def _outline(self, centre: complex, radius: float) -> list[Curve]:
        """On an axis it is half a circle, and so a sphere."""
        upper, *_, lower = curves = circle(centre, radius)
        is_sphere = self.document.model.is_revolved and not centre.real
        return [lower, upper, Curve(upper.end, lower.start)] if is_sphere else curves


class SplitTool(TwoPointTool):
    name, picture, shortcut = "Split", "box-cutter", "K"
    tip = "Click the start of a line that cuts subdomains in two, on an edge or outside."
    second_hint = "Click the end of the cut, on another edge or beyond it."

    def complete(self, start: complex, pointer: Pointer) -> None:
        self.commit("Split", lambda model: split_along(model, start, pointer.place))

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        for start in self.places:
            preview(
                pen, [Curve(start, pointer.place)], pointer.place, length_note(pointer.place - start), is_filled=False
            )


class BendTool(TwoPointTool):
    name, picture, shortcut = "Arc", "vector-curve", "A"
    tip = "Click or drag an edge to bend it into an arc."
    second_hint = "Click a point that the arc passes through, or type its radius. A point on the chord straightens it."
    _edge: EdgeName = ("", "")

    def press(self, pointer: Pointer) -> None:
        if self.places or pointer.snap.edge:
            self._edge = self._edge if self.places else pointer.snap.edge or self._edge
            self.ignored = frozenset(self._edge)
            super().press(pointer)

    def read(self, text: str, cursor: complex, decimal: str) -> complex:
        if not self.places or any(mark in text for mark in ";<@") or ", " in text:
            return super().read(text, cursor, decimal)
        chord, radius = self._arc(cursor), parse_number(text, "m", decimal)
        if 2 * radius < abs(chord.end - chord.start):
            raise InputError(f"The radius must be at least half the chord, {abs(chord.end - chord.start) / 2:.5g} m.")
        return chord._replace(
            sweep=math.copysign(2 * math.asin(abs(chord.end - chord.start) / (2 * radius)), chord.sweep)
        ).point(0.5)

    def _arc(self, through: complex) -> Curve:
        return arc_through(*self.document.sketch.edges[self._edge][:2], through)

    def complete(self, start: complex, pointer: Pointer) -> None:
        edge, sweep = self._edge, self._arc(pointer.place).sweep
        self.commit("Bend an edge", lambda model: settled(bent(model, edge, sweep), model))

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places:
            arc = self._arc(pointer.place)
            pen.curves([arc._replace(sweep=0)], pen.colours.selection, 1, DASHED)
            preview(
                pen, [arc], pointer.place, f"radius {arc.radius:.5g} m" if arc.sweep else "straight", is_filled=False
            )


class PointTool(Tool):
    name, picture, shortcut = "Point", "vector-point", "I"
    tip = "Click an edge to insert a point in it, or type x; y."

    def press(self, pointer: Pointer) -> None:
        if edge := pointer.snap.edge:
            self.commit("Insert a point", lambda model: insert_point(model, edge, pointer.place)[0])
            self.document.select([Item("points", list(self.document.model.points)[-1])])
        elif self.document.model.ground and not pointer.snap.point:
            self.commit("Add a point", lambda model: with_spare_point(model, pointer.place))
        elif not pointer.snap.point:
            self.document.refused.emit("A point can only be inserted on an edge.")
