"""The mean of each suite, drawn over its members."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from sbfem_gui.model.signals import is_same_motion, kind_of
from sbfem_gui.results.plots.comparison import Comparison, Trace
from sbfem_gui.results.plots.panels import Series
from sbfem_gui.results.suites import geometric_mean


def with_means(comparison: Comparison, traces: Sequence[Trace]) -> list[Series]:
    """The curves of named traces that share their x. At each place, a suite's are faint and have its mean's colour."""
    if not comparison.suites:
        return [trace.series for trace in traces]
    means = {name: mean for mean, names in comparison.suites.items() for name in names}
    groups: dict[tuple[str, str, str], list[Series]] = {}
    for run, place, series in traces:
        groups.setdefault((place, means.get(run.name, ""), run.name * (run.name not in means)), []).append(series)
    has_places, curves = len({trace.place for trace in traces}) > 1, []
    for colour, ((place, mean, _), members) in enumerate(groups.items()):
        curves += [replace(own, colour=colour, style="member" if mean else own.style) for own in members]
        if mean and len(members) == len(comparison.suites[mean]):
            label = f"{place}, {mean}" if has_places else mean
            curves.append(Series(label, members[0].x, geometric_mean([own.y for own in members]), "mean", colour))
    return curves


def mean_of_shown(comparison: Comparison, values: Mapping[str, np.ndarray]) -> tuple[str, np.ndarray]:
    """Of values by run: the name and the mean of the suite on show or, outside a suite, no name and the run's own."""
    for names in comparison.suites.values():
        if comparison.shown.name in names:
            return f"mean of {len(names)}", geometric_mean([values[name] for name in names])
    return "", values[comparison.shown.name]


def describe_means(comparison: Comparison) -> Iterator[str]:
    signals = {run.name: run.signal for run in comparison.runs if run.signal}
    suites = [[signals[name] for name in names] for names in comparison.suites.values()]
    if suites:
        yield "A bold curve is the geometric mean of the faint ones of its colour, which differ only in their signal."
    if any(len(set(map(kind_of, suite))) > 1 for suite in suites):
        yield "A mean here mixes signals of different kinds."
    if not all(any(is_same_motion(own, other) for other in suite) for suite in suites for own in chain(*suites)):
        yield "The means are not over the same signals, so they are not like for like."
