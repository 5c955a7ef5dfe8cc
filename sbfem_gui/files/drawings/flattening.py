"""Strokes in space become lines and arcs in the section's plane, clipped as their blocks are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sbfem_gui.files.drawings.entities import Clip, Placement
from sbfem_gui.files.drawings.section_plane import section_plane
from sbfem_gui.files.drawings.strokes import FIT_TOLERANCE, Stroke, is_hatch, strokes_of
from sbfem_gui.geometry.arrangement import arrange, cut_at_crossings, face_contains, tolerance_for
from sbfem_gui.geometry.curves import Curve, arc_through, cross, encloses, polygon
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError


class _Placed(NamedTuple):
    stroke: Stroke
    is_hatch: bool
    clips: tuple[Clip, ...]


class FlatCurves:
    """`lines` and the outlines of `hatches`. `deviation` is the largest that a fit by arcs was allowed."""

    def __init__(self, entities: Sequence[tuple[Any, Placement]]) -> None:
        self.deviation = 0.0
        self.notes: list[str] = []
        self.lines: list[Curve] = []
        self.hatches: list[Curve] = []
        if strokes := _all_strokes(entities):
            self._plane = section_plane([stroke for stroke, _, _ in strokes])
            strokes = self._along_the_plane(strokes)
            self.lines = self._curves([entry for entry in strokes if not entry.is_hatch])
            self.hatches = self._curves([entry for entry in strokes if entry.is_hatch])
        if clips := {clip for _, placement in entities for clip in placement.clips}:
            self.notes.append(f"Clipped blocks, cut off where they are clipped: {len(clips)}.")

    def _along_the_plane(self, strokes: list[_Placed]) -> list[_Placed]:
        """A plan is taken as it is seen from above. From an upright section, what leaves its plane is left out."""
        plane = self._plane
        if plane.is_plan:
            if np.ptp(plane.depths(np.vstack([entry.stroke.points for entry in strokes]))) > 2 * plane.slack:
                self.notes.append("The lines lie at several heights z. They were projected, as seen from above.")
            return strokes
        kept = [entry for entry in strokes if np.abs(plane.depths(entry.stroke.points)).max() <= 2 * plane.slack]
        self.notes.append(plane.describe())
        if len(kept) < len(strokes):
            self.notes.append(f"Lines outside the section's plane, which are left out: {len(strokes) - len(kept)}.")
        return kept

    def _curves(self, strokes: list[_Placed]) -> list[Curve]:
        by_clips: dict[tuple[Clip, ...], list[Curve]] = defaultdict(list)
        for stroke, _, clips in strokes:
            by_clips[clips] += [curve for curve in self._flat(stroke) if curve.start != curve.end]
        while clips := max(by_clips, key=len, default=()):
            by_clips[clips[1:]] += self._clipped(by_clips.pop(clips), clips[0])
        return by_clips[()]

    def _flat(self, stroke: Stroke) -> Iterator[Curve]:
        points = self._plane.flat(stroke.points)
        if len(points) == 2:
            yield Curve(points[0], points[1])
        elif not stroke.sweep:
            yield from self._fitted(points)
        else:
            start, middle, end = points
            unit_arc = Curve(0, 1, stroke.sweep)
            arc = Curve(start, end, stroke.sweep * np.sign(cross(middle - start, end - start)).item())
            if abs(arc.point(0.5) - middle) <= 1e-7 * arc.length:
                yield arc
            else:  # Unequal scales have made an ellipse of it.
                across = (middle - (start + end) / 2) / unit_arc.point(0.5).imag
                yield from self._fitted(
                    [start + p.real * (end - start) + p.imag * across for p in unit_arc.polyline(0.01)]
                )

    def _fitted(self, points: list[complex]) -> Iterator[Curve]:
        tolerance = FIT_TOLERANCE * max(abs(point - points[0]) for point in points)
        self.deviation = max(self.deviation, tolerance)
        third = len(points) // 3
        for part in (points[: third + 1], points[third : 2 * third + 1], points[2 * third :]):
            yield from _fit_arcs(part, 0.8 * tolerance)

    def _clipped(self, curves: list[Curve], clip: Clip) -> list[Curve]:
        """The clip's own edge closes the faces that it cuts through."""
        frame = polygon(self._plane.flat(clip.corners))
        if not curves or not frame:
            return curves
        tolerance = tolerance_for(curves)
        pieces, faces = cut_at_crossings([*curves, *frame], tolerance), arrange(curves, tolerance).faces
        own = [piece for parts in pieces[: len(curves)] for piece in parts]
        edge = [piece for parts in pieces[len(curves) :] for piece in parts]

        def is_shown(point: complex) -> bool:
            return encloses(frame, point) != clip.is_inverted or any(
                side.distance(point) <= tolerance for side in frame
            )

        closing = [piece for piece in edge if any(face_contains(face, piece.point(0.5)) for face in faces)]
        return [piece for piece in own if is_shown(piece.point(0.5))] + closing


def _all_strokes(entities: Sequence[tuple[Any, Placement]]) -> list[_Placed]:
    strokes = []
    for entity, placement in entities:
        own = (stroke for stroke in strokes_of(entity, placement) if np.ptp(stroke.points, axis=0).any())
        strokes += [_Placed(stroke, is_hatch(entity), placement.clips) for stroke in own]
        if len(strokes) > limits.DRAWING_CURVES:
            raise InputError(
                f"it has more lines and arcs than the limit of {limits.DRAWING_CURVES:,}. Choose fewer layers."
            )
    return strokes


def _fit_arcs(points: list[complex], tolerance: float) -> Iterator[Curve]:
    if len(points) < 2:
        return
    middle = len(points) // 2
    if points[0] != points[-1]:
        for curve in (Curve(points[0], points[-1]), arc_through(points[0], points[-1], points[middle])):
            between = ((first + second) / 2 for first, second in pairwise(points))
            if all(curve.distance(point) <= tolerance for point in (*points, *between)):
                yield curve
                return
    if len(points) > 2:
        yield from _fit_arcs(points[: middle + 1], tolerance)
        yield from _fit_arcs(points[middle:], tolerance)
