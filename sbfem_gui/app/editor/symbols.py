"""The usual symbols for loads, supports, footings, waves and probes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.editor.pen import AXIS, HATCHED, Pen
from sbfem_gui.app.editor.wave_symbol import draw_wave
from sbfem_gui.geometry.curves import Curve, dot, unit
from sbfem_gui.model.chains import Outlines, loops_of, rigid_parts
from sbfem_gui.model.derived.footings import reference_of
from sbfem_gui.model.derived.probes import in_section, section_point
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.edits.sketch import Sketch, ray_direction
from sbfem_gui.model.edits.waves import shown_place
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Footing, Load, Model, Names, Probe, Support, Vector, Wave, as_complex, as_triple

ARROW = 30
MOST_SYMBOLS = 400


class Symbols:
    """`handles` collects, for picking, the places where each item was drawn."""

    def __init__(self, pen: Pen, sketch: Sketch, model: Model) -> None:
        self._pen, self._sketch, self._model, self._outlines = pen, sketch, model, Outlines(model)
        self.handles: list[tuple[complex, Item]] = []

    def draw(self, item: Item, colour: str | None = None) -> None:
        shades = self._pen.colours
        draw, own = {
            "loads": (self._load, shades.load),
            "supports": (self._support, shades.support),
            "footings": (self._footing, shades.ink),
            "waves": (self._wave, shades.load),
            "probes": (self._probe, shades.probe),
        }[item.kind]
        self.handles += [(place, item) for place in draw(entry(self._model, item), colour or own)]  # type: ignore[operator]

    def _curves(self, chain: Names) -> list[Curve]:
        """With the solid on their left."""
        pairs = (pair if pair in self._sketch.solid_on_left else pair[::-1] for pair in pairwise(chain))
        return [curve for pair in pairs if (curve := self._outlines.curve(*pair)).start != curve.end]

    def _stations(self, curves: list[Curve], spacing: float, with_ends: bool) -> Iterator[tuple[complex, complex]]:
        """Evenly spaced points, each with the normal that points into the solid."""
        for curve in curves:
            count = min(MOST_SYMBOLS, max(1, round(curve.length / self._pen.pixels(spacing))))
            for fraction in (
                [i / count for i in range(count + 1)] if with_ends else [(i + 0.5) / count for i in range(count)]
            ):
                if self._pen.viewport.shows(self._pen.viewport.to_screen(curve.point(fraction))):
                    yield curve.point(fraction), 1j * curve.tangent(fraction)

    def _load(self, load: Load, colour: str) -> Iterator[complex]:
        pen = self._pen
        if load.at and load.force:
            yield from self._force(self._outlines.point(load.at), load.force, colour)
        curves = self._curves(load.along)
        vector = as_complex(load.traction) if load.traction else complex(load.pressure or 0)
        along_z = as_triple(load.traction or (0.0, 0.0))[2]
        for point, inward in self._stations(curves, 20, with_ends=True):
            if along_z:
                yield self._along_z(point - pen.pixels(ARROW + 8 if vector else 8) * inward, along_z, colour)
            if along_z and not vector:
                continue
            direction = unit(vector or 1) * (1 if load.traction else inward)
            slope = dot(direction, inward)
            # Arrows stay outside the solid: they end on the edge if they push, and start on it if they pull.
            shift = ARROW * direction if slope < -0.3 else -8 * inward + 8 * direction if slope < 0.3 else 0
            length = ARROW if abs(slope) >= 0.3 else 16
            tip = point + pen.pixels(1) * shift
            yield (tip + pen.arrow(tip, direction, length, colour)) / 2
        if curves:
            middle = curves[len(curves) // 2]
            text = format_number(math.hypot(*load.traction) if load.traction else vector.real, "Pa", 4)
            room = (ARROW + 2) * (bool(vector) or not along_z) + 16 * bool(along_z)
            pen.text(middle.point(0.5), text + _phase_note(load.phase), colour, -1j * middle.tangent(0.5) * room)

    def _force(self, point: complex, force: Vector, colour: str) -> Iterator[complex]:
        pen, (x, y, z) = self._pen, as_triple(force)
        direction = unit(complex(x, y) or -1j)
        tail = pen.arrow(point, direction, 46, colour, 2.4) if x or y or not z else point
        yield from (point + (tail - point) * fraction for fraction in (0.4, 0.7, 1))
        if z:
            yield (tail := self._along_z(tail - pen.pixels(9) * direction, z, colour))
        pen.text(
            tail,
            format_number(math.hypot(*force), self._model.total("N"), 4),
            colour,
            -(8 if z else 2) * direction,
            backed=True,
        )

    def _along_z(self, point: complex, size: float, colour: str) -> complex:
        """An arrow that is seen from its tip or from its tail, or a bare ring for a held motion."""
        pen, arm = self._pen, self._pen.pixels(3.5)
        pen.ring(point, 5.5, colour, 1.3, pen.colours.paper)
        if size > 0:
            pen.dots([point], colour, 4.2)
        elif size < 0:
            pen.curves([Curve(point - arm * step, point + arm * step) for step in (1 + 1j, 1 - 1j)], colour, 1.3)
        return point

    def _support(self, support: Support, colour: str) -> Iterator[complex]:
        stations = list(self._stations(self._curves(support.along), 30, with_ends=False))
        if support.at:
            stations = [(self._outlines.point(support.at), 1j if support.uy is not None else 1)]
        if support.ray:
            stations = list(self._stations(self._rays(support.ray), 30, with_ends=False))
            self._pen.curves(self._rays(support.ray), colour, 1.2, AXIS)
        is_roller = support.ux is None or support.uy is None
        for point, inward in stations if support.uz or (is_roller and support.uz is not None) else ():
            yield self._along_z(point - self._pen.pixels(22) * inward, support.uz or 0.0, colour)
        for point, inward in () if support.ux is None and support.uy is None else stations:
            held = (1j if support.ux is None else 1) if is_roller else inward
            step = self._pen.pixels(1) * (held if dot(held, inward) >= 0 else -held)
            self._bearing(point, step, is_roller, colour)
            yield point - 8 * step
        motion = complex(support.ux or 0, support.uy or 0)
        if motion and stations:
            point, inward = stations[len(stations) // 2]
            self._pen.arrow(point + self._pen.pixels(ARROW) * unit(motion), unit(motion), ARROW, colour, 2.2)
            self._pen.text(point, format_number(abs(motion), "m", 4) + _phase_note(support.phase), colour, -18 * inward)

    def _rays(self, name: str) -> list[Curve]:
        """With the solid on their left."""
        start, topology = self._outlines.point(name), self._sketch.topology
        ends_here = any(r.vertex == topology.vertex_of.get(name) and r.left is None for r in topology.rays)
        directions = [ray_direction(far, start) for far in self._model.unbounded if name in far.boundary][:1]
        rays = [Curve(start, start + self._sketch.ray_length * direction) for direction in directions if direction]
        return [ray.reversed() for ray in rays] if ends_here else rays

    def _bearing(self, point: complex, step: complex, is_roller: bool, colour: str) -> None:
        pen = self._pen
        corners = [point + step * offset for offset in (0, -9 + 6j, -9 - 6j, 0)]
        lines = [Curve(*pair) for pair in pairwise(corners)]
        if is_roller:
            lines.append(Curve(point + step * (-13 + 8j), point + step * (-13 - 8j)))
        else:
            lines += [Curve(point + step * complex(-9, y), point + step * complex(-14, y - 4)) for y in (-5, -1, 3, 7)]
        pen.curves(lines, colour, 1.2)

    def _footing(self, footing: Footing, colour: str) -> Iterator[complex]:
        pen, curves = self._pen, self._curves(footing.along)
        for curve in curves:
            points = [(curve.point(t), -1j * curve.tangent(t) * pen.pixels(9)) for t in curve.stations(0.1)]
            pen.fill([point for point, _ in points] + [point + out for point, out in reversed(points)], colour)
        yield from (point - pen.pixels(7) * inward for point, inward in self._stations(curves, 8, with_ends=True))
        for part in rigid_parts(self._model, footing):
            loops = [self._outlines.chain(loop) for loop in loops_of(entry(self._model, part))]
            pen.area(loops, translucent(colour, 0.45), HATCHED)
            pen.curves((curve for loop in loops for curve in loop), colour, 3.5)
        reference = as_complex(footing.reference) if footing.reference else self._centroid(footing)
        if reference is not None:
            if any(footing.force):
                yield from self._force(reference, footing.force, pen.colours.load)
            if footing.moment:
                arc = Curve(reference + pen.pixels(20), reference - pen.pixels(20), 3.14)
                arc = arc if footing.moment > 0 else arc.reversed()
                pen.curves([arc], pen.colours.load, 1.6)
                pen.arrow(arc.end, arc.tangent(0.95), 6, pen.colours.load)
            pen.text(reference, self._footing_note(footing), pen.colours.load, 24 + 14j)
            pen.ring(reference, 3.5, colour, fill=pen.colours.paper)
            yield reference

    def _footing_note(self, footing: Footing) -> str:
        sizes = (("moment", footing.moment), ("torque", footing.torque))
        texts = (f"{name} {format_number(size, self._model.total('N·m'), 4)}" for name, size in sizes if size)
        return (", ".join(texts) + _phase_note(footing.phase)).strip()

    def _centroid(self, footing: Footing) -> complex | None:
        """From the footing alone, which is quick enough to follow a drag."""
        parts = tuple(entry(self._model, part) for part in rigid_parts(self._model, footing))
        alone = replace(self._model, subdomains=parts, footings=(footing,), unbounded=(), supports=(), loads=())
        return reference_of(Topology(alone), 0)

    def _wave(self, wave: Wave, colour: str) -> list[complex]:
        return draw_wave(self._pen, wave, shown_place(self._model, self._sketch.topology, wave), colour)

    def _probe(self, probe: Probe, colour: str) -> Iterator[complex]:
        ends = [section_point(self._model, end) for end in (probe.at, probe.to) if end]
        # Round an axis, a straight line is curved in the section.
        line = np.linspace(as_triple(probe.at), as_triple(probe.to or probe.at), 25 if self._model.is_revolved else 2)
        self._pen.curves([Curve(*pair) for pair in pairwise(in_section(self._model, line)[0].tolist())], colour, 1.6)
        for end in ends:
            self._pen.fill([end + self._pen.pixels(6) * 1j**quarter for quarter in range(4)], colour)
        self._pen.text(ends[0], probe.name, colour, 4 - 4j)
        yield from (*ends, sum(ends) / len(ends))


def _phase_note(phase: float) -> str:
    return f" ∠{phase:g}°" if phase else ""
