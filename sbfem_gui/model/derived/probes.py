"""Probes by names that tell them apart, and where points of the solid lie in its section."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sbfem_gui.model.excitation import moves_along_z
from sbfem_gui.model.problems import distinct_names
from sbfem_gui.model.values import Model, Pair, Probe, Vector, as_triple


def pinned_points(probes: Sequence[Probe]) -> dict[str, Vector]:
    return {name: as_triple(probe.at) for name, probe in zip(distinct_names(probes, "probes"), probes) if not probe.to}


def in_space(points: ArrayLike) -> np.ndarray:
    """Rows of x, y and z, from rows that may lack z, or from complex points of the section."""
    array = np.asarray(points)
    rows = np.column_stack([array.real, array.imag]) if array.ndim == 1 else array.astype(float)
    return np.pad(rows, ((0, 0), (0, 3 - rows.shape[1])))


def in_section(model: Model, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of rows of x, y and z: the complex points that stand for them, and how far round the axis each is."""
    x, y, z = points.T
    if model.is_revolved:
        return np.hypot(x, z) + 1j * y, np.arctan2(z, x)
    return x + 1j * y, np.zeros(len(points))


def section_point(model: Model, point: Vector) -> complex:
    return complex(in_section(model, in_space([point]))[0][0])


def probe_table(model: Model) -> np.ndarray:
    """The point probes as rows, with z if any of them or the motion has it."""
    points = [probe.at for probe in model.probes if probe.to is None]
    width = 3 if moves_along_z(model) else max(map(len, points), default=2)
    return np.array([as_triple(point)[:width] for point in points]).reshape(-1, width)


def at_angle_of(model: Model, old: Vector, pair: Pair) -> Vector:
    """A point of the section, as far round any axis as the old point is, or else at its z."""
    x, _, z = as_triple(old)
    if model.is_revolved and (x < 0 or z):
        ratio = pair[0] / math.hypot(x, z)
        # What has not moved along the radius keeps its digits and its formulas.
        x, z = (x, z) if math.isclose(ratio, 1) else (float(f"{ratio * own:.12g}") for own in (x, z))
    else:
        x = pair[0]
    return (x, pair[1], z) if len(old) == 3 else (x, pair[1])


def section_pair(model: Model, point: Vector) -> Pair:
    """It keeps the formulas that it can."""
    x, y, z = as_triple(point)
    return (math.hypot(x, z) if model.is_revolved and (x < 0 or z) else x, y)
