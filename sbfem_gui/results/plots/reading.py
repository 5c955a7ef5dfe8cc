"""How complex components become curves: which quantity, in which unit, and which parts of it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from sbfem_gui.model.units import Unit, decibel_references, unit_for
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.quantities import PARTS, Quantity

MODES = {
    "complex": "Real and imaginary",
    "polar": "Amplitude and phase",
    "decibel": "Amplitude in dB",
    "instant": "At the phase",
    "estimate": "Estimated error",
}
# Stands for the unit that suits the curves.
FITTED = Unit(math.nan, "")


@dataclass(frozen=True)
class Reading:
    """`noise` is the size of the solution's error in the quantity, in SI units. `reference` names what 0 dB is."""

    quantity: Quantity
    unit: Unit
    mode: str
    phase: float = 0.0
    noise: float = 0.0
    is_rms: bool = False
    reference: str = ""

    @property
    def parts(self) -> tuple[str, ...]:
        polar = ("amplitude", "phase") if self.quantity.is_harmonic else ("amplitude",)
        return {"complex": ("real", "imaginary"), "polar": polar}.get(self.mode, (self.mode,))

    @property
    def decibel_reference(self) -> tuple[float, str]:
        known = decibel_references(self.quantity.unit)
        name = self.reference if self.reference in known else next(iter(known))
        return known[name], name

    def fitted(self, values: Iterable[np.ndarray]) -> Reading:
        if self.unit is not FITTED:
            return self
        largest = max((float(np.nan_to_num(np.abs(own)).max(initial=0)) for own in values), default=0.0)
        return replace(self, unit=unit_for(largest, self.quantity.unit))

    def amplitude(self, components: np.ndarray) -> np.ndarray:
        """For rms values, that of a sine with the same rms."""
        return math.sqrt(2) * self.quantity.rms(components) if self.is_rms else self.quantity.reduce(components, "peak")

    def panels(self, x_label: str, log_x: bool = False) -> list[Panel]:
        return [Panel(part, self._label(part), x_label, log_x=log_x, log_y=part == "estimate") for part in self.parts]

    def _label(self, part: str) -> str:
        if part == "estimate":
            return f"Estimated error of {'stress' if self.quantity.needs_gradients else 'displacement'} (%)"
        if part == "phase":
            return "Phase angle (°)"
        if part == "decibel":
            return f"{'Rms' if self.is_rms else 'Peak'} level (dB re {self.decibel_reference[1]})"
        name = f"At {self.phase:.0f}°" if part == "instant" else PARTS[part].capitalize()
        if not self.quantity.is_harmonic:
            name = {"amplitude": "Peak", "real": "At 0°", "imaginary": "At 270°"}.get(part, name)
        if part == "amplitude" and self.is_rms:
            name = "Rms"
        return f"{name} ({self.unit.symbol})" if self.unit.symbol else name

    def in_panel_unit(self, part: str, values: np.ndarray) -> np.ndarray:
        """From SI units; for decibels and rms values, from an amplitude."""
        if self.is_rms and part in ("amplitude", "decibel"):
            values = values / math.sqrt(2)
        if part == "decibel":
            return decibels(values, self.decibel_reference[0])
        return values if part == "phase" else values / self.unit.size

    def add(self, panels: list[Panel], like: Series, components: np.ndarray) -> None:
        for panel in (panel for panel in panels if panel.part in self.parts):
            if panel.part != "estimate":
                is_size = panel.part in ("amplitude", "decibel")
                values = (
                    self.amplitude(components) if is_size else self.quantity.reduce(components, panel.part, self.phase)
                )
                panel.series.append(replace(like, y=self.in_panel_unit(panel.part, values)))
            elif like.errors is not None:
                panel.series.append(replace(like, y=np.where(like.errors > 0, 100 * like.errors, np.nan)))

    def doubts(self, panels: list[Panel]) -> list[str]:
        """An axis that fits itself to a curve makes noise look like a signal."""
        notes = []
        for panel in (
            panel for panel in panels if panel.part in self.parts and panel.part not in ("phase", "estimate")
        ):
            levels = np.concatenate([[], *(series.y for series in panel.series if series.style == "solved")])
            levels = levels[np.isfinite(levels)] if panel.part == "decibel" else np.abs(levels[np.isfinite(levels)])
            if len(levels) and levels.max() < self.in_panel_unit(panel.part, np.array(self.noise)):
                notes.append(f"{panel.label} is as small as the solution's error, and may be only noise.")
        return notes


def decibels(amplitude: np.ndarray, reference: np.ndarray | float) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        level = 20 * np.log10(np.abs(amplitude / reference))
    return np.where(np.isfinite(level), level, np.nan)
