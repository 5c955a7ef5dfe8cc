"""A frequency by the paper's scheme. That has no error estimate of its own, so the spectral scheme judges it."""

from __future__ import annotations

from dataclasses import replace

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import paper_resolution
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Settings
from sbfem_gui.runtime.memory import Claim
from sbfem_gui.solver.bands import Band
from sbfem_gui.solver.differences.scheme import CentralDifferences, ramp_in_waves
from sbfem_gui.solver.estimate import estimate_errors
from sbfem_gui.solver.refinement import solve_band
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure, Outcome, Response

# The paper's scheme aims at no tolerance, but an error above this is worth a warning.
PAPER_TOLERANCE = 0.01


def is_paper(topology: Topology) -> bool:
    return topology.model.solver.scheme == "central-difference"


def paper_scheme(request: Request) -> CentralDifferences:
    resolution = paper_resolution(request.topology, request.reach)
    return CentralDifferences(Mesh(Partition(request.topology, resolution, request.monitor.check), resolution))


def solve_as_in_paper(request: Request, band: Band, claim: Claim) -> None:
    scheme, (frequency,) = paper_scheme(request), band.frequencies
    scheme.is_roomy = claim.resize(scheme.bytes)
    response = scheme.condense(frequency, request.monitor.part(0, 0.9))
    if (waves := ramp_in_waves(scheme.layout.mesh.partition, frequency)) < 1:
        text = f"The far field is truncated after only {waves:.2g} P wavelengths, so waves reflect from its end."
        response = replace(response, warnings=(f"{text} Lengthen the truncation, or use the spectral scheme.",))
    request.deliver(_judged(request, band, claim, response))


def _judged(request: Request, band: Band, claim: Claim, response: Response) -> Outcome:
    model, outcomes = request.topology.model, list[Outcome]()
    automatic = tuple(replace(subdomain, centre=None) for subdomain in model.subdomains)
    spectral = Topology(replace(model, subdomains=automatic, solver=Settings(tolerance=1e-4)))
    monitor = request.monitor.part(0.9, 1)
    try:
        solve_band(Request(spectral, band.frequencies, outcomes.append, monitor, request.reach), band, claim)
    except InputError as error:
        return replace(response, warnings=(*response.warnings, f"Its error could not be estimated. {error}"))
    if isinstance(judge := outcomes[0], Failure):
        return judge
    (miss,) = estimate_errors([response], [judge], monitor)
    text = f"The estimated error is {percent(miss)}. Refine its settings, or use the spectral scheme."
    warnings = (*response.warnings, text) if miss > max(PAPER_TOLERANCE, model.solver.tolerance) else response.warnings
    return replace(response, error=max(miss, judge.error or 0.0), warnings=warnings, judge=replace(judge, judge=None))
