"""Plots as matplotlib figures. Names stay text: nothing here is read as mathematics."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from sbfem_gui.files.text import replacing
from sbfem_gui.render.fonts import use_fonts_that_cover
from sbfem_gui.results.plot import Panel, Plot, Series

PALETTE = ("#2b7bd6", "#e8710a", "#2e9e5b", "#d6404a", "#9268c9", "#a0715c", "#d65fb0", "#1aa7b8")
PLOT_KINDS = {".png": "PNG pictures", ".svg": "SVG drawings", ".pdf": "PDF documents"}
MARKED_UP_TO = 40
DOUBT = "#e0261c"


def draw_plot(figure: Figure, plot: Plot, paper: str = "white", ink: str = "black") -> None:
    figure.clear()
    figure.set_facecolor(paper)
    figure.suptitle(plot.title, color=ink, fontsize=11, parse_math=False)
    names = [f"{index}" for index in range(len(plot.panels))]
    if len(names) == 4:
        grid = [names[:2], names[2:]]
    elif plot.panels[-1].part == "error":
        grid = [[name, name, names[-1]] for name in names[:-1]]
    else:
        grid = [[name] for name in names]
    every: dict[str, Any] = figure.subplot_mosaic(grid, sharex=plot.panels[-1].part != "error")
    for name, panel in zip(names, plot.panels):
        _draw_panel(every[name], panel, paper, ink)
        _ring_doubts(every[name], panel, plot.doubtful_above)
        if len(grid) > 2:
            every[name].set_ylabel(panel.label.replace(" part", "").replace(" (", "\n("), fontsize=8)
        if name not in grid[-1]:
            every[name].set_xlabel("")
    _add_legend(figure, ink)
    use_fonts_that_cover(figure)


def _draw_panel(axes: Any, panel: Panel, paper: str, ink: str) -> None:
    for series in panel.series:
        x, y = (
            _broken_at_wraps(series) if panel.part == "phase" and series.style != "measured" else (series.x, series.y)
        )
        axes.plot(x, y, label=series.label, **_style(series, ink))
    axes.set(xscale="log" if panel.log_x else "linear", yscale="log" if panel.log_y else "linear", facecolor=paper)
    axes.set_xlabel(panel.x_label, color=ink, fontsize=9, parse_math=False)
    axes.set_ylabel(panel.label, color=ink, fontsize=9, parse_math=False)
    axes.tick_params(colors=ink, labelsize=8, which="both")
    axes.grid(True, color=ink, alpha=0.12, which="both")
    axes.spines[:].set_color("#8a9099")
    if panel.part == "phase":
        axes.set_yticks([-180, -90, 0, 90, 180])
    elif panel.part == "ratio":
        axes.axhline(0, color=ink, linewidth=0.6)
    elif panel.part == "error":
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:e}"[0] in "2357" else "")
        axes.set_title(panel.series[0].label, color=ink, fontsize=8)
        axes.lines[0].set_label("_")


def _ring_doubts(axes: Any, panel: Panel, limit: float) -> None:
    for series in panel.series:
        if series.errors is not None and (is_doubtful := series.errors > limit).any():
            axes.scatter(series.x[is_doubtful], series.y[is_doubtful], 45, facecolor="none", edgecolor=DOUBT, zorder=3)


def _style(series: Series, ink: str) -> dict[str, Any]:
    colour, marker = PALETTE[series.colour % len(PALETTE)], "." if len(series.x) <= MARKED_UP_TO else ""
    styles: dict[str, dict[str, Any]] = {
        "solved": {"color": colour, "marker": marker, "linewidth": 1.6},
        "kept": {"color": colour, "marker": marker, "linewidth": 1.2, "linestyle": "--", "alpha": 0.8},
        "reference": {"color": ink, "linewidth": 1.2, "linestyle": (0, (2, 2.5))},
        "measured": {
            "color": ink,
            "marker": "os^dv"[series.colour % 5],
            "linestyle": "",
            "markersize": 4,
            "fillstyle": "none",
        },
    }
    return styles[series.style] | {"gid": "curve"}


def _broken_at_wraps(series: Series) -> tuple[np.ndarray, np.ndarray]:
    wraps = np.flatnonzero(np.abs(np.diff(series.y)) > 180) + 1
    return np.insert(series.x, wraps, np.nan), np.insert(series.y, wraps, np.nan)


def _add_legend(figure: Figure, ink: str) -> None:
    curves = (line for axes in figure.axes[::-1] for line in axes.lines if line.get_gid())
    # A measured curve may have a probe's name, and still needs an entry of its own.
    lines = {(str(line.get_label()), line.get_color(), line.get_marker()): line for line in curves}
    lines = {key: line for key, line in lines.items() if key[0] != "_"}
    if [name for name, *_ in lines] == ["this run"]:
        return
    legend = figure.legend(
        list(lines.values()),
        ["name"] * len(lines),
        loc="outside lower center",
        ncols=min(8, len(lines)),
        columnspacing=1.2,
        frameon=False,
        fontsize=9,
    )
    for text, (name, *_) in zip(legend.get_texts(), lines):
        text.set(text=name[:40], color=ink, parse_math=False)


def figure_of(plot: Plot) -> Figure:
    figure = Figure(figsize=(9, 5.6), layout="constrained")
    draw_plot(figure, plot)
    return figure


def save_plot(plot: Plot, path: Path) -> None:
    with replacing(path) as scratch:
        figure_of(plot).savefig(scratch, format=path.suffix.lower()[1:], dpi=200)
