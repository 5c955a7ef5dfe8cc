"""Values at points of a picture, from the solution itself and not from the display mesh."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.symmetry import Mirror, coordinate
from sbfem_gui.model.topology import Topology
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.results.surface import reflected
from sbfem_gui.results.view import View
from sbfem_gui.runtime.monitor import Monitor


def folded(topology: Topology, point: complex, mirrors: Sequence[Mirror]) -> tuple[complex, list[Mirror]]:
    """The point of the model whose image is the given one, and the mirrors that lie between them."""
    inside, crossed = complex(np.mean(topology.graph.vertices)) + topology.origin, []
    for mirror in mirrors:
        offset = coordinate(point, mirror.axis) - mirror.position
        if offset * (coordinate(inside, mirror.axis) - mirror.position) < 0:
            point -= 2 * offset * 1j**mirror.axis
            crossed.append(mirror)
    return point, crossed


class Probed(NamedTuple):
    """The complex components of a quantity at a point, and its estimated error there. That is NaN while unknown."""

    components: np.ndarray
    error: float


def probe(solution: Solution, index: int, view: View, points: Sequence[complex], monitor: Monitor) -> list[Probed]:
    places, quantity = [folded(solution.topology, point, view.mirrors) for point in points], view.quantity
    inside = np.array([place for place, _ in places], complex)
    state = solution.state(
        inside, [solution.model.frequencies[index]], quantity.needs_gradients, monitor, estimates=True
    )
    for column, (_, crossed) in enumerate(places):
        for mirror in crossed:
            state.values[:, column] = reflected(State(state.frequencies, state.values[:, column]), mirror).values
    return list(map(Probed, quantity.components(state)[0], quantity.errors(state)[0].tolist()))
