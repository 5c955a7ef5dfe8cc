"""Cells centred on a singular point, where grading along the radius alone resolves it."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

from sbfem_gui.geometry.visibility import side_faces
from sbfem_gui.mesh.chords import corner_turn, curves_of
from sbfem_gui.mesh.singularities import Singularity
from sbfem_gui.mesh.skeleton import Edge, Loop, Skeleton

NARROWEST = 0.3


class Fan(NamedTuple):
    """`faces` are the two rays that bound the fan, each from the centre outward."""

    centre: complex
    sides: Loop
    faces: tuple[Loop, Loop]


def carve_fans(skeleton: Skeleton, loop: Loop, singularities: dict[int, Singularity]) -> tuple[Loop, list[Fan]]:
    """Takes a fan out of each singular corner between straight edges. Returns what is left, and the fans."""
    edges, rims, fans = list(loop), [], []
    for index, whole in enumerate(loop):
        before, after = edges[index - 1], edges[index]
        singular = singularities.get(skeleton.start(whole))
        opening = math.pi - corner_turn(before.curve, after.curve) if singular else 0
        rim = []
        if singular and opening > NARROWEST and not before.curve.sweep and not after.curve.sweep:
            edges[index - 1], last_face = skeleton.split(before, 1 - singular.radius / before.curve.length)
            first_face, edges[index] = skeleton.split(after, singular.radius / after.curve.length)
            sides = _rim(skeleton, first_face, last_face.reversed(), opening)
            fans.append(Fan(after.curve.start, sides, ([first_face], [last_face.reversed()])))
            rim = [side.reversed() for side in reversed(sides)]
        rims.append(rim)
    return [part for rim, edge in zip(rims, edges) for part in (*rim, edge)], fans


def _rim(skeleton: Skeleton, first_face: Edge, last_face: Edge, opening: float) -> Loop:
    """Tangents to a circle, so that the rim meets the faces squarely and leaves rectangles beside it."""
    centre, tip = first_face.curve[:2]
    count = math.ceil(opening / (math.pi / 2) - 1e-6) if opening > 0.9 else 0
    step = opening / max(count, 1)
    corners = [centre + (tip - centre) * cmath.rect(1 / math.cos(step / 2), step * (i + 0.5)) for i in range(count)]
    ends = [skeleton.start(face.reversed()) for face in (first_face, last_face)]
    return [skeleton.join(*pair) for pair in pairwise([ends[0], *map(skeleton.add_vertex, corners), ends[1]])]


def fan_about(skeleton: Skeleton, loop: Loop, centre: complex, tolerance: float) -> Fan | None:
    """The fan that a whole subdomain is, if the centre it was given lies on its boundary."""
    in_line = side_faces(curves_of(loop), centre, tolerance)
    if not in_line:
        return None
    start = next(i for i in range(len(loop)) if i not in in_line and (i - 1) % len(loop) in in_line)
    ordered = loop[start:] + loop[:start]
    sides, faces = ordered[: len(loop) - len(in_line)], ordered[len(loop) - len(in_line) :]
    index = next(i for i, edge in enumerate(faces) if edge.curve.distance(centre) <= tolerance)
    if abs(faces[index].curve.end - centre) > tolerance:
        faces[index : index + 1] = skeleton.split(faces[index], faces[index].curve.parameter(centre))
    inward, outward = faces[: index + 1], faces[index + 1 :]
    return Fan(outward[0].curve.start, sides, (outward, [edge.reversed() for edge in reversed(inward)]))
