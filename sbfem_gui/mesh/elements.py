"""Boundary elements and the nodes that cells share."""

from __future__ import annotations

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from sbfem_gui.geometry.curves import points_on
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.polynomials import lobatto_points
from sbfem_gui.mesh.resolution import Resolution
from sbfem_gui.mesh.skeleton import Edge, Loop
from sbfem_gui.mesh.spacing import Spacing


class Mesh:
    """The skeleton's vertices are the first nodes.

    A sector is one element as one cell sees it, with the wedge or strip behind it. Sectors are in the order of
    cells and their sides; `sector_range` is the fraction of its side at which each begins and ends.
    """

    def __init__(self, partition: Partition, resolution: Resolution) -> None:
        self.partition, self.resolution = partition, resolution
        self.spacing = Spacing(partition, resolution)
        self._make_elements()
        self._make_sectors()

    @property
    def order(self) -> int:
        return self.resolution.order

    def nodes_along(self, edges: Loop) -> np.ndarray:
        """Each element's nodes, in the edges' direction: (elements, order + 1)."""
        return np.concatenate([self._oriented(edge) for edge in edges])

    def nodes_on(self, uses: list[Use]) -> np.ndarray:
        return self.nodes_along([self.partition.skeleton.edge(use) for use in uses])

    def sectors_of(self, cell: int) -> slice:
        return slice(self.first_sector[cell], self.first_sector[cell + 1])

    def sector_lengths(self) -> np.ndarray:
        return np.abs(np.diff(self.points[self.sector_nodes])).sum(axis=1)

    def _oriented(self, edge: Edge) -> np.ndarray:
        low, high = self._break_range(edge)
        offset = self._first_element[edge.span]
        nodes = self.element_nodes[offset + low : offset + high]
        return nodes if edge.first < edge.last else nodes[::-1, ::-1]

    def _break_range(self, edge: Edge) -> tuple[int, int]:
        breaks = self.spacing.breaks[edge.span]
        return bisect_left(breaks, min(edge.first, edge.last)), bisect_left(breaks, max(edge.first, edge.last))

    def _make_elements(self) -> None:
        skeleton = self.partition.skeleton
        count, ends = len(skeleton.vertices), []
        rows: list[tuple[complex, ...]] = []
        self._first_element = []
        for curve, stations, breaks in zip(skeleton.curves, skeleton.stations, self.spacing.breaks):
            self._first_element.append(len(rows))
            known = dict(stations)
            for parameter in breaks:
                if parameter not in known:
                    known[parameter], count = count, count + 1
            for first, last in pairwise(breaks):
                rows.append((*curve, first, last))
                ends.append((known[first], known[last]))
        start, end, sweep, low, high = (np.array(column)[:, None] for column in zip(*rows))
        inner = count + np.arange(len(rows) * (self.order - 1)).reshape(len(rows), -1)
        self.element_nodes = np.concatenate([np.array(ends)[:, :1], inner, np.array(ends)[:, 1:]], axis=1)
        self.points = np.empty(count + inner.size, dtype=complex)
        self.points[self.element_nodes] = points_on(start, end, sweep, low + (high - low) * lobatto_points(self.order))
        self.points[: len(skeleton.vertices)] = skeleton.vertices

    def _make_sectors(self) -> None:
        sides = [side for cell in self.partition.cells for side in cell.sides]
        owners: list[int] = []
        ranges: list[tuple[float, float]] = []
        for index, side in enumerate(sides):
            low, high = self._break_range(side)
            breaks = self.spacing.breaks[side.span][low : high + 1]
            fractions = sorted(abs((parameter - side.first) / (side.last - side.first)) for parameter in breaks)
            ranges += pairwise(fractions)
            owners += [index] * (high - low)
        self.sector_side, self.sector_range = np.array(owners), np.array(ranges)
        self.sector_cell = self.partition.side_cell[self.sector_side]
        self.sector_nodes = self.nodes_along(sides)
        self.first_sector: list[int] = np.searchsorted(self.sector_cell, range(len(self.partition.cells) + 1)).tolist()


def chained(nodes: np.ndarray) -> np.ndarray:
    """The nodes of consecutive elements as one row. A ring repeats its first."""
    return np.concatenate([nodes[:, :-1].ravel(), nodes[-1, -1:]])
