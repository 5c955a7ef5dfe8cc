"""What stays of a solve without its fields: enough for every plot that was made of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.soil.zones import LINEAR, Softening
from sbfem_gui.results.lines import Line
from sbfem_gui.results.state import State
from sbfem_gui.solver.scheme import Outcome, Response


@dataclass(frozen=True, eq=False)
class Answer:
    """A `Response` without its field."""

    frequency: float
    unknowns: int
    error: float | None
    footing_motion: np.ndarray
    impedance: np.ndarray
    is_provisional: bool = False


class Block(NamedTuple):
    """Values and their estimated errors at some rows of x, y and z."""

    points: np.ndarray
    state: State


@dataclass
class Record:
    """Where soil softens, `misfits` has the largest and the mean one of each iteration. `remarks` are on strains."""

    answers: dict[float, Answer] = field(default_factory=dict)
    failures: dict[float, str] = field(default_factory=dict)
    warnings: list[tuple[float, str]] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    surface: Line | None = None
    softening: Softening = LINEAR
    misfits: Sequence[tuple[float, float]] = ()
    remarks: list[str] = field(default_factory=list)

    def note(self, outcome: Outcome, is_first: bool) -> None:
        """Of a solve that reaches further into the far field than the first, only the warnings count."""
        if isinstance(outcome, Response):
            self.warnings += [(outcome.frequency, text) for text in outcome.warnings]
            if is_first:
                figures = outcome.unknowns, outcome.error, outcome.footing_motion, outcome.impedance
                self.answers.setdefault(outcome.frequency, Answer(outcome.frequency, *figures))
        elif is_first:
            self.failures[outcome.frequency] = outcome.message

    def recall(self, points: np.ndarray, frequencies: Sequence[float], gradients: bool) -> tuple[State, np.ndarray]:
        """Also returns whether each frequency was found for all of the points."""
        blank = State.blank(np.array(frequencies, dtype=float), len(points), gradients)
        state = State(blank.frequencies, blank.values, np.full((*blank.values.shape[:2], 2), np.nan))
        is_found = np.tile(np.isnan(points).any(axis=1), (len(frequencies), 1))
        for block in list(self.blocks):
            if block.state.has_gradients or not gradients:
                rows, columns = _matches(state.frequencies, block.state.frequencies), _matches(points, block.points)
                own, theirs = (np.ix_(rows[side], columns[side]) for side in (0, 1))
                state.values[own] = block.state.values[theirs][..., : state.values.shape[-1]]
                state.errors[own], is_found[own] = block.state.errors[theirs], True
        return state, np.asarray(is_found.all(axis=1))


def _matches(wanted: np.ndarray, known: np.ndarray) -> np.ndarray:
    """The indices, in each, of the values that both have."""
    keys, known_keys = (map(tuple, own.tolist()) if own.ndim > 1 else own.tolist() for own in (wanted, known))
    places = {value: index for index, value in enumerate(known_keys)}
    pairs = [(index, places[value]) for index, value in enumerate(keys) if value in places]
    return np.array(pairs, dtype=int).reshape(-1, 2).T
