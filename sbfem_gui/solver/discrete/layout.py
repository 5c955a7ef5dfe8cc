"""The numbering of interior nodes, after the boundary's, and interpolation from nodes to any location."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy

from sbfem_gui.mesh.elements import Mesh, chained
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.mesh.polynomials import shape_functions
from sbfem_gui.solver.discrete.radial import RadialGrid, Stencil
from sbfem_gui.solver.discrete.sectors import sectors_of


def coordinate_gradients(ray: np.ndarray, tangent: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The gradients of the radial and the circumferential coordinate on the boundary (b1, b2), and |J|."""
    jacobian = (ray.conj() * tangent).imag
    return -1j * tangent / jacobian, 1j * ray / jacobian, jacobian


class Layout:
    """Each cell, and then each corner, has a grid of nodes: a row for each radial node, a column for each ray."""

    def __init__(self, mesh: Mesh, radial: Sequence[RadialGrid], single_centre: bool) -> None:
        self.mesh, self.node_count = mesh, len(mesh.points)
        self.sectors = sectors_of(mesh, radial)
        distinct = {grid: index for index, grid in enumerate(dict.fromkeys(radial))}
        self.radial = list(distinct)
        self.radial_of = np.array([distinct[grid] for grid in radial])
        self._ray_columns: dict[int, np.ndarray] = {}
        grids = [self._number(index, grid.rows, single_centre) for index, grid in enumerate(radial)]
        grids += [self._number_corner(grids[before], grids[after]) for before, after in mesh.partition.corners]
        self._nodes = np.concatenate([grid.ravel() for grid in grids])
        self._width = np.array([grid.shape[1] for grid in grids])
        self._offset = np.cumsum([0] + [grid.size for grid in grids])

    def grid(self, cell: int) -> np.ndarray:
        return self._nodes[self._offset[cell] : self._offset[cell + 1]].reshape(-1, self._width[cell])

    def grids(self, cells: np.ndarray) -> np.ndarray:
        """Of cells whose grids have one shape: (cells, nodes)."""
        return self._nodes[self._offset[cells, None] + np.arange(self.grid(cells[0]).size)]

    def used_nodes(self) -> np.ndarray:
        return np.bincount(self._nodes, minlength=self.node_count) > 0

    def ray_nodes(self, vertex: int) -> np.ndarray:
        grids = (self.grid(cell) for group in self.mesh.partition.groups for cell in group)
        return np.concatenate([grid[:, grid[0] == vertex].ravel() for grid in grids])

    def axis_nodes(self) -> np.ndarray:
        """Of a body of revolution."""
        rays = map(self.ray_nodes, self.mesh.partition.topology.axis_rays)
        return np.concatenate([np.flatnonzero(self.mesh.points.real == 0), *rays])

    def outermost_nodes(self) -> np.ndarray:
        """Where the far field ends."""
        partition = self.mesh.partition
        corners = [self.grid(len(partition.cells) + number) for number in range(len(partition.corners))]
        ends = [self.grid(cell)[-1] for group in partition.groups for cell in group]
        return np.concatenate([np.zeros(0, int), *ends, *(end for grid in corners for end in (grid[-1], grid[:, -1]))])

    def block(self, sector: np.ndarray, first_row: np.ndarray, rows: int) -> np.ndarray:
        """The nodes of some rows behind each sector: (sectors, rows, order + 1)."""
        grid, order = self.sectors.grid[sector], self.mesh.order
        first = self._offset[grid] + first_row * self._width[grid] + self.sectors.position[sector] * order
        row_starts = first[:, None] + self._width[grid][:, None] * np.arange(rows)
        return self._nodes[row_starts[..., None] + np.arange(order + 1)]

    def value_matrix(self, locations: Locations) -> scipy.sparse.csr_array:
        """Nodal values to values at the locations."""
        sector, shapes, _ = self._around(locations)
        first_row, weights, _ = self._stencil(self.sectors.cell[sector], locations.radial)
        return self._matrix(sector, first_row, weights[:, :, None] * shapes[:, None])

    def gradient_matrices(self, locations: Locations) -> tuple[scipy.sparse.csr_array, scipy.sparse.csr_array]:
        """Nodal values to x and y derivatives: b1 N û′ + b2 N′ û / ξ."""
        partition = self.mesh.partition
        sector, shapes, slopes = self._around(locations)
        cell, points = self.sectors.cell[sector], self.sectors.points[sector]
        innermost = np.array([grid.innermost for grid in self.radial])[self.radial_of[cell]]
        radial = np.where(partition.is_far[cell], locations.radial, np.maximum(locations.radial, innermost))
        first_row, weights, rates = self._stencil(cell, radial)
        ray = (partition.rays(cell[:, None], points) * shapes).sum(axis=1)
        outward, around, _ = coordinate_gradients(ray, ((points - points[:, :1]) * slopes).sum(axis=1))
        around = around / partition.stretch(cell, radial)
        by_radius, by_angle = rates[:, :, None] * shapes[:, None], weights[:, :, None] * slopes[:, None]
        by_x, by_y = (
            part(outward)[:, None, None] * by_radius + part(around)[:, None, None] * by_angle
            for part in (np.real, np.imag)
        )
        return self._matrix(sector, first_row, by_x), self._matrix(sector, first_row, by_y)

    def sectors_at(self, locations: Locations) -> np.ndarray:
        sectors = self.sectors
        usable = np.flatnonzero((sectors.heading == 1) | (sectors.position == 0))
        # In a corner, the coordinate along the side has no upper limit.
        starts = sectors.side[usable] + sectors.low[usable] / (1 + sectors.low[usable])
        return usable[np.searchsorted(starts, locations.side + locations.along / (1 + locations.along), "right") - 1]

    def _around(self, locations: Locations) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        sector = self.sectors_at(locations)
        low, high = self.sectors.low[sector], self.sectors.high[sector]
        return sector, *shape_functions(self.mesh.order, (locations.along - low) / (high - low))

    def _stencil(self, cell: np.ndarray, radial: np.ndarray) -> Stencil:
        kinds = self.radial_of[cell]
        order = np.argsort(kinds, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1)
        parts = [self.radial[kinds[group[0]]].stencil(radial[group]) for group in groups]
        restore = np.argsort(order)
        first_row, weights, rates = (np.concatenate(column)[restore] for column in zip(*parts))
        return first_row, weights, rates

    def _matrix(self, sector: np.ndarray, first_row: np.ndarray, weights: np.ndarray) -> scipy.sparse.csr_array:
        nodes = self.block(sector, first_row, weights.shape[1])
        starts = np.arange(len(sector) + 1) * weights[0].size
        return scipy.sparse.csr_array((weights.ravel(), nodes.ravel(), starts), shape=(len(sector), self.node_count))

    def _new_nodes(self, *shape: int) -> np.ndarray:
        nodes = np.arange(self.node_count, self.node_count + shape[0] * shape[1]).reshape(shape)
        self.node_count += nodes.size
        return nodes

    def _number(self, index: int, rows: int, single_centre: bool) -> np.ndarray:
        cell = self.mesh.partition.cells[index]
        boundary = chained(self.mesh.sector_nodes[self.mesh.sectors_of(index)])
        grid = np.empty((rows, len(boundary)), dtype=np.int64)
        grid[0 if cell.is_far else -1] = boundary
        inner = grid[1:] if cell.is_far else grid[int(single_centre) : -1]
        inner[:, 1:-1] = self._new_nodes(len(inner), len(boundary) - 2)
        if cell.faces:
            grid[:, 0], grid[:, -1] = (chained(self.mesh.nodes_along(face)) for face in cell.faces)
            grid[0] = grid[0, 0]
        elif cell.end_rays:
            inner[:, :1], inner[:, -1:] = (self._ray_column(ray, len(inner)) for ray in cell.end_rays)
        else:
            inner[:, :1] = inner[:, -1:] = self._new_nodes(len(inner), 1)
            if single_centre and not cell.is_far:
                grid[0] = self._new_nodes(1, 1)
        return grid

    def _ray_column(self, ray: int, rows: int) -> np.ndarray:
        """Far cells that are bonded along a ray share its nodes."""
        if ray not in self._ray_columns:
            self._ray_columns[ray] = self._new_nodes(rows, 1)
        return self._ray_columns[ray]

    def _number_corner(self, before: np.ndarray, after: np.ndarray) -> np.ndarray:
        grid = np.empty((len(before), len(after)), dtype=np.int64)
        grid[:, 0], grid[0], grid[1:, 1:] = before[:, -1], after[:, 0], self._new_nodes(len(before) - 1, len(after) - 1)
        return grid
