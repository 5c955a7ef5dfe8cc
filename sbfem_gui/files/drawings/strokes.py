"""An entity as strokes in space: lines, arcs and sampled curves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sbfem_gui.files.drawings.entities import Placement
from sbfem_gui.geometry.curves import FLAT_SWEEP, Curve
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

# A spline or an ellipse becomes arcs that stay within this fraction of its own size.
FIT_TOLERANCE = 2e-4
# The flag of a vertex that steers a spline-fit polyline, and is not on it.
CONTROL_VERTEX = 16
# The flag of a hatch's island that only keeps a label clear.
AROUND_TEXT = 8


class Stroke(NamedTuple):
    """`points` are rows of x, y, z: a line's ends, an arc's ends with its middle between them, or many samples.

    An arc has a `sweep`. It is circular in its own block, which may be stretched where it is placed.
    """

    points: np.ndarray
    sweep: float = 0.0


def strokes_of(entity: Any, placement: Placement) -> Iterator[Stroke]:
    for stroke in _in_own_block(entity):
        if not np.abs(stroke.points).max() < limits.LARGEST_NUMBER:
            raise InputError(f"a {entity.dxftype()} has a coordinate that is not a finite number.")
        yield stroke._replace(points=placement.placed(stroke.points))


def is_hatch(entity: Any) -> bool:
    return entity.dxftype() in ("HATCH", "MPOLYGON")


def _in_own_block(entity: Any) -> Iterable[Stroke]:
    kind, values = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return [Stroke(np.array([values.start.xyz, values.end.xyz]))]
    if kind in ("SPLINE", "ELLIPSE"):
        return _sampled(entity)
    if kind == "POLYLINE" and entity.is_3d_polyline:
        points = [vertex.dxf.location.xyz for vertex in _drawn_vertices(entity)]
        return (Stroke(np.array(pair)) for pair in pairwise(points + points[:1] if entity.is_closed else points))
    axes = np.array([axis.xyz for axis in (entity.ocs().ux, entity.ocs().uy, entity.ocs().uz)])
    return (stroke._replace(points=stroke.points @ axes) for stroke in _in_own_plane(entity))


def _in_own_plane(entity: Any) -> Iterable[Stroke]:
    kind, values = entity.dxftype(), entity.dxf
    if kind == "CIRCLE":
        return _arc(values.center, values.radius, 0.0, 360.0, values.center.z)
    if kind == "ARC":
        return _arc(values.center, values.radius, values.start_angle, values.end_angle, values.center.z)
    if kind == "LWPOLYLINE":
        return _polyline(entity.get_points("xyb"), entity.closed, values.elevation)
    if kind == "POLYLINE":
        corners = [(*vertex.dxf.location.vec2, vertex.dxf.bulge) for vertex in _drawn_vertices(entity)]
        return _polyline(corners, entity.is_closed, values.elevation.z)
    paths = (path for path in entity.paths if not path.path_type_flags & AROUND_TEXT)
    return (stroke for path in paths for stroke in _hatch_path(path, values.elevation.z))


def _drawn_vertices(polyline: Any) -> list[Any]:
    drawn = [vertex for vertex in polyline.vertices if not vertex.dxf.flags & CONTROL_VERTEX]
    return drawn or polyline.vertices


def _hatch_path(path: Any, height: float) -> Iterator[Stroke]:
    if hasattr(path, "vertices"):
        yield from _polyline(path.vertices, True, height)
    for edge in getattr(path, "edges", ()):
        if edge.type.name == "LINE":
            yield _stroke(Curve(complex(*edge.start), complex(*edge.end)), height)
        elif edge.type.name == "ARC":
            yield from _arc(edge.center, edge.radius, edge.start_angle, edge.end_angle, height)
        else:
            yield from (Stroke(np.add(points, (0, 0, height))) for points, _ in _sampled(_smooth_edge(edge)))


def _smooth_edge(edge: Any) -> Any:
    from ezdxf.math import fit_points_to_cad_cv

    if edge.type.name == "SPLINE" and not edge.control_points:
        return fit_points_to_cad_cv(edge.fit_points)
    return edge.construction_tool()


def _stroke(curve: Curve, height: float) -> Stroke:
    points = (curve.start, curve.point(0.5), curve.end) if curve.sweep else (curve.start, curve.end)
    return Stroke(np.array([(point.real, point.imag, height) for point in points]), abs(curve.sweep))


def _polyline(corners: Sequence[Sequence[float]], is_closed: bool, height: float) -> Iterator[Stroke]:
    """Each corner is x, y and the bulge of the edge that leaves it."""
    for (x, y, bulge), (next_x, next_y, _) in pairwise([*corners, *corners[:1]] if is_closed else corners):
        sweep = 4 * math.atan(bulge)
        yield _stroke(Curve(complex(x, y), complex(next_x, next_y), sweep if abs(sweep) > FLAT_SWEEP else 0.0), height)


def _arc(centre: Any, radius: float, start: float, end: float, height: float) -> Iterator[Stroke]:
    """Counter-clockwise, in degrees."""
    span = (end - start) % 360 or (360.0 if end != start else 0.0)
    count = math.ceil(span / 90) if span > 181 else 1
    angles = np.radians(np.linspace(start, start + span, count + 1))
    # Rounded, so that a quarter turn lands exactly on the axis.
    corners = complex(centre.x, centre.y) + radius * np.exp(1j * angles).round(15)
    for first, last in pairwise(corners.tolist()):
        yield _stroke(Curve(first, last, math.radians(span / count)), height)


def _sampled(curve: Any) -> list[Stroke]:
    rough = np.array([point.xyz for point in curve.flattening(math.inf, 16)])
    size = np.linalg.norm(rough - rough[:1], axis=-1).max(initial=0)
    if not 0 < size < limits.LARGEST_NUMBER:
        return []
    return [Stroke(np.array([point.xyz for point in curve.flattening(FIT_TOLERANCE * size / 10, 16)]))]
