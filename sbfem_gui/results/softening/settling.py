"""From small strain to the softened solution: quick solves lead, and the full one has the last word."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.time_grid import first_frequencies
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.signals import energy_above, frequency_leaving, highest_of, integrations_of
from sbfem_gui.model.soil.zones import Softening, Zone
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.softening.iteration import LEAST_STRAIN, Misfit, Trial, best_trial, compared, trials
from sbfem_gui.results.softening.remarks import softening_remarks
from sbfem_gui.results.softening.section import Section, site_of
from sbfem_gui.results.softening.sketching import Sketcher, responses_of
from sbfem_gui.results.softening.strains import Gauges, Peaks
from sbfem_gui.results.softening.surveys import points_of, shares_of, zones_of
from sbfem_gui.results.synthesis import synthesis_for
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Response

# Quick solves go on until no misfit is larger than this. The full solve may then show a larger one, up to `SETTLED`.
AIM, MOST_TRIALS = 0.01, 40
SETTLED, MOST_ROUNDS = Misfit(0.1, 0.01), 3
# Quick solves leave out so much of the energy of the shaking's acceleration, or of its velocity.
ACCELERATION_LEFT, VELOCITY_LEFT = 0.05, 0.002
LOOSER, LOOSEST = 6, 0.03


class Settled(NamedTuple):
    """`responses` are at the first frequencies of the softened model. `misfits` has that of each solve in turn."""

    softening: Softening
    responses: Sequence[Response]
    misfits: list[Misfit]
    remarks: list[str]


@single_threaded_blas()
def settle(source: Model, topology: Topology, monitor: Monitor, executor: Executor | None) -> Settled:
    """Raises `InputError` if some frequency has no answer. An executor is given only the full solves."""
    monitor.say("Softening the soil.")
    search = _Search(Section(site_of(source, topology), monitor))
    section, strains = search.section, search.section.start()
    for number in range(MOST_ROUNDS):
        # Most models need one round.
        stage = monitor.part(1 - 0.2**number, 1 - 0.2 ** (number + 1)) if number else monitor.part(0, 0.8)
        if number or not section.is_level:
            strains = search.sketched(strains, stage.part(0, 0.3))
        responses, trial = search.solved(strains, stage.part(0.3, 1), executor)
        if trial.misfit.is_within(SETTLED) or number == MOST_ROUNDS - 1:
            break
        responses.clear()
        search.calibrate(trial, stage.part(1, 1))
    monitor.report(1.0)
    shares = (shares_of(section.surveys, own) for own in (trial.assumed, trial.found))
    zones = [survey.zone(assumed, found) for survey, assumed, found in zip(section.surveys, *shares)]
    remarks = softening_remarks(section, trial, SETTLED, len(search.misfits))
    return Settled(section.softening(zones), responses, search.misfits, remarks)


class _Search:
    def __init__(self, section: Section) -> None:
        self.section, self.misfits = section, list[Misfit]()
        topology, points = section.site.topology, points_of(section.surveys)
        settings = topology.model.solver
        looser = replace(settings, tolerance=max(settings.tolerance, min(LOOSER * settings.tolerance, LOOSEST)))
        self._sketcher = Sketcher(topology, points, looser, _straining_frequency(topology.model))
        self._points, self._correction = points, np.ones(len(points))

    def sketched(self, start: np.ndarray, monitor: Monitor) -> np.ndarray:
        """The strains that quick solves settle on."""
        quiet, done = replace(monitor, progress=lambda fraction: None), 0.0

        def strains_in(zones: list[Zone]) -> np.ndarray:
            return self._correction * self._sketcher.strains(self.section.softening(zones), quiet)

        def heard(trial: Trial) -> None:
            nonlocal done
            self._note(trial, monitor)
            done = max(done, 1 - math.log(max(trial.misfit.worst, AIM) / AIM) / math.log(3 / AIM))
            monitor.report(done)

        return best_trial(trials(self.section.surveys, start, strains_in), AIM, MOST_TRIALS, heard).assumed

    def solved(self, strains: np.ndarray, monitor: Monitor, executor: Executor | None) -> tuple[list[Response], Trial]:
        surveys = self.section.surveys
        topology = self.section.site.topology.with_softening(self.section.softening(zones_of(surveys, strains)))
        grid = first_frequencies(topology)
        monitor.say(f"Iteration {len(self.misfits) + 1}: solving the softened soil in full.")
        responses = responses_of(Request(topology, grid, monitor=monitor, executor=executor))
        found = Gauges(self._points).strains(responses, Peaks(synthesis_for(topology, grid)), monitor)
        trial = compared(surveys, strains, found)
        self._note(trial, monitor)
        return responses, trial

    def calibrate(self, full: Trial, monitor: Monitor) -> None:
        """What quick solves miss changes little with the soil, so a factor at each point makes up for it."""
        quick = self._sketcher.strains(self.section.softening(zones_of(self.section.surveys, full.assumed)), monitor)
        self._correction = np.maximum(full.found, LEAST_STRAIN) / np.maximum(quick, LEAST_STRAIN)

    def _note(self, trial: Trial, monitor: Monitor) -> None:
        self.misfits.append(trial.misfit)
        monitor.say(
            f"Iteration {len(self.misfits)}: modulus and damping are off by up to {percent(trial.misfit.worst)}."
        )


def _straining_frequency(model: Model) -> float:
    """Above it, shaking adds little strain: that follows velocity or, near the surface, acceleration."""
    assert model.signal
    highest = highest_of(model.signal)
    if integrations_of(model) < 2:
        return highest
    frequencies, above = energy_above(model.signal)
    energies = -np.diff(above) / np.maximum(frequencies[1:], frequency_leaving(model.signal, 0.99)) ** 2
    by_velocity = np.interp(1 - VELOCITY_LEFT, np.cumsum(energies) / energies.sum(), frequencies[1:])
    return min(highest, float(f"{min(frequency_leaving(model.signal, ACCELERATION_LEFT), by_velocity):.3g}"))
