"""A result against the parameter that a study varies."""

from __future__ import annotations

import math

import numpy as np

from sbfem_gui.model.bands import band_of, nominal
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import probes_in
from sbfem_gui.results.designs import ParameterStudy
from sbfem_gui.results.levels import band_levels
from sbfem_gui.results.plots.bands import level_plot
from sbfem_gui.results.plots.comparison import Comparison, Run, Trace
from sbfem_gui.results.plots.panels import Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.time.transfer import transfer_at
from sbfem_gui.runtime.monitor import Monitor


def parameter_plot(
    study: ParameterStudy, model: Model, reading: Reading, pin: str | None, frequency: float, monitor: Monitor
) -> Plot:
    """At the nearest frequency or, where the model has bands, in the band around it. The probes are the `model`'s."""
    sweeping, x = study.sweeping, np.array(study.sweeping.values)
    names = [name for name in (sweeping.variant, sweeping.against) if name]
    runs = [Run(name, study.solutions[name, x[0]], probes_in(model, name, {})) for name in names]
    comparison, first = Comparison(runs, runs[0], sweeping.against), runs[0].solution.model
    frequency, traces = min(first.frequencies, key=lambda own: abs(own - frequency)), []
    for run, pins in comparison.pins(pin):
        found = []
        for value in sweeping.values:
            places = pinned_points(probes_in(model, run.name, sweeping.changes(model, run.name, value)))
            points = np.array([places[name] for name in pins])
            found.append(_amplitudes(study.solutions[run.name, value], points, reading, frequency, monitor))
        for name, (amplitudes, errors) in zip(pins, np.array(found).transpose(2, 1, 0)):
            traces.append(Trace(run, name, Series("", x, amplitudes, errors=errors)))
    where = f"in the {nominal(band_of(frequency)):g} Hz third-octave band" if first.bands else f"at {frequency:g} Hz"
    where = "at its peak in time" if first.signal else where
    title = f"{reading.quantity.label}{f' at {pin},' if pin else ''} {where}, against {sweeping.parameter}"
    plot = level_plot(comparison, reading, traces, title, f"{sweeping.parameter} (SI units)")
    comparison.add_trust(plot, "")
    plot.notes += list(dict.fromkeys(text for own in study.solutions.values() for text in own.warnings))[:1]
    return plot


def _amplitudes(
    solution: Solution, points: np.ndarray, reading: Reading, frequency: float, monitor: Monitor
) -> tuple[np.ndarray, np.ndarray]:
    """And their estimated errors."""
    if solution.grid:
        transfer = transfer_at(solution, points, True, monitor)
        return np.abs(transfer.peaks(reading.quantity)), transfer.errors_of(reading.quantity)
    if solution.model.bands:
        levels = band_levels(solution, points, reading.quantity, "third", monitor)
        row = levels.centres.tolist().index(nominal(band_of(frequency)))
        return math.sqrt(2) * levels.rms[row], levels.errors[row]
    state = remembered(solution, points, [frequency], True, monitor)
    return reading.amplitude(reading.quantity.components(state)[0]), reading.quantity.errors(state)[0]
