"""The faces that a set of curves encloses."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from sbfem_gui.geometry.curves import Curve, encloses, loop_area, unit
from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.planar_graph import PlanarGraph, PointSet, Span, Use, boxes, hulls
from sbfem_gui.geometry.polygons import polygon_of

# The outer loop, counter-clockwise, and then the holes, clockwise.
Face = list[list[Curve]]


class Arrangement(NamedTuple):
    faces: list[Face]
    open_ends: list[complex]


def face_area(face: Face) -> float:
    return sum(map(loop_area, face))


def point_inside(face: Face) -> complex:
    point = polygon_of(face).representative_point()
    return complex(point.x, point.y)


def face_contains(face: Face, point: complex) -> bool:
    return encloses(face[0], point) and not any(encloses(hole, point) for hole in face[1:])


def arrange(curves: Sequence[Curve], tolerance: float) -> Arrangement:
    """Curves are split where they cross, and gaps up to the tolerance are closed. Faces come largest first."""
    graph, _ = _graph_of(curves, tolerance)
    if not graph.spans:
        return Arrangement([], [])
    leaving = _leaving(graph, set(range(len(graph.spans))))
    open_ends = [graph.vertices[vertex] for vertex, uses in leaving.items() if len(uses) == 1]
    # A span with one face on both sides dangles, or bridges to a hole, and bounds nothing.
    bounding = {use.span for cycle in map(set, _cycles(graph, leaving)) for use in cycle if use.reversed() not in cycle}
    return Arrangement(_faces(graph, bounding), open_ends)


def cut_at_crossings(curves: Sequence[Curve], tolerance: float) -> list[list[Curve]]:
    """The pieces of each curve."""
    graph, uses = _graph_of(curves, tolerance)
    return [graph.curves(own) for own in uses]


def _graph_of(curves: Sequence[Curve], tolerance: float) -> tuple[PlanarGraph, list[list[Use]]]:
    """Also returns the spans that each curve runs along."""
    vertices = PointSet(tolerance)
    ends = [(vertices.index(curve.start), vertices.index(curve.end), curve.sweep) for curve in curves]
    edges = [Span(a, b, Curve(vertices.points[a], vertices.points[b], sweep)) for a, b, sweep in ends if a != b]
    for point in _crossings([edge.curve for edge in edges], tolerance) if edges else ():
        vertices.index(point)
    graph = PlanarGraph(vertices.points, tolerance)
    uses = iter(graph.add(edges))
    return graph, [next(uses) if first != last else [] for first, last, _ in ends]


def _crossings(curves: list[Curve], tolerance: float) -> Iterator[complex]:
    around = hulls(curves)
    for first, second in shapely.STRtree(around).query(around, "dwithin", 2 * tolerance).T.tolist():
        if first < second:
            one, other = sorted((curves[first], curves[second]), key=lambda curve: abs(curve.sweep) / curve.length)
            for point in _meetings(one, other, tolerance):
                if max(one.distance(point), other.distance(point)) <= tolerance:
                    yield point


def _meetings(one: Curve, other: Curve, tolerance: float) -> list[complex]:
    """Of the whole lines or circles. Within the tolerance of touching, they touch.

    `other` is the more curved: a wide circle all but touches every short chord, and could not tell.
    """
    if not one.sweep:
        origin, direction = one.start, unit(one.end - one.start)
    else:
        offset = other.centre - one.centre
        if abs(offset) <= tolerance:
            return []
        along = (one.radius**2 - other.radius**2 + abs(offset) ** 2) / (2 * abs(offset))
        origin, direction = one.centre + along * unit(offset), 1j * unit(offset)
    if other.sweep and abs(abs((seen := (other.centre - origin) / direction).imag) - other.radius) <= tolerance:
        touch = origin + seen.real * direction
        shared = [end for end in one[:2] if end in other[:2] and abs(end - touch) ** 2 < 8 * tolerance * other.radius]
        return [] if shared else [touch]
    return [origin + distance * direction for distance, _ in other.meet_line(origin, direction)]


def _leaving(graph: PlanarGraph, spans: set[int]) -> dict[int, list[Use]]:
    """Counter-clockwise around each vertex, judged a little way out so that tangent curves differ."""
    leaving = defaultdict(list)
    for use in (Use(span, forward) for span in sorted(spans) for forward in (True, False)):
        leaving[graph.start(use)].append(use)
    for uses in leaving.values():
        step = 0.05 * min(graph.curve(use).length for use in uses)
        curves = {use: graph.curve(use) for use in uses}
        uses.sort(key={use: cmath.phase(c.point(step / c.length) - c.start) for use, c in curves.items()}.__getitem__)
    return leaving


def _cycles(graph: PlanarGraph, leaving: dict[int, list[Use]]) -> Iterator[list[Use]]:
    """Each keeps one face on its left."""
    following = {use.reversed(): uses[index - 1] for uses in leaving.values() for index, use in enumerate(uses)}
    while following:
        cycle = [next(iter(following))]
        while (use := following.pop(cycle[-1])) != cycle[0]:
            cycle.append(use)
        yield cycle


def _simple_loops(graph: PlanarGraph, cycle: list[Use]) -> Iterator[list[Curve]]:
    """A cycle that returns to a vertex, as around a hole that touches the outline, is several loops."""
    path: list[Use] = []
    seen: dict[int, int] = {}
    for use in cycle:
        seen[graph.start(use)] = len(path)
        path.append(use)
        if (first := seen.get(graph.end(use))) is not None:
            loop, path = path[first:], path[:first]
            for passed in loop:
                del seen[graph.start(passed)]
            yield graph.curves(loop)


def _faces(graph: PlanarGraph, spans: set[int]) -> list[Face]:
    links = [(graph.spans[span].first, graph.spans[span].last) for span in spans]
    groups = connected_groups({vertex for link in links for vertex in link}, links)
    island_of = {vertex: number for number, group in enumerate(groups) for vertex in group}
    faces: list[tuple[int, Face]] = []
    shores: list[tuple[int, Face]] = []
    for cycle in _cycles(graph, _leaving(graph, spans)):
        loops = sorted(_simple_loops(graph, cycle), key=loop_area, reverse=True)
        (faces if loop_area(loops[0]) > 0 else shores).append((island_of[graph.start(cycle[0])], loops))
    faces.sort(key=lambda entry: loop_area(entry[1][0]))
    tree = shapely.STRtree([shapely.box(*shapely.total_bounds(boxes(face[0], 0.0))) for _, face in faces])
    for island, loops in shores:
        point = loops[0][0].start
        near = (faces[index] for index in sorted(tree.query(shapely.Point(point.real, point.imag))))
        if host := next((face for other, face in near if other != island and encloses(face[0], point)), None):
            host += loops
    return sorted((face for _, face in faces), key=face_area, reverse=True)


def tolerance_for(curves: Sequence[Curve]) -> float:
    """For curves that were drawn exactly."""
    extent = max(abs(curve.end - curves[0].start) + curve.length for curve in curves)
    return 1e-7 * extent + 16 * math.ulp(abs(curves[0].start))
