"""A plot as numbers, ready to be drawn or written as a table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from sbfem_gui.model.units import Unit
from sbfem_gui.results.quantities import PARTS, Quantity

MODES = {
    "complex": "Real and imaginary",
    "polar": "Amplitude and phase",
    "decibel": "Amplitude in dB",
    "instant": "At the phase",
    "estimate": "Estimated error",
}
# The reference values of ISO 1683.
DECIBEL_REFERENCES = {"m": (1e-12, "1 pm"), "m/s": (1e-9, "1 nm/s"), "m/s²": (1e-6, "1 µm/s²")}


@dataclass(frozen=True)
class Series:
    """`style` is "solved", "kept", "reference" or "measured". Series of one `colour` belong together.

    `errors` has the estimated relative error at each of its points, if that is known.
    """

    label: str
    x: np.ndarray
    y: np.ndarray
    style: str = "solved"
    colour: int = 0
    errors: np.ndarray | None = None


@dataclass
class Panel:
    """`part` says what it shows, so that measured data can find its place."""

    part: str
    label: str
    x_label: str
    series: list[Series] = field(default_factory=list)
    log_x: bool = False
    log_y: bool = False


@dataclass
class Plot:
    title: str
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
    is_against_frequency: bool = False
    doubtful_above: float = np.inf

    def rows(self) -> Iterator[list[str | float]]:
        """Each curve as a pair of columns, in the units of the axes."""
        curves = [(panel, series) for panel in self.panels for series in panel.series]
        yield [text for panel, series in curves for text in (panel.x_label, f"{series.label}: {panel.label}")]
        for row in range(max((len(series.x) for _, series in curves), default=0)):
            yield [column[row] if row < len(column) else "" for _, series in curves for column in (series.x, series.y)]


@dataclass(frozen=True)
class Reading:
    """How complex components become curves: which quantity, in which unit, and which parts of it.

    `noise` is the size of the solution's error in that quantity, in SI units.
    """

    quantity: Quantity
    unit: Unit
    mode: str
    phase: float = 0.0
    noise: float = 0.0

    @property
    def parts(self) -> tuple[str, ...]:
        polar = ("amplitude", "phase") if self.quantity.is_harmonic else ("amplitude",)
        return {"complex": ("real", "imaginary"), "polar": polar}.get(self.mode, (self.mode,))

    @property
    def decibel_reference(self) -> tuple[float, str]:
        return DECIBEL_REFERENCES.get(self.quantity.unit, (1.0, f"1 {self.quantity.unit}".strip()))

    def panels(self, x_label: str, log_x: bool = False) -> list[Panel]:
        return [Panel(part, self._label(part), x_label, log_x=log_x, log_y=part == "estimate") for part in self.parts]

    def _label(self, part: str) -> str:
        if part == "estimate":
            return f"Estimated error of {'stress' if self.quantity.needs_gradients else 'displacement'} (%)"
        if part in ("decibel", "phase"):
            return "Phase angle (°)" if part == "phase" else f"Level (dB re {self.decibel_reference[1]})"
        name = f"At {self.phase:.0f}°" if part == "instant" else PARTS[part].capitalize()
        if not self.quantity.is_harmonic:
            name = {"amplitude": "Peak", "real": "At 0°", "imaginary": "At 270°"}.get(part, name)
        return f"{name} ({self.unit.symbol})" if self.unit.symbol else name

    def in_panel_unit(self, part: str, values: np.ndarray) -> np.ndarray:
        """From SI units; for decibels, from an amplitude."""
        if part == "decibel":
            return decibels(values, self.decibel_reference[0])
        return values if part == "phase" else values / self.unit.size

    def add(self, panels: list[Panel], like: Series, components: np.ndarray) -> None:
        for panel in (panel for panel in panels if panel.part in self.parts):
            if panel.part != "estimate":
                part = "amplitude" if panel.part == "decibel" else panel.part
                values = self.quantity.reduce(components, part, self.phase)
                panel.series.append(replace(like, y=self.in_panel_unit(panel.part, values)))
            elif like.errors is not None:
                panel.series.append(replace(like, y=np.where(like.errors > 0, 100 * like.errors, np.nan)))

    def doubts(self, panels: list[Panel]) -> list[str]:
        """An axis that fits itself to a curve makes noise look like a signal."""
        notes = []
        for panel in (
            panel for panel in panels if panel.part in self.parts and panel.part not in ("phase", "estimate")
        ):
            levels = np.concatenate([series.y for series in panel.series if series.style == "solved"])
            levels = levels[np.isfinite(levels)] if panel.part == "decibel" else np.abs(levels[np.isfinite(levels)])
            if len(levels) and levels.max() < self.in_panel_unit(panel.part, np.array(self.noise)):
                notes.append(f"{panel.label} is as small as the solution's error, and may be only noise.")
        return notes

    def ratio(self, components: np.ndarray, kept: np.ndarray) -> np.ndarray:
        return decibels(self.quantity.reduce(components, "amplitude"), self.quantity.reduce(kept, "amplitude"))


def decibels(amplitude: np.ndarray, reference: np.ndarray | float) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        level = 20 * np.log10(np.abs(amplitude / reference))
    return np.where(np.isfinite(level), level, np.nan)
