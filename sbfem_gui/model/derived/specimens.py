"""Telling a free body that was meant, such as a squeezed disc, from ground that was never extended."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sbfem_gui.geometry.curves import cross, loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.derived.bodies import parts_beside
from sbfem_gui.model.derived.restraints import phasor
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import as_complex

# Loads balance if what is left of them is below this share of their sum.
BALANCE = 1e-4


def is_specimen(topology: Topology, body: list[Item]) -> bool:
    """Whether its loads balance each other, and reach its outside: those in a tunnel balance too."""
    parts = set(body)
    footings = (item for item in topology.chains if item.kind == "footings")
    forces = list(_forces(topology, parts))
    if not forces or any(parts.intersection(parts_beside(topology, item)) for item in footings):
        return False
    curves = [topology.graph.curve(use) for use, part in topology.left_of.items() if part in parts]
    low, _, high, _ = bounding_box(loop_points(curves), -1e-3 * topology.size)
    reaches_outside = any(not (low.real < at.real < high.real and low.imag < at.imag < high.imag) for at, *_ in forces)
    net = sum(
        phase * np.array([force.real, force.imag, cross(at, force) / topology.size]) for at, force, phase in forces
    )
    return reaches_outside and bool(np.abs(net).max() <= BALANCE * sum(abs(force) for _, force, _ in forces))


def _forces(topology: Topology, parts: set[Item]) -> Iterator[tuple[complex, complex, complex]]:
    """The loads on these parts as point forces: each one's place, vector and phasor."""
    graph, owners = topology.graph, topology.left_of
    for index, load in enumerate(topology.model.loads):
        vertex = topology.vertex_of.get(load.at or "", -1)
        if load.force and any(owners.get(use) in parts for use in topology.leaving.get(vertex, ())):
            yield graph.vertices[vertex], as_complex(load.force), phasor(load.phase)
        uses = (use if use in owners else use.reversed() for use in topology.chains.get(Item("loads", index), ()))
        for curve in (graph.curve(use) for use in uses if owners.get(use) in parts):
            for start, end in pairwise(curve.polyline(0.02)):
                force = (
                    abs(end - start) * as_complex(load.traction)
                    if load.traction
                    else 1j * (end - start) * (load.pressure or 0)
                )
                yield (start + end) / 2, force, phasor(load.phase)
