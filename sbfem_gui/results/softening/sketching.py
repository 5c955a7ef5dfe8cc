"""Quick solves that steer the iteration: without an error estimate, and perhaps only of the lower frequencies."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.time_grid import crossing_time, frequency_grid
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.soil.zones import Softening
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Settings
from sbfem_gui.results.reaching import own_reach
from sbfem_gui.results.softening.strains import Gauges, Peaks
from sbfem_gui.results.synthesis import synthesis_for
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.jobs import run
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response
from sbfem_gui.solver.workspace import Workspace

# A mesh stays until the soil is softer than it was made for by this factor.
STALE = 1.4
# Frequencies start at this share of one wave across the model, and are spaced for this damping.
LOWEST_WAVES, DAMPING = 0.1, 0.05


class _Setup(NamedTuple):
    """What serves as long as the `typical` soil changes little."""

    typical: Mapping[Item, tuple[float, float]]
    workspace: Workspace
    peaks: Peaks


class Sketcher:
    """Another mesh gives slightly other strains, which would keep the iteration from settling. So it keeps one."""

    def __init__(self, topology: Topology, points: np.ndarray, settings: Settings, highest: float) -> None:
        self._topology, self._highest = Topology(replace(topology.model, solver=settings)), highest
        self._gauges = Gauges(points)
        self._setup: _Setup | None = None

    def strains(self, softening: Softening, monitor: Monitor) -> np.ndarray:
        """Raises `InputError` if a frequency has no answer."""
        if self._setup is None or _is_softer(softening, self._setup):
            self._setup = self._set_up(softening)
        typical, workspace, peaks = self._setup
        topology, grid = self._topology.with_softening(softening._replace(typical=typical)), peaks.synthesis.grid
        request = Request(topology, grid.tolist(), monitor=monitor, workspace=workspace, is_judged=False)
        return self._gauges.strains(responses_of(request), peaks, monitor)

    def _set_up(self, softening: Softening) -> _Setup:
        topology = self._topology.with_softening(softening)
        crossing = crossing_time(topology)
        grid = frequency_grid(LOWEST_WAVES / crossing, self._highest, crossing, DAMPING)
        # With room for nothing that has a size, a workspace keeps the meshes and forgets the equations.
        return _Setup(softening.typical, Workspace(1.0), Peaks(synthesis_for(topology, grid)))


def _is_softer(softening: Softening, setup: _Setup) -> bool:
    return any(STALE * modulus < setup.typical[item][0] for item, (modulus, _) in softening.typical.items())


def responses_of(request: Request) -> list[Response]:
    """At rising frequencies. Raises `InputError` if one has no answer."""
    outcomes: list[Outcome] = []
    run(replace(request, deliver=outcomes.append, reach=own_reach(request.topology)))
    outcomes.sort(key=lambda outcome: outcome.frequency)
    for failure in (own for own in outcomes if isinstance(own, Failure)):
        raise InputError(f"The softened soil has no answer at {failure.frequency:g} Hz. {failure.message}")
    return [own for own in outcomes if isinstance(own, Response)]
