"""Making names tell the whole story: touching edges share their points, and hanging nodes are in every chain.

In such a model a neighbour follows a dragged point, and a load stays on its edge.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.model.chains import condition_chains, outline_chains, used_points
from sbfem_gui.model.edits.entries import with_chains
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Arc, Model, Names, as_pair

EdgeName = tuple[str, str]


def edge_name(first: str, second: str) -> EdgeName:
    return (first, second) if first < second else (second, first)


def arc_of(ends: EdgeName, curve: Curve, origin: complex = 0j) -> Arc:
    return Arc(ends, as_pair(curve.point(0.5) + origin))


def conform(topology: Topology) -> Model:
    """What cannot be traced is left as it is, for the checks to report."""
    model, graph, names = topology.model, topology.graph, topology.vertex_names
    arcs = {edge_name(*arc.ends): arc for arc in model.arcs}
    ends = [edge_name(names[span.first], names[span.last]) for span in graph.spans]
    if len(set(ends)) < len(ends):
        return model  # Two different edges join the same places, and only their separate names tell them apart.
    whole = set(ends)

    def rewrite(chain: Names) -> Names:
        if all(edge_name(*pair) in whole for pair in pairwise(chain)):
            return chain
        uses: list[Use] | None = topology.trace(chain)
        if not uses:
            return chain
        return (names[graph.start(uses[0])], *(names[graph.end(use)] for use in uses))

    conformed = with_chains(model, rewrite, lambda name: names.get(topology.vertex_of.get(name, -1), name))
    if conformed == model:
        return model
    curved = ((name, span) for name, span in zip(ends, graph.spans) if span.curve.sweep and name not in arcs)
    arcs |= {name: arc_of(name, span.curve, topology.origin) for name, span in curved}
    return without_leftovers(replace(conformed, arcs=tuple(arcs.values())), model)


def without_leftovers(model: Model, before: Model) -> Model:
    """Drops the arcs that no edge uses, and the points that have lost their use. Spare points of the user's stay."""
    chains = (chain for source in (outline_chains, condition_chains) for _, chain in source(model))
    edges = {edge_name(*pair) for chain in chains for pair in pairwise(chain)}
    kept = used_points(model) | (set(before.points) - used_points(before))
    return replace(
        model,
        points={name: point for name, point in model.points.items() if name in kept},
        arcs=tuple(arc for arc in model.arcs if edge_name(*arc.ends) in edges),
    )
