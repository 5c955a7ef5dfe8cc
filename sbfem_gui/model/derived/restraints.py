"""What the supports hold: the motion at each vertex, and the rigid motions that stay free."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import cross
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Support


class Hold(NamedTuple):
    support: Item
    component: int
    motion: complex


def phasor(degrees: float) -> complex:
    return cmath.rect(1.0, math.radians(degrees))


def prescribed(support: Support) -> dict[int, complex]:
    """The complex motion of each held component: 0 is x, 1 is y."""
    values = enumerate((support.ux, support.uy))
    return {component: value * phasor(support.phase) for component, value in values if value is not None}


def vertices_under(topology: Topology, item: Item) -> set[int]:
    entry = getattr(topology.model, item.kind)[item.key]
    vertices = {vertex for use in topology.chains.get(item, ()) for vertex in topology.graph.spans[use.span][:2]}
    name = getattr(entry, "at", None) or getattr(entry, "ray", None)
    return vertices | ({topology.vertex_of[name]} if name in topology.vertex_of else set())


def holds_by_vertex(topology: Topology) -> dict[int, list[Hold]]:
    holds: dict[int, list[Hold]] = defaultdict(list)
    for index, support in enumerate(topology.model.supports):
        item = Item("supports", index)
        for vertex in vertices_under(topology, item):
            holds[vertex] += [Hold(item, *held) for held in prescribed(support).items()]
    return dict(holds)


def rigid_motions(offsets: np.ndarray) -> np.ndarray:
    """The motion of points for unit x, y and rotation about the origin of their offsets: (points, 2, 3)."""
    motions = np.zeros((len(offsets), 2, 3))
    motions[:, 0, 0] = motions[:, 1, 1] = 1
    motions[:, 0, 2], motions[:, 1, 2] = -offsets.imag, offsets.real
    return motions


def is_mirror(direction: complex, held: set[int]) -> bool:
    """Whether a straight edge is held along its normal alone, as on a line of symmetry."""
    return (held == {0} and abs(direction.real) < 1e-9) or (held == {1} and abs(direction.imag) < 1e-9)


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
            if support.ray and ray.vertex == topology.vertex_of.get(support.ray) and ray.vertex in vertices:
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
        if direction and is_mirror(direction, held)
    )
