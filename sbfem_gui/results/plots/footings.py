"""A footing's motion, with its resonances, and the ground's impedance under it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.harmonics import ABOUT_Y, ABOUT_Z, MOTIONS, TRANSLATIONS, X, Y, Z
from sbfem_gui.model.problems import InputError, Item, distinct_names
from sbfem_gui.model.units import prefixed_unit
from sbfem_gui.results.plots.comparison import ALONE, Comparison, Run, Trace
from sbfem_gui.results.plots.panels import FREQUENCY, Mark, Panel, Series
from sbfem_gui.results.plots.plot import Plot

# In the order of a rigid body's motions.
AMPLITUDES = {"Horizontal": "m", "Vertical": "m", "Rotation": "rad", "Along z": "m", "About x": "rad", "Twist": "rad"}
STILL = {"Rotation": "rotation", "Along z": "motion along z", "About x": "rotation about x", "Twist": "twist"}
# Row and column, and how many of them are rotations.
IMPEDANCES = {
    "Horizontal": (X, X, 0),
    "Vertical": (Y, Y, 0),
    "Rocking": (ABOUT_Z, ABOUT_Z, 2),
    "Coupling": (X, ABOUT_Z, 1),
    "Torsion": (ABOUT_Y, ABOUT_Y, 2),
    "Along z": (Z, Z, 0),
}
# By that count, the units of the spring and of the dashpot: of a whole footing, and per metre of one.
TOTAL_UNITS = (("N/m", "N·s/m"), ("N", "N·s"), ("N·m", "N·m·s"))
PLANE_UNITS = (("N/m²", "N·s/m²"), ("N/m", "N·s/m"), ("N·m/m", "N·m·s/m"))
IMPEDANCE_MODES = {"complex": "Real and imaginary", "spring": "Spring", "dashpot": "Dashpot"}
# A resonance rises by this factor over the curve on both of its sides.
PROMINENCE = 1.02
# With its neighbours under this share of it, a peak is too coarsely sampled to be measured.
COARSE = 0.7


class Resonance(NamedTuple):
    frequency: float
    amplitude: float
    is_coarse: bool


def resonances(frequencies: np.ndarray, amplitudes: np.ndarray) -> Iterator[Resonance]:
    """Near one, 1 / amplitude² is a parabola in f², which finds it between the frequencies."""
    for index in range(1, len(frequencies) - 1):
        before, peak, after = amplitudes[index - 1 : index + 2]
        dips = (_dip(side, peak) for side in (amplitudes[index - 1 :: -1], amplitudes[index + 1 :]))
        if 0 < before < peak >= after > 0 and peak >= PROMINENCE * max(dips):
            squares = (frequencies[index - 1 : index + 2] / frequencies[index]) ** 2 - 1
            parabola = np.polyfit(squares, (peak / np.array([before, peak, after])) ** 2, 2)
            vertex, is_coarse = -parabola[1] / (2 * parabola[0]), min(before, after) < COARSE * peak
            lowest = np.polyval(parabola, vertex)
            top = peak if is_coarse or lowest <= 0 else peak / np.sqrt(lowest)
            yield Resonance(float(frequencies[index] * np.sqrt(1 + vertex)), float(top), bool(is_coarse))


def _dip(side: np.ndarray, peak: float) -> float:
    """The lowest value before the curve is higher than the peak again."""
    higher = np.flatnonzero(~(side <= peak))
    return float(side[: higher[0] if len(higher) else None].min(initial=peak))


def _with_footing(comparison: Comparison, footing: int) -> tuple[str, list[tuple[Run, int]]]:
    """Its name, and where each run that has it keeps it."""
    names = distinct_names(comparison.shown.solution.model.footings, "footings")
    if footing >= len(names):
        raise InputError("The solved model has no footing. Add one with the Footing tool.")
    every = ((run, distinct_names(run.solution.model.footings, "footings")) for run in comparison.runs)
    return names[footing], [(run, own.index(names[footing])) for run, own in every if names[footing] in own]


def motion_plot(comparison: Comparison, footing: int) -> Plot:
    name, runs = _with_footing(comparison, footing)
    plot, motions = Plot(f"Motion of {name}: peak amplitudes", [], [], True), [_amplitudes(*pair) for pair in runs]
    is_moving = [column.any() for column in np.concatenate(motions).T]
    solved = [motion for column, motion in enumerate(AMPLITUDES) if column in _solved_motions(runs)]
    still = [
        motion for motion, moves in zip(AMPLITUDES, is_moving) if any(is_moving) and not moves and motion in solved
    ]
    for column, (motion, base) in enumerate(AMPLITUDES.items()):
        if motion in still or motion not in solved:
            continue
        unit = prefixed_unit(max(np.nan_to_num(own[:, column]).max() for own in motions), base)
        panel = Panel(motion, f"{motion} ({unit.symbol})", FREQUENCY, log_x=comparison.is_logarithmic)
        traces = [
            Trace(run, "", Series("", run.frequencies, own[:, column] / unit.size))
            for (run, _), own in zip(runs, motions)
        ]
        for trace in comparison.named(traces):
            _add_motion(plot, panel, trace.series)
        plot.panels.append(panel)
    plot.notes += [f"It has no {STILL.get(motion, motion.lower() + ' motion')}." for motion in still]
    if not any(panel.marks for panel in plot.panels):
        plot.notes.append("There is no resonance peak between these frequencies.")
    return plot


def _solved_motions(runs: list[tuple[Run, int]]) -> set[int]:
    return {motion for run, _ in runs for motion in run.solution.motions}


def _amplitudes(run: Run, footing: int) -> np.ndarray:
    """A motion that is only the solution's error is 0, or it would seem to resonate."""
    topology = run.solution.topology
    amplitudes = np.abs(run.solution.footing_motion(footing, run.frequencies.tolist()))
    reach = sum(curve.length for curve in topology.graph.curves(topology.chains[Item("footings", footing)])) / 2
    lengths = amplitudes * np.where(np.isin(range(MOTIONS), TRANSLATIONS), 1, reach)
    is_moving = (lengths > run.solution.model.solver.tolerance * lengths.max(axis=1, keepdims=True)).any(axis=0)
    return amplitudes * is_moving


