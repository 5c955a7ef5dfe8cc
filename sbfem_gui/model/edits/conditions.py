"""Adding loads, supports, footings and probes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sbfem_gui.geometry.curves import dot
from sbfem_gui.model.chains import Outlines, outline_chains
from sbfem_gui.model.derived.restraints import is_mirror
from sbfem_gui.model.edits.attachments import carried_along
from sbfem_gui.model.edits.conform import EdgeName, edge_name
from sbfem_gui.model.edits.entries import appended, fresh_name
from sbfem_gui.model.excitation import is_clamp, prescribed
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load, Model, Names, Probe, Support, Vector

SUPPORT_KINDS = {"fixed": "Fixed", "roller": "Roller", "symmetry": "Symmetry", "motion": "Prescribed motion"}
# What a new load or motion starts as, in Pa, N (or N/m) and m.
PRESSURE, FORCE, MOTION = 1e5, 1e5, 1e-3


def chains_from(edges: Sequence[EdgeName]) -> list[Names]:
    """Edges joined end to end. A chain stops at a fork."""
    if not edges:
        raise InputError("Select the edges first.")
    neighbours = defaultdict(list)
    for first, second in dict.fromkeys(edges):
        neighbours[first].append(second)
        neighbours[second].append(first)
    is_inner, chains = {name: len(others) == 2 for name, others in neighbours.items()}, []
    for start in sorted(neighbours, key=is_inner.__getitem__):
        while neighbours[start]:
            chain = [start]
            while neighbours[chain[-1]] and (len(chain) == 1 or is_inner[chain[-1]]):
                chain.append(neighbours[chain[-1]].pop())
                neighbours[chain[-1]].remove(chain[-2])
            chains.append(tuple(chain))
    return chains


def add_edge_loads(model: Model, edges: Sequence[EdgeName]) -> Model:
    """A pressure or, where there is solid on both sides to press into, a downward traction."""
    uses = [edge_name(*pair) for _, chain in outline_chains(model) for pair in pairwise(chain)]
    for chain in chains_from(edges):
        is_buried = any(uses.count(edge_name(*pair)) > 1 for pair in pairwise(chain))
        model = appended(
            model, "loads", Load(chain, traction=(0.0, -PRESSURE)) if is_buried else Load(chain, pressure=PRESSURE)
        )
    return model


def add_point_force(model: Model, name: str) -> Model:
    return appended(model, "loads", Load(at=name, force=(0.0, -FORCE)))


def _held(like: Support, kind: str, direction: complex) -> Support:
    if kind in ("fixed", "motion"):
        return replace(like, ux=0.0, uy=MOTION if kind == "motion" else 0.0)
    if min(abs(direction.real), abs(direction.imag)) > 1e-9:
        raise InputError("Rollers and lines of symmetry must be horizontal or vertical, since supports hold x or y.")
    return replace(like, uy=0.0) if abs(direction.real) > 0.5 else replace(like, ux=0.0)


def add_edge_supports(model: Model, edges: Sequence[EdgeName], kind: str) -> Model:
    outlines, groups = Outlines(model), defaultdict(list)
    for edge in edges:
        curve = outlines.curve(*edge)
        groups[_held(Support(), kind, 1 + 1j if curve.sweep else curve.tangent(0))].append(edge)
    supports = [replace(like, along=chain) for like, group in groups.items() for chain in chains_from(group)]
    model = appended(model, "supports", *supports)
    return continued_along_rays(model) if kind == "symmetry" else model


def add_point_support(model: Model, name: str, kind: str) -> Model:
    return appended(model, "supports", _held(Support(at=name), kind, 1))


def add_ray_support(model: Model, name: str, direction: complex, kind: str) -> Model:
    if kind == "motion":
        raise InputError("Motion cannot be prescribed on a ray: it can only be held at zero.")
    return appended(model, "supports", _held(Support(ray=name), kind, direction))


def continued_along_rays(model: Model) -> Model:
    """A line of symmetry, or a fixed base, goes on along the side ray that continues it."""
    topology, added = Topology(model), []
    graph, held = topology.graph, {topology.vertex_of.get(support.ray) for support in model.supports if support.ray}
    sides = {ray.vertex: ray.direction for ray in topology.rays if topology.is_free_ray(ray) and ray.vertex not in held}
    for item, uses in topology.chains.items():
        support = model.supports[item.key] if item.kind == "supports" else Support()
        components = prescribed(support)
        for use in (uses[0].reversed(), uses[-1]) if uses and components and not any(components.values()) else ():
            direction, vertex = graph.curve(use).tangent(1), graph.end(use)
            if dot(direction, sides.get(vertex, 0j)) > 1 - 1e-9 and (
                is_clamp(support) or is_mirror(direction, set(components))
            ):
                added.append(Support(ray=topology.vertex_names[vertex], ux=support.ux, uy=support.uy, uz=support.uz))
    return appended(model, "supports", *dict.fromkeys(added))


def add_probe(model: Model, at: Vector, to: Vector | None = None) -> Model:
    end = None if to == at else to
    pinned = appended(model, "probes", Probe(at, fresh_name(model, "probes", "line" if end else "point"), end))
    return carried_along(pinned, model)
