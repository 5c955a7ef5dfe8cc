"""The points along the surface, or along a probe's line, at which a curve is evaluated."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.derived.structures import ground_parts
from sbfem_gui.model.numbers import point_text
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Probe, as_triple

POINTS_PER_WAVE = 20
FEWEST_POINTS, MOST_POINTS = 301, 5001
STEEPEST = 10
# Of the model's size. Nearer to a force on an axis, the motion would dwarf the rest of the curve.
CLEAR_OF_FORCE = 0.01
SURFACE, ACROSS = "the surface", "x (m)"


class Line(NamedTuple):
    """`points` has a row of x, y and z for each value of `x`."""

    name: str
    x_label: str
    x: np.ndarray
    points: np.ndarray


def line_of(topology: Topology, probe: Probe | None, frequency: float) -> Line:
    """Without a probe, the surface: the top of the ground, across the near field."""
    if probe and probe.to:
        start, end = np.array([as_triple(probe.at), as_triple(probe.to)])
        length = math.dist(start, end)
        steps, label = (
            np.linspace(0, 1, _count(topology, length, frequency)),
            f"Distance from {point_text(probe.at)} (m)",
        )
        return Line(probe.name or "the line", label, steps * length, start + np.outer(steps, end - start))
    if line := surface_line(topology, frequency):
        return line
    raise InputError("This model has no ground surface. Pin a line with the Probe tool, and choose it above.")


def surface_line(topology: Topology, frequency: float = 0.0) -> Line | None:
    across = [point.real for span in topology.graph.spans for point in span.curve.polyline()]
    x = (
        np.linspace(min(across), max(across), _count(topology, max(across) - min(across), frequency))
        + topology.origin.real
    )
    points = surface_at(topology, x)
    for vertex in {topology.vertex_of.get(load.at or "") for load in topology.model.loads} & topology.axis_vertices:
        is_near = (
            np.abs(points - topology.origin - topology.graph.vertices[vertex or 0]) < CLEAR_OF_FORCE * topology.size
        )
        points[is_near] = complex(np.nan, np.nan)
    return Line(SURFACE, ACROSS, x, in_space(points)) if np.isfinite(points).sum() >= 3 else None


def surface_at(topology: Topology, x: np.ndarray) -> np.ndarray:
    """It passes under buildings. NaN where the ground has no top, and beside a step, so that a curve breaks there."""
    local, top = x - topology.origin.real, np.full(len(x), -np.inf)
    is_free, reach, ground = np.zeros(len(x), dtype=bool), topology.graph.tolerance, ground_parts(topology)
    for number, span in enumerate(topology.graph.spans):
        sides = sum(topology.left_of.get(Use(number, forward)) in ground for forward in (True, False))
        sides *= number not in topology.axis_spans
        across, is_bonded = [point.real for point in span.curve.polyline()], sides == 2
        for index in np.flatnonzero((local >= min(across) - reach) & (local <= max(across) + reach)) if sides else ():
            for height, along in span.curve.meet_line(complex(local[index]), 1j):
                # Where edges meet, a free one wins over a bonded one.
                if -1e-9 <= along <= 1 + 1e-9 and height > top[index] + (reach if is_bonded else -reach):
                    top[index], is_free[index] = height, not is_bonded
    top[~is_free] = np.nan
    top[1:][np.abs(np.diff(top)) > STEEPEST * np.diff(x)] = np.nan
    return x + 1j * (top + topology.origin.imag)


def _count(topology: Topology, length: float, frequency: float) -> int:
    return int(np.clip(POINTS_PER_WAVE * length * frequency / topology.slowest_speed, FEWEST_POINTS, MOST_POINTS))
