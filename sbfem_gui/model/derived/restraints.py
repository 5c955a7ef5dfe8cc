"""What the supports hold: the motion at each vertex and on each ray, and beside footings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from sbfem_gui.geometry.curves import cross
from sbfem_gui.model.excitation import imposed, prescribed
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology


class Hold(NamedTuple):
    """`component` counts among those of a harmonic."""

    support: Item
    component: int
    motion: complex


def vertices_under(topology: Topology, item: Item) -> set[int]:
    entry = getattr(topology.model, item.kind)[item.key]
    vertices = {vertex for use in topology.chains.get(item, ()) for vertex in topology.graph.spans[use.span][:2]}
    single = (
        topology.held_ray(entry) if getattr(entry, "ray", None) else topology.vertex_of.get(getattr(entry, "at", ""))
    )
    return vertices if single is None else vertices | {single}


def holds_by_vertex(topology: Topology, harmonic: Harmonic) -> dict[int, list[Hold]]:
    holds: dict[int, list[Hold]] = defaultdict(list)
    for index, support in enumerate(topology.model.supports):
        item, held = Item("supports", index), imposed(support, harmonic)
        for vertex in vertices_under(topology, item):
            holds[vertex] += [Hold(item, *pair) for pair in held.items()]
    return dict(holds)


def held_rays(topology: Topology) -> dict[int, set[int]]:
    """The components that are held on the ray from each vertex."""
    held: dict[int, set[int]] = defaultdict(set)
    for support in topology.model.supports:
        if (vertex := topology.held_ray(support)) is not None:
            held[vertex].update(prescribed(support))
    return dict(held)


def is_mirror(direction: complex, held: set[int]) -> bool:
    """Whether a straight edge is held along its normal alone, as on a line of symmetry."""
    in_plane = held - {2}
    return (in_plane == {0} and abs(direction.real) < 1e-9) or (in_plane == {1} and abs(direction.imag) < 1e-9)


def supports_leaving(topology: Topology, footing: Item) -> Iterator[tuple[int, complex | None, set[int]]]:
    """Where supports run on from a footing: the vertex, the direction if it is straight, and what they hold."""
    vertices, own = vertices_under(topology, footing), {use.span for use in topology.chains[footing]}
    for index, support in enumerate(topology.model.supports):
        held = set(prescribed(support))
        for use in topology.chains.get(Item("supports", index), ()):
            first, last, curve = topology.graph.spans[use.span]
            for vertex in vertices & {first, last} if use.span not in own else ():
                yield vertex, None if curve.sweep else curve.tangent(0), held
        for ray in topology.rays:
            if ray.vertex == topology.held_ray(support) and ray.vertex in vertices:
                yield ray.vertex, ray.direction, held


def footing_is_mirrored(topology: Topology, footing: Item) -> bool:
    """A footing that ends on a line of symmetry is half of one, and cannot turn.

    One that lies along the line is no half, and neither is one with a moment, which symmetry would cancel.
    """
    graph = topology.graph
    points = [curve.point(along) for curve in graph.curves(topology.chains[footing]) for along in (0, 0.5, 1)]
    return not topology.model.footings[footing.key].moment and any(
        any(abs(cross(direction, point - graph.vertices[vertex])) > graph.tolerance for point in points)
        for vertex, direction, held in supports_leaving(topology, footing)
        if direction and is_mirror(direction, held) and not (topology.model.is_revolved and 0 in held)
    )
