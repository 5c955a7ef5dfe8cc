"""Tools that put far fields, loads, supports, footings and probes on the drawing."""

from __future__ import annotations

from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.sheet import Sheet
from sbfem_gui.app.editor.snapping import REACH_PIXELS
from sbfem_gui.app.editor.tool import Pointer, Tool
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.edits import conditions
from sbfem_gui.model.edits.conform import EdgeName, edge_name
from sbfem_gui.model.edits.far_fields import add_far_fields
from sbfem_gui.model.edits.footings import add_footings, make_rigid
from sbfem_gui.model.edits.points import insert_point
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.values import Model, as_pair


class FarFieldTool(Tool):
    name, picture, shortcut = "Far field", "arrow-expand-all", "F"
    tip = "Click the outer edges beyond which the ground goes on for ever."

    @classmethod
    def suits(cls, model: Model) -> bool:
        return model.ground is None

    @property
    def hint(self) -> str:
        return (
            "Click more edges, then press Enter or the right button to make the far field."
            if self.is_busy
            else self.tip
        )

    @property
    def is_busy(self) -> bool:
        return bool(self.document.selected("edges"))

    @property
    def shows_snap(self) -> bool:
        return False

    def press(self, pointer: Pointer) -> None:
        if edge := self.sheet.edge_under(pointer.raw):
            chosen, item = self.document.selected("edges"), Item("edges", edge)
            self.document.select([other for other in chosen if other != item] if item in chosen else [*chosen, item])

    def finish(self) -> None:
        edges = [item.key for item in self.document.selected("edges")]
        if edges:
            self.commit("Add a far field", lambda model: add_far_fields(model, edges), "unbounded")

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if edge := self.sheet.edge_under(pointer.raw):
            pen.curves([self.document.sketch.edges[edge]], pen.colours.probe, 3)


class EdgeTool(Tool):
    """A click takes a whole edge, or all selected edges if it is one of them. A drag takes part of an edge."""

    kind: str

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        return "Click one of the selected edges to take them all." if self.document.selected("edges")[1:] else self.tip

    @property
    def sketch(self) -> Sketch:
        return self.document.sketch.laid

    def on_edges(self, model: Model, edges: list[EdgeName]) -> Model:
        raise NotImplementedError

    def on_point(self, model: Model, name: str) -> Model:
        raise InputError(self.tip)

    def elsewhere(self, model: Model, place: complex) -> Model:
        raise InputError(self.tip)

    def press(self, pointer: Pointer) -> None:
        self._pressed, self.places = pointer, [pointer.place]

    def release(self, pointer: Pointer) -> None:
        if self.places and (pressed := self._pressed):
            self.commit(f"Add a {self.name.lower()}", lambda model: self._add(model, pressed, pointer), self.kind)

    def _add(self, model: Model, pressed: Pointer, released: Pointer) -> Model:
        sketch = self.document.sketch
        if self.has_left(pressed.raw, released):
            return sketch.on_laid(lambda laid: self.on_edges(*self._stretch(laid, pressed.place, released.place)))
        if name := pressed.snap.point:
            return sketch.on_laid(lambda laid: self.on_point(laid, name))
        if edge := pressed.snap.edge:
            chosen = sketch.laid_edges([item.key for item in self.document.selected("edges")])
            return sketch.on_laid(lambda laid: self.on_edges(laid, chosen if edge in chosen else [edge]))
        return self.elsewhere(model, pressed.raw)

    def _along(self, start: complex, end: complex) -> list[tuple[EdgeName, Curve]]:
        """The parts of edges between two places on one edge, or on a straight run of edges."""
        sketch, line, parts = self.sketch, Curve(start, end), []
        slack = sketch.topology.graph.tolerance
        for edge, curve in sketch.edges.items() if start != end else ():
            is_shared = max(curve.distance(start), curve.distance(end)) <= slack
            if is_shared or (
                not curve.sweep and all(abs(line.point(line.parameter(p)) - p) <= slack for p in curve[:2])
            ):
                low, high = sorted(min(1.0, max(0.0, curve.parameter(place))) for place in (start, end))
                parts += [(edge, curve.part(low, high))] if high - low > 2e-4 else []
        return parts

    def _stretch(self, model: Model, start: complex, end: complex) -> tuple[Model, list[EdgeName]]:
        edges = []
        for edge, part in self._along(start, end):
            first, last = (
                min((start, end, place), key=lambda typed: abs(typed - place) > 1e-9 * part.length)
                for place in part[:2]
            )
            model, low = insert_point(model, edge, first)
            model, high = insert_point(model, (low, edge[1]), last)
            edges.append(edge_name(low, high))
        if not edges:
            raise InputError("Drag along an edge, from one place on it to another.")
        return model, edges

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places:
            parts = [part for _, part in self._along(self.places[0], pointer.place)]
            pen.curves(parts, pen.colours.selection, 5)
            if parts:
                pen.text(
                    pointer.place,
                    f"{sum(part.length for part in parts):.5g} m",
                    pen.colours.selection,
                    12 - 12j,
                    backed=True,
                )
        elif pointer.snap.edge:
            pen.curves([self.sketch.edges[pointer.snap.edge]], pen.colours.probe, 3)


