"""The parts of the far field that guide waves: layers, and wedges so narrow that they are layers in effect."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sbfem_gui.geometry.curves import cross, turn
from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.derived.restraints import prescribed
from sbfem_gui.model.topology import FarField, Topology
from sbfem_gui.model.values import Material, Plane

# In radians: the widest wedge that guides waves. In a wider one the complex path itself damps a backward wave.
WIDEST_GUIDE = 0.1


class Face(NamedTuple):
    """What acts on a ray: supports along (0) or across (1) the layers, or the ground `beyond` it."""

    held: set[int]
    beyond: Material | None


class Stack(NamedTuple):
    """Bonded layers as (material, thickness), with a face before, between and after them.

    `openings` is how much each thickens per metre: 0 between parallel rays.
    """

    layers: list[tuple[Material, float]]
    openings: list[float]
    faces: list[Face]
    plane: Plane

    def mirrors(self, other: Stack) -> bool:
        """Whether it is the other's mirror image, which guides the same waves."""
        own, theirs = ([(material, round(size, 9)) for material, size in stack.layers] for stack in (self, other))
        return own == theirs[::-1] and self.faces == other.faces[::-1] and not any(self.openings + other.openings)

    def at(self, distance: float) -> Stack:
        layers = zip(self.layers, self.openings)
        return self._replace(layers=[(material, size + opening * distance) for (material, size), opening in layers])


def layer_stacks(topology: Topology) -> Iterator[Stack]:
    openings = [sum(_openings(topology, far)) for far in topology.far_fields]
    narrow = {index for index, opening in enumerate(openings) if opening < WIDEST_GUIDE}
    bonds = {
        ray.right: ray.left
        for ray in topology.rays
        if ray.right is not None and ray.left is not None and {ray.right, ray.left} <= narrow
    }
    for group in connected_groups(sorted(narrow), bonds.items()):
        ordered = [index for index in group if index not in bonds.values()]
        while ordered and ordered[-1] in bonds:
            ordered.append(bonds[ordered[-1]])
        if ordered and sum(openings[index] for index in ordered) < 5 * WIDEST_GUIDE:
            yield _stack(topology, ordered)


def _openings(topology: Topology, far: FarField) -> list[float]:
    polylines = (curve.polyline(0.5) for curve in topology.graph.curves(far.chain))
    return [sum(turn(far.ray(first), far.ray(second)) for first, second in pairwise(line)) for line in polylines]


def _stack(topology: Topology, members: list[int]) -> Stack:
    graph, fields = topology.graph, [topology.far_fields[index] for index in members]
    layers, vertices = [], [graph.start(fields[0].chain[0])]
    for far in fields:
        for use, (start, end, _) in zip(far.chain, graph.curves(far.chain)):
            layers.append((topology.material(far.item), cross(far.heading(start), end - start)))
            vertices.append(graph.end(use))
    before = next(ray.right for ray in topology.rays if ray.left == members[0])
    after = next(ray.left for ray in topology.rays if ray.right == members[-1])
    outside = [None if i is None else topology.material(topology.far_fields[i].item) for i in (before, after)]
    beyond, direction = (
        [outside[0], *[None] * (len(vertices) - 2), outside[1]],
        fields[0].ray(graph.vertices[vertices[0]]),
    )
    faces = [Face(_held(topology, vertex, direction), ground) for vertex, ground in zip(vertices, beyond)]
    return Stack(
        layers, [opening for far in fields for opening in _openings(topology, far)], faces, topology.model.plane
    )


def _held(topology: Topology, vertex: int, direction: complex) -> set[int]:
    supports = (s for s in topology.model.supports if s.ray and topology.vertex_of[s.ray] == vertex)
    is_steep = abs(direction.imag) > abs(direction.real)
    return {component ^ is_steep for support in supports for component in prescribed(support)}
