"""Checks of supports, loads and footings against the geometry."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.model.chains import condition_chains
from sbfem_gui.model.derived.restraints import (
    footing_is_mirrored,
    holds_by_vertex,
    is_mirror,
    rigid_motions,
    vertices_under,
)
from sbfem_gui.model.problems import Item, Problem, about, label
from sbfem_gui.model.topology import Topology


def condition_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    for item, names in condition_chains(model):
        if names and all(name in model.points for name in names) and (complaint := _misplaced(topology, item)):
            yield about(model, item, complaint)
    yield from _contradictions(topology)
    yield from _footing_problems(topology)
    yield from _unfinished_symmetry(topology)
    if 0 in model.frequencies:
        yield from _static_problems(topology)
    moved = any(support.ux or support.uy for support in model.supports)
    if (model.subdomains or model.unbounded) and not (model.loads or model.footings or moved):
        yield Problem("Nothing loads the model yet, so it will not move.", blocking=False)


def _misplaced(topology: Topology, item: Item) -> str | None:
    entry = getattr(topology.model, item.kind)[item.key]
    if at := getattr(entry, "at", None):
        on_edge = topology.vertex_of[at] in topology.leaving
        return None if on_edge else f'is at the point "{at}", which lies on no edge of a subdomain.'
    if name := getattr(entry, "ray", None):
        starts = {v for far in topology.far_fields for use in far.chain for v in topology.graph.spans[use.span][:2]}
        return None if topology.vertex_of[name] in starts else f'holds the ray from "{name}", but no ray starts there.'
    if len(entry.along) < 2:
        return 'needs at least two points in "along".'
    if item not in topology.chains:
        first, second = next(edge for edge in pairwise(entry.along) if not topology.trace(edge))
        return f"lies along {first}–{second}, which is no edge of a subdomain."
    if len({use.span for use in topology.chains[item]}) < len(topology.chains[item]):
        return "runs along the same edge twice."
    bonded = [use.span for use in topology.chains[item] if topology.is_bonded(use.span)]
    if bonded and getattr(entry, "pressure", None) is not None:
        return f"is a pressure on {topology.span_name(bonded[0])}, which has solid on both sides. Use a traction."
    return None


def _contradictions(topology: Topology) -> Iterator[Problem]:
    for vertex, holds in holds_by_vertex(topology).items():
        first_holds = {hold.component: hold for hold in reversed(holds)}
        for hold in holds:
            first = first_holds[hold.component]
            if abs(hold.motion - first.motion) > 1e-9 * abs(first.motion):
                other, point = label(topology.model, first.support), topology.vertex_names[vertex]
                text = f'and {other} prescribe different u{"xy"[hold.component]} at the point "{point}".'
                yield about(topology.model, hold.support, text)


def _footing_problems(topology: Topology) -> Iterator[Problem]:
    model, owners = topology.model, dict[int, Item]()
    for item in (item for item in topology.chains if item.kind == "footings"):
        for vertex in vertices_under(topology, item):
            if owners.setdefault(vertex, item) != item:
                yield about(model, item, f"touches {label(model, owners[vertex])}. Leave a gap, or make them one.")
        if footing_is_mirrored(topology, item):
            text = "ends on a line of symmetry. It is solved as half a footing, which cannot turn."
            text += " If it should turn, end the support short of it."
            yield about(model, item, text, blocking=False)


def _unfinished_symmetry(topology: Topology) -> Iterator[Problem]:
    """A line of symmetry that stops where the far field begins gives a plausible wrong answer."""
    model, holds = topology.model, holds_by_vertex(topology)
    for ray in topology.rays:
        supports = [model.supports[hold.support.key] for hold in holds.get(ray.vertex, ())]
        held = {hold.component for hold in holds.get(ray.vertex, ())}
        if is_mirror(ray.direction, held) and not any(support.ray or support.at for support in supports):
            text = "ends a line of symmetry, but the ray that continues it is free. Support the ray too."
            yield about(model, Item("points", topology.vertex_names[ray.vertex]), text, blocking=False)


def _static_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    if model.unbounded:
        text = "is unbounded, so the model has no static solution. Replace 0 Hz by a low frequency."
        yield about(model, Item("unbounded", 0), text)
        return
    for body in _bodies(topology):
        if _held_motions(topology, body) < 3:
            text = "is not supported against rigid motion, so it has no static (0 Hz) solution. Add supports."
            yield about(model, body[0], text)


def _bodies(topology: Topology) -> list[list[Item]]:
    """Subdomains that move as one: bonded along an edge, or joined by a footing."""
    owners = topology.left_of
    links = [(item, owners[use.reversed()]) for use, item in owners.items() if use.reversed() in owners]
    for item, uses in topology.chains.items():
        if item.kind == "footings":
            sides = (Use(use.span, forward) for use in uses for forward in (True, False))
            links += pairwise(owners[side] for side in sides if side in owners)
    return connected_groups([region.item for region in topology.regions], links)


def _held_motions(topology: Topology, body: list[Item]) -> int:
    graph, members = topology.graph, set(body)
    vertices = {graph.start(use) for use, item in topology.left_of.items() if item in members}
    holds = holds_by_vertex(topology)
    held = [(graph.vertices[vertex], hold.component) for vertex in vertices for hold in holds.get(vertex, ())]
    for item, uses in topology.chains.items():
        arcs = (use for use in uses if graph.curve(use).sweep and graph.start(use) in vertices)
        for use in arcs if item.kind == "supports" else ():
            middle = graph.curve(use).point(0.5)
            held += [(middle, hold.component) for hold in holds.get(graph.start(use), ()) if hold.support == item]
    if not held:
        return 0
    motions = rigid_motions(np.array([point for point, _ in held]) / topology.size)
    return int(np.linalg.matrix_rank(motions[np.arange(len(held)), [component for _, component in held]], tol=1e-8))
