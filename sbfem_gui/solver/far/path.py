"""The complex radial path along which outgoing waves decay."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import cross, unit
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import steepest_path
from sbfem_gui.model.elasticity import pressure_speed
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import SolveError
from sbfem_gui.solver.far.guided_waves import wavenumbers
from sbfem_gui.solver.far.stacks import layer_stacks

SHALLOWEST = 0.005
GROWTH = 3.0
# The complex path's own error returns to the model only as a reflection, which is of second order: it may be coarser.
COARSER = 1.4
WEDGE_STATIONS = (0, 4, 8, 16)


class Radiation(NamedTuple):
    """The angle of the path below the real axis, and the slowest decay along it in nepers per metre."""

    angle: float
    decay: float


class Surroundings:
    """What limits the angle of the path."""

    def __init__(self, topology: Topology, reach: float) -> None:
        materials = [topology.material(far.item) for far in topology.far_fields]
        self._fastest = max((pressure_speed(material, topology.model.plane) for material in materials), default=0.0)
        self._stacks, self._reach = list(layer_stacks(topology)), reach
        self._topology = topology

    def radiation(self, frequency: float) -> Radiation:
        """A path steeper than a backward wave's own decay would make it grow, and silently pick its incoming twin."""
        if not self._fastest:
            return Radiation(0.0, math.inf)
        steepest = steepest_path(self._topology, frequency)
        longest = 2 * math.pi * frequency / self._fastest
        # A wedge's cut-offs shift as it thickens, so it is examined at several places along the path.
        distances = [self._reach + steps / longest for steps in WEDGE_STATIONS]
        stacks = (stack.at(d) for stack in self._stacks for d in (distances if any(stack.openings) else [0.0]))
        waves = np.concatenate([[longest], *(wavenumbers(stack, frequency) for stack in stacks)])
        room = 0.65 * float((np.angle(waves) + math.pi).min())
        # Few distinct angles, so that neighbouring frequencies can share a path.
        angle = steepest / 2 ** max(0, math.ceil(math.log2(steepest / max(room, 1e-12))))
        if angle < SHALLOWEST:
            raise SolveError(
                "The layers guide a backward wave with almost no damping, which the far field cannot absorb reliably. "
                "Give the layers some damping (0.5 % is usually enough), or move the frequency away from the cut-off."
            )
        return Radiation(angle, float((-(waves * cmath.rect(1, -angle)).imag).min()))


def common_radiation(radiations: Sequence[Radiation]) -> Radiation:
    return Radiation(radiations[0].angle, min(radiation.decay for radiation in radiations))


def far_breaks(mesh: Mesh, group: int, radiation: Radiation) -> tuple[complex, ...]:
    """The ends of a far group's radial elements: real out to the reach, complex beyond."""
    partition, resolution = mesh.partition, mesh.resolution
    cells = [partition.cells[index] for index in partition.groups[group]]
    sines = (
        cross(unit(cell.ray(s.curve.point(t))), s.curve.tangent(t))
        for cell in cells
        for s in cell.sides
        for t in (0, 1)
    )
    allowance = resolution.skew_allowance(min(sines))
    wave_step = allowance * min(resolution.size(cell.material) / cell.ray_range[1] for cell in cells)
    first = min(
        1.5,
        *(mesh.spacing.first_step(cell) for cell in cells),
        *(_shape_step(mesh, i) for i in partition.groups[group]),
    )
    breaks, reach = [0.0], resolution.reach / partition.shortest_ray(group)
    while breaks[-1] < reach:
        breaks.append(min(reach, breaks[-1] + min(wave_step, first + breaks[-1])))
        breaks[-1] = reach if breaks[-1] > reach * 0.999 else breaks[-1]
    nepers = math.log(1 / resolution.tolerance) / 2 + 1 + 1.5 * resolution.level
    heights = (
        cross(cell.ray(s.curve.point(t)), s.curve.tangent(t)) for cell in cells for s in cell.sides for t in (0, 0.5, 1)
    )
    length = nepers / (radiation.decay * min(heights))
    # Where a wave has died out, it need not be resolved: steps may grow with the distance.
    fading = allowance * min(GROWTH, 2.5 * math.sin(radiation.angle))
    distances = [0.0]
    while distances[-1] < length:
        step = min(COARSER * first + reach + GROWTH * distances[-1], max(COARSER * wave_step, fading * distances[-1]))
        distances.append(distances[-1] + step)
    distances[-1] = max(length, distances[-2] + 0.5 * (distances[-1] - distances[-2]))
    heading = cmath.rect(1, -radiation.angle)
    return (*breaks, *(reach + distance * heading for distance in distances[1:]))


def _shape_step(mesh: Mesh, index: int) -> float:
    """Patterns that are narrow along the boundary die out within about their own width."""
    cell = mesh.partition.cells[index]
    return 2 * sum(side.curve.length for side in cell.sides) / cell.ray_range[1]
