"""Band levels at the pinned points, with the limits that they are held against."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sbfem_gui.model.bands import WIDTHS
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Pair
from sbfem_gui.results.levels import band_levels, describe_unsettled
from sbfem_gui.results.plots.comparison import Comparison, Trace, describe_gaps
from sbfem_gui.results.plots.panels import Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading

# Rms velocities in third-octave bands, up to 80 Hz. Below 8 Hz, VC-A and VC-B hold the acceleration instead.
CRITERIA = {
    "VC-A": ((4, 100e-6), (8, 50e-6), (80, 50e-6)),
    "VC-B": ((4, 50e-6), (8, 25e-6), (80, 25e-6)),
    "VC-C": ((1, 12.5e-6), (80, 12.5e-6)),
    "VC-D": ((1, 6.25e-6), (80, 6.25e-6)),
    "VC-E": ((1, 3.12e-6), (80, 3.12e-6)),
}
ALL_CRITERIA, OWN_LIMIT = "VC-A to VC-E", "Own limit"
# How many times each is differentiated to give a velocity.
DERIVATIVES = {"m": 1, "m/s": 0, "m/s²": -1}
MEANING = "A level is the mean square over its band, as if the load were spread evenly across that band."


def band_plot(comparison: Comparison, reading: Reading, pin: str | None, width: str) -> Plot:
    traces, notes = [], [MEANING]
    for run, pins in comparison.pins(pin):
        if not (run.solution.model.bands and run.solution.is_complete):
            notes.append(f'"{run.name}" was not solved in bands.')
            continue
        levels = band_levels(run.solution, np.array([*pins.values()]), reading.quantity, width, comparison.monitor)
        notes += describe_unsettled(levels)
        for name, rms, errors in zip(pins, levels.rms.T, levels.errors.T):
            traces.append(Trace(run, name, Series("", levels.centres, math.sqrt(2) * rms, errors=errors)))
    if not traces:
        raise InputError("Choose Third-octave bands as the frequencies, and press Solve.")
    title = f"{reading.quantity.label}{f' at {pin}' if pin else ''} in {WIDTHS[width].lower()}"
    plot = level_plot(comparison, reading, traces, title, "Band centre (Hz)", log_x=True)
    plot.is_against_frequency = plot.is_in_bands = True
    plot.notes += dict.fromkeys(notes)
    comparison.add_trust(plot, " Hz")
    return plot


def level_plot(
    comparison: Comparison, reading: Reading, traces: list[Trace], title: str, x_label: str, log_x: bool = False
) -> Plot:
    """Of amplitudes, with the insertion losses."""
    reading, named = reading.fitted(trace.series.y for trace in traces), comparison.named(traces)
    (panel,) = reading.panels(x_label, log_x)
    panel.log_y = panel.part == "amplitude"
    panel.series = [replace(trace.series, y=reading.in_panel_unit(panel.part, trace.series.y)) for trace in named]
    plot = Plot(title, [panel], describe_gaps(traces), reading=reading)
    comparison.add_losses(plot, named)
    return plot


def add_criteria(plot: Plot, name: str, width: str) -> None:
    assert plot.reading
    unit, centres = plot.reading.quantity.unit, plot.panels[0].series[0].x
    if width != "third" or unit not in DERIVATIVES:
        plot.notes.append("The VC curves are limits on motion in third-octave bands, so they are not drawn.")
        return
    for own in CRITERIA if name == ALL_CRITERIA else [name]:
        _add_limit(plot, own, _between(CRITERIA[own], centres) / (2 * np.pi * centres) ** DERIVATIVES[unit])


def add_own_limit(plot: Plot, rows: Sequence[Pair]) -> None:
    """Rows of a frequency and an rms value. One row holds at every frequency."""
    centres = plot.panels[0].series[0].x
    _add_limit(plot, OWN_LIMIT, _between(rows, centres) if len(rows) > 1 else np.full(len(centres), rows[0][1]))


def _between(rows: Sequence[Pair], frequencies: np.ndarray) -> np.ndarray:
    """Straight on logarithmic axes, and NaN beyond the ends."""
    known, values = np.log(rows).T
    return np.exp(np.interp(np.log(frequencies), known, values, np.nan, np.nan))


def _add_limit(plot: Plot, name: str, rms: np.ndarray) -> None:
    assert plot.reading
    panel = plot.panels[0]
    if np.isfinite(rms).any():
        panel.series.append(
            Series(name, panel.series[0].x, plot.reading.in_panel_unit(panel.part, math.sqrt(2) * rms), "limit")
        )
    else:
        plot.notes.append(f"{name} does not reach these bands.")
