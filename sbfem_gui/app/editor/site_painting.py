"""A layer table as a drawing: ground that fills the view, and each shape over those before it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtGui import QColor

from sbfem_gui.app.controls.theme import colour_of, translucent
from sbfem_gui.app.editor.painting import FILL_OPACITY, Painting
from sbfem_gui.app.editor.pen import DASHED, DOTTED, HATCHED, Pen
from sbfem_gui.app.editor.symbols import Symbols
from sbfem_gui.geometry.curves import Curve, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.edits.conform import edge_name
from sbfem_gui.model.edits.entries import MADE
from sbfem_gui.model.edits.materials import constant_of
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.edits.waves import shown_place
from sbfem_gui.model.ground.shapes import Shape, all_shapes, shapes_of
from sbfem_gui.model.ground.strata import ground_outline, strata, surface_curves
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model, as_complex, as_pair

LAYER_NAME_INDENT = 46
# In pixels. Lines between thinner layers would hide them.
THINNEST_OUTLINED = 7
WATER = "#1c86c8"


def painting_of(pen: Pen, sketch: Sketch, model: Model) -> Painting:
    return SitePainting(pen, sketch, model) if model.ground else Painting(pen, sketch, model)


class SitePainting(Painting):
    """It paints from the shapes themselves, so that a drag can be shown without laying them out."""

    def __init__(self, pen: Pen, sketch: Sketch, model: Model) -> None:
        super().__init__(pen, sketch, model)
        assert model.ground
        self.symbols = Symbols(pen, sketch.laid, _as_dragged(sketch, model))
        seen = [pen.viewport.to_model(corner) for corner in (0j, pen.viewport.size)]
        low, _, high, _ = bounding_box(
            [*seen, *map(as_complex, model.points.values()), 1j * model.ground.level], pen.pixels(20)
        )
        self._left, self._right, self._bottom, self._top = low.real, high.real, low.imag, high.imag
        self._surface, self._strata = surface_curves(model, low.real, high.real), strata(model.ground)

    def draw(self, items: Iterable[Item], labelled: bool = True) -> None:
        pen, items = self.pen, list(items)
        if not any(item.kind == "layers" for item in items):
            return
        self._draw_ground()
        self._draw_water()
        for shape in all_shapes(self._model):
            self._draw_shape(shape)
        self._draw_free_edges()
        for item in items:
            if item.kind not in MADE:
                self.symbols.draw(item)
        if labelled:
            pen.dots(map(as_complex, self._model.points.values()), pen.colours.ink, 4.5)
            self._draw_centres([item for item in items if item.kind == "subdomains"])

    def outline(self, item: Item) -> list[Curve]:
        if item.kind == "subdomains":
            return [curve for shape in shapes_of(self._model, item.key) for loop in shape.face for curve in loop]
        return [self._across(own.base) for own in self._strata if own.layer == item.key and own.base > -math.inf]

    def fill(self, item: Item, shade: Callable[[float], QColor]) -> None:
        for shape in shapes_of(self._model, item.key) if item.kind == "subdomains" else ():
            self.pen.area(shape.face, shade(FILL_OPACITY))
        for stratum in (own for own in self._strata if Item("layers", own.layer) == item):
            with self.pen.clipped(ground_outline(self._surface, self._bottom)):
                self.pen.area(
                    [self._band(self._top if stratum is self._strata[0] else stratum.top, stratum.base)],
                    shade(FILL_OPACITY),
                )

    def _across(self, height: float) -> Curve:
        return Curve(complex(self._left, height), complex(self._right, height))

    def _band(self, top: float, base: float) -> list[Curve]:
        return polygon(
            bounding_box([complex(self._left, max(base, self._bottom)), complex(self._right, max(top, self._bottom))])
        )

    def _draw_ground(self) -> None:
        pen, model = self.pen, self._model
        for stratum in self._strata:
            self.fill(
                Item("layers", stratum.layer),
                partial(translucent, colour_of(model, model.layers[stratum.layer].material)),
            )
        with pen.clipped(ground_outline(self._surface, self._bottom)):
            thick = (own for own in self._strata if own.top - own.base > pen.pixels(THINNEST_OUTLINED))
            pen.curves(
                (self._across(own.base) for own in thick if own.base > self._bottom), pen.colours.faint, 1.0, DASHED
            )
            if self._strata and self._strata[-1].base > self._bottom:
                pen.area([self._band(self._strata[-1].base, -math.inf)], pen.colours.faint, HATCHED)
                self._name("rigid bedrock", self._strata[-1].base, -math.inf)
            for stratum in self._strata:
                self._name(
                    _described(model, stratum.layer), min(stratum.top, self._surface[0].start.imag), stratum.base
                )

    def _draw_water(self) -> None:
        """Its sign is a triangle that stands on it."""
        pen, ground = self.pen, self._model.ground
        if ground and ground.water_depth is not None:
            height = ground.level - ground.water_depth
            with pen.clipped(ground_outline(self._surface, self._bottom)):
                pen.curves([self._across(height)], WATER, 1.3)
            tip = complex(pen.viewport.to_model(pen.viewport.size.real - 110).real, height)
            pen.fill([tip, tip + pen.pixels(1) * (6 + 10j), tip + pen.pixels(1) * (-6 + 10j)], WATER)
            pen.text(tip + pen.pixels(8) * 1j, "water table", WATER, 7)

    def _name(self, text: str, top: float, base: float) -> None:
        pen = self.pen
        if top - base > pen.pixels(pen.painter.fontMetrics().height()):
            # Just under the surface is where probes have their names.
            depth = 34 if self._model.probes and top >= self._surface[0].start.imag else 14
            middle = top - min((top - base) / 2, pen.pixels(depth))
            # Works round an axis lie near it, so there the names keep to the other side.
            pixel, side = (pen.viewport.size.real - 8, -1) if self._model.is_revolved else (LAYER_NAME_INDENT, 1)
            pen.text(complex(pen.viewport.to_model(pixel).real, middle), text, pen.colours.ink, side)

    def _draw_shape(self, shape: Shape) -> None:
        pen, part = self.pen, self._model.subdomains[shape.item.key]
        if not part.off:
            pen.area(shape.face, pen.colours.paper)
        if not part.off and not shape.is_void:
            pen.area(shape.face, translucent(colour_of(self._model, part.material), 0.8))
        pen.curves(
            (curve for loop in shape.face for curve in loop), pen.colours.faint, 1.0, DOTTED if part.off else DASHED
        )

    def _draw_free_edges(self) -> None:
        """Which they are is not yet known during a drag."""
        laid = self._sketch.laid
        curves = self._surface
        if self._model is self._sketch.model:
            held = {
                edge_name(*pair)
                for own in laid.model.supports[len(self._model.supports) :]
                for pair in pairwise(own.along)
            }
            held |= set(filter(laid.is_on_axis, laid.edges))
            curves = [curve for name, curve in laid.edges.items() if laid.is_free(name) and name not in held]
            low, _, high, _ = bounding_box([curve.start for curve in laid.edges.values()] or [0j])
            for end, side in ((self._surface[0].start, low.real), (self._surface[-1].end, high.real)):
                curves += [Curve(end, complex(side, end.imag))] * (not low.real < end.real < high.real)
        self.pen.curves(curves, self.pen.colours.ink, 1.6)


def _described(model: Model, layer: int) -> str:
    name = model.layers[layer].material
    speed = constant_of(model.materials[name], "shear_speed", model.plane) if name in model.materials else None
    return name if speed is None else f"{name}, {speed:.4g} m/s"


def _as_dragged(sketch: Sketch, model: Model) -> Model:
    """The laid model, with the points, waves, probes and reference points where a drag has them."""
    laid = sketch.laid.model
    footings = tuple(replace(own, reference=dragged.reference) for own, dragged in zip(laid.footings, model.footings))
    waves = tuple(replace(wave, at=as_pair(shown_place(model, sketch.topology, wave))) for wave in model.waves)
    return replace(laid, points={**laid.points, **model.points}, probes=model.probes, footings=footings, waves=waves)
