"""Choosing where to cut a piece, so that its parts are well shaped."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

from sbfem_gui.geometry.curves import Curve, loop_area, loop_points, unit
from sbfem_gui.mesh.chords import Anchor, Chord, Piece, angles, cast, connect, crossings, curves_of, place, sector
from sbfem_gui.mesh.skeleton import Loop, Skeleton

MOST_CORNERS_TRIED = 6


class Frame(NamedTuple):
    """The smallest rectangle around a loop. `axis` runs along its length."""

    middle: complex
    axis: complex
    length: float
    width: float


def frame_of(loop: Loop) -> Frame:
    points = loop_points(curves_of(loop), 0.4)
    chords = sorted((edge.curve.end - edge.curve.start for edge in loop), key=abs, reverse=True)
    frames = [_frame(points, unit(chord)) for chord in chords[: 1 if _is_square_set(chords) else 3]]
    return min(frames, key=lambda frame: frame.length * frame.width)


def _is_square_set(chords: list[complex]) -> bool:
    return all(abs((chord / chords[0]).real * (chord / chords[0]).imag) < 1e-9 for chord in chords[1:3])


def _frame(points: list[complex], axis: complex) -> Frame:
    along, across = [(point / axis).real for point in points], [(point / axis).imag for point in points]
    middle = axis * complex(min(along) + max(along), min(across) + max(across)) / 2
    length, width = max(along) - min(along), max(across) - min(across)
    return Frame(middle, axis, length, width) if length >= width else Frame(middle, axis * 1j, width, length)


def even_cut(skeleton: Skeleton, piece: Piece, frame: Frame, size: float) -> Chord | None:
    """Across a nearly convex piece, so that whole numbers of equal cells fit on both sides: those share their work."""
    count = max(2, math.ceil(frame.length / size - 1e-9))
    ideal = (count // 2 / count - 0.5) * frame.length
    # A cut from a vertex that is there already saves a hanging node, if it costs no extra cell.
    low, high = frame.length / 2 - (count - count // 2) * size, count // 2 * size - frame.length / 2
    slack = 0.5 * frame.length / count
    offsets = (((place(piece, anchor) - frame.middle) / frame.axis).real for anchor in _vertices(skeleton, piece))
    usable = [x for x in offsets if abs(x - ideal) < slack and low - 1e-9 * size <= x <= high + 1e-9 * size]
    offset = min(usable, key=lambda x: abs(x - ideal), default=ideal)
    for chord in _along_line(piece, frame.middle + offset * frame.axis, frame.axis * 1j):
        snapped = _snapped(skeleton, piece, chord, 0.12 * min(frame.width, frame.length / count))
        if _least_angle(piece, snapped) > 0.6:
            return snapped
    return None


def shaping_cut(skeleton: Skeleton, piece: Piece, frame: Frame) -> Chord | None:
    """The best of the chords that remove a re-entrant corner, divide a hollow arc or halve the piece."""
    chords = set(_candidates(piece, frame))
    chords |= {_snapped(skeleton, piece, chord, 0.3 * _length(piece, chord)) for chord in chords}
    area = sum(loop_area(curves_of(loop)) for loop in piece)
    return max(sorted(chords), key=lambda chord: _merit(piece, chord, area), default=None)


def _vertices(skeleton: Skeleton, piece: Piece) -> Iterator[Anchor]:
    for loop_index, loop in enumerate(piece):
        for index, edge in enumerate(loop):
            yield from (Anchor(loop_index, index, fraction) for fraction in skeleton.corners(edge))


def _along_line(piece: Piece, origin: complex, direction: complex) -> Iterator[Chord]:
    for _, anchor in crossings(piece, origin, direction)[:MOST_CORNERS_TRIED]:
        if chord := cast(piece, anchor, -direction):
            yield chord


def _candidates(piece: Piece, frame: Frame) -> Iterator[Chord]:
    for anchor in _hollows(piece, frame):
        leaving, opening = sector(piece, anchor)
        turns = [opening / 2]
        if opening > math.pi + 0.5:
            turns += [math.pi / 2, math.pi, opening - math.pi, opening - math.pi / 2]
        for angle in {round(angle, 12) for angle in turns}:
            if chord := cast(piece, anchor, leaving * cmath.rect(1, angle)):
                yield chord
    yield from _along_line(piece, frame.middle, frame.axis * 1j)
    if frame.width > 0.5 * frame.length:
        yield from _along_line(piece, frame.middle, frame.axis)


def _hollows(piece: Piece, frame: Frame) -> list[Anchor]:
    """Re-entrant corners and places on hollow arcs: the sharpest and most central few."""
    rated = []
    for loop_index, loop in enumerate(piece):
        for index, edge in enumerate(loop):
            corner = Anchor(loop_index, index)
            bend = sector(piece, corner)[1] - math.pi + 0.3 * (edge.curve.sweep < 0)
            if bend > 1e-6:
                rated.append((bend, corner))
            if edge.curve.sweep < 0:
                rated.append((-edge.curve.sweep / 2, Anchor(loop_index, index, 0.5)))

    def rank(entry: tuple[float, Anchor]) -> float:
        return abs(place(piece, entry[1]) - frame.middle) / frame.length - min(entry[0], 0.5)

    return [anchor for _, anchor in sorted(rated, key=rank)[:MOST_CORNERS_TRIED]]


def _length(piece: Piece, chord: Chord) -> float:
    return abs(place(piece, chord.end) - place(piece, chord.start))


def _snapped(skeleton: Skeleton, piece: Piece, chord: Chord, reach: float) -> Chord:
    """With each end moved to a vertex within reach, if there is one."""

    def moved(anchor: Anchor) -> Anchor:
        edge = piece[anchor.loop][anchor.edge]
        nearest = min([*skeleton.corners(edge), 1.0], key=lambda fraction: abs(fraction - anchor.fraction))
        if abs(nearest - anchor.fraction) * edge.curve.length > reach:
            return anchor
        following = Anchor(anchor.loop, (anchor.edge + 1) % len(piece[anchor.loop]))
        return following if nearest == 1 else anchor._replace(fraction=nearest)

    ends = Chord(moved(chord.start), moved(chord.end))
    return chord if ends == chord else connect(piece, *ends) or chord


def _chord_angles(piece: Piece, chord: Chord) -> tuple[tuple[float, float], tuple[float, float]]:
    direction = unit(place(piece, chord.end) - place(piece, chord.start))
    return angles(piece, chord.start, direction), angles(piece, chord.end, -direction)


def _least_angle(piece: Piece, chord: Chord) -> float:
    return min(min(pair) for pair in _chord_angles(piece, chord))


def _merit(piece: Piece, chord: Chord, area: float) -> float:
    """Short cuts between large parts are best; sharp angles and near misses count against them."""
    length = _length(piece, chord)
    side = abs(_area_cut_off(piece, chord)) if chord.start.loop == chord.end.loop else area / 2
    merit = math.sqrt(max(min(side, area - side), 0)) / length
    for pair in _chord_angles(piece, chord):
        merit *= math.sin(min(*pair, math.pi / 2)) ** 2
        if sum(pair) > math.pi + 0.3:
            merit *= 3 if max(pair) < math.pi + 1e-6 else 1.5
    return merit * min(1.0, 4 * _elbow_room(piece, chord) / length)


def _area_cut_off(piece: Piece, chord: Chord) -> float:
    start, end = sorted(chord)
    curves = curves_of(piece[start.loop])[start.edge : end.edge + 1]
    if len(curves) == 1:
        return loop_area([curves[0].part(start.fraction, end.fraction)])
    last = [curves[-1].part(0, end.fraction)] if end.fraction else []
    return loop_area([curves[0].part(start.fraction, 1), *curves[1:-1], *last])


def _elbow_room(piece: Piece, chord: Chord) -> float:
    """How near the chord passes to the rest of the boundary."""
    line = Curve(place(piece, chord.start), place(piece, chord.end))
    room = length = line.length
    for loop in piece:
        for edge in loop:
            curve = edge.curve
            for point in (curve.start, curve.nearest(line.nearest(curve.centre))) if curve.sweep < 0 else curve[:1]:
                along = line.parameter(point)
                if 0.05 < along < 0.95:
                    room = min(room, abs(line.point(along) - point) / (2 * min(along, 1 - along)))
    for anchor in chord:
        if anchor.fraction:
            stub = min(anchor.fraction, 1 - anchor.fraction) * piece[anchor.loop][anchor.edge].curve.length
            room = min(room, max(stub, 0.02 * length))
    return room
