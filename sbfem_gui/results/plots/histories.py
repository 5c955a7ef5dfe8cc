"""Plots of motion in time: histories, record sections, peak values and Fourier amplitudes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sbfem_gui.model.numbers import error_percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import describe_left_out, kind_of, left_out
from sbfem_gui.model.units import Unit
from sbfem_gui.results.amplification import input_transfer
from sbfem_gui.results.plots.comparison import Comparison, Run, Trace
from sbfem_gui.results.plots.panels import FREQUENCY, Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import FITTED, Reading
from sbfem_gui.results.quantities import QUANTITIES, Quantity
from sbfem_gui.results.remembering import line_in
from sbfem_gui.results.time.transfer import Transfer, transfer_at

TIME = "Time (s)"
SECTION_MODES = {"common": "All to one scale", "own": "Each to its own peak"}
TRACES = 41


def at_pins(comparison: Comparison, pin: str | None) -> Iterator[tuple[Run, list[str], Transfer]]:
    for run, pins in comparison.pins(pin):
        if pins:
            yield run, [*pins], transfer_at(run.solution, np.array([*pins.values()]), True, comparison.monitor)


def _label(name: str, unit: Unit) -> str:
    return f"{name} ({unit.symbol})" if unit.symbol else name


def _panel(comparison: Comparison, traces: list[Trace], unit: Unit, label: str, x_label: str) -> Panel:
    curves = [replace(trace.series, y=trace.series.y / unit.size) for trace in comparison.named(traces)]
    return Panel("time", _label(label, unit), x_label, curves)


def input_of(comparison: Comparison, quantity: Quantity, owner: str = "") -> tuple[str, Transfer, Quantity] | None:
    """Its name, and its own strongest component of the same kind of motion. It is that of the run on show."""
    solution = comparison.shown.solution
    if not solution.model.is_shaken or quantity.needs_gradients:
        return None
    transfer, axis = input_transfer(solution)
    field = "uva"[quantity.derivative] + "xyz"[axis]
    name = f"input {field}: {'rock outcrop' if solution.model.waves else 'supports'}"
    return name + f", {owner or comparison.shown.name}" * (not comparison.has_one_signal), transfer, QUANTITIES[field]


def notes_on(comparison: Comparison, found: list[tuple[Run, list[str], Transfer]], quantity: Quantity) -> list[str]:
    short = [text for *_, transfer in found for text in transfer.describe_overhang()][:1]
    errors = [
        (error, f"{name}{f', {run.name},' * (len(comparison.runs) > 1)} {error_percent(error)}")
        for run, names, transfer in found
        for name, error in zip(names, transfer.errors_of(quantity).tolist())
        if np.isfinite(error)
    ]
    listed = (
        f"at most that of {max(errors)[1]}" if errors and comparison.suites else "; ".join(text for _, text in errors)
    )
    return [*[f"Estimated error of the history: {listed}."] * bool(errors), _left_out(comparison), *short]


def _left_out(comparison: Comparison) -> str:
    """Among different signals, of the one that loses most."""
    signals = {run.name: run.signal for run in comparison.runs if run.signal}
    if comparison.has_one_signal:
        return describe_left_out(signals[comparison.shown.name])
    name = max(signals, key=lambda name: left_out(signals[name]))
    return f'Of the signals, that of "{name}" loses most. {describe_left_out(signals[name])}'


def history_plot(comparison: Comparison, reading: Reading, pin: str | None) -> Plot:
    quantity, found = reading.quantity, list(at_pins(comparison, pin))
    traces = [
        Trace(run, name, Series("", transfer.times, values))
        for run, names, transfer in found
        for name, values in zip(names, transfer.history(quantity).T)
    ]
    unit = reading.fitted(trace.series.y for trace in traces).unit
    panels = [_panel(comparison, traces, unit, "History", TIME)]
    if given := input_of(comparison, quantity):
        name, transfer, own = given
        curve = Series(name, transfer.times, transfer.history(own)[:, 0] / unit.size, "input")
        panels.append(Panel("time", _label("Input", unit), TIME, [curve]))
    return Plot(f"{quantity.label}{f' at {pin}' if pin else ''} in time", panels, notes_on(comparison, found, quantity))


def section_plot(comparison: Comparison, reading: Reading, probe: int | None, mode: str) -> Plot:
    """Of the run that is shown."""
    quantity, (_, solution, probes, _) = reading.quantity, comparison.shown
    line = line_in(solution, None if probe is None else probes[probe])
    chosen = np.linspace(0, len(line.x) - 1, TRACES).round().astype(int)
    transfer = transfer_at(solution, line.points[chosen], quantity.needs_gradients, comparison.monitor)
    histories = transfer.history(quantity).T
    if not (is_inside := np.isfinite(histories).all(axis=1)).any():
        raise InputError(f"All of {line.name} lies outside the model.")
    unit, spacing = reading.fitted(histories).unit, np.ptp(line.x) / (TRACES - 1)
    peaks = np.abs(histories[is_inside]).max(axis=1) / unit.size
    # In steps between traces. Those of a long record would cover each other.
    height = 1.0 if kind_of(transfer.synthesis.signal) == "record" else 2.5
    # A trace at the source may dwarf all the others.
    common = float(f"{max(np.quantile(peaks, 0.85) / height, reading.noise / unit.size) or 1:.2g}")
    sizes = np.maximum(peaks, max(reading.noise / unit.size, 1e-300)) if mode == "own" else np.full(len(peaks), common)
    curves = [
        Series(f"{place:.6g} m", transfer.times, values / unit.size, "trace", offset=place, gain=spacing / size)
        for place, values, size in zip(line.x[chosen][is_inside].tolist(), histories[is_inside], sizes.tolist())
    ]
    scale = "each trace's own peak" if mode == "own" else f"{common:g} {unit.symbol}".strip()
    worst = error_percent(float(np.nanmax(transfer.errors_of(quantity))))
    notes = [
        f"The step between two traces stands for {scale}.",
        f"Largest estimated error: {worst}.",
        describe_left_out(transfer.synthesis.signal),
    ]
    panel = Panel("section", line.x_label, TIME, curves, title=_label(quantity.label, unit))
    return Plot(
        f"Record section along {line.name}" + f", {comparison.shown.name}" * (len(comparison.runs) > 1), [panel], notes
    )


def peak_plot(comparison: Comparison, reading: Reading, probe: int | None) -> Plot:
    quantity, traces = reading.quantity, []
    for run, line in comparison.lines(probe):
        transfer = transfer_at(run.solution, line.points, quantity.needs_gradients, comparison.monitor)
        errors = transfer.errors_of(quantity)
        traces.append(Trace(run, "", Series("", line.x, transfer.peaks(quantity), errors=errors)))
    unit = reading.fitted(trace.series.y for trace in traces).unit
    panel = replace(_panel(comparison, traces, unit, "Peak", line.x_label), part="peak")
    if given := input_of(comparison, quantity):
        name, transfer, own = given
        panel.series.append(Series(name, line.x, np.repeat(transfer.peaks(own) / unit.size, len(line.x)), "reference"))
    plot = Plot(f"{quantity.label}: peak values along {line.name}", [panel], [_left_out(comparison)])
    comparison.add_losses(plot, comparison.named(traces), interpolates=True)
    comparison.add_trust(plot, " m")
    return plot


def fourier_plot(comparison: Comparison, reading: Reading, pin: str | None) -> Plot:
    quantity, found, traces = reading.quantity, list(at_pins(comparison, pin)), []
    for run, names, transfer in found:
        frequencies, sizes = transfer.fourier_amplitude(quantity)
        traces += [Trace(run, name, Series("", frequencies, own)) for name, own in zip(names, sizes.T)]
    unit = replace(reading, unit=FITTED).fitted(trace.series.y for trace in traces).unit
    unit = Unit(unit.size, f"{unit.symbol} × s" if unit.symbol else "s")
    panel = _panel(comparison, traces, unit, "Fourier amplitude", FREQUENCY)
    if given := input_of(comparison, quantity):
        name, transfer, own = given
        frequencies, sizes = transfer.fourier_amplitude(own)
        panel.series.append(Series(name, frequencies, sizes[:, 0] / unit.size, "input"))
    title = f"{quantity.label}{f' at {pin}' if pin else ''}: Fourier amplitude"
    return Plot(title, [panel], notes_on(comparison, found, quantity))
