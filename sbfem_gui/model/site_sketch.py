"""A layer table with shapes on it, as the editor sees it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from sbfem_gui.geometry.arrangement import face_contains
from sbfem_gui.geometry.curves import Curve, encloses, loop_points, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.chains import Outlines, used_points
from sbfem_gui.model.checks.site import site_problems
from sbfem_gui.model.derived.probes import section_point
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.entries import CONDITIONS, entry, renamed, with_field
from sbfem_gui.model.edits.naming import point_names
from sbfem_gui.model.edits.parameters import as_numbers
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.ground.near_field import Box, near_field, softening_depth
from sbfem_gui.model.ground.shapes import Shape, all_shapes
from sbfem_gui.model.ground.strata import Stratum, ground_outline, strata, surface_curves
from sbfem_gui.model.laying import lay
from sbfem_gui.model.problems import InputError, Item, refuse_blocking
from sbfem_gui.model.topology import PARALLEL, Topology
from sbfem_gui.model.values import Model, as_complex

# Loads can be put on the surface this far beyond the near field: so many of its widths, and at least so many metres.
BEYOND, LEAST_BEYOND = 3.0, 100.0
# How much of a site with nothing on it is shown, in metres.
EMPTY_WIDTH = 40.0


def sketch_of(model: Model) -> Sketch:
    return SiteSketch(model) if model.ground else Sketch(Topology(model))


def works_bounds(model: Model) -> list[complex]:
    """Of what is drawn on a layer table, and some ground round it. The near field may be much larger."""
    assert model.ground
    level = model.ground.level
    drawn = [point for shape in all_shapes(model) for point in loop_points(shape.face[0])]
    drawn += [*map(as_complex, model.points.values()), *(section_point(model, probe.at) for probe in model.probes)]
    drawn += [complex(0, level)] * model.is_revolved
    low, _, high, _ = bounding_box([*drawn, complex(drawn[0].real if drawn else 0, level)])
    middle, width = (low.real + high.real) / 2, (high.real - low.real) or EMPTY_WIDTH
    lowest = min([low.imag, *(own.base for own in strata(model.ground) if own.base > level - width / 2)])
    lowest = min(lowest, level - softening_depth(model))
    reach = max(0.6 * width, min(EMPTY_WIDTH / 2, 2 * width))
    left, right = (-reach / 6, 2 * reach) if model.is_revolved else (middle - reach, middle + reach)
    return bounding_box([complex(left, lowest - reach / 8), complex(right, high.imag)])


def made_by_hand(model: Model) -> Model:
    """The subdomains and far fields that a layer table stands for.

    They no longer cover each other, so variants go, and points no longer follow parameters.
    """
    refuse_blocking(site_problems(model))
    laid = lay(model).model
    fixed = replace(laid, points=as_numbers(laid.points), arcs=as_numbers(laid.arcs), probes=as_numbers(laid.probes))
    waves = tuple(replace(wave, at=as_numbers(wave.at)) for wave in laid.waves)
    return settled(replace(fixed, waves=waves), model)


class SiteSketch(Sketch):
    """Its `model` is the given one, and its points and edges are those of the shapes and of the surface."""

    def __init__(self, model: Model) -> None:
        self.model, self._box = model, near_field(model)
        left, right, bottom = self._box
        beyond = max(BEYOND * (right - left), LEAST_BEYOND)
        self._laid = Sketch(Topology(lay(model, Box(left - beyond, right + beyond, bottom)).model))
        self.topology = self._laid.topology
        self._index()

    @property
    def laid(self) -> Sketch:
        return self._laid

    @cached_property
    def rays(self) -> list[tuple[str, Curve]]:
        return []

    @cached_property
    def bounds(self) -> list[complex] | None:
        return self._with_waves(works_bounds(self.model))

    @cached_property
    def _shapes(self) -> list[Shape]:
        return all_shapes(self.model)

    def part_at(self, place: complex) -> Item | None:
        """The uppermost shape that is on, or else the layer."""
        for shape in reversed(self._shapes):
            if not entry(self.model, shape.item).off and face_contains(shape.face, place):
                return shape.item
        surface = surface_curves(self.model, min(place.real, self._box.left) - 1, max(place.real, self._box.right) + 1)
        if not encloses(ground_outline(surface, min(place.imag, self._box.bottom) - 1), place):
            return None
        return next((Item("layers", stratum.layer) for stratum in self._strata if place.imag > stratum.base), None)

    def base_near(self, place: complex, reach: float) -> Item | None:
        nearest = min(self._strata, key=lambda stratum: abs(stratum.base - place.imag), default=None)
        if nearest is None or not abs(nearest.base - place.imag) <= min(reach, (nearest.top - nearest.base) / 2):
            return None
        above = self.part_at(complex(place.real, math.nextafter(nearest.base, math.inf)))
        return above if above == Item("layers", nearest.layer) else None

    def within(self, corner: complex, opposite: complex) -> list[Item]:
        band = polygon(bounding_box([corner, opposite]))
        outside = {
            shape.item for shape in self._shapes if not all(encloses(band, curve.start) for curve in shape.face[0])
        }
        inside = [shape.item for shape in self._shapes if shape.item not in outside]
        return list(dict.fromkeys(inside)) or super().within(corner, opposite)

    @property
    def _strata(self) -> list[Stratum]:
        assert self.model.ground
        return strata(self.model.ground)

    def laid_edges(self, edges: Sequence[EdgeName]) -> list[EdgeName]:
        """What can be seen of them."""
        tolerance, curves = self.topology.graph.tolerance, [self.edges[edge] for edge in edges]
        found = [
            name
            for name, own in self._laid.edges.items()
            if any(all(curve.distance(own.point(along)) <= tolerance for along in (0, 0.5, 1)) for curve in curves)
        ]
        if edges and not found:
            raise InputError("These edges are hidden by other shapes.")
        return found

    def on_laid(self, edit: Callable[[Model], Model]) -> Model:
        before, model = self._laid.model, self.model
        after = edit(before)
        for kind in CONDITIONS:
            own, laid = getattr(self.model, kind), getattr(before, kind)
            entries = []
            for index, new in enumerate(getattr(after, kind)):
                if not len(own) <= index < len(laid):  # Those are the bedrock's.
                    entries.append(own[laid.index(new)] if new in laid[: len(own)] else self._lifted(new, after))
            model = with_field(model, kind, tuple(entries))
        points = {name: after.points[name] for name in sorted(used_points(model) - model.points.keys())}
        model = replace(model, points={**model.points, **as_numbers(points)})
        # The laid model has used up the plain names.
        for name in points:
            model = renamed(model, Item("points", name), next(point_names(model)))
        return settled(model, self.model)

    def _lifted(self, condition: Any, laid: Model) -> Any:
        """Without the points where layers or other shapes happen to meet it, since those come and go."""
        ends = {name for far in laid.unbounded for name in far.boundary}
        if ends.intersection((*condition.along, getattr(condition, "at", None), getattr(condition, "ray", None))):
            raise InputError("That edge has no end. Drag along the part of it that you mean.")
        chain, curves = condition.along, Outlines(laid).chain(condition.along)
        bends = (
            name
            for name, (one, other) in zip(chain[1:], pairwise(curves))
            if abs(one.tangent(1) - other.tangent(0)) > PARALLEL
            or ((one.sweep or other.sweep) and name in self.model.points)
        )
        return replace(condition, along=(*chain[:1], *bends, *chain[1:][-1:]))
