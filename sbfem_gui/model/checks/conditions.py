"""Checks of supports, loads and footings against the geometry."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from sbfem_gui.model.chains import condition_chains
from sbfem_gui.model.derived.bodies import bodies, free_motions
from sbfem_gui.model.derived.footings import carried_parts
from sbfem_gui.model.derived.restraints import (
    footing_is_mirrored,
    held_rays,
    holds_by_vertex,
    is_mirror,
    vertices_under,
)
from sbfem_gui.model.derived.specimens import is_specimen
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import HARMONICS
from sbfem_gui.model.problems import EXTEND, Item, Problem, about, label
from sbfem_gui.model.topology import Topology


def condition_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    for item, names in condition_chains(model):
        if names and all(name in model.points for name in names) and (complaint := _misplaced(topology, item)):
            yield about(model, item, complaint)
    yield from _contradictions(topology)
    yield from _footing_problems(topology)
    yield from _half_bonded_blocks(topology)
    yield from _unfinished_symmetry(topology)
    if 0 in model.frequencies:
        yield from _static_problems(topology)
    else:
        yield from _floating_bodies(topology)
    if (model.subdomains or model.unbounded) and not (model.loads or model.footings or model.is_shaken):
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
    if not (uses := topology.trace(entry.along)):
        first, second = next(edge for edge in pairwise(entry.along) if not topology.trace(edge))
        return f"lies along {first}–{second}, which is no edge of a subdomain."
    if len({use.span for use in uses}) < len(uses):
        return "runs along the same edge twice."
    bonded = [use.span for use in uses if topology.is_bonded(use.span)]
    if bonded and getattr(entry, "pressure", None) is not None:
        return f"is a pressure on {topology.span_name(bonded[0])}, which has solid on both sides. Use a traction."
    return None


def _contradictions(topology: Topology) -> Iterator[Problem]:
    for harmonic in harmonics_of(topology.model):
        for vertex, holds in holds_by_vertex(topology, harmonic).items():
            first_holds = {hold.component: hold for hold in reversed(holds)}
            for hold in holds:
                first = first_holds[hold.component]
                if abs(hold.motion - first.motion) > 1e-9 * abs(first.motion):
                    other, point = label(topology.model, first.support), topology.vertex_names[vertex]
                    what = "motions" if harmonic.is_revolved else "u" + "xyz"[harmonic.components[hold.component]]
                    text = f'and {other} prescribe different {what} at the point "{point}".'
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


def _half_bonded_blocks(topology: Topology) -> Iterator[Problem]:
    """A block on a footing whose sides are bonded to the soil cannot be told from the ground."""
    model, carried = topology.model, carried_parts(topology)
    for item in (item for item in topology.chains if item.kind == "footings"):
        pairs = ([topology.left_of.get(side) for side in (use, use.reversed())] for use in topology.chains[item])
        both = ([part for part in pair if part and part not in carried] for pair in pairs)
        unlike = (pair for pair in both if len({getattr(model, kind)[key].material for kind, key in pair}) > 1)
        if pair := next(unlike, None):
            text = f"lies between {label(model, pair[0])} and {label(model, pair[1])}, and both count as ground"
            text += " in its impedance. If one is the footing's own body, click inside it with the Footing tool."
            yield about(model, item, text, blocking=False)


def _unfinished_symmetry(topology: Topology) -> Iterator[Problem]:
    """A line of symmetry that stops where the far field begins gives a plausible wrong answer."""
    model = topology.model
    holds = holds_by_vertex(topology, HARMONICS[model.geometry][0])
    for ray in (ray for ray in topology.rays if ray.vertex not in topology.axis_rays):
        supports = [model.supports[hold.support.key] for hold in holds.get(ray.vertex, ())]
        held = {hold.component for hold in holds.get(ray.vertex, ())}
        if is_mirror(ray.direction, held) and not any(support.ray or support.at for support in supports):
            text = "ends a line of symmetry, but the ray that continues it is free. Support the ray too."
            yield about(model, Item("points", topology.vertex_names[ray.vertex]), text, blocking=False)


def _static_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    found = bodies(topology)
    if loose := next(_loose_far_fields(topology, found), None):
        text = "is unbounded, so the model has no static solution. Replace 0 Hz by a low frequency."
        yield about(model, loose, text)
        return
    for body, free in zip(found, free_motions(topology, found)):
        if free:
            text = "is not supported against rigid motion, so it has no static (0 Hz) solution. Add supports."
            yield about(model, body[0], text)


def _loose_far_fields(topology: Topology, found: list[list[Item]]) -> Iterator[Item]:
    """Round an axis, a body whose ground spreads or lies on a fixed base has a finite static stiffness."""
    fars, held = topology.far_fields, held_rays(topology)
    fixed = {side for ray in topology.rays if held.get(ray.vertex) == {0, 1, 2} for side in (ray.left, ray.right)}
    firm = {far.item for index, far in enumerate(fars) if far.centre is not None or index in fixed}
    grounded = firm.union(*(body for body in found if firm.intersection(body)))
    return (far.item for far in fars if far.item not in grounded or not topology.model.is_revolved)


def _floating_bodies(topology: Topology) -> Iterator[Problem]:
    """Ground that was never extended solves well enough, but as a block in empty space."""
    model = topology.model
    if len(topology.regions) != len(model.subdomains):
        return
    found, every = bodies(topology), sum(len(harmonic.motions) for harmonic in harmonics_of(model))
    for body, free in zip(found, free_motions(topology, found)):
        if not free or is_specimen(topology, body):
            continue
        cause = "has neither supports nor a far field" if free == every else "has no far field and too few supports"
        advice = "Bond it to the ground" if model.unbounded else "If it is ground, extend it to infinity"
        problem = about(model, body[0], f"{cause}, so it floats in space as a free body. {advice}.", blocking=False)
        yield problem if model.unbounded else replace(problem, remedy=EXTEND)
