"""Solving until the estimated error meets the tolerance, and saying so when it cannot."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import spectral_resolution
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.runtime.memory import Claim, TooLarge
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.condensation import Workspace
from sbfem_gui.solver.estimate import allowance, estimate_errors, stubborn_point
from sbfem_gui.solver.far.path import Radiation
from sbfem_gui.solver.reduced import basis_bytes, is_worth_reducing, reduced_sweep
from sbfem_gui.solver.scheme import Failure, Outcome, Response
from sbfem_gui.solver.spectral.scheme import Spectral

MOST_REFINEMENTS = 4
# Two solutions that differ by this much after all refinement have no limit to converge to.
HOPELESS = 0.5


@dataclass(frozen=True)
class Band:
    """Frequencies that share one mesh and one complex path."""

    frequencies: tuple[float, ...]
    radiation: Radiation


def first_stages(
    topology: Topology, band: Band, reach: float, monitor: Monitor, workspace: Workspace | None = None
) -> list[Spectral]:
    """The richer scheme and the one that it judges. Raises `InputError` if they cannot be meshed, or are too large."""
    resolution = spectral_resolution(topology, max(band.frequencies), reach)
    partition = Partition(topology, resolution, monitor.check)
    return [
        Spectral(Mesh(partition, own), band.radiation, monitor, workspace) for own in (resolution.richer(), resolution)
    ]


def _solve_stages(
    stages: list[Spectral], frequencies: list[float], monitor: Monitor, claim: Claim
) -> list[list[Response]]:
    is_reduced = is_worth_reducing(stages[0].layout.mesh.partition.topology.model, len(frequencies))

    def solve(stage: tuple[Spectral, Monitor]) -> list[Response]:
        scheme, share = stage
        if is_reduced:
            return reduced_sweep(scheme, frequencies, share)
        return [scheme.condense(*pair) for pair in zip(frequencies, share.shares([1] * len(frequencies)))]

    sizes = [scheme.bytes + (basis_bytes(scheme) if is_reduced else 0) for scheme in stages]
    # One frequency spreads its own fronts over the cores, and in turn its two stages need less memory.
    fits = claim.resize(sum(sizes) if is_reduced else max(sizes))
    return parallel_map(solve, list(zip(stages, monitor.shares(sizes))), at_once=is_reduced and fits)


def solve_band(
    topology: Topology, band: Band, reach: float, monitor: Monitor, claim: Claim, workspace: Workspace | None = None
) -> Iterator[Outcome]:
    """Each solution is judged against a richer one, which takes its place if it falls short."""
    model, frequencies = topology.model, list(band.frequencies)
    better, responses = _solve_stages(
        first_stages(topology, band, reach, monitor, workspace), frequencies, monitor.part(0, 0.8), claim
    )
    partition, resolution = responses[0].layout.mesh.partition, responses[0].layout.mesh.resolution
    attempts: dict[float, list[Response]] = {frequency: [] for frequency in frequencies}
    contact = _contact(partition)
    while True:
        factor = allowance(partition, resolution)
        for response, other, miss in zip(responses, better, estimate_errors(responses, better, monitor)):
            error = max(factor * miss, response.error or 0.0, other.error or 0.0)
            attempts[response.frequency].append(replace(response, error=error))
        again = [i for i, frequency in enumerate(frequencies) if _worth_refining(model, _errors(attempts[frequency]))]
        for frequency in set(frequencies) - {frequencies[index] for index in again}:
            yield _verdict(model, attempts.pop(frequency), contact)
        if not again:
            return
        resolution, frequencies, responses = resolution.richer(), list(attempts), [better[index] for index in again]
        try:
            richer = Spectral(Mesh(partition, resolution.richer()), band.radiation, monitor, workspace)
            share = monitor.part(1 - 0.2 / resolution.level, 1 - 0.2 / (resolution.level + 1))
            (better,) = _solve_stages([richer], frequencies, share, claim)
        except TooLarge:
            yield from (_verdict(model, tried, "A finer mesh would not fit in memory.") for tried in attempts.values())
            return


def _contact(partition: Partition) -> str:
    if (vertex := stubborn_point(partition)) is None:
        return ""
    place = partition.topology.graph.vertices[vertex] + partition.topology.origin
    return (
        f"A stiff part touches another, or a support, at the single point ({place.real:.8g}, {place.imag:.8g}), and "
        "no mesh resolves the force that passes there. Give the contact a width, or leave a gap."
    )


def _errors(attempts: list[Response]) -> list[float]:
    return [attempt.error or 0.0 for attempt in attempts]


def _worth_refining(model: Model, errors: list[float]) -> bool:
    is_stuck = len(errors) > 2 and min(errors[:-1]) < min(errors[-1] / 0.7, HOPELESS)
    is_free = not (model.solver.order or model.solver.radial_order) and len(errors) <= MOST_REFINEMENTS
    return errors[-1] > model.solver.tolerance and is_free and not is_stuck


def _verdict(model: Model, attempts: list[Response], cause: str = "") -> Outcome:
    """The best attempt need not be the last: rounding can make a finer one worse, as in a very slender part."""
    errors, settings = _errors(attempts), model.solver
    error, response = min(errors), attempts[errors.index(min(errors))]
    if error <= settings.tolerance:
        return response
    is_chosen = settings.order or settings.radial_order or settings.element_size
    is_aimless = statistics.median(errors) > HOPELESS and error > HOPELESS / 20
    if not math.isfinite(error) or (is_aimless and not is_chosen and not cause and _is_lossless(model)):
        text = "The system is singular: the model is at a resonance with no damping, or part of it is free to move."
        return Failure(response.frequency, f"{text} Add damping or supports, or change the frequency.")
    warning = f"The estimated error is {error:.1e}, above the tolerance of {settings.tolerance:g}."
    return replace(response, warnings=(f"{warning} {cause or _likely_cause(model, bool(is_chosen))}",))


def _is_lossless(model: Model) -> bool:
    return any(model.materials[part.material].damping < 1e-6 for part in model.subdomains)


def _likely_cause(model: Model, is_chosen: bool) -> str:
    if point := next((support.at for support in model.supports if support.at), None):
        return (
            f'A support at a single point, such as "{point}", cannot carry force in a solid: the finer the mesh, '
            "the more it gives way. Support a short edge instead."
        )
    if is_chosen:
        return "The degree or the element size is set by hand; leave them automatic to refine."
    return "Refining did not help. Look for a barely damped resonance, a very slender part, or a one-point contact."
