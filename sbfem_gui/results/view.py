"""How a field is to be shown, and the numbers that follow from that: colour range, unit and magnification."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sbfem_gui.model.derived.symmetry import Mirror
from sbfem_gui.model.numbers import percent, round_step
from sbfem_gui.model.problems import Item
from sbfem_gui.model.units import Unit, prefixed_unit
from sbfem_gui.results.quantities import PARTS, QUANTITIES, Quantity, at_phase, peak_length
from sbfem_gui.results.surface import Surface

SHAPES = {"flat": "Flat", "deformed": "Deformed", "relief": "Relief"}
COLOUR_MAPS = {"": "Automatic", "RdBu_r": "Blue–red", "coolwarm": "Cool–warm", "PuOr_r": "Purple–orange"}
COLOUR_MAPS |= {name: name.capitalize() for name in ("viridis", "inferno", "cividis", "turbo", "twilight", "gray")}
OVERLAYS = {
    "outlines": "Outlines and centres",
    "undeformed": "Undeformed outline",
    "contours": "Contour lines",
    "arrows": "Displacement arrows",
    "orbits": "Particle orbits",
}
# The scale ends at the peak, unless that is this many times what all but a sliver of the area reaches.
SINGULAR_EXCESS = 1.5
SLIVER = 0.002
# Strain and stress are about this many times less accurate than displacement.
GRADIENT_LOSS = 10


@dataclass(frozen=True)
class View:
    """`limits` are in SI units. None, or an empty colour map, means automatic."""

    field: str = "uy"
    part: str = "instant"
    shape: str = "deformed"
    magnification: float | None = None
    colour_map: str = ""
    limits: tuple[float, float] | None = None
    outlines: bool = False
    undeformed: bool = False
    contours: bool = False
    arrows: bool = False
    orbits: bool = False
    mirrors: tuple[Mirror, ...] = ()
    hidden: frozenset[Item] = frozenset()
    far_distance: float = 0.0

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.field]

    @property
    def title(self) -> str:
        part = "peak" if self.part == "amplitude" and not self.quantity.is_harmonic else self.part
        return self.quantity.label if part == "instant" else f"{self.quantity.label}, {PARTS[part]}"


class Picture:
    """A surface under a view. Nothing here depends on the phase, so scales hold still through the cycle."""

    def __init__(self, surface: Surface, view: View) -> None:
        self.view, self.source, self.surface = view, surface, surface.without(view.hidden)
        for mirror in view.mirrors:
            self.surface = self.surface.with_image(mirror)
        self.displacement = self.surface.state.displacement[0]
        self._components = view.quantity.components(self.surface.state)[0]
        self._still = None if view.part == "instant" else view.quantity.reduce(self._components, view.part)
        peaks = np.abs(view.quantity.reduce(self._components, "peak"))
        extremes = peaks if self._still is None else np.abs(self._still)
        self.peak = float(extremes.max())
        self.top = 180.0 if view.part == "phase" else _typical_top(extremes, self.surface.areas)
        self.is_signed = view.quantity.is_signed(view.part)
        self.limits = view.limits or (-self.top if self.is_signed else 0.0, self.top)
        # One unit serves every part of the quantity, in the legend, the probes and the plots.
        self._size = _typical_top(peaks, self.surface.areas)
        self.quantity_unit = unit_for(self._size, view.quantity.unit)
        self.unit = Unit(1.0, "°") if view.part == "phase" else self.quantity_unit

    @property
    def is_clipped(self) -> bool:
        if self._still is None:
            lowest, highest = -self.peak * self.is_signed, self.peak
        else:
            lowest, highest = float(self._still.min()), float(self._still.max())
        margin = 0.001 * (self.limits[1] - self.limits[0])
        return lowest < self.limits[0] - margin or highest > self.limits[1] + margin

    @property
    def noise(self) -> float:
        """About how wrong a value may be, in SI units."""
        return self._size * (self.surface.error or 0.0) * (GRADIENT_LOSS if self.view.quantity.needs_gradients else 1)

    @property
    def colour_map(self) -> str:
        return self.view.colour_map or (
            "twilight" if self.view.part == "phase" else "RdBu_r" if self.is_signed else "viridis"
        )

    @cached_property
    def largest_motion(self) -> float:
        return _typical_top(peak_length(self.displacement), self.surface.areas)

    @cached_property
    def magnification(self) -> float:
        """The drawn displacement over the true one: as large as it can be without folding the mesh."""
        room = min(0.06 * self.surface.size, 0.1 * self.surface.wavelength)
        room = min(0.15 * self.surface.size, 0.3 * self.surface.wavelength) if self.view.shape == "relief" else room
        reach = self.top if self.view.shape == "relief" and self.is_length else self.largest_motion
        return self.view.magnification or round_step(room / reach)

    @property
    def is_length(self) -> bool:
        return self.view.quantity.unit_of(self.view.part) == "m"

    def values(self, phase: float) -> np.ndarray:
        """In SI units."""
        return self.view.quantity.reduce(self._components, "instant", phase) if self._still is None else self._still

    def positions(self, phase: float) -> np.ndarray:
        positions = np.zeros((len(self.surface.points), 3))
        positions[:, 0], positions[:, 1] = self.surface.points.real, self.surface.points.imag
        if self.view.shape == "deformed":
            positions[:, :2] += self.magnification * at_phase(self.displacement, phase)
        elif self.view.shape == "relief":
            scale = self.magnification * (1 if self.is_length else self.largest_motion / self.top)
            positions[:, 2] = scale * np.clip(self.values(phase), -2 * self.top, 2 * self.top)
        return positions

    def caption(self, phase: float) -> str:
        is_scaled = self.view.shape == "deformed" or (self.view.shape == "relief" and self.is_length)
        parts = [f"{self.surface.frequency:g} Hz", f"phase {phase:.0f}°"]
        parts += [f"scale ×{self.magnification:g}"] if is_scaled else []
        parts += [f"estimated error {percent(self.surface.error)}"] if self.surface.error is not None else []
        parts += ["provisional: its error is not yet known"] if self.surface.is_provisional else []
        return "   ".join(parts) + ("   (check the warnings)" if self.surface.is_doubtful else "")

    def legend(self) -> str:
        return f"{self.view.title} ({self.unit.symbol})" if self.unit.symbol else self.view.title


def unit_for(magnitude: float, unit: str) -> Unit:
    if unit or not 0 < magnitude < 0.1:
        return prefixed_unit(magnitude, unit)
    power = 3 * math.floor(math.log10(magnitude) / 3)
    return Unit(10.0**power, "10" + str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")))


def _typical_top(values: np.ndarray, areas: np.ndarray) -> float:
    """The largest value, but not a singular point's."""
    order = np.argsort(values)
    covered = np.cumsum(areas[order])
    typical = values[order[np.searchsorted(covered, (1 - SLIVER) * covered[-1])]]
    top = min(values.max(), SINGULAR_EXCESS * typical)
    return float(top) if top > 1e-100 else 1.0
