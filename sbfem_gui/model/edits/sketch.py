"""A model as the editor sees it: named edges and filled shapes, to draw, pick and snap to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from sbfem_gui.geometry.curves import Curve, loop_area, loop_points, unit
from sbfem_gui.geometry.planar_graph import boxes
from sbfem_gui.geometry.polygons import bounding_box, polygon_of
from sbfem_gui.geometry.visibility import best_centre
from sbfem_gui.model.chains import Outlines, loops_of, outline_chains
from sbfem_gui.model.derived.far_outline import far_polygon
from sbfem_gui.model.edits.conform import EdgeName, conform, edge_name
from sbfem_gui.model.edits.waves import shown_place
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Unbounded, as_complex

# Rays are drawn this far, as a fraction of the model's size.
RAY_LENGTH = 0.3
# As fractions of the drawing's size: how far away a wave is still brought into view, and the room left beneath it.
WAVE_DISTANCE, WAVE_ROOM = 3.0, 0.08


def ray_direction(far: Unbounded, point: complex) -> complex:
    vector = point - as_complex(far.centre) if far.centre is not None else as_complex(far.direction or (0, 0))
    return unit(vector) if vector else 0j


def outer_curves(model: Model, index: int) -> list[Curve]:
    """A subdomain's outline, counter-clockwise."""
    curves = [c for c in Outlines(model).chain(loops_of(model.subdomains[index])[0]) if c.start != c.end]
    return curves if not curves or loop_area(curves) > 0 else [curve.reversed() for curve in reversed(curves)]


def best_place(model: Model, index: int) -> complex | None:
    """For a subdomain's centre, or None if no point sees all of it."""
    curves = outer_curves(model, index)
    found = best_centre(curves) if len(curves) > 2 and not model.subdomains[index].holes else None
    return found[0] if found else None


