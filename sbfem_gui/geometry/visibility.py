"""Where a scaling centre may lie: the points that see every edge from its left."""

from __future__ import annotations

from collections.abc import Sequence

from sbfem_gui.geometry.curves import Curve, cross, loop_points
from sbfem_gui.geometry.polygons import bounding_box, centroid

TANGENT_STEP = 0.1


def clearance(curve: Curve, centre: complex) -> float:
    """The least distance from the centre to the curve's tangents: negative where it sees the curve's back."""
    if not curve.sweep:
        return cross(curve.start - centre, curve.end - curve.start) / abs(curve.end - curve.start)
    extremes = (curve.parameter(centre), curve.parameter(2 * curve.centre - centre))
    parameters = [0.0, 1.0, *(parameter for parameter in extremes if 0 < parameter < 1)]
    return min(cross(curve.point(parameter) - centre, curve.tangent(parameter)) for parameter in parameters)


def faces_direction(curve: Curve, direction: complex) -> bool:
    """Whether parallel rays leave the whole curve on its right."""
    slopes = (cross(direction, curve.tangent(parameter)) for parameter in curve.stations(TANGENT_STEP))
    return min(slopes) > 1e-6


def side_faces(curves: Sequence[Curve], centre: complex, tolerance: float) -> set[int]:
    """The straight edges of a loop that are rays themselves, because the centre lies on the boundary."""
    in_line = {i for i, curve in enumerate(curves) if not curve.sweep and abs(clearance(curve, centre)) <= tolerance}
    faces = {index for index in in_line if curves[index].distance(centre) <= tolerance}
    pending = list(faces)
    while pending:
        index = pending.pop()
        joined = {(index - 1) % len(curves), (index + 1) % len(curves)} & in_line - faces
        faces |= joined
        pending += joined
    return faces


def hidden_edges(curves: Sequence[Curve], centre: complex, tolerance: float) -> list[int]:
    """The edges of a counter-clockwise loop that keep it from being star-convex about the centre."""
    faces = side_faces(curves, centre, tolerance)
    return [i for i, curve in enumerate(curves) if i not in faces and clearance(curve, centre) <= tolerance]


def kernel(curves: Sequence[Curve], within: list[complex]) -> list[complex]:
    """The part of a convex polygon that sees all the curves. It is empty if no point does."""
    for curve in curves:
        for parameter in curve.stations(TANGENT_STEP) if curve.sweep else [0.0]:
            within = _left_part(within, curve.point(parameter), curve.tangent(parameter))
    return within


def _left_part(polygon: list[complex], origin: complex, direction: complex) -> list[complex]:
    heights = [cross(direction, point - origin) for point in polygon]
    kept = []
    for index, (point, height) in enumerate(zip(polygon, heights)):
        previous, previous_height = polygon[index - 1], heights[index - 1]
        if (height > 0) != (previous_height > 0):
            kept.append(previous + (point - previous) * previous_height / (previous_height - height))
        if height > 0:
            kept.append(point)
    return kept


def best_centre(curves: Sequence[Curve]) -> tuple[complex, float] | None:
    """A central point that sees all of a counter-clockwise loop, and its least clearance."""
    points = loop_points(curves, 0.3)
    middle = centroid(points)
    heights = [clearance(curve, middle) for curve in curves]
    if min(heights) > 0 and all(
        cross(a - b, c - b) <= 0 for a, b, c in zip(points[-2:] + points, points[-1:] + points, points)
    ):
        return middle, min(heights)
    visible = kernel(curves, bounding_box(points))
    if len(visible) < 3:
        return None
    safest = centroid(visible)
    room = min(clearance(curve, safest) for curve in curves)
    best = (middle, min(heights)) if min(heights) >= 0.9 * room else (safest, room)
    return best if best[1] > 0 else None
