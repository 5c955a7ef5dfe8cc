"""Every element that has radial nodes behind it: the mesh's sectors, and those in the corners of a far field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.polynomials import lobatto_points
from sbfem_gui.solver.discrete.radial import RadialGrid


class Sectors(NamedTuple):
    """A sector lies on a `side` of its `cell`, from `low` to `high`. It is number `position` in a `grid` of nodes.

    A corner continues the side before it along the first ray of the next, whose path turns complex. There `points`
    give only a sector's length, which `heading` turns into the complex plane. Elsewhere the heading is 1.
    `first_x` is the x of its first node, which is complex where that path runs sideways.
    """

    cell: np.ndarray
    side: np.ndarray
    low: np.ndarray
    high: np.ndarray
    points: np.ndarray
    heading: np.ndarray
    grid: np.ndarray
    position: np.ndarray
    first_x: np.ndarray


def sectors_of(mesh: Mesh, radial: Sequence[RadialGrid]) -> Sectors:
    partition, cell = mesh.partition, mesh.sector_cell
    position = np.arange(len(cell)) - np.array(mesh.first_sector)[cell]
    low, high = mesh.sector_range.T
    points = mesh.points[mesh.sector_nodes]
    parts = [Sectors(cell, mesh.sector_side, low, high, points, np.ones(len(cell)), cell, position, points[:, 0].real)]
    for number, (before, after) in enumerate(partition.corners):
        steps, side = np.diff(np.array(radial[after].breaks, complex)), partition.first_corner_side + number
        ends, same = np.concatenate([[0], np.cumsum(np.abs(steps))]), np.ones(len(steps), dtype=int)
        along = ends[:-1, None] + np.abs(steps)[:, None] * lobatto_points(mesh.order)
        points, grid = partition.side_start[side] + along * partition.direction[after], len(partition.cells) + number
        # Dividing a real step by its length need not give exactly 1.
        heading, position = np.exp(1j * np.angle(steps)), np.arange(len(steps))
        x = partition.side_start[side].real + np.array(radial[after].breaks[:-1]) * partition.direction[after].real
        parts.append(
            Sectors(before * same, side * same, ends[:-1], ends[1:], points, heading, grid * same, position, x)
        )
    return Sectors(*map(np.concatenate, zip(*parts)))
