"""After the geometry has changed: bond what touches, and drop the loads and supports whose edges have gone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

from sbfem_gui.model.chains import outline_chains
from sbfem_gui.model.edits.conform import EdgeName, conform, edge_name, without_leftovers
from sbfem_gui.model.edits.entries import CONDITIONS, with_field
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Names


def settled(model: Model, before: Model) -> Model:
    model = conform(Topology(model))
    edges = {edge_name(*pair) for _, chain in outline_chains(model) for pair in pairwise(chain)}
    places = {
        "at": {name for edge in edges for name in edge},
        "ray": {n for far in model.unbounded for n in far.boundary},
    }
    for kind in CONDITIONS:
        model = with_field(
            model, kind, tuple(part for old in getattr(model, kind) for part in _remains(old, edges, places))
        )
    return without_leftovers(model, before)


def _remains(old: Any, edges: set[EdgeName], places: dict[str, set[str]]) -> list[Any]:
    if not old.along:
        return [old] if all(name in places[key] for key in places if (name := getattr(old, key, None))) else []
    runs = list(_runs(old.along, edges))
    # A footing is one body, so it cannot become two.
    return [replace(old, along=run) for run in (sorted(runs, key=len)[-1:] if hasattr(old, "mass") else runs)]


def _runs(chain: Names, edges: set[EdgeName]) -> Iterator[Names]:
    for is_there, group in groupby(pairwise(chain), key=lambda pair: edge_name(*pair) in edges):
        if is_there:
            pairs = list(group)
            yield (pairs[0][0], *(second for _, second in pairs))
