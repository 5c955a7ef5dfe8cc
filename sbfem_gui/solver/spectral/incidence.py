"""The loads that stand for incident waves: what the far elements need to make their jumps, and the free traction."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.solver.far.free_field import LEFT, RIGHT
from sbfem_gui.solver.far.seam import Seam
from sbfem_gui.solver.spectral.equations import Equations

FREQUENCIES_AT_ONCE = 32


class Incidence:
    """Its loads act on a few of the layout's `unknowns`."""

    def __init__(self, seam: Seam, equations: Equations) -> None:
        patches, layout = equations.patches, seam.layout
        self._seam, self._kinematics = seam, patches.kinematics
        place = np.full(layout.node_count, len(seam.nodes))
        place[seam.nodes] = np.arange(len(seam.nodes))
        far = np.flatnonzero(layout.mesh.partition.is_far[patches.cell])
        members = far[(place[patches.nodes[far]] < len(seam.nodes)).any(axis=(1, 2))]
        self._batches = [
            (batch, seam.sides[patches.sector[batch.members], None, None], place[patches.nodes[batch.members]])
            for batch in equations.whole_patches(members, np.arange(layout.node_count))
        ]
        lines = [layout.mesh.sector_nodes[seam.rim], self._ray_elements()]
        loaded = [*(batch.operands for batch, _, _ in self._batches), *map(self._kinematics.unknowns_of, lines)]
        self.unknowns, rows = np.unique(np.concatenate([own.ravel() for own in loaded]), return_inverse=True)
        self._sum = scipy.sparse.csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)))

    def loads(self, frequencies: np.ndarray) -> np.ndarray:
        """(unknowns, frequencies)."""
        portions = np.array_split(frequencies, math.ceil(len(frequencies) / FREQUENCIES_AT_ONCE))
        return np.hstack([self._loads(own) for own in portions])

    def _loads(self, frequencies: np.ndarray) -> np.ndarray:
        forces = [*self._jump_forces(frequencies), self._rim_forces(frequencies)]
        if self._seam.parting is not None:
            forces.append(self._ray_forces(frequencies))
        return self._sum @ np.concatenate([own.reshape(-1, len(frequencies)) for own in forces])

    def _ray_elements(self) -> np.ndarray:
        degree, nodes = self._seam.layout.mesh.resolution.radial_order, self._seam.ray_nodes
        return nodes[np.arange(0, len(nodes) - 1, degree)[:, None] + np.arange(degree + 1)]

    def _jump_forces(self, frequencies: np.ndarray) -> Iterator[np.ndarray]:
        jumps = np.array([self._seam.jumps(side, self._kinematics.harmonic, frequencies) for side in (LEFT, RIGHT)])
        padded = np.pad(jumps.transpose(0, 2, 3, 1), ((0, 0), (0, 1), (0, 0), (0, 0)))
        for batch, sides, places in self._batches:
            values = padded[sides, places].reshape(*batch.operands.shape, -1)
            yield batch.stiffness_times(values) - (2 * np.pi * frequencies) ** 2 * batch.mass_times(values)

    def _rim_forces(self, frequencies: np.ndarray) -> np.ndarray:
        seam, mesh = self._seam, self._seam.layout.mesh
        count, points = mesh.order + 3, mesh.points[mesh.sector_nodes[seam.rim]]
        shapes, slopes = shapes_at_gauss_points(mesh.order, count)
        spots, sides = seam.free.spots((points @ shapes.T).ravel()), np.repeat(seam.sides[seam.rim], count)
        free = seam.free.on_sides(sides, self._kinematics.harmonic, frequencies, spots, 3)
        # The far field lies to the right of its rim.
        normals = -1j * (points - points[:, :1]) @ slopes.T * gauss_rule(count)[1]
        moduli = seam.free.moduli(sides, spots.inside).reshape(*normals.shape, 2)
        return self._nodal(free, moduli, normals.real, normals.imag, shapes)

    def _ray_forces(self, frequencies: np.ndarray) -> np.ndarray:
        seam, degree = self._seam, self._seam.layout.mesh.resolution.radial_order
        (fractions, weights), shapes = gauss_rule(degree + 3), shapes_at_gauss_points(degree, degree + 3)[0]
        difference = seam.ray_difference(self._kinematics.harmonic, frequencies, fractions, 3)
        lengths, normal = np.outer(np.diff(seam.ray_breaks), weights), 1j * seam.ray
        moduli = seam.free.moduli(np.array([LEFT]), np.array([-np.inf]))[None]
        return self._nodal(difference, moduli, normal.real * lengths, normal.imag * lengths, shapes)

    def _nodal(
        self, field: np.ndarray, moduli: np.ndarray, x: np.ndarray, y: np.ndarray, shapes: np.ndarray
    ) -> np.ndarray:
        """From a field at each element's Gauss points, where `x` and `y` make the weighted normal, to nodal forces."""
        tables = self._kinematics.tables[:2]
        strain = np.einsum("dsc,fpcd->psf", tables, field[..., 1:], optimize=True).reshape(*x.shape, -1, len(field))
        stress = np.tensordot(moduli, self._kinematics.elasticity_parts, 1) @ strain
        tractions = (x[..., None, None] * tables[0].T + y[..., None, None] * tables[1].T) @ stress
        return shapes.T @ tractions.reshape(*x.shape, -1)
