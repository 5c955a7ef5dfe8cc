"""How steep the far field's complex path may be, and how fast waves decay along it."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.resolution import Reach, steepest_path
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.far.guided_waves import wavenumbers
from sbfem_gui.solver.far.stacks import layer_stacks

SHALLOWEST = 0.001
NO_PATH = (
    "The layers guide a backward wave with almost no damping, which the far field cannot absorb reliably. Give every "
    "layer a damping ratio of 0.2 % or more, or move the frequency away from the cut-off."
)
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
        stacks, self._topology, self._reach = list(layer_stacks(topology)), topology, reach.farthest
        self._stacks = [own for index, own in enumerate(stacks) if not any(map(own.mirrors, stacks[:index]))]
        # Softened layers are damped far more than the rock below them, which guides nothing.
        layers = (far for far in topology.far_fields if far.centre is None or not topology.softening.zones)
        self._damping = min((topology.material(far.item).damping for far in layers), default=0.0)
        times = (sum(size / shear_speed(material) for material, size in stack.layers) for stack in self._stacks)
        is_even = not any(any(stack.openings) or stack.radius is not None for stack in self._stacks)
        self._first_resonance = is_even / (4 * max(times, default=math.inf))

    def examine(self, frequencies: Sequence[float], monitor: Monitor) -> dict[float, Waves]:
        """At rising frequencies. Waves change little within the damping ratio, so a dense sweep is only sampled.

        Below the layers' first resonance they change no faster than at it.
        """
        samples = [frequencies[0]]
        for frequency, following in pairwise([*frequencies[1:], math.inf]):
            if following > samples[-1] + max(samples[-1], self._first_resonance) * self._damping / 2:
                samples.append(frequency)
        found = dict(zip(samples, parallel_map(lambda frequency: self._waves(frequency, monitor), samples)))
        for frequency in frequencies:
            if frequency not in found:
                above = bisect_left(samples, frequency)
                worse = min(found[samples[above - 1]], found[samples[above]], key=lambda waves: waves.angle)
                found[frequency] = self._waves(frequency, monitor) if worse.grade else worse
        return found

    def _waves(self, frequency: float, monitor: Monitor) -> Waves:
        """A path steeper than a backward wave's own decay would make it grow, and silently pick its incoming twin."""
        monitor.check()
        if not self._fastest or not frequency:
            return Waves(np.ones(1), steepest_path(self._topology, frequency), 0)
        steepest = steepest_path(self._topology, frequency)
        longest = 2 * math.pi * frequency / self._fastest
        # A wedge's cut-offs shift as it thickens, so it is examined at several places along the path.
        distances = [self._reach + steps / longest for steps in WEDGE_STATIONS]
        stacks = (stack.at(d) for stack in self._stacks for d in (distances if any(stack.openings) else [0.0]))
        waves = np.concatenate([[longest], *(wavenumbers(stack, frequency) for stack in stacks)])
        angle = min(steepest, 0.65 * float((np.angle(waves) + math.pi).min()))
        return Waves(waves, angle, int(math.log(steepest / max(angle, 1e-12), GRADE_RATIO)))


def radiation_of(waves: Sequence[Waves]) -> Radiation:
    """One path for several frequencies."""
    angle, every = min(own.angle for own in waves), np.concatenate([own.wavenumbers for own in waves])
    decay = float((-(every * cmath.rect(1, -angle)).imag).min())
    return Radiation(angle, decay, min(float(own.wavenumbers[0].real) for own in waves))
