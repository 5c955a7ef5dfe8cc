"""Plots of amplification: along a line, and at the pinned points against frequency."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sbfem_gui.results.amplification import REFERENCES, amplification, peak_amplification, require_motion
from sbfem_gui.results.plots.comparison import Comparison, Trace, describe_gaps
from sbfem_gui.results.plots.panels import FREQUENCY, Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.quantities import Quantity
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.time.transfer import transfer_at

AMPLIFICATION_MODES = {name: f"Over {text}" for name, text in REFERENCES.items()}


def amplification_along(
    comparison: Comparison, quantity: Quantity, probe: int | None, frequency: float, over: str
) -> Plot:
    """At one frequency or, in time, of the peak values."""
    require_motion(quantity)
    traces, notes = [], []
    for run, line in comparison.lines(probe):
        solution = run.solution
        if solution.grid:
            transfer = transfer_at(solution, line.points, False, comparison.monitor)
            values, errors = peak_amplification(solution, transfer, line.points, quantity, over), transfer.errors[:, 0]
        elif own := [own for own in solution.wanted if math.isclose(own, frequency) and solution.answer(own)]:
            state = remembered(solution, line.points, own[:1], False, comparison.monitor)
            values, errors = amplification(solution, state, line.points, quantity, over)[0], quantity.errors(state)[0]
        else:
            notes.append(f'"{run.name}" has no answer at {frequency:g} Hz.')
            continue
        traces.append(Trace(run, "", Series("", line.x, values, errors=errors)))
    when = "of its peak" if comparison.shown.solution.grid else f"at {frequency:g} Hz"
    plot = Plot(
        f"{quantity.label}: amplification {when}, along {line.name}",
        [_panel(comparison, traces, over, line.x_label)],
        notes,
    )
    comparison.add_trust(plot, " m")
    return plot


def amplification_plot(comparison: Comparison, quantity: Quantity, pin: str | None, over: str) -> Plot:
    require_motion(quantity)
    traces = []
    for run, pins in comparison.pins(pin):
        points = np.array([*pins.values()]).reshape(-1, 3)
        state = remembered(run.solution, points, run.frequencies.tolist(), True, comparison.monitor)
        columns = zip(pins, amplification(run.solution, state, points, quantity, over).T, quantity.errors(state).T)
        traces += [
            Trace(run, name, Series("", run.frequencies, values, errors=errors)) for name, values, errors in columns
        ]
    panel = replace(_panel(comparison, traces, over, FREQUENCY), log_x=comparison.is_logarithmic)
    plot = Plot(f"{quantity.label}{f' at {pin}' if pin else ''}: amplification", [panel], describe_gaps(traces), True)
    comparison.add_trust(plot, " Hz")
    return plot


def _panel(comparison: Comparison, traces: list[Trace], over: str, x_label: str) -> Panel:
    reference = REFERENCES[over] if comparison.shown.solution.model.waves else "the supports"
    curves = [trace.series for trace in comparison.named(traces)] if traces else []
    return Panel("ratio", f"Amplification over {reference}", x_label, curves)
