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
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Model, Signal
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.figures import figure_of
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.report.accuracy import describe_accuracy
from sbfem_gui.render.report.description import describe_model
from sbfem_gui.render.report.markup import STYLE, captioned, image, table, tag, warning
from sbfem_gui.render.shot import Shot, Subject
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View, natural_field, still_fields_of
from sbfem_gui.results.plots.comparison import Run
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.plotting import Plotting
from sbfem_gui.results.quantities import PARTS_IN_TIME
from sbfem_gui.runtime.monitor import Monitor

PLANE = "Plane {}. SI units, per metre of thickness."
REVOLVED = "Axisymmetric about x = 0. SI units; forces and masses are totals."
MOST_VALUES = 200
CONVENTIONS = (
    "x points right, y up and z toward the reader; tension is positive. The time factor is exp(+iωt). "
    "Damping is hysteretic: moduli are multiplied by 1 + 2iζ."
)


def write_report(plotting: Plotting, shot: Shot, plots: Sequence[Plot], path: Path, monitor: Monitor) -> None:
    model, runs = plotting.model, plotting.runs
    title = model.title or "Vibration report"
    name = f", {' and '.join(own.name for own in shot.subjects)}" * (len(runs) > 1)
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"{tag('title', title)}<style>{STYLE}</style></head><body>",
        tag("h1", title),
        tag("p", f"sbfem-gui {metadata.version('sbfem-gui')}, {date.today().isoformat()}."),
        tag("p", f"{REVOLVED if model.is_revolved else PLANE.format(model.plane)} {CONVENTIONS}"),
        *describe_model(model),
        *_results(plots, monitor.part(0, 0.4)),
        *_pictures(_moving(shot, model), name, monitor.part(0.4, 0.8)),
        *_still_maps(plotting.shown_run, shot, len(runs) > 1, monitor.part(0.8, 1)),
        *describe_accuracy(runs, Monitor(cancelled=monitor.cancelled)),
        f"{_model_file(model)}</body></html>",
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
    """Four phases or, in time, four instants and the map of peak values."""
    clock, small = shot.clock, replace(shot, size=(900, 520))
    when = "in time" if clock else f"at {shot.subjects[0].surface.frequency:g} Hz"
    frames = {f"Phase {phase:g}°": (small, phase) for phase in shot.four_phases}
    if clock:
        moving, peaks = (replace(small, view=replace(shot.view, part=part)) for part in PARTS_IN_TIME)
        frames = {f"At {clock.time_text(phase)}": (moving, phase) for phase in shot.four_phases}
        frames["Peak values"], shot = (peaks, 0.0), moving
    yield from _figure(f"{shot.view.title(clock is not None)} {when}{name}", frames, monitor)


def _moving(shot: Shot, model: Model) -> Shot:
    """A field that holds still has its own map, so the motion takes its place."""
    if not shot.view.quantity.is_still:
        return shot
    return replace(shot, view=replace(shot.view, field=natural_field(model), limits=None, colour_map=""))


def _still_maps(run: Run, shot: Shot, is_named: bool, monitor: Monitor) -> Iterator[str]:
    """All those of soil that softens, or else the one that is on show."""
    fields = still_fields_of(run.solution.model)
    if not shot.clock or not (softening_materials(run.solution.model) or shot.view.field in fields):
        return
    subject = Subject(surface_of(run.solution, 0, 0.0, True, monitor=monitor.part(0, 0.5)), run.probes)
    views = (View(field, "peak", hidden=shot.view.hidden) for field in fields)
    frames = {view.title(): (Shot((subject,), view, (900, 520)), 0.0) for view in views}
    yield from _figure("Over the whole duration" + f", {run.name}" * is_named, frames, monitor.part(0.5, 1))


def _figure(title: str, frames: dict[str, tuple[Shot, float]], monitor: Monitor) -> Iterator[str]:
    yield tag("h2", title)
    try:
        images = list(render_frames([*frames.values()], monitor))
    except RenderError as error:
        yield warning(str(error))
        return
    yield '<figure class="phases">'
    for text, frame in zip(frames, images):
        Image.fromarray(frame).save(png := io.BytesIO(), "PNG")
        yield image(png, text)
    yield "</figure>"


def _model_file(model: Model) -> str:
    """A long record would make up most of the report."""
    variants = tuple(replace(variant, signal=_shortened(variant.signal)) for variant in model.variants)
    short = replace(model, signal=_shortened(model.signal), variants=variants)
    summary = "The model file" + ", without the signal's values" * (short != model)
    return f"<details>{tag('summary', summary)}{tag('pre', to_text(short))}</details>"


def _shortened(signal: Signal | None) -> Signal | None:
    return replace(signal, times=(), values=()) if signal and len(signal.values) > MOST_VALUES else signal
