"""The ever richer solutions of a band, and how their work shares the cores and the memory."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.degree import spectral_resolution
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.runtime.memory import Claim
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import core_count, parallel_map
from sbfem_gui.solver.bands import Band, Frequencies, stretches
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Response, superposed
from sbfem_gui.solver.spectral.scheme import Discretisation, Spectral, alike_harmonics
from sbfem_gui.solver.sweep import sweep


class Stages:
    """Level 0 is the first solution. Raises `InputError` for a level that cannot be meshed, or is too large."""

    def __init__(self, request: Request, band: Band) -> None:
        self._request, self._band = request, band
        self._resolution = spectral_resolution(request.topology, band.frequencies[-1], request.reach)
        self.partition = request.workspace.get(
            self._resolution, lambda: Partition(request.topology, self._resolution, request.monitor.check)
        )

    def discretisation(self, level: int) -> Discretisation:
        key = resolution, radiation = self._resolution.richer(level), self._band.radiation
        return self._request.workspace.get(key, lambda: Discretisation(Mesh(self.partition, resolution), radiation))

    def solve(
        self, levels: Sequence[int], frequencies: Sequence[float], monitor: Monitor, claim: Claim
    ) -> list[list[Response]]:
        """The responses of each level. Levels and stretches run side by side if they fit in memory."""
        discretisations, parts = [self.discretisation(level) for level in levels], stretches(self._request, frequencies)
        sizes = [discretisation.peak_bytes for discretisation in discretisations]
        fits = claim.resize(sum(sizes) * min(len(parts), core_count()))

        def solve_level(job: tuple[Discretisation, Monitor]) -> list[Response]:
            return self._solve_level(job[0], parts, job[1], fits)

        # Unless previews are awaited, the longest work starts first, so that no core is left alone with it at the end.
        order = slice(None, None, -1 if self._request.watched is None else 1)
        return parallel_map(solve_level, list(zip(discretisations, monitor.shares(sizes)))[order], fits)[order]

    def _solve_level(
        self, discretisation: Discretisation, parts: list[Frequencies], monitor: Monitor, at_once: bool
    ) -> list[Response]:
        request, layout = self._request, self._request.workspace.get(discretisation, discretisation.layout)
        schemes = parallel_map(
            lambda harmonics: Spectral(layout, harmonics, request.topology, monitor, request.workspace),
            alike_harmonics(request.topology.model),
            at_once,
        )
        building, *shares = monitor.shares([2.0, *(len(part) ** 0.5 for part in parts)])
        building.report(1.0)

        def solve_stretch(job: tuple[Frequencies, Monitor]) -> list[Response]:
            each = list(zip(schemes, job[1].shares([1.0] * len(schemes))))
            swept = parallel_map(lambda pair: sweep(pair[0], job[0], pair[1]), each, at_once)
            responses = list(map(superposed, zip(*swept)))
            if not discretisation.mesh.resolution.level:
                for response in responses:
                    request.preview(replace(response, error=None, is_provisional=True))
            job[1].report(1.0)
            return responses

        return [response for own in parallel_map(solve_stretch, list(zip(parts, shares)), at_once) for response in own]
