"""Which subdomains hang together, and whether anything holds them in place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import pairwise

import numpy as np

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.derived.restraints import holds_by_vertex
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology


def bodies(topology: Topology) -> list[list[Item]]:
    """Subdomains and far fields that move as one: bonded along an edge, or joined by a footing."""
    links = list(bonds(topology))
    for item in topology.chains:
        if item.kind == "footings":
            links += pairwise(parts_beside(topology, item))
    return connected_groups([region.item for region in topology.regions], links)


def bonds(topology: Topology, except_along: Container[int] = ()) -> Iterator[tuple[Item, Item]]:
    owners = topology.left_of
    for use, item in owners.items():
        if use.forward and use.reversed() in owners and use.span not in except_along:
            yield item, owners[use.reversed()]


def parts_beside(topology: Topology, item: Item) -> list[Item]:
    """On either side of the edges under a support, a load or a footing."""
    sides = (side for use in topology.chains.get(item, ()) for side in (use, use.reversed()))
    return list(dict.fromkeys(topology.left_of[side] for side in sides if side in topology.left_of))


def free_motions(topology: Topology, groups: list[list[Item]]) -> list[int]:
    """For each group of parts, how many rigid motions of the model's harmonics no far field or support prevents."""
    held_at = {harmonic: _held_places(topology, harmonic) for harmonic in harmonics_of(topology.model)}
    vertices_of = defaultdict(set)
    for use, part in topology.left_of.items():
        vertices_of[part].add(topology.graph.start(use))

    def count(group: list[Item], harmonic: Harmonic) -> int:
        if any(part.kind == "unbounded" for part in group):
            return 0
        vertices = {vertex for part in group for vertex in vertices_of[part]}
        held = [place for vertex in vertices for place in held_at[harmonic].get(vertex, ())]
        return len(harmonic.motions) - _prevented_motions(held, harmonic, topology.size)

    return [sum(count(group, harmonic) for harmonic in held_at) for group in groups]


def _held_places(topology: Topology, harmonic: Harmonic) -> dict[int, list[tuple[complex, int]]]:
    """By vertex: each place and component that is held, there or midway along an arc that starts there."""
    graph, holds = topology.graph, holds_by_vertex(topology, harmonic)
    places = {vertex: [(graph.vertices[vertex], hold.component) for hold in own] for vertex, own in holds.items()}
    for item, uses in topology.chains.items():
        arcs = [use for use in uses if item.kind == "supports" and graph.curve(use).sweep]
        for use in arcs:
            start, middle = graph.start(use), graph.curve(use).point(0.5)
            places[start] += [(middle, hold.component) for hold in holds[start] if hold.support == item]
    return places


def _prevented_motions(held: list[tuple[complex, int]], harmonic: Harmonic, size: float) -> int:
    if not held:
        return 0
    motions = harmonic.rigid_motions(np.array([point for point, _ in held]) / size)
    return int(np.linalg.matrix_rank(motions[np.arange(len(held)), [component for _, component in held]], tol=1e-8))
