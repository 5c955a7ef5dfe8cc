"""A camera with parallel projection and y upward: framing, turning, zooming, and what lies under a place.

Places in a picture are complex, from its middle in half-heights with y upward.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.values import Vector
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import swept

# Degrees round y from +z toward +x, and above the horizon. Oblique looks into a quarter that is cut away.
STANDARD_VIEWS = {
    "Oblique": (19.0, 25.0),
    "Front": (0.0, 0.0),
    "From above": (0.0, 90.0),
    "From the side": (90.0, 20.0),
}
INTO_QUARTER = (38.0, 24.0)
# A section fills its corners, so it leaves more room for the axes.
SOLID_MARGIN, SECTION_MARGIN = 1.02, 1.16


class Camera(NamedTuple):
    focus: tuple[float, ...]
    azimuth: float
    elevation: float
    half_height: float

    @property
    def axes(self) -> np.ndarray:
        """Rightward, upward and toward the eye."""
        turn, tilt = math.radians(self.azimuth), math.radians(self.elevation)
        right = np.array([math.cos(turn), 0, -math.sin(turn)])
        toward = np.array([math.sin(turn) * math.cos(tilt), math.sin(tilt), math.cos(turn) * math.cos(tilt)])
        return np.array([right, np.cross(toward, right), toward])

    def project(self, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Places in the picture, and nearness to the eye."""
        x, y, nearness = self.axes @ (positions - self.focus).T
        return (x + 1j * y) / self.half_height, nearness

    def panned(self, step: complex) -> Camera:
        """The picture moves by that step."""
        return self._replace(
            focus=tuple(self.focus - self.half_height * np.array([step.real, step.imag, 0]) @ self.axes)
        )

    def distance_along(self, axis: int, step: complex) -> float:
        """That a step in the picture stands for. An axis that points at the eye is taken as somewhat tilted."""
        right, up, _ = self.axes[:, axis]
        return float(self.half_height * (step.real * right + step.imag * up) / max(right**2 + up**2, 0.05))

    def zoomed(self, factor: float, place: complex) -> Camera:
        """What is drawn at that place stays there."""
        return self.panned(place * (1 / factor - 1))._replace(half_height=self.half_height / factor)

    def orbited(self, step: complex) -> Camera:
        """What is nearest follows that step, in degrees. The ground stays level."""
        return self._replace(azimuth=self.azimuth - step.real, elevation=min(90, max(-90, self.elevation - step.imag)))


def _direction_of(picture: Picture, name: str) -> tuple[float, float]:
    """Without a name, the one that suits the picture."""
    name = name or ("Front" if picture.view.shape in ("flat", "deformed") else "Oblique")
    is_round = name == "Oblique" and picture.is_solid and picture.surface.is_revolved
    return INTO_QUARTER if is_round else STANDARD_VIEWS[name]


def framing(picture: Picture, positions: np.ndarray, name: str, aspect: float) -> Camera:
    """From a standard direction."""
    direction, margin = _direction_of(picture, name), SOLID_MARGIN if picture.is_solid else SECTION_MARGIN
    axes = Camera((), *direction, 1).axes
    seen = positions @ axes.T
    middle, (width, height, _) = (seen.max(axis=0) + seen.min(axis=0)) / 2, np.ptp(seen, axis=0)
    return Camera(tuple(middle @ axes), *direction, margin * max(height, width / aspect) / 2)


def pick(picture: Picture, phase: float, camera: Camera, place: complex, reach: float) -> Vector | None:
    """The undeformed point under a place or, within `reach`, on the rim beside it."""
    skin, (seen, nearness) = picture.skin, camera.project(picture.positions(phase))
    corners = seen[skin.triangles] - place
    weights = (np.roll(corners, -1, axis=1).conj() * np.roll(corners, -2, axis=1)).imag
    is_inside = (weights >= 0).all(axis=1) | (weights <= 0).all(axis=1)
    if len(hits := np.flatnonzero(is_inside & (np.abs(weights.sum(axis=1)) > 1e-14))):
        shares = weights[hits] / weights[hits].sum(axis=1, keepdims=True)
        front = (shares * nearness[skin.triangles[hits]]).sum(axis=1).argmax()
        return _point(picture, skin.triangles[hits[front]], shares[front])
    if not len(edges := skin.on_faces(skin.surface.free_edges)):
        return None
    start, end = seen[edges].T
    along = np.clip(((place - start) / np.where(end == start, 1, end - start)).real, 0, 1)
    nearest = (misses := np.abs(start + along * (end - start) - place)).argmin()
    return (
        _point(picture, edges[nearest], np.array([1 - along[nearest], along[nearest]]))
        if misses.min() <= reach
        else None
    )


def _point(picture: Picture, vertices: np.ndarray, shares: np.ndarray) -> Vector:
    """Between rings it stays on the curved solid. In a plane solid z does not matter."""
    skin, surface = picture.skin, picture.skin.surface
    point = shares @ surface.points[skin.points[vertices]] + surface.origin
    x, y, z = swept(surface, np.array([point]), np.array([shares @ skin.stations[vertices]]))[0].tolist()
    return (x, y, z) if surface.is_revolved and abs(z) > 1e-9 * surface.size else (x, y)