class LoadTool(EdgeTool):
    name, picture, shortcut, kind = "Load", "arrow-collapse-down", "L", "loads"
    tip = "Click an edge or drag along part of one for a pressure, or click a point for a force. Then set its size."

    def on_edges(self, model: Model, edges: list[EdgeName]) -> Model:
        return conditions.add_edge_loads(model, edges)

    def on_point(self, model: Model, name: str) -> Model:
        return conditions.add_point_force(model, name)


class SupportTool(EdgeTool):
    name, picture, shortcut, kind = "Support", "triangle-outline", "U", "supports"
    tip = "Choose the kind above the drawing, then click an edge, a point or a ray, or drag along part of an edge."

    def on_edges(self, model: Model, edges: list[EdgeName]) -> Model:
        return conditions.add_edge_supports(model, edges, self.sheet.support_kind)

    def on_point(self, model: Model, name: str) -> Model:
        return conditions.add_point_support(model, name, self.sheet.support_kind)

    def elsewhere(self, model: Model, place: complex) -> Model:
        sketch = self.document.sketch
        name = sketch.ray_near(place, REACH_PIXELS / self.sheet.viewport.scale)
        if name is None:
            return super().elsewhere(model, place)
        return conditions.add_ray_support(model, name, dict(sketch.rays)[name].tangent(0), self.sheet.support_kind)


class FootingTool(EdgeTool):
    name, picture, shortcut, kind = "Footing", "tray-full", "G", "footings"
    tip = "Click inside a subdomain to make it a rigid footing, or click or drag along edges to bond one to them."

    def on_edges(self, model: Model, edges: list[EdgeName]) -> Model:
        return add_footings(model, edges)

    def elsewhere(self, model: Model, place: complex) -> Model:
        part = self.document.sketch.part_at(place)
        return make_rigid(model, part) if part and part.kind == "subdomains" else super().elsewhere(model, place)


class ProbeTool(Tool):
    name, picture, shortcut = "Probe", "map-marker-plus-outline", "B"
    tip = "Click or type x; y to pin a point. Drag to pin a line."
    _pressed = 0j

    def press(self, pointer: Pointer) -> None:
        self._pressed, self.places = pointer.raw, [pointer.place]

    def release(self, pointer: Pointer) -> None:
        if self.places:
            start, end = (
                as_pair(self.places[0]),
                as_pair(pointer.place) if self.has_left(self._pressed, pointer) else None,
            )
            self.commit("Pin a probe", lambda model: conditions.add_probe(model, start, end), "probes")

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        pen.curves([Curve(start, pointer.place) for start in self.places], pen.colours.probe, 1.6)
