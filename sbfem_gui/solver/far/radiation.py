"""How steep the far field's complex path may be, and how fast waves decay along it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.resolution import Reach, steepest_path
from sbfem_gui.model.elasticity import pressure_speed
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import SolveError
from sbfem_gui.solver.far.guided_waves import wavenumbers
from sbfem_gui.solver.far.stacks import layer_stacks

SHALLOWEST = 0.001
WEDGE_STATIONS = (0, 4, 8, 16)


class Radiation(NamedTuple):
    """The angle of the path below the real axis, and the slowest decay along it in nepers per metre.

    `longest` is the wavenumber of the longest P wave.
    """

    angle: float
    decay: float
    longest: float


class Surroundings:
    """What limits the angle of the path."""

    def __init__(self, topology: Topology, reach: Reach) -> None:
        materials = [topology.material(far.item) for far in topology.far_fields]
        self._fastest = max((pressure_speed(material, topology.model.plane) for material in materials), default=0.0)
        self._stacks, self._reach = list(layer_stacks(topology)), reach.farthest
        self._topology = topology

    def radiation(self, frequency: float) -> Radiation:
        """A path steeper than a backward wave's own decay would make it grow, and silently pick its incoming twin."""
        if not self._fastest:
            return Radiation(0.0, math.inf, math.inf)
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
        return Radiation(angle, float((-(waves * cmath.rect(1, -angle)).imag).min()), longest)


def common_radiation(radiations: Sequence[Radiation]) -> Radiation:
    return Radiation(*map(min, zip(*radiations)))
