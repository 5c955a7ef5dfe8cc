"""The mean effective stress in a layer table, from the weight of the ground above and from the water table."""

from __future__ import annotations

import math

import numpy as np

from sbfem_gui.geometry.polygons import chord_points
from sbfem_gui.model.ground.strata import surface_curves
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.units import GRAVITY, WATER_DENSITY
from sbfem_gui.model.values import Model

# Darendeli's curves have no limit at the surface. Roots, suction and cementation keep real soil from getting there.
SURFACE_STRESS = 10_000.0


def mean_stress(source: Model, topology: Topology, points: np.ndarray, ocr: float) -> np.ndarray:
    """`topology` is that of the table `source`, laid out. Beside its near field, the ground is as at the edge."""
    assert source.ground
    across = [vertex.real for vertex in topology.graph.vertices]
    x = np.clip(points.real, min(across) + 1e-6 * topology.size, max(across) - 1e-6 * topology.size)
    weight, top = _overburden(source, topology, x, points.imag)
    water = -math.inf if source.ground.water_depth is None else source.ground.level - source.ground.water_depth
    head = np.maximum(np.minimum(water - topology.origin.imag, top) - points.imag, 0)
    at_rest = 0.5 * math.sqrt(ocr)
    return np.maximum(GRAVITY * (weight - WATER_DENSITY * head) * (1 + 2 * at_rest) / 3, SURFACE_STRESS)


def _overburden(source: Model, topology: Topology, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mass above each point, per area, and the height of its top.

    What stands on the ground counts only if it is soil. A wall's weight would spread, and not run straight down.
    """
    surface = _surface_height(source, topology, x)
    weight, top = np.zeros(len(x)), y
    for region in topology.regions:
        material = topology.model.materials[topology.model.subdomains[region.item.key].material]
        for loop in region.loops:
            starts = np.array(chord_points(topology.graph.curves(loop)))
            heights, signs = _crossings(starts, np.roll(starts, -1), x)
            heights = np.maximum(heights if material.curves else np.minimum(heights, surface), y)
            weight += material.density * (signs * (heights - y)).sum(axis=0)
            top = np.maximum(top, np.where(signs, heights, y).max(axis=0))
    return weight, top


def _crossings(starts: np.ndarray, ends: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(edges, places): each edge's height, and 1 where the solid lies below it, −1 where above, or else 0."""
    starts, ends = starts[:, None], ends[:, None]
    signs = (starts.real > x).astype(int) - (ends.real > x)
    slopes = (ends - starts).imag / np.where(starts.real == ends.real, 1, (ends - starts).real)
    return starts.imag + slopes * (x - starts.real), signs


def _surface_height(source: Model, topology: Topology, x: np.ndarray) -> np.ndarray:
    curves = surface_curves(source, topology.origin.real, topology.origin.real + topology.size)
    points = np.array([*chord_points(curves), curves[-1].end]) - topology.origin
    return np.interp(x, np.maximum.accumulate(points.real), points.imag)
