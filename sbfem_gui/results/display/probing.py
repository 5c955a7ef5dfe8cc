"""Values at points of a picture, from the solution itself and not from the display mesh."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.probes import at_angle_of, section_point
from sbfem_gui.model.derived.rim import onto_rim
from sbfem_gui.model.derived.symmetry import Mirror, coordinate
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Vector, as_pair, as_triple
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.view import View
from sbfem_gui.results.softening.verticals import soil_of
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.results.time.transfer import Transfer, transfer_of
from sbfem_gui.runtime.monitor import Monitor

RIM_REACH = 2e-3
PIN_DIGITS = 4


def as_pinned(topology: Topology, point: Vector) -> Vector:
    """Rounded. The picture draws arcs as chords, so a point on its rim may be just off the true edge."""
    digits = PIN_DIGITS - math.floor(math.log10(topology.size))
    x, y, z = (round(value, digits) + 0.0 for value in as_triple(point))
    inside = section_point(topology.model, (x, y, z))
    mended = complex(onto_rim(topology, np.array([inside]), RIM_REACH * topology.size)[0])
    return at_angle_of(topology.model, (x, y, z) if z else (x, y), as_pair(mended))


def folded(topology: Topology, point: Vector, mirrors: Sequence[Mirror]) -> tuple[Vector, list[Mirror]]:
    """The point of the model whose image is the given one, and the mirrors that lie between them."""
    inside, crossed, place = complex(np.mean(topology.graph.vertices)) + topology.origin, [], list(as_triple(point))
    # Both sides of an axis belong to the model.
    for mirror in (mirror for mirror in mirrors if mirror.axis or not topology.model.is_revolved):
        offset = place[mirror.axis] - mirror.position
        if offset * (coordinate(inside, mirror.axis) - mirror.position) < 0:
            place[mirror.axis] -= 2 * offset
            crossed.append(mirror)
    return (place[0], place[1], place[2]), crossed


class Probed(NamedTuple):
    """A point's value at each phase, and its estimated error. That is NaN while unknown."""

    value_at: Callable[[float], float]
    error: float


def probe(
    solution: Solution, index: int, view: View, points: Sequence[Vector], monitor: Monitor, clock: Clock | None = None
) -> list[Probed]:
    places, quantity = [folded(solution.topology, point, view.mirrors) for point in points], view.quantity
    inside = np.array([place for place, _ in places]).reshape(-1, 3)
    if quantity.soil is not None:
        soil = soil_of(solution.topology, inside[:, 0] + 1j * inside[:, 1])
        return [Probed(partial(_constant, value), math.nan) for value in soil[quantity.soil].tolist()]
    frequencies = clock.synthesis.grid.tolist() if clock else [solution.model.frequencies[index]]
    state = solution.state(inside, frequencies, quantity.needs_gradients, monitor, estimates=True, share=view.share)
    for column, (_, crossed) in enumerate(places):
        for mirror in crossed:
            state.values[:, column] = State(state.frequencies, state.values[:, column]).reflected(mirror.axis).values
    if clock:
        return _in_time(transfer_of(clock.synthesis, state), view, clock)
    values = (partial(_in_cycle, view, components) for components in quantity.components(state)[0])
    return list(map(Probed, values, quantity.errors(state)[0].tolist()))


def _constant(value: float, phase: float) -> float:
    return value


def _in_cycle(view: View, components: np.ndarray, phase: float) -> float:
    return float(view.quantity.reduce(components, view.part, phase))


def _in_time(transfer: Transfer, view: View, clock: Clock) -> list[Probed]:
    quantity, columns = view.quantity, view.quantity.columns(transfer.state)
    peaks = transfer.peaks(quantity) if view.part == "peak" or quantity.is_still else None

    @lru_cache(1)
    def values(phase: float) -> np.ndarray:
        weights = transfer.synthesis.weights_at(clock.time_at(phase), quantity.derivative)
        return quantity.of_real(np.tensordot(weights, columns, 1).real) if peaks is None else peaks

    def value(point: int, phase: float) -> float:
        return float(values(phase)[point])

    errors = transfer.errors_of(quantity).tolist()
    return [Probed(partial(value, point), error) for point, error in enumerate(errors)]
