"""Displacement arrows and particle orbits, as points and pairs of their indices."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import flat_skin

MARKERS = 350


class Markers:
    """At the display point nearest to each node of a square grid that hangs from the top, on each face."""

    def __init__(self, picture: Picture) -> None:
        self._picture, surface = picture, picture.skin.surface
        self._spacing = math.sqrt(flat_skin(surface).areas.sum() / MARKERS)
        scaled = (surface.points - complex(surface.points.real.min(), surface.points.imag.max())) / self._spacing
        order = np.argsort(np.abs(scaled - np.round(scaled)))
        vertices = picture.skin.on_faces(order[np.unique(np.round(scaled)[order], return_index=True)[1]])
        self.vertices = vertices[picture.skin.clearness[vertices] >= picture.skin.clearness.max() / 2]

    def arrows(self, positions: np.ndarray, phase: float) -> tuple[np.ndarray, np.ndarray]:
        """Their heads lie in the face."""
        skin, motion = self._picture.skin, self._motion(phase, 1.3 * self._spacing / self._picture.scale.motion)
        angles = skin.stations[self.vertices] * skin.surface.is_revolved
        side = 0.15 * np.cross(motion, np.column_stack([-np.sin(angles), 0 * angles, np.cos(angles)]))
        points = positions[self.vertices, None] + np.stack(
            [0 * motion, motion, 0.7 * motion + side, 0.7 * motion - side], 1
        )
        pairs = 4 * np.arange(len(motion))[:, None, None] + np.array([[0, 1], [1, 2], [1, 3]])
        return points.reshape(-1, 3), pairs.reshape(-1, 2)

    def orbits(self, phases: Iterable[float]) -> tuple[np.ndarray, np.ndarray]:
        """On a deformed picture they are those that its points travel."""
        picture = self._picture
        scale = picture.magnification if picture.is_deformed else 0.6 * self._spacing / picture.scale.motion
        points = picture.skin.places[self.vertices, None] + np.stack([self._motion(own, scale) for own in phases], 1)
        indices = np.arange(points.size // 3).reshape(points.shape[:2])
        return points.reshape(-1, 3), np.stack([indices, np.roll(indices, 1, axis=1)], axis=-1).reshape(-1, 2)

    def _motion(self, phase: float, scale: float) -> np.ndarray:
        return scale * self._picture.displacement(phase)[self.vertices]
