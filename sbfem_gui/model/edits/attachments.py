"""Loads, supports, footings and probes stay on the shape or the surface that they were put on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.chains import condition_chains, outline_chains
from sbfem_gui.model.derived.probes import at_angle_of, section_pair
from sbfem_gui.model.expressions import Formula
from sbfem_gui.model.ground.shapes import Edge, Shape, edges_along, shapes_of
from sbfem_gui.model.schema import encode
from sbfem_gui.model.sums import combined, followed, minus, nudged
from sbfem_gui.model.values import Footing, Model, Pair, Probe, as_complex

# Of an edge's length.
NEARNESS = 1e-6


def carried_along(model: Model, before: Model) -> Model:
    """Their points take up the formulas of the edges, so that they follow in every variant too."""
    if before.ground is None:
        return model
    carrier, points = _Carrier(model, before), dict(model.points)
    corners = {name for _, chain in outline_chains(model) for name in chain}
    for _, chain in condition_chains(model):
        pairs = [model.points[name] for name in chain if name in model.points]
        loose = [name for name in chain if name in model.points and name not in corners]
        is_new = any(name not in before.points for name in loose)
        if is_new or all(before.points[name] == model.points[name] for name in loose):
            old = pairs if is_new else [before.points.get(name, model.points[name]) for name in chain if name in points]
            owner = carrier.shape_under(old)
            points |= {name: carrier.carried(model.points[name], owner, name not in before.points) for name in loose}
    probes = tuple(_probe(carrier, probe, before) for probe in model.probes)
    footings = tuple(_footing(carrier, footing, before) for footing in model.footings)
    return replace(model, points=points, probes=probes, footings=footings)


def _footing(carrier: _Carrier, footing: Footing, before: Model) -> Footing:
    """A reference point on a shape's edge, as where a machine stands on its block, stays there."""
    if footing not in before.footings or footing.reference is None:
        return footing
    owner = carrier.shape_under([footing.reference])
    return footing if owner is None else replace(footing, reference=carrier.carried(footing.reference, owner, False))


def _probe(carrier: _Carrier, probe: Probe, before: Model) -> Probe:
    """A receiver on the ground stays there, even if a wall's top has come to lie under it."""
    given = [end for end in (probe.at, probe.to) if end]
    ends = [section_pair(before, end) for end in given]
    owner = None if all(map(carrier.was_on_surface, ends)) else carrier.shape_under(ends)
    moved = (carrier.carried(end, owner, probe not in before.probes) for end in ends)
    at, *to = (at_angle_of(before, old, new) for old, new in zip(given, moved))
    return replace(probe, at=at, to=to[0] if to else None)


class _Carrier:
    def __init__(self, model: Model, before: Model) -> None:
        self._model, self._before = model, before
        count = len(model.subdomains) if len(model.subdomains) == len(before.subdomains) else 0
        self._edges = [_matched(shapes_of(before, index), shapes_of(model, index)) for index in range(count)]

    def shape_under(self, pairs: Sequence[Pair]) -> int | None:
        """The uppermost one that had them all on its edges."""
        for index, edges in reversed(list(enumerate(self._edges))):
            if pairs and all(any(_lies_on(old, pair) for old, _ in edges) for pair in pairs):
                return index
        return None

    def was_on_surface(self, pair: Pair) -> bool:
        return any(_lies_on(edge, pair) for edge in _surface_edges(self._before, pair))

    def carried(self, pair: Pair, shape: int | None, is_new: bool) -> Pair:
        if shape is not None:
            old, new = next(edges for edges in self._edges[shape] if _lies_on(edges[0], pair))
            place = _place_on(new.curve, old.curve, as_complex(pair))
        elif self.was_on_surface(pair):
            old = next(edge for edge in _surface_edges(self._before, pair) if _lies_on(edge, pair))
            new, place = _dropped_onto(_surface_edges(self._model, pair), pair)
        else:
            return pair
        if not is_new and encode(old[:2]) == encode(new[:2]) and old.curve == new.curve:
            return pair
        ties = zip(pair, tied(old, as_complex(pair)), tied(new, place))
        # A formula of the user's own stays.
        x, y = (
            nudged(own, float(now)) if isinstance(own, Formula) and encode(own) != encode(was) else now
            for own, was, now in ties
        )
        return x, y


def _matched(old: list[Shape], new: list[Shape]) -> list[tuple[Edge, Edge]]:
    """Each edge before and after. With more storeys or piles, only the outline or the first pile is still the same."""
    shapes = zip(old, new) if len(old) == len(new) else zip(old[:1], new)
    loops = (pair for one, other in shapes for pair in zip(one.loops, other.loops))
    return [edges for one, other in loops if len(one) == len(other) for edges in zip(one, other)]


def _lies_on(edge: Edge, pair: Pair) -> bool:
    return bool(edge.curve.length) and edge.curve.distance(as_complex(pair)) <= NEARNESS * edge.curve.length


def _surface_edges(model: Model, pair: Pair) -> list[Edge]:
    """As far as a little beyond the point."""
    assert model.ground
    names = sorted(model.ground.surface[:1] + model.ground.surface[-1:], key=model.points.__getitem__)
    ends = [model.points[name] for name in names] or [(float(pair[0]), model.ground.level)] * 2
    edges = edges_along(model, model.ground.surface)
    step = max(1.0, *(1e-9 * abs(x) for x, _ in (pair, *ends)))
    for (x, y), beyond in zip(ends, (min(pair[0], ends[0][0]) - step, max(pair[0], ends[1][0]) + step)):
        edges.append(Edge((float(x), y), (beyond, y), Curve(complex(x, y), complex(beyond, y))))
    return edges


def _dropped_onto(edges: list[Edge], pair: Pair) -> tuple[Edge, complex]:
    """Straight up or down, unless it is on one of them still."""
    if edge := next((edge for edge in edges if _lies_on(edge, pair)), None):
        return edge, as_complex(pair)
    meetings = ((edge, *found) for edge in edges for found in edge.curve.meet_line(complex(pair[0]), 1j))
    edge, height, _ = max((own for own in meetings if -NEARNESS <= own[2] <= 1 + NEARNESS), key=lambda own: own[1])
    return edge, complex(pair[0], height)


def _place_on(new: Curve, old: Curve, place: complex) -> complex:
    """On an edge that only grew or moved across itself, a load keeps its length."""
    if new == old:
        return place
    is_shifted = abs(new.end - new.start - old.end + old.start) <= NEARNESS * old.length
    is_parallel = not new.sweep and not old.sweep and abs(new.tangent(0) - old.tangent(0)) <= NEARNESS
    keeps_place = is_parallel and not is_shifted and 0 <= new.parameter(place) <= 1
    moved = new.point(new.parameter(place) if keeps_place else old.parameter(place))
    return complex(float(f"{moved.real:.14g}"), float(f"{moved.imag:.14g}"))


def tied(edge: Edge, place: complex) -> Pair:
    """The place, in the formulas of the edge's ends."""
    (left, low), (right, high) = edge.start, edge.end
    width, height = minus(right, left), minus(high, low)
    if not isinstance(width, Formula) and not isinstance(height, Formula):
        return followed(edge.start, place)
    if not edge.curve.sweep and not height:
        return place.real, nudged(low, place.imag)
    if not edge.curve.sweep and not width:
        return nudged(left, place.real), place.imag
    ratio = (place - edge.curve.start) / (edge.curve.end - edge.curve.start)
    x = combined((1, left), (ratio.real, width), (-ratio.imag, height))
    return x, combined((1, low), (ratio.imag, width), (ratio.real, height))
