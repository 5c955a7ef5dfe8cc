"""The plane that a section was drawn in."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.files.drawings.figures import Figure, figures_of, likeliest
from sbfem_gui.files.drawings.strokes import Stroke
from sbfem_gui.geometry.curves import Curve, arc_through, coordinates, polygon
from sbfem_gui.model.problems import InputError

UP = np.array([0.0, 0.0, 1.0])
# A stroke lies in a plane if it is no further off than this fraction of the drawing's typical size.
FLATNESS = 1e-3
# A normal's components below this are rounding.
SQUARE = 1e-4
MOST_TRIALS = 30
# A figure in another plane with this share of the size and the curves leaves the section in doubt.
RIVAL = 0.75


class SectionPlane(NamedTuple):
    """A point in space lies at (point − `origin`) · `right`, (point − `origin`) · `up`."""

    right: np.ndarray
    up: np.ndarray
    origin: np.ndarray
    slack: float

    @property
    def is_plan(self) -> bool:
        return self.up[2] == 0

    @property
    def normal(self) -> np.ndarray:
        return np.cross(self.right, self.up)

    def flat(self, points: np.ndarray) -> list[complex]:
        places = (points - self.origin) @ (self.right + 1j * self.up)
        if np.count_nonzero([self.right, self.up]) > 2:
            places = places.round(5 - math.floor(math.log10(self.slack)))  # Or level lines would slope by rounding.
        return places.tolist()

    def depths(self, points: np.ndarray) -> np.ndarray:
        return (points - self.origin) @ self.normal

    def describe(self) -> str:
        bearing = math.degrees(math.atan2(self.right[0], self.right[1]))
        lean = math.degrees(math.acos(min(1.0, self.up[2])))
        if lean:
            return f"The section is tilted {lean:.3g}° from the vertical. It was laid flat, with y up its slope."
        along = {90.0: "in the xz plane", 0.0: "in the yz plane"}.get(bearing, f"on a bearing of {bearing:.4g}°")
        return f"The section stands {along}. It was laid flat, with z up."


def section_plane(strokes: Sequence[Stroke]) -> SectionPlane:
    """The plane with the likeliest figure in it, so that strays cannot tip it. Failing any, the plan."""
    samples = np.array([stroke.points[np.linspace(0, len(stroke.points) - 1, 4, dtype=int)] for stroke in strokes])
    lengths = np.linalg.norm(np.diff(samples, axis=1), axis=2).sum(axis=1)
    slack = FLATNESS * _typical_size(samples, lengths)
    plan = SectionPlane(np.array([1.0, 0, 0]), np.array([0, 1.0, 0]), np.zeros(3), slack)
    is_level = np.ptp(samples[..., 2], axis=1) <= 1e-3 * slack
    if is_level.all():
        return plan
    seeds = [samples, *(samples[index : index + 2] for index in np.argsort(-lengths)[:MOST_TRIALS])]
    planes: dict[Figure, SectionPlane] = {}
    for plane, members in _planes(samples, seeds, slack):
        figures = figures_of(_flat(plane, samples[members]), slack)
        planes |= dict.fromkeys(figures, plane)
        if figures and not plane.normal[2]:
            is_level &= ~members  # The level lines of an upright section are no part of a plan.
    planes = dict.fromkeys(figures_of(_flat(plan, samples[is_level]), slack), plan) | planes
    best = likeliest(list(planes)) if planes else Figure(0, 0.0, 0j)
    # Three corners of a plan with heights lie in a plane too, but hardly in an upright one.
    if not planes or (planes[best].normal[2] and _count_from_above(_flat(plan, samples), slack) > best.curves):
        return plan
    for figure, plane in planes.items():
        is_rival = figure.curves > RIVAL * best.curves and figure.size > RIVAL * best.size
        if is_rival and abs(plane.normal @ planes[best].normal) < 0.99:
            raise InputError("its outlines do not lie in one plane. Choose the layers of one section.")
    return planes[best]


def _count_from_above(curves: list[Curve], slack: float) -> int:
    """The curves of the likeliest figure in a plan whose corners have heights, if it encloses anything."""
    if not (figures := figures_of(curves, slack)):
        return 0
    lines = shapely.node(shapely.MultiLineString([coordinates(curve.polyline()) for curve in curves]))
    faces = shapely.polygonize([lines]).geoms
    return likeliest(figures).curves if any(face.area > slack * face.length for face in faces) else 0


def _typical_size(samples: np.ndarray, lengths: np.ndarray) -> float:
    """A few long strokes do not change it, and neither do many that lie far away."""
    middle = samples[np.argsort(samples[:, 0].sum(axis=1))[len(samples) // 2], 0]
    distances = np.linalg.norm(samples - middle, axis=2).max(axis=1)
    return float(max(np.percentile(np.sort(lengths)[-24:], 25), np.percentile(distances, 25)))


def _planes(samples: np.ndarray, seeds: list[np.ndarray], slack: float) -> Iterator[tuple[SectionPlane, np.ndarray]]:
    """Each plane through a seed that is not level, with the strokes that lie in it."""
    found: list[np.ndarray] = []
    for seed in seeds:
        points = seed.reshape(-1, 3)
        if (normal := _normal(points, slack)) is None:
            continue
        members = np.abs((samples - points.mean(axis=0)) @ normal).max(axis=1) <= slack
        if any((known >= members).all() for known in found):
            continue
        points = samples[members].reshape(-1, 3)
        if (normal := _normal(points, slack)) is not None and normal[:2].any():
            found.append(members)
            yield _upright(normal, points, slack), members


def _flat(plane: SectionPlane, samples: np.ndarray) -> list[Curve]:
    """Roughly: one line or arc for each stroke."""
    curves = []
    for start, first, second, end in map(plane.flat, samples):
        if start == end:  # A closed spline, or a line across the plane.
            curves += polygon([start, first, second])
        else:
            curves.append(arc_through(start, end, second) if second not in (start, end) else Curve(start, end))
    return curves


def _normal(points: np.ndarray, slack: float) -> np.ndarray | None:
    """Of the plane that fits best, unless the points lie on one line."""
    if len(points) < 3:
        return None
    offsets = points - points.mean(axis=0)
    axes = np.linalg.svd(offsets, full_matrices=False)[2]
    if np.ptp(offsets @ axes[1]) <= 2 * slack:
        return None
    normal = np.where(np.abs(axes[2]) < SQUARE, 0.0, axes[2])
    return normal / np.linalg.norm(normal)


def _upright(normal: np.ndarray, points: np.ndarray, slack: float) -> SectionPlane:
    """x runs level, toward the east. Unless that is along an axis, it starts at the section's left end."""
    right = np.cross(UP, normal) / np.hypot(*normal[:2])
    right *= np.sign(right[0] or right[1])
    up = np.cross(normal, right) if normal[2] else UP
    up = up * np.sign(up[2])
    left = (points @ right).min() if right[:2].all() else 0.0
    lowest = points[points[:, 2].argmin()]
    origin = left * right + (lowest @ up - lowest[2]) * up + (lowest @ normal) * normal
    return SectionPlane(right, up, origin, slack)
