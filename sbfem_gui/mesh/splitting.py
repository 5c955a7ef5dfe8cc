"""Dividing a subdomain of any shape into star-convex cells."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sbfem_gui.geometry.curves import dot, loop_area
from sbfem_gui.geometry.visibility import best_centre
from sbfem_gui.mesh.chords import Piece, corner_turn, curves_of, cut
from sbfem_gui.mesh.cuts import Frame, even_cut, frame_of, shaping_cut
from sbfem_gui.mesh.sizing import Sizing
from sbfem_gui.mesh.skeleton import Loop, Skeleton

# The total angle, in radians, by which a cell's boundary may turn the wrong way.
MOST_HOLLOW = 1.1
# The centre's least distance from the boundary's tangents, as a fraction of that in a rectangle.
LEAST_CLEARANCE = 0.4
DEEPEST = 400


class SplitError(Exception):
    """No cut was found near this point."""

    def __init__(self, point: complex) -> None:
        self.point = point


@dataclass(frozen=True)
class Splitter:
    """`size` limits a cell's length, and `slenderness` its length over its width unless it is `short`."""

    skeleton: Skeleton
    sizing: Sizing
    size: float
    slenderness: float
    short: float
    negligible: float
    check: Callable[[], None]

    def split(self, whole: Piece) -> Iterator[tuple[Loop, complex]]:
        """Each cell's boundary and centre."""
        pending = [(whole, 0)]
        while pending:
            self.check()
            piece, depth = pending.pop()
            frame = frame_of(piece[0])
            chord = None
            if frame.width < 100 * self.negligible and loop_area(curves_of(piece[0])) <= 0:
                continue  # Edges that cross by less than the bonding tolerance.
            if len(piece) == 1 and _hollowness(piece[0]) <= MOST_HOLLOW:
                size = self._size_for(piece[0], frame)
                if frame.length > size * (1 + 1e-9):
                    chord = even_cut(self.skeleton, piece, frame, size)
                elif (centre := self._good_centre(piece[0], frame)) is not None:
                    yield _from_lowest_corner(piece[0], centre), centre
                    continue
                elif frame.width < self.negligible:
                    continue  # The very tip of a cusp: no point sees all of it, however small it gets.
            chord = chord or shaping_cut(self.skeleton, piece, frame)
            if chord is None or depth > DEEPEST:
                raise SplitError(frame.middle)
            # The larger part goes first, so that the smaller lines its cuts up with the larger's.
            parts = sorted(cut(self.skeleton, piece, chord), key=lambda part: loop_area(curves_of(part[0])))
            pending += [(part, depth + 1) for part in parts]

    def _size_for(self, loop: Loop, frame: Frame) -> float:
        size = min(self.size, max(self.slenderness * frame.width, self.short))
        if frame.length > 2 * size:
            return size
        near = self.sizing.limit(curves_of(loop), frame.middle, frame.length)
        # Only part of the piece is near, so halve it rather than slice it all.
        return min(size, max(near, 0.65 * frame.length))

    def _good_centre(self, loop: Loop, frame: Frame) -> complex | None:
        curves = curves_of(loop)
        found = best_centre(curves)
        return found[0] if found and found[1] >= LEAST_CLEARANCE * loop_area(curves) / (2 * frame.length) else None


def _from_lowest_corner(loop: Loop, centre: complex) -> Loop:
    """Equal cells share their matrices only if they list their sides in the same order."""
    first = min(range(len(loop)), key=lambda index: dot(loop[index].curve.start - centre, 0.1 + 1j))
    return loop[first:] + loop[:first]


def _hollowness(loop: Loop) -> float:
    curves = curves_of(loop)
    turns = [*map(corner_turn, curves[-1:] + curves, curves), *(curve.sweep for curve in curves)]
    return -math.fsum(angle for angle in turns if angle < 0)
