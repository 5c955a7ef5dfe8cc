"""The model as a drawing: fills, fading rays, free and bonded edges, points, centres and symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise

from PySide6.QtGui import QColor, QPainter

from sbfem_gui.app.controls.theme import colour_of, translucent
from sbfem_gui.app.editor.pen import AXIS, DASHED, Pen
from sbfem_gui.app.editor.symbols import Symbols
from sbfem_gui.geometry.curves import Curve, loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.chains import Outlines, loops_of
from sbfem_gui.model.edits.conform import edge_name
from sbfem_gui.model.edits.entries import CONDITIONS, MADE, PARTS, entry
from sbfem_gui.model.edits.sketch import Sketch, ray_direction
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model, Names, Unbounded, as_complex

FILL_OPACITY = 0.45
FADE_STEPS = 24
MOST_LABELS = 40


def all_items(model: Model) -> list[Item]:
    kinds = (*MADE, *CONDITIONS, "waves", "probes")
    return [Item(kind, index) for kind in kinds for index in range(len(getattr(model, kind)))]


def chains_of(model: Model, item: Item) -> list[Names]:
    if item.kind == "subdomains":
        return loops_of(entry(model, item))
    return [entry(model, item).boundary] if item.kind == "unbounded" else []


class Painting:
    """`model` is the sketch's, or that with some points moved."""

    def __init__(self, pen: Pen, sketch: Sketch, model: Model) -> None:
        self.pen, self._sketch, self._model = pen, sketch, model
        self.outlines, self.symbols = Outlines(model), Symbols(pen, sketch, model)

    def draw(self, items: Iterable[Item], labelled: bool = True) -> None:
        pen, model, items = self.pen, self._model, list(items)
        parts = [item for item in items if item.kind in PARTS]
        for item in parts:
            self.fill(item, partial(translucent, colour_of(model, entry(model, item).material)))
        edges = {edge_name(*pair) for item in parts for chain in chains_of(model, item) for pair in pairwise(chain)}
        free = {edge for edge in edges if self._sketch.is_free(edge) and not self._sketch.is_on_axis(edge)}
        pen.curves((self.outlines.curve(*edge) for edge in edges - free), pen.colours.faint, 1.0, DASHED)
        pen.curves((self.outlines.curve(*edge) for edge in free), pen.colours.ink, 2.0)
        for item in items:
            if item.kind not in PARTS:
                self.symbols.draw(item)
        if labelled:
            self._draw_points({name for edge in edges for name in edge})
            self._draw_centres(parts)

    def draw_axis(self) -> None:
        """Of a body of revolution, with the side on which nothing is drawn greyed out."""
        if not self._model.is_revolved:
            return
        pen, top_left, bottom = (
            self.pen,
            self.pen.viewport.to_model(0j),
            self.pen.viewport.to_model(self.pen.viewport.size).imag,
        )
        corners = bounding_box([complex(min(top_left.real, 0), top_left.imag), 1j * bottom])
        pen.fill(corners, translucent(pen.colours.faint, 0.13))
        pen.curves([Curve(1j * bottom, 1j * top_left.imag)], pen.colours.ink, 1.4, AXIS)
        pen.text(1j * (top_left.imag - pen.pixels(28)), "↻ axis of revolution", pen.colours.faint, 3)

    def outline(self, item: Item) -> list[Curve]:
        return [curve for chain in chains_of(self._model, item) for curve in self.outlines.chain(chain)]

    def fill(self, item: Item, shade: Callable[[float], QColor]) -> None:
        """`shade` gives the colour at an opacity."""
        if item.kind == "subdomains":
            self.pen.area([self.outlines.chain(loop) for loop in chains_of(self._model, item)], shade(FILL_OPACITY))
        elif len(entry(self._model, item).boundary) > 1:
            self._fade(entry(self._model, item), shade)

    def _fade(self, far: Unbounded, shade: Callable[[float], QColor]) -> None:
        pen, curves = self.pen, self.outlines.chain(far.boundary)
        points = [curve.point(index / 8) for curve in curves for index in range(8)] + [curves[-1].end]
        rays = [self._sketch.ray_length * ray_direction(far, point) for point in points]
        for step in range(FADE_STEPS):
            inner, outer = (
                [point + ray * (step + side) / FADE_STEPS for point, ray in zip(points, rays)] for side in (0, 1)
            )
            strength = 1 - step / FADE_STEPS
            inner = inner if step else [*loop_points(curves), curves[-1].end]
            pen.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            pen.fill(inner + outer[::-1], shade(FILL_OPACITY * strength))
            pen.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            pieces = [Curve(p + r * step / FADE_STEPS, end) for p, r, end in zip(points, rays, outer)]
            every = 2 if len(curves) < 5 else 8
            pen.curves(pieces[::every], translucent(pen.colours.faint, 0.6 * strength))
            pen.curves(
                [pieces[i] for i in (0, -1) if self._is_free_ray(far.boundary[i])],
                translucent(pen.colours.ink, strength),
                2,
            )

    def _is_free_ray(self, name: str) -> bool:
        topology = self._sketch.topology
        return any(ray.vertex == topology.vertex_of.get(name) and topology.is_free_ray(ray) for ray in topology.rays)

    def _draw_points(self, names: set[str]) -> None:
        pen, viewport = self.pen, self.pen.viewport
        shown = {
            name: point for name in names if viewport.shows(viewport.to_screen(point := self.outlines.point(name)))
        }
        pen.dots(shown.values(), pen.colours.ink, 5.5 if len(shown) < 300 else 2.5)
        placed: list[complex] = []
        for name, point in sorted(shown.items()) if len(shown) <= MOST_LABELS else ():
            if all(abs(point - other) > pen.pixels(16) for other in placed):
                placed.append(point)
                pen.text(point, name, pen.colours.faint, 1 - 1j)

    def _draw_centres(self, parts: list[Item]) -> None:
        centres = [(as_complex(centre), item) for item in parts if (centre := entry(self._model, item).centre)]
        self.symbols.handles += centres
        shown = [centre for centre, _ in centres if self.pen.viewport.shows(self.pen.viewport.to_screen(centre))]
        if len(shown) > 150:
            self.pen.dots(shown, self.pen.colours.faint, 3)
        for centre in shown if len(shown) <= 150 else ():
            self.pen.target(centre, self.pen.colours.ink)
