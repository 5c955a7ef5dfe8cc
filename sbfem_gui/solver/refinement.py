"""Solve, estimate, refine: until each frequency of a band meets the tolerance, or cannot."""

from __future__ import annotations

from itertools import count

from sbfem_gui.runtime.memory import Claim, TooLarge
from sbfem_gui.solver.bands import Band
from sbfem_gui.solver.estimate import judged
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Response
from sbfem_gui.solver.stages import Stages
from sbfem_gui.solver.verdict import contact_warning, is_worth_refining, verdict


def solve_band(request: Request, band: Band, claim: Claim) -> None:
    """Each solution is judged against a richer one, which takes its place if it falls short."""
    model, monitor, stages = request.topology.model, request.monitor, Stages(request, band)
    if not request.is_judged:
        for response in stages.solve((0,), band.frequencies, monitor, claim)[0]:
            request.deliver(response)
        return
    attempts: dict[float, list[Response]] = {frequency: [] for frequency in band.frequencies}
    responses, better = stages.solve((0, 1), band.frequencies, monitor.part(0, 0.9), claim)
    for level in count(2):
        for response in judged(responses, better, monitor):
            attempts[response.frequency].append(response)
        for frequency in [frequency for frequency, tried in attempts.items() if not is_worth_refining(model, tried)]:
            request.deliver(verdict(model, attempts.pop(frequency), contact_warning(stages.partition)))
        if not (responses := [response for response in better if response.frequency in attempts]):
            return
        try:
            (better,) = stages.solve(
                (level,), list(attempts), monitor.part(1 - 0.2 / level, 1 - 0.2 / (level + 1)), claim
            )
        except TooLarge:
            break
    for tried in attempts.values():
        request.deliver(verdict(model, tried, "A finer mesh would not fit in memory."))
