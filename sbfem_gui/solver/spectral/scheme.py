"""The default scheme: spectral elements along the radius, and a complex path in the far field."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.memory import require_memory
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.factors import Factors
from sbfem_gui.solver.discrete.conditions import Conditions
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.radial import SpectralGrid
from sbfem_gui.solver.far.path import far_breaks
from sbfem_gui.solver.far.radiation import Radiation
from sbfem_gui.solver.scheme import Response, StoredInterior
from sbfem_gui.solver.spectral.cells import may_reduce
from sbfem_gui.solver.spectral.equations import Equations
from sbfem_gui.solver.spectral.inverse import Inverse, invert
from sbfem_gui.solver.workspace import Workspace

# What a solve needs at its peak, for each entry of the matrix of a patch that is reduced, or that stays whole.
REDUCED_BYTES, WHOLE_BYTES = 12, 24


def inertia_at(frequency: float) -> float:
    return (2 * math.pi * frequency) ** 2


class Discretisation:
    """A mesh and its radial elements, of which the size is known before any equation is made."""

    def __init__(self, mesh: Mesh, radiation: Radiation) -> None:
        partition, degree = mesh.partition, mesh.resolution.radial_order
        paths = [far_breaks(mesh, group, radiation) for group in range(len(partition.groups))]
        self.mesh = mesh
        self.grids = [
            SpectralGrid(tuple(breaks) if cell.group is None else paths[cell.group], degree)
            for cell, breaks in zip(partition.cells, mesh.spacing.radial)
        ]
        layers = np.array([len(grid.breaks) - 1.0 for grid in self.grids])
        costs = np.where(partition.is_far | (not may_reduce(mesh)), WHOLE_BYTES, REDUCED_BYTES)
        in_corners = WHOLE_BYTES * sum(layers[before] * layers[after] for before, after in partition.corners)
        width = Kinematics(partition.topology.model.plane).components * (mesh.order + 1) * (degree + 1)
        self.peak_bytes = ((costs * layers) @ np.diff(mesh.first_sector) + in_corners) * width**2
        require_memory(self.peak_bytes, mesh.resolution.frequency)


class Spectral:
    """The equations of a discretisation, under the loads of a topology."""

    def __init__(self, discretisation: Discretisation, topology: Topology, monitor: Monitor, kept: Workspace) -> None:
        self.layout = kept.get(discretisation, lambda: Layout(discretisation.mesh, discretisation.grids, True))
        self._conditions, self._kept = Conditions(self.layout, topology), kept
        self.equations = kept.get(self.layout, lambda: Equations(self.layout, self._conditions.fixed, monitor))
        require_memory(self.equations.plan.bytes, self.layout.mesh.resolution.frequency)
        self._lifts = self.equations.from_nodes(self._conditions.lifts)
        self._loads = self.equations.from_nodes(self._conditions.forces)

    def solve(self, frequency: float, monitor: Monitor) -> Response:
        inverse, cases = self.solve_cases(inertia_at(frequency), monitor)
        return self.responses([frequency], cases, np.eye(cases.shape[1])[None], inverse.doubt)[0]

    def solve_cases(self, inertia: complex, monitor: Monitor) -> tuple[Inverse, np.ndarray]:
        """Every load case, and the inverse that gave them."""

        def factorise(shifted: complex, is_careful: bool) -> Factors:
            plan = self.equations.plan
            return self._kept.get((plan, shifted, is_careful), lambda: Factors(plan, shifted, is_careful, monitor))

        return invert(self.equations, inertia, self._loads, self._lifts, factorise)

    def responses(
        self, frequencies: Sequence[float], basis: np.ndarray, coefficients: np.ndarray, doubt: float
    ) -> list[Response]:
        """From each load case as a combination of the basis: `coefficients` is (frequencies, vectors, cases)."""
        inertias, applied = np.array([inertia_at(frequency) for frequency in frequencies]), self._lifts.T @ self._loads
        whole, carried = (
            self._reactions(basis, inertias, coefficients, cells) for cells in (None, self._conditions.carried_cells)
        )
        balances = [self._conditions.balance(*own) for own in zip(whole - applied, carried, frequencies)]
        weights = np.array([own @ balance.weights for own, balance in zip(coefficients, balances)])
        if len(frequencies) < basis.shape[1]:
            basis, weights = basis @ weights.T, np.eye(len(frequencies))
        interior = StoredInterior(self.equations.at_nodes(np.ascontiguousarray(basis)))
        return [
            Response(frequency, self.layout, interior, own, balance.motion, balance.impedance, doubt)
            for frequency, own, balance in zip(frequencies, weights, balances)
        ]

    def _reactions(
        self, basis: np.ndarray, inertias: np.ndarray, coefficients: np.ndarray, cells: np.ndarray | None
    ) -> np.ndarray:
        """liftsᵀ (K − inertia × M) of some cells, or of all, times each load case. Only footings need them."""
        cases = self._lifts.shape[1]
        if not self.layout.mesh.partition.topology.model.footings or (cells is not None and not cells.any()):
            return np.zeros((len(inertias), cases, cases))
        stiffness = self.equations.stiffness_times(self._lifts, cells).T @ basis
        mass = self.equations.mass_times(self._lifts, cells).T @ basis
        return stiffness @ coefficients - inertias[:, None, None] * (mass @ coefficients)
