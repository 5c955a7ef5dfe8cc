"""Loads as solid arrows, repeated along a plane solid and round a revolved one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.arrows import Arrow
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.render.shading import LIGHT
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import swept

# An arrow's length against the picture's size, and the radii of its shaft and its head against that.
LENGTH, SHAFT, HEAD = 0.05, 0.028, 0.1
SIDES = 6
MOST_ARROWS = 120
# A lone force is so much larger than the arrows of a spread load, which keep this fraction of the size apart.
LONE, CLOSEST = 1.6, 0.016
# Along a plane solid, as fractions of its depth.
ROWS = (0.0, 0.16, 0.32, 0.48)


class Placed(NamedTuple):
    """An arrow in space, with the way into the solid there."""

    arrow: Arrow
    place: np.ndarray
    direction: np.ndarray
    inward: np.ndarray


class ArrowMesh(NamedTuple):
    """Each of the `points` moves with the vertex of the skin that is its `anchor`."""

    points: np.ndarray
    triangles: np.ndarray
    anchors: np.ndarray
    shades: np.ndarray


def arrow_mesh(picture: Picture, size: float) -> ArrowMesh | None:
    arrows = _thinned(
        [own for arrow in picture.surface.arrows for own in _copies(picture, arrow, size)], CLOSEST * size
    )
    parts, count, length = [], 0, LENGTH * size * (LONE if len(arrows) < 4 else 1)
    for arrow, place, direction, inward in arrows:
        points, triangles, shades = _tube(_arc(direction) if arrow.is_moment else _shaft(direction, inward))
        anchor = picture.skin.nearest(place)
        parts.append((place + length * points, triangles + count, np.full(len(points), anchor), shades))
        count += len(points)
    return ArrowMesh(*map(np.concatenate, zip(*parts))) if parts else None


def _thinned(arrows: list[Placed], distance: float) -> list[Placed]:
    """Of those that are close and point the same way, the first stands for all."""
    places, directions = (np.reshape([own[column] for own in arrows], (-1, 3)) for column in (1, 2))
    is_moment, is_left = np.array([own.arrow.is_moment for own in arrows]), np.ones(len(arrows), dtype=bool)
    kept: list[Placed] = []
    while is_left.any() and len(kept) <= MOST_ARROWS:
        kept.append(own := arrows[is_left.argmax()])
        is_alike = (directions @ own.direction > 0.7) & (is_moment == own.arrow.is_moment)
        is_left &= ~is_alike | (np.linalg.norm(places - own.place, axis=1) >= distance)
    return kept if len(kept) <= MOST_ARROWS else _thinned(arrows, 1.5 * distance)


def _copies(picture: Picture, arrow: Arrow, size: float) -> Iterator[Placed]:
    """Those in what is cut away are left out."""
    surface, cut = picture.surface, picture.view.cut if picture.is_solid else None
    stations = np.zeros(1)
    if picture.is_solid and surface.is_revolved:
        count = min(12, 3 * round(1.5 * arrow.place.real / (LENGTH * size)))
        stations = -np.linspace(0, 1.5 * math.pi, count + 1)
    elif picture.is_solid and not (surface.samples.is_plane_stress or arrow.is_wave):
        stations = np.array(ROWS) * picture.whole.stations.min()
    for station, place in zip(stations, swept(surface, np.full(len(stations), arrow.place), stations)):
        cosine, sine = (math.cos(station), math.sin(station)) if surface.is_revolved else (1, 0)
        turn = np.array([[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]])
        direction = turn @ arrow.direction if arrow.is_of_section else np.array(arrow.direction)
        if not cut or (place + in_space([surface.origin])[0])[cut.axis] <= cut.position:
            yield Placed(arrow, place, direction, turn @ (arrow.inward.real, arrow.inward.imag, 0))


def _shaft(direction: np.ndarray, inward: np.ndarray) -> np.ndarray:
    """Of unit length. It stays outside the solid: a push ends on it, a pull starts there, and a shear lies over it."""
    push = float(direction @ inward)
    start = -1.0 if push > 0.2 else 0.0 if push < -0.2 else -0.5
    return np.outer(start + np.array([0, 0.7, 1]), direction) - HEAD * inward * (start == -0.5)


def _arc(axis: np.ndarray) -> np.ndarray:
    """Counter-clockwise about its axis, and lifted clear of the ground."""
    first = np.array([1.0, 0, 0])
    angles = np.append(np.linspace(0.1, 2.5, 9), 3.0) * (1.7 if axis[1] else 1) + (math.pi if axis[2] < 0 else 0)
    return 0.7 * (np.outer(np.cos(angles), first) + np.outer(np.sin(angles), np.cross(axis, first))) + [0, 0.25, 0]


def _tube(path: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points, triangles and shades round a path, of which the last step is the head."""
    path, radii = np.insert(path, -1, path[-2], axis=0), np.array([*[SHAFT] * (len(path) - 1), HEAD, 0])
    along = np.gradient(path, axis=0)
    along[-2:] = path[-1] - path[-2]
    first = np.cross(along, np.eye(3)[np.abs(along).sum(axis=0).argmin()])
    first, second = (own / np.linalg.norm(own, axis=1, keepdims=True) for own in (first, np.cross(along, first)))
    angles = np.arange(SIDES)[:, None] * 2 * math.pi / SIDES
    normals = first[:, None] * np.cos(angles) + second[:, None] * np.sin(angles)
    grid = np.arange(len(path) * SIDES).reshape(-1, SIDES)
    beside = np.roll(grid, 1, axis=1)
    triangles = np.stack([grid[:-1], grid[1:], beside[1:], grid[:-1], beside[1:], beside[:-1]], axis=-1).reshape(-1, 3)
    return (path[:, None] + radii[:, None, None] * normals).reshape(-1, 3), triangles, normals.reshape(-1, 3) @ LIGHT
