"""A layer table and its shapes, laid out as the subdomains and far fields that the solver takes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from sbfem_gui.geometry.curves import Curve, polygon, stretch_between
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.model.chains import Outlines
from sbfem_gui.model.edits.entries import CONDITIONS, entry
from sbfem_gui.model.edits.naming import Namer, PartNames
from sbfem_gui.model.edits.waves import rock_level
from sbfem_gui.model.ground.covering import Covering, cover
from sbfem_gui.model.ground.near_field import Box, near_field
from sbfem_gui.model.ground.shapes import Shape, all_shapes
from sbfem_gui.model.ground.strata import Stratum, ground_outline, strata, surface_curves
from sbfem_gui.model.problems import Item, distinct_names
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Names, Subdomain, Support, Unbounded, as_pair


class Laid(NamedTuple):
    """`owners` has the layer or shape behind each subdomain and far field. Other entries keep their places."""

    model: Model
    owners: dict[Item, Item]
    hidden: list[Item]


def lay(model: Model, box: Box | None = None) -> Laid:
    """What is broken is left out, for the checks to report."""
    assert model.ground
    box, levels = box or near_field(model), strata(model.ground)
    surface = surface_curves(model, box.left, box.right)
    switched_on = (shape for shape in all_shapes(model) if not model.subdomains[shape.item.key].off)
    shapes = [shape for shape in switched_on if polygon_of(shape.face).is_valid]
    covering = cover(levels, ground_outline(surface, box.bottom), shapes)
    namer = Namer(replace(model, ground=None, subdomains=(), unbounded=(), variants=()), covering.tolerance)
    parts = list(_parts(model, covering, namer))
    far = list(_far_fields(model, levels, (surface[0].start, surface[-1].end), box.bottom, namer, covering.tolerance))
    supports = (*model.supports, *_bedrock(covering.held, box, namer))
    laid = replace(
        namer.model,
        subdomains=tuple(part for _, part in parts),
        unbounded=tuple(field for _, field in far),
        supports=supports,
        waves=tuple(replace(wave, at=wave.at or (0.0, rock_level(model.ground))) for wave in model.waves),
    )
    owners = {Item("subdomains", index): owner for index, (owner, _) in enumerate(parts)}
    owners |= {Item("unbounded", index): owner for index, (owner, _) in enumerate(far)}
    return Laid(_round_bends(laid, surface, shapes), owners, covering.hidden)


def _parts(model: Model, covering: Covering, namer: Namer) -> Iterator[tuple[Item, Subdomain]]:
    """The layers from the top, and then the shapes."""
    names, shape_names = PartNames(()), distinct_names(model.subdomains, "subdomains")
    counts, taken = Counter(item for item, _ in covering.faces), set[str]()
    for item, face in sorted(covering.faces, key=lambda pair: (pair[0], as_pair(pair[1][0][0].start))):
        own = entry(model, item)
        name = own.material if item.kind == "layers" else shape_names[item.key]
        like = Subdomain(names.for_piece(name) if name in taken else names.for_new(name), own.material)
        taken.add(name)
        if item.kind == "subdomains":
            like = replace(like, footing=own.footing, centre=own.centre if counts[item] == 1 else None)
        part = namer.subdomain(like, face)
        # A lens that is too thin to tell its two sides apart has become the one edge that its neighbours share.
        if len(part.boundary) > 2:
            yield item, part


def _far_fields(
    model: Model, levels: list[Stratum], tops: tuple[complex, complex], bottom: float, namer: Namer, tolerance: float
) -> Iterator[tuple[Item, Unbounded]]:
    """Layers to both sides, down to where the half-space is whole on both, and then that."""
    has_half_space = bool(levels) and levels[-1].base == -math.inf
    floor = min(*(top.imag for top in tops[model.is_revolved :]), levels[-1].top if len(levels) > 1 else math.inf)
    sides = [(tops[1], 1.0, "outward")] if model.is_revolved else zip(tops, (-1.0, 1.0), ("left", "right"))
    for top, direction, side in sides:
        for stratum in levels:
            upper = top.imag if stratum is levels[0] else min(stratum.top, top.imag)
            lower = max(stratum.base, floor) if has_half_space else stratum.base
            if upper - lower > tolerance:
                chain = namer.chain([Curve(complex(top.real, upper), complex(top.real, lower))])
                material = model.layers[stratum.layer].material
                yield (
                    Item("layers", stratum.layer),
                    Unbounded(f"{material}, {side}", material, chain, None, (direction, 0.0)),
                )
    if has_half_space:
        left, right, material = tops[0].real, tops[1].real, model.layers[-1].material
        corners = [complex(left, floor), complex(left, bottom), complex(right, bottom), complex(right, floor)]
        middle, corners = (0.0, corners[1:]) if model.is_revolved else ((left + right) / 2, corners)
        far = Unbounded(f"{material}, below", material, namer.chain(polygon(corners)[:-1]), (middle, floor))
        yield Item("layers", levels[-1].layer), far


def _bedrock(held: list[Curve], box: Box, namer: Namer) -> Iterator[Support]:
    for curve in held:
        yield Support(namer.chain([curve]), ux=0.0, uy=0.0)
        for end in (end for end in curve[:2] if end.real in (box.left, box.right)[namer.model.is_revolved :]):
            yield Support(ray=namer.point(end), ux=0.0, uy=0.0)


def _round_bends(laid: Model, surface: list[Curve], shapes: list[Shape]) -> Model:
    """Between two of its points, a load, support or footing follows the surface or a shape's arcs, if it must."""
    loops = [loop for shape in shapes for loop in shape.face if any(curve.sweep for curve in loop)]
    if len(surface) < 2 and not loops:
        return laid
    topology = Topology(laid)
    tolerance = topology.graph.tolerance
    namer, outlines = Namer(laid, tolerance), Outlines(laid)

    def following(first: str, second: str) -> Names:
        if first not in laid.points or second not in laid.points or topology.trace((first, second)):
            return (second,)
        way = _way_between(outlines.point(first), outlines.point(second), surface, loops, tolerance)
        return (*namer.chain(way)[1:-1], second) if way else (second,)

    def rerouted(old: Any) -> Any:
        return replace(old, along=sum((following(*pair) for pair in pairwise(old.along)), tuple(old.along[:1])))

    conditions: dict[str, Any] = {kind: tuple(map(rerouted, getattr(laid, kind))) for kind in CONDITIONS}
    return replace(namer.model, **conditions)


def _way_between(
    start: complex, end: complex, surface: list[Curve], loops: list[list[Curve]], tolerance: float
) -> list[Curve]:
    """The shortest, unless another is as short."""

    def both_ways(curves: list[Curve]) -> list[list[Curve]]:
        back = [curve.reversed() for curve in reversed(curves)]
        return [way for own in (curves, back) if (way := stretch_between(own, start, end, tolerance))]

    arcs = [way for loop in loops for way in both_ways(loop + loop) if all(curve.sweep for curve in way)]
    ways = sorted(((sum(curve.length for curve in way), way) for way in both_ways(surface) or arcs), key=itemgetter(0))
    is_clear = len(ways) == 1 or (len(ways) > 1 and ways[1][0] - ways[0][0] > 10 * tolerance)
    return ways[0][1] if is_clear else []
