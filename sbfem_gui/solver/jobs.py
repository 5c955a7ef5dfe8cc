"""Dividing a model's frequencies into independent jobs, and running them here or on an executor."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from dataclasses import dataclass, replace

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import paper_resolution, refuse_too_fine, resolution_at
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Settings
from sbfem_gui.runtime.memory import Claim, claiming
from sbfem_gui.runtime.monitor import SILENT, Monitor, SolveError
from sbfem_gui.runtime.parallel import parallel_map, single_threaded_blas
from sbfem_gui.runtime.version import build
from sbfem_gui.solver.algebra.condensation import Workspace
from sbfem_gui.solver.differences.scheme import CentralDifferences, ramp_in_waves
from sbfem_gui.solver.estimate import estimate_errors
from sbfem_gui.solver.far.path import Radiation, Surroundings, common_radiation
from sbfem_gui.solver.reduced import is_worth_reducing
from sbfem_gui.solver.refinement import Band, first_stages, solve_band
from sbfem_gui.solver.scheme import WORKERS_FAULT, Failure, Outcome

# A band spans at most this ratio of frequencies, and this change in the number of wavelengths across the model.
BAND_RATIO = 10.0
BAND_WAVES = 5.0
# The paper's scheme aims at no tolerance, but an error above this is worth a warning.
PAPER_TOLERANCE = 0.01


@dataclass(frozen=True)
class Request:
    """`reach` is the distance into the far field that must be physical. `deliver` hears of each frequency."""

    topology: Topology
    frequencies: Sequence[float]
    deliver: Callable[[Outcome], None]
    monitor: Monitor = SILENT
    reach: float = 0.0
    workspace: Workspace | None = None
    executor: Executor | None = None


def run(request: Request) -> None:
    """Delivers one outcome for each distinct frequency: one that fails does not end the others."""
    topology, model = request.topology, request.topology.model
    is_paper = model.solver.scheme == "central-difference"
    highest = max(request.frequencies)
    refuse_too_fine(topology, resolution_at(topology, highest, request.reach))
    with single_threaded_blas():
        bands = list(_bands(request, may_reduce=not is_paper))
        weights = [(1 + band.frequencies[-1] / (highest or 1)) * len(band.frequencies) ** 0.3 for band in bands]
        jobs = list(zip(bands, request.monitor.shares(weights)))
        if request.executor:
            _run_remotely(request, request.executor, jobs)
        else:
            parallel_map(lambda job: _run_band(replace(request, monitor=job[1]), job[0]), jobs)


def rehearse(request: Request) -> None:
    """Does all that can refuse a model before equations are solved. Only failures are delivered."""
    topology, is_paper = request.topology, request.topology.model.solver.scheme == "central-difference"
    refuse_too_fine(topology, resolution_at(topology, max(request.frequencies), request.reach))
    with single_threaded_blas():
        bands = list(_bands(request, may_reduce=not is_paper))
        if is_paper:
            _paper_scheme(request)
        elif bands:
            # The largest job has the highest frequency, or the shallowest path.
            highest = max(bands, key=lambda band: band.frequencies[-1])
            for band in {highest, min(highest, *bands, key=lambda band: band.radiation.angle)}:
                first_stages(topology, band, request.reach, request.monitor)


def _bands(request: Request, may_reduce: bool) -> Iterator[Band]:
    topology = request.topology
    surroundings, by_angle = Surroundings(topology, request.reach), defaultdict(list)
    for frequency in sorted(set(request.frequencies)):
        request.monitor.check()
        try:
            radiation = surroundings.radiation(frequency)
            by_angle[radiation.angle].append((frequency, radiation))
        except SolveError as error:
            request.deliver(Failure(frequency, str(error)))
    slowest = min(shear_speed(topology.material(item)) for item in set(topology.left_of.values()))
    width = BAND_WAVES * slowest / (topology.size + request.reach)
    for entries in by_angle.values():
        for group in reversed(list(_from_the_top(entries, width))):
            is_reduced = may_reduce and is_worth_reducing(topology.model, len(group))
            for part in [group] if is_reduced else [[entry] for entry in group]:
                frequencies, radiations = zip(*part)
                yield Band(frequencies, common_radiation(radiations))


def _from_the_top(entries: list[tuple[float, Radiation]], width: float) -> Iterator[list[tuple[float, Radiation]]]:
    while entries:
        lowest = max(entries[-1][0] / BAND_RATIO, entries[-1][0] - width)
        yield [entry for entry in entries if entry[0] >= lowest]
        entries = [entry for entry in entries if entry[0] < lowest]


def _run_band(request: Request, band: Band) -> None:
    waiting = set(band.frequencies)
    try:
        with claiming(request.monitor) as claim:
            if request.topology.model.solver.scheme == "central-difference":
                outcomes = iter([_solve_as_in_paper(request, band, claim)])
            else:
                outcomes = solve_band(request.topology, band, request.reach, request.monitor, claim, request.workspace)
            for outcome in outcomes:
                waiting.discard(outcome.frequency)
                request.deliver(outcome)
    except (SolveError, InputError, MemoryError, np.linalg.LinAlgError) as error:
        causes = {MemoryError: "The machine ran out of memory.", np.linalg.LinAlgError: "The system is singular."}
        message = next((text for kind, text in causes.items() if isinstance(error, kind)), str(error))
        for frequency in sorted(waiting):
            request.deliver(Failure(frequency, message))
    request.monitor.progress(1.0)


def _paper_scheme(request: Request) -> CentralDifferences:
    resolution = paper_resolution(request.topology, request.reach)
    return CentralDifferences(Mesh(Partition(request.topology, resolution, request.monitor.check), resolution))


def _solve_as_in_paper(request: Request, band: Band, claim: Claim) -> Outcome:
    """The scheme has no error estimate of its own, so the spectral scheme judges it."""
    topology, monitor, (frequency,) = request.topology, request.monitor, band.frequencies
    scheme = _paper_scheme(request)
    scheme.is_roomy = claim.resize(scheme.bytes)
    response = scheme.condense(frequency, monitor.part(0, 0.9))
    if (waves := ramp_in_waves(scheme.layout.mesh.partition, frequency)) < 1:
        text = f"The far field is truncated after only {waves:.2g} P wavelengths, so waves reflect from its end."
        response = replace(response, warnings=(f"{text} Lengthen the truncation, or use the spectral scheme.",))
    model = topology.model
    automatic = tuple(replace(subdomain, centre=None) for subdomain in model.subdomains)
    judge = Topology(replace(model, subdomains=automatic, solver=Settings(tolerance=1e-4)))
    try:
        (reference,) = solve_band(judge, band, request.reach, monitor.part(0.9, 1), claim)
    except InputError as error:
        return replace(response, warnings=(*response.warnings, f"Its error could not be estimated. {error}"))
    if isinstance(reference, Failure):
        return reference
    (miss,) = estimate_errors([response], [reference], monitor)
    text = f"The estimated error is {percent(miss)}. Refine its settings, or use the spectral scheme."
    warnings = (*response.warnings, text) if miss > max(PAPER_TOLERANCE, model.solver.tolerance) else response.warnings
    return replace(response, error=max(miss, reference.error or 0.0), warnings=warnings)


def run_elsewhere(model: Model, band: Band, reach: float, caller: str) -> list[Outcome]:
    """One job, as an executor's worker runs it. `caller` is the build that sent it."""
    if caller != build():
        return _failed_by_worker(band, f"runs version {build()}, not {caller}.")
    outcomes: list[Outcome] = []
    with single_threaded_blas():
        _run_band(Request(Topology(model), band.frequencies, outcomes.append, reach=reach), band)
    return outcomes


def _failed_by_worker(band: Band, cause: str) -> list[Outcome]:
    return [Failure(frequency, f"{WORKERS_FAULT} {cause}") for frequency in band.frequencies]


def _run_remotely(request: Request, executor: Executor, jobs: list[tuple[Band, Monitor]]) -> None:
    pending = {
        executor.submit(run_elsewhere, request.topology.model, job[0], request.reach, build()): job for job in jobs
    }
    try:
        while pending:
            request.monitor.check()
            for future in wait(pending, timeout=0.2, return_when=FIRST_COMPLETED).done:
                band, monitor = pending.pop(future)
                try:
                    outcomes = future.result()
                except Exception as error:
                    outcomes = _failed_by_worker(band, f"failed: {error!r}.")
                for outcome in outcomes:
                    request.deliver(outcome)
                monitor.progress(1.0)
    finally:
        for future in pending:
            future.cancel()
