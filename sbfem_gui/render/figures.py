"""Plots as matplotlib figures. Names stay text: nothing here is read as mathematics."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from sbfem_gui.files.text import replacing
from sbfem_gui.model.bands import nominal, thirds_spanned
from sbfem_gui.render.fonts import use_fonts_that_cover
from sbfem_gui.results.plots.comparison import ALONE
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot

PALETTE: tuple[str, ...] = ("#2b7bd6", "#e8710a", "#2e9e5b", "#d6404a", "#9268c9", "#a0715c", "#d65fb0", "#1aa7b8")
PALETTE += ("#b3a100", "#6b7785", "#143f8c", "#8c1d3f")
# Once the colours have all been used, they come round again with these.
DASHES = ("-", "-.", ":")
PLOT_KINDS = {".png": "PNG pictures", ".svg": "SVG drawings", ".pdf": "PDF documents"}
MARKED_UP_TO, THIN_FROM = 40, 1000
FEWEST_TICKS, MOST_TICKS = 3, 16
LEGEND_LETTERS = 110
DOUBT = "#e0261c"


def draw_plot(figure: Figure, plot: Plot, paper: str = "white", ink: str = "black") -> None:
    figure.clear()
    figure.set_facecolor(paper)
    figure.suptitle(plot.title, color=ink, fontsize=11, parse_math=False)
    names = [f"{index}" for index in range(len(plot.panels))]
    is_profile = plot.panels[0].part == "profile"
    if is_profile:
        grid = [names]
    elif len(names) == 4:
        grid = [names[:2], names[2:]]
    elif plot.panels[-1].part == "error":
        grid = [[name, name, names[-1]] for name in names[:-1]]
    else:
        grid = [[name] for name in names]
    every: dict[str, Any] = figure.subplot_mosaic(
        grid, sharex=plot.panels[-1].part != "error" and not is_profile, sharey=is_profile
    )
    for name, panel in zip(names, plot.panels):
        _draw_panel(every[name], panel, paper, ink)
        _ring_doubts(every[name], panel, plot.doubtful_above)
        _annotate(every[name], panel, ink)
        if panel.log_x and plot.is_against_frequency:
            _tick_frequencies(every[name], 1 if plot.is_in_bands else FEWEST_TICKS)
        if len(grid) > 2 or (len(grid) > 1 and len(panel.label) > 22):
            every[name].set_ylabel(panel.label.replace(" part", "").replace(" (", "\n("), fontsize=8)
        if name not in grid[-1]:
            every[name].set_xlabel("")
        if is_profile and name != names[0]:
            every[name].set_ylabel("")
    _add_legend(figure, ink)
    use_fonts_that_cover(figure)


def _draw_panel(axes: Any, panel: Panel, paper: str, ink: str) -> None:
    for series in panel.series:
        x, y = (
            _broken_at_wraps(series) if panel.part == "phase" and series.style != "measured" else (series.x, series.y)
        )
        axes.plot(x, series.offset + series.gain * y, label=series.label, **_style(series, ink))
    axes.set(xscale="log" if panel.log_x else "linear", yscale="log" if panel.log_y else "linear", facecolor=paper)
    axes.set_xlabel(panel.x_label, color=ink, fontsize=9, parse_math=False)
    axes.set_ylabel(panel.label, color=ink, fontsize=9, parse_math=False)
    axes.set_title(panel.title, color=ink, fontsize=9, loc="left", pad=3, parse_math=False)
    if panel.log_y and panel.part == "amplitude":
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(lambda y, _: f"{y:g}" if f"{y:e}"[0] in "25" else "")
    if panel.log_x and panel.part == "ratio":
        axes.xaxis.set_major_formatter("{x:g}")
    if not panel.log_y:
        _show_level_curves_as_level(axes)
    axes.tick_params(colors=ink, labelsize=8, which="both")
    axes.grid(True, color=ink, alpha=0.12, which="both")
    axes.spines[:].set_color("#8a9099")
    if panel.part == "phase":
        axes.set_yticks([-180, -90, 0, 90, 180])
    elif panel.part == "ratio":
        axes.axhline(1, color=ink, linewidth=0.6)
        axes.set_ylim(0, max(axes.get_ylim()[1], 1.2))
    elif panel.part == "peak":
        axes.set_ylim(bottom=min(axes.dataLim.y0, 0))
    elif panel.part == "profile":
        axes.set_xlim(left=0)
    elif panel.part == "iteration":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter("{x:g}")
    elif panel.part in ("time", "section", "curves"):
        axes.margins(x=0)
        axes.xaxis.set_major_formatter("{x:g}")
    elif panel.part == "loss":
        axes.axhline(0, color=ink, linewidth=0.6)
    elif panel.part == "error":
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:e}"[0] in "2357" else "")
        axes.set_title(panel.series[0].label, color=ink, fontsize=8)
        axes.lines[0].set_label("_")


def _show_level_curves_as_level(axes: Any) -> None:
    """Left alone, the axis would magnify their rounding errors, and put their value in a small offset."""
    low, high = axes.get_ylim()
    if high - low < 1e-3 * abs(high):
        axes.set_ylim(low - 0.05 * abs(low), high + 0.05 * abs(high))
    axes.ticklabel_format(axis="y", useOffset=False)


def _tick_frequencies(axes: Any, fewest: int) -> None:
    """At the centres of bands, as plain numbers: thirds where they fit, and else octaves."""
    low, high = axes.get_xlim()
    bands = [band for band in thirds_spanned((low, high)) if low <= nominal(band) <= high]
    every = 1 if len(bands) * axes.get_subplotspec().get_geometry()[1] <= MOST_TICKS else 3 if len(bands) < 40 else 10
    ticks = [nominal(band) for band in bands if band % every == 0]
    if len(ticks) < fewest:
        ticks = [tick for tick in MaxNLocator(6).tick_values(low, high) if low <= tick <= high]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())


def _annotate(axes: Any, panel: Panel, ink: str) -> None:
    """Resonances, and the names of limits at their ends."""
    style = {"textcoords": "offset points", "fontsize": 8, "parse_math": False}
    for mark in panel.marks:
        colour = PALETTE[mark.colour % len(PALETTE)]
        axes.scatter(mark.x, mark.y, 30, colour, marker="v", zorder=3)
        axes.annotate(mark.text, (mark.x, mark.y), (6, 2), color=colour, **style)
    if panel.marks:
        axes.margins(y=0.2)
    for series in (series for series in panel.series if series.style == "limit"):
        end = np.flatnonzero(np.isfinite(series.y))[-1]
        axes.annotate(series.label, (series.x[end], series.y[end]), (3, -2), color=ink, **style)


def _ring_doubts(axes: Any, panel: Panel, limit: float) -> None:
    for series in panel.series:
        if series.errors is not None and (is_doubtful := series.errors > limit).any():
            axes.scatter(series.x[is_doubtful], series.y[is_doubtful], 45, facecolor="none", edgecolor=DOUBT, zorder=3)


def _style(series: Series, ink: str) -> dict[str, Any]:
    colour, marker = PALETTE[series.colour % len(PALETTE)], "." if len(series.x) <= MARKED_UP_TO else ""
    dashes = DASHES[series.colour // len(PALETTE) % len(DASHES)]
    styles: dict[str, dict[str, Any]] = {
        "solved": {
            "color": colour,
            "marker": marker,
            "linewidth": 1.6 if len(series.x) < THIN_FROM else 0.9,
            "linestyle": dashes,
        },
        "limit": {"color": ink, "linewidth": 0.8, "linestyle": (0, (6, 3)), "alpha": 0.6},
        "kept": {"color": colour, "marker": marker, "linewidth": 1.2, "linestyle": "--", "alpha": 0.8},
        "mean": {"color": colour, "linewidth": 2.6, "linestyle": dashes, "zorder": 2.5},
        "member": {"color": colour, "linewidth": 0.8, "linestyle": dashes, "alpha": 0.4},
        "reached": {"color": colour, "linewidth": 6, "alpha": 0.4, "solid_capstyle": "round"},
        "input": {"color": "#8a9099", "linewidth": 1.0},
        "trace": {"color": ink, "linewidth": 0.7},
        "reference": {"color": ink, "linewidth": 1.2, "linestyle": (0, (2, 2.5))},
        "measured": {
            "color": ink,
            "marker": "os^dv"[series.colour % 5],
            "linestyle": "",
            "markersize": 4,
            "fillstyle": "none",
        },
    }
    return styles[series.style] | {"gid": None if series.style in ("limit", "trace", "member", "reached") else "curve"}


def _broken_at_wraps(series: Series) -> tuple[np.ndarray, np.ndarray]:
    wraps = np.flatnonzero(np.abs(np.diff(series.y)) > 180) + 1
    return np.insert(series.x, wraps, np.nan), np.insert(series.y, wraps, np.nan)


def _add_legend(figure: Figure, ink: str) -> None:
    curves = (line for axes in figure.axes[::-1] for line in axes.lines if line.get_gid())
    # A measured curve may have a probe's name, and still needs an entry of its own.
    lines = {(str(line.get_label()), line.get_color(), line.get_marker()): line for line in curves}
    lines = {key: line for key, line in lines.items() if key[0] != "_"}
    if [name for name, *_ in lines] in ([], [ALONE]):
        return
    legend = figure.legend(
        list(lines.values()),
        ["name"] * len(lines),
        loc="outside lower center",
        ncols=max(1, min(len(lines), LEGEND_LETTERS // (6 + max(len(name[:40]) for name, *_ in lines)))),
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
