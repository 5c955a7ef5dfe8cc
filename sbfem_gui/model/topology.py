"""Which subdomain touches which, along what, and where the loads and supports act."""

from __future__ import annotations

import copy
import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from sbfem_gui.geometry.curves import cross, loop_area, unit
from sbfem_gui.geometry.planar_graph import PlanarGraph, PointSet, Span, Use, backwards
from sbfem_gui.geometry.visibility import side_faces
from sbfem_gui.model.chains import Outlines, condition_chains, outline_chains, rigid_parts, used_points
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import Item, Problem, about
from sbfem_gui.model.soil.curves import softened
from sbfem_gui.model.soil.zones import LINEAR, Softening
from sbfem_gui.model.values import Material, Model, Names, Support, as_complex

# Points closer than this fraction of the model's size are one: six typed digits still bond.
BONDING = 1e-6
# Rays that differ by less than this angle are one.
PARALLEL = 1e-5
# Not quite 0, so that wave speeds stay finite.
WEIGHTLESS = 1e-12


@dataclass(frozen=True)
class Region:
    """A bounded subdomain. The solid lies to the left of every loop; the first is the outer one."""

    item: Item
    loops: list[list[Use]]
    centre: complex | None

    def centre_on_boundary(self, graph: PlanarGraph) -> bool:
        return self.centre is not None and bool(side_faces(graph.curves(self.loops[0]), self.centre, graph.tolerance))


@dataclass(frozen=True)
class FarField:
    """An unbounded subdomain. The solid lies to the right of its chain."""

    item: Item
    chain: list[Use]
    centre: complex | None
    direction: complex
    is_ring: bool

    def ray(self, point: complex) -> complex:
        return self.direction if self.centre is None else point - self.centre

    def heading(self, point: complex) -> complex:
        """A centre that is being dragged may lie on the point itself."""
        return unit(self.ray(point) or 1)


@dataclass(frozen=True)
class Ray:
    """The side of one far field, or the bond between two. Their indices are in `Topology.far_fields`."""

    vertex: int
    direction: complex
    left: int | None
    right: int | None


