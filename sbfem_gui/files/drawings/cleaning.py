"""Mending a drawing's curves: strays, hatches that repeat an outline, and gaps."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, coordinates
from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.planar_graph import boxes
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

# As fractions of the section's size: points that are one, and the widest gap at an open end that is closed.
SAME_POINT, WIDEST_GAP = 1e-6, 1e-3
# Before the size is known, two curves meet if they come within this fraction of the shorter one's length.
MEETING = 0.02
# What lies further from the section than this many times its size is no part of it.
STRAY = 100
# A hatch may follow an arc by chords, which stay within this fraction of their length.
CHORD_SAG = 0.05
CURVES_AT_ONCE = 100
MOST_MEETINGS = 10 * limits.DRAWING_CROSSINGS


class Section(NamedTuple):
    """`size` is how far its largest closed figure extends. Tolerances follow that."""

    curves: list[Curve]
    strays: list[Curve]
    size: float


class _Meeting(NamedTuple):
    other: int
    place: complex
    reach: float


def find_section(curves: list[Curve]) -> Section:
    """The largest figure, and what lies around it."""
    lines = _line_strings(curves)
    if not (largest := _largest_figure(lines)):
        return Section(curves, [], float(np.median(shapely.length(lines))))
    size = _spread(largest)
    is_near = shapely.dwithin(lines, shapely.Point(largest[0].real, largest[0].imag), STRAY * size).tolist()
    kept = [curve for curve, near in zip(curves, is_near) if near]
    return Section(kept, [curve for curve, near in zip(curves, is_near) if not near], size)


def figure_size(curves: list[Curve]) -> float:
    """Of the largest closed figure, or 0."""
    return _spread(_largest_figure(_line_strings(curves)) or [0j])


def _line_strings(curves: list[Curve]) -> np.ndarray:
    return np.array([shapely.LineString(coordinates(curve.polyline())) for curve in curves])


def _largest_figure(lines: np.ndarray) -> list[complex]:
    """The places where its curves meet."""
    lines = np.array(list(dict.fromkeys(shapely.normalize(lines))))
    meetings = _without_loose_ends(_meetings(lines))
    links = ((line, meeting.other) for line, own in meetings.items() for meeting in own)
    groups = [group for group in connected_groups(meetings, links) if _has_breadth(lines[group])]
    return max(([m.place for line in group for m in meetings[line]] for group in groups), key=_spread, default=[])


def _has_breadth(lines: np.ndarray) -> bool:
    """Lines drawn over each other meet everywhere, and enclose nothing."""
    hull = shapely.multilinestrings(lines).convex_hull
    return hull.area > SAME_POINT * hull.length**2


def _spread(places: list[complex]) -> float:
    low, _, high, _ = bounding_box(places)
    return abs(high - low)


def _meetings(lines: np.ndarray) -> dict[int, list[_Meeting]]:
    """Two curves may meet twice, so their ends are tried as well as their nearest points."""
    first, second = _meeting_pairs(lines)
    reaches = MEETING * shapely.length(lines[first])
    nearest = shapely.get_point(shapely.shortest_line(lines[first], lines[second]), 0)
    ends = [shapely.get_point(lines[own], end) for own in (first, second) for end in (0, -1)]
    meetings = defaultdict(list)
    for points in (nearest, *ends):
        meets = shapely.dwithin(points, lines[first], reaches) & shapely.dwithin(points, lines[second], reaches)
        places = shapely.get_coordinates(points[meets]) @ np.array([1, 1j])
        for one, other, place, reach in zip(
            first[meets].tolist(), second[meets].tolist(), places.tolist(), reaches[meets]
        ):
            meetings[one].append(_Meeting(other, place, reach))
            meetings[other].append(_Meeting(one, place, reach))
    return dict(meetings)


def _without_loose_ends(meetings: dict[int, list[_Meeting]]) -> dict[int, list[_Meeting]]:
    """A curve that meets others at one place only bounds nothing, and may leave its neighbour loose in turn."""
    meetings, pending = dict(meetings), set(meetings)
    while pending:
        line = pending.pop()
        meetings[line] = own = [meeting for meeting in meetings[line] if meeting.other in meetings]
        if not own or _spread([meeting.place for meeting in own]) <= 3 * max(meeting.reach for meeting in own):
            del meetings[line]
            pending.update(meeting.other for meeting in own)
    return meetings


def _meeting_pairs(lines: np.ndarray) -> np.ndarray:
    """The shorter of each pair is first. In batches, so that a mesh of lines is refused early."""
    tree, reaches, found, crossings = shapely.STRtree(lines), MEETING * shapely.length(lines), [], 0
    for start in range(0, len(lines), CURVES_AT_ONCE):
        batch = slice(start, start + CURVES_AT_ONCE)
        first, second = tree.query(lines[batch], "dwithin", reaches[batch])
        first += start
        is_shorter = (reaches[first] < reaches[second]) | ((reaches[first] == reaches[second]) & (first < second))
        found.append(np.array([first[is_shorter], second[is_shorter]]))
        crossings += int(shapely.crosses(*lines[found[-1]]).sum())
        if crossings > limits.DRAWING_CROSSINGS or sum(pairs.shape[1] for pairs in found) > MOST_MEETINGS:
            raise InputError(
                f"its lines cross more often than the limit of {limits.DRAWING_CROSSINGS:,} times. "
                "Leave out the layers of grids and exploded hatches."
            )
    return np.hstack(found)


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
        reach = min(WIDEST_GAP * size, curve.length / 2)
        for targets in ([point for other in others for point in other[:2]], [other.nearest(end) for other in others]):
            target = min(targets, key=lambda point: abs(point - end), default=None)
            if target is not None and abs(target - end) <= reach:
                is_start = abs(curve.start - end) < abs(curve.end - end)
                curves[own[0]] = curve._replace(start=target) if is_start else curve._replace(end=target)
                gaps.append(abs(target - end))
                break
    return curves, gaps
