"""Level ground that softens under a model's waves: the one-dimensional method."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.columns import Column, in_sublayers
from sbfem_gui.model.derived.time_grid import LOWEST_WAVES, frequency_grid
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.signals import highest_of, integrations_of
from sbfem_gui.model.soil.zones import Zone
from sbfem_gui.model.spectra import motion_factors
from sbfem_gui.results.softening.iteration import Trial, best_trial, trials
from sbfem_gui.results.softening.strains import Peaks, shear_parts
from sbfem_gui.results.softening.surveys import Site, Survey, layer_survey, points_of, zones_of
from sbfem_gui.results.synthesis import Synthesis
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.far.free_field import LEFT, FreeField

# A column costs little, so it is taken further than the section.
AIM, MOST_TRIALS = 0.002, 60
# The grid of frequencies allows for this damping, and for waves this much slower than at small strain.
DAMPING, SLOWING = 0.04, 3


class SoftColumn(NamedTuple):
    """In sublayers. The slabs that soften have `surveys`, and `trial` is the best that was found for them."""

    column: Column
    surveys: list[Survey]
    trial: Trial | None

    @property
    def zones(self) -> list[Zone]:
        return zones_of(self.surveys, self.trial.assumed) if self.trial else []


def soften_column(site: Site, column: Column, x: float, monitor: Monitor) -> SoftColumn:
    """Its stress is that of the ground at `x`."""
    is_soft = [slab.item in site.curves and math.isfinite(slab.top - slab.base) for slab in column]
    slabs = [slab for slab, softens in zip(column, is_soft) if softens and slab.item]
    surveys = [layer_survey(site, slab.item, x, slab.top, slab.base) for slab in slabs if slab.item]
    if not surveys:
        return SoftColumn(column, [], None)
    peaks, points = Peaks(column_synthesis(site, column, DAMPING)), points_of(surveys)

    def divided(zones: list[Zone]) -> Column:
        each = iter(zones)
        return in_sublayers(column, [next(each) if softens else None for softens in is_soft], site.source.plane)

    def strains_in(zones: list[Zone]) -> np.ndarray:
        return _peak_strains(FreeField(site.topology, divided(zones)), points, peaks, monitor)

    best = best_trial(trials(surveys, np.zeros(len(points)), strains_in), AIM, MOST_TRIALS, lambda trial: None)
    return SoftColumn(divided(zones_of(surveys, best.assumed)), surveys, best)


def column_synthesis(site: Site, column: Column, damping: float) -> Synthesis:
    model = site.topology.model
    assert model.signal
    times = ((slab.top - slab.base) / shear_speed(slab.material) for slab in column)
    # Even bare rock delays a wave, on its way from where its phase is given.
    delay = site.topology.size / max(shear_speed(slab.material) for slab in column)
    crossing = max(2 * SLOWING * sum(filter(math.isfinite, times)), delay)
    grid = frequency_grid(LOWEST_WAVES / crossing, highest_of(model.signal), crossing, damping)
    return Synthesis(model.signal, np.array(grid), integrations_of(model), False)


def _peak_strains(free: FreeField, points: np.ndarray, peaks: Peaks, monitor: Monitor) -> np.ndarray:
    model, grid = free.topology.model, peaks.synthesis.grid
    fields = (free.on_side(LEFT, harmonic, grid, free.spots(points), 3) for harmonic in harmonics_of(model))
    parts = np.concatenate([shear_parts(field[..., 1], field[..., 2]) for field in fields], axis=-1)
    return peaks.of(parts * motion_factors(model, grid)[:, None, None], monitor)
