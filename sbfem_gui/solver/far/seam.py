"""Where the total motion of the near field meets the scattered motion of the far field.

Nodes on the rim between them hold the total, so a far element's own motion is its nodes' less a jump: the free field.
Where the two sides differ, they part at a ray that runs down, whose nodes hold the motion scattered on its left.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy

from sbfem_gui.mesh.locating import Locations
from sbfem_gui.mesh.polynomials import lobatto_points
from sbfem_gui.model.derived.columns import has_two_sides
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.spectra import motion_factors
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.far.free_field import LEFT, RIGHT, FreeField
from sbfem_gui.solver.far.plane_waves import Spots


class Seam:
    """`rim` has the far sectors along the near field, and `parting` the one just right of that ray, if there is one.

    `sides` tells each far sector's side. The `nodes` that can jump are those of the rim, and then those of the ray.
    """

    def __init__(self, layout: Layout, free: FreeField) -> None:
        self.layout, self.free, mesh = layout, free, layout.mesh
        self.rim = np.flatnonzero(mesh.partition.is_far[mesh.sector_cell])
        self.parting = self._find_parting() if has_two_sides(free.topology) else None
        self.sides, self._rim_nodes = self._find_sides(), np.unique(mesh.sector_nodes[self.rim])
        self.ray_nodes, self.ray, self.ray_breaks = np.zeros(0, int), 0j, np.zeros(1, complex)
        if self.parting is not None:
            sector, cell = np.array([self.parting]), mesh.sector_cell[[self.parting]]
            grid = layout.radial[layout.radial_of[cell[0]]]
            self.ray_nodes, self.ray_breaks = (
                layout.block(sector, 0 * sector, grid.rows)[0, :, 0],
                np.array(grid.breaks),
            )
            self.ray = complex(mesh.partition.rays(cell, mesh.points[self.ray_nodes[:1]])[0])
        self.nodes = np.concatenate([self._rim_nodes, self.ray_nodes[1:]])

    def ray_difference(
        self, harmonic: Harmonic, frequencies: np.ndarray, fractions: np.ndarray, parts: int = 1
    ) -> np.ndarray:
        """Of the two free fields, at these fractions of each of the ray's elements.

        A wave that is reflected at a grazing angle does not die out downward, so the last element brings it to nothing.
        Cut off at the ray's end, it would make short waves, which long elements carry back without loss.
        """
        radial = (self.ray_breaks[:-1, None] + np.outer(np.diff(self.ray_breaks), fractions)).ravel()
        start = self.layout.mesh.points[self.ray_nodes[0]]
        x, y = start.real + self.ray.real * radial, start.imag + self.ray.imag * radial
        found = self.free.difference(harmonic, frequencies, Spots(x, y, np.full(len(x), -np.inf), np.inf), parts)
        found[:, -len(fractions) :] *= (1 - fractions**2 * (3 - 2 * fractions))[:, None, None]
        return found

    def jumps(self, side: int, harmonic: Harmonic, frequencies: np.ndarray) -> np.ndarray:
        """(frequencies, nodes, components)."""
        found, count = (
            np.zeros((len(frequencies), len(self.nodes), len(harmonic.components)), complex),
            len(self._rim_nodes),
        )
        spots = self.free.spots(self.layout.mesh.points[self._rim_nodes])
        found[:, :count] = self.free.on_side(side, harmonic, frequencies, spots)[..., 0]
        if side == RIGHT and self.parting is not None:
            fractions = lobatto_points(self.layout.mesh.resolution.radial_order)[1:]
            found[:, count:] = self.ray_difference(harmonic, frequencies, fractions)[..., 0]
        return found

    def complete(
        self,
        parts: Sequence[np.ndarray],
        matrices: Sequence[scipy.sparse.csr_array],
        locations: Locations,
        harmonic: Harmonic,
        frequencies: np.ndarray,
    ) -> None:
        """Turns what the matrices gave from the nodes, a value and perhaps its derivatives, into the total motion."""
        partition = self.layout.mesh.partition
        if not len(far := np.flatnonzero(partition.is_far[partition.side_cell[locations.side]])):
            return
        sides = self.sides[self.layout.sectors_at(locations.take(far))]
        factors = motion_factors(self.free.topology.model, frequencies)
        for side in np.unique(sides).tolist():
            chosen, jumps = far[sides == side], self.jumps(side, harmonic, frequencies).transpose(1, 0, 2)
            spots = self.free.spots_at(partition, locations.take(chosen))
            free = self.free.on_side(side, harmonic, frequencies, spots, len(parts))
            for index, (values, matrix) in enumerate(zip(parts, matrices)):
                spread = matrix[chosen][:, self.nodes] @ jumps.reshape(len(jumps), -1)
                change = free[..., index] - spread.reshape(-1, *jumps.shape[1:]).transpose(1, 0, 2)
                values[:, chosen] += factors[:, None, None] * change

    def _find_parting(self) -> int:
        """The steepest ray, and of those the nearest to the middle."""
        mesh = self.layout.mesh
        starts = mesh.points[mesh.sector_nodes[self.rim, 0]]
        rays = mesh.partition.rays(mesh.sector_cell[self.rim], starts)
        return int(
            self.rim[np.lexsort((np.abs(starts.real - self.free.middle), np.round(rays.imag / np.abs(rays), 9)))[0]]
        )

    def _find_sides(self) -> np.ndarray:
        """By where a sector's rays lean, or else by where it lies."""
        sectors, partition = self.layout.sectors, self.layout.mesh.partition
        middles = sectors.points.mean(axis=1)
        rays = partition.rays(sectors.cell, middles)
        for number, (before, after) in enumerate(partition.corners):
            rays[sectors.grid == len(partition.cells) + number] = partition.direction[[before, after]].sum()
        leans, lean, place = rays.real / np.abs(rays), 0.0, self.free.middle
        if self.parting is not None:
            start = sectors.points[[self.parting], 0]
            ray = partition.rays(sectors.cell[[self.parting]], start)[0]
            lean, place = ray.real / abs(ray), start[0].real
        return np.where(np.where(np.abs(leans - lean) < 1e-9, middles.real > place, leans > lean), RIGHT, LEFT)
