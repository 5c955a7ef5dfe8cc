"""The parts of the far field that guide waves: layers, and wedges so narrow that they are layers in effect."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import Curve, cross, turn
from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.derived.restraints import held_rays
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import IN_PLANE, Harmonic
from sbfem_gui.model.topology import FarField, Topology
from sbfem_gui.model.values import Material, Plane

# In radians: the widest wedge that guides waves. In a wider one the complex path itself damps a backward wave.
WIDEST_GUIDE = 0.1
# The sine of the widest angle from an axis at which layers are tubes. Beyond it they soon become flat.
TUBE = 0.2
# Of log G across a sublayer of softened soil. Its damping is high, and blurs all finer detail of its waves.
SUBLAYER_CHANGE = 0.5
NO_VERTEX = -1


class Face(NamedTuple):
    """What acts on a ray: supports along (0) or across (1) the layers or along z (2), or the ground `beyond` it."""

    held: set[int]
    beyond: Material | None


class Stack(NamedTuple):
    """Bonded layers as (material, thickness), with a face before, between and after them.

    `openings` is how much each thickens per metre: 0 between parallel rays. Layers that run along an axis are
    tubes, listed outward from their inner `radius`.
    """

    layers: list[tuple[Material, float]]
    openings: list[float]
    faces: list[Face]
    plane: Plane
    harmonics: tuple[Harmonic, ...] = (IN_PLANE,)
    radius: float | None = None

    def mirrors(self, other: Stack) -> bool:
        """Whether it is the other's mirror image, which guides the same waves."""
        own, theirs = ([(material, round(size, 9)) for material, size in stack.layers] for stack in (self, other))
        is_flat = self.radius is None and other.radius is None and not any(self.openings + other.openings)
        return is_flat and own == theirs[::-1] and self.faces == other.faces[::-1]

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


def _sublayers(topology: Topology, far: FarField, curve: Curve) -> list[tuple[Material, float]]:
    """Behind one edge of a far field, in its direction."""
    if (zone := topology.softening.zones.get(far.item)) is None:
        return [(topology.material(far.item), cross(far.heading(curve.start), curve.end - curve.start))]
    base, top = sorted((curve.start.imag, curve.end.imag))
    count = 1 + int(np.abs(np.diff(np.log(zone.at(1j * np.linspace(base, top)).modulus))).sum() / SUBLAYER_CHANGE)
    found = [
        (own, upper - lower)
        for own, upper, lower in zone.sublayers(topology.model.plane, np.linspace(base, top, count + 1))
    ]
    return found if curve.start.imag > curve.end.imag else found[::-1]


def _stack(topology: Topology, members: list[int]) -> Stack:
    graph, fields = topology.graph, [topology.far_fields[index] for index in members]
    layers, openings, vertices = [], [], [graph.start(fields[0].chain[0])]
    for far in fields:
        for use, curve, opening in zip(far.chain, graph.curves(far.chain), _openings(topology, far)):
            own = _sublayers(topology, far, curve)
            layers += own
            openings += [opening] * len(own)
            vertices += [NO_VERTEX] * (len(own) - 1) + [graph.end(use)]
    before = next(ray.right for ray in topology.rays if ray.left == members[0])
    after = next(ray.left for ray in topology.rays if ray.right == members[-1])
    outside = [None if i is None else topology.material(topology.far_fields[i].item) for i in (before, after)]
    beyond, direction = (
        [outside[0], *[None] * (len(vertices) - 2), outside[1]],
        fields[0].ray(graph.vertices[vertices[0]]),
    )
    held, is_steep = held_rays(topology), abs(direction.imag) > abs(direction.real)
    names = (1, 0, 2) if is_steep else (0, 1, 2)
    faces = [Face({names[own] for own in held.get(vertex, ())}, ground) for vertex, ground in zip(vertices, beyond)]
    model = topology.model
    if not model.is_revolved or abs(direction.real) > TUBE * abs(direction):
        return Stack(layers, openings, faces, model.plane, harmonics_of(model))
    outward, radius = -1 if direction.imag > 0 else 1, min(graph.vertices[vertex].real for vertex in vertices)
    return Stack(layers[::outward], openings[::outward], faces[::outward], model.plane, harmonics_of(model), radius)
