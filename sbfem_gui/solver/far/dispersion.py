"""The phase speeds of Rayleigh and Love waves in layered ground, from a thin-layer eigenproblem."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from sbfem_gui.model.elasticity import lame_modulus, shear_modulus, shear_speed
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Material, Plane
from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.runtime.parallel import parallel_map, single_threaded_blas
from sbfem_gui.solver.far.thin_layers import Slice, assemble, degree_for

Wave = Literal["Rayleigh", "Love"]

# Of a wave's energy. Its speed errs by more where its group speed is low.
TOLERANCE = 1e-5
# In radians or nepers across one slice.
MOST_PHASE = 10.0
# Of all waves that decay from an interface, the hardest to resolve at a distance has lost about so many nepers.
FADING = 1.5
# A half-space is held at this depth in wavelengths, since a mode just above its cut-off reaches very far down.
HALF_SPACE_WAVES = 1e4
# Relative parts of k² that are taken for rounding: an imaginary one, and an excess over the half-space's.
IMAGINARY_ROUNDING = 1e-6
CUT_OFF_ROUNDING = 1e-10
# One eigenproblem of this size takes seconds, and cannot be cancelled.
MOST_NODES = 900


def phase_speeds(
    layers: Sequence[tuple[Material, float]],
    below: Material | None,
    plane: Plane,
    frequencies: Sequence[float],
    wave: Wave,
    modes: int,
    monitor: Monitor = SILENT,
) -> np.ndarray:
    """(frequencies, modes) of the undamped ground under a free surface: the slowest first, NaN where there is none.

    `layers` are (material, thickness) from the top. `below` is the half-space, or None for rigid bedrock.
    """
    speeds, grounds = np.full((len(frequencies), modes), np.nan), {}
    for row, frequency in enumerate(frequencies):
        monitor.check()
        if frequency > 0 and (layers or below):
            grounds[row] = _Ground(layers, below, plane, frequency, modes)

    def fill(job: tuple[int, Monitor]) -> None:
        row, share = job
        share.check()
        found = grounds[row].speeds(wave)[:modes]
        speeds[row, : len(found)] = found
        share.report(1.0)

    with single_threaded_blas():
        parallel_map(fill, list(zip(grounds, monitor.shares([ground.nodes**2 for ground in grounds.values()]))))
    monitor.report(1.0)
    return speeds


class _Ground:
    """Sliced for the slowest modes of one frequency, and held at its base. Raises `InputError` if that is too large."""

    def __init__(
        self,
        layers: Sequence[tuple[Material, float]],
        below: Material | None,
        plane: Plane,
        frequency: float,
        modes: int,
    ) -> None:
        self._omega, self._plane = 2 * math.pi * frequency, plane
        deep = [(below, HALF_SPACE_WAVES * shear_speed(below) / frequency)] if below else []
        self._materials = [replace(material, damping=0.0) for material, _ in (*layers, *deep)]
        thicknesses = np.array([thickness for _, thickness in (*layers, *deep)])
        self._levels = np.cumsum([0, *thicknesses])
        squares = (self._omega / np.array([shear_speed(material) for material in self._materials])) ** 2
        self._cut_off = squares[-1] if below else 0.0
        # Any one layer, even if clamped, has all the modes wanted above this k², so no faster wave needs resolving.
        least = max(self._cut_off, (squares - ((modes + 1) * math.pi / thicknesses) ** 2).max())
        self._across = np.sqrt(np.maximum(squares - least, 0))
        pairs = (self._materials[max(index - 1, 0) : index + 1] for index in range(len(self._levels)))
        self._along = np.array([self._omega / _least_speed(pair, plane) for pair in pairs])
        if below:
            self._along[-1] = 0
        self._slices: list[Slice] = []
        self.nodes = 0
        for index in range(len(thicknesses)):
            for own in self._sliced(index, *self._levels[index : index + 2]):
                self._slices.append(own)
                self.nodes += own.degree
                if self.nodes > MOST_NODES:
                    raise InputError(
                        f"At {frequency:g} Hz the ground has too many layers or wavelengths for its dispersion curves. "
                        "Lower the frequency, ask for fewer modes, or merge layers."
                    )

    def speeds(self, wave: Wave) -> np.ndarray:
        first, stiffness, mass = assemble(self._slices, self._plane).real[:, :, :-1, :, :-1]
        dynamic = stiffness - self._omega**2 * mass
        if wave == "Love":
            # Motion out of the plane shears along the layers as w does, and across them as u does.
            first, dynamic = first[1, :, 1], dynamic[0, :, 0]
        else:
            first, dynamic = (matrix.reshape(2 * self.nodes, -1) for matrix in (first, dynamic))
        # Inverted about a k² beyond every mode's, so that the huge k² of thin slices cost no digits.
        shift = 2 * (self._omega / _least_speed(self._materials, self._plane)) ** 2
        inverses = np.linalg.eigvals(np.linalg.solve(dynamic + shift * first, first))
        squares = shift - 1 / inverses[inverses.real > 1 / shift]
        is_real = np.abs(squares.imag) < IMAGINARY_ROUNDING * squares.real
        is_trapped = squares.real > self._cut_off * (1 + CUT_OFF_ROUNDING)
        return np.sort(self._omega / np.sqrt(squares.real[is_real & is_trapped]))

    def _sliced(self, index: int, top: float, bottom: float) -> Iterator[Slice]:
        """Part of a layer, graded toward the interfaces."""
        thickness = bottom - top
        phase = thickness * max(self._across[index], self._decay(top, bottom))
        if phase <= MOST_PHASE:
            yield Slice(self._materials[index], thickness, degree_for(phase, TOLERANCE))
            return
        cut = top + thickness * (0.2 if self._decay(top, top) > self._decay(bottom, bottom) else 0.8)
        yield from self._sliced(index, top, cut)
        yield from self._sliced(index, cut, bottom)

    def _decay(self, top: float, bottom: float) -> float:
        """The fastest that matters between two depths, per metre, of the waves that run along the interfaces."""
        distances = np.maximum(top - self._levels, self._levels - bottom)
        return float((self._along / np.maximum(1, self._along * distances / FADING)).max())


def _least_speed(materials: Sequence[Material], plane: Plane) -> float:
    """No wave in these materials is slower: Rayleigh's at λ = 0, with the least stiffness and the greatest density."""
    modulus = min(shear_modulus(material) + min(lame_modulus(material, plane), 0) for material in materials)
    return math.sqrt((3 - math.sqrt(5)) * modulus / max(material.density for material in materials))
