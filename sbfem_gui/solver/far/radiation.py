"""How steep the far field's complex path may be, and how fast waves decay along it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.resolution import STEEPEST, Reach, steepest_path
from sbfem_gui.model.elasticity import pressure_speed
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import SolveError
from sbfem_gui.solver.far.guided_waves import wavenumbers
from sbfem_gui.solver.far.stacks import layer_stacks

SHALLOWEST = 0.001
GRADE_RATIO = 6
WEDGE_STATIONS = (0, 4, 8, 16)


class Radiation(NamedTuple):
    """The angle of the path below the real axis, and the slowest decay along it in nepers per metre.

    `longest` is the wavenumber of the longest P wave.
    """

    angle: float
    decay: float
    longest: float


class Waves(NamedTuple):
    """What leaves the model at one frequency, the longest P wave first, and the steepest path on which it all decays.

    Paths of one `grade` differ little in length.
    """

    wavenumbers: np.ndarray
    angle: float
    grade: int


class Surroundings:
    """What limits the angle of the path."""

    def __init__(self, topology: Topology, reach: Reach) -> None:
        materials = [topology.material(far.item) for far in topology.far_fields]
        self._fastest = max((pressure_speed(material, topology.model.plane) for material in materials), default=0.0)
        self._stacks, self._reach = list(layer_stacks(topology)), reach.farthest
        self._topology = topology

    def waves(self, frequency: float) -> Waves:
        """A path steeper than a backward wave's own decay would make it grow, and silently pick its incoming twin."""
        if not self._fastest:
            return Waves(np.ones(1), STEEPEST, 0)
        steepest = steepest_path(self._topology, frequency)
        longest = 2 * math.pi * frequency / self._fastest
        # A wedge's cut-offs shift as it thickens, so it is examined at several places along the path.
        distances = [self._reach + steps / longest for steps in WEDGE_STATIONS]
        stacks = (stack.at(d) for stack in self._stacks for d in (distances if any(stack.openings) else [0.0]))
        waves = np.concatenate([[longest], *(wavenumbers(stack, frequency) for stack in stacks)])
        angle = min(steepest, 0.65 * float((np.angle(waves) + math.pi).min()))
        if angle < SHALLOWEST:
            raise SolveError(
                "The layers guide a backward wave with almost no damping, which the far field cannot absorb reliably. "
                "Give the layers some damping (0.5 % is usually enough), or move the frequency away from the cut-off."
            )
        return Waves(waves, angle, int(math.log(steepest / angle, GRADE_RATIO)))


def radiation_of(waves: Sequence[Waves]) -> Radiation:
    """One path for several frequencies."""
    angle, every = min(own.angle for own in waves), np.concatenate([own.wavenumbers for own in waves])
    decay = float((-(every * cmath.rect(1, -angle)).imag).min())
    return Radiation(angle, decay, min(float(own.wavenumbers[0].real) for own in waves))
