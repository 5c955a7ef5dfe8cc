"""The model as a matplotlib figure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from sbfem_gui.geometry.curves import coordinates, loop_points
from sbfem_gui.model.chains import condition_chains
from sbfem_gui.model.problems import NOUNS
from sbfem_gui.model.topology import Topology
from sbfem_gui.render.colours import MATERIAL_COLOURS
from sbfem_gui.render.fonts import use_fonts_that_cover

CONDITION_COLOURS = {"loads": "#c8372d", "supports": "#1d7a46", "footings": "#20242a"}
MOST_NAMES = 40


def model_figure(topology: Topology) -> Figure:
    figure, model = Figure(figsize=(9, 4.6), layout="constrained"), topology.model
    axes = figure.add_subplot(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    keys = dict([*_fill(axes, topology), *_draw(axes, topology)])
    labels = [(probe.name, probe.at) for probe in model.probes]
    for name, point in labels + (list(model.points.items()) if len(model.points) <= MOST_NAMES else []):
        axes.annotate(name, point, (4, -11), textcoords="offset points", fontsize=8, parse_math=False)
    legend = figure.legend(list(keys.values()), ["name"] * len(keys), loc="outside right upper", frameon=False)
    for text, (_, name) in zip(legend.get_texts(), keys):
        text.set(text=name[:30], parse_math=False)
    use_fonts_that_cover(figure)
    return figure


def _fill(axes: Any, topology: Topology) -> Iterator[tuple[tuple[str, str], Any]]:
    colours = dict(zip(topology.model.materials, cycle(MATERIAL_COLOURS)))
    for region in topology.regions:
        loops = (np.array(loop_points(topology.graph.curves(loop))) + topology.origin for loop in region.loops)
        path = Path.make_compound_path(*(Path(coordinates(np.append(loop, loop[0])), closed=True) for loop in loops))
        name = topology.model.subdomains[region.item.key].material
        yield ("material", name), axes.add_patch(PathPatch(path, facecolor=colours[name], linewidth=0, alpha=0.5))


def _draw(axes: Any, topology: Topology) -> Iterator[tuple[tuple[str, str], Any]]:
    def line(points: Sequence[complex], colour: str, width: float, **style: Any) -> Any:
        return axes.plot(*coordinates(np.array(points) + topology.origin).T, color=colour, linewidth=width, **style)[0]

    graph, outlines = topology.graph, topology.outlines
    for index, span in enumerate(graph.spans):
        line(span.curve.polyline(), "#444", 1, linestyle="--" if topology.is_bonded(index) else "-")
    for far in topology.far_fields:
        for start in (curve.point(step / 3) for curve in graph.curves(far.chain) for step in range(4)):
            line([start, start + 0.12 * topology.size * far.heading(start)], "#bbb", 0.7)
    for item, names in condition_chains(topology.model):
        lines = [curve.polyline() for curve in graph.curves(topology.chains.get(item, []))]
        for points in lines or [[outlines.point(names[0])]]:
            yield (
                ("condition", NOUNS[item.kind]),
                line(points, CONDITION_COLOURS[item.kind], 4, marker="" if lines else "o"),
            )
    for probe in topology.model.probes:
        ends = [complex(*end) - topology.origin for end in (probe.at, probe.to) if end]
        yield ("condition", "probe"), line(ends, "#e8930c", 1.5, marker="D")
