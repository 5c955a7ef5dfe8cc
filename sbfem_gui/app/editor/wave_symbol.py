"""An incident wave as an arrow with its fronts, the way that it shakes the ground, and its name."""

from __future__ import annotations

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.viewport import Viewport
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.excitation import heading_of
from sbfem_gui.model.values import Wave

# In pixels: the arrow, how far behind its tip each front is, and how far fronts and the mark reach to each side.
LENGTH, FRONTS, FRONT_REACH, MARK_REACH = 66, (22, 34, 46), 27, 11


def tail_of(wave: Wave, tip: complex, viewport: Viewport) -> complex:
    return tip - LENGTH * heading_of(wave) / viewport.scale


def describe_wave(wave: Wave) -> str:
    return f"{wave.type}, {f'{wave.angle:.4g}°'.replace('-', '−') if wave.angle else 'vertical'}"


def draw_wave(pen: Pen, wave: Wave, tip: complex, colour: str) -> list[complex]:
    """Returns the places at which it can be picked."""
    if not pen.viewport.shows(pen.viewport.to_screen(tip), 3 * LENGTH):
        return []
    step, tail = pen.pixels(1) * heading_of(wave), tail_of(wave, tip, pen.viewport)
    fronts = [
        Curve(tip - step * complex(back, FRONT_REACH), tip - step * complex(back, -FRONT_REACH)) for back in FRONTS
    ]
    for front, opacity in zip(fronts, (0.9, 0.6, 0.35)):
        pen.curves([front], translucent(colour, opacity), 1.5)
    pen.arrow(tip, heading_of(wave), LENGTH, colour, 2.4)
    pen.dots([tail], colour, 8)
    # The mark and the name go on the side that is lower, and so stay in the ground.
    side = -1 if wave.angle < 0 else 1
    mark = tip - step * FRONTS[1] + side * -1j * step * (FRONT_REACH + MARK_REACH + 6)
    _draw_polarisation(pen, wave, mark, colour)
    pen.text(mark, describe_wave(wave), colour, side * (MARK_REACH + 3), backed=True)
    shaft = [tip - step * back for back in range(6, LENGTH, 10)]
    return [*shaft, tail, mark, *(front.point(along) for front in fronts for along in (0.15, 0.85))]


def _draw_polarisation(pen: Pen, wave: Wave, place: complex, colour: str) -> None:
    if wave.type == "SH":
        pen.ring(place, 5.5, colour, 1.3, pen.colours.paper)
        pen.dots([place], colour, 4.2)
        return
    direction = heading_of(wave) * (1 if wave.type == "P" else 1j)
    for way in (direction, -direction):
        pen.arrow(place + pen.pixels(MARK_REACH + 1) * way, way, MARK_REACH + 1, colour, 1.3)
