"""From points to scaled boundary coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, points_on
from sbfem_gui.geometry.planar_graph import boxes
from sbfem_gui.mesh.cells import Partition

# A point this far outside, as a fraction of the model's size, counts as on the boundary.
ON_BOUNDARY = 2e-6


class Locations(NamedTuple):
    """For each point: a side of the partition (−1 outside the model), the fraction along it, the radial coordinate."""

    side: np.ndarray
    along: np.ndarray
    radial: np.ndarray

    def take(self, chosen: np.ndarray) -> Locations:
        return Locations(self.side[chosen], self.along[chosen], self.radial[chosen])


def just_inside(partition: Partition, locations: Locations, inward: float) -> np.ndarray:
    """Their points, drawn into their own cells by this fraction, so that none lies on a boundary."""
    is_far = partition.is_far[partition.side_cell[locations.side]]
    along, radial = inward + (1 - 2 * inward) * locations.along, (1 - inward) * locations.radial + is_far * inward**2
    return partition.position(locations.side, along, radial)


def locate(partition: Partition, points: np.ndarray) -> Locations:
    """`points` are complex and measured from the topology's origin. A bounded cell wins over a far one."""
    found = Locations(np.full(len(points), -1), np.zeros(len(points)), np.zeros(len(points)))
    if not (is_finite := np.isfinite(points)).all():
        for column, values in zip(found, locate(partition, points[is_finite])):
            column[is_finite] = values
        return found
    slack = ON_BOUNDARY * partition.topology.size
    is_far = partition.is_far[partition.side_cell]
    if not is_far.all():
        _keep_nearest(partition, points, *_wedges_near(partition, points, np.flatnonzero(~is_far), slack), slack, found)
    for side in np.flatnonzero(is_far):
        missing = np.flatnonzero(found.side < 0)
        if len(missing):
            _keep_nearest(partition, points, missing, np.full(len(missing), side), slack, found)
    return found


def _wedges_near(
    partition: Partition, points: np.ndarray, sides: np.ndarray, slack: float
) -> tuple[np.ndarray, np.ndarray]:
    columns = (partition.side_start[sides], partition.side_end[sides], partition.side_sweep[sides])
    bounds = shapely.bounds(boxes([Curve(*row) for row in zip(*(column.tolist() for column in columns))], slack))
    centres = partition.centre[partition.side_cell[sides]]
    lower = np.minimum(bounds[:, :2].T, [centres.real - slack, centres.imag - slack])
    upper = np.maximum(bounds[:, 2:].T, [centres.real + slack, centres.imag + slack])
    point, wedge = shapely.STRtree(shapely.box(*lower, *upper)).query(shapely.points(points.real, points.imag))
    return point, sides[wedge]


def _keep_nearest(
    partition: Partition, points: np.ndarray, point: np.ndarray, side: np.ndarray, slack: float, found: Locations
) -> None:
    """Of each point's candidate sides, records the one that reproduces it best."""
    cell, target = partition.side_cell[side], points[point]
    along = _along(partition, side, target)
    boundary = points_on(partition.side_start[side], partition.side_end[side], partition.side_sweep[side], along)
    is_far = partition.is_far[cell]
    beyond = ((target - boundary) / partition.rays(cell, boundary)).real
    radial = np.where(is_far, np.maximum(beyond, 0), np.clip(1 + beyond, 0, 1))
    miss = np.abs(partition.position(side, along, radial) - target)
    order = np.lexsort((miss, point))
    best = order[np.unique(point[order], return_index=True)[1]]
    best = best[miss[best] <= slack * np.maximum(1, partition.stretch(cell[best], radial[best]))]
    for column, values in zip(found, (side, along, radial)):
        column[point[best]] = values[best]


def _along(partition: Partition, side: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The fraction of the side at which its ray passes through the target, or the nearer end."""
    cell = partition.side_cell[side]
    start, end, sweep = partition.side_start[side], partition.side_end[side], partition.side_sweep[side]
    ray = partition.rays(cell, target)
    ray = np.where(ray == 0, start - target, ray)
    with np.errstate(divide="ignore", invalid="ignore"):
        along = ((target - start) / ray).imag / ((end - start) / ray).imag
        if (arc := sweep != 0).any():
            along[arc] = _along_arc(start[arc], end[arc], sweep[arc], target[arc], ray[arc] / np.abs(ray[arc]))
    return np.clip(np.nan_to_num(along), 0, np.where(side < partition.first_corner_side, 1, 1e100))


def _along_arc(
    start: np.ndarray, end: np.ndarray, sweep: np.ndarray, target: np.ndarray, ray: np.ndarray
) -> np.ndarray:
    centre = (start + end) / 2 + 0.5j * (end - start) / np.tan(sweep / 2)
    middle = (start - centre) * np.exp(0.5j * sweep)
    sine = np.clip(((target - centre) / ray).imag / np.abs(middle), -1, 1)
    # Rays leave a counter-clockwise arc's circle, and enter a clockwise one's.
    hit = ray * (np.sign(sweep) * np.sqrt(1 - sine**2) + 1j * sine)
    return 0.5 + np.angle(hit / middle) / sweep
