"""The default scheme: spectral elements along the radius, and a complex path in the far field."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.runtime.memory import require_memory
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.factors import Factors
from sbfem_gui.solver.discrete.conditions import Conditions
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.radial import SpectralGrid
from sbfem_gui.solver.far.free_field import FreeField
from sbfem_gui.solver.far.path import far_breaks
from sbfem_gui.solver.far.radiation import Radiation
from sbfem_gui.solver.far.seam import Seam
from sbfem_gui.solver.scheme import Field, Response, StoredInterior, superposed
from sbfem_gui.solver.spectral.cells import may_reduce
from sbfem_gui.solver.spectral.equations import Equations
from sbfem_gui.solver.spectral.incidence import Incidence
from sbfem_gui.solver.spectral.inverse import Inverse, invert
from sbfem_gui.solver.workspace import Workspace

# What a solve needs at its peak, for each entry of the matrix of a patch that is reduced, whole or graded.
REDUCED_BYTES, WHOLE_BYTES, GRADED_BYTES = 12, 24, 36
# In a body of revolution, no two patches share their matrices.
UNSHARED = 1.5
# Of the tolerance. A small error in a wave's load can move the model far more than that share.
LOAD_PRECISION = 1e-3


def inertia_at(frequency: float) -> float:
    return (2 * math.pi * frequency) ** 2


def alike_harmonics(model: Model) -> list[list[Harmonic]]:
    """The model's harmonics, in groups that have the same equations."""
    return [list(group) for _, group in groupby(harmonics_of(model), lambda own: (own.components, own.order))]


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
        costs[partition.is_graded] = GRADED_BYTES
        in_corners = WHOLE_BYTES * sum(layers[before] * layers[after] for before, after in partition.corners)
        model, nodes = partition.topology.model, (mesh.order + 1) * (degree + 1)
        entries = sum((len(harmonics[0].components) * nodes) ** 2 for harmonics in alike_harmonics(model))
        self.peak_bytes = ((costs * layers) @ np.diff(mesh.first_sector) + in_corners) * entries
        self.peak_bytes *= UNSHARED if model.is_revolved else 1
        require_memory(self.peak_bytes, mesh.resolution.frequency)

    def layout(self) -> Layout:
        return Layout(self.mesh, self.grids, True)


class Drive(NamedTuple):
    """What acts at some frequencies. Each load case is a mix of a few patterns of `loads` and `lifts`.

    `mixes` is (frequencies, patterns, cases). Only incident waves need more patterns than cases.
    """

    frequencies: np.ndarray
    loads: np.ndarray
    lifts: np.ndarray
    mixes: np.ndarray

    def take(self, chosen: np.ndarray) -> Drive:
        return self._replace(frequencies=self.frequencies[chosen], mixes=self.mixes[chosen])


