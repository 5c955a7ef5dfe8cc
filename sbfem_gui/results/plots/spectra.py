"""Response spectra: against the input's, and against those of the one-dimensional column."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sbfem_gui.model.numbers import percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import GRAVITY
from sbfem_gui.results.amplification import input_spectrum
from sbfem_gui.results.plots.comparison import Comparison, Trace
from sbfem_gui.results.plots.histories import at_pins, input_of, notes_on
from sbfem_gui.results.plots.means import describe_means, mean_of_shown, with_means
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.quantities import QUANTITIES, ratio
from sbfem_gui.results.time.columns import column_spectra, has_columns
from sbfem_gui.results.time.oscillators import DAMPING, PERIODS

SPECTRUM = "Pseudo-acceleration (g)"


def spectrum_plot(comparison: Comparison, axis: int, pin: str | None) -> Plot:
    traces, notes = _spectra(comparison, axis, pin)
    runs = (run for run in comparison.runs if run.solution.model.is_shaken)
    given = {run.name: input_spectrum(run.solution, PERIODS, DAMPING) / GRAVITY for run in runs}
    panels = [_panel(comparison, traces, SPECTRUM)]
    if comparison.shown.name in given:
        mean, values = mean_of_shown(comparison, given)
        source = input_of(comparison, QUANTITIES["ax"], mean)
        assert source
        panels[0].series.append(Series(source[0], np.array(PERIODS), values, "reference"))
        ratios = [_with(own, ratio(own.series.y, given[own.run.name])) for own in traces if own.run.name in given]
        panels.append(_panel(comparison, ratios, "Ratio to the input"))
    return Plot(_title("Response spectrum", axis, pin), panels, notes)


def column_plot(comparison: Comparison, axis: int, pin: str | None) -> Plot:
    traces, notes = _spectra(comparison, axis, pin)
    points = {(run.name, name): point for run, pins in comparison.pins(pin) for name, point in pins.items()}
    columns = [
        _with(own, _column_spectrum(comparison, own, axis, np.array([points[own.run.name, own.place]])))
        for own in traces
    ]
    lacking = dict.fromkeys(own.place for own in columns if np.isnan(own.series.y).all())
    if not any(own.series.y.max() > 0 for own in columns):
        raise InputError(f"No unbroken column of ground moves along {'xyz'[axis]} at {pin or 'the pinned points'}.")
    ratios = [_with(own, ratio(own.series.y, column.series.y)) for own, column in zip(traces, columns)]
    panels = [
        _panel(comparison, traces, SPECTRUM),
        replace(_panel(comparison, ratios, "Ratio of 2D to 1D"), part="ratio"),
    ]
    for series in _panel(comparison, columns, SPECTRUM).series:
        if series.style != "member" and np.isfinite(series.y).any():
            panels[0].series.append(replace(series, label=f"{series.label}, 1D", style="kept"))
    meaning = "Dashed: level ground with the layers found at each point, without structures, under the same waves."
    gaps = [f"A structure or an opening leaves no column at {', '.join(lacking)}."] if lacking else []
    return Plot(_title("2D and 1D spectra", axis, pin), panels, [meaning, *gaps, *notes])


def _column_spectrum(comparison: Comparison, trace: Trace, axis: int, point: np.ndarray) -> np.ndarray:
    solution = trace.run.solution
    if not has_columns(solution.model):
        return np.full(len(PERIODS), np.nan)
    return column_spectra(solution, point, axis, PERIODS, DAMPING, comparison.monitor)[:, 0] / GRAVITY


def _spectra(comparison: Comparison, axis: int, pin: str | None) -> tuple[list[Trace], list[str]]:
    """In g, with the notes that go with them."""
    found = list(at_pins(comparison, pin))
    traces = [
        Trace(run, name, Series("", np.array(PERIODS), values / GRAVITY))
        for run, names, transfer in found
        for name, values in zip(names, transfer.response_spectrum(axis, PERIODS, DAMPING).T)
    ]
    return traces, [*describe_means(comparison), *notes_on(comparison, found, QUANTITIES["ax"])]


def _with(trace: Trace, values: np.ndarray) -> Trace:
    return trace._replace(series=replace(trace.series, y=values))


def _panel(comparison: Comparison, traces: list[Trace], label: str) -> Panel:
    return Panel("time", label, "Period (s)", with_means(comparison, comparison.named(traces)), log_x=True)


def _title(subject: str, axis: int, pin: str | None) -> str:
    return f"{subject} along {'xyz'[axis]}{f' at {pin}' if pin else ''}, at {percent(DAMPING)} damping"
