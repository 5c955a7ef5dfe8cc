"""What the report says of how far to trust each run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from sbfem_gui.model.checks.settings import SCHEME_KEYS
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.numbers import error_percent
from sbfem_gui.model.variants import of_variant
from sbfem_gui.render.report.markup import table, tag, warning
from sbfem_gui.results.estimates import error_text
from sbfem_gui.results.plots.comparison import Run
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.solution import describe_failures, describe_settling
from sbfem_gui.results.time.transfer import transfer_at
from sbfem_gui.runtime.monitor import Monitor


def describe_accuracy(runs: Sequence[Run], monitor: Monitor) -> Iterator[str]:
    settings = runs[0].solution.source.solver
    chosen = ((key.replace("_", " "), getattr(settings, key)) for key in SCHEME_KEYS[settings.scheme])
    listed = ", ".join(f"{key} {'automatic' if value is None else format(value, 'g')}" for key, value in chosen)
    yield tag("h2", "Accuracy")
    yield tag("p", f"Solved by the {settings.scheme} scheme: {listed}.")
    for run in runs:
        texts = "\n".join((*run.solution.warnings, describe_failures(run.solution.failures))).strip()
        yield from map(warning, (of_variant(run.name, texts) if len(runs) > 1 else texts).splitlines())
    yield tag(
        "p",
        "The estimated error is the relative L2 error of displacement, measured against a finer solution. It does not "
        "say whether the model matches the site.",
    )
    yield table(["Run", "Frequencies solved", "Most unknowns", "Estimated error, at most"], map(_run_row, runs))
    for run in (own for own in runs if own.solution.record.misfits):
        text = describe_settling(run.solution)
        yield tag("p", of_variant(run.name, text) if len(runs) > 1 else text)
    if rows := [row for run in runs for row in _probe_rows(run, monitor)]:
        which = "those of its histories, in the mean over time" if runs[0].solution.grid else "the largest"
        yield tag("p", f"Each probe has its own estimate, relative to its own values. These are {which}.")
        yield table(["Run", "Probe", "Displacement", "Stress"], rows)


def _run_row(run: Run) -> list[str]:
    solution = run.solution
    answers = list(filter(None, solution.answers(run.frequencies.tolist())))
    worst = max(answers, key=lambda answer: np.inf if answer.error is None else answer.error)
    count = (
        f"{len(answers)} of {len(solution.wanted)}, from {answers[0].frequency:.3g} to {answers[-1].frequency:.3g} Hz"
    )
    unknowns = max(answer.unknowns for answer in answers)
    return [run.name, count, f"{unknowns:,}", f"{error_text(worst)} at {worst.frequency:.3g} Hz"]


def _probe_rows(run: Run, monitor: Monitor) -> Iterator[list[str]]:
    if pins := pinned_points(run.probes):
        solution, points = run.solution, np.array([*pins.values()])
        if solution.grid and solution.is_complete and not solution.failures:
            worst = transfer_at(solution, points, True, monitor).errors
        else:
            worst = np.fmax.reduce(remembered(solution, points, solution.wanted, True, monitor).errors, axis=0)
        for name, errors in zip(pins, worst.tolist()):
            yield [run.name, name, *("unknown" if np.isnan(own) else error_percent(own) for own in errors)]
