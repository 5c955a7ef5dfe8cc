"""One incident wave in level layers: the waves that go up and down in each, at one horizontal slowness."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.columns import WAVE_AXES, Column, Slab, is_on_bedrock, slabs_at
from sbfem_gui.model.elasticity import (
    complex_moduli,
    damping_factor,
    pressure_speed,
    shear_speed,
)
from sbfem_gui.model.excitation import phasor
from sbfem_gui.model.values import Material, Plane, Wave

# At a critical angle, the waves up and down would be one. This share of the slowness keeps them apart.
GRAZING = 1e-6


class _Medium(NamedTuple):
    """Its P and SV waves, or its SH wave, with their vertical `slowness`.

    `up` and `down` have a column for each: the displacement, and below it the traction on a level plane.
    """

    slowness: np.ndarray
    up: np.ndarray
    down: np.ndarray


class _Amplitudes(NamedTuple):
    """(frequencies, waves), each at the height where it enters its slab, so that none grows from there."""

    up: np.ndarray
    down: np.ndarray


class Spots(NamedTuple):
    """Points, which may be complex. Each belongs to the slab at the height `inside`, to within a `slack`."""

    x: np.ndarray
    y: np.ndarray
    inside: np.ndarray
    slack: float

    def take(self, chosen: np.ndarray) -> Spots:
        return Spots(self.x[chosen], self.y[chosen], self.inside[chosen], self.slack)


class PlaneWaves:
    def __init__(self, wave: Wave, column: Column, anchor: complex, plane: Plane) -> None:
        self._column, self._anchor, self._is_shear_alone = column, anchor, wave.type == "SH"
        self._plane, size = plane, wave.amplitude * phasor(wave.phase)
        count = 1 if self._is_shear_alone else 2
        if is_on_bedrock(column):
            self._across, self._given = 0j, size * np.eye(count)[WAVE_AXES[wave.type] % 2]
        else:
            kind = int(wave.type == "SV")
            self._across = math.sin(math.radians(wave.angle)) / self._speeds(column[-1].material)[kind]
            self._given = size / (2 if wave.outcrop else 1) * np.eye(count)[kind]
        self._media = [self._medium(slab.material) for slab in column]

    def at(self, frequencies: np.ndarray, spots: Spots, parts: int, rising: bool = True) -> np.ndarray:
        """(frequencies, points, components, parts): the value, and its x and y derivatives.

        Beyond the column's top and base, the motion is that of the top and the base.
        """
        found = np.zeros((len(frequencies), len(spots.x), len(self._given), parts), complex)
        if not self._column:
            found[..., 0] = self._given
            return found
        rates, slack = -2j * np.pi * frequencies[:, None, None], spots.slack
        lowest, highest = self._column[-1].base - slack, self._column[0].top + slack
        is_within = (spots.y.real >= lowest) & (spots.y.real <= highest)
        heights = np.where(is_within, spots.y, np.clip(spots.y.real, lowest, highest))
        slabs = slabs_at(self._column, spots.inside)
        for index, amplitudes in enumerate(self._amplitudes(frequencies)):
            chosen, medium = np.flatnonzero(slabs == index), self._media[index]
            ways = [(1, amplitudes.up, medium.up)] * rising + [(-1, amplitudes.down, medium.down)]
            for sign, sizes, shapes in ways if len(chosen) else ():
                if sizes.any():
                    climb = sign * (heights[chosen] - self._entry(self._column[index], sign))
                    delays = self._across * (spots.x[chosen, None] - self._anchor.real) + np.outer(
                        climb, medium.slowness
                    )
                    waves, motions = sizes[:, None] * np.exp(rates * delays), shapes[: len(self._given)].T
                    values = [waves @ motions]
                    if parts > 1:
                        slopes = sign * (waves * medium.slowness) @ motions * is_within[chosen, None]
                        values += [rates * self._across * values[0], rates * slopes]
                    found[:, chosen] += np.stack(values, axis=-1)
        return found

    def _entry(self, slab: Slab, sign: int) -> float:
        levels = (slab.base, slab.top)[::sign]
        return next((level for level in levels if math.isfinite(level)), self._anchor.imag)

    def _speeds(self, material: Material) -> np.ndarray:
        speeds = [pressure_speed(material, self._plane), shear_speed(material)][self._is_shear_alone :]
        return np.array(speeds) * np.sqrt(damping_factor(material))

    def _medium(self, material: Material) -> _Medium:
        speeds, across = self._speeds(material), self._across
        # The root that travels upward, or else dies out upward.
        slowness = np.sqrt(1 / speeds**2 - across**2)
        slowness = np.where(slowness.real < slowness.imag, -slowness, slowness)
        slowness = np.where(np.abs(slowness * speeds) < GRAZING, GRAZING / speeds, slowness)
        moduli = complex_moduli(material, self._plane)
        # Tractions are in units of the lowest slab's impedance, so that they weigh as much as displacements.
        lame, shear = moduli / (self._column[-1].material.density * shear_speed(self._column[-1].material))

        def shapes(upward: np.ndarray) -> np.ndarray:
            if self._is_shear_alone:
                return np.array([[1], shear * upward])
            x, y = np.array([[across, upward[1]], [upward[0], -across]]) * speeds
            return np.array(
                [x, y, shear * (upward * x + across * y), lame * across * x + (lame + 2 * shear) * upward * y]
            )

        return _Medium(slowness, shapes(slowness), shapes(-slowness))

    def _amplitudes(self, frequencies: np.ndarray) -> list[_Amplitudes]:
        """Reflections are gathered from the top down, and then the wave is passed up: Kennett's recursion."""
        count, first, rates = len(self._given), self._media[0], -2j * np.pi * frequencies[:, None]
        crossings = [
            np.exp(rates * medium.slowness * (slab.top - slab.base if slab.top - slab.base < math.inf else 0))
            for slab, medium in zip(self._column, self._media)
        ]
        at_top = -np.linalg.solve(first.down[count:], first.up[count:]) * (self._column[0].top < math.inf)
        reflections, transmissions = [np.tile(at_top, (len(frequencies), 1, 1))], []

        def at_base(index: int) -> np.ndarray:
            returned = crossings[index][:, :, None] * reflections[index] * crossings[index][:, None]
            return self._media[index].up + self._media[index].down @ returned

        for index, below in enumerate(self._media[1:]):
            sides = np.concatenate(np.broadcast_arrays(at_base(index), -below.down), axis=-1)
            both = np.linalg.solve(sides, below.up[None])
            transmissions.append(both[:, :count])
            reflections.append(both[:, count:])
        if is_on_bedrock(self._column):
            rising = np.linalg.solve(at_base(-1)[:, :count], self._given[None, :, None])[..., 0]
        else:
            climb = self._entry(self._column[-1], 1) - self._anchor.imag
            rising = self._given * np.exp(rates * self._media[-1].slowness * climb * (self._given != 0))
        found = list[_Amplitudes]()
        for index in reversed(range(len(self._column))):
            arriving = (crossings[index] * rising)[..., None]
            found.insert(0, _Amplitudes(rising, (reflections[index] @ arriving)[..., 0]))
            rising = (transmissions[index - 1] @ arriving)[..., 0] if index else rising
        return found
