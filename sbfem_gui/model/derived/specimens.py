"""Telling a free body that was meant, such as a squeezed disc, from ground that was never extended."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sbfem_gui.geometry.curves import loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.derived.bodies import parts_beside
from sbfem_gui.model.excitation import harmonics_of, load_vectors
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load

# Loads balance if what is left of them is below this share of their sum.
BALANCE = 1e-4
STEPS = 200
# A load, some places where it acts, and the step along its edge at each.
Forces = tuple[Load, np.ndarray, np.ndarray]


def is_specimen(topology: Topology, body: list[Item]) -> bool:
    """Whether its loads balance each other, and reach its outside: those in a tunnel balance too."""
    parts = set(body)
    footings = (item for item in topology.chains if item.kind == "footings")
    forces = list(_forces(topology, parts))
    if not forces or any(parts.intersection(parts_beside(topology, item)) for item in footings):
        return False
    curves = [topology.graph.curve(use) for use, part in topology.left_of.items() if part in parts]
    low, _, high, _ = bounding_box(loop_points(curves), -1e-3 * topology.size)
    places = np.concatenate([at for _, at, _ in forces]).tolist()
    reaches_outside = any(not (low.real < at.real < high.real and low.imag < at.imag < high.imag) for at in places)
    return reaches_outside and all(_is_balanced(topology, forces, own) for own in harmonics_of(topology.model))


def _is_balanced(topology: Topology, forces: list[Forces], harmonic: Harmonic) -> bool:
    net, total = np.zeros(len(harmonic.motions), complex), 0.0
    for load, places, steps in forces:
        sizes = np.abs(steps) * harmonic.girth(places.real) if load.along else np.full(1, harmonic.share)
        vectors = load_vectors(load, harmonic, 1j * steps / np.abs(steps)) * sizes[:, None]
        net += np.einsum("pc,pcm->m", vectors, harmonic.rigid_motions(places / topology.size))
        total += np.linalg.norm(vectors, axis=1).sum()
    return bool(np.abs(net).max() <= BALANCE * total)


def _forces(topology: Topology, parts: set[Item]) -> Iterator[Forces]:
    graph, owners = topology.graph, topology.left_of
    for index, load in enumerate(topology.model.loads):
        vertex = topology.vertex_of.get(load.at or "", -1)
        if load.force and any(owners.get(use) in parts for use in topology.leaving.get(vertex, ())):
            yield load, np.array([graph.vertices[vertex]]), np.ones(1, complex)
        uses = (use if use in owners else use.reversed() for use in topology.chains.get(Item("loads", index), ()))
        for curve in (graph.curve(use) for use in uses if owners.get(use) in parts):
            line = np.array([curve.point(along) for along in np.linspace(0, 1, STEPS + 1)])
            yield load, (line[1:] + line[:-1]) / 2, np.diff(line)
