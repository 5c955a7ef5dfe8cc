"""The runs that a plot lays over each other, and what all such plots share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.frequencies import as_range
from sbfem_gui.model.numbers import error_percent, percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import is_same_motion
from sbfem_gui.model.values import Probe, Signal, Vector
from sbfem_gui.results.estimates import doubtful_above
from sbfem_gui.results.lines import Line
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import decibels
from sbfem_gui.results.remembering import line_in
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.suites import suites_of
from sbfem_gui.runtime.monitor import SILENT, Monitor

ALONE = "this run"


class Run(NamedTuple):
    """A variant, or a run that was kept. Probes may have been pinned since the solve."""

    name: str
    solution: Solution
    probes: tuple[Probe, ...]
    style: str = "solved"

    @property
    def signal(self) -> Signal | None:
        return self.solution.model.signal

    @property
    def frequencies(self) -> np.ndarray:
        """Rising, and solved or not: a curve must have a gap where it has no answer."""
        return np.unique(self.solution.wanted)


class Trace(NamedTuple):
    """One run at one place. The `series` has complex components or amplitudes, still in SI units."""

    run: Run
    place: str
    series: Series


@dataclass(frozen=True)
class Comparison:
    """`shown` is the run in the viewer. Insertion losses are `against` the run of that name, if there is one."""

    runs: Sequence[Run]
    shown: Run
    against: str = ""
    monitor: Monitor = SILENT

    @property
    def is_logarithmic(self) -> bool:
        model = self.shown.solution.model
        known = as_range(model.frequencies)
        return model.bands or (known is not None and known.spacing == "logarithmic")

    @cached_property
    def suites(self) -> dict[str, list[str]]:
        """A kept run is a member of none."""
        solved = (run for run in self.runs if run.style != "kept")
        return suites_of({run.name: replace(run.solution.source, probes=run.probes) for run in solved})

    @property
    def has_one_signal(self) -> bool:
        return all(is_same_motion(run.signal, self.shown.signal) for run in self.runs)

    def pins(self, name: str | None) -> Iterator[tuple[Run, dict[str, Vector]]]:
        """Each run with all of its pinned points, or with the one of this name."""
        if not pinned_points(self.shown.probes):
            raise InputError("Pin a point first: use the Probe tool in the Model tab, or the pin in the Field tab.")
        for run in self.runs:
            yield run, {own: point for own, point in pinned_points(run.probes).items() if name in (None, own)}

    def lines(self, probe: int | None) -> Iterator[tuple[Run, Line]]:
        """Each run with the probe that has this index or, without one, with its surface."""
        return ((run, line_in(run.solution, None if probe is None else run.probes[probe])) for run in self.runs)

    def named(self, traces: Sequence[Trace]) -> list[Trace]:
        """Each gets a colour of its own, and a name that says what sets it apart. Those with no value go."""
        has_places = len({trace.place for trace in traces}) > 1 or (len(self.runs) == 1 and traces[0].place)
        named = []
        for colour, (run, place, series) in enumerate(traces):
            words = [place] if has_places else []
            words += [run.name] if len(self.runs) > 1 else []
            label = ", ".join(words) or ALONE
            named.append(Trace(run, place, replace(series, label=label, style=run.style, colour=colour)))
        return [trace for trace in named if np.isfinite(trace.series.y).any() or len(self.runs) == 1]

    def add_losses(self, plot: Plot, traces: Sequence[Trace], interpolates: bool = False) -> None:
        """From traces of amplitudes. A positive loss is a quieter design."""
        curves, references = {(own.run.name, own.place): own.series for own in traces}, self._references()
        losses = [
            _loss(curves[references[run.name], place], series, interpolates)
            for run, place, series in traces
            if run.name in references and (references[run.name], place) in curves
        ]
        if self.against and not self.has_one_signal:
            plot.notes.append("An insertion loss is taken only between runs under the same signal.")
        if any(np.isfinite(series.y).any() for series in losses):
            paired = ", signal by signal" * (len(set(references.values())) > 1)
            first, title = plot.panels[0], f'Insertion loss against "{self.against}"{paired} (dB)'
            plot.panels.append(Panel("loss", "Insertion loss (dB)", first.x_label, losses, first.log_x, title=title))
        elif references:
            plot.notes.append(f'There is no insertion loss: "{self.against}" shares no answer here with the others.')

    def _references(self) -> dict[str, str]:
        """What each run's loss is taken from: `against`, or the member of its suite that has the run's signal."""
        suite = next((names for names in self.suites.values() if self.against in names), [self.against])
        return {
            run.name: other.name
            for run in self.runs
            for other in self.runs
            if run.name not in suite and other.name in suite and is_same_motion(run.signal, other.signal)
        }

    def add_trust(self, plot: Plot, unit: str) -> None:
        """Says how good each curve is, and has its doubtful points marked."""
        plot.doubtful_above = doubtful_above(self.shown.solution.model.solver.tolerance)
        known = [
            (series, np.nan_to_num(series.errors))
            for series in plot.panels[0].series
            if series.errors is not None and np.isfinite(series.errors).any()
        ]
        worst = [
            f"{own.label} {error_percent(errors.max())} at {own.x[errors.argmax()]:.4g}{unit}" for own, errors in known
        ]
        if worst and self.suites:
            worst = [worst[int(np.argmax([errors.max() for _, errors in known]))]]
        if worst:
            plot.notes.append(f"Largest estimated error: {'; '.join(worst)}.")
        if any(errors.max() > plot.doubtful_above for _, errors in known):
            plot.notes.append(f"Rings mark errors above {percent(plot.doubtful_above)}.")


def describe_gaps(traces: Sequence[Trace]) -> list[str]:
    empty = (trace for trace in traces if trace.place and not np.isfinite(trace.series.y).any())
    return [f'"{trace.run.name}" has no value at {trace.place}.' for trace in empty]


def _loss(reference: Series, own: Series, interpolates: bool) -> Series:
    if interpolates and not np.array_equal(own.x, reference.x):
        x, levels = own.x, decibels(np.interp(own.x, reference.x, reference.y, np.nan, np.nan), own.y)
    else:
        _, first, second = np.intersect1d(own.x.astype("f4"), reference.x.astype("f4"), return_indices=True)
        x, levels = own.x[first], decibels(reference.y[second], own.y[first])
    return Series(own.label, x, levels, colour=own.colour)
