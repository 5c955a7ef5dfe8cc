"""Making footings, from edges or from whole subdomains."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sbfem_gui.model.chains import Outlines, loops_of, rigid_parts
from sbfem_gui.model.edits.conditions import FORCE, chains_from
from sbfem_gui.model.edits.conform import EdgeName, edge_name
from sbfem_gui.model.edits.entries import appended, changed, fresh_name, with_names
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import InputError, Item, capitalised, label
from sbfem_gui.model.topology import BONDING
from sbfem_gui.model.values import Footing, Model, Names, Pair, as_pair


def add_footings(model: Model, edges: Sequence[EdgeName]) -> Model:
    """Footings that the edges touch grow to take them in. A reference point starts midway between the ends."""
    touched = _touching(model, {name for edge in edges for name in edge})
    chains = chains_from([*edges, *(edge_name(*pair) for footing in touched for pair in pairwise(footing.along))])
    if bodied := [footing for footing in touched if rigid_parts(model, footing)]:
        if len(chains) > 1 or len(bodied) > 1:
            raise InputError("A footing with a body can take in only one run of edges besides.")
        return appended(_without(model, touched), "footings", replace(bodied[0], along=chains[0]))
    model = _without(model, touched)
    for chain in chains:
        like = next((footing for footing in touched if set(footing.along) <= set(chain)), _new(model))
        model = appended(model, "footings", replace(like, along=chain, reference=_midway(model, chain)))
    return model


def make_rigid(model: Model, item: Item) -> Model:
    """The subdomain becomes a footing, or joins the one that it touches. That footing comes last in the list."""
    if model.subdomains[item.key].void:
        raise InputError("An opening cannot be a footing. Click its edges to bond one to them.")
    own_edges = _edges(model, [item])
    if any(edge_name(*pair) in own_edges for far in model.unbounded for pair in pairwise(far.boundary)):
        raise InputError(
            f"{capitalised(label(model, item))} is ground that goes on to infinity. Draw the footing first."
        )
    model = with_names(model, "footings")
    if model.ground:
        touched = [footing for footing in model.footings if _meets(model, own_edges, _footing_edges(model, footing))]
    else:
        touched = _touching(model, {name for edge in own_edges for name in edge})
    if len(touched) > 1:
        raise InputError(
            f"{capitalised(label(model, item))} touches {len(touched)} footings. Delete all but one first."
        )
    footing = touched[0] if touched else _new(model)
    edges = _footing_edges(model, footing)
    is_covered = all(_lying_on(model, edges, own_edges)) if model.ground else own_edges >= edges
    if is_covered and not rigid_parts(model, footing):
        is_untouched = footing.reference == _midway(model, footing.along) and not (footing.mass or footing.inertia)
        footing = replace(footing, along=(), reference=None if is_untouched else footing.reference)
    return appended(changed(_without(model, touched), item, footing=footing.name), "footings", footing)


def make_flexible(model: Model, item: Item) -> Model:
    return settled(changed(model, item, footing=None), model)


def _midway(model: Model, chain: Names) -> Pair | None:
    ends = chain[:-1] if chain[:1] == chain[-1:] else (chain[0], chain[-1])
    if not ends:
        return None
    x, y = as_pair(sum(map(Outlines(model).point, ends)) / len(ends))
    return (0.0 if model.is_revolved else x, y)


def _new(model: Model) -> Footing:
    return Footing(fresh_name(model, "footings"), force=(0.0, -FORCE))


def _edges(model: Model, parts: Sequence[Item]) -> set[EdgeName]:
    loops = (loop for part in parts for loop in loops_of(model.subdomains[part.key]))
    return {edge_name(*pair) for loop in loops for pair in pairwise(loop)}


def _footing_edges(model: Model, footing: Footing) -> set[EdgeName]:
    return {edge_name(*pair) for pair in pairwise(footing.along)} | _edges(model, rigid_parts(model, footing))


def _meets(model: Model, first: set[EdgeName], second: set[EdgeName]) -> bool:
    """On a layer table each shape has points of its own, so that only their places tell."""
    return any(_lying_on(model, first, second)) or any(_lying_on(model, second, first))


def _lying_on(model: Model, edges: set[EdgeName], others: set[EdgeName]) -> list[bool]:
    """For each end of the edges."""
    outlines = Outlines(model)
    curves = [outlines.curve(*edge) for edge in others]
    ends = (outlines.point(name) for edge in edges for name in edge)
    return [any(curve.length and curve.distance(end) <= BONDING * curve.length for curve in curves) for end in ends]


def _touching(model: Model, names: set[str]) -> list[Footing]:
    def points(footing: Footing) -> set[str]:
        return set(footing.along).union(*_edges(model, rigid_parts(model, footing)))

    return [footing for footing in model.footings if names & points(footing)]


def _without(model: Model, footings: Sequence[Footing]) -> Model:
    return replace(model, footings=tuple(footing for footing in model.footings if footing not in footings))
