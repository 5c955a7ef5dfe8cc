"""A self-contained HTML report. Every piece of text is escaped."""

from __future__ import annotations

import base64
import html
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from importlib import metadata
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from sbfem_gui.files.model_file import to_text
from sbfem_gui.files.schema import encode
from sbfem_gui.files.text import write_text
from sbfem_gui.model.chains import condition_chains, rigid_parts
from sbfem_gui.model.checks.settings import SCHEME_KEYS
from sbfem_gui.model.derived.footings import describe_masses
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.numbers import format_number, percent
from sbfem_gui.model.problems import Item, label
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Names, Probe
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.figures import figure_of
from sbfem_gui.render.images import FOUR_PHASES
from sbfem_gui.render.model_figure import model_figure
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.shot import Shot
from sbfem_gui.results.estimates import error_text
from sbfem_gui.results.plot import Plot
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.runtime.monitor import Monitor

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #20242a; max-width: 60em; margin: 2em auto; padding: 1em }
table { border-collapse: collapse; margin: 1em 0 }
th, td { border-bottom: 1px solid #d5d9de; padding: .25em .8em; text-align: left }
img { max-width: 100% }
.warning { background: #fff3cd; padding: .5em } pre { white-space: pre-wrap }
"""
CONVENTIONS = (
    "SI units, per metre of thickness. x points right and y up; tension is positive. The time factor is exp(+iωt). "
    "Damping is hysteretic: moduli are multiplied by 1 + 2iζ."
)
CONDITION_UNITS = {"pressure": "Pa", "traction": "Pa", "force": "N/m", "moment": "N·m/m", "ux": "m", "uy": "m"}
CONDITION_UNITS |= {"phase": "°", "reference": "m", "mass": "kg/m", "inertia": "kg·m²/m"}


def write_report(
    solution: Solution, probes: tuple[Probe, ...], shot: Shot, plots: Sequence[Plot], path: Path, monitor: Monitor
) -> None:
    """Probes may have been pinned since the solve."""
    model = replace(solution.model, probes=probes)
    title = model.title or "Vibration report"
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"{_tag('title', title)}<style>{STYLE}</style></head><body>",
        _tag("h1", title),
        _tag("p", f"sbfem-gui {metadata.version('sbfem-gui')}, {date.today().isoformat()}."),
        _tag(
            "p",
            f"Plane {model.plane}. {CONVENTIONS}",
        ),
        *_model_section(Topology(model)),
        *_accuracy_section(solution),
        *_probe_errors(solution, probes, monitor),
        *_pictures(shot, monitor.part(0, 0.7)),
        _tag("h2", "Plots") if plots else "",
    ]
    for done, plot in enumerate(plots):
        monitor.report(0.7 + 0.3 * done / len(plots))
        parts += [_figure(figure_of(plot), plot.title), *(_tag("p", note) for note in plot.notes)]
    monitor.check()
    parts.append(f"<details><summary>The model file</summary>{_tag('pre', to_text(model))}</details></body></html>")
    write_text(path, "\n".join(parts))


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{html.escape(text)}</{name}>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["".join(_tag("th", text) for text in header), *("".join(_tag("td", text) for text in row) for row in rows)]
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>" if len(lines) > 1 else ""


def _image(png: io.BytesIO, description: str) -> str:
    content = base64.b64encode(png.getvalue()).decode()
    return f'<img alt="{html.escape(description)}" src="data:image/png;base64,{content}">'


def _figure(figure: Figure, description: str) -> str:
    figure.savefig(png := io.BytesIO(), format="png", dpi=130)
    return _image(png, description)


def _model_section(topology: Topology) -> Iterator[str]:
    model = topology.model
    yield _tag("h2", "Model")
    yield _figure(model_figure(topology), "The model")
    yield _tag(
        "p",
        "Solid edges are free and dashed ones bonded. Grey rays lead to infinity.",
    )
    yield _table(["Material", "E", "ν", "Density", "Damping ζ", "Vs", "Vp"], _material_rows(model))
    parts = (
        (Item(kind, i), part) for kind in ("subdomains", "unbounded") for i, part in enumerate(getattr(model, kind))
    )
    yield _table(["Part", "Material"], ([label(model, item), part.material] for item, part in parts))
    yield _table(
        ["Condition", "Where", "Values"], (_condition_row(topology, *entry) for entry in condition_chains(model))
    )


def _condition_row(topology: Topology, item: Item, names: Names) -> list[str]:
    model, fields = topology.model, encode(entry(topology.model, item))
    places = [("the ray from " if "ray" in fields else "") + "–".join(names)] if names else []
    values = [
        f"{key} {'; '.join(format_number(number, unit, 6) for number in np.ravel(fields[key]).tolist())}"
        for key, unit in CONDITION_UNITS.items()
        if key in fields
    ]
    if item.kind == "footings":
        places += [label(model, part) for part in rigid_parts(model, model.footings[item.key])]
        values += describe_masses(topology, item.key)
    return [label(model, item), ", ".join(places), ", ".join(values)]


def _material_rows(model: Model) -> Iterator[list[str]]:
    for name, material in model.materials.items():
        speeds = (
            format_number(speed, "m/s", 4) for speed in (shear_speed(material), pressure_speed(material, model.plane))
        )
        yield [
            name,
            format_number(material.young, "Pa", 4),
            f"{material.poisson:.4g}",
            f"{material.density:g} kg/m³",
            f"{material.damping:g}",
            *speeds,
        ]


def _accuracy_section(solution: Solution) -> Iterator[str]:
    settings = solution.model.solver
    chosen = ((key.replace("_", " "), getattr(settings, key)) for key in SCHEME_KEYS[settings.scheme])
    yield _tag("h2", "Settings and accuracy")
    yield _table(
        ["Setting", "Value"],
        [["scheme", settings.scheme], *([k, "automatic" if v is None else f"{v:g}"] for k, v in chosen)],
    )
    yield from (
        _tag("p", text, ' class="warning"')
        for text in (*solution.warnings, *describe_failures(solution.failures).splitlines())
    )
    yield _tag("p", "The estimated error is the relative L2 error of displacement, measured against a finer solution.")
    rows = []
    for index, frequency in enumerate(solution.frequencies):
        response = solution.response(index)
        error = "no answer" if response is None else error_text(response)
        rows.append([f"{frequency:g}", f"{response.unknowns:,}" if response else "", error])
    yield _table(["Frequency (Hz)", "Unknowns", "Estimated error"], rows)


def _probe_errors(solution: Solution, probes: Sequence[Probe], monitor: Monitor) -> Iterator[str]:
    if pins := pinned_points(probes):
        state = solution.state(np.array([*pins.values()]), solution.solved(), True, monitor, estimates=True)
        worst = zip(pins, np.fmax.reduce(state.errors, axis=0).tolist())
        rows = [[name, *("unknown" if np.isnan(own) else percent(own) for own in errors)] for name, errors in worst]
        yield _tag("p", "Each probe has its own estimate, relative to its own values. These are the largest.")
        yield _table(["Probe", "Displacement", "Stress"], rows)


def _pictures(shot: Shot, monitor: Monitor) -> Iterator[str]:
    yield _tag("h2", f"{shot.view.title} at {shot.surface.frequency:g} Hz")
    small = replace(shot, size=(900, 520))
    try:
        frames = list(render_frames([(small, phase) for phase in FOUR_PHASES], monitor))
    except RenderError as error:
        yield _tag("p", str(error), ' class="warning"')
        return
    for phase, frame in zip(FOUR_PHASES, frames):
        Image.fromarray(frame).save(png := io.BytesIO(), "PNG")
        yield _image(png, f"Phase {phase:g}°")
