"""The colour bar and the captions round a scene's panes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sbfem_gui.render.actors import Style, mesh_of, screen_actor, text_actor, with_opacity
from sbfem_gui.render.fonts import legible_in_vtk
from sbfem_gui.render.shading import field_colours
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import flat_skin

# In pixels at a scale of 1: the room that the panes leave on the right, above and below, and the bar's width.
RIGHT, ABOVE, BELOW, BAR = 92, 34, 28, 18
BAR_HEIGHT, STEPS, EDGE = 0.7, 128, 12
# A value so far beyond the scale depends only on the mesh.
SINGULAR = 100


class Legend:
    def __init__(self, renderer: Any, pictures: Sequence[Picture], style: Style) -> None:
        self._picture, self._style, picture = pictures[0], style, pictures[0]
        peak = max(own.peak for own in pictures) / picture.unit.size
        is_singular = not picture.view.limits and peak * picture.unit.size > SINGULAR * picture.top
        note = "scale cut off" + (
            " at a singular point" if is_singular else f"; largest value {peak:.4g} {picture.unit.symbol}"
        )
        self._note = text_actor(note * any(own.is_clipped for own in pictures), 11, style)
        self._title, self._caption = text_actor(picture.legend(), 16, style, "Right"), text_actor("", 14, style)
        self._trust = picture.trust() if len(pictures) == 1 else ""
        values, labels = zip(*ticks) if (ticks := picture.ticks()) else ((), ())
        self._ticks, self._labels = picture.on_bar(np.array(values)), [text_actor(text, 13, style) for text in labels]
        self._bar, self._marks = _bar_mesh(picture), _tick_mesh(len(labels), style)
        self.actors = [screen_actor(self._bar), screen_actor(self._marks, style.line_scale), *self._labels]
        self.actors += [self._title, self._caption, self._note]
        for actor in self.actors:
            renderer.AddViewProp(actor)

    def set_phase(self, phase: float) -> None:
        self._caption.SetInput(legible_in_vtk(f"{self._picture.caption(phase)}   {self._trust}"))

    def room(self, width: int, height: int) -> tuple[float, float, float, float]:
        """What it leaves for the panes: left, bottom, right and top, as fractions of a window of so many pixels."""
        below, right, above = (self._style.line_scale * own for own in (BELOW / height, RIGHT / width, ABOVE / height))
        return 0, min(below, 0.3), 1 - min(right, 0.5), 1 - min(above, 0.3)

    def arrange(self, width: int, height: int) -> None:
        scale = self._style.line_scale
        left, length = width - (RIGHT - EDGE) * scale, BAR_HEIGHT * height
        bottom, right = (height - length) / 2, left + BAR * scale
        self._bar.points[:, 0] = np.tile([left, right], STEPS + 1)
        self._bar.points[:, 1] = np.repeat(np.linspace(bottom, bottom + length, STEPS + 1), 2)
        heights = np.round(bottom + length * self._ticks) + 0.5
        self._marks.points[:, 0], self._marks.points[:, 1] = (
            np.tile([right, right + 4 * scale], len(heights)),
            heights.repeat(2),
        )
        for label, own in zip(self._labels, heights):
            label.SetPosition(right + 7 * scale, own)
        self._title.SetPosition(width - EDGE * scale, height - ABOVE * scale / 2)
        self._note.SetPosition(EDGE * scale, height - ABOVE * scale / 2)
        self._caption.SetPosition(EDGE * scale, BELOW * scale / 2)


def _bar_mesh(picture: Picture) -> Any:
    """In the colours that the field has on the commonest material."""
    surface = picture.surface
    commonest = np.bincount(surface.kinds, flat_skin(surface).areas).argmax()
    colours = field_colours(picture, np.linspace(0, 1, STEPS + 1))[commonest].repeat(2, axis=0)
    triangles = np.arange(2 * STEPS)[:, None] + np.arange(3)
    return mesh_of(np.zeros((len(colours), 3)), triangles, np.insert(colours, 3, 1, axis=1))


def _tick_mesh(count: int, style: Style) -> Any:
    return mesh_of(np.zeros((2 * count, 3)), np.arange(2 * count).reshape(-1, 2), with_opacity(style.foreground))