class Sketch:
    """Its `model` is the given one made conforming, with the same items in the same order.

    `laid` is the sketch that loads and supports are put on, which for subdomains made by hand is this one.
    """

    def __init__(self, topology: Topology) -> None:
        self.model = conform(topology)
        self.topology = topology if self.model is topology.model else Topology(self.model)
        self._index()

    @property
    def laid(self) -> Sketch:
        return self

    def on_laid(self, edit: Callable[[Model], Model]) -> Model:
        """The model after an edit that adds loads, supports or footings to the `laid` one."""
        return edit(self.model)

    def laid_edges(self, edges: Sequence[EdgeName]) -> list[EdgeName]:
        return list(edges)

    def base_near(self, place: complex, reach: float) -> Item | None:
        """The layer of a table whose base is there."""
        return None

    def _index(self) -> None:
        self.outlines = Outlines(self.model)
        self.users: dict[EdgeName, list[Item]] = defaultdict(list)
        for item, chain in outline_chains(self.model):
            for pair in pairwise(chain):
                self.users[edge_name(*pair)].append(item)
        curves = ((name, self.outlines.curve(*name)) for name in self.users)
        self.edges = {name: curve for name, curve in curves if curve.start != curve.end}
        self._edge_names, self._point_names = list(self.edges), list(self.model.points)
        self._points = np.array([as_complex(pair) for pair in self.model.points.values()], dtype=complex)
        self._edge_tree = shapely.STRtree(boxes(list(self.edges.values()), 0.0) if self.edges else [])

    def is_free(self, edge: EdgeName) -> bool:
        return len(self.users.get(edge, ())) == 1

    def is_on_axis(self, edge: EdgeName) -> bool:
        is_straight = edge in self.edges and not self.edges[edge].sweep
        return is_straight and self.topology.axis_vertices.issuperset(map(self.topology.vertex_of.get, edge))

    @property
    def ray_length(self) -> float:
        return RAY_LENGTH * self.topology.size * (1 if self.model.subdomains else 3)

    @cached_property
    def solid_on_left(self) -> set[tuple[str, str]]:
        graph, names = self.topology.graph, self.topology.vertex_names
        return {(names[graph.start(use)], names[graph.end(use)]) for use in self.topology.left_of}

    @cached_property
    def rays(self) -> list[tuple[str, Curve]]:
        """Each drawn ray, with the point that it starts from."""
        starts = ((far, name, self.outlines.point(name)) for far in self.model.unbounded for name in far.boundary)
        ends = ((name, point, point + self.ray_length * ray_direction(far, point)) for far, name, point in starts)
        return [(name, Curve(start, end)) for name, start, end in ends if start != end]

    @cached_property
    def bounds(self) -> list[complex] | None:
        points = [*self._points.tolist(), *loop_points((c for c in self.edges.values() if c.sweep), 0.3)]
        points += [ray.point(0.7) for _, ray in self.rays]
        return self._with_waves(points)

    def _with_waves(self, points: list[complex]) -> list[complex] | None:
        """The box round them and the waves' arrows, but for those that are so far off that the model would be lost."""
        if not points:
            return None
        tips = [shown_place(self.model, self.topology, wave) for wave in self.model.waves]
        low, _, high, _ = bounding_box(points)
        size, middle = abs(high - low), (low + high) / 2
        near = [tip for tip in tips if abs(tip - middle) < WAVE_DISTANCE * size]
        return bounding_box([low, high, *near, *(tip - 1j * WAVE_ROOM * size for tip in near)])

    @cached_property
    def shapes(self) -> dict[Item, shapely.Geometry]:
        """Measured from the topology's origin."""
        topology, graph = self.topology, self.topology.graph
        shapes = {region.item: polygon_of([graph.curves(loop) for loop in region.loops]) for region in topology.regions}
        for far in topology.far_fields:
            if far.centre is None or min(c.distance(far.centre) for c in graph.curves(far.chain)) > graph.tolerance:
                shapes[far.item] = far_polygon(topology, far, self.ray_length / 2)
        return shapes

    def point_near(self, place: complex, reach: float, ignored: frozenset[str] = frozenset()) -> str | None:
        distances = np.abs(self._points - place)
        near = sorted(np.flatnonzero(distances <= reach).tolist(), key=distances.__getitem__)
        return next((self._point_names[i] for i in near if self._point_names[i] not in ignored), None)

    def edge_near(self, place: complex, reach: float, ignored: frozenset[str] = frozenset()) -> EdgeName | None:
        square = shapely.box(place.real - reach, place.imag - reach, place.real + reach, place.imag + reach)
        names = (self._edge_names[index] for index in self._edge_tree.query(square))
        rated = [(self.edges[name].distance(place), name) for name in names if ignored.isdisjoint(name)]
        return min(rated)[1] if rated and min(rated)[0] <= reach else None

    def ray_near(self, place: complex, reach: float) -> str | None:
        rated = [(ray.distance(place), name) for name, ray in self.rays]
        return min(rated)[1] if rated and min(rated)[0] <= reach else None

    def part_at(self, place: complex) -> Item | None:
        """The smallest subdomain or far field there."""
        local, items = place - self.topology.origin, list(self.shapes)
        if not items:
            return None
        inside = shapely.contains_xy(list(self.shapes.values()), local.real, local.imag)
        return min((items[i] for i in np.flatnonzero(inside)), key=lambda item: self.shapes[item].area, default=None)

    def within(self, corner: complex, opposite: complex) -> list[Item]:
        """The subdomains that lie wholly in a rectangle; failing those its edges, and failing those its points."""
        low, _, high, _ = bounding_box([corner, opposite])
        x, y = self._points.real, self._points.imag
        inside = (x >= low.real) & (x <= high.real) & (y >= low.imag) & (y <= high.imag)
        names = {self._point_names[index] for index in np.flatnonzero(inside)}
        parts = [
            Item("subdomains", i)
            for i, part in enumerate(self.model.subdomains)
            if part.boundary and names.issuperset(part.boundary)
        ]
        edges = [Item("edges", name) for name in self.edges if names.issuperset(name)]
        return parts or edges or [Item("points", name) for name in sorted(names)]
