"""How large a cell or an element may be, given what lies near it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import Curve, turn
from sbfem_gui.mesh.resolution import SPREAD
from sbfem_gui.mesh.singularities import Singularity
from sbfem_gui.model.topology import Topology

# A re-entrant kink too slight to be singular still wants elements no longer than this many of its edges.
KINK_EDGES = 5


class Attractor(NamedTuple):
    """Sizes shrink in proportion to the distance from `point`, down to `floor`."""

    point: complex
    floor: float


class Sizing:
    def __init__(self, attractors: Sequence[Attractor]) -> None:
        self._attractors = attractors
        self._points = np.array([attractor.point for attractor in attractors], dtype=complex)

    def limit(self, curves: Sequence[Curve], middle: complex, extent: float) -> float:
        """The size allowed on curves within `extent` of `middle`. It is exact only where it is below `extent`."""
        attractors = self._attractors
        if len(attractors) > 8:
            attractors = [attractors[i] for i in np.flatnonzero(np.abs(self._points - middle) < 1.5 * extent).tolist()]
        limit = math.inf
        for point, floor in attractors:
            if floor < min(limit, extent) and abs(point - middle) < 1.5 * extent:
                limit = min(limit, max(floor, SPREAD * min(curve.distance(point) for curve in curves)))
        return limit


def sizing_for(topology: Topology, singularities: dict[int, Singularity]) -> Sizing:
    """The field varies on the scale of the distance from a singular point, a cavity's centre or a kink."""
    graph = topology.graph
    attractors = [Attractor(graph.vertices[v], SPREAD * singular.radius) for v, singular in singularities.items()]
    outside = (span.curve for span in graph.spans if span.curve.sweep)
    attractors += {Attractor(curve.centre, SPREAD * curve.radius) for curve in outside}
    for region in topology.regions:
        for curves in map(graph.curves, region.loops):
            for before, after in zip(curves[-1:] + curves, curves):
                if -0.35 < turn(before.tangent(1), after.tangent(0)) < -0.02:
                    attractors.append(Attractor(after.start, KINK_EDGES * min(before.length, after.length)))
    return Sizing(attractors)