class Spectral:
    """The equations that some harmonics share, under the loads of a topology. Each harmonic has its load cases."""

    def __init__(
        self, layout: Layout, harmonics: list[Harmonic], topology: Topology, monitor: Monitor, kept: Workspace
    ) -> None:
        self.layout, self._kept, kinematics = layout, kept, Kinematics(harmonics[0], topology.model.plane)
        self._conditions = [Conditions(layout, topology, harmonic) for harmonic in harmonics]
        fixed = self._conditions[0].fixed
        self.equations = kept.get(
            (layout, kinematics), lambda: Equations(layout, kinematics, topology.softening, fixed, monitor)
        )
        require_memory(self.equations.plan.bytes, layout.mesh.resolution.frequency)
        self._lifts = np.hstack([self.equations.from_nodes(own.lifts) for own in self._conditions])
        self._loads = np.hstack([self.equations.from_nodes(own.forces) for own in self._conditions])
        self._seam = Seam(layout, FreeField(topology)) if topology.model.waves else None
        self._incidence = Incidence(self._seam, self.equations) if self._seam and topology.far_fields else None

    def drive(self, frequencies: Sequence[float]) -> Drive:
        cases, every = self._loads.shape[1], np.array(frequencies, dtype=float)
        mixes = np.broadcast_to(np.eye(cases), (len(every), cases, cases))
        if self._incidence is None:
            return Drive(every, self._loads, self._lifts, mixes)
        patterns, weights = _few_patterns(self._incidence.loads(every), self.layout.mesh.resolution.tolerance)
        loads, lifts = (np.pad(own, ((0, 0), (0, len(weights)))) for own in (self._loads, self._lifts))
        loads[np.searchsorted(self.equations.kept, self._incidence.unknowns), cases:] = patterns
        # Waves belong to the first case.
        return Drive(every, loads, lifts, np.hstack([mixes, weights.T[..., None] * np.eye(cases)[0]]))

    def solve(self, frequency: float, monitor: Monitor) -> Response:
        drive = self.drive([frequency])
        inverse, patterns = self.solve_patterns(drive, inertia_at(frequency), monitor)
        return self.responses(drive, patterns, drive.mixes, inverse.doubt)[0]

    def solve_patterns(self, drive: Drive, inertia: complex, monitor: Monitor) -> tuple[Inverse, np.ndarray]:
        """The answer to each, and the inverse that gave them."""

        def factorise(shifted: complex, is_careful: bool) -> Factors:
            plan = self.equations.plan
            return self._kept.get((plan, shifted, is_careful), lambda: Factors(plan, shifted, is_careful, monitor))

        return invert(self.equations, inertia, drive.loads, drive.lifts, factorise)

    def responses(self, drive: Drive, basis: np.ndarray, coefficients: np.ndarray, doubt: float) -> list[Response]:
        """From each load case as a combination of the basis: `coefficients` is (frequencies, vectors, cases)."""
        frequencies = drive.frequencies.tolist()
        inertias, applied = (
            np.array([inertia_at(frequency) for frequency in frequencies]),
            self._lifts.T @ drive.loads @ drive.mixes,
        )
        whole, carried = (
            self._reactions(basis, inertias, coefficients, cells) for cells in (None, self._conditions[0].carried_cells)
        )
        count, each = self._lifts.shape[1] // len(self._conditions), []
        for index, conditions in enumerate(self._conditions):
            cases = slice(index * count, (index + 1) * count)
            balances = list(
                map(conditions.balance, (whole - applied)[:, cases, cases], carried[:, cases, cases], frequencies)
            )
            each.append(
                (balances, np.einsum("fvc,fc->fv", coefficients[..., cases], [own.weights for own in balances]))
            )
        interior, weights = self._interior(basis, np.array([own for _, own in each]))
        harmonics = [
            [
                Response(
                    frequency,
                    self.layout,
                    (Field(conditions.harmonic, interior, row),),
                    *balance[1:],
                    doubt,
                    seam=self._seam,
                )
                for frequency, balance, row in zip(frequencies, balances, rows)
            ]
            for conditions, (balances, _), rows in zip(self._conditions, each, weights)
        ]
        return list(map(superposed, zip(*harmonics)))

    def _interior(self, basis: np.ndarray, weights: np.ndarray) -> tuple[StoredInterior, np.ndarray]:
        """The basis at the nodes, or the fields themselves if they are fewer, and the weights that go with it."""
        if (count := weights[..., 0].size) < basis.shape[1]:
            basis, weights = basis @ weights.reshape(count, -1).T, np.eye(count).reshape(*weights.shape[:2], count)
        return StoredInterior(self.equations.at_nodes(np.ascontiguousarray(basis))), weights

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


def _few_patterns(loads: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """Two factors whose product is the loads (unknowns, frequencies), each as nearly as the tolerance needs."""
    sizes = np.maximum(np.linalg.norm(loads, axis=0), 1e-300)
    _, values, mixes = np.linalg.svd(np.linalg.qr(loads / sizes, mode="r"), full_matrices=False)
    mixes = mixes[values > max(LOAD_PRECISION * tolerance, 1e-14)]
    return loads / sizes @ mixes.conj().T, mixes * sizes
