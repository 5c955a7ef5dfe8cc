"""Arrows and particle orbits, as points and pairs of their indices."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from sbfem_gui.results.quantities import at_phase
from sbfem_gui.results.surface import Surface
from sbfem_gui.results.view import Picture

MARKERS = 350


def _spacing(surface: Surface) -> float:
    return math.sqrt(surface.areas.sum() / MARKERS)


def even_sample(surface: Surface) -> np.ndarray:
    """The display point nearest to each node of a square grid that hangs from the top."""
    scaled = (surface.points - complex(surface.points.real.min(), surface.points.imag.max())) / _spacing(surface)
    nodes = np.round(scaled)
    order = np.argsort(np.abs(scaled - nodes))
    return order[np.unique(nodes[order], return_index=True)[1]]


def _motion(picture: Picture, marked: np.ndarray, phase: float, scale: float) -> np.ndarray:
    return at_phase(picture.displacement[marked], phase) @ np.array([scale, scale * 1j])


def _in_space(points: np.ndarray, height: np.ndarray | float) -> np.ndarray:
    return np.stack(np.broadcast_arrays(points.real, points.imag, height), axis=-1).reshape(-1, 3)


def arrow_lines(
    picture: Picture, marked: np.ndarray, positions: np.ndarray, phase: float
) -> tuple[np.ndarray, np.ndarray]:
    motion = _motion(picture, marked, phase, 1.3 * _spacing(picture.surface) / picture.largest_motion)
    tail = positions[marked, 0] + 1j * positions[marked, 1]
    points = tail[:, None] + motion[:, None] * np.array([0, 1, 0.7 + 0.15j, 0.7 - 0.15j])
    pairs = 4 * np.arange(len(marked))[:, None, None] + np.array([[0, 1], [1, 2], [1, 3]])
    return _in_space(points, positions[marked, 2:]), pairs.reshape(-1, 2)


def orbit_lines(picture: Picture, marked: np.ndarray, phases: Iterable[float]) -> tuple[np.ndarray, np.ndarray]:
    """On a deformed picture the orbits are those that its points travel."""
    is_deformed = picture.view.shape == "deformed"
    scale = picture.magnification if is_deformed else 0.6 * _spacing(picture.surface) / picture.largest_motion
    points = picture.surface.points[marked, None] + np.column_stack(
        [_motion(picture, marked, p, scale) for p in phases]
    )
    indices = np.arange(points.size).reshape(points.shape)
    return _in_space(points, 0.0), np.stack([indices, np.roll(indices, 1, axis=1)], axis=-1).reshape(-1, 2)
