"""Smooth functions over a rectangle, as quadratic splines on a lattice of boxes, and their fit to scattered values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy
import shapely

# Points in a box, across and up. One box alone needs three to tell its splines apart.
ACROSS, UP = 2, 3
# A piece of a box counts from this share of the best-filled one on.
SLIVER = 0.05
# How much a fit minds bends, against misses. It carries the function smoothly over boxes that have few points, or none.
STIFFNESS = 1e-3
# Away from a spot, boxes grow by this share of the distance.
GROWTH = 0.5


class Lattice(NamedTuple):
    """Its boxes lie between rising lines, `across` and `up`. With a single one across, only height counts."""

    across: np.ndarray
    up: np.ndarray

    @property
    def is_level(self) -> bool:
        return len(self.across) == 1

    @property
    def heights(self) -> tuple[float, float]:
        """Its top and its base."""
        return float(self.up[-1]), float(self.up[0])

    @property
    def shape(self) -> tuple[int, int]:
        """How many splines it has, across and up."""
        return 1 if self.is_level else len(self.across) + 1, len(self.up) + 1

    def basis(self, points: np.ndarray) -> scipy.sparse.csr_array:
        """From coefficients to values. Beyond the rectangle, they are those of its edge."""
        (across, along), (up, above) = _splines(points.real, self.across), _splines(points.imag, self.up)
        indices, values = across[:, :, None] * self.shape[1] + up[:, None], along[:, :, None] * above[:, None]
        starts = np.arange(len(points) + 1) * along.shape[1] * above.shape[1]
        return scipy.sparse.csr_array((values.ravel(), indices.ravel(), starts), (len(points), np.prod(self.shape)))

    def levels(self) -> np.ndarray:
        """The heights between which it is sampled, rising."""
        return _divided(self.up, UP)

    def samples(self, polygon: shapely.Polygon | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Points that cover the polygon, and the area that each stands for. A level lattice has them on its line."""
        y = self.levels()
        if self.is_level:
            return self.across[0] + 0.5j * (y[1:] + y[:-1]), np.diff(y)
        x = _divided(self.across, ACROSS)[:, None]
        boxes = shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel()
        pieces = shapely.intersection(boxes, polygon)
        filled = shapely.area(pieces) / shapely.area(boxes)
        pieces = pieces[filled > SLIVER * filled.max()]
        middles = shapely.centroid(pieces)
        inside = np.where(shapely.contains(pieces, middles), middles, shapely.point_on_surface(pieces))
        return shapely.get_x(inside) + 1j * shapely.get_y(inside), shapely.area(pieces)

    def box_areas(self, points: np.ndarray) -> np.ndarray:
        """Of the box that each point is in."""
        widths = 1.0 if self.is_level else np.diff(self.across)[_boxes(points.real, self.across)]
        return widths * np.diff(self.up)[_boxes(points.imag, self.up)]


def graded_lines(start: float, end: float, size: float, spots: Sequence[tuple[float, float]], most: int) -> np.ndarray:
    """`size` apart, and nearer toward each spot: a place and a size. To keep to `most` boxes, spots give way first."""
    places = np.linspace(start, end, 200 * most + 1)
    middles, graded = (places[1:] + places[:-1]) / 2, np.full(len(places) - 1, size)
    for place, own in spots:
        graded = np.minimum(graded, own + GROWTH * np.abs(middles - place))
    for least in np.geomspace(graded.min(), max(size / 4, graded.min()), 8):
        counts = np.concatenate([[0], np.cumsum(np.diff(places) / np.maximum(graded, least))])
        if counts[-1] <= most:
            break
    boxes = int(np.clip(np.ceil(counts[-1] - 1e-6), 1, most))
    return np.interp(np.linspace(0, counts[-1], boxes + 1), counts, places)


class Fit:
    """Least squares for values at fixed points."""

    def __init__(self, lattice: Lattice, points: np.ndarray, areas: np.ndarray) -> None:
        self.basis, (across, up) = lattice.basis(points), lattice.shape
        filled = areas / lattice.box_areas(points)
        self._weighted = self.basis.T * (filled / filled.max() / (1 if lattice.is_level else ACROSS))
        sparse = scipy.sparse
        bends = sparse.kron(_roughness(across), sparse.eye_array(up)) + sparse.kron(
            sparse.eye_array(across), _roughness(up)
        )
        self._factors = sparse.linalg.splu(sparse.csc_array(self._weighted @ self.basis + STIFFNESS * bends))

    def coefficients(self, values: np.ndarray) -> np.ndarray:
        return self._factors.solve(self._weighted @ values)


def _divided(lines: np.ndarray, parts: int) -> np.ndarray:
    return np.interp(np.arange(parts * (len(lines) - 1) + 1) / parts, np.arange(len(lines)), lines)


def _boxes(places: np.ndarray, lines: np.ndarray) -> np.ndarray:
    return np.searchsorted(lines[1:-1], places)


def _splines(places: np.ndarray, lines: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The splines that are not zero at each place, and their values."""
    if len(lines) == 1:
        return np.zeros((len(places), 1), int), np.ones((len(places), 1))
    box, sizes = _boxes(places, lines), np.pad(np.diff(lines), 1, "edge")
    before, size, after = sizes[box], sizes[box + 1], sizes[box + 2]
    along = np.clip((places - lines[box]) / size, 0, 1)
    first, last = (1 - along) ** 2 * size / (before + size), along**2 * size / (size + after)
    return box[:, None] + np.arange(3), np.column_stack([first, 1 - first - last, last])


def _roughness(count: int) -> scipy.sparse.csr_array:
    """A trace of the slope counts too, or points on one line would leave the fit open."""
    slopes, bends = (np.diff(np.eye(count), order, axis=0) for order in (1, 2))
    return scipy.sparse.csr_array(bends.T @ bends + 0.01 * slopes.T @ slopes)
