"""Curves joined into a planar graph: coincident points merged, and edges split at hanging nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, coordinates, points_on

HULL_CHORDS = 8


class Span(NamedTuple):
    """An edge of the graph, with no vertex between its ends."""

    first: int
    last: int
    curve: Curve


class Use(NamedTuple):
    """A span, walked in one direction."""

    span: int
    forward: bool

    def reversed(self) -> Use:
        return Use(self.span, not self.forward)


def backwards(uses: Sequence[Use]) -> list[Use]:
    return [use.reversed() for use in reversed(uses)]


class PointSet:
    """Points closer than the tolerance are one."""

    def __init__(self, tolerance: float) -> None:
        self.points: list[complex] = []
        self._tolerance = tolerance
        self._buckets: dict[tuple[int, int], list[int]] = defaultdict(list)

    def index(self, point: complex) -> int:
        """Adds the point if it is new."""
        column, row = int(point.real // (2 * self._tolerance)), int(point.imag // (2 * self._tolerance))
        for key in ((column + x, row + y) for x in (0, -1, 1) for y in (0, -1, 1)):
            for index in self._buckets.get(key, ()):
                if abs(self.points[index] - point) <= self._tolerance:
                    return index
        self._buckets[column, row].append(len(self.points))
        self.points.append(point)
        return len(self.points) - 1


def boxes(curves: Sequence[Curve], margin: float) -> np.ndarray:
    """A rectangle around each curve, to look up neighbours with."""
    ends = coordinates([point for curve in curves for point in curve[:2]]).reshape(-1, 2, 2)
    bulges = np.array([curve.length * min(abs(curve.sweep) / 8, 0.5) if curve.sweep else 0 for curve in curves])
    padding = (bulges + margin)[:, None]
    return shapely.box(*(ends.min(axis=1) - padding).T, *(ends.max(axis=1) + padding).T)


def hulls(curves: Sequence[Curve]) -> np.ndarray:
    """Tighter than `boxes`, which long slanting lines fill with strangers: a straight curve is its own hull."""
    lines = shapely.linestrings(coordinates([point for curve in curves for point in curve[:2]]).reshape(-1, 2, 2))
    if arcs := [index for index, curve in enumerate(curves) if curve.sweep]:
        lines[arcs] = _crescents([curves[index] for index in arcs])
    return lines


def _crescents(arcs: Sequence[Curve]) -> np.ndarray:
    """Each arc lies between some of its chords and the tangents that are parallel to them."""
    start, end, sweep = (np.array(column)[:, None] for column in zip(*arcs))
    along = np.linspace(0, 1, HULL_CHORDS + 1)
    inner = points_on(start, end, sweep, along)
    radii = -0.5j * (end - start) / np.sin(sweep / 2) * np.exp(1j * sweep * (along - 0.5))
    outer = inner + radii * 2 * np.sin(sweep / HULL_CHORDS / 4) ** 2 / np.cos(sweep / HULL_CHORDS / 2)
    return shapely.polygons(coordinates(np.hstack([inner, outer[:, ::-1]])))


class PlanarGraph:
    def __init__(self, vertices: list[complex], tolerance: float) -> None:
        self.vertices = vertices
        self.tolerance = tolerance
        self.spans: list[Span] = []
        self._between: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._tree = shapely.STRtree(shapely.points(coordinates(vertices).reshape(-1, 2)))

    def curve(self, use: Use) -> Curve:
        curve = self.spans[use.span].curve
        return curve if use.forward else curve.reversed()

    def curves(self, uses: Sequence[Use]) -> list[Curve]:
        return [self.curve(use) for use in uses]

    def start(self, use: Use) -> int:
        span = self.spans[use.span]
        return span.first if use.forward else span.last

    def end(self, use: Use) -> int:
        return self.start(use.reversed())

    def add(self, edges: Sequence[Span]) -> list[list[Use]]:
        """Adds what is new of each edge, and returns the spans that it runs along."""
        return [[self._find(piece) or self._append(piece) for piece in pieces] for pieces in self._split(edges)]

    def trace(self, edges: Sequence[Span]) -> list[Use] | None:
        """The spans that the edges run along, or None if they leave the graph."""
        uses = [self._find(piece) for pieces in self._split(edges) for piece in pieces]
        return None if None in uses else [use for use in uses if use]

    def vertices_near(self, curves: Sequence[Curve], margin: float) -> list[list[int]]:
        """For each curve, at least the vertices within `margin` of it."""
        near: list[list[int]] = [[] for _ in curves]
        if curves:
            for index, vertex in self._tree.query(hulls(curves), "dwithin", 2 * margin).T.tolist():
                near[index].append(vertex)
        return near

    def _split(self, edges: Sequence[Span]) -> list[list[Span]]:
        near = self.vertices_near([edge.curve for edge in edges], self.tolerance)
        return [self._split_one(edge, candidates) for edge, candidates in zip(edges, near)]

    def _split_one(self, edge: Span, candidates: list[int]) -> list[Span]:
        stops = [(0.0, edge.first), (1.0, edge.last)]
        for vertex in candidates:
            if vertex not in edge[:2] and edge.curve.distance(self.vertices[vertex]) <= self.tolerance:
                stops.append((edge.curve.parameter(self.vertices[vertex]), vertex))
        return [
            Span(first, last, Curve(self.vertices[first], self.vertices[last], edge.curve.sweep * (high - low)))
            for (low, first), (high, last) in pairwise(sorted(stops))
        ]

    def _find(self, piece: Span) -> Use | None:
        for index in self._between.get((min(piece[:2]), max(piece[:2])), ()):
            span = self.spans[index]
            if abs(span.curve.point(0.5) - piece.curve.point(0.5)) <= 3 * self.tolerance:
                return Use(index, span.first == piece.first)
        return None

    def _append(self, piece: Span) -> Use:
        self._between[min(piece[:2]), max(piece[:2])].append(len(self.spans))
        self.spans.append(piece)
        return Use(len(self.spans) - 1, True)
