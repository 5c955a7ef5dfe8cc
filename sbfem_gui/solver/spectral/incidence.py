"""The loads that stand for incident waves: what the far elements need to make their jumps, and the free traction."""

from __future__ import annotations

import math

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor
from sbfem_gui.solver.far.free_field import LEFT, RIGHT
from sbfem_gui.solver.far.seam import Seam
from sbfem_gui.solver.spectral.patches import Patches, WholePatches

FREQUENCIES_AT_ONCE = 32


class Incidence:
    """Its loads act on a few of the layout's `unknowns`."""

    def __init__(self, seam: Seam, patches: Patches) -> None:
        self._seam, self._kinematics, layout = seam, patches.kinematics, seam.layout
        place = np.full(layout.node_count, len(seam.nodes))
        place[seam.nodes] = np.arange(len(seam.nodes))
        far = np.flatnonzero(layout.mesh.partition.is_far[patches.cell])
        members = far[(place[patches.nodes[far]] < len(seam.nodes)).any(axis=(1, 2))]
        self._places, self._sides = place[patches.nodes[members]], seam.sides[patches.sector[members]]
        self._patches = WholePatches(patches, members, np.arange(len(members)), np.arange(layout.node_count))
        lines = [layout.mesh.sector_nodes[seam.rim], self._ray_elements()]
        loaded = [self._patches.operands, *map(self._kinematics.unknowns_of, lines)]
        self.unknowns, rows = np.unique(np.concatenate([own.ravel() for own in loaded]), return_inverse=True)
        self._sum = scipy.sparse.csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)))

    def loads(self, frequencies: np.ndarray) -> np.ndarray:
        """(unknowns, frequencies)."""
        portions = np.array_split(frequencies, math.ceil(len(frequencies) / FREQUENCIES_AT_ONCE))
        return np.hstack([self._loads(own) for own in portions])

    def _loads(self, frequencies: np.ndarray) -> np.ndarray:
        forces = [self._jump_forces(frequencies), self._rim_forces(frequencies)]
        if self._seam.parting is not None:
            forces.append(self._ray_forces(frequencies))
        return self._sum @ np.concatenate([own.reshape(-1, len(frequencies)) for own in forces])

    def _ray_elements(self) -> np.ndarray:
        degree, nodes = self._seam.layout.mesh.resolution.radial_order, self._seam.ray_nodes
        return nodes[np.arange(0, len(nodes) - 1, degree)[:, None] + np.arange(degree + 1)]

    def _jump_forces(self, frequencies: np.ndarray) -> np.ndarray:
        jumps = np.array([self._seam.jumps(side, self._kinematics.harmonic, frequencies) for side in (LEFT, RIGHT)])
        padded = np.pad(jumps.transpose(0, 2, 3, 1), ((0, 0), (0, 1), (0, 0), (0, 0)))
        values = padded[self._sides[:, None, None], self._places].reshape(*self._patches.operands.shape, -1)
        return self._patches.stiffness_times(values) - (2 * np.pi * frequencies) ** 2 * self._patches.mass_times(values)

    def _rim_forces(self, frequencies: np.ndarray) -> np.ndarray:
        seam, mesh = self._seam, self._seam.layout.mesh
        count, points = mesh.order + 3, mesh.points[mesh.sector_nodes[seam.rim]]
        shapes, slopes = shapes_at_gauss_points(mesh.order, count)
        spots, sides = seam.free.spots((points @ shapes.T).ravel()), np.repeat(seam.sides[seam.rim], count)
        free = seam.free.on_sides(sides, self._kinematics.harmonic, frequencies, spots, 3)
        # The far field lies to the right of its rim.
        normals = -1j * (points - points[:, :1]) @ slopes.T * gauss_rule(count)[1]
        return self._nodal(free, mesh.sector_cell[seam.rim], normals.real, normals.imag, shapes)

    def _ray_forces(self, frequencies: np.ndarray) -> np.ndarray:
        seam, degree = self._seam, self._seam.layout.mesh.resolution.radial_order
        (fractions, weights), shapes = gauss_rule(degree + 3), shapes_at_gauss_points(degree, degree + 3)[0]
        difference = seam.ray_difference(self._kinematics.harmonic, frequencies, fractions, 3)
        lengths, normal = np.outer(np.diff(seam.ray_breaks), weights), 1j * seam.ray
        cells = np.full(len(lengths), seam.layout.mesh.sector_cell[seam.parting])
        return self._nodal(difference, cells, normal.real * lengths, normal.imag * lengths, shapes)

    def _nodal(
        self, field: np.ndarray, cells: np.ndarray, x: np.ndarray, y: np.ndarray, shapes: np.ndarray
    ) -> np.ndarray:
        """From a field at each element's Gauss points, where `x` and `y` make the weighted normal, to nodal forces."""
        partition, tables = self._seam.layout.mesh.partition, self._kinematics.tables[:2]
        moduli = np.array([self._kinematics.elasticity(own) * damping_factor(own) for own in partition.materials])
        strain = np.einsum("dsc,fpcd->psf", tables, field[..., 1:], optimize=True).reshape(*x.shape, -1, len(field))
        stress = moduli[partition.material_of[cells], None] @ strain
        tractions = (x[..., None, None] * tables[0].T + y[..., None, None] * tables[1].T) @ stress
        return shapes.T @ tractions.reshape(*x.shape, -1)
