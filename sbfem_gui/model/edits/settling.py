"""After the geometry has changed: bond what touches, and drop the loads and supports whose edges have gone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

from sbfem_gui.model.chains import outline_chains
from sbfem_gui.model.edits.attachments import carried_along
from sbfem_gui.model.edits.conform import EdgeName, conform, edge_name, without_leftovers
from sbfem_gui.model.edits.entries import CONDITIONS, with_field
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Footing, Model, Names


def settled(model: Model, before: Model) -> Model:
    """Shapes on a layer table share no points. They take their loads along, and the checks find those left behind."""
    model = _with_known_variants(model)
    if model.ground:
        return without_leftovers(_with_whole_footings(carried_along(model, before)), before)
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
    return without_leftovers(_with_whole_footings(model), before)


def _with_known_variants(model: Model) -> Model:
    names = {part.name for part in model.subdomains}
    variants = (replace(own, without=tuple(name for name in own.without if name in names)) for own in model.variants)
    return replace(model, variants=tuple(variants))


def _with_whole_footings(model: Model) -> Model:
    """A body whose footing has gone is flexible again, and a footing with neither a body nor edges goes."""
    names, bodies = {footing.name for footing in model.footings}, {part.footing for part in model.subdomains}
    parts = (part if part.footing in (None, *names) else replace(part, footing=None) for part in model.subdomains)
    footings = (footing for footing in model.footings if footing.along or footing.name in bodies)
    return replace(model, subdomains=tuple(parts), footings=tuple(footings))


def _remains(old: Any, edges: set[EdgeName], places: dict[str, set[str]]) -> list[Any]:
    if not old.along:
        return [old] if all(name in places[key] for key in places if (name := getattr(old, key, None))) else []
    runs = list(_runs(old.along, edges))
    if isinstance(old, Footing):
        return [replace(old, along=max(reversed(runs), key=len, default=()))]  # It cannot become two.
    return [replace(old, along=run) for run in runs]


def _runs(chain: Names, edges: set[EdgeName]) -> Iterator[Names]:
    for is_there, group in groupby(pairwise(chain), key=lambda pair: edge_name(*pair) in edges):
        if is_there:
            pairs = list(group)
            yield (pairs[0][0], *(second for _, second in pairs))
