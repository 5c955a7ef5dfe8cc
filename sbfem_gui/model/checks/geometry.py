"""Checks of shapes: outlines that cross, centres that cannot see, overlaps and gaps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely

from sbfem_gui.geometry.arrangement import arrange
from sbfem_gui.geometry.curves import cross, turn
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.geometry.polygons import ARC_STEP, polygon_of
from sbfem_gui.geometry.visibility import clearance, faces_direction, hidden_edges
from sbfem_gui.model.derived.far_groups import far_groups
from sbfem_gui.model.derived.far_outline import far_polygon
from sbfem_gui.model.derived.probes import section_point
from sbfem_gui.model.derived.rim import onto_rim, rounding_reach
from sbfem_gui.model.numbers import point_text
from sbfem_gui.model.problems import Item, Problem, about, label
from sbfem_gui.model.topology import PARALLEL, FarField, Region, Topology
from sbfem_gui.model.values import Vector

# Far fields are compared out to this many model sizes.
FAR_REACH = 1e3
# A point this near to a free edge, as a fraction of the model's size, was probably meant to touch it.
NEAR_MISS = 2e-4


def geometry_problems(topology: Topology) -> Iterator[Problem]:
    shapes: dict[Item, shapely.Polygon] = {}
    for region in topology.regions:
        shape = polygon_of([topology.graph.curves(loop) for loop in region.loops])
        if shape.is_valid and not any(_arcs_cross(topology, loop) for loop in region.loops):
            shapes[region.item] = shape
            yield from _star_convexity(topology, region)
        else:
            yield about(topology.model, region.item, _invalid_outline(topology, region))
    for far in topology.far_fields:
        if complaint := _far_complaint(topology, far):
            yield about(topology.model, far.item, complaint)
        else:
            shapes[far.item] = shapely.make_valid(far_polygon(topology, far, FAR_REACH * topology.size))
    yield from _overlaps(topology, shapes)
    yield from _near_misses(topology)
    if all(far.item in shapes for far in topology.far_fields):
        yield from _ray_problems(topology)
    if len(shapes) == len(topology.model.subdomains) + len(topology.model.unbounded):
        yield from _probes_outside(topology, list(shapes.values()))


def _arcs_cross(topology: Topology, loop: list[Use]) -> bool:
    """Near a sharp corner, arcs can cross where their chords do not."""
    curves = topology.graph.curves(loop)
    return any(curve.sweep for curve in curves) and len(arrange(curves, topology.graph.tolerance).faces) > 1


def _invalid_outline(topology: Topology, region: Region) -> str:
    if all(
        polygon_of([topology.graph.curves(loop)]).is_valid and not _arcs_cross(topology, loop) for loop in region.loops
    ):
        return "has a hole that crosses its outline or another hole, or lies outside it."
    return "has an outline that crosses or touches itself."


def _star_convexity(topology: Topology, region: Region) -> Iterator[Problem]:
    if region.centre is None or len(region.loops) > 1:
        return
    loop = region.loops[0]
    hidden = hidden_edges(topology.graph.curves(loop), region.centre, topology.graph.tolerance)
    if hidden:
        edge = topology.span_name(loop[hidden[0]].span)
        text = f"is not star-convex about its centre, which cannot see the edge {edge}."
        yield about(topology.model, region.item, f"{text} Move the centre, or leave it automatic.")


def _far_complaint(topology: Topology, far: FarField) -> str | None:
    curves = topology.graph.curves(far.chain)
    for use, curve in zip(far.chain, curves):
        edge = topology.span_name(use.span)
        if far.centre is None and not faces_direction(curve, far.direction):
            return f"has rays that run along or back across its edge {edge}. Change its direction."
        if far.centre is not None and clearance(curve, far.centre) <= topology.graph.tolerance:
            return f"is not star-convex about its centre, which cannot see the edge {edge}. Move the centre."
    seen = sum(turn(far.ray(c.start), far.ray(c.end)) % (2 * np.pi) for c in curves if far.centre is not None)
    return "winds around its centre more than once, so its rays overlap." if seen > 2 * np.pi + 1e-6 else None


def _overlaps(topology: Topology, shapes: dict[Item, shapely.Polygon]) -> Iterator[Problem]:
    items, polygons = list(shapes), np.array(list(shapes.values()))
    if len(items) < 2:
        return
    first, second = shapely.STRtree(polygons).query(polygons)
    first, second = first[first < second], second[first < second]
    inside = shapely.relate_pattern(polygons[first], polygons[second], "2********")
    for one, other in zip(first[inside], second[inside]):
        if _is_real_overlap(topology, common := shapely.intersection(polygons[one], polygons[other])):
            subject = "has rays that overlap" if items[other].kind == "unbounded" else "overlaps"
            text = f"{subject} {label(topology.model, items[one])}{_where(topology, common)}"
            yield about(topology.model, items[other], text)


def _where(topology: Topology, common: shapely.Geometry) -> str:
    if common.length > 10 * topology.size:
        return "."
    point, depth = common.representative_point(), 4 * common.area / common.length
    place = f" near ({point.x + topology.origin.real:.7g}, {point.y + topology.origin.imag:.7g})"
    is_slight = depth < 10 * NEAR_MISS * topology.size
    return f"{place}, by about {depth:.1g} m. Give its points more digits." if is_slight else f"{place}."


def _is_real_overlap(topology: Topology, common: shapely.Geometry) -> bool:
    """Bonded rays may differ by a rounding error, which leaves a long sliver."""
    slack = topology.graph.tolerance + (2 * PARALLEL * common.length if common.length > 10 * topology.size else 0)
    return common.area > slack * common.length / 4


def _near_misses(topology: Topology) -> Iterator[Problem]:
    graph, margin = topology.graph, NEAR_MISS * topology.size
    free = [index for index in range(len(graph.spans)) if topology.is_free(index)]
    for index, near in zip(free, graph.vertices_near([graph.spans[index].curve for index in free], margin)):
        span = graph.spans[index]
        for vertex in near:
            if vertex in span[:2] or vertex not in topology.leaving or _is_behind(topology, index, vertex):
                continue
            gap = span.curve.distance(graph.vertices[vertex])
            shortest = min(graph.curve(use).length for use in topology.leaving[vertex])
            if gap < min(margin, 0.01 * shortest, 0.01 * span.curve.length):
                text = f"misses the edge {topology.span_name(index)} by {gap:.2g} m, so they are not bonded."
                yield about(topology.model, Item("points", topology.vertex_names[vertex]), text, blocking=False)


def _is_behind(topology: Topology, span: int, vertex: int) -> bool:
    """Whether the vertex is on the solid's side of a free edge, where a thin part lies between them and no gap."""
    curve, point = topology.graph.curve(Use(span, Use(span, True) in topology.left_of)), topology.graph.vertices[vertex]
    along = curve.parameter(point)
    is_left = cross(curve.tangent(along), point - curve.point(along)) > 0
    is_buried = all(topology.is_bonded(use.span) for use in topology.leaving[vertex])
    return is_buried or (is_left and 0 <= along <= 1)


