"""Telling the ground from what is built on it."""

from __future__ import annotations

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.derived.bodies import bonds
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology

# Earth does not stand more steeply than this on another material.
STEEPEST_SLOPE = 3.0


def ground_parts(topology: Topology) -> set[Item]:
    """All that reaches a far field without passing through a structure. With no far field, everything."""
    parts = list(dict.fromkeys(topology.left_of.values()))
    if not topology.far_fields:
        return set(parts)
    material = {part: getattr(topology.model, part.kind)[part.key].material for part in parts}
    soils, links = {material[far.item] for far in topology.far_fields}, list(bonds(topology))
    alike = connected_groups(parts, [(one, other) for one, other in links if material[one] == material[other]])
    standing = {part for part in _standing(topology, material) if material[part] not in soils}
    built = {part for group in alike if standing.intersection(group) for part in group}
    rest = connected_groups(
        [part for part in parts if part not in built], [link for link in links if built.isdisjoint(link)]
    )
    return {part for group in rest if any(kind == "unbounded" for kind, _ in group) for part in group}


def _standing(topology: Topology, material: dict[Item, str]) -> set[Item]:
    """The parts with a free wall that rises from the free top of another material."""
    graph, walls, floors = topology.graph, [], {}
    for use, part in topology.left_of.items():
        if topology.is_free(use.span):
            for vertex, along, rising in ((graph.start(use), 0, 1), (graph.end(use), 1, -1)):
                tangent = graph.curve(use).tangent(along)
                if rising * tangent.imag > STEEPEST_SLOPE * abs(tangent.real):
                    walls.append((vertex, part))
                elif tangent.real < 0:
                    floors[vertex] = material[part]
    return {part for vertex, part in walls if floors.get(vertex, material[part]) != material[part]}
