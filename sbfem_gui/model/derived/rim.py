"""The solid's free boundary, onto which points that were rounded off it are put back."""

from __future__ import annotations

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, coordinates
from sbfem_gui.geometry.planar_graph import hulls
from sbfem_gui.model.topology import Topology

# Coordinates are rounded by no more than this fraction of the model's size, nor than this many metres.
ROUNDING, COARSEST_ROUNDING = 1e-3, 0.01
RAY_SIZES = 1e3


def rounding_reach(topology: Topology) -> float:
    return min(ROUNDING * topology.size, COARSEST_ROUNDING)


def onto_rim(topology: Topology, points: np.ndarray, reach: float) -> np.ndarray:
    """Each complex point within reach of a free edge or ray moves to the nearest place there. The others stay."""
    graph, local = topology.graph, points - topology.origin
    rim = [span.curve for index, span in enumerate(graph.spans) if topology.is_free(index)]
    starts = ((graph.vertices[ray.vertex], ray.direction) for ray in topology.rays if topology.is_free_ray(ray))
    rim += [Curve(start, start + RAY_SIZES * topology.size * direction) for start, direction in starts]
    moved, misses = points.copy(), np.full(len(points), reach)
    finite = np.flatnonzero(np.isfinite(points))
    pairs = shapely.STRtree(hulls(rim)).query(shapely.points(coordinates(local[finite])), "dwithin", reach)
    for point, curve in zip(finite[pairs[0]], pairs[1]):
        foot = rim[curve].nearest(complex(local[point]))
        if abs(foot - local[point]) <= misses[point]:
            moved[point], misses[point] = foot + topology.origin, abs(foot - local[point])
    return moved
