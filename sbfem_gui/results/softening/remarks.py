"""What must be said of strains that are too large for the method, and of soil that did not settle."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.lattice import Lattice
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.numbers import percent, point_text
from sbfem_gui.model.problems import Item
from sbfem_gui.model.signals import integrations_of, kind_of
from sbfem_gui.model.soil.curves import last_strain
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.softening.iteration import Misfit, Trial
from sbfem_gui.results.softening.section import Section
from sbfem_gui.results.softening.strains import Gauges, Peaks
from sbfem_gui.results.softening.surveys import Survey, points_of, shares_of
from sbfem_gui.results.synthesis import synthesis_for
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response

# The peak shear strains up to which soil may be taken as linear, and as equivalent-linear.
LINEAR_RANGE, SOFTENING_RANGE = 0.001, 0.004
# In each subdomain of a linear model.
COLUMNS, ROWS = 6, 2


def softening_remarks(section: Section, trial: Trial, allowed: Misfit, solves: int) -> list[str]:
    topology, remarks = section.site.topology, []
    if not trial.misfit.is_within(allowed):
        remarks.append(
            f"The soil has not settled in {solves} iterations. {_shortfall(topology, section.surveys, trial)}"
        )
    for side in section.sides:
        remarks += unsettled_column(topology, side.surveys, side.trial, "The far layers have")
    near = zip(section.surveys, shares_of(section.surveys, trial.found))
    return [*remarks, *strain_remarks(topology, [*near, *section.far])]


def unsettled_column(topology: Topology, surveys: Sequence[Survey], trial: Trial | None, subject: str) -> list[str]:
    if trial is None or trial.misfit.worst <= 0.02:
        return []
    return [f"{subject} not settled. {_shortfall(topology, surveys, trial)}"]


def _shortfall(topology: Topology, surveys: Sequence[Survey], trial: Trial) -> str:
    worst = int(trial.misfits.argmax())
    item = [survey.item for survey in surveys for _ in survey.points][worst]
    strain, place = trial.found[worst], _place(topology, item, points_of(surveys)[worst])
    text = f"Modulus or damping is still {percent(trial.misfit.worst)} from what the strain calls for {place}"
    cause = "near its strength" if strain > SOFTENING_RANGE else "at a sharp corner, or on a steep part of its curves"
    mean = percent(trial.misfit.mean)
    return f"{text}, and {mean} in the mean. The peak strain there is {percent(strain)}: the soil may be {cause}."


class _Peak(NamedTuple):
    """The largest strain of a survey, its place in words, and the share of the area that is beyond the method."""

    strain: float
    place: str
    share: float
    survey: Survey


def _peak_of(topology: Topology, survey: Survey, peaks: np.ndarray) -> _Peak:
    index, share = survey.most_strained(peaks), survey.areas[peaks > SOFTENING_RANGE].sum() / survey.areas.sum()
    return _Peak(peaks[index], _place(topology, survey.item, survey.points[index]), share, survey)


def strain_remarks(topology: Topology, strains: Sequence[tuple[Survey, np.ndarray]]) -> Iterator[str]:
    """Of each soil, where it is strained most."""
    rising = sorted((_peak_of(topology, *own) for own in strains), key=lambda peak: peak.strain)
    worst = {entry(topology.model, peak.survey.item).material: peak for peak in rising}
    if names := [f'"{name}"' for name, peak in worst.items() if peak.strain > SOFTENING_RANGE]:
        yield _beyond_the_method(rising[-1], ", ".join(names))
    for strain, place, _, survey in worst.values():
        if (effective := survey.ratio * strain) > (last := last_strain(survey.curves)):
            text = f"The effective strain is {percent(effective)} {place}, but its curves end at {percent(last)}."
            yield f"{text} They are taken as level beyond."


def _beyond_the_method(peak: _Peak, names: str) -> str:
    return (
        f"The peak shear strain is {percent(peak.strain)} {peak.place}, and above {percent(SOFTENING_RANGE)} in "
        f"{percent(peak.share)} of that subdomain or layer. In {names}, that is beyond the range of the "
        "equivalent-linear method: it damps short periods too much, and knows no failure. "
        "Check with a nonlinear analysis."
    )


def _is_earthquake(model: Model) -> bool:
    """Other shaking is often of unit size, so that its strains mean nothing."""
    if not model.signal or not model.is_shaken or model.is_revolved:
        return False
    return kind_of(model.signal) == "record" or bool(integrations_of(model))


def linear_remarks(topology: Topology, responses: Sequence[Response], monitor: Monitor) -> list[str]:
    """Of the parts that do not soften, from a response at each of the signal's frequencies."""
    if not _is_earthquake(topology.model):
        return []
    places: list[tuple[Item, complex]] = []
    for region in (own for own in topology.regions if own.item not in topology.softening.zones):
        polygon = polygon_of([topology.graph.curves(loop) for loop in region.loops]).buffer(0)
        if polygon.area:
            left, base, right, top = polygon.bounds
            lattice = Lattice(np.linspace(left, right, COLUMNS + 1), np.linspace(base, top, ROWS + 1))
            places += [(region.item, point) for point in lattice.samples(polygon)[0].tolist()]
    if not places:
        return []
    synthesis = synthesis_for(topology, [response.frequency for response in responses])
    peaks = Gauges(np.array([point for _, point in places])).strains(responses, Peaks(synthesis), monitor)
    if peaks.max() <= LINEAR_RANGE:
        return []
    item, point = places[peaks.argmax()]
    advice = "Switch softening on." if topology.given_material(item).curves else "Give it curves, so that it softens."
    text = (
        f"The peak shear strain is {percent(peaks.max())} {_place(topology, item, point)}, which is solved as linear."
    )
    return [f"{text} Beyond {percent(LINEAR_RANGE)}, soil has lost much of its stiffness. {advice}"]


def _place(topology: Topology, item: Item, point: complex) -> str:
    name, place = entry(topology.model, item).material, point + topology.origin
    return f'in "{name}" at {point_text((round(place.real, 1) + 0.0, round(place.imag, 1) + 0.0))}'
