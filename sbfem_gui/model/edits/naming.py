"""Names for new points, arcs and subdomains."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from string import ascii_uppercase

from sbfem_gui.geometry.arrangement import Face
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.geometry.planar_graph import PointSet
from sbfem_gui.model.chains import Outlines, outline_chains
from sbfem_gui.model.edits.conform import arc_of, edge_name
from sbfem_gui.model.values import Model, Names, Subdomain, as_complex, as_pair


def point_names(model: Model) -> Iterator[str]:
    """A to Z, then A1 and so on, skipping those that are taken."""
    names = (f"{letter}{number or ''}" for number in count() for letter in ascii_uppercase)
    return (name for name in names if name not in model.points)


class PartNames:
    """Hands out names that no subdomain has, nor had before the edit."""

    def __init__(self, parts: Sequence[Subdomain]) -> None:
        self._taken = {part.name for part in parts}
        self._numbers: dict[tuple[str, str], Iterator[int]] = {}

    def for_new(self, like: str) -> str:
        """A copy of "pile 1" is "pile 2"."""
        if like and like not in self._taken:
            self._taken.add(like)
            return like
        stem = like.rstrip("0123456789 ") or "subdomain"
        return self._next(f"{stem} ", "", 1 if stem == "subdomain" else 2)

    def for_piece(self, parent: str) -> str:
        """A piece of "layer 1" is "layer 1 (2)", since "layer 2" would be another layer."""
        if parent.rstrip("0123456789 ") == "subdomain":
            return self.for_new("")
        return self._next(re.sub(r" \(\d+\)$", "", parent) + " (", ")", 2)

    def _next(self, before: str, after: str, first: int) -> str:
        numbers = self._numbers.setdefault((before, after), count(first))
        name = next(name for number in numbers if (name := f"{before}{number}{after}") not in self._taken)
        self._taken.add(name)
        return name


class Namer:
    """Reuses the model's points where curves end on them. On a layer table, each shape has points of its own."""

    def __init__(self, model: Model, tolerance: float) -> None:
        self._model, self._tolerance, self._fresh = model, tolerance, point_names(model)
        self._points, self._arcs, self._places = dict(model.points), list(model.arcs), PointSet(tolerance)
        self._names: dict[int, str] = {}
        for name, pair in () if model.ground else model.points.items():
            self._names.setdefault(self._places.index(as_complex(pair)), name)
        outlines = Outlines(model)
        pairs = [pair for _, chain in outline_chains(model) for pair in pairwise(chain)] + [a.ends for a in model.arcs]
        self._middles = {edge_name(*pair): outlines.curve(*pair).point(0.5) for pair in pairs}

    @property
    def model(self) -> Model:
        return replace(self._model, points=dict(self._points), arcs=tuple(self._arcs))

    def point(self, place: complex) -> str:
        index = self._places.index(place)
        if index not in self._names:
            self._names[index] = next(self._fresh)
            self._points[self._names[index]] = as_pair(place)
        return self._names[index]

    def chain(self, curves: Sequence[Curve]) -> Names:
        return (self.point(curves[0].start), *(name for curve in curves for name in self._ends(curve)))

    def subdomain(self, like: Subdomain, face: Face) -> Subdomain:
        if self._model.ground:
            self._names.clear()
        boundary, *holes = (self.chain(loop)[:-1] for loop in face)
        return replace(like, boundary=boundary, holes=tuple(holes))

    def _ends(self, curve: Curve) -> list[str]:
        """Two points name one edge only, so a second edge between them gets a point in its middle."""
        ends = self.point(curve.start), self.point(curve.end)
        if ends[0] == ends[1]:
            return []
        known = self._middles.get(edge_name(*ends))
        if known is None:
            self._middles[edge_name(*ends)] = curve.point(0.5)
            self._arcs += [arc_of(ends, curve)] if curve.sweep else []
        elif abs(known - curve.point(0.5)) > 30 * self._tolerance:
            return self._ends(curve.part(0, 0.5)) + self._ends(curve.part(0.5, 1))
        return [ends[1]]
