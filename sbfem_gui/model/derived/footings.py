"""What belongs to a footing and not to the ground: its rigid body, and whatever it carries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.geometry.integration import area_rule
from sbfem_gui.model.chains import rigid_parts
from sbfem_gui.model.derived.bodies import bonds, free_motions, parts_beside
from sbfem_gui.model.derived.restraints import vertices_under
from sbfem_gui.model.harmonics import ABOUT_X, ABOUT_Z, HARMONICS, MOTIONS, X, Y, Z
from sbfem_gui.model.problems import Item, label
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Footing, as_complex


class Body(NamedTuple):
    """Per metre of thickness, or in all if it is revolved. `inertia` is about z, through the centroid."""

    mass: float
    centroid: complex
    inertia: float
    polar_inertia: float


def body_of(topology: Topology, parts: Collection[Item]) -> Body | None:
    """Of some subdomains together. None if they have no mass."""
    model, rules = topology.model, []
    for region in (region for region in topology.regions if region.item in parts):
        if material := model.materials.get(model.subdomains[region.item.key].material):
            curves = [curve for loop in region.loops for curve in topology.graph.curves(loop)]
            points, areas = area_rule(curves, curves[0].start)
            rules.append((points, material.density * areas * HARMONICS[model.geometry][0].girth(points.real)))
    if not rules:
        return None
    points, masses = map(np.concatenate, zip(*rules))
    if (mass := float(masses.sum())) <= 0:
        return None
    centroid = complex(masses @ points / mass)
    if not model.is_revolved:
        return Body(mass, topology.origin + centroid, float(masses @ np.abs(points - centroid) ** 2), 0.0)
    polar, along = float(masses @ points.real**2), float(masses @ (points.imag - centroid.imag) ** 2)
    return Body(mass, topology.origin + 1j * centroid.imag, polar / 2 + along, polar)


def rigid_body(topology: Topology, footing: int) -> Body | None:
    return body_of(topology, rigid_parts(topology.model, topology.model.footings[footing]))


def reference_of(topology: Topology, footing: int) -> complex | None:
    """A footing with a body and no reference point of its own takes the centroid."""
    if reference := topology.model.footings[footing].reference:
        return as_complex(reference)
    body = rigid_body(topology, footing)
    return body.centroid if body else None


def mass_matrix(topology: Topology, footing: int) -> np.ndarray:
    """Over the six motions at the reference point: the body's, and what is added there."""
    entry = topology.model.footings[footing]
    matrix = _about_centroid(entry)
    if body := rigid_body(topology, footing):
        offset, shift = body.centroid - (reference_of(topology, footing) or 0j), np.eye(MOTIONS)
        shift[X, ABOUT_Z], shift[Y, ABOUT_Z], shift[Z, ABOUT_X] = -offset.imag, offset.real, offset.imag
        matrix += shift.T @ _about_centroid(body) @ shift
    return matrix


def _about_centroid(body: Body | Footing) -> np.ndarray:
    return np.diag([body.mass, body.mass, body.inertia, body.mass, body.inertia, body.polar_inertia]).astype(float)


def carried_parts(topology: Topology) -> set[Item]:
    """The subdomains that reach a far field or the supports only through footings, and the footings' own bodies."""
    footings = [item for item in topology.chains if item.kind == "footings"]
    if not footings:
        return set()
    groups = connected_groups(dict.fromkeys(topology.left_of.values()), _links_past_footings(topology, footings))
    held = {part for group, free in zip(groups, free_motions(topology, groups)) if not free for part in group}
    # Where nothing at all is held, nothing tells the ground from what stands on it.
    borne = {part for item in footings if held & set(beside := parts_beside(topology, item)) for part in beside}
    carried = {part for group in groups if borne.intersection(group) for part in group} - held
    model = topology.model
    return carried | {part for item in footings for part in rigid_parts(model, model.footings[item.key])}


def describe_masses(topology: Topology, footing: int) -> Iterator[str]:
    """What is drawn and moves with the footing, in the user's words."""
    model = topology.model
    own, unit = rigid_parts(model, model.footings[footing]), model.total
    if body := body_of(topology, own):
        x, y = (round(value, 9) + 0.0 for value in (body.centroid.real, body.centroid.imag))
        yield f"Mass {body.mass:,.6g} {unit('kg')}"
        yield f"Centroid at ({x:.9g}, {y:.9g}) m"
        yield f"Inertia {body.inertia:,.6g} {unit('kg·m²')} about it"
        if model.is_revolved:
            yield f"Polar inertia {body.polar_inertia:,.6g} kg·m²"
    carried = carried_parts(topology)
    for part in parts_beside(topology, Item("footings", footing)):
        if part in carried and part not in own and (body := body_of(topology, [part])):
            mass = f"{body.mass:,.6g} {unit('kg')}"
            yield f"It carries {label(model, part)} ({mass}), which is left out of its impedance."


def _links_past_footings(topology: Topology, footings: list[Item]) -> list[tuple[Item, Item]]:
    """Parts that share an edge or even a point, where no footing is."""
    rigid_spans = {use.span for item in footings for use in topology.chains[item]}
    rigid_vertices = {vertex for item in footings for vertex in vertices_under(topology, item)}
    around = defaultdict(list)
    for use, part in topology.left_of.items():
        if (vertex := topology.graph.start(use)) not in rigid_vertices:
            around[vertex].append(part)
    return [*bonds(topology, rigid_spans), *(link for parts in around.values() for link in pairwise(parts))]
