"""Where a picture of unbounded ground fades out, so that it has no edge that the ground lacks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from sbfem_gui.geometry.curves import coordinates
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.model.arrows import Arrow
from sbfem_gui.model.topology import Topology

# The width of the fade, as a fraction of the picture's. It is narrower where it would reach a structure or a load.
WIDEST, NARROWEST = 0.16, 0.05


def smooth_step(fractions: np.ndarray) -> np.ndarray:
    steps = np.clip(fractions, 0, 1)
    return steps**2 * (3 - 2 * steps)


def clearness(partition: Partition, locations: Locations, distance: float, arrows: Sequence[Arrow]) -> np.ndarray:
    """From 1 down to 0, which is `distance` into the far field."""
    topology, cells, points = partition.topology, partition.side_cell[locations.side], partition.position(*locations)
    if not topology.far_fields:
        return np.ones(len(points))
    is_far, margins = partition.is_far[cells], _distances(topology, points) + distance
    margins[is_far] = distance - _depths(partition, locations.take(is_far))
    soils = {partition.material_of[index] for group in partition.groups for index in group}
    is_built = ~np.isin(partition.material_of[cells], [*soils])
    loaded = _distances(topology, np.array([arrow.place for arrow in arrows if not arrow.is_wave], complex)) + distance
    size = max(np.ptp(points.real) * (1 + topology.model.is_revolved), np.ptp(points.imag))
    room = min(margins[is_built].min(initial=np.inf), loaded.min(initial=np.inf), np.ptp(points.imag) / 2)
    return smooth_step(margins / min(WIDEST * size, max(room, NARROWEST * size)))


def _depths(partition: Partition, locations: Locations) -> np.ndarray:
    """How far into the far field, along its shortest ray."""
    rays = np.zeros(len(partition.cells))
    for number, group in enumerate(partition.groups):
        rays[group] = partition.shortest_ray(number)
    sideways = np.abs(partition.side_end - partition.side_start)[locations.side] * locations.along
    outward = rays[partition.side_cell[locations.side]] * locations.radial
    return np.hypot(outward, sideways * (locations.side >= partition.first_corner_side))


def _distances(topology: Topology, points: np.ndarray) -> np.ndarray:
    """To the nearest boundary of a far field."""
    curves = (curve for far in topology.far_fields for curve in topology.graph.curves(far.chain))
    joined = shapely.line_merge(shapely.MultiLineString([coordinates(curve.polyline(0.1)) for curve in curves]))
    nearest = np.full(len(points), np.inf)
    for line in shapely.get_parts(joined.simplify(topology.graph.tolerance)):
        for start, end in pairwise(shapely.get_coordinates(line) @ np.array([1, 1j])):
            along = (points - start) / (end - start)
            nearest = np.minimum(nearest, np.abs(along - along.real.clip(0, 1)) * abs(end - start))
    return nearest
