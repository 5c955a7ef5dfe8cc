"""From a place in a picture back to the point of the model that is drawn there."""

from __future__ import annotations

import numpy as np

from sbfem_gui.render.shot import Camera
from sbfem_gui.results.view import Picture


def project(positions: np.ndarray, camera: Camera) -> tuple[np.ndarray, np.ndarray]:
    """Complex places in the picture, from its middle in half-heights with y upward, and nearness to the eye."""
    x, y, nearness = _axes(camera) @ (positions - camera.focus).T
    return (x + 1j * y) / camera.half_height, nearness


def zoomed(camera: Camera, factor: float, place: complex) -> Camera:
    """What is drawn at that place stays there."""
    shift = np.array([place.real, place.imag, 0]) @ _axes(camera) * camera.half_height * (1 - 1 / factor)
    return Camera(tuple(camera.position + shift), tuple(camera.focus + shift), camera.up, camera.half_height / factor)


def _axes(camera: Camera) -> np.ndarray:
    toward = np.subtract(camera.position, camera.focus)
    right = np.cross(camera.up, toward)
    return np.array([axis / np.linalg.norm(axis) for axis in (right, np.cross(toward, right), toward)])


def pick(picture: Picture, phase: float, camera: Camera, place: complex, reach: float) -> complex | None:
    """The undeformed point under a place or, within `reach`, on the rim beside it."""
    surface = picture.surface
    seen, nearness = project(picture.positions(phase), camera)
    corners = seen[surface.triangles] - place
    weights = (np.roll(corners, -1, axis=1).conj() * np.roll(corners, -2, axis=1)).imag
    hits = np.flatnonzero(((weights >= 0).all(axis=1) | (weights <= 0).all(axis=1)) & weights.any(axis=1))
    if len(hits):
        front = hits[nearness[surface.triangles[hits, 0]].argmax()]
        return (
            complex(weights[front] @ surface.points[surface.triangles[front]] / weights[front].sum()) + surface.origin
        )
    start, end = seen[surface.free_edges].T
    along = np.clip(((place - start) / np.where(end == start, 1, end - start)).real, 0, 1)
    misses = np.abs(start + along * (end - start) - place)
    first, last = surface.points[surface.free_edges[misses.argmin()]]
    return complex(first + along[misses.argmin()] * (last - first)) + surface.origin if misses.min() <= reach else None
