"""The search for strains that give the very moduli and damping that cause them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.soil.zones import Zone
from sbfem_gui.results.softening.surveys import Survey, areas_of, zones_of

LEAST_STRAIN = 1e-9
# A change of less damping than this is measured against this.
SMALL_DAMPING = 0.02
REMEMBERED = 5
# In log strain: how far a step may differ from the plain one.
BOLDEST = 0.7
# The share of the plain step that mixing may take back.
MOST_BACKWARD = 0.7


class Misfit(NamedTuple):
    """The largest, and the root mean square over the soil's area."""

    worst: float
    mean: float

    def is_within(self, limit: Misfit) -> bool:
        return self.worst <= limit.worst and self.mean <= limit.mean


class Trial(NamedTuple):
    """Soil that suits the strains `assumed` gave those `found`.

    At each point, `misfits` has the relative change of modulus or of damping that this calls for.
    """

    assumed: np.ndarray
    found: np.ndarray
    misfits: np.ndarray
    misfit: Misfit


def compared(surveys: Sequence[Survey], assumed: np.ndarray, found: np.ndarray) -> Trial:
    misfits = [np.zeros(0)]
    for survey, used, due in zip(surveys, zones_of(surveys, assumed), zones_of(surveys, found)):
        old, new = used.at(survey.points), due.at(survey.points)
        by_damping = np.abs(new.damping - old.damping) / np.maximum(new.damping, SMALL_DAMPING)
        misfits.append(np.maximum(np.abs(old.modulus / new.modulus - 1), by_damping))
    every, areas = np.concatenate(misfits), areas_of(surveys)
    mean = math.sqrt(areas @ every**2 / (areas.sum() or 1))
    return Trial(assumed, found, every, Misfit(float(every.max(initial=0)), mean))


def best_trial(trials: Iterator[Trial], aim: float, most: int, hear: Callable[[Trial], None]) -> Trial:
    """The first whose misfits are all within the aim, or else the one that came nearest."""
    tried = []
    for trial in islice(trials, most):
        hear(trial)
        tried.append(trial)
        if trial.misfit.worst <= aim:
            break
    return min(tried, key=lambda trial: trial.misfit.worst)


def trials(
    surveys: Sequence[Survey], start: np.ndarray, strains_in: Callable[[list[Zone]], np.ndarray]
) -> Iterator[Trial]:
    """Without end. Soft soil barely resists more strain, so plain repetition creeps; Anderson's mixing leaps ahead."""
    assumed, past = start, list[Trial]()
    areas = areas_of(surveys)
    while True:
        zones = zones_of(surveys, assumed)
        trial = compared(surveys, assumed, strains_in(zones))
        yield trial
        # Strain matters as far as the soil answers to it.
        softness = 1.05 - np.concatenate([zone.at(survey.points).modulus for survey, zone in zip(surveys, zones)])
        past = [*past[-REMEMBERED:], trial] if assumed.any() else []
        assumed = _mixed(past, np.sqrt(areas) * softness) if len(past) > 1 else trial.found


def _mixed(past: list[Trial], weights: np.ndarray) -> np.ndarray:
    """The blend of past trials whose strains miss least."""
    assumed = np.log(np.maximum([trial.assumed for trial in past], LEAST_STRAIN))
    found = np.log(np.maximum([trial.found for trial in past], LEAST_STRAIN))
    misses = (found - assumed) * weights
    shares = np.linalg.lstsq((misses[-1] - misses[:-1]).T, misses[-1], rcond=1e-4)[0]
    leap = shares @ (found[:-1] - found[-1])
    if (leap * weights) @ misses[-1] < -MOST_BACKWARD * (misses[-1] @ misses[-1]):
        # It would linger where the misses are merely least, or head for a solution that is unstable.
        leap = found[-1] - assumed[-1]
    return np.exp(found[-1] + np.clip(leap, -BOLDEST, BOLDEST))
