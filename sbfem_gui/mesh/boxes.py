"""Far fields as the solver takes them. One that surrounds a box is solved with parallel rays, side by side.

Rays from a centre graze a wide box, and spread without end. Parallel rays leave each side squarely, and the ground
beside the box can be followed far without the ground below it.
"""

from __future__ import annotations

from itertools import count, pairwise
from typing import NamedTuple

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.model.derived.far_groups import far_groups
from sbfem_gui.model.derived.restraints import held_rays
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import PARALLEL, FarField, Topology


class FarPiece(NamedTuple):
    """A far field, or one side of a box. Its rays are `rate` × (point − `centre`) + `direction`.

    `rays` numbers its first and last ray: pieces with the same number are bonded there. Those of `Topology.rays` keep
    their index.
    """

    item: Item
    chain: list[Use]
    rays: tuple[int, int] | None
    centre: complex
    rate: float
    direction: complex


class FarPieces(NamedTuple):
    """The pieces of a group share a radial coordinate. `corners` has the two that meet at each corner of a box."""

    pieces: list[FarPiece]
    groups: list[list[int]]
    corners: list[tuple[int, int]]


def far_pieces(topology: Topology) -> FarPieces:
    boxes, new_rays = box_sides(topology), count(len(topology.rays))
    pieces, corners = list[FarPiece](), list[tuple[int, int]]()
    for group in far_groups(topology):
        for index, scale in group.scales.items():
            far, ends = topology.far_fields[index], _end_rays(topology, index)
            if index in boxes:
                sides = _sides(topology, far, boxes[index], ends, new_rays)
                corners += pairwise([*range(len(pieces), len(pieces) + len(sides)), *[len(pieces)] * far.is_ring])
                pieces += sides
            elif far.centre is None:
                length = topology.size if boxes.keys() & group.scales else scale
                pieces.append(FarPiece(far.item, far.chain, ends, 0j, 0.0, length * far.direction))
            else:
                pieces.append(FarPiece(far.item, far.chain, ends, far.centre, scale, 0j))
    starts = {piece.rays[0]: index for index, piece in enumerate(pieces) if piece.rays}
    bonds = [(i, starts[piece.rays[1]]) for i, piece in enumerate(pieces) if piece.rays and piece.rays[1] in starts]
    return FarPieces(pieces, [sorted(group) for group in connected_groups(range(len(pieces)), bonds)], corners)


def box_sides(topology: Topology) -> dict[int, list[list[Use]]]:
    """The straight sides of each far field that is solved as a box. Its bonded neighbours must be boxes or layers."""
    settings, boxes = topology.model.solver, dict[int, list[list[Use]]]()
    # In a corner, the radial elements of one side are the boundary elements of the other.
    if settings.scheme != "spectral" or settings.radial_order not in (None, settings.order):
        return {}
    for group in far_groups(topology):
        centred = (index for index in group.scales if topology.far_fields[index].centre is not None)
        sides = {index: _square_sides(topology, topology.far_fields[index]) for index in centred}
        if all(sides.values()):
            boxes |= sides
    return boxes


def _end_rays(topology: Topology, index: int) -> tuple[int, int] | None:
    first = [number for number, ray in enumerate(topology.rays) if ray.left == index]
    last = [number for number, ray in enumerate(topology.rays) if ray.right == index]
    return (first[0], last[0]) if first else None


def _normal(topology: Topology, use: Use) -> complex:
    return -1j * topology.graph.curve(use).tangent(0)


def _square_sides(topology: Topology, far: FarField) -> list[list[Use]]:
    """None, unless every turn is a right angle, and the first and last rays leave squarely."""
    graph, sides = topology.graph, [far.chain[:1]]
    within = {graph.start(use) for use in (far.chain if far.is_ring else far.chain[1:])}
    if held_rays(topology).keys() & within or any(curve.sweep for curve in graph.curves(far.chain)):
        return []
    for use in far.chain[1:]:
        turn = _normal(topology, use) / _normal(topology, sides[-1][0])
        if abs(turn - 1) < PARALLEL:
            sides[-1].append(use)
        elif abs(turn - 1j) < PARALLEL:
            sides.append([use])
        else:
            return []
    # Without a corner, it is a layer whose rays open a little.
    return _joined(topology, far, sides) if len(sides) > 1 else []


def _joined(topology: Topology, far: FarField, sides: list[list[Use]]) -> list[list[Use]]:
    """The sides, if they end as they must: a ring squarely or straight on, and any other with its rays square."""
    graph, first, last = topology.graph, _normal(topology, far.chain[0]), _normal(topology, far.chain[-1])
    if not far.is_ring:
        start, end = graph.vertices[graph.start(far.chain[0])], graph.vertices[graph.end(far.chain[-1])]
        return sides if max(abs(far.heading(start) - first), abs(far.heading(end) - last)) < PARALLEL else []
    if abs(first - last) < PARALLEL:
        return [sides[-1] + sides[0], *sides[1:-1]]
    return sides if abs(first - 1j * last) < PARALLEL else []


def _sides(
    topology: Topology, far: FarField, chains: list[list[Use]], ends: tuple[int, int] | None, new_rays: count[int]
) -> list[FarPiece]:
    rays = [next(new_rays) for _ in range(2 * len(chains))]
    if ends:
        rays[0], rays[-1] = ends
    return [
        FarPiece(far.item, chain, (first, last), 0j, 0.0, topology.size * _normal(topology, chain[0]))
        for chain, first, last in zip(chains, rays[::2], rays[1::2])
    ]
