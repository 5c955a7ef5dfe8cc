"""When to stop refining, and what to say of a solution that misses its tolerance."""

from __future__ import annotations

import math
import statistics
from dataclasses import replace

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.model.values import Model
from sbfem_gui.solver.estimate import stubborn_point
from sbfem_gui.solver.scheme import Failure, Outcome, Response

MOST_REFINEMENTS = 4
# Two solutions that differ by this much after all refinement have no limit to converge to.
HOPELESS = 0.5


def contact_warning(partition: Partition) -> str:
    if (vertex := stubborn_point(partition)) is None:
        return ""
    place = partition.topology.graph.vertices[vertex] + partition.topology.origin
    return (
        f"A stiff part touches another, or a support, at the single point ({place.real:.8g}, {place.imag:.8g}), and "
        "no mesh resolves the force that passes there. Give the contact a width, or leave a gap."
    )


def _errors(attempts: list[Response]) -> list[float]:
    return [attempt.error or 0.0 for attempt in attempts]


def is_worth_refining(model: Model, attempts: list[Response]) -> bool:
    errors = _errors(attempts)
    is_stuck = len(errors) > 2 and min(errors[:-1]) < min(errors[-1] / 0.7, HOPELESS)
    is_free = not (model.solver.order or model.solver.radial_order) and len(errors) <= MOST_REFINEMENTS
    return errors[-1] > model.solver.tolerance and is_free and not is_stuck


def verdict(model: Model, attempts: list[Response], cause: str = "") -> Outcome:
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