class Topology:
    """Coordinates here are measured from `origin`, so that survey coordinates cost no digits later on.

    In a body of revolution x stays the radius. Broken items are left out, so that the checks can go on to the others.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.softening = model, LINEAR
        self._typical: dict[Item, Material] = {}
        self.problems: list[Problem] = []
        self._place_vertices()
        loops = self._trace_outlines()
        self.regions = [self._region(item, uses) for item, uses in loops.items() if item.kind == "subdomains"]
        far = (self._far_field(item, uses[0]) for item, uses in loops.items() if item.kind == "unbounded")
        self.far_fields = [field for field in far if field]

    def with_softening(self, softening: Softening) -> Topology:
        other = copy.copy(self)
        other.softening = softening
        other._typical = {  # noqa: SLF001
            item: softened(self.given_material(item), self.model.plane, *own) for item, own in softening.typical.items()
        }
        return other

    def material(self, item: Item) -> Material:
        """Where soil has softened, it is one that is typical of the part."""
        return self._typical.get(item) or self.given_material(item)

    def given_material(self, item: Item) -> Material:
        """A footing's body has its mass on the footing. Without it, the body follows its rigid outline exactly."""
        part = getattr(self.model, item.kind)[item.key]
        material = self.model.materials[part.material]
        return replace(material, density=WEIGHTLESS * material.density) if getattr(part, "footing", None) else material

    @property
    def slowest_speed(self) -> float:
        return min(shear_speed(self.material(item)) for item in set(self.left_of.values()))

    def span_name(self, span: int) -> str:
        return "–".join(self.vertex_names[vertex] for vertex in self.graph.spans[span][:2])

    def trace(self, names: Names) -> list[Use] | None:
        edges = self._edges(names)
        return None if edges is None else self.graph.trace(edges)

    @cached_property
    def left_of(self) -> dict[Use, Item]:
        """The subdomain on the left of each directed span that has one."""
        owners = {use: region.item for region in self.regions for loop in region.loops for use in loop}
        return owners | {use.reversed(): far.item for far in self.far_fields for use in far.chain}

    def is_bonded(self, span: int) -> bool:
        return Use(span, True) in self.left_of and Use(span, False) in self.left_of

    def is_free(self, span: int) -> bool:
        """Whether it is on the solid's surface."""
        return not self.is_bonded(span) and span not in self.axis_spans

    def is_free_ray(self, ray: Ray) -> bool:
        return None in (ray.left, ray.right) and ray.vertex not in self.axis_rays

    @cached_property
    def leaving(self) -> dict[int, list[Use]]:
        """The spans that start at each vertex."""
        leaving = defaultdict(list)
        for index, span in enumerate(self.graph.spans):
            leaving[span.first].append(Use(index, True))
            leaving[span.last].append(Use(index, False))
        return dict(leaving)

    @cached_property
    def chains(self) -> dict[Item, list[Use]]:
        """The spans under each support, load and footing that lies along edges. A footing has its body's too.

        The axis of a body of revolution has no area, so nothing acts on it.
        """
        along = ((item, getattr(self.model, item.kind)[item.key].along) for item, _ in condition_chains(self.model))
        chains = {item: uses for item, names in along if (uses := self.trace(names))}
        for index, footing in enumerate(self.model.footings):
            item, parts = Item("footings", index), rigid_parts(self.model, footing)
            outline = [use for region in self.regions if region.item in parts for loop in region.loops for use in loop]
            if outline:
                chains[item] = list({use.span: use for use in (*chains.get(item, ()), *outline)}.values())
        return {item: [use for use in uses if use.span not in self.axis_spans] for item, uses in chains.items()}

    @cached_property
    def axis_vertices(self) -> set[int]:
        return {index for index, point in enumerate(self.graph.vertices) if self.model.is_revolved and not point.real}

    @cached_property
    def axis_spans(self) -> set[int]:
        spans = enumerate(self.graph.spans)
        return {index for index, span in spans if self.axis_vertices.issuperset(span[:2]) and not span.curve.sweep}

    @cached_property
    def axis_rays(self) -> set[int]:
        """The vertices at which they start."""
        return {ray.vertex for ray in self.rays if abs(ray.direction.real) < PARALLEL} & self.axis_vertices

    def held_ray(self, support: Support) -> int | None:
        """The vertex at which it starts, if the support holds one."""
        vertex = self.vertex_of.get(support.ray) if support.ray else None
        return None if vertex in self.axis_rays else vertex

    @cached_property
    def rays(self) -> list[Ray]:
        rays: list[Ray] = []
        open_fields = [(index, far) for index, far in enumerate(self.far_fields) if not far.is_ring]
        for index, far in open_fields:
            vertex = self.graph.start(far.chain[0])
            rays.append(Ray(vertex, far.heading(self.graph.vertices[vertex]), index, None))
        for index, far in open_fields:
            vertex = self.graph.end(far.chain[-1])
            direction = far.heading(self.graph.vertices[vertex])
            for position, ray in enumerate(rays):
                if ray.vertex == vertex and ray.right is None and abs(ray.direction - direction) < PARALLEL:
                    rays[position] = Ray(vertex, ray.direction, ray.left, index)
                    break
            else:
                rays.append(Ray(vertex, direction, None, index))
        return rays

    def _place_vertices(self) -> None:
        used = used_points(self.model)
        names = [name for name in self.model.points if name in used]
        points = [as_complex(self.model.points[name]) for name in names] or [0j]
        self.origin = complex(min(point.real for point in points), min(point.imag for point in points))
        corner = complex(max(point.real for point in points), max(point.imag for point in points))
        self.size = abs(corner - self.origin) or 1.0
        if self.model.is_revolved:
            self.origin -= self.origin.real
        self.outlines = Outlines(self.model, self.origin)
        tolerance = max(min(BONDING * self.size, 0.01 * self._shortest_edge()), 1e-9 * self.size)
        vertices = PointSet(tolerance)
        self.vertex_of = {name: vertices.index(self._snapped(self.outlines.point(name), tolerance)) for name in names}
        self.graph = PlanarGraph(vertices.points, tolerance)
        self.vertex_names = {vertex: name for name, vertex in reversed(self.vertex_of.items())}

    def _snapped(self, point: complex, tolerance: float) -> complex:
        return complex(0, point.imag) if self.model.is_revolved and abs(point.real) <= tolerance else point

    def _shortest_edge(self) -> float:
        points = self.model.points
        edges = (edge for _, chain in outline_chains(self.model) for edge in pairwise(chain))
        lengths = (math.dist(points[a], points[b]) for a, b in edges if a in points and b in points)
        return min((length for length in lengths if length > 0), default=self.size)

    def _edges(self, names: Names) -> list[Span] | None:
        if len(names) < 2 or any(name not in self.vertex_of for name in names):
            return None
        edges = [Span(self.vertex_of[a], self.vertex_of[b], self.outlines.curve(a, b)) for a, b in pairwise(names)]
        return None if any(edge.first == edge.last for edge in edges) else edges

    def _trace_outlines(self) -> dict[Item, list[list[Use]]]:
        chains = [(item, names, self._edges(names)) for item, names in outline_chains(self.model)]
        broken = {item for item, names, edges in chains if edges is None or _is_too_short(item, names)}
        for item, names, _ in chains:
            if item in broken:
                self._report_zero_length(item, names)
        whole = [(item, edges) for item, _, edges in chains if edges and item not in broken]
        traced = iter(self.graph.add([edge for _, edges in whole for edge in edges]))
        loops: dict[Item, list[list[Use]]] = defaultdict(list)
        for item, edges in whole:
            loops[item].append([use for _ in edges for use in next(traced)])
        return loops

    def _report_zero_length(self, item: Item, names: Names) -> None:
        for first, second in pairwise(names):
            if self.vertex_of.get(first, -1) == self.vertex_of.get(second):
                self.problems.append(about(self.model, item, f"has an edge of zero length: {first}–{second}."))

    def _region(self, item: Item, loops: list[list[Use]]) -> Region:
        oriented = [
            loop if (loop_area(self.graph.curves(loop)) > 0) == (index == 0) else backwards(loop)
            for index, loop in enumerate(loops)
        ]
        centre = self.model.subdomains[item.key].centre
        return Region(item, oriented, None if centre is None else as_complex(centre) - self.origin)

    def _far_field(self, item: Item, chain: list[Use]) -> FarField | None:
        entry = self.model.unbounded[item.key]
        curves = self.graph.curves(chain)
        centre: complex | None
        if entry.centre is not None:
            centre, direction = as_complex(entry.centre) - self.origin, 0j
            swept = sum(curve.swept_area(centre) for curve in curves if centre is not None)
        elif entry.direction is not None and any(entry.direction):
            centre, direction = None, unit(as_complex(entry.direction))
            swept = cross(direction, curves[-1].end - curves[0].start)
        else:
            return None
        is_ring = self.graph.start(chain[0]) == self.graph.end(chain[-1])
        return FarField(item, chain if swept >= 0 else backwards(chain), centre, direction, is_ring)


def _is_too_short(item: Item, names: Names) -> bool:
    return item.kind == "subdomains" and len(names) < 4
