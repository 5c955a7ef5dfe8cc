"""Curves from a solution: along a line, against frequency, and a footing's impedance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.frequencies import as_range
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.units import prefixed_unit
from sbfem_gui.model.values import Probe
from sbfem_gui.results.estimates import doubtful_above
from sbfem_gui.results.half_space import as_strip_load
from sbfem_gui.results.lines import Line, line_of, surface_at
from sbfem_gui.results.plot import Panel, Plot, Reading, Series
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import SILENT, Monitor

FREQUENCY, RATIO = "Frequency (Hz)", "Ratio (dB)"
IMPEDANCES = {
    "Horizontal": (0, 0, "N/m²"),
    "Vertical": (1, 1, "N/m²"),
    "Rocking": (2, 2, "N·m/m"),
    "Coupling": (0, 2, "N/m"),
}


def analytical_surface(topology: Topology, frequency: float, line: Line) -> State | None:
    """If the model is the paper's problem and the line is on its surface."""
    strip = as_strip_load(topology) if frequency else None
    if strip is None or np.abs(line.points.imag - strip.level).max() > topology.graph.tolerance:
        return None
    return State(np.array([frequency]), strip.surface_motion(frequency, line.points.real)[None])


@dataclass(frozen=True)
class Curves:
    """`kept` is an earlier run to compare with."""

    solution: Solution
    reading: Reading
    kept: Solution | None = None
    monitor: Monitor = SILENT

    def along(self, probe: Probe | None, index: int) -> Plot:
        frequency, reading, kept = self.solution.model.frequencies[index], self.reading, self.kept
        line = line_of(self.solution.topology, probe, frequency)
        plot = Plot(f"{reading.quantity.label} along {line.name} at {frequency:g} Hz", reading.panels(line.x_label))
        own, errors = (values[0] for values in self._sampled(self.solution, line.points, [index]))
        reading.add(plot.panels, Series("this run", line.x, own, errors=errors), own)
        exact = (
            None if reading.quantity.needs_gradients else analytical_surface(self.solution.topology, frequency, line)
        )
        if exact:
            reading.add(
                plot.panels, Series("analytical", line.x, own, "reference"), reading.quantity.components(exact)[0]
            )
        matches = (
            [i for i in kept.solved() if np.isclose(kept.model.frequencies[i], frequency, 1e-9, 0)] if kept else []
        )
        if kept and matches:
            points = line.points if probe else surface_at(kept.topology, line.x)
            earlier, errors = (values[0] for values in self._sampled(kept, points, matches[:1]))
            reading.add(plot.panels, Series("kept run", line.x, earlier, "kept", 1, errors), earlier)
            plot.panels.append(
                Panel("ratio", RATIO, line.x_label, [Series("this run", line.x, reading.ratio(own, earlier))])
            )
        elif kept:
            plot.notes.append(f"The kept run has no answer at {frequency:g} Hz.")
        return self._with_trust(plot)

    def response(self, probes: Sequence[Probe]) -> Plot:
        pins = pinned_points(probes)
        if not pins:
            raise InputError("Pin a point first: use the Probe tool in the Model tab, or the pin in the Field tab.")
        reading, points = self.reading, np.array(list(pins.values()))
        plot = Plot(f"{reading.quantity.label} against frequency", reading.panels(FREQUENCY, self._is_log), [], True)
        runs = []
        for solution, style in self._runs():
            indices, frequencies = _in_order(solution)
            components, errors = self._sampled(solution, points, indices)
            runs.append((frequencies, components))
            for colour, name in enumerate(pins):
                label = name + ", kept" * (style == "kept")
                like = Series(label, frequencies, frequencies, style, colour, errors[:, colour])
                reading.add(plot.panels, like, components[:, colour])
        if self.kept:
            missing = [name for column, name in enumerate(pins) if np.isnan(runs[1][1][:, column]).all()]
            plot.notes += [f"The kept run has no value at {name}, which lies outside its model." for name in missing]
            _, own, earlier = np.intersect1d(runs[0][0].astype("f4"), runs[1][0].astype("f4"), return_indices=True)
            ratios = reading.ratio(runs[0][1][own], runs[1][1][earlier])
            series = [
                Series(name, runs[0][0][own], ratios[:, colour], colour=colour) for colour, name in enumerate(pins)
            ]
            plot.panels += [Panel("ratio", RATIO, FREQUENCY, series, self._is_log)] * bool(len(own))
            plot.notes += ["The two runs share no frequency, so they have no ratio."] * (not len(own))
        return self._with_trust(plot)

    def impedance(self, footing: int) -> Plot:
        footings = self.solution.model.footings
        if footing >= len(footings):
            raise InputError("The solved model has no footing. Add one with the Footing tool.")
        runs = [
            (s.impedance(footing), *_in_order(s), style) for s, style in self._runs() if footing < len(s.model.footings)
        ]
        plot = Plot(f"Impedance under {footings[footing].name or 'the footing'}", [], [], True)
        for name, (row, column, base) in IMPEDANCES.items():
            alike = [runs[0][0][:, first, second] for first, second, other in IMPEDANCES.values() if other == base]
            unit = prefixed_unit(float(np.nan_to_num(np.abs(alike)).max()), base)
            plot.panels.append(Panel(name, f"{name} ({unit.symbol})", FREQUENCY, log_x=self._is_log))
            for matrices, indices, frequencies, style in runs:
                values = matrices[indices, row, column] / unit.size
                for colour, (part, y) in enumerate((("real", values.real), ("imaginary", values.imag))):
                    plot.panels[-1].series.append(
                        Series(part + ", kept" * (style == "kept"), frequencies, y, style, colour)
                    )
        return plot

    @property
    def _is_log(self) -> bool:
        known = as_range(self.solution.model.frequencies)
        return known is not None and known.spacing == "logarithmic"

    def _runs(self) -> list[tuple[Solution, str]]:
        return [(self.solution, "solved"), *([(self.kept, "kept")] if self.kept else [])]

    def _sampled(self, solution: Solution, points: np.ndarray, indices: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
        """The quantity's components, and its estimated errors."""
        quantity = self.reading.quantity
        state = solution.state(points, indices, quantity.needs_gradients, self.monitor, estimates=True)
        return quantity.components(state), quantity.errors(state)

    def _with_trust(self, plot: Plot) -> Plot:
        """Says how good each curve is, and has its doubtful points marked."""
        plot.doubtful_above = doubtful_above(self.solution.model.solver.tolerance)
        plot.notes += self.reading.doubts(plot.panels)
        known = [
            (series, np.nan_to_num(series.errors))
            for series in plot.panels[0].series
            if series.errors is not None and np.isfinite(series.errors).any()
        ]
        if known:
            unit = " Hz" if plot.is_against_frequency else " m"
            worst = (
                f"{own.label} {percent(errors.max())} at {own.x[errors.argmax()]:.4g}{unit}" for own, errors in known
            )
            plot.notes.append(f"Largest estimated error: {'; '.join(worst)}.")
        if any(errors.max() > plot.doubtful_above for _, errors in known):
            plot.notes.append(f"Rings mark errors above {percent(plot.doubtful_above)}.")
        return plot


def _in_order(solution: Solution) -> tuple[list[int], np.ndarray]:
    """Every frequency, solved or not: a curve must have a gap where it has no answer."""
    frequencies, indices = np.unique(solution.frequencies, return_index=True)
    return indices.tolist(), frequencies
