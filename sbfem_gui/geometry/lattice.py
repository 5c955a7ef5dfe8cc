"""Smooth functions over a rectangle, as quadratic splines on equal boxes, and their fit to scattered values."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy
import shapely

# Points in a box, across and up. One box alone needs three to tell its splines apart.
ACROSS, UP = 2, 3
# A piece of a box counts from this share of the largest piece on.
SLIVER = 0.05
# How much a fit minds bends, against misses. It carries the function smoothly over boxes that have few points, or none.
STIFFNESS = 1e-3


class Lattice(NamedTuple):
    """From the corner `low` to the corner `high`. With no `columns`, its functions depend on height alone."""

    low: complex
    high: complex
    columns: int
    rows: int

    @property
    def shape(self) -> tuple[int, int]:
        """How many splines it has, across and up."""
        return self.columns + 2 if self.columns else 1, self.rows + 2

    def basis(self, points: np.ndarray) -> scipy.sparse.csr_array:
        """From coefficients to values. Beyond the rectangle, they are those of its edge."""
        across, along = _splines(points.real, self.low.real, self.high.real, self.columns)
        up, above = _splines(points.imag, self.low.imag, self.high.imag, self.rows)
        indices, values = across[:, :, None] * self.shape[1] + up[:, None], along[:, :, None] * above[:, None]
        starts = np.arange(len(points) + 1) * along.shape[1] * above.shape[1]
        return scipy.sparse.csr_array((values.ravel(), indices.ravel(), starts), (len(points), np.prod(self.shape)))

    def levels(self) -> np.ndarray:
        """The heights between which it is sampled, rising."""
        return np.linspace(self.low.imag, self.high.imag, UP * self.rows + 1)

    def samples(self, polygon: shapely.Polygon | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Points that cover the polygon, and the area that each stands for. Without columns, they go up the middle."""
        y = self.levels()
        if not self.columns:
            return (self.low.real + self.high.real + 1j * (y[1:] + y[:-1])) / 2, np.diff(y)
        x = np.linspace(self.low.real, self.high.real, ACROSS * self.columns + 1)[:, None]
        pieces = shapely.intersection(shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel(), polygon)
        areas = shapely.area(pieces)
        pieces, areas = (own[areas > SLIVER * areas.max()] for own in (pieces, areas))
        middles = shapely.centroid(pieces)
        inside = np.where(shapely.contains(pieces, middles), middles, shapely.point_on_surface(pieces))
        return shapely.get_x(inside) + 1j * shapely.get_y(inside), areas


class Fit:
    """Least squares for values at fixed points."""

    def __init__(self, lattice: Lattice, points: np.ndarray, areas: np.ndarray) -> None:
        self.basis, (across, up) = lattice.basis(points), lattice.shape
        self._weighted = self.basis.T * (areas / areas.max() / (ACROSS if lattice.columns else 1))
        sparse = scipy.sparse
        bends = sparse.kron(_roughness(across), sparse.eye_array(up)) + sparse.kron(
            sparse.eye_array(across), _roughness(up)
        )
        self._factors = sparse.linalg.splu(sparse.csc_array(self._weighted @ self.basis + STIFFNESS * bends))

    def coefficients(self, values: np.ndarray) -> np.ndarray:
        return self._factors.solve(self._weighted @ values)


def _splines(places: np.ndarray, start: float, end: float, boxes: int) -> tuple[np.ndarray, np.ndarray]:
    """The splines that are not zero at each place, and their values."""
    if not boxes:
        return np.zeros((len(places), 1), int), np.ones((len(places), 1))
    scaled = np.clip((places - start) / (end - start), 0, 1) * boxes
    box = np.minimum(scaled.astype(int), boxes - 1)
    along = scaled - box
    values = np.column_stack([(1 - along) ** 2 / 2, 0.5 + along * (1 - along), along**2 / 2])
    return box[:, None] + np.arange(3), values


def _roughness(count: int) -> scipy.sparse.csr_array:
    """A trace of the slope counts too, or points on one line would leave the fit open."""
    slopes, bends = (np.diff(np.eye(count), order, axis=0) for order in (1, 2))
    return scipy.sparse.csr_array(bends.T @ bends + 0.01 * slopes.T @ slopes)
