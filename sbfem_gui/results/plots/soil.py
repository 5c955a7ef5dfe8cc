"""Plots of soil that softens: its curves, its profiles, and how the iteration went."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.curves import (
    NOMINAL_STRESS,
    curves_complaints,
    is_table,
    last_strain,
    properties_at,
    softening_materials,
)
from sbfem_gui.model.soil.zones import Soil, Zone
from sbfem_gui.model.values import Curves, Model, Vector
from sbfem_gui.results.plots.comparison import Comparison, Trace
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.softening.verticals import slabs_on, soil_of
from sbfem_gui.results.solution import Solution, describe_settling
from sbfem_gui.results.time.columns import column_at, has_columns

STRAIN = "Shear strain (%)"
# Each with the size of its unit, in the order of `Soil`.
PROFILES = {"G/Gmax": 1.0, "Damping (%)": 0.01, "Peak shear strain (%)": 0.01}
FIRST_STRAIN, POINTS = 1e-6, 200


def curves_plot(model: Model, solutions: Sequence[Solution], material: str | None) -> Plot:
    """Of one material or of all. The effective strains that any of the solutions reached are drawn thick."""
    panels = [Panel("curves", label, STRAIN, log_x=True) for label in list(PROFILES)[:2]]
    plot = Plot(f"Modulus and damping of {material or 'the soils'} against strain", panels)
    soils = {name: own for name, own in softening_materials(model).items() if material in (None, name)}
    for colour, (name, curves) in enumerate(soils.items()):
        for complaint in curves_complaints(curves):
            raise InputError(f'Material "{name}" {complaint}')
        zones = [zone for solution in solutions for zone in _zones_of(solution, name, curves)]
        stress = float(np.mean([zone.stress for zone in zones])) if zones else NOMINAL_STRESS
        label = name if is_table(curves) or curves.stress else f"{name}, at {stress / 1000:.0f} kPa"
        reached = [model.solver.strain_ratio * strain for zone in zones for strain in zone.reached]
        end = max(0.01, last_strain(curves) * is_table(curves), *reached)
        _add_curves(panels, curves, stress, (FIRST_STRAIN, end), Series(label, np.zeros(0), np.zeros(0), colour=colour))
        if reached:
            span = max(min(reached), FIRST_STRAIN), max(*reached, FIRST_STRAIN)
            _add_curves(
                panels, curves, stress, span, Series(f"{name}, reached", np.zeros(0), np.zeros(0), "reached", colour)
            )
    if solutions:
        where = f" in any of the {len(solutions)} designs" * (len(solutions) > 1)
        ratio = model.solver.strain_ratio
        plot.notes.append(f"Thick: the effective strains reached{where}, which are {ratio:g} of the peak.")
    if any(not is_table(own) and not own.stress for own in soils.values()):
        plot.notes.append(
            "Where stress follows from depth, each point has its own curves. Those of one stress are drawn."
        )
    return plot


def _zones_of(solution: Solution, name: str, curves: Curves) -> list[Zone]:
    """A variant may have other curves."""
    zones = solution.topology.softening.zones if softening_materials(solution.source).get(name) == curves else {}
    return [zone for item, zone in zones.items() if entry(solution.model, item).material == name]


def _add_curves(panels: list[Panel], curves: Curves, stress: float, span: tuple[float, float], like: Series) -> None:
    strains = np.geomspace(*span, POINTS)
    for panel, values, size in zip(panels, properties_at(curves, strains, stress), PROFILES.values()):
        panel.series.append(replace(like, x=100 * strains, y=values / size))


def profile_plot(comparison: Comparison, pin: str | None) -> Plot:
    """On the vertical through each pinned point. A single one has the one-dimensional column's beside it."""
    found = [
        (Trace(run, name, Series("", np.zeros(1), np.zeros(1))), point)
        for run, pins in comparison.pins(pin)
        for name, point in pins.items()
    ]
    panels = [Panel("profile", "Height y (m)", label) for label in PROFILES]
    for trace, (_, point) in zip(comparison.named([trace for trace, _ in found]), found):
        solution = trace.run.solution
        heights = _heights(solution, point)
        _add_profile(panels, heights, soil_of(solution.topology, point[0] + 1j * heights), trace.series)
        if len(found) == 1 and has_columns(solution.model):
            _add_column(panels, solution, point, comparison)
    if not any(np.isfinite(series.x).any() for series in panels[-1].series):
        raise InputError(f"No soil softens under {pin or 'any pinned point'}.")
    return Plot(f"Softened soil under {pin or 'the pinned points'}", panels)


def has_profile(solution: Solution, point: Vector) -> bool:
    return bool(len(_heights(solution, point)))


def _heights(solution: Solution, point: Vector) -> np.ndarray:
    """Through the soil that softens there, and just inside both ends of each part."""
    topology, zones = solution.topology, solution.topology.softening.zones
    slabs = slabs_on(topology, point[0] - topology.origin.real)
    spans = [(slab.top, slab.base) for slab in slabs if slab.item in zones]
    if not slabs:
        spans = [zone.lattice.heights for zone in zones.values() if zone.lattice.is_level]
    fractions = np.linspace(1e-3, 1 - 1e-3, max(POINTS // max(len(spans), 1), 8))
    heights = [top + (base - top) * fractions for top, base in spans]
    return -np.unique(-np.concatenate([np.zeros(0), *heights])) + topology.origin.imag


def _add_column(panels: list[Panel], solution: Solution, point: Vector, comparison: Comparison) -> None:
    if (answer := column_at(solution, point, comparison.monitor)) and (zones := answer.soft.zones):
        levels = [zone.lattice.levels()[::-1] for zone in zones]
        soil = Soil(*np.hstack([zone.at(1j * own) for zone, own in zip(zones, levels)]))
        heights = np.concatenate(levels) + solution.topology.origin.imag
        _add_profile(panels, heights, soil, Series("one-dimensional column", heights, heights, "reference"))


def _add_profile(panels: list[Panel], heights: np.ndarray, soil: Soil, like: Series) -> None:
    for panel, values, size in zip(panels, soil, PROFILES.values()):
        panel.series.append(replace(like, x=np.where(np.isnan(soil.strain), np.nan, values / size), y=heights))


def iteration_plot(comparison: Comparison) -> Plot:
    """Of the run that is shown."""
    if not (misfits := comparison.shown.solution.record.misfits):
        raise InputError("No soil softened in this run.")
    numbers, percents = np.arange(1.0, len(misfits) + 1), 100 * np.maximum(misfits, 1e-6).T
    names = "at the worst point", "in the mean"
    series = [Series(name, numbers, own, colour=colour) for colour, (name, own) in enumerate(zip(names, percents))]
    panel = Panel("iteration", "Misfit of modulus or damping (%)", "Iteration", series, log_y=True)
    note = (
        "The last is the full solve. Quick solves lead up to it, on a coarser mesh and without the highest frequencies."
    )
    title = "How the soil settled" + f", {comparison.shown.name}" * (len(comparison.runs) > 1)
    return Plot(title, [panel], [describe_settling(comparison.shown.solution), note])
