"""Straight cuts across a piece of a subdomain. A piece is its outer loop, then its holes."""

from __future__ import annotations

import math
from typing import NamedTuple

from sbfem_gui.geometry.curves import Curve, cross, encloses, loop_area, turn, unit
from sbfem_gui.mesh.skeleton import Loop, Skeleton

Piece = list[Loop]
# A hit this near to an edge's end, as a fraction of the edge, is at that end.
AT_END = 1e-7


class Anchor(NamedTuple):
    """A place on a piece's boundary: a fraction, below 1, of one edge."""

    loop: int
    edge: int
    fraction: float = 0.0


class Chord(NamedTuple):
    start: Anchor
    end: Anchor


def curves_of(loop: Loop) -> list[Curve]:
    return [edge.curve for edge in loop]


def place(piece: Piece, anchor: Anchor) -> complex:
    return piece[anchor.loop][anchor.edge].curve.point(anchor.fraction)


def anchor_at(piece: Piece, loop: int, edge: int, fraction: float) -> Anchor:
    if fraction > 1 - AT_END:
        return Anchor(loop, (edge + 1) % len(piece[loop]))
    return Anchor(loop, edge, fraction if fraction > AT_END else 0.0)


def corner_turn(before: Curve, after: Curve) -> float:
    """Positive at a convex corner. At a cusp the tangents cannot tell, but points a little further on can."""
    angle = turn(before.tangent(1), after.tangent(0))
    if abs(angle) < math.pi - 1e-5:
        return angle
    step = 0.1 * min(before.length, after.length)
    arriving, leaving = before.end - before.point(1 - step / before.length), after.point(step / after.length)
    return math.copysign(abs(angle), turn(arriving, leaving - after.start))


def sector(piece: Piece, anchor: Anchor) -> tuple[complex, float]:
    """The solid at an anchor: the direction in which the boundary leaves, and the angle to the left of that."""
    loop = piece[anchor.loop]
    curve = loop[anchor.edge].curve
    opening = math.pi if anchor.fraction else math.pi - corner_turn(loop[anchor.edge - 1].curve, curve)
    return curve.tangent(anchor.fraction), opening


def angles(piece: Piece, anchor: Anchor, direction: complex) -> tuple[float, float]:
    """The two angles into which a direction divides the solid at an anchor. Both are positive if it enters."""
    leaving, opening = sector(piece, anchor)
    first = turn(leaving, direction) % (2 * math.pi)
    return first, opening - first


def crossings(piece: Piece, origin: complex, direction: complex) -> list[tuple[float, Anchor]]:
    """Where a line leaves the solid, by distance from its origin."""
    found = []
    for loop_index, loop in enumerate(piece):
        for index, edge in enumerate(loop):
            for distance, fraction in edge.curve.meet_line(origin, direction):
                if -AT_END <= fraction <= 1 + AT_END and cross(direction, edge.curve.tangent(fraction)) > 0:
                    found.append((distance, anchor_at(piece, loop_index, index, fraction)))
    return sorted(found)


def cast(piece: Piece, start: Anchor, direction: complex) -> Chord | None:
    """The chord from an anchor to the first boundary in a direction, if it runs through the solid."""
    if min(angles(piece, start, direction)) < 1e-3:
        return None
    origin = place(piece, start)
    near = 1e-11 * (abs(origin) + piece[start.loop][start.edge].curve.length)
    ahead = [hit for hit in crossings(piece, origin, direction) if hit[0] > near and hit[1] != start]
    for distance, end in ahead:
        if distance > ahead[0][0] * (1 + 1e-9):
            break
        if min(angles(piece, end, -direction)) > 1e-3:
            return Chord(start, end)
    return None


def connect(piece: Piece, start: Anchor, end: Anchor) -> Chord | None:
    """The chord between two anchors, if nothing is in the way."""
    offset = place(piece, end) - place(piece, start)
    chord = cast(piece, start, unit(offset)) if offset else None
    arrives = chord and chord.end[:2] == end[:2] and abs(chord.end.fraction - end.fraction) < 1e-6
    return Chord(start, end) if arrives else None


def cut(skeleton: Skeleton, piece: Piece, chord: Chord) -> list[Piece]:
    """Two pieces, or one if the chord joins a hole to another loop."""
    start, end = sorted(chord)
    loops = [list(loop) for loop in piece]
    last = _open(skeleton, loops[end.loop], end)
    if start[:2] == end[:2]:
        start = start._replace(fraction=start.fraction / end.fraction)
    first = _open(skeleton, loops[start.loop], start)
    one, other = loops[start.loop], loops[end.loop]
    last += start.loop == end.loop and start.fraction > 0
    across = skeleton.join(skeleton.start(one[first]), skeleton.start(other[last]))
    if start.loop != end.loop:
        loops[start.loop] = [*one[first:], *one[:first], across, *other[last:], *other[:last], across.reversed()]
        return [loops[: end.loop] + loops[end.loop + 1 :]]
    halves = [[*one[first:last], across.reversed()], [*one[last:], *one[:first], across]]
    rest, apart = sorted(halves, key=lambda loop: loop_area(curves_of(loop)))
    holes = [loop for index, loop in enumerate(loops) if index not in (0, start.loop)]
    inside = [encloses(curves_of(apart), hole[0].curve.point(0.5)) for hole in holes]
    remainder = [rest] if start.loop == 0 else [loops[0], rest]
    return [
        [apart, *(hole for hole, is_inside in zip(holes, inside) if is_inside)],
        [*remainder, *(hole for hole, is_inside in zip(holes, inside) if not is_inside)],
    ]


def _open(skeleton: Skeleton, loop: Loop, anchor: Anchor) -> int:
    """Puts a vertex at the anchor, and returns the index of the edge that starts there."""
    if not anchor.fraction:
        return anchor.edge
    loop[anchor.edge : anchor.edge + 1] = skeleton.split(loop[anchor.edge], anchor.fraction)
    return anchor.edge + 1


def join_touching_loops(skeleton: Skeleton, piece: Piece) -> Piece:
    """A hole that touches another loop at a vertex is part of that loop."""
    seen: dict[int, tuple[int, int]] = {}
    for loop_index, loop in enumerate(piece):
        for index, edge in enumerate(loop):
            earlier, position = seen.setdefault(skeleton.start(edge), (loop_index, index))
            if earlier != loop_index:
                joined = piece[earlier][:position] + loop[index:] + loop[:index] + piece[earlier][position:]
                loops = [joined if i == earlier else other for i, other in enumerate(piece) if i != loop_index]
                return join_touching_loops(skeleton, loops)
    return piece
