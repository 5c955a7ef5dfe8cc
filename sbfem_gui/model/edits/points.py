"""Moving, inserting and deleting points, and bending edges. These expect a conforming model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from sbfem_gui.geometry.curves import Curve, arc_through
from sbfem_gui.model.chains import Outlines, outline_chains, rigid_parts
from sbfem_gui.model.edits.attachments import tied
from sbfem_gui.model.edits.conform import EdgeName, arc_of, edge_name
from sbfem_gui.model.edits.entries import PARTS, entry, with_chains, with_entry, with_field
from sbfem_gui.model.edits.naming import point_names
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.edits.waves import with_waves_shifted
from sbfem_gui.model.ground.shapes import edges_along
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.sums import followed
from sbfem_gui.model.values import Arc, Model, Names, Pair, Subdomain, as_complex, as_pair


def points_of(model: Model, items: Iterable[Item]) -> set[str]:
    names: set[str] = set()
    for item in items:
        if item.kind in ("points", "edges"):
            names |= {item.key} if item.kind == "points" else set(item.key)
        elif item.kind in PARTS:
            names.update(entry(model, item).boundary, *getattr(entry(model, item), "holes", ()))
    return names


def moved(model: Model, places: Mapping[str, complex]) -> Model:
    """The result is not yet settled, so that a drag can show it quickly."""
    return placed(model, {name: followed(model.points[name], place) for name, place in places.items()})


def placed(model: Model, pairs: Mapping[str, Pair]) -> Model:
    """Arcs keep their angle."""
    before, points = Outlines(model), {**model.points, **pairs}

    def bent_alike(arc: Arc) -> Arc:
        curve = Curve(as_complex(points[arc.ends[0]]), as_complex(points[arc.ends[1]]), before.curve(*arc.ends).sweep)
        return Arc(arc.ends, followed(arc.through, curve.point(0.5)))

    arcs = (arc if pairs.keys().isdisjoint(arc.ends) else bent_alike(arc) for arc in model.arcs)
    return replace(model, points=points, arcs=tuple(arcs))


def shifted(model: Model, items: Sequence[Item], offset: complex) -> Model:
    """A centre or a reference point goes along when all of its owner's points do."""
    names = points_of(model, items)
    model = with_waves_shifted(model, names, offset)
    for item in (item for item in items if item.kind == "subdomains"):
        model = with_entry(model, item, figure_shifted(entry(model, item), offset))

    def carried(part: Any, key: str, chain: Names) -> Any:
        pair: Pair | None = getattr(part, key)
        is_carried = chain and names.issuperset(chain)
        return replace(part, **{key: followed(pair, as_complex(pair) + offset)}) if pair and is_carried else part

    model = moved(model, {name: as_complex(model.points[name]) + offset for name in names})
    for kind in PARTS:
        model = with_field(model, kind, tuple(carried(part, "centre", part.boundary) for part in getattr(model, kind)))
    chains = ((*old.along, *points_of(model, rigid_parts(model, old))) for old in model.footings)
    return replace(
        model, footings=tuple(carried(old, "reference", chain) for old, chain in zip(model.footings, chains))
    )


def figure_shifted(part: Subdomain, offset: complex) -> Subdomain:
    """A building or a row of piles has no points of its own."""
    figures = {key: figure for key in ("building", "piles") if (figure := getattr(part, key))}
    return replace(
        part, **{key: replace(own, at=followed(own.at, as_complex(own.at) + offset)) for key, own in figures.items()}
    )


def dropped(model: Model, before: Model) -> Model:
    """Ends a move. A point that lands on another becomes that one, except among shapes on a layer table."""
    if model.ground:
        return settled(model, before)
    survivors: dict[Pair, str] = {}
    for name in sorted(model.points, key=lambda name: model.points[name] != before.points.get(name)):
        survivors.setdefault(model.points[name], name)

    def rename(name: str) -> str:
        return survivors[model.points[name]]

    def rewrite(chain: Names) -> Names:
        return (rename(chain[0]), *(rename(b) for a, b in pairwise(chain) if rename(a) != rename(b))) if chain else ()

    if len(survivors) < len(model.points):
        arcs = tuple(replace(arc, ends=(rename(arc.ends[0]), rename(arc.ends[1]))) for arc in model.arcs)
        model = _whole(with_chains(replace(model, arcs=arcs), rewrite, rename), "That would collapse a subdomain.")
    return settled(model, before)


