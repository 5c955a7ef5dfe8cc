"""The closed figures of a drawing, found before any tolerance is known, and which of them is the section."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, coordinates
from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

# Before the size is known, two curves meet if they come within this fraction of the shorter one's length.
MEETING = 0.02
# What lies further from the section than this many times its size is no part of it.
STRAY = 100
# A figure this many times smaller than the largest is a symbol, however many curves it has.
SYMBOL = 30
CURVES_AT_ONCE = 100
MOST_MEETINGS = 10 * limits.DRAWING_CROSSINGS


class Figure(NamedTuple):
    """Curves that meet. It extends only as far as their meetings, so a loose end adds nothing."""

    curves: int
    size: float
    place: complex


class Section(NamedTuple):
    """`size` is that of its largest figure, which tolerances follow. `rivals` are the figures among the strays."""

    curves: list[Curve]
    strays: list[Curve]
    size: float
    rivals: list[Figure]


class _Meeting(NamedTuple):
    other: int
    place: complex
    reach: float


def find_section(curves: list[Curve]) -> Section:
    """The likeliest figure, and what lies around it."""
    lines = _line_strings(curves)
    if not (figures := _figures(lines, 0.0)):
        return Section(curves, [], float(np.median(shapely.length(lines))), [])
    main = likeliest(figures)
    size = max(figure.size for figure in figures if abs(figure.place - main.place) <= STRAY * main.size)
    is_near = shapely.dwithin(lines, shapely.Point(main.place.real, main.place.imag), STRAY * size).tolist()
    kept = [curve for curve, near in zip(curves, is_near) if near]
    rivals = [figure for figure in figures if abs(figure.place - main.place) > STRAY * size]
    return Section(kept, [curve for curve, near in zip(curves, is_near) if not near], size, rivals)


def likeliest(figures: Sequence[Figure]) -> Figure:
    """A section has more curves than a frame, and is larger than a symbol. Of equals, the first."""
    largest = max(figure.size for figure in figures)
    return max((figure for figure in figures if figure.size * SYMBOL >= largest), key=lambda figure: figure[:2])


def figures_of(curves: list[Curve], breadth: float) -> list[Figure]:
    """Those that are broader than `breadth`."""
    return _figures(_line_strings(curves), breadth) if curves else []


def _line_strings(curves: list[Curve]) -> np.ndarray:
    return np.array([shapely.LineString(coordinates(curve.polyline())) for curve in curves])


def _figures(lines: np.ndarray, breadth: float) -> list[Figure]:
    lines = np.array(list(dict.fromkeys(shapely.normalize(lines))))
    meetings = _without_loose_ends(_meetings(lines))
    links = ((line, meeting.other) for line, own in meetings.items() for meeting in own)
    figures = []
    for group in connected_groups(meetings, links):
        # Lines drawn over each other meet everywhere, and enclose nothing.
        hull = shapely.multilinestrings(lines[group]).convex_hull
        if hull.area > max(breadth, 1e-6 * hull.length) * hull.length:
            places = [meeting.place for line in group for meeting in meetings[line]]
            figures.append(Figure(len(group), _spread(places), places[0]))
    return figures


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
