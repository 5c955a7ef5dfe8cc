"""Deleting whatever is selected."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sbfem_gui.model.chains import closed, loops_of
from sbfem_gui.model.edits.conform import edge_name
from sbfem_gui.model.edits.entries import CONDITIONS, PARTS, parts_made_of, with_field, with_names
from sbfem_gui.model.edits.faces import merge
from sbfem_gui.model.edits.layers import without_layers
from sbfem_gui.model.edits.points import delete_point
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import InputError, Item, label
from sbfem_gui.model.values import Model


def delete(model: Model, items: Sequence[Item]) -> Model:
    before, chosen = model, set(items)
    for kind in {item.kind for item in items} & {*PARTS, "footings", "probes"}:
        model = with_names(model, kind)
    for kind in (*PARTS, *CONDITIONS, "waves", "probes", "arcs"):
        model = with_field(model, kind, tuple(e for i, e in enumerate(getattr(model, kind)) if (kind, i) not in chosen))
    if layers := [item.key for item in items if item.kind == "layers"]:
        model = without_layers(model, layers)
    if any(item.kind not in ("waves", "probes", "materials") for item in items):
        model = settled(model, before)
    for kind, key in items:
        if kind == "edges" and all(name in model.points for name in key):
            model = _without_edge(model, key)
        elif kind == "points" and key in model.points:
            model = delete_point(model, key)
        elif kind == "materials":
            model = _without_material(model, key)
    return model


def _without_edge(model: Model, edge: tuple[str, str]) -> Model:
    """Merges the subdomains on its two sides, or fills the hole that it bounds."""

    def has_edge(loop: tuple[str, ...]) -> bool:
        return edge in (edge_name(*pair) for pair in pairwise(closed(loop)))

    owners = [index for index, part in enumerate(model.subdomains) if any(map(has_edge, loops_of(part)))]
    if model.ground and not owners:
        raise InputError("An edge of the surface cannot be deleted alone. Delete one of its points.")
    if len(owners) > 1:
        return merge(model, owners)
    if owners and has_edge(model.subdomains[owners[0]].boundary):
        raise InputError("An outer edge cannot be deleted alone. Delete one of its points, or the subdomain.")
    parts = (replace(part, holes=tuple(hole for hole in part.holes if not has_edge(hole))) for part in model.subdomains)
    return settled(replace(model, subdomains=tuple(parts)), model)


def _without_material(model: Model, name: str) -> Model:
    if users := parts_made_of(model, name):
        raise InputError(f'The material "{name}" is in use by {label(model, users[0])}. Assign another one first.')
    return replace(model, materials={key: material for key, material in model.materials.items() if key != name})