def insert_point(model: Model, edge: EdgeName, place: complex) -> tuple[Model, str]:
    """At the nearest place on the edge. Returns its name, which is an end's if it lands on one."""
    curve = Outlines(model).curve(*edge)
    fraction = curve.parameter(place)
    if not 1e-4 < fraction < 1 - 1e-4:
        return model, edge[fraction > 0.5]
    name, foot = next(point_names(model)), curve.point(fraction)
    arcs = [arc for arc in model.arcs if edge_name(*arc.ends) != edge_name(*edge)]
    if curve.sweep:
        arcs += [arc_of((edge[0], name), curve.part(0, fraction)), arc_of((name, edge[1]), curve.part(fraction, 1))]
    foot = place if abs(place - foot) < 1e-12 * curve.length else foot
    points = {**model.points, name: tied(edges_along(model, edge)[0], foot)}

    def rewrite(chain: Names) -> Names:
        steps = ((name, second) if {first, second} == set(edge) else (second,) for first, second in pairwise(chain))
        return chain[:1] + tuple(point for step in steps for point in step)

    return with_chains(replace(model, points=points, arcs=tuple(arcs)), rewrite), name


def delete_point(model: Model, name: str) -> Model:
    """Its two edges become one, which is an arc if they lay on one circle."""
    neighbours = {
        a if b == name else b for _, chain in outline_chains(model) for a, b in pairwise(chain) if name in (a, b)
    }
    if len(neighbours) > 2:
        raise InputError(f'The point "{name}" joins {len(neighbours)} edges. Merge the subdomains around it first.')

    def rewrite(chain: Names) -> Names:
        rest = tuple(point for point in chain if point != name)
        return rest + rest[:1] if len(chain) > 1 and chain[0] == chain[-1] == name else rest

    before, arcs = model, model.arcs
    if len(neighbours) == 2:
        (first, second), outlines = sorted(neighbours), Outlines(model)
        joined = arc_through(outlines.point(first), outlines.point(second), outlines.point(name))
        sweeps = outlines.curve(first, name).sweep, outlines.curve(name, second).sweep
        arcs += (arc_of((first, second), joined),) if all(sweeps) and abs(sum(sweeps) - joined.sweep) < 1e-6 else ()
    model = _whole(with_chains(replace(model, arcs=arcs), rewrite), "A subdomain needs at least three points.")
    at_point = {
        kind: tuple(e for e in getattr(model, kind) if name not in (e.at, getattr(e, "ray", None)))
        for kind in ("supports", "loads")
    }
    points = {key: point for key, point in model.points.items() if key != name}
    arcs = tuple(arc for arc in arcs if name not in arc.ends)
    return settled(replace(model, points=points, arcs=arcs, **at_point), before)  # type: ignore[arg-type]


def _whole(model: Model, complaint: str) -> Model:
    """Holes, far fields and conditions that have too few points left go; a subdomain must not."""
    if any(len(part.boundary) < 3 and not (part.building or part.piles) for part in model.subdomains):
        raise InputError(complaint)
    parts = tuple(replace(part, holes=tuple(hole for hole in part.holes if len(hole) > 2)) for part in model.subdomains)
    return replace(model, subdomains=parts, unbounded=tuple(far for far in model.unbounded if len(far.boundary) > 1))


def bent(model: Model, edge: EdgeName, sweep: float) -> Model:
    """The edge, from its first name to its second, turns by this angle. 0 straightens it."""
    if abs(sweep) > 6.2:
        raise InputError("An arc must turn by less than 355°.")
    curve = Outlines(model).curve(*edge)._replace(sweep=sweep)
    others = tuple(arc for arc in model.arcs if edge_name(*arc.ends) != edge_name(*edge))
    return replace(model, arcs=(*others, arc_of(edge, curve)) if abs(sweep) > 1e-4 else others)


def with_spare_point(model: Model, place: complex) -> Model:
    """For a force to act at."""
    return replace(model, points={**model.points, next(point_names(model)): as_pair(place)})
