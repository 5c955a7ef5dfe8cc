"""Curves from a solution: along a line, and at the pinned points against frequency."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sbfem_gui.model.topology import Topology
from sbfem_gui.results.half_space import as_strip_load
from sbfem_gui.results.lines import Line
from sbfem_gui.results.plots.comparison import Comparison, Trace, describe_gaps
from sbfem_gui.results.plots.panels import FREQUENCY, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.remembering import line_in, remembered
from sbfem_gui.results.state import State


def analytical_surface(topology: Topology, frequency: float, line: Line) -> State | None:
    """If the model is the paper's problem and the line is on its surface."""
    strip = as_strip_load(topology, frequency) if frequency else None
    if strip is None or np.abs(line.points[:, 1] - strip.level).max() > topology.graph.tolerance:
        return None
    return State(
        np.array([frequency]), np.pad(strip.surface_motion(frequency, line.points[:, 0]), ((0, 0), (0, 1)))[None]
    )


def along(comparison: Comparison, reading: Reading, probe: int | None, frequency: float) -> Plot:
    """Along the probe with this index or, without one, the surface."""
    traces, notes = [], []
    for run, line in comparison.lines(probe):
        if own := [own for own in run.solution.wanted if math.isclose(own, frequency) and run.solution.answer(own)]:
            state = remembered(run.solution, line.points, own[:1], reading.quantity.needs_gradients, comparison.monitor)
            values, errors = reading.quantity.components(state)[0], reading.quantity.errors(state)[0]
            traces.append(Trace(run, "", Series("", line.x, values, errors=errors)))
        else:
            notes.append(f'"{run.name}" has no answer at {frequency:g} Hz.')
    solution, probes = comparison.shown.solution, comparison.shown.probes
    line, reading = line_in(solution, None if probe is None else probes[probe]), _fitted(reading, traces)
    title = f"{reading.quantity.label} along {line.name} at {frequency:g} Hz"
    plot = Plot(title, reading.panels(line.x_label), notes, reading=reading)
    _fill(plot, comparison, reading, traces)
    if not reading.quantity.needs_gradients and (exact := analytical_surface(solution.topology, frequency, line)):
        reading.add(
            plot.panels, Series("analytical", line.x, line.x, "reference"), reading.quantity.components(exact)[0]
        )
    return plot


def response(comparison: Comparison, reading: Reading, pin: str | None) -> Plot:
    """At one pinned point, or at all."""
    traces = []
    for run, pins in comparison.pins(pin):
        state = remembered(run.solution, np.array([*pins.values()]), run.frequencies.tolist(), True, comparison.monitor)
        values, errors = reading.quantity.components(state), reading.quantity.errors(state)
        for column, name in enumerate(pins):
            traces.append(Trace(run, name, Series("", run.frequencies, values[:, column], errors=errors[:, column])))
    title, reading = (
        f"{reading.quantity.label}{f' at {pin}' if pin else ''} against frequency",
        _fitted(reading, traces),
    )
    plot = Plot(
        title, reading.panels(FREQUENCY, comparison.is_logarithmic), describe_gaps(traces), True, reading=reading
    )
    _fill(plot, comparison, reading, traces)
    return plot


def _fitted(reading: Reading, traces: list[Trace]) -> Reading:
    return reading.fitted(trace.series.y for trace in traces)


def _fill(plot: Plot, comparison: Comparison, reading: Reading, traces: list[Trace]) -> None:
    traces = comparison.named(traces)
    for trace in traces:
        reading.add(plot.panels, trace.series, trace.series.y)
    plot.notes += reading.doubts(plot.panels)
    sizes = [trace._replace(series=replace(trace.series, y=reading.amplitude(trace.series.y))) for trace in traces]
    comparison.add_losses(plot, sizes, interpolates=not plot.is_against_frequency)
    comparison.add_trust(plot, " Hz" if plot.is_against_frequency else " m")
