"""Loads, footings' forces, prescribed motions and waves as arrows, for pictures of the model."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.derived.columns import WAVE_AXES, columns_of, is_on_bedrock
from sbfem_gui.model.derived.footings import reference_of
from sbfem_gui.model.excitation import heading_of, is_clamp
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load, Support, Wave, as_triple

DOWN = -1j


class Arrow(NamedTuple):
    """`place` is measured from the topology's origin, and `inward` points into the solid there.

    `direction` has unit length. That of a moment is its axis. Round an axis, one that `is_of_section` turns with that.
    """

    place: complex
    direction: tuple[float, ...]
    inward: complex = DOWN
    is_of_section: bool = False
    is_moment: bool = False
    is_wave: bool = False


def load_arrows(topology: Topology, spacing: float) -> list[Arrow]:
    model, found = topology.model, list[Arrow]()
    for kind in ("loads", "supports"):
        for index, entry in enumerate(getattr(model, kind)):
            stations = _stations(topology, Item(kind, index), spacing)
            found += _at_phase_zero((_arrow(entry, *station) for station in stations), entry.phase)
    for index, footing in enumerate(model.footings):
        place = (reference_of(topology, index) or 0j) - topology.origin
        moments = (Arrow(place, axis, is_moment=True) for axis in ((0, 0, footing.moment), (0, footing.torque, 0)))
        found += _at_phase_zero([Arrow(place, as_triple(footing.force)), *moments], footing.phase)
    return found + [arrow for wave in model.waves for arrow in _wave_arrows(topology, wave)]


def _wave_arrows(topology: Topology, wave: Wave) -> Iterator[Arrow]:
    """Under the model: the way that it travels, or the way that it shakes the supports or the bedrock."""
    low, _, high, _ = bounding_box(topology.graph.vertices)
    heading = heading_of(wave)
    is_travelling = not is_on_bedrock(columns_of(topology)[0])
    direction = (heading.real, heading.imag, 0.0) if is_travelling else tuple(np.eye(3)[WAVE_AXES[wave.type]].tolist())
    for fraction in (0.3, 0.5, 0.7):
        yield Arrow(low + fraction * (high - low).real, direction, -DOWN, is_wave=True)


def _at_phase_zero(arrows: Iterable[Arrow], phase: float) -> Iterator[Arrow]:
    """With unit length. Those that have none are left out."""
    sign = -1 if 90 < phase % 360 < 270 else 1
    for arrow in arrows:
        if size := math.hypot(*arrow.direction):
            yield arrow._replace(direction=tuple(sign * part / size for part in arrow.direction))


def _arrow(entry: Load | Support, place: complex, inward: complex) -> Arrow:
    if isinstance(entry, Support):
        return Arrow(place, (entry.ux or 0.0, entry.uy or 0.0, entry.uz or 0.0), inward, not is_clamp(entry))
    if entry.pressure is not None:
        return Arrow(place, (entry.pressure * inward.real, entry.pressure * inward.imag, 0.0), inward, True)
    return Arrow(place, as_triple(entry.traction or entry.force or (0.0, 0.0)), inward)


def _stations(topology: Topology, item: Item, spacing: float) -> Iterator[tuple[complex, complex]]:
    """Places at even steps under a load or a support, each with the way into the solid."""
    if (name := getattr(topology.model, item.kind)[item.key].at) in topology.vertex_of:
        yield topology.graph.vertices[topology.vertex_of[name]], DOWN
    uses = topology.chains.get(item, [])
    curves: list[Curve] = topology.graph.curves(uses)
    ends = np.cumsum([0.0, *(curve.length for curve in curves)])
    for distance in np.linspace(0, ends[-1], 2 + int(ends[-1] / spacing)) if uses else ():
        index = min(int(np.searchsorted(ends, distance, "right")), len(uses)) - 1
        curve, along = curves[index], (distance - ends[index]) / curves[index].length
        yield curve.point(along), curve.tangent(along) * (1j if uses[index] in topology.left_of else -1j)
