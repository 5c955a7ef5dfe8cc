"""A far field as a polygon, for questions of overlap and containment."""

from __future__ import annotations

import shapely

from sbfem_gui.geometry.curves import Curve, coordinates
from sbfem_gui.geometry.polygons import chord_points
from sbfem_gui.model.topology import FarField, Topology


def far_polygon(topology: Topology, far: FarField, reach: float) -> shapely.Polygon:
    """The far field, out to at least `reach` beyond its boundary."""
    curves = topology.graph.curves(far.chain)
    inner = [*chord_points(curves), curves[-1].end]
    fine = [point for curve in curves for point in _fanned(curve, far)] + [curves[-1].end]
    outer = [point + 2 * reach * far.heading(point) for point in fine]
    if far.is_ring:
        return shapely.Polygon(coordinates(outer[:-1]), [coordinates(inner[:-1])])
    return shapely.Polygon(coordinates(inner + outer[::-1]))


def _fanned(curve: Curve, far: FarField) -> list[complex]:
    """Points of a curve, without its end, whose rays are at most 45° apart."""
    if abs(far.heading(curve.start) - far.heading(curve.end)) < 0.75 and abs(curve.sweep) < 0.5:
        return [curve.start]
    return _fanned(curve.part(0, 0.5), far) + _fanned(curve.part(0.5, 1), far)
