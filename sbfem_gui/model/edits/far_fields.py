"""Making far fields: from chosen edges, or for the whole ground at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from sbfem_gui.geometry.curves import Curve, cross, loop_area, unit
from sbfem_gui.geometry.visibility import best_centre, clearance, faces_direction
from sbfem_gui.model.edits.conditions import chains_from, continued_along_rays
from sbfem_gui.model.edits.conform import EdgeName, edge_name
from sbfem_gui.model.edits.entries import appended, entry, fresh_name
from sbfem_gui.model.edits.points import insert_point
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Names, Unbounded, as_pair


def add_far_fields(model: Model, edges: Sequence[EdgeName]) -> Model:
    for chain in chains_from(edges):
        sketch = Sketch(Topology(model))
        if not all(sketch.is_free(edge_name(*pair)) for pair in pairwise(chain)):
            raise InputError("A far field must start from free edges, but one of these has solid on both sides.")
        chain = chain if chain[:2] in sketch.solid_on_left else chain[::-1]
        model = _with_far(model, sketch, chain, sensible_rays(sketch, chain))
    return continued_along_rays(model)


def _with_far(model: Model, sketch: Sketch, chain: Names, rays: Unbounded) -> Model:
    """One far field for each stretch of the chain, of the material inside it."""
    for material, group in groupby(pairwise(chain), key=lambda pair: _material_at(sketch, pair)):
        pairs = list(group)
        name = fresh_name(model, "unbounded", "far layer" if rays.direction else "")
        boundary = (pairs[0][0], *(second for _, second in pairs))
        model = appended(model, "unbounded", replace(rays, name=name, material=material, boundary=boundary))
    return model


def _material_at(sketch: Sketch, pair: EdgeName) -> str:
    return entry(sketch.model, sketch.users[edge_name(*pair)][0]).material


def sensible_rays(sketch: Sketch, chain: Names) -> Unbounded:
    """The side rays continue the boundary that leads up to the chain, if they can. The solid is on its left."""
    curves = sketch.outlines.chain(chain)
    start, end, tolerance = curves[0].start, curves[-1].end, sketch.topology.graph.tolerance
    candidates = []
    if chain[0] != chain[-1]:
        first, last = (_outward(sketch, name, chain) for name in (chain[0], chain[-1]))
        if first and last and abs(first - last) < 1e-9 and all(faces_direction(curve, first) for curve in curves):
            return Unbounded(direction=as_pair(first))
        if first and last and abs(cross(first, last)) > 1e-9:
            candidates.append(start + first * cross(end - start, last) / cross(first, last))
        candidates += [(start + end) / 2, (start + end) / 2 + 0.5j * (end - start)]
    closed = curves if start == end else [*curves, Curve(end, start)]
    if loop_area(closed) > 0 and (found := best_centre(closed)):
        candidates.append(found[0])
    for centre in candidates:
        if all(clearance(curve, centre) > tolerance for curve in curves):
            return Unbounded(centre=as_pair(centre))
    raise InputError(
        "No centre sees all of these edges from inside. A far field must start from a convex outer boundary."
    )


def _outward(sketch: Sketch, name: str, chain: Names) -> complex | None:
    """The direction of a ray that is already at the point, or else that in which the other boundary arrives."""
    vertex = sketch.topology.vertex_of[name]
    if rays := [ray.direction for ray in sketch.topology.rays if ray.vertex == vertex]:
        return rays[0]
    own = {edge_name(*pair) for pair in pairwise(chain)}
    others = sorted((edge for edge in sketch.edges if name in edge and edge not in own), key=sketch.is_free)
    inner = [edge for edge in others if not sketch.is_free(edge)][:1] or others[:1]
    return next((sketch.outlines.curve(edge[edge[0] == name], name).tangent(1) for edge in inner), None)


def extend_to_infinity(model: Model) -> Model:
    """Replaces the far fields by layers at the sides and a half-space beneath, as far as supports leave them open.

    The side toward an axis stays as it is.
    """
    model = settled(replace(model, unbounded=()), model)
    sketch = Sketch(Topology(model))
    underside = _underside(sketch)
    held = {edge_name(*pair) for support in model.supports for pair in pairwise(support.along)}
    if model.is_revolved:
        inner = sketch.outlines.point(underside[0]).real + sketch.topology.graph.tolerance
        held |= {
            edge_name(*pair) for pair in pairwise(underside) if sketch.outlines.curve(*pair).point(0.5).real <= inner
        }
    open_edges = [pair for pair in pairwise(underside) if edge_name(*pair) not in held]
    if not open_edges:
        raise InputError("The sides and the base are all supported, so there is nothing to extend.")
    base = min(sketch.outlines.point(name).imag for name in underside) + sketch.topology.graph.tolerance
    floor = [pair for pair in pairwise(underside) if sketch.outlines.curve(*pair).point(0.5).imag <= base]
    chains = [chain if chain[:2] in sketch.solid_on_left else chain[::-1] for chain in chains_from(open_edges)]
    if floor and all(edge_name(*pair) in held for pair in floor):
        for chain in chains:
            model = _with_layers(model, sketch, chain)
    elif len(chains) == 1:
        model = _with_half_space(model, sketch, chains[0], underside)
    else:
        raise InputError("Supports interrupt the base of the ground. Pick the far field's edges by hand.")
    return continued_along_rays(model)


def _underside(sketch: Sketch) -> Names:
    """The outer boundary from the top of its left side, along the base, to the top of its right side."""
    following = dict(pair for pair in sketch.solid_on_left if sketch.is_free(edge_name(*pair)))
    if not following:
        raise InputError("Draw the ground first.")
    places, tolerance = {name: sketch.outlines.point(name) for name in following}, sketch.topology.graph.tolerance

    def corner(sign: int) -> str:
        farthest = max(sign * place.real for place in places.values())
        return max(
            (name for name in places if sign * places[name].real >= farthest - tolerance), key=lambda n: places[n].imag
        )

    chain, last = [corner(-1)], corner(1)
    while chain[-1] != last:
        if following.get(chain[-1], chain[0]) in chain:
            raise InputError("The ground must be one connected piece to be extended.")
        chain.append(following[chain[-1]])
    return tuple(chain)


def _with_layers(model: Model, sketch: Sketch, chain: Names) -> Model:
    if len(chain) < 2:
        return model
    curves = sketch.outlines.chain(chain)
    direction = unit(complex(curves[-1].end.imag - curves[0].start.imag or 1))
    if not all(faces_direction(curve, direction) for curve in curves):
        raise InputError("A side of the ground has a step in it, so layers cannot leave it. Straighten the side.")
    return _with_far(model, sketch, chain, Unbounded(direction=as_pair(direction)))


def _with_half_space(model: Model, sketch: Sketch, chain: Names, underside: Names) -> Model:
    """Its centre lies level with the top of the deepest material, so that its side rays are horizontal."""
    heights = {pair: sketch.outlines.curve(*pair).point(0.5).imag for pair in pairwise(chain)}
    deep = _material_at(sketch, min(heights, key=heights.__getitem__))
    own = [index for index, pair in enumerate(pairwise(chain)) if _material_at(sketch, pair) == deep]
    lowest = list(heights).index(min(heights, key=heights.__getitem__))
    own = next(run for _, g in groupby(enumerate(own), lambda e: e[1] - e[0]) if lowest in (run := [i for _, i in g]))
    ends = [sketch.outlines.point(chain[index]) for index in (own[0], own[-1] + 1)]
    is_open = chain[0] == underside[0], chain[-1] == underside[-1]
    if not any(is_open):
        return _with_far(model, sketch, chain, Unbounded(direction=(0.0, -1.0)))
    level = min(end.imag for end, is_free in zip(ends, is_open) if is_free)
    centre = complex((ends[0].real + ends[1].real) / 2 if all(is_open) else ends[is_open[0]].real, level)
    model, chain = _with_points_at(model, sketch, chain, level)
    sketch = Sketch(Topology(model))
    below = [
        i
        for i, c in enumerate(sketch.outlines.chain(chain))
        if c.point(0.5).imag < level - sketch.topology.graph.tolerance
    ]
    radial = chain[below[0] : below[-1] + 2] if below else ()
    if not radial or any(clearance(curve, centre) <= 0 for curve in sketch.outlines.chain(radial)):
        raise InputError(
            "The base of the ground must be convex and of one material. Pick the far field's edges by hand."
        )
    model = _with_layers(model, sketch, chain[: below[0] + 1])
    return _with_layers(
        _with_far(model, sketch, radial, Unbounded(centre=as_pair(centre))), sketch, chain[below[-1] + 1 :]
    )


def _with_points_at(model: Model, sketch: Sketch, chain: Names, level: float) -> tuple[Model, Names]:
    names = [chain[0]]
    for pair in pairwise(chain):
        curve = sketch.outlines.curve(*pair)
        for distance, fraction in curve.meet_line(1j * level, 1):
            if 1e-4 < fraction < 1 - 1e-4 and names[-1] == pair[0]:
                model, name = insert_point(model, pair, complex(distance, level))
                names.append(name)
        names.append(pair[1])
    return model, tuple(names)
