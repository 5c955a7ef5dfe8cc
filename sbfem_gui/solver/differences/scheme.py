"""The paper's scheme: central differences along the radius, and a damping ramp in the far field."""

from __future__ import annotations

import math
import threading
from typing import Any, NamedTuple

import numpy as np
import scipy

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import PAPER_STEPS_PER_WAVE
from sbfem_gui.model.elasticity import pressure_speed
from sbfem_gui.model.harmonics import IN_PLANE
from sbfem_gui.runtime.memory import require_memory, spare_bytes
from sbfem_gui.runtime.monitor import Monitor, SolveError
from sbfem_gui.runtime.parallel import core_count, parallel_map
from sbfem_gui.solver.differences.thomas import Ramp, Sweep
from sbfem_gui.solver.discrete.conditions import Conditions
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.radial import UniformGrid
from sbfem_gui.solver.scheme import Field, Response

FEWEST_STEPS = 100
# Forward sweeps are kept for recovery up to this size over all frequencies. Beyond it they are run again on demand.
KEPT_BYTES = 8e8


class PaperRule(NamedTuple):
    """Radial steps and boundary points per P wavelength where they are fewest, and the ramp's length in wavelengths."""

    steps: float
    points: float
    truncation: float


def step_count(partition: Partition) -> int:
    settings = partition.topology.model.solver
    return settings.steps or max(FEWEST_STEPS, math.ceil(PAPER_STEPS_PER_WAVE * _longest_ray_in_waves(partition)))


def _wavelengths(partition: Partition, frequency: float) -> np.ndarray:
    speeds = [pressure_speed(cell.material, partition.topology.model.plane) for cell in partition.cells]
    return np.array(speeds) / max(frequency, 1e-100)


def _longest_ray_in_waves(partition: Partition) -> float:
    model = partition.topology.model
    lengths = [cell.ray_range[1] * (model.solver.truncation - 1 if cell.is_far else 1) for cell in partition.cells]
    return float(max(lengths / _wavelengths(partition, max(model.frequencies))))


def ramp_in_waves(partition: Partition, frequency: float) -> float:
    waves = zip(partition.cells, _wavelengths(partition, frequency))
    shortest = min((cell.ray_range[0] / wave for cell, wave in waves if cell.is_far), default=math.inf)
    return shortest * (partition.topology.model.solver.truncation - 1)


def points_per_wave(mesh: Mesh) -> float:
    wavelengths = _wavelengths(mesh.partition, mesh.resolution.frequency)[mesh.sector_cell]
    return float((mesh.order + 1) * (wavelengths / mesh.sector_lengths()).min())


def paper_rule(mesh: Mesh) -> PaperRule:
    partition = mesh.partition
    steps = step_count(partition) / _longest_ray_in_waves(partition)
    return PaperRule(steps, points_per_wave(mesh), ramp_in_waves(partition, min(partition.topology.model.frequencies)))


def _bytes_needed(mesh: Mesh, steps: int) -> float:
    """With a sweep on every core. Raises `TooLarge` if even one at a time would not fit."""
    sectors = np.diff(mesh.first_sector).astype(float)
    far = [sectors[group].sum() for group in mesh.partition.groups]
    unknowns = 2 * mesh.order * np.sort(np.concatenate([sectors[~mesh.partition.is_far], far]))
    sweeps, shared = 16 * (steps + 8) * unknowns**2, 16 * (10 * (unknowns**2).sum() + 5 * steps * unknowns.sum())
    require_memory(shared + sweeps[-1], mesh.resolution.frequency)
    return shared + sweeps[-core_count() :].sum()


