"""What the one-dimensional method gives under a point: the same waves, in level ground with the layers found there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.spectra import motion_factors
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.softening.columns import SoftColumn, column_synthesis, soften_column
from sbfem_gui.results.softening.remarks import unsettled_column
from sbfem_gui.results.softening.section import site_of
from sbfem_gui.results.softening.verticals import column_under
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.results.time.transfer import Transfer
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.far.free_field import LEFT, FreeField

# Frequencies are spaced for the least damping in the column, within this range.
DAMPING_RANGE = (0.003, 0.04)


class ColumnAnswer(NamedTuple):
    """`transfer` is at the point itself."""

    soft: SoftColumn
    transfer: Transfer
    warnings: list[str]


def has_columns(model: Model) -> bool:
    """Loads would be missing from a column, and so spoil the comparison."""
    is_loaded = model.loads or any(any(own.force) or own.moment for own in model.footings)
    return bool(model.signal and model.waves and not is_loaded and not any(own.is_moved for own in model.supports))


@lru_cache(32)
def _known(topology: Topology) -> dict[complex, ColumnAnswer | None]:
    return {}


def column_at(solution: Solution, point: Sequence[float], monitor: Monitor) -> ColumnAnswer | None:
    """None where the point is not in unbroken ground."""
    if not has_columns(solution.model):
        raise InputError("A one-dimensional column needs a model with a signal, which incident waves alone drive.")
    known, place = _known(solution.topology), complex(*point[:2]) - solution.topology.origin
    if place not in known:
        with single_threaded_blas():
            known[place] = _solved(solution, place, monitor)
    return known[place]


def _solved(solution: Solution, place: complex, monitor: Monitor) -> ColumnAnswer | None:
    site = site_of(solution.source, solution.topology)
    if not (column := column_under(site, place)):
        return None
    soft, model = soften_column(site, column, place.real, monitor), site.topology.model
    damping = min((slab.material.damping for slab in soft.column if slab.base > -np.inf), default=1.0)
    synthesis = column_synthesis(site, soft.column, float(np.clip(damping, *DAMPING_RANGE)))
    free, values = FreeField(site.topology, soft.column), np.zeros((len(synthesis.grid), 1, 3), complex)
    for harmonic in harmonics_of(model):
        motion = free.on_side(LEFT, harmonic, synthesis.grid, free.spots(np.array([place])))
        values[..., harmonic.components] = motion[..., 0]
    state = State(synthesis.grid, values * motion_factors(model, synthesis.grid)[:, None, None])
    warnings = unsettled_column(site.topology, soft.surveys, soft.trial, "The one-dimensional column has")
    return ColumnAnswer(soft, Transfer(synthesis, state, np.zeros((1, 2))), warnings)


def column_spectra(
    solution: Solution, points: np.ndarray, axis: int, periods: Sequence[float], damping: float, monitor: Monitor
) -> np.ndarray:
    """(periods, points), with NaN where there is no column. One that does not settle is added to the warnings."""
    spectra = np.full((len(periods), len(points)), np.nan)
    for index, point in enumerate(in_space(points).tolist()):
        if answer := column_at(solution, point, monitor):
            spectra[:, index] = answer.transfer.response_spectrum(axis, periods, damping)[:, 0]
            solution.note(answer.warnings)
    return spectra
