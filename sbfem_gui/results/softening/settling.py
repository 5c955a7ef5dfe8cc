"""From small strain to the softened solution: quick solves lead, and the full one has the last word."""

from __future__ import annotations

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

# Rough solves go on until no misfit is larger than the first, and then quick ones to the second.
ROUGHLY, AIM, MOST_TRIALS = 0.15, 0.01, 30
# What the full solve may show.
SETTLED, MOST_ROUNDS = Misfit(0.1, 0.005), 3
# The shares of the energy of the shaking's acceleration, or else of its velocity, that they leave out.
ROUGH_LEAVES, QUICK_LEAVES = (0.25, 0.01), (0.02, 0.0005)
LOOSER, LOOSEST = 3, 0.015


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
    section = Section(site_of(source, topology), monitor)
    search, strains = _Search(section, monitor), section.start()
    if not section.is_level:
        strains = search.approach(strains, monitor.part(0, 0.5))
    responses, trial = search.solve(strains, monitor.part(0.5 * (not section.is_level), 0.9), executor)
    for stage in monitor.part(0.9, 1).shares([1.0] * (MOST_ROUNDS - 1)):
        if trial.misfit.is_within(SETTLED):
            break
        responses.clear()
        responses, trial = search.solve(search.mend(trial, stage.part(0, 0.3)), stage.part(0.3, 1), executor)
    monitor.report(1.0)
    shares = (shares_of(section.surveys, own) for own in (trial.assumed, trial.found))
    zones = [survey.zone(assumed, found) for survey, assumed, found in zip(section.surveys, *shares)]
    remarks = softening_remarks(section, trial, SETTLED, len(search.misfits))
    return Settled(section.softening(zones), responses, search.misfits, remarks)


class _Search:
    def __init__(self, section: Section, monitor: Monitor) -> None:
        self._section, self._points, self.misfits = section, points_of(section.surveys), list[Misfit]()
        self._quiet = replace(monitor, progress=lambda fraction: None)
        self._quick, self._correction = self._sketcher(QUICK_LEAVES), np.ones(len(self._points))

    def approach(self, start: np.ndarray, monitor: Monitor) -> np.ndarray:
        """The strains that are worth a full solve."""
        rough = self._steer(self._sketcher(ROUGH_LEAVES), start, ROUGHLY, monitor.part(0, 0.25))
        return self._steer(self._quick, rough.found, AIM, monitor.part(0.25, 1)).found

    def mend(self, full: Trial, monitor: Monitor) -> np.ndarray:
        """As `approach`. What quick solves miss changes little with the soil, so a factor at each point makes it up."""
        quick = self._quick.strains(self._softening(full.assumed), self._quiet)
        self._correction = np.maximum(full.found, LEAST_STRAIN) / np.maximum(quick, LEAST_STRAIN)
        return self._steer(self._quick, full.found, AIM / 2, monitor).found

    def solve(self, strains: np.ndarray, monitor: Monitor, executor: Executor | None) -> tuple[list[Response], Trial]:
        topology = self._section.site.topology.with_softening(self._softening(strains))
        grid = first_frequencies(topology)
        monitor.say(f"Iteration {len(self.misfits) + 1}: solving the softened soil in full.")
        responses = responses_of(Request(topology, grid, monitor=monitor, executor=executor))
        found = Gauges(self._points).strains(responses, Peaks(synthesis_for(topology, grid)), monitor)
        self._note(trial := compared(self._section.surveys, strains, found))
        return responses, trial

    def _steer(self, sketcher: Sketcher, start: np.ndarray, aim: float, monitor: Monitor) -> Trial:
        (rising,) = monitor.shares([1.0])

        def strains_in(zones: list[Zone]) -> np.ndarray:
            return self._correction * sketcher.strains(self._section.softening(zones), self._quiet)

        def hear(trial: Trial) -> None:
            self._note(trial)
            rising.report((aim / max(trial.misfit.worst, aim)) ** 0.5)

        return best_trial(trials(self._section.surveys, start, strains_in), aim, MOST_TRIALS, hear)

    def _softening(self, strains: np.ndarray) -> Softening:
        return self._section.softening(zones_of(self._section.surveys, strains))

    def _sketcher(self, leaves: tuple[float, float]) -> Sketcher:
        topology = self._section.site.topology
        settings = topology.model.solver
        looser = replace(settings, tolerance=max(settings.tolerance, min(LOOSER * settings.tolerance, LOOSEST)))
        return Sketcher(topology, self._points, looser, _straining_frequency(topology.model, *leaves))

    def _note(self, trial: Trial) -> None:
        self.misfits.append(trial.misfit)
        text = f"modulus and damping are off by up to {percent(trial.misfit.worst)}"
        self._quiet.say(f"Iteration {len(self.misfits)}: {text}.")


def _straining_frequency(model: Model, acceleration_left: float, velocity_left: float) -> float:
    """Above it, shaking adds little strain: that follows velocity or, near the surface, acceleration."""
    assert model.signal
    highest = highest_of(model.signal)
    if integrations_of(model) < 2:
        return min(highest, frequency_leaving(model.signal, velocity_left / 10))
    frequencies, above = energy_above(model.signal)
    # An offset would give the lowest frequencies all the velocity, though they strain nothing.
    energies = -np.diff(above) / np.maximum(frequencies[1:], frequency_leaving(model.signal, 0.95)) ** 2
    by_velocity = np.interp(1 - velocity_left, np.cumsum(energies) / energies.sum(), frequencies[1:])
    return min(highest, frequency_leaving(model.signal, acceleration_left), float(by_velocity))
