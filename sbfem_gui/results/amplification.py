"""Motion over that of a reference: the bare rock's outcrop, or the surface of the level ground."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sbfem_gui.model.excitation import harmonics_of, prescribed
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.spectra import motion_factors
from sbfem_gui.results.quantities import QUANTITIES, Quantity, ratio
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.results.synthesis import synthesis_for
from sbfem_gui.results.time.transfer import IN_TIME_ONLY, Transfer

REFERENCES = {"outcrop": "the rock outcrop", "free": "the free field"}
MAGNITUDES = ("magnitude", "velocity", "acceleration")


def reference_state(solution: Solution, points: np.ndarray, frequencies: Sequence[float], over: str) -> State:
    """Above each row of x, y and z. Without waves, it is the largest motion of a support."""
    model, every = solution.model, np.array(frequencies, dtype=float)
    if not model.is_shaken:
        raise InputError("Amplification needs an incident wave or a moving support to compare with.")
    if over not in REFERENCES:
        raise InputError(f'"over" must be {" or ".join(REFERENCES)}.')
    values = np.zeros((len(every), len(points), 3), complex)
    if model.waves:
        from sbfem_gui.solver.far.free_field import FreeField

        free, x = FreeField(solution.topology), np.nan_to_num(points[:, 0] - solution.topology.origin.real)
        for harmonic in harmonics_of(model):
            motion = free.at_outcrop if over == "outcrop" else free.at_surface
            values[..., harmonic.components] = motion(harmonic, every, x)
    else:
        motions = ([prescribed(support).get(axis, 0) for axis in range(3)] for support in model.supports)
        values[:] = max(motions, key=lambda motion: float(np.linalg.norm(motion)))
    return State(every, values * motion_factors(model, every)[:, None, None])


def require_motion(quantity: Quantity) -> None:
    if quantity.needs_gradients:
        raise InputError(
            f"{quantity.label} has no amplification. Choose a displacement, a velocity or an acceleration."
        )


def amplification(solution: Solution, state: State, points: np.ndarray, quantity: Quantity, over: str) -> np.ndarray:
    """(frequencies, points): the quantity's amplitude, over that of the reference's whole motion."""
    require_motion(quantity)
    reference = reference_state(solution, points, state.frequencies.tolist(), over)
    whole = QUANTITIES[MAGNITUDES[quantity.derivative]]
    return ratio(quantity.values(state, "peak"), whole.values(reference, "peak"))


def peak_amplification(
    solution: Solution, transfer: Transfer, points: np.ndarray, quantity: Quantity, over: str
) -> np.ndarray:
    """At each point: the quantity's peak in time, over that of the reference's whole motion."""
    require_motion(quantity)
    reference = replace(transfer, state=reference_state(solution, points, transfer.synthesis.grid.tolist(), over))
    return ratio(transfer.peaks(quantity), reference.peaks(QUANTITIES[MAGNITUDES[quantity.derivative]]))


def input_transfer(solution: Solution) -> tuple[Transfer, int]:
    """The outcrop's motion above the middle of the model, and the axis along which it is largest."""
    if not solution.grid:
        raise InputError(IN_TIME_ONLY)
    topology = solution.topology
    middle = np.array([[topology.origin.real + max(vertex.real for vertex in topology.graph.vertices) / 2, 0, 0]])
    state = reference_state(solution, middle, solution.grid, "outcrop")
    transfer = Transfer(synthesis_for(topology, solution.grid), state, np.zeros((1, 2)))
    return transfer, int(np.abs(state.values[0, 0]).argmax())


def input_spectrum(solution: Solution, periods: Sequence[float], damping: float) -> np.ndarray:
    transfer, axis = input_transfer(solution)
    return transfer.response_spectrum(axis, periods, damping)[:, 0]
