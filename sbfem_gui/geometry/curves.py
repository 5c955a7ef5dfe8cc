"""Straight and circular edges. Points are complex numbers; a parameter runs from 0 to 1 at constant speed."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

# An arc flatter than this is straight to working precision, and its centre is too far away to compute with.
FLAT_SWEEP = 1e-6


def cross(first: complex, second: complex) -> float:
    return first.real * second.imag - first.imag * second.real


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def turn(first: complex, second: complex) -> float:
    """The counter-clockwise angle from one direction to another, between −π and π."""
    return cmath.phase(first.conjugate() * second)


class Curve(NamedTuple):
    """`sweep` is the angle by which the tangent turns: 0 on a straight edge, positive counter-clockwise."""

    start: complex
    end: complex
    sweep: float = 0.0

    @property
    def length(self) -> float:
        chord = abs(self.end - self.start)
        return chord * self.sweep / (2 * math.sin(self.sweep / 2)) if self.sweep else chord

    @property
    def centre(self) -> complex:
        return (self.start + self.end) / 2 + 0.5j * (self.end - self.start) / math.tan(self.sweep / 2)

    @property
    def radius(self) -> float:
        return self.length / abs(self.sweep)

    def point(self, parameter: float) -> complex:
        chord = self.end - self.start
        if not self.sweep:
            return self.start + chord * parameter
        half = self.sweep / 2
        return self.start + chord * cmath.rect(math.sin(half * parameter) / math.sin(half), half * (parameter - 1))

    def tangent(self, parameter: float) -> complex:
        chord = self.end - self.start
        direction = chord / abs(chord)
        return direction * cmath.rect(1, self.sweep * (parameter - 0.5)) if self.sweep else direction

    def reversed(self) -> Curve:
        return Curve(self.end, self.start, -self.sweep)

    def shifted(self, offset: complex) -> Curve:
        return Curve(self.start + offset, self.end + offset, self.sweep)

    def scaled(self, factor: float) -> Curve:
        return Curve(self.start * factor, self.end * factor, self.sweep)

    def part(self, first: float, last: float) -> Curve:
        return Curve(self.point(first), self.point(last), self.sweep * (last - first))

    def parameter(self, point: complex) -> float:
        """Of the foot of the point on the whole line or circle, so it may lie outside 0 to 1."""
        if not self.sweep:
            return ((point - self.start) / (self.end - self.start)).real
        centre = self.centre
        return 0.5 + turn(self.point(0.5) - centre, point - centre) / self.sweep

    def nearest(self, point: complex) -> complex:
        return self.point(min(1.0, max(0.0, self.parameter(point))))

    def distance(self, point: complex) -> float:
        start, end, sweep = self
        if sweep:
            return abs(self.nearest(point) - point)
        # Meshing asks this more often than anything else.
        offset = (point - start) / (end - start)
        return abs(offset.imag * (end - start) if 0 < offset.real < 1 else point - (start if offset.real <= 0 else end))

    def meet_line(self, origin: complex, direction: complex) -> list[tuple[float, float]]:
        """Where the whole line or circle meets another line: (distance along that line, own parameter)."""
        if not self.sweep:
            chord, offset = self.end - self.start, self.start - origin
            slope, across = (direction.conjugate() * chord).imag, offset.conjugate()
            if abs(slope) < 1e-12 * abs(chord):
                return []
            return [((across * chord).imag / slope, (across * direction).imag / slope)]
        offset = (self.centre - origin) / direction
        square = self.radius**2 - offset.imag**2
        if square < 0:
            return []
        distances = (offset.real - math.sqrt(square), offset.real + math.sqrt(square))
        return [(distance, self.parameter(origin + distance * direction)) for distance in distances]

    def stations(self, step: float) -> list[float]:
        """Parameters from 0 to 1 between which the tangent turns by at most `step`."""
        count = max(4 if self.sweep else 1, math.ceil(abs(self.sweep) / step - 1e-9))
        return [index / count for index in range(count + 1)]

    def polyline(self, step: float = 0.05) -> list[complex]:
        if not self.sweep:
            return [self.start, self.end]
        return [self.start, *(self.point(parameter) for parameter in self.stations(step)[1:-1]), self.end]

    def swept_area(self, origin: complex) -> float:
        """The signed area between the curve and the rays from a point to its ends."""
        triangle = cross(self.start - origin, self.end - origin) / 2
        return triangle + self.radius**2 * (self.sweep - math.sin(self.sweep)) / 2 if self.sweep else triangle


def arc_through(start: complex, end: complex, through: complex) -> Curve:
    sweep = 2 * turn(through - start, end - through)
    return Curve(start, end, sweep if FLAT_SWEEP < abs(sweep) < 2 * math.pi - FLAT_SWEEP else 0.0)


def circle(centre: complex, radius: float) -> list[Curve]:
    corners = [centre + radius * direction for direction in (1, 1j, -1, -1j, 1)]
    return [Curve(start, end, math.pi / 2) for start, end in pairwise(corners)]


def polygon(corners: Sequence[complex]) -> list[Curve]:
    return [Curve(start, end) for start, end in pairwise([*corners, corners[0]]) if start != end]


def loop_area(curves: Sequence[Curve]) -> float:
    """Positive for a counter-clockwise loop."""
    return sum(curve.swept_area(curves[0].start) for curve in curves)


def loop_points(curves: Iterable[Curve], step: float = 0.05) -> list[complex]:
    return [point for curve in curves for point in curve.polyline(step)[:-1]]


def encloses(curves: Iterable[Curve], point: complex) -> bool:
    """By the winding number, which is exact for arcs too."""
    angle = 0.0
    for curve in curves:
        seen = turn(curve.start - point, curve.end - point)
        if curve.sweep and seen * curve.sweep < 0 and abs(point - curve.centre) < curve.radius:
            seen += math.copysign(2 * math.pi, curve.sweep)
        angle += seen
    return abs(angle) > math.pi


def points_on(start: np.ndarray, end: np.ndarray, sweep: np.ndarray, parameter: np.ndarray) -> np.ndarray:
    """`Curve.point` for arrays that broadcast."""
    if not sweep.any():
        return start + (end - start) * parameter
    turns = sweep / (2 * np.pi)
    stretch = parameter * np.sinc(turns * parameter) / np.sinc(turns)
    return start + (end - start) * stretch * np.exp(0.5j * sweep * (parameter - 1))


def coordinates(points: Sequence[complex] | np.ndarray) -> np.ndarray:
    """Complex points as rows of x and y."""
    array = np.asarray(points, dtype=complex)
    return np.stack([array.real, array.imag], axis=-1)


def stretch_between(curves: Sequence[Curve], start: complex, end: complex, tolerance: float) -> list[Curve]:
    """The part of a chain from one place on it to another, if both lie on it in that order."""
    places = [[index for index, curve in enumerate(curves) if curve.distance(p) <= tolerance] for p in (start, end)]
    for first, last in sorted(product(*places), key=lambda pair: abs(pair[1] - pair[0])):
        low, high = curves[first].parameter(start), curves[last].parameter(end)
        if (first, low) < (last, high):
            parts = (curves[i].part(low * (i == first), high if i == last else 1) for i in range(first, last + 1))
            return [part for part in parts if abs(part.end - part.start) > tolerance]
    return []
