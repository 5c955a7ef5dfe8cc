"""The report as a whole."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from importlib import metadata
from pathlib import Path

import numpy as np
from PIL import Image

from sbfem_gui.files.model_file import to_text
from sbfem_gui.files.text import write_text
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.figures import figure_of
from sbfem_gui.render.images import FOUR_PHASES
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.report.accuracy import describe_accuracy
from sbfem_gui.render.report.description import describe_model
from sbfem_gui.render.report.markup import STYLE, captioned, image, table, tag, warning
from sbfem_gui.render.shot import Shot
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.plotting import Plotting
from sbfem_gui.runtime.monitor import Monitor

PLANE = "Plane {}. SI units, per metre of thickness."
REVOLVED = "Axisymmetric about x = 0. SI units; forces and masses are totals."
CONVENTIONS = (
    "x points right, y up and z toward the reader; tension is positive. The time factor is exp(+iωt). "
    "Damping is hysteretic: moduli are multiplied by 1 + 2iζ."
)


def write_report(plotting: Plotting, shot: Shot, plots: Sequence[Plot], path: Path, monitor: Monitor) -> None:
    model, runs = plotting.model, plotting.runs
    title = model.title or "Vibration report"
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"{tag('title', title)}<style>{STYLE}</style></head><body>",
        tag("h1", title),
        tag("p", f"sbfem-gui {metadata.version('sbfem-gui')}, {date.today().isoformat()}."),
        tag("p", f"{REVOLVED if model.is_revolved else PLANE.format(model.plane)} {CONVENTIONS}"),
        *describe_model(model),
        *_results(plots, monitor.part(0, 0.4)),
        *_pictures(shot, " and ".join(own.name for own in shot.subjects) * (len(runs) > 1), monitor.part(0.4, 1)),
        *describe_accuracy(runs, Monitor(cancelled=monitor.cancelled)),
        f"<details><summary>The model file</summary>{tag('pre', to_text(model))}</details></body></html>",
    ]
    monitor.check()
    write_text(path, "\n".join(parts))


def _results(plots: Sequence[Plot], monitor: Monitor) -> Iterator[str]:
    yield tag("h2", "Results") if plots else ""
    for done, plot in enumerate(plots):
        monitor.report(done / len(plots))
        notes = " ".join(plot.notes)
        yield captioned(figure_of(plot), plot.title, notes) if plot.panels else warning(notes)
        if plot.is_in_bands:
            yield from map(_band_table, plot.panels)


def _band_table(panel: Panel) -> str:
    """A row for each curve, and a column for each band."""
    curves = [series for series in panel.series if series.style in ("solved", "kept")]
    centres, digits = (
        sorted({centre for series in curves for centre in series.x.tolist()}),
        ".3g" if panel.log_y else ".1f",
    )

    def cells(series: Series) -> list[str]:
        values = dict(zip(series.x.tolist(), series.y.tolist()))
        return ["–" if np.isnan(value := values.get(centre, np.nan)) else format(value, digits) for centre in centres]

    header = [panel.title or panel.label, *(f"{centre:g} Hz" for centre in centres)]
    return table(header, ([series.label, *cells(series)] for series in curves))


def _pictures(shot: Shot, name: str, monitor: Monitor) -> Iterator[str]:
    yield tag("h2", f"{shot.view.title} at {shot.subjects[0].surface.frequency:g} Hz" + f", {name}" * bool(name))
    small = replace(shot, size=(900, 520))
    try:
        frames = list(render_frames([(small, phase) for phase in FOUR_PHASES], monitor))
    except RenderError as error:
        yield warning(str(error))
        return
    yield '<figure class="phases">'
    for phase, frame in zip(FOUR_PHASES, frames):
        Image.fromarray(frame).save(png := io.BytesIO(), "PNG")
        yield image(png, f"Phase {phase:g}°")
    yield "</figure>"
