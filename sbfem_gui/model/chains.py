"""The curves that a model's point names stand for."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from sbfem_gui.geometry.curves import Curve, arc_through
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Footing, Model, Names, Subdomain, as_complex


def closed(loop: Names) -> Names:
    """A loop as a chain that returns to its first name."""
    return loop if len(loop) > 1 and loop[0] == loop[-1] else loop + loop[:1]


def loops_of(subdomain: Subdomain) -> list[Names]:
    return [closed(loop) for loop in (subdomain.boundary, *subdomain.holes)]


def outline_chains(model: Model) -> Iterator[tuple[Item, Names]]:
    """Every chain that bounds a subdomain, or the ground from above."""
    for index, subdomain in enumerate(model.subdomains):
        for loop in loops_of(subdomain):
            yield Item("subdomains", index), loop
    for index, far in enumerate(model.unbounded):
        yield Item("unbounded", index), far.boundary
    if model.ground and model.ground.surface and model.layers:
        yield Item("layers", 0), model.ground.surface


def condition_chains(model: Model) -> Iterator[tuple[Item, Names]]:
    """The points that each support, load and footing names."""
    for kind in ("supports", "loads", "footings"):
        for index, entry in enumerate(getattr(model, kind)):
            single = getattr(entry, "at", None) or getattr(entry, "ray", None)
            yield Item(kind, index), entry.along + ((single,) if single else ())


def rigid_parts(model: Model, footing: Footing) -> list[Item]:
    """The subdomains that are a footing's body."""
    parts = enumerate(model.subdomains) if footing.name else ()
    return [Item("subdomains", index) for index, part in parts if part.footing == footing.name]


def used_points(model: Model) -> set[str]:
    return {name for source in (outline_chains, condition_chains) for _, chain in source(model) for name in chain}


class Outlines:
    """Looks curves up by name, in coordinates measured from `origin`."""

    def __init__(self, model: Model, origin: complex = 0j) -> None:
        self._points = model.points
        self._origin = origin
        self._arcs = {frozenset(arc.ends): arc.through for arc in model.arcs}

    def point(self, name: str) -> complex:
        return as_complex(self._points[name]) - self._origin

    def curve(self, first: str, second: str) -> Curve:
        start, end = self.point(first), self.point(second)
        through = self._arcs.get(frozenset((first, second))) if self._arcs else None
        return Curve(start, end) if through is None else arc_through(start, end, as_complex(through) - self._origin)

    def chain(self, names: Names) -> list[Curve]:
        return [self.curve(first, second) for first, second in pairwise(names)]
