"""Mending a drawing's curves: hatches that repeat an outline, and gaps."""

from __future__ import annotations

import shapely

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.geometry.planar_graph import boxes

# As fractions of the section's size: points that are one, and the widest gap at an open end that is closed.
SAME_POINT, WIDEST_GAP = 1e-6, 1e-3
# A hatch may follow an arc by chords, which stay within this fraction of their length.
CHORD_SAG = 0.05
CORNER_PULL = 3


def not_yet_drawn(hatches: list[Curve], lines: list[Curve], tolerance: float) -> list[Curve]:
    """The edges of hatches that no line follows."""
    if not lines:
        return hatches
    tree = shapely.STRtree(boxes(lines, tolerance))

    def is_drawn(edge: Curve) -> bool:
        near = [lines[index] for index in tree.query(boxes([edge], tolerance)[0])]
        for fraction in (0, 1, 0.25, 0.5, 0.75):
            sag = CHORD_SAG * edge.length if 0 < fraction < 1 else 0.0
            if not any(line.distance(edge.point(fraction)) <= tolerance + (sag if line.sweep else 0) for line in near):
                return False
        return True

    return [edge for edge in hatches if not is_drawn(edge)]


def close_gaps(curves: list[Curve], open_ends: list[complex], size: float) -> tuple[list[Curve], list[float]]:
    """Only open ends move, so detail finer than the widest gap survives."""
    curves, tree, gaps = list(curves), shapely.STRtree(boxes(curves, WIDEST_GAP * size)), []
    for end in open_ends:
        near = tree.query(shapely.Point(end.real, end.imag)).tolist()
        own = [index for index in near if min(abs(point - end) for point in curves[index][:2]) <= SAME_POINT * size]
        if len(own) != 1:
            continue
        curve, others = curves[own[0]], [curves[index] for index in near if index != own[0]]
        target = _landing(end, others)
        if target is not None and abs(target - end) <= min(WIDEST_GAP * size, curve.length / 2):
            is_start = abs(curve.start - end) < abs(curve.end - end)
            curves[own[0]] = curve._replace(start=target) if is_start else curve._replace(end=target)
            gaps.append(abs(target - end))
    return curves, gaps


def _landing(end: complex, others: list[Curve]) -> complex | None:
    """The nearest place on another curve, or its corner if that is about as near: not the one across a thin layer."""
    if not others:
        return None
    foot = min((other.nearest(end) for other in others), key=lambda point: abs(point - end))
    corner = min((point for other in others for point in other[:2]), key=lambda point: abs(point - end))
    return corner if abs(corner - end) <= CORNER_PULL * abs(foot - end) else foot
