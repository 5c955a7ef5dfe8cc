"""The axes in the corner of a pane. Each is as long as the round length beside them, so they are its scale too."""

from __future__ import annotations

import numpy as np

from sbfem_gui.geometry.curves import coordinates
from sbfem_gui.model.numbers import format_number, round_step
from sbfem_gui.render.actors import Style, mesh_of, screen_actor, text_actor, with_opacity
from sbfem_gui.render.camera import Camera
from sbfem_gui.render.fonts import legible_in_vtk

# In pixels at a scale of 1: the longest that an axis is drawn, and the room round the axes.
ARM, ROOM = 100, 22


class Axes:
    def __init__(self, style: Style) -> None:
        self._scale = style.line_scale
        self._lines = mesh_of(np.zeros((12, 3)), np.arange(12).reshape(-1, 2), with_opacity(style.foreground))
        self._letters = [text_actor(letter, 13, style, "Centered") for letter in "xyz"]
        self._length = text_actor("", 12, style, "Centered")
        self.actors = [screen_actor(self._lines, 1.4 * self._scale), *self._letters, self._length]

    def arrange(self, camera: Camera, height: float) -> None:
        """In a pane of that many pixels. They are foreshortened as the model is."""
        scale, pixels_per_metre = self._scale, height / 2 / camera.half_height
        length = round_step(ARM * scale / pixels_per_metre)
        arms = (camera.axes[0] + 1j * camera.axes[1]) * length * pixels_per_metre
        corner = ROOM * scale * (1 + 1.2j) - min(0, *arms.real) - 1j * min(0, *arms.imag)
        tips, is_seen = corner + arms, np.abs(arms) > 4 * scale
        steps = arms / np.maximum(np.abs(arms), 1e-300) * is_seen * scale
        ends = np.column_stack([np.full(3, corner), tips, tips + 3j * steps, tips - 3j * steps])
        self._lines.points[:, :2] = coordinates(ends.ravel())
        for letter, place, is_shown in zip(self._letters, tips + 10 * steps, is_seen):
            letter.SetPosition(place.real, place.imag)
            letter.SetVisibility(bool(is_shown))
        below = corner + arms[np.abs(arms.real).argmax()] / 2 - 13j * scale
        self._length.SetInput(legible_in_vtk(format_number(length, "m", 3)))
        self._length.SetPosition(below.real, below.imag)