class CentralDifferences:
    """Subdomains are swept side by side only if `is_roomy`."""

    def __init__(self, mesh: Mesh) -> None:
        partition, model = mesh.partition, mesh.partition.topology.model
        steps, length = step_count(partition), model.solver.truncation - 1
        self.bytes = _bytes_needed(mesh, steps)
        groups = [[index] for index, cell in enumerate(partition.cells) if not cell.is_far]
        grids = [UniformGrid(model.solver.start, 1.0, steps)] * len(groups)
        for number, group in enumerate(partition.groups):
            # Far field that is to be shown comes before the ramp, so that it has the material's own damping.
            extra = math.ceil(partition.real_path(number, mesh.resolution.reach) * steps / length)
            self.bytes = max(self.bytes, _bytes_needed(mesh, steps + extra))
            groups.append(group)
            grids.append(UniformGrid(0.0, length * (1 + extra / steps), steps + extra))
        self.layout = Layout(mesh, [grid for group, grid in zip(groups, grids) for _ in group], single_centre=False)
        self._conditions = Conditions(self.layout, partition.topology, IN_PLANE)
        self.sweeps = []
        for group, grid in zip(groups, grids):
            ramp = Ramp(grid.high - length, grid.high, model.solver.far_damping)
            coordinates = np.linspace(grid.low, grid.high, grid.rows)
            self.sweeps.append(Sweep(self.layout, group, self._conditions.fixed, coordinates, ramp))
        self._keeps = sum(sweep.bytes for sweep in self.sweeps) * len(model.frequencies) < min(
            KEPT_BYTES, spare_bytes() / 3
        )
        self.is_roomy = True

    def condense(self, frequency: float, monitor: Monitor) -> Response:
        shares = monitor.shares([sweep.bytes * sweep.unknowns.shape[1] for sweep in self.sweeps])
        swept = parallel_map(
            lambda pair: pair[0].forward(frequency, pair[1], self._keeps), [*zip(self.sweeps, shares)], self.is_roomy
        )
        stiffness = self._assemble([matrix for matrix, _ in swept])
        size, conditions = stiffness.shape[0], self._conditions
        cases, free = conditions.lifts[:size].copy(), np.flatnonzero(~conditions.fixed[:size])
        applied = conditions.forces[:size]
        try:
            cases[free] = scipy.sparse.linalg.splu(stiffness[free][:, free].tocsc()).solve(
                (applied - stiffness @ cases)[free]
            )
        except RuntimeError as error:
            raise SolveError("The system is singular: the model is at an undamped resonance.") from error
        carried = self._assemble([m * conditions.carried_cells[s.cells[0]] for s, (m, _) in zip(self.sweeps, swept)])
        lifts = conditions.lifts[:size].T
        balance = conditions.balance(lifts @ (stiffness @ cases - applied), lifts @ (carried @ cases), frequency)
        kept = {index: steps for index, (_, steps) in enumerate(swept) if steps}
        interior = SweptInterior(self, frequency, cases @ balance.weights, kept)
        return Response(
            frequency, self.layout, (Field(IN_PLANE, interior, np.ones(1)),), balance.motion, balance.impedance
        )

    def _assemble(self, matrices: list[np.ndarray]) -> scipy.sparse.csr_array:
        boundaries = [sweep.unknowns[-1] for sweep in self.sweeps]
        rows = np.concatenate([np.repeat(unknowns, len(unknowns)) for unknowns in boundaries])
        columns = np.concatenate([np.tile(unknowns, len(unknowns)) for unknowns in boundaries])
        values = np.concatenate([matrix.ravel() for matrix in matrices])
        return scipy.sparse.csr_array((values, (rows, columns)), shape=(2 * len(self.layout.mesh.points),) * 2)


class SweptInterior:
    """Runs the backward sweep of a subdomain when it is first asked for."""

    def __init__(
        self, scheme: CentralDifferences, frequency: float, boundary: np.ndarray, kept: dict[int, list[np.ndarray]]
    ) -> None:
        self._scheme, self._frequency, self._kept = scheme, frequency, kept
        self._displacement = boundary
        self.recovered: set[int] = set()
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the boundary travels between machines."""
        boundary = self._displacement[: 2 * len(self._scheme.layout.mesh.points)]
        return SweptInterior, (self._scheme, self._frequency, boundary, {})

    def recover(self, cells: np.ndarray, monitor: Monitor) -> np.ndarray:
        wanted, sweeps = set(cells.tolist()), self._scheme.sweeps
        with self._lock:
            missing = [i for i, sweep in enumerate(sweeps) if i not in self.recovered and wanted & set(sweep.cells)]
            if room := 2 * self._scheme.layout.node_count - len(self._displacement):
                self._displacement = np.pad(self._displacement, (0, room))
            parallel_map(
                lambda index: self._recover(index, Monitor(cancelled=monitor.cancelled)), missing, self._scheme.is_roomy
            )
        return self._displacement.reshape(-1, 1)

    def _recover(self, index: int, monitor: Monitor) -> None:
        sweep = self._scheme.sweeps[index]
        kept = self._kept.pop(index, None) or sweep.forward(self._frequency, monitor, keep=True)[1]
        sweep.backward(kept, self._displacement)
        self.recovered.add(index)
