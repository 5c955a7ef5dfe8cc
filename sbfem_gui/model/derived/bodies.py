"""Which subdomains hang together, and whether anything holds them in place."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import pairwise

import numpy as np

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.derived.restraints import holds_by_vertex, rigid_motions
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology

RIGID_MOTIONS = 3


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


def free_motions(topology: Topology, body: list[Item]) -> int:
    """How many rigid motions neither a far field nor the supports prevent."""
    return 0 if any(item.kind == "unbounded" for item in body) else RIGID_MOTIONS - _held_motions(topology, body)


def _held_motions(topology: Topology, body: list[Item]) -> int:
    graph, members = topology.graph, set(body)
    vertices = {graph.start(use) for use, item in topology.left_of.items() if item in members}
    holds = holds_by_vertex(topology)
    held = [(graph.vertices[vertex], hold.component) for vertex in vertices for hold in holds.get(vertex, ())]
    for item, uses in topology.chains.items():
        arcs = (use for use in uses if graph.curve(use).sweep and graph.start(use) in vertices)
        for use in arcs if item.kind == "supports" else ():
            middle = graph.curve(use).point(0.5)
            held += [(middle, hold.component) for hold in holds.get(graph.start(use), ()) if hold.support == item]
    if not held:
        return 0
    motions = rigid_motions(np.array([point for point, _ in held]) / topology.size)
    return int(np.linalg.matrix_rank(motions[np.arange(len(held)), [component for _, component in held]], tol=1e-8))
