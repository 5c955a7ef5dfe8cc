"""Loops as polygons, for questions of extent, overlap and containment. Arcs become short chords."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import shapely

from sbfem_gui.geometry.curves import Curve, coordinates, cross

ARC_STEP = 0.02
# A long, flat arc needs more chords than its angle asks, or small things beside it would seem to cross it.
FEWEST_CHORDS = 32


def chord_points(curves: Sequence[Curve]) -> list[complex]:
    """Without the end of the last curve."""
    return [point for curve in curves for point in curve.polyline(min(ARC_STEP, abs(curve.sweep) / FEWEST_CHORDS))[:-1]]


def polygon_of(loops: Sequence[Sequence[Curve]]) -> shapely.Polygon:
    """A loop that has collapsed to a line gives a polygon that is not valid."""
    outer, *holes = (coordinates(points if len(points) > 2 else points * 3) for points in map(chord_points, loops))
    return shapely.Polygon(outer, holes)


def bounding_box(points: Sequence[complex], margin: float = 0.0) -> list[complex]:
    """Its corners, counter-clockwise from the lower left."""
    left, right = min(point.real for point in points) - margin, max(point.real for point in points) + margin
    bottom, top = min(point.imag for point in points) - margin, max(point.imag for point in points) + margin
    return [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)]


def centroid(polygon: Sequence[complex]) -> complex:
    local = [point - polygon[0] for point in polygon]
    weights = [cross(first, second) for first, second in pairwise(local)]
    moment = sum(weight * (first + second) for weight, (first, second) in zip(weights, pairwise(local)))
    return polygon[0] + moment / (3 * sum(weights)) if sum(weights) else polygon[0]
