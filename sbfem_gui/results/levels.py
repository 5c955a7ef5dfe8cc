"""Root-mean-square values over frequency bands, from as many frequencies as each band needs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.bands import MOST_STEPS, first_steps, nominal, stations, thirds_spanned
from sbfem_gui.model.problems import InputError
from sbfem_gui.results.quantities import Quantity
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import DILATATION, DISPLACEMENT, ROTATION, STRAIN, STRESS, State
from sbfem_gui.runtime.monitor import Monitor

# A band is done when half of its frequencies give a mean square within this of all of them: 0.04 dB.
AGREEMENT = 0.01
# Damping bounds how sharp a peak can be. Steps within that bound square the disagreement, so more of it will do.
RESOLVED_AGREEMENT = 0.06
# The trapezoidal rule is very good on peaks, and Gregory's weights mend its ends.
END_WEIGHTS = (3 / 8, 7 / 6, 23 / 24)
# What those weights leave, as a share of the third or fourth difference at an end. It is 19/720 for a smooth curve.
EDGE_MISS = 0.2


class Levels(NamedTuple):
    """`rms` and its estimated relative `errors` are (bands, points). `unsettled` bands missed their aim."""

    centres: np.ndarray
    rms: np.ndarray
    errors: np.ndarray
    unsettled: list[float]


class _Third(NamedTuple):
    """Integrals over a band at each point: of the square, and of its error."""

    width: float
    square: np.ndarray
    error: np.ndarray
    is_settled: bool


def band_levels(solution: Solution, points: np.ndarray, quantity: Quantity, width: str, monitor: Monitor) -> Levels:
    """Of the bands whose centres the model's frequencies span."""
    parts = thirds_by_band(solution.model.frequencies, width)
    thirds = _integrated(solution, points, quantity, [band for own in parts.values() for band in own], monitor)
    groups = [[thirds[band] for band in own] for own in parts.values()]
    widths, squares, errors = (np.array([sum(third[part] for third in own) for own in groups]) for part in range(3))
    centres = [nominal(band) for band in parts]
    unsettled = [centre for centre, own in zip(centres, groups) if not all(third.is_settled for third in own)]
    return Levels(
        np.array(centres), np.sqrt(squares / widths[:, None]), errors / np.maximum(squares, 1e-300), unsettled
    )


def thirds_by_band(frequencies: Sequence[float], width: str) -> dict[int, list[int]]:
    """Raises `InputError` if there is none."""
    spanned = thirds_spanned(frequencies)
    parts = {band: [band] for band in spanned}
    if width == "octave":
        parts = {band: [band - 1, band, band + 1] for band in spanned if band % 3 == 0}
    if not parts:
        raise InputError("The model's frequencies span the centre of no such band.")
    return parts


def describe_unsettled(levels: Levels) -> list[str]:
    bands = ", ".join(f"{centre:g}" for centre in levels.unsettled)
    return [f"The average over the band at {bands} Hz has not settled: a resonance there is barely damped."] * bool(
        bands
    )


def _integrated(
    solution: Solution, points: np.ndarray, quantity: Quantity, bands: list[int], monitor: Monitor
) -> dict[int, _Third]:
    steps, thirds = {band: first_steps(solution.model, band) for band in bands}, {}
    while steps:
        frequencies = sorted({frequency for band, count in steps.items() for frequency in stations(band, count)})
        solution.solve_also(frequencies, monitor)
        state = remembered(solution, points, frequencies, True, monitor)
        for band, count in steps.items():
            rows = np.searchsorted(frequencies, stations(band, count))
            thirds[band] = _third(
                solution, State(state.frequencies[rows], state.values[rows], state.errors[rows]), quantity
            )
        steps = {band: 2 * count for band, count in steps.items() if not thirds[band].is_settled and count < MOST_STEPS}
    return thirds


def _third(solution: Solution, state: State, quantity: Quantity) -> _Third:
    frequencies, squares = state.frequencies, quantity.rms(quantity.components(state)) ** 2
    fine, coarse = _integral(frequencies, squares), _integral(frequencies[::2], squares[::2])
    step, damping = math.log(frequencies[1] / frequencies[0]), _least_damping(solution)
    # A component that is only the solution's error, as across a line of symmetry, never settles.
    whole = _integral(frequencies, quantity.rms(quantity.components(_sizes(state))) ** 2)
    allowed = AGREEMENT * fine + solution.model.solver.tolerance**2 * whole
    disagreement = np.abs(fine - coarse) * (AGREEMENT / RESOLVED_AGREEMENT if step <= damping else 1)
    miss = np.maximum(disagreement, _hidden_miss(step * frequencies[:, None] * squares, damping / step))
    error = _integral(frequencies, squares * quantity.errors(state)) + np.where(miss > allowed, miss / 2, 0)
    return _Third(frequencies[-1] - frequencies[0], fine, error, not (miss > allowed).any())


def _hidden_miss(terms: np.ndarray, half_width: float) -> np.ndarray:
    """Both sums can miss alike a peak between two frequencies, or at an edge. It still makes their terms rough.

    No peak has a smaller `half_width`, in steps, which bounds the share of it that the trapezoidal rule loses.
    """
    third, fourth = (np.abs(np.diff(terms, order, axis=0)) for order in (3, 4))
    share = np.minimum(math.exp(-2 * math.pi * half_width), (fourth / np.maximum(terms[2:-2], 1e-300)).max(axis=0))
    return share * fourth.sum(axis=0) + (EDGE_MISS + 2 * share) * np.maximum(third[[0, -1]], fourth[[0, -1]]).sum(
        axis=0
    )


def _integral(frequencies: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Over frequencies that are evenly spaced in log f."""
    weights = np.ones(len(frequencies))
    weights[:3], weights[-3:] = END_WEIGHTS, END_WEIGHTS[::-1]
    return math.log(frequencies[-1] / frequencies[0]) / (len(frequencies) - 1) * (weights * frequencies) @ values


def _least_damping(solution: Solution) -> float:
    return min(solution.topology.material(item).damping for item in set(solution.topology.left_of.values()))


def _sizes(state: State) -> State:
    """With the length of each vector in place of all of its components."""
    values = np.zeros_like(state.values)
    for columns in (DISPLACEMENT, np.r_[STRAIN, ROTATION, DILATATION], STRESS):
        values[..., columns] = np.linalg.norm(state.values[..., columns], axis=-1, keepdims=True)
    return State(state.frequencies, values)
