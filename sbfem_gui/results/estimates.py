"""The error at single points. A faint receiver, or a stress, can be far worse than the model's error as a whole."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from sbfem_gui.model.numbers import error_percent, percent
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.results.record import Answer
from sbfem_gui.results.sampling import ZZ
from sbfem_gui.results.state import State
from sbfem_gui.solver.scheme import Response

CAUSES = {
    "displacement": "The motion is faint there; a tighter tolerance helps.",
    "stress": "The stress is faint there, or near a corner or the edge of a load; a tighter tolerance may help.",
}
# Strain below this, times the motion over the model's size, is the rounding error of a rigid body.
RIGID = 1e-9


def error_text(response: Answer | Response) -> str:
    """Of the model as a whole."""
    if response.error is None:
        return "provisional" if response.is_provisional else "unknown"
    return percent(response.error)


def doubtful_above(tolerance: float) -> float:
    """The error at a point that is worth a warning."""
    return min(max(0.05, 50 * tolerance), 0.9)


def point_errors(own: State, judge: State, allowances: np.ndarray, topology: Topology) -> np.ndarray:
    """Against the length of the vector at each point: (frequencies, points, displacement and stress)."""
    errors = np.full((*own.values.shape[:2], len(CAUSES)), np.nan)
    errors[..., 0] = _relative(own.displacement, judge.displacement)
    if own.has_gradients:
        is_rigid = _length(judge.strain) * topology.size < RIGID * _length(judge.displacement)
        # In a plane solid σzz only follows from the others.
        free = np.arange(6) != (-1 if topology.model.is_revolved else ZZ)
        errors[..., 1] = np.where(is_rigid, 0, _relative(own.stress[..., free], judge.stress[..., free]))
    return allowances[..., None] * errors


def doubts(estimates: np.ndarray, model: Model, label: Callable[[int], str]) -> Iterator[str]:
    """A warning for displacement and one for stress, if either is doubtful at some point."""
    for noun, errors in zip(CAUSES, np.moveaxis(np.nan_to_num(estimates), -1, 0)):
        if count := int((errors > doubtful_above(model.solver.tolerance)).any(axis=0).sum()):
            row, point = np.unravel_index(errors.argmax(), errors.shape)
            others = and_others(count)
            text = (
                f"{label(int(point))} has a doubtful {noun}: its estimated error is {error_percent(errors[row, point])}"
            )
            text += f" at {model.frequencies[row]:g} Hz.{others}"
            yield f"{text} {CAUSES[noun]}" if model.solver.scheme == "spectral" else text


def and_others(count: int) -> str:
    """What follows the worst of so many doubtful points."""
    return f" So {'has' if count == 2 else 'have'} {count - 1} more." if count > 1 else ""


def _length(vectors: np.ndarray) -> np.ndarray:
    return np.linalg.norm(vectors, axis=-1)


def _relative(found: np.ndarray, better: np.ndarray) -> np.ndarray:
    return _length(found - better) / np.maximum(_length(better), 1e-300)
