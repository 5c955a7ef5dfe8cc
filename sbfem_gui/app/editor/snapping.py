"""Where the cursor is taken to be: on a point, a midpoint, an edge or the grid."""

from __future__ import annotations

from typing import NamedTuple

from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.viewport import Viewport
from sbfem_gui.geometry.curves import Curve, polygon
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.sketch import Sketch

REACH_PIXELS = 9
MARKS = {
    "point": (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j),
    "midpoint": (1.3j, -1.2 - 0.8j, 1.2 - 0.8j),
    "edge": (1.3, 1.3j, -1.3, -1.3j),
}


class Snap(NamedTuple):
    place: complex
    kind: str = ""
    point: str | None = None
    edge: EdgeName | None = None


def on_grid(value: float, step: float) -> float:
    """Without the noise of binary fractions, so that 0.3 is saved as 0.3."""
    return float(f"{round(value / step) * step:.14g}") + 0.0


def snap(
    sketch: Sketch, viewport: Viewport, place: complex, to_grid: bool, ignored: frozenset[str] = frozenset()
) -> Snap:
    reach, step = REACH_PIXELS / viewport.scale, viewport.grid_step
    if name := sketch.point_near(place, reach, ignored):
        return Snap(sketch.outlines.point(name), "point", point=name)
    if edge := sketch.edge_near(place, reach, ignored):
        curve = sketch.edges[edge]
        if abs(curve.point(0.5) - place) <= reach:
            return Snap(curve.point(0.5), "midpoint", edge=edge)
        return Snap(_on_edge(curve, place, step) if to_grid else curve.nearest(place), "edge", edge=edge)
    if sketch.laid is not sketch and (beneath := snap(sketch.laid, viewport, place, to_grid, ignored)).kind in MARKS:
        # The surface, layers and buildings give a place, but are not this sketch's to name.
        return Snap(beneath.place, "edge")
    if to_grid:
        return Snap(complex(on_grid(place.real, step), on_grid(place.imag, step)), "grid")
    return Snap(complex(on_grid(place.real, step / 100), on_grid(place.imag, step / 100)))


def exactly(sketch: Sketch, place: complex) -> Snap:
    """A typed point stays where it is, but still knows what it lies on."""
    reach = sketch.topology.graph.tolerance
    name = sketch.point_near(place, reach)
    return Snap(place, "", name, None if name else sketch.edge_near(place, reach))


def _on_edge(curve: Curve, place: complex, step: float) -> complex:
    """Where a straight edge crosses the nearest grid line."""
    foot, chord = curve.nearest(place), curve.end - curve.start
    if curve.sweep:
        return foot
    if abs(chord.real) >= abs(chord.imag):
        x = on_grid(foot.real, step)
        crossing = complex(x, curve.start.imag + (x - curve.start.real) * chord.imag / chord.real)
    else:
        y = on_grid(foot.imag, step)
        crossing = complex(curve.start.real + (y - curve.start.imag) * chord.real / chord.imag, y)
    return crossing if 1e-3 < curve.parameter(crossing) < 1 - 1e-3 else foot


def draw_snap(pen: Pen, snapped: Snap) -> None:
    if snapped.kind in MARKS:
        corners = [snapped.place + pen.pixels(6) * corner for corner in MARKS[snapped.kind]]
        pen.curves(polygon(corners), pen.colours.probe, 2)
        pen.text(snapped.place, snapped.point or snapped.kind, pen.colours.probe, 9 + 9j, backed=True)
    else:
        arms = (pen.pixels(6), pen.pixels(6) * 1j)
        pen.curves([Curve(snapped.place - arm, snapped.place + arm) for arm in arms], pen.colours.probe, 2)