def _ray_problems(topology: Topology) -> Iterator[Problem]:
    for group in far_groups(topology):
        if not group.is_consistent:
            item = topology.far_fields[next(iter(group.scales))].item
            yield about(topology.model, item, "closes a ring with far fields of other centres. Give them one centre.")
    for vertex, count in Counter(ray.vertex for ray in topology.rays).items():
        if count > 1:
            text = "starts two different rays, so the far fields beside it are not bonded: an open wedge lies between."
            yield about(topology.model, Item("points", topology.vertex_names[vertex]), text, blocking=False)


def _probes_outside(topology: Topology, shapes: list[shapely.Polygon]) -> Iterator[Problem]:
    radii = [span.curve.radius for span in topology.graph.spans if span.curve.sweep]
    slack = topology.graph.tolerance + min(max(radii, default=0), topology.size) * ARC_STEP**2 / 8
    for index, probe in enumerate(topology.model.probes):
        for pair in filter(None, (probe.at, probe.to)):
            point = section_point(topology.model, pair) - topology.origin
            if not shapely.dwithin(shapes, shapely.Point(point.real, point.imag), slack).any():
                yield _off_the_solid(topology, Item("probes", index), pair)


def _off_the_solid(topology: Topology, probe: Item, given: Vector) -> Problem:
    point = section_point(topology.model, given)
    if miss := abs(onto_rim(topology, np.array([point]), rounding_reach(topology))[0] - point):
        return about(
            topology.model, probe, f"lies {miss:.1g} m outside the model, and is read on its surface.", blocking=False
        )
    return about(topology.model, probe, f"lies outside the model, at {point_text(given)}.")
