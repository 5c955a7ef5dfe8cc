"""The colour of each vertex and of each value. Light is worked out here, which software OpenGL does far more slowly."""

from __future__ import annotations

import matplotlib
import numpy as np
import scipy

from sbfem_gui.render.colours import CONCRETE, channels, material_colour
from sbfem_gui.results.display.picture import Picture

# Enough for 60 dB.
LEVELS = 4096
# How much of a material's colour shows where the field's is white.
TINT = 0.62
# Below 1, this narrows the pale middle of a signed bar, so that waves show far from their source.
VIVID = 0.72
LIGHT = np.array([-0.62, 0.62, 0.48])
# The brightness of a face at rest, and what each component of its normal adds. Waves tilt it, which counts for more.
AT_REST, FACING, TILTING = 0.93, np.array([-0.05, 0.04, 0.07]), 0.55
DARKEST = 0.5


def field_colours(picture: Picture, fractions: np.ndarray) -> np.ndarray:
    """For each kind of vertex, at places on the colour bar: (kinds, places, 3).

    On a solid, the material shows through where the field's colour is pale.
    """
    if picture.is_solid and picture.is_signed and not (picture.view.colour_map or picture.decibels):
        fractions = 0.5 + np.sign(fractions - 0.5) * np.abs(2 * fractions - 1) ** VIVID / 2
    colours = matplotlib.colormaps[picture.colour_map].resampled(1024)(fractions.clip(0, 1))[..., :3]
    tints = np.array([*(channels(material_colour(*own)) for own in picture.surface.materials), channels(CONCRETE)])
    paleness = (colours.min(axis=1, keepdims=True) / max(colours.min(axis=1).max(), 0.7)) ** 4
    return colours * (1 - TINT * picture.is_solid * paleness * (1 - tints[:, None]))


def colour_table(picture: Picture) -> np.ndarray:
    """As bytes, for values from one limit to the other."""
    return np.round(255 * field_colours(picture, picture.on_bar(np.linspace(*picture.limits, LEVELS)))).astype(np.uint8)


class Lighting:
    """Flat pictures and the faces of cuts keep an even light, so that their colours can be read."""

    def __init__(self, picture: Picture) -> None:
        skin, count = picture.skin, len(picture.skin.points)
        is_wall = skin.triangles[:, 0] >= skin.faces * len(skin.surface.points)
        self._rest = np.full(count, 1, np.float32)
        if picture.is_solid:
            self._take(skin.triangles, count)
            self._rest += AT_REST - 1 + self._normals(skin.places) @ FACING
        self._take(skin.triangles[is_wall | (picture.view.shape == "relief")], count)
        self._rest -= TILTING * self._normals(skin.places) @ LIGHT + 0.04 * (picture.view.shape == "relief")

    def brightness(self, positions: np.ndarray) -> np.ndarray:
        return np.clip(self._rest + TILTING * (self._normals(positions) @ LIGHT.astype(np.float32)), DARKEST, 1)

    def _take(self, triangles: np.ndarray, count: int) -> None:
        self._corners, size = np.ascontiguousarray(triangles.T), triangles.size
        entries = np.ones(size, np.float32), triangles.ravel(), np.arange(0, size + 1, 3)
        self._sum = scipy.sparse.csc_array(entries, (count, len(triangles)))

    def _normals(self, positions: np.ndarray) -> np.ndarray:
        first, second, third = positions.take(self._corners, axis=0)
        sums = self._sum @ np.cross(second - first, third - first)
        return (sums / (np.sqrt(np.einsum("ij,ij->i", sums, sums)) + 1e-300)[:, None]).astype(np.float32)
