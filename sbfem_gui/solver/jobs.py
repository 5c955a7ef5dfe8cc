"""Dividing a model's frequencies into independent jobs, and running them here or on an executor."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sbfem_gui.mesh.degree import resolution_at
from sbfem_gui.mesh.resolution import Reach, refuse_too_fine
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.zones import LINEAR, Softening
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.runtime.memory import claiming, reusing_memory
from sbfem_gui.runtime.monitor import Monitor, SolveError
from sbfem_gui.runtime.parallel import parallel_map, single_threaded_blas
from sbfem_gui.runtime.version import build
from sbfem_gui.solver.bands import Band, Frequencies, bands_of, mesh_ranges
from sbfem_gui.solver.paper import is_paper, paper_scheme, solve_as_in_paper
from sbfem_gui.solver.refinement import solve_band
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import WORKERS_FAULT, Failure, Outcome
from sbfem_gui.solver.stages import Stages

FAULTS = (SolveError, InputError, MemoryError, np.linalg.LinAlgError)


def run(request: Request) -> None:
    """Delivers one outcome for each distinct frequency: one that fails does not end the others."""
    jobs = _jobs(request)
    request.workspace.prepare_for(request.topology.model)
    if request.executor:
        _run_remotely(request.executor, jobs)
        return
    with single_threaded_blas(), reusing_memory():
        if request.watched is not None and not is_paper(request.topology):
            _glimpse(request, request.watched)
        # What is watched starts first, and then the longest work, so that no core is left alone with it at the end.
        parallel_map(_run_job, sorted(jobs, key=lambda job: request.watched in job.frequencies)[::-1])


def rehearse(request: Request) -> None:
    """Does all that can refuse a model before equations are solved. Only failures are delivered."""
    with single_threaded_blas():
        bands = [band for job in _jobs(request) for band in bands_of(job)]
    if is_paper(request.topology):
        paper_scheme(request)
    elif bands:
        # The largest job has the highest frequency, or the shallowest path.
        highest = max(bands, key=lambda band: band.frequencies[-1])
        for band in {highest, min(highest, *bands, key=lambda band: band.radiation.angle)}:
            Stages(request, band).discretisation(1)


def _jobs(request: Request) -> list[Request]:
    topology, highest = request.topology, max(request.frequencies)
    refuse_too_fine(topology, resolution_at(topology, highest, request.reach))
    ranges = [(own,) for own in sorted(set(request.frequencies))] if is_paper(topology) else mesh_ranges(request)
    weights = [(1 + own[-1] / (highest or 1)) * len(own) ** 0.3 for own in ranges]
    shares = request.monitor.shares(weights)
    return [replace(request, frequencies=own, monitor=share) for own, share in zip(ranges, shares)]


def _glimpse(request: Request, frequency: float) -> None:
    """The first solution of one frequency, before all else. Whatever is wrong with it, its own job will say."""
    monitor = Monitor(cancelled=request.monitor.cancelled)
    alone = replace(request, frequencies=(frequency,), deliver=lambda outcome: None, monitor=monitor)
    with suppress(*FAULTS), claiming(monitor) as claim:
        for band in bands_of(alone):
            Stages(alone, band).solve((0,), band.frequencies, monitor, claim)


def _run_job(job: Request) -> None:
    bands = list(bands_of(job))
    shares = job.monitor.shares([len(band.frequencies) ** 0.3 for band in bands])
    parallel_map(lambda pair: _run_band(replace(job, monitor=pair[1]), pair[0]), list(zip(bands, shares)))
    job.monitor.progress(1.0)


def _run_band(request: Request, band: Band) -> None:
    waiting, solve = set(band.frequencies), solve_as_in_paper if is_paper(request.topology) else solve_band

    def deliver(outcome: Outcome) -> None:
        waiting.discard(outcome.frequency)
        request.deliver(outcome)

    try:
        with claiming(request.monitor) as claim:
            solve(replace(request, deliver=deliver), band, claim)
    except FAULTS as error:
        causes = {MemoryError: "The machine ran out of memory.", np.linalg.LinAlgError: "The system is singular."}
        message = next((text for kind, text in causes.items() if isinstance(error, kind)), str(error))
        for frequency in sorted(waiting):
            request.deliver(Failure(frequency, message))


def run_elsewhere(
    model: Model, frequencies: Frequencies, reach: Reach, caller: str, softening: Softening = LINEAR
) -> list[Outcome]:
    """One job, as an executor's worker runs it. `caller` is the build that sent it."""
    if caller != build():
        return _failed_by_worker(frequencies, f"runs version {build()}, not {caller}.")
    outcomes: list[Outcome] = []
    with single_threaded_blas(), reusing_memory():
        _run_job(Request(Topology(model).with_softening(softening), frequencies, outcomes.append, reach=reach))
    return outcomes


def _failed_by_worker(frequencies: Sequence[float], cause: str) -> list[Outcome]:
    return [Failure(frequency, f"{WORKERS_FAULT} {cause}") for frequency in frequencies]


def _run_remotely(executor: Executor, jobs: list[Request]) -> None:
    pending = {
        executor.submit(
            run_elsewhere, job.topology.model, tuple(job.frequencies), job.reach, build(), job.topology.softening
        ): job
        for job in jobs
    }
    try:
        while pending:
            jobs[0].monitor.check()
            for future in wait(pending, timeout=0.2, return_when=FIRST_COMPLETED).done:
                job = pending.pop(future)
                try:
                    outcomes = future.result()
                except Exception as error:
                    outcomes = _failed_by_worker(job.frequencies, f"failed: {error!r}.")
                for outcome in outcomes:
                    job.deliver(outcome)
                job.monitor.progress(1.0)
    finally:
        for future in pending:
            future.cancel()
