"""Putting a scaling centre at its best place."""

from __future__ import annotations

from dataclasses import replace

from sbfem_gui.model.edits.entries import changed, entry
from sbfem_gui.model.edits.far_fields import sensible_rays
from sbfem_gui.model.edits.sketch import Sketch, best_place
from sbfem_gui.model.problems import InputError, Item, capitalised, label
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, as_pair


def best_centre(model: Model, item: Item) -> Model:
    if item.kind == "subdomains":
        if (place := best_place(model, item.key)) is None:
            raise InputError(
                f"{capitalised(label(model, item))} is not star-convex about any point. Leave its centre automatic."
            )
        return changed(model, item, centre=as_pair(place))
    others = Sketch(
        Topology(replace(model, unbounded=tuple(f for i, f in enumerate(model.unbounded) if i != item.key)))
    )
    chain = entry(model, item).boundary
    if len(chain) < 2:
        return model
    chain = chain[::-1] if chain[1::-1] in others.solid_on_left else chain
    if not all(name in others.topology.vertex_of for name in chain):
        raise InputError("This far field has no subdomain inside it to take its rays from. Drag or type its centre.")
    rays = sensible_rays(others, chain)
    return changed(model, item, centre=rays.centre, direction=rays.direction)
