"""The default scheme: spectral elements along the radius, and a complex path in the far field."""

from __future__ import annotations

import math

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.runtime.memory import require_memory
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.condensation import Condensation, Workspace, bytes_needed
from sbfem_gui.solver.algebra.dissection import plan_fronts
from sbfem_gui.solver.discrete.conditions import Conditions
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.radial import SpectralGrid
from sbfem_gui.solver.far.path import Radiation, far_breaks
from sbfem_gui.solver.scheme import Response, StoredInterior
from sbfem_gui.solver.spectral.patches import Patches
from sbfem_gui.solver.spectral.tree import patch_tree

# Factors at a frequency this far off the real axis are clear of every cell's poles, yet near enough to iterate with.
POLE_SHIFT = 1e-7
MOST_CORRECTIONS = 8
SINGLE: np.dtype = np.dtype(np.complex64)
DOUBLE: np.dtype = np.dtype(np.complex128)


def inertia_at(frequency: float) -> float:
    return (2 * math.pi * frequency) ** 2


class Spectral:
    def __init__(self, mesh: Mesh, radiation: Radiation, monitor: Monitor, workspace: Workspace | None = None) -> None:
        grids = radial_grids(mesh, radiation)
        count = sum((len(grid.breaks) - 1) * sectors for grid, sectors in zip(grids, np.diff(mesh.first_sector)))
        numbers = 2.0 * count * (mesh.order + 1) * (grids[0].degree + 1)
        cases = 1 + 3 * len(mesh.partition.topology.model.footings)
        self.bytes = numbers * (400 + 200 * cases)
        require_memory(self.bytes, mesh.resolution.frequency)
        self.layout = Layout(mesh, grids, single_centre=True)
        self.conditions = Conditions(self.layout)
        self.fixed = self.conditions.fixed.copy()
        for cell in np.flatnonzero(mesh.partition.is_far).tolist():
            self.fixed.reshape(-1, 2)[self.layout.grid(cell)[-1]] = True
        self.patches = Patches(self.layout, grids)
        self.fronts = plan_fronts(patch_tree(mesh, self.patches), self.patches, self.fixed, monitor)
        self._workspace = workspace
        self.bytes += bytes_needed(self.fronts)
        require_memory(self.bytes, mesh.resolution.frequency)

    def condense(self, frequency: float, monitor: Monitor) -> Response:
        is_quick = self.layout.mesh.resolution.tolerance >= 1e-5
        cases, doubt, _ = self.solve_cases(frequency, monitor, self._workspace, is_quick)
        reactions = np.zeros((1, 1))
        if cases.shape[1] > 1:
            reactions = -self.conditions.lifts.T @ self._unbalanced(cases, inertia_at(frequency))
        stiffness, mass = self.carried_reactions(cases)
        balance = self.conditions.balance(reactions, stiffness - inertia_at(frequency) * mass, frequency)
        interior = StoredInterior(cases @ balance.weights[:, None])
        return Response(frequency, self.layout, interior, np.ones(1), balance.motion, balance.impedance, doubt)

    def carried_reactions(self, vectors: np.ndarray) -> list[np.ndarray]:
        """liftsᵀ K and liftsᵀ M of the cells that footings carry, times the columns of `vectors`."""
        lifts, cells = self.conditions.lifts, self.conditions.carried_cells
        if not cells.any():
            return [np.zeros((lifts.shape[1], vectors.shape[1]))] * 2
        return [self.patches.apply(lifts, *weights, cells).T @ vectors for weights in ((1, 0), (0, 1))]

    def solve_cases(
        self, frequency: float, monitor: Monitor, workspace: Workspace | None = None, is_quick: bool = False
    ) -> tuple[np.ndarray, float, Condensation]:
        """Every load case, corrected until it satisfies the uncondensed equations in double precision.

        Also returns the relative size of what the corrections could not remove, and the factors.

        The factors only steer the corrections, so cheap ones are tried first. Without damping, a cell's dynamic
        stiffness is infinite at its clamped resonances though the model's response is not. Corrections then fail
        to converge, and factors at a slightly complex frequency take over.
        """
        inertia, attempts = inertia_at(frequency), []
        plans = [(0.0, SINGLE), (0.0, DOUBLE), (POLE_SHIFT, DOUBLE)][
            0 if is_quick else 1 : 3 if inertia and self._has_poles else 2
        ]
        with np.errstate(all="ignore"):
            for shift, precision in plans:
                shifted = inertia * complex(1, -shift)
                factors = Condensation(self.patches, self.fronts, shifted, precision, monitor, workspace)
                cases, doubt = self._corrected(factors, inertia)
                if doubt <= self._precision:
                    return cases, 0.0, factors
                attempts += [(cases, doubt, factors)] * (precision == DOUBLE)
        return min(attempts, key=lambda attempt: attempt[1])

    @property
    def _has_poles(self) -> bool:
        return any(cell.material.damping < POLE_SHIFT for cell in self.layout.mesh.partition.cells)

    @property
    def _precision(self) -> float:
        return max(min(1e-3 * self.layout.mesh.resolution.tolerance, 1e-6), 1e-12)

    def _unbalanced(self, cases: np.ndarray, inertia: float) -> np.ndarray:
        residual = -self.patches.apply(cases, 1, -inertia) if cases.any() else np.zeros_like(cases)
        residual[:, 0] += self.conditions.force
        return residual

    def _corrected(self, factors: Condensation, inertia: float) -> tuple[np.ndarray, float]:
        """The solution, and the relative size of what may still be wrong with it."""
        load = self._unbalanced(self.conditions.lifts, inertia)
        cases, change = self.conditions.lifts + factors.solve(load), math.inf
        for _ in range(MOST_CORRECTIONS):
            residual = self._unbalanced(cases, inertia)
            if relative_size(residual[~self.fixed], load[~self.fixed]) < 0.01 * self._precision:
                return cases, 0.0
            correction = factors.solve(residual)
            previous, change = change, relative_size(correction, cases)
            if not change < 0.5 * previous:
                return cases, previous
            cases = cases + correction
            # Each correction shrinks by about the same factor, and the first solution was one of relative size 1.
            if (remaining := 10 * change**2 / min(previous, 1)) < self._precision:
                return cases, remaining
        return cases, change


def relative_size(part: np.ndarray, whole: np.ndarray) -> float:
    """In the column where it is largest."""
    return float((np.linalg.norm(part, axis=0) / np.maximum(np.linalg.norm(whole, axis=0), 1e-300)).max())


def radial_grids(mesh: Mesh, radiation: Radiation) -> list[SpectralGrid]:
    partition = mesh.partition
    paths = [far_breaks(mesh, group, radiation) for group in range(len(partition.groups))]
    return [
        SpectralGrid(tuple(breaks) if cell.group is None else paths[cell.group], mesh.resolution.radial_order)
        for cell, breaks in zip(partition.cells, mesh.spacing.radial)
    ]
