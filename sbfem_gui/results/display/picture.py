"""A surface under a view, and the numbers that follow from that: colour range, unit and magnification."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.numbers import percent, round_step
from sbfem_gui.model.units import Unit, decibel_references, unit_for
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.motions import Cycle, Passage, motion_on
from sbfem_gui.results.display.skin import flat_skin, solid_skin
from sbfem_gui.results.display.surface import Surface
from sbfem_gui.results.display.view import View

# The scale ends at the peak, unless that is this many times what all but a sliver of the area reaches.
SINGULAR_EXCESS = 1.5
SLIVER = 0.002
# Rings of waves fade so fast that they need more of their source cut off.
ROUND_SLIVER = 0.01
# Strain and stress are about this many times less accurate than displacement.
GRADIENT_LOSS = 10
# Under a point force displacement has no limit, so it is drawn up to this many times the typical largest.
MOST_MOTION = 3.0


class Scale(NamedTuple):
    """The typical largest of what is shown, of its peak over the cycle, and of the motion; and the room for that."""

    top: float
    peak: float
    motion: float
    room: float


class Picture:
    """Nothing here depends on the phase or on the cut, so scales hold still through both.

    `surface` is the `source` with its mirror images and without what is hidden. The `skin` is `whole` but for the cut.
    """

    def __init__(self, source: Surface, view: View) -> None:
        self.view, self.source, self.surface = view, source, source.without(view.hidden)
        for mirror in view.mirrors:
            if not (self.is_solid and source.is_revolved and mirror.axis == 0):
                self.surface = self.surface.with_image(mirror)
        self.whole = solid_skin(self.surface) if self.is_solid else flat_skin(self.surface)
        self.skin = solid_skin(self.surface, view.cut) if self.is_solid and view.cut else self.whole
        # A plane solid has the values of its section.
        is_round = self.surface.is_revolved
        self._motion = motion_on(self.skin if is_round else flat_skin(self.skin.surface), view.field)
        self._vertices = slice(None) if is_round else self.skin.points
        is_moving = view.part == "instant" and not view.quantity.is_still
        self._still = None if is_moving else self._motion.values(view.part)[self._vertices]
        self.is_signed = view.quantity.is_signed(view.part)
        self._motion.largest_motions()  # A cut's own must be at hand before the first frame.
        uncut = self.whole if is_round else flat_skin(self.surface)
        self.scale, self.peak = self._own_scale(
            self._motion if self.skin is self.whole else motion_on(uncut, view.field)
        )

    def _own_scale(self, motion: Cycle | Passage) -> tuple[Scale, float]:
        """Also returns the largest value."""
        view, surface, widened = self.view, self.surface, self.surface.trust.widened
        peaks = np.abs(motion.values("peak"))
        extremes = peaks if view.part in ("instant", "amplitude", "peak") else np.abs(motion.values(view.part))
        sliver = ROUND_SLIVER if self.is_solid and surface.is_revolved else SLIVER
        top, peak = (widened * _typical_top(own, motion.areas, sliver) for own in (extremes, peaks))
        largest = widened * _typical_top(*motion.largest_motions(), SLIVER)
        room = min(0.06 * surface.size, 0.1 * surface.wavelength) * (2.75 if view.shape == "relief" else 1)
        top = 1.0 if view.field == "modulus" else top
        return Scale(180.0 if view.part == "phase" else top, peak, largest, room), float(extremes.max())

    @property
    def clock(self) -> Clock | None:
        return self.surface.clock

    @property
    def is_solid(self) -> bool:
        return self.view.shape == "solid"

    @property
    def is_deformed(self) -> bool:
        return self.view.shape in ("solid", "deformed")

    @property
    def top(self) -> float:
        return self.scale.top

    @property
    def decibels(self) -> float:
        return 0.0 if self.view.part == "phase" else self.view.decibels

    @property
    def limits(self) -> tuple[float, float]:
        top = max(map(abs, self.view.limits)) if self.view.limits else self.top
        automatic = (-top if self.is_signed else 0.0, top)
        return automatic if self.decibels else self.view.limits or automatic

    @property
    def quantity_unit(self) -> Unit:
        """One unit serves every part of the quantity, in the legend, the probes and the plots."""
        quantity = self.view.quantity
        return Unit(0.01, "%") if quantity.in_percent else unit_for(self.scale.peak, quantity.unit)

    @property
    def unit(self) -> Unit:
        return Unit(1.0, "°") if self.view.part == "phase" else self.quantity_unit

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
        loss = GRADIENT_LOSS if self.view.quantity.needs_gradients else 1
        return self.scale.peak * (self.surface.trust.error or 0.0) * loss

    @property
    def colour_map(self) -> str:
        """On a solid it is pale where all is quiet, so that the materials show there."""
        unsigned = ("magma" if self.view.field == "modulus" else "magma_r") if self.is_solid else "viridis"
        return self.view.colour_map or (
            "twilight" if self.view.part == "phase" else "RdBu_r" if self.is_signed else unsigned
        )

    @property
    def magnification(self) -> float:
        """The drawn displacement over the true one: as large as it can be without folding the mesh."""
        reach = self.top if self.view.shape == "relief" and self.is_length else self.scale.motion
        largest = self.scale.room / reach
        return self.view.magnification or (float(f"{1.1 * largest:.1g}") if self.is_solid else round_step(largest))

    @property
    def is_length(self) -> bool:
        return self.view.quantity.unit_of(self.view.part) == "m"

    def displacement(self, phase: float) -> np.ndarray:
        """As it is drawn, but for its magnification."""
        longest = MOST_MOTION * self.scale.motion if self.surface.is_revolved else math.inf
        return self._motion.displacement(phase, longest)[self._vertices]

    def values(self, phase: float) -> np.ndarray:
        """In SI units."""
        return self._motion.values("instant", phase)[self._vertices] if self._still is None else self._still

    def positions(self, phase: float) -> np.ndarray:
        if self.is_deformed:
            return self.skin.places + self.magnification * self.displacement(phase)
        if self.view.shape == "flat":
            return self.skin.places
        scale = self.magnification * (1 if self.is_length else self.scale.motion / self.top)
        return self.skin.places + np.outer(scale * np.clip(self.values(phase), -2 * self.top, 2 * self.top), [0, 0, 1])

    def on_bar(self, values: np.ndarray) -> np.ndarray:
        """Where values lie on the colour bar, from 0 to 1. In decibels, a signed bar has the faintest in its middle."""
        low, high = self.limits
        if not self.decibels:
            return (values - low) / (high - low)
        levels = np.clip(1 + 20 * np.log10(np.abs(values / high) + 1e-30) / self.decibels, 0, None)
        return (1 + np.sign(values) * levels) / 2 if self.is_signed else levels

    def ticks(self) -> list[tuple[float, str]]:
        """Values in SI units, with their labels."""
        low, high = (limit / self.unit.size for limit in self.limits)
        if not self.decibels:
            step = 90 if self.view.part == "phase" else round_step((high - low) / 4)
            return [(value * self.unit.size, f"{value:.4g}") for value in _multiples(step, low, high)]
        reference = self._reference[1]
        top = 20 * math.log10(self.limits[1] / reference)
        levels = _multiples(round_step(self.decibels / 4), top - self.decibels * (0.93 if self.is_signed else 1), top)
        signs = (1, -1) if self.is_signed else (1,)
        return [(sign * reference * 10 ** (level / 20), f"{level:g}") for level in levels for sign in signs]

    @property
    def _reference(self) -> tuple[str, float]:
        return next(iter(decibel_references(self.view.quantity.unit).items()))

    def caption(self, phase: float) -> str:
        is_scaled = self.is_deformed or (self.view.shape == "relief" and self.is_length)
        clock = self.clock
        parts = (
            [f"t = {clock.time_text(phase)}"] if clock else [f"{self.surface.frequency:g} Hz", f"phase {phase:.0f}°"]
        )
        parts += [f"scale ×{self.magnification:g}"] if is_scaled else []
        if self.is_solid and (cut := self.view.cut):
            parts.append(f"cut at {'xyz'[cut.axis]} = {cut.position:.8g} m")
        return "   ".join(parts)

    def trust(self) -> str:
        error, is_doubtful, is_provisional, _ = self.surface.trust
        error = error if self.view.quantity.soil is None else None
        parts = [f"estimated error {percent(error)}"] if error is not None else []
        parts = ["no more than the solution's error"] if (error or 0) > 0.5 and self.view.share != "total" else parts
        parts += ["provisional: its error is not yet known"] if is_provisional else []
        return "   ".join(parts) + ("   (check the warnings)" if is_doubtful else "")

    def legend(self) -> str:
        title = self.view.title(self.clock is not None)
        if self.decibels:
            return f"{title} (dB re {self._reference[0]}{', positive above' * self.is_signed})"
        return f"{title} ({self.unit.symbol})" if self.unit.symbol else title


def on_one_scale(surfaces: Sequence[Surface], view: View) -> list[Picture]:
    """Parts are hidden only in the first, since the others number theirs differently."""
    pictures = [
        Picture(own, replace(view, hidden=frozenset()) if index else view) for index, own in enumerate(surfaces)
    ]
    tops, peaks, motions, rooms = zip(*(picture.scale for picture in pictures))
    for picture in pictures:
        picture.scale = Scale(max(tops), max(peaks), max(motions), min(rooms))
    return pictures


def _multiples(step: float, low: float, high: float) -> list[float]:
    return (np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step + 0.0).tolist()


def _typical_top(values: np.ndarray, areas: np.ndarray, sliver: float) -> float:
    """The largest value, but not a singular point's."""
    order = np.argsort(values)
    covered = np.cumsum(areas[order])
    typical = values[order[np.searchsorted(covered, (1 - sliver) * covered[-1])]]
    top = min(values.max(), SINGULAR_EXCESS * typical)
    return float(top) if top > 1e-100 else 1.0
