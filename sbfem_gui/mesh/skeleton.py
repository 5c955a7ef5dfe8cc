"""The model's edges plus the cuts between cells, with the vertices that lie on each."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.geometry.planar_graph import PlanarGraph, Use

# Parameters on one span that differ by less than this are one.
SAME_PARAMETER = 1e-10


class Edge(NamedTuple):
    """A stretch of a span, from one parameter to another."""

    span: int
    first: float
    last: float
    curve: Curve

    def reversed(self) -> Edge:
        return Edge(self.span, self.last, self.first, self.curve.reversed())


Loop = list[Edge]


class Skeleton:
    """Neighbouring cells refer to the same spans, so they conform without any geometric search."""

    def __init__(self, graph: PlanarGraph) -> None:
        self.vertices = list(graph.vertices)
        self.curves = [span.curve for span in graph.spans]
        self.stations = [[(0.0, span.first), (1.0, span.last)] for span in graph.spans]

    def edge(self, use: Use) -> Edge:
        whole = Edge(use.span, 0.0, 1.0, self.curves[use.span])
        return whole if use.forward else whole.reversed()

    def add_vertex(self, point: complex) -> int:
        self.vertices.append(point)
        return len(self.vertices) - 1

    def join(self, first: int, last: int) -> Edge:
        """A new straight span."""
        self.curves.append(Curve(self.vertices[first], self.vertices[last]))
        self.stations.append([(0.0, first), (1.0, last)])
        return Edge(len(self.curves) - 1, 0.0, 1.0, self.curves[-1])

    def station(self, span: int, parameter: float) -> tuple[float, int]:
        """The parameter and the vertex at that place on a span, which is made if it is new."""
        stations = self.stations[span]
        index = bisect_left(stations, (parameter - SAME_PARAMETER, -1))
        if stations[index][0] > parameter + SAME_PARAMETER:
            stations.insert(index, (parameter, self.add_vertex(self.curves[span].point(parameter))))
        return stations[index]

    def start(self, edge: Edge) -> int:
        return self.station(edge.span, edge.first)[1]

    def split(self, edge: Edge, fraction: float) -> tuple[Edge, Edge]:
        middle, vertex = self.station(edge.span, edge.first + fraction * (edge.last - edge.first))
        point, (start, end, sweep) = self.vertices[vertex], edge.curve
        return (
            Edge(edge.span, edge.first, middle, Curve(start, point, sweep * fraction)),
            Edge(edge.span, middle, edge.last, Curve(point, end, sweep * (1 - fraction))),
        )

    def corners(self, edge: Edge) -> list[float]:
        """The fractions of an edge at which it has vertices, its start included and its end not."""
        fractions = ((parameter - edge.first) / (edge.last - edge.first) for parameter, _ in self.stations[edge.span])
        return [abs(fraction) for fraction in fractions if -1e-12 < fraction < 1 - 1e-12]
