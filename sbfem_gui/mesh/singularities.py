"""The vertices at which stress is unbounded, which polynomials approximate badly unless graded."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import turn
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.mesh.exponents import Wedge, lowest_exponent
from sbfem_gui.mesh.resolution import GRADING, Resolution
from sbfem_gui.model.derived.restraints import held_rays, is_mirror
from sbfem_gui.model.elasticity import shear_modulus
from sbfem_gui.model.excitation import prescribed
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Material

RIGHT_ANGLE = math.pi / 2
# Below this fraction of the model's size, rounding spoils an element's shape.
FINEST = 1e-8
# Materials that differ by less than this factor make no singularity much worse than a crack.
CONTRAST = 5
# Polynomials follow 1/r over no wider a ratio of radii than this.
POINT_GRADING = 0.36


class Strength(IntEnum):
    """WEAK is r·log r or thereabouts, as at a load's edge. STRONG is √r or worse, as at a footing's edge.

    POINT is 1/r, under a force on an axis.
    """

    NONE = 0
    WEAK = 1
    STRONG = 2
    POINT = 3


class Singularity(NamedTuple):
    """Grading starts at `radius`, within which nothing else happens."""

    strength: Strength
    radius: float
    exponent: float = 0.5

    def distances(self, resolution: Resolution, size: float) -> list[float]:
        """Where the graded elements end, in a model of that size."""
        grading = POINT_GRADING if self.strength == Strength.POINT else GRADING
        distances = (self.radius * grading**layer for layer in range(self.layers(resolution) + 1))
        return [distance for distance in distances if distance > FINEST * size]

    def persistence(self, resolution: Resolution, size: float) -> float:
        """The share of the error from this point that a richer solution still has."""
        before, after = (
            min(self.distances(stage, size), default=self.radius) / stage.order**2
            for stage in (resolution, resolution.richer())
        )
        return (after / before) ** (2 * self.exponent)

    def layers(self, resolution: Resolution) -> int:
        if self.strength == Strength.WEAK:
            return max(1, math.ceil(resolution.digits / 2 - 0.6)) + resolution.level
        return math.ceil(resolution.digits * (2 if self.strength == Strength.POINT else 0.9)) + resolution.gain


@dataclass(frozen=True)
class Condition:
    held: frozenset[int] = frozenset()
    loads: frozenset[int] = frozenset()
    has_traction: bool = False


# What meets an axis is singular where it would be on a line of symmetry.
AXIS = Condition(frozenset({0}))


class Feature(NamedTuple):
    """A line that leaves a vertex: a free edge, a change of material, or an edge with a load or a support."""

    direction: complex
    left: Material | None
    right: Material | None
    condition: Condition


def find_singularities(topology: Topology, resolution: Resolution) -> dict[int, Singularity]:
    model = topology.model
    pointed = {topology.vertex_of[entry.at] for entry in model.loads if entry.at}
    pointed |= {topology.vertex_of[entry.at] for entry in model.supports if entry.at}
    # The smallest kink that matters at this tolerance: the singular part grows with the kink.
    slack = min(0.35, 0.35 * math.sqrt(1e3 * resolution.tolerance))
    features = _features(topology)
    strengths = {vertex: _strength(around, slack, resolution.digits > 4.5) for vertex, around in features.items()}
    strengths |= {vertex: Strength.POINT if vertex in topology.axis_vertices else Strength.STRONG for vertex in pointed}
    singular = [vertex for vertex, strength in strengths.items() if strength]
    radii = _radii(topology, singular, resolution)
    return {
        vertex: Singularity(strengths[vertex], radius, _exponent(features.get(vertex, [])))
        for vertex, radius in zip(singular, radii)
    }


def _exponent(features: list[Feature]) -> float:
    around = sorted(features, key=lambda feature: cmath.phase(feature.direction))
    moduli = [shear_modulus(feature.left) if feature.left else 0.0 for feature in around]
    if max(moduli, default=0) <= CONTRAST * min(filter(None, moduli), default=0):
        return 0.5
    starts = [cmath.phase(feature.direction) for feature in around]
    angles = np.diff([*starts, starts[0] + 2 * math.pi])
    components = {0, 1}.union(*(edge.condition.held for edge in around))
    patterns = {tuple(component in edge.condition.held for edge in around) for component in components}
    return min(lowest_exponent(list(map(Wedge, angles, moduli, is_held))) for is_held in patterns)


def _span_conditions(topology: Topology) -> dict[int, Condition]:
    conditions: dict[int, Condition] = defaultdict(Condition, dict.fromkeys(topology.axis_spans, AXIS))
    for item, uses in topology.chains.items():
        entry = getattr(topology.model, item.kind)[item.key]
        for use in uses:
            old = conditions[use.span]
            if item.kind == "loads":
                new = Condition(old.held, old.loads | {item.key}, old.has_traction or entry.traction is not None)
            else:
                held = {0, 1, 2} if item.kind == "footings" else set(prescribed(entry))
                new = Condition(old.held | held, old.loads, old.has_traction)
            conditions[use.span] = new
    return conditions


def _features(topology: Topology) -> dict[int, list[Feature]]:
    def material(item: Item | None) -> Material | None:
        return topology.material(item) if item else None

    conditions, features = _span_conditions(topology), defaultdict(list)
    for vertex, uses in topology.leaving.items():
        for use in uses:
            left, right = (material(topology.left_of.get(side)) for side in (use, use.reversed()))
            if left != right or use.span in conditions:
                condition = conditions.get(use.span, Condition())
                features[vertex].append(Feature(topology.graph.curve(use).tangent(0), left, right, condition))
    held = held_rays(topology)
    for ray in topology.rays:
        left, right = (None if i is None else material(topology.far_fields[i].item) for i in (ray.left, ray.right))
        condition = AXIS if ray.vertex in topology.axis_rays else Condition(frozenset(held.get(ray.vertex, ())))
        if left != right or condition.held:
            features[ray.vertex].append(Feature(ray.direction, left, right, condition))
    return features


def _strength(features: list[Feature], slack: float, is_exacting: bool) -> Strength:
    if len(features) == 3 and _is_mirrored_interface(features):
        return Strength.NONE
    if len(features) != 2:
        return Strength.STRONG
    first, second = features if features[0].left else features[::-1]
    opening = cmath.phase(second.direction / first.direction) % (2 * math.pi)
    kink = abs(opening - math.pi)
    if first.condition.held != second.condition.held or (first.right and first.condition.held and kink > slack):
        return _mixed_strength(first, second, opening)
    if kink <= slack:
        return Strength.NONE if first.condition == second.condition else Strength.WEAK
    if first.right or opening > math.pi or len(first.condition.held - {2}) == 1:
        return Strength.STRONG if kink > 0.9 else Strength.WEAK
    sheared = first.condition.has_traction or second.condition.has_traction
    uneven = first.condition != second.condition and opening > RIGHT_ANGLE + 0.2
    return Strength.WEAK if sheared or uneven or is_exacting else Strength.NONE


def _mixed_strength(first: Feature, second: Feature, opening: float) -> Strength:
    if first.right or opening > RIGHT_ANGLE + 0.2:
        return Strength.STRONG
    if abs(opening - RIGHT_ANGLE) < 1e-6 and (_is_mirror(first) or _is_mirror(second)):
        return Strength.WEAK if first.condition.has_traction or second.condition.has_traction else Strength.NONE
    return Strength.STRONG if opening > 0.9 else Strength.WEAK


def _is_mirror(feature: Feature) -> bool:
    return is_mirror(feature.direction, set(feature.condition.held))


def _is_mirrored_interface(features: list[Feature]) -> bool:
    """A layer that meets a line of symmetry squarely continues straight through it."""
    mirrors = [feature for feature in features if _is_mirror(feature)]
    others = [feature for feature in features if not _is_mirror(feature) and feature.condition == Condition()]
    if len(mirrors) != 2 or len(others) != 1 or not (others[0].left and others[0].right):
        return False
    return all(abs(abs(turn(mirror.direction, others[0].direction)) - RIGHT_ANGLE) < 1e-6 for mirror in mirrors)


def _radii(topology: Topology, singular: list[int], resolution: Resolution) -> list[float]:
    """Small enough that squares of these half-widths touch neither each other nor any other edge."""
    graph = topology.graph
    points = np.array([graph.vertices[vertex] for vertex in singular])
    middles = np.array([span.curve.point(0.5) for span in graph.spans])
    half_lengths = np.array([span.curve.length / 2 for span in graph.spans])
    radii = []
    for vertex, point in zip(singular, points.tolist()):
        uses = topology.leaving[vertex]
        sides = (topology.left_of.get(Use(use.span, forward)) for use in uses for forward in (True, False))
        limits = [graph.curve(use).length for use in uses]
        limits += [resolution.size(topology.material(item)) for item in sides if item]
        nearby = np.flatnonzero(np.abs(middles - point) - half_lengths < min(limits))
        limits += [graph.spans[i].curve.distance(point) for i in nearby if vertex not in graph.spans[i][:2]]
        limits += [graph.curve(use).radius for use in uses if graph.curve(use).sweep]
        others = np.abs(points - point)
        radii.append(min(min(limits) / 2, float(others[others > 0].min(initial=math.inf)) / 3))
    return radii
