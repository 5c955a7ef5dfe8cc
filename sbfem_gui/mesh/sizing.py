"""How large a cell or an element may be, given what lies near it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import Curve, turn
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.mesh.resolution import SPREAD
from sbfem_gui.mesh.singularities import Singularity
from sbfem_gui.model.topology import Topology

# A re-entrant kink too slight to be singular still wants elements no longer than this many of its edges.
KINK_EDGES = 5
MOST_ALONG_SHAFT = 500


class Attractor(NamedTuple):
    """Sizes shrink in proportion to the distance from `point`, down to `floor`."""

    point: complex
    floor: float


class Sizing:
    def __init__(self, attractors: Sequence[Attractor]) -> None:
        self._attractors, self._known = attractors, dict[Curve, float]()
        self._points = np.array([attractor.point for attractor in attractors], dtype=complex)

    def limit(self, curves: Sequence[Curve], middle: complex, extent: float) -> float:
        """The size allowed on curves within `extent` of `middle`. It is exact only where it is below `extent`."""
        limit, distances = math.inf, np.abs(self._points - middle)
        for index in (distances < 1.5 * extent).nonzero()[0].tolist():
            point, floor = self._attractors[index]
            if floor < limit and floor < extent:
                limit = min(limit, max(floor, SPREAD * min([curve.distance(point) for curve in curves])))
        return limit

    def along(self, curve: Curve) -> float:
        """The size allowed on an element. Each refinement asks for most of them again."""
        if curve not in self._known:
            self._known[curve] = self.limit([curve], curve.point(0.5), 4 * curve.length)
        return self._known[curve]


def sizing_for(topology: Topology, singularities: dict[int, Singularity]) -> Sizing:
    """The field varies on the scale of the distance from a singular point, a cavity's centre, a kink or an axis."""
    graph = topology.graph
    attractors = [Attractor(graph.vertices[v], SPREAD * singular.radius) for v, singular in singularities.items()]
    outside = (span.curve for span in graph.spans if span.curve.sweep)
    attractors += {Attractor(curve.centre, SPREAD * curve.radius) for curve in outside}
    for region in topology.regions:
        for curves in map(graph.curves, region.loops):
            for before, after in zip(curves[-1:] + curves, curves):
                if -0.35 < turn(before.tangent(1), after.tangent(0)) < -0.02:
                    attractors.append(Attractor(after.start, KINK_EDGES * min(before.length, after.length)))
    if topology.model.is_revolved:
        attractors += _along_axis(topology)
    return Sizing(attractors)


def _along_axis(topology: Topology) -> Iterator[Attractor]:
    """Round a shaft, such as a pile or a borehole, the field is a power or a logarithm of the radius."""
    acted_on = {use.span for uses in topology.chains.values() for use in uses}
    for index, (first, last, curve) in enumerate(topology.graph.spans):
        parts = (topology.left_of.get(Use(index, forward)) for forward in (True, False))
        is_feature = index in acted_on or len({part and topology.material(part) for part in parts}) > 1
        is_steep = bool(curve.sweep) or abs(curve.tangent(0).imag) > abs(curve.tangent(0).real)
        along = 0.0 if is_feature and is_steep and topology.axis_vertices.isdisjoint((first, last)) else math.inf
        while along < 1:
            point = curve.point(along)
            floor = max(SPREAD * point.real, curve.length / MOST_ALONG_SHAFT)
            yield Attractor(1j * point.imag, floor)
            along += floor / 2 / curve.length
