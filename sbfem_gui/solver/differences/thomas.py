"""The paper's block Thomas sweep, for one bounded cell or for far cells that are bonded along rays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from sbfem_gui.mesh.cells import Cell
from sbfem_gui.model.harmonics import IN_PLANE
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.differences.dense import factorise
from sbfem_gui.solver.discrete.coefficients import BoundaryIntegrals
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout


@dataclass(frozen=True)
class Ramp:
    """The damping ratio rises linearly from the material's at `start` to `damping` at `end`."""

    start: float
    end: float
    damping: float

    def factor(self, cell: Cell, radial: float) -> complex:
        share = max(0.0, (radial - self.start) / (self.end - self.start)) if cell.is_far else 0.0
        return 1 + 2j * (cell.material.damping + share * (self.damping - cell.material.damping))


class Sweep:
    """Steps run from the scaling centre, or from the truncation, to the boundary: `coordinates` lists them.

    `unknowns` has a row for each step and a column for each ray's component that no support holds.
    """

    def __init__(
        self, layout: Layout, cells: list[int], fixed: np.ndarray, coordinates: np.ndarray, ramp: Ramp
    ) -> None:
        self._layout, self.cells, self._ramp = layout, cells, ramp
        self._kinematics = Kinematics(IN_PLANE, layout.mesh.partition.topology.model.plane)
        self._members = [layout.mesh.partition.cells[index] for index in cells]
        self._is_far = self._members[0].is_far
        self._coordinates = coordinates[::-1] if self._is_far else coordinates
        self._step = self._coordinates[1] - self._coordinates[0]
        nodes = np.hstack([layout.grid(index) for index in cells])
        every = self._kinematics.unknowns_of(nodes[::-1] if self._is_far else nodes)
        labels, columns = np.unique(every[0], return_index=True)
        self._labels = labels[~fixed[labels]]
        self.unknowns = every[:, columns[~fixed[labels]]]

    @property
    def bytes(self) -> int:
        return 16 * self.unknowns.shape[1] ** 2 * (len(self.unknowns) + 8)

    def forward(self, frequency: float, monitor: Monitor, keep: bool) -> tuple[np.ndarray, list[np.ndarray]]:
        """The dynamic stiffness and, if kept, the matrices φᵢ⁻¹ψᵢ that the backward sweep needs."""
        assembly, last = self._assemble(), len(self._coordinates) - 1
        pivot, above = (self._at_truncation if self._is_far else self._at_centre)(assembly, frequency, monitor)
        kept = []
        for index in range(1, last + 1):
            monitor.report(index / last)
            previous = factorise(pivot).solve(above, monitor)
            kept += [previous] if keep else []
            below, pivot, above = self._recurrence(assembly, index, frequency)
            pivot -= below @ previous
        slope, value = self._force(assembly, last)
        stiffness = slope @ (previous - factorise(above).solve(pivot, monitor)) / (2 * self._step) + value
        return -stiffness if self._is_far else stiffness, kept

    def backward(self, kept: list[np.ndarray], displacement: np.ndarray) -> None:
        """Fills in the interior from the boundary's values."""
        for index in reversed(range(len(kept))):
            displacement[self.unknowns[index]] = -kept[index] @ displacement[self.unknowns[index + 1]]

    def _at_truncation(
        self, assembly: list[np.ndarray], frequency: float, monitor: Monitor
    ) -> tuple[np.ndarray, np.ndarray]:
        """The first φ and ψ. That the end carries no force expresses the ghost row by the first two."""
        below, pivot, above = self._recurrence(assembly, 0, frequency)
        slope, value = self._force(assembly, 0)
        return pivot + 2 * self._step * (below @ factorise(slope).solve(value, monitor)), above + below.toarray()

    def _at_centre(self, assembly: list[np.ndarray], frequency: float, _: Monitor) -> tuple[np.ndarray, np.ndarray]:
        """The first φ and ψ, from the balance of the first half step with no force at its start.

        The paper uses a ghost row here too. With ξ far smaller than the step, that leaves a force of the order of
        the step at the centre of any subdomain that is not symmetric about it, and fails the patch test.
        """
        ((c, start, _rate),), half = self._local(0), self._step / 2
        spring, inertia = c * (start + half) / self._step, (2 * np.pi * frequency) ** 2 * half * (start + half / 2)
        pivot = self._dense(assembly, [[-spring, c / 2, -c * half / start, inertia, c / 2]])
        return pivot, self._dense(assembly, [[spring, -c / 2, 0, 0, c / 2]])

    def _assemble(self) -> list[np.ndarray]:
        """Each member's E0, E1, E2 and M0."""
        mesh, size, assembled = self._layout.mesh, len(self._labels), []
        for index in self.cells:
            sectors = np.arange(len(mesh.sector_cell))[mesh.sectors_of(index)]
            row = np.full(len(sectors), len(self._coordinates) - 1 if self._is_far else 0)
            labels = self._kinematics.unknowns_of(self._layout.block(sectors, row, 1)[:, 0])
            local = np.where(np.isin(labels, self._labels), np.searchsorted(self._labels, labels), size)
            matrices = np.zeros((size + 1, size + 1, 4))
            material = mesh.partition.cells[index].material
            unit = BoundaryIntegrals(self._layout, self._kinematics, sectors).coefficient_matrices()
            elements = unit.transpose(0, 2, 3, 1) * [*[material.young] * 3, material.density]
            np.add.at(matrices, (local[:, :, None], local[:, None, :]), elements)
            assembled.append(matrices[:size, :size])
        self._pattern = np.nonzero(np.any([one.any(axis=2) | (one[..., 1].T != 0) for one in assembled], axis=0))
        return [np.vstack([one[self._pattern].T, one[..., 1].T[self._pattern]]) for one in assembled]

    def _dense(self, assembly: list[np.ndarray], weights: list[list[complex]]) -> np.ndarray:
        matrix = np.zeros((len(self._labels),) * 2, dtype=complex, order="F")
        matrix[self._pattern] = _combine(assembly, weights)
        return matrix

    def _sparse(self, assembly: list[np.ndarray], weights: list[list[complex]]) -> scipy.sparse.csr_array:
        size, (rows, columns) = len(self._labels), self._pattern
        starts = np.searchsorted(rows, np.arange(size + 1))
        return scipy.sparse.csr_array((_combine(assembly, weights), columns, starts), shape=(size, size))

    def _local(self, index: int) -> list[tuple[complex, float, float]]:
        """Each member's damping factor, its ξ, and the rate of ξ along the shared coordinate."""
        radial = self._coordinates[index]
        return [
            (self._ramp.factor(cell, radial), cell.is_far + cell.rate * radial, cell.rate) for cell in self._members
        ]

    def _recurrence(
        self, assembly: list[np.ndarray], index: int, frequency: float
    ) -> tuple[scipy.sparse.csr_array, np.ndarray, np.ndarray]:
        """The paper's ϑ, φ and ψ, each divided by ξ."""
        step, inertia, local = self._step, (2 * np.pi * frequency) ** 2, self._local(index)

        def neighbour(half: float) -> list[list[complex]]:
            return [[c * (xi / step**2 + rate * half), -c * half, 0, 0, c * half] for c, xi, rate in local]

        middle = self._dense(assembly, [[-2 * c * xi / step**2, 0, -c / xi, inertia * xi, 0] for c, xi, _ in local])
        return self._sparse(assembly, neighbour(-0.5 / step)), middle, self._dense(assembly, neighbour(0.5 / step))

    def _force(self, assembly: list[np.ndarray], index: int) -> tuple[np.ndarray, np.ndarray]:
        """The matrices of û′ and of û in the internal force."""
        slope = self._dense(assembly, [[c * xi, 0, 0, 0, 0] for c, xi, _ in self._local(index)])
        value = self._dense(assembly, [[0, 0, 0, 0, c] for c, _, _ in self._local(index)])
        return slope, value


def _combine(assembly: list[np.ndarray], weights: list[list[complex]]) -> np.ndarray:
    """The entries of the sum in which `weights` multiply each member's E0, E1, E2, M0 and E1ᵀ."""
    parts = sum(matrices.T @ np.array(row, complex)[:, None].view(float) for row, matrices in zip(weights, assembly))
    return np.ascontiguousarray(parts).view(complex).ravel()