def _add_motion(plot: Plot, panel: Panel, series: Series) -> None:
    panel.series.append(series)
    found = list(resonances(series.x, series.y))
    panel.marks += [Mark(own.frequency, own.amplitude, f"{own.frequency:.3g} Hz", series.colour) for own in found]
    listed = (f"{own.frequency:.3g} Hz" + " (add frequencies near it to measure it)" * own.is_coarse for own in found)
    if found:
        whose = "" if series.label == ALONE else f' of "{series.label}"'
        plot.notes.append(f"{panel.part} resonance{whose}: {', '.join(listed)}.")


def impedance_plot(comparison: Comparison, footing: int, mode: str) -> Plot:
    """The spring is the real part, and the dashpot the imaginary part over ω."""
    name, runs = _with_footing(comparison, footing)
    is_revolved = comparison.shown.solution.model.is_revolved
    unlike = [run.name for run, _ in runs if run.solution.model.is_revolved != is_revolved]
    runs = [(run, index) for run, index in runs if run.name not in unlike]
    noun = "Impedance" if mode == "complex" else f"{IMPEDANCE_MODES[mode]} of the ground"
    plot, parts = Plot(f"{noun} under {name}", [], [], True), [_parts(run, index, mode) for run, index in runs]
    every = np.concatenate([values for own in parts for values in own.values()])
    units = TOTAL_UNITS if is_revolved else PLANE_UNITS
    for label, (row, column, turns) in IMPEDANCES.items():
        if row not in _solved_motions(runs):
            continue
        alike = [every[:, first, second] for first, second, count in IMPEDANCES.values() if count == turns]
        unit = prefixed_unit(float(np.nan_to_num(np.abs(alike)).max()), units[turns][mode == "dashpot"])
        traces = [
            Trace(run, part, Series("", run.frequencies, values[:, row, column] / unit.size))
            for (run, _), own in zip(runs, parts)
            for part, values in own.items()
        ]
        series = [trace.series for trace in comparison.named(traces)]
        plot.panels.append(Panel(label, f"{label} ({unit.symbol})", FREQUENCY, series, comparison.is_logarithmic))
    plot.notes += [f'"{own}" is left out: a total and an impedance per metre cannot be compared.' for own in unlike]
    if mode == "dashpot":
        plot.notes.append("The dashpot is the imaginary part over ω. It holds the material's damping too.")
    return plot


def _parts(run: Run, footing: int, mode: str) -> dict[str, np.ndarray]:
    matrices = run.solution.impedance(footing, run.frequencies.tolist())
    if mode == "complex":
        return {"real": matrices.real, "imaginary": matrices.imag}
    omega = 2 * np.pi * np.where(run.frequencies > 0, run.frequencies, np.nan)
    return {"": matrices.real if mode == "spring" else matrices.imag / omega[:, None, None]}
