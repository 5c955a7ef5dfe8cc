"""Which frequencies share a mesh, a complex path and a basis."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from sbfem_gui.solver.far.radiation import NO_PATH, SHALLOWEST, Radiation, Surroundings, radiation_of
from sbfem_gui.solver.request import Request
from sbfem_gui.solver.scheme import Failure
from sbfem_gui.solver.sweep import shares_a_basis

# A mesh serves down to half its frequency, or further if the model is then only so many wavelengths shorter.
MESH_WAVES = 14.0
# A longer path would be needed below this fraction of the highest frequency.
WIDEST_RATIO = 10.0
# Under waves or a signal, so many frequencies gain more from a shorter path and a smaller basis than a mesh costs.
DENSE, DENSE_RATIO = 60, 4.0
# A basis serves this change in the number of wavelengths across the model.
BASIS_WAVES = 8.0

Frequencies = tuple[float, ...]


@dataclass(frozen=True)
class Band:
    """Rising frequencies that share one mesh and one complex path."""

    frequencies: Frequencies
    radiation: Radiation


def mesh_ranges(request: Request) -> list[Frequencies]:
    """The frequencies that may share a mesh."""
    model, width = request.topology.model, MESH_WAVES * _frequency_per_wave(request)

    def lowest_with(top: float) -> float:
        count = sum(top / WIDEST_RATIO <= frequency <= top for frequency in request.frequencies)
        ratio = DENSE_RATIO if (model.signal or model.waves) and count > DENSE else WIDEST_RATIO
        return max(top / ratio, min(top / 2, top - width))

    return _from_the_top(request.frequencies, lowest_with)


def bands_of(request: Request) -> Iterator[Band]:
    """Of frequencies that share a mesh. One for which there is no path is delivered as a failure."""
    found = request.workspace.get(
        (request.reach, *request.frequencies),
        lambda: Surroundings(request.topology, request.reach).examine(request.frequencies, request.monitor),
    )
    by_grade = defaultdict(list)
    for frequency in request.frequencies:
        if found[frequency].angle < SHALLOWEST:
            request.deliver(Failure(frequency, NO_PATH))
        else:
            by_grade[found[frequency].grade].append((frequency, found[frequency]))
    for entries in by_grade.values():
        frequencies, every = zip(*entries)
        yield Band(frequencies, radiation_of(every))


def stretches(request: Request, frequencies: Sequence[float]) -> list[Frequencies]:
    """The frequencies that share a factorisation."""
    span = max(frequencies) - min(frequencies)
    width = span / max(1, round(span / (BASIS_WAVES * _frequency_per_wave(request)))) * (1 + 1e-9)
    groups = _from_the_top(frequencies, lambda top: top - width)
    return [
        part
        for group in groups
        for part in ([group] if shares_a_basis(request.topology, group) else [(frequency,) for frequency in group])
    ]


def _frequency_per_wave(request: Request) -> float:
    """The step that fits one more of the shortest waves into the model."""
    topology = request.topology
    return topology.slowest_speed / (topology.size + request.reach.farthest)


def _from_the_top(frequencies: Sequence[float], lowest_with: Callable[[float], float]) -> list[Frequencies]:
    left, groups = sorted(set(frequencies)), list[Frequencies]()
    while left:
        lowest = lowest_with(left[-1])
        groups.insert(0, tuple(frequency for frequency in left if frequency >= lowest))
        left = left[: -len(groups[0])]
    return groups
