"""Quick solves that steer the iteration: without an error estimate, and perhaps only of the lower frequencies."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sbfem_gui.model.derived.time_grid import first_frequencies
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.zones import Softening
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Settings
from sbfem_gui.results.reaching import own_reach
from sbfem_gui.results.softening.strains import Gauges
from sbfem_gui.results.synthesis import synthesis_for
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.jobs import run
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response
from sbfem_gui.solver.workspace import Workspace

# A mesh stays until the soil is softer than it was made for by this factor.
STALE = 1.4


class Sketcher:
    """Another mesh gives slightly other strains, which would keep the iteration from settling. So it keeps one."""

    def __init__(self, topology: Topology, points: np.ndarray, settings: Settings, highest: float) -> None:
        self._topology, self._highest = Topology(replace(topology.model, solver=settings)), highest
        self._gauges, self._meshed_for = Gauges(points), Softening({}, {})
        self._workspace, self._grid = Workspace(), tuple[float, ...]()

    def strains(self, softening: Softening, monitor: Monitor) -> np.ndarray:
        """Raises `InputError` if a frequency has no answer."""
        if self._is_stale(softening):
            # With room for nothing that has a size, it keeps the meshes and forgets the equations.
            self._meshed_for, self._workspace = softening, Workspace(1.0)
            self._grid = first_frequencies(self._topology.with_softening(softening), self._highest)
        topology = self._topology.with_softening(softening._replace(typical=self._meshed_for.typical))
        responses = responses_of(
            Request(topology, self._grid, monitor=monitor, workspace=self._workspace, is_judged=False)
        )
        return self._gauges.peaks(responses, synthesis_for(topology, self._grid), monitor)

    def _is_stale(self, softening: Softening) -> bool:
        known = self._meshed_for.typical
        return any(STALE * own[0] < known.get(item, (math.inf,))[0] for item, own in softening.typical.items())


def responses_of(request: Request) -> list[Response]:
    """At rising frequencies. Raises `InputError` if one has no answer."""
    outcomes: list[Outcome] = []
    run(replace(request, deliver=outcomes.append, reach=own_reach(request.topology)))
    outcomes.sort(key=lambda outcome: outcome.frequency)
    for failure in (own for own in outcomes if isinstance(own, Failure)):
        raise InputError(f"The softened soil has no answer at {failure.frequency:g} Hz. {failure.message}")
    return [own for own in outcomes if isinstance(own, Response)]
