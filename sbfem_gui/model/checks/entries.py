"""Checks of each entry on its own: names that exist, and values that are possible."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from sbfem_gui.geometry.curves import turn
from sbfem_gui.model.chains import condition_chains, loops_of, outline_chains, rigid_parts
from sbfem_gui.model.excitation import prescribed
from sbfem_gui.model.material_entries import material_complaints
from sbfem_gui.model.problems import Item, Problem, about, suggestion
from sbfem_gui.model.spectra import spectrum_complaints
from sbfem_gui.model.values import Arc, Footing, Load, Model, Subdomain, Support, Unbounded, as_complex


def entry_problems(model: Model) -> Iterator[Problem]:
    if not model.subdomains and not model.unbounded:
        yield Problem("The model has no subdomain yet.")
    yield from unknown_points(model)
    yield from material_problems(model)
    for kind, complaints in _COMPLAINTS.items():
        for index, entry in enumerate(getattr(model, kind)):
            yield from (about(model, Item(kind, index), text) for text in complaints(model, entry))
    yield from _repeated_arcs(model)


def material_problems(model: Model) -> Iterator[Problem]:
    for name, material in model.materials.items():
        yield from (about(model, Item("materials", name), text) for text in material_complaints(material))


def unknown_points(model: Model) -> Iterator[Problem]:
    arcs = ((Item("arcs", index), arc.ends) for index, arc in enumerate(model.arcs))
    for item, names in chain(outline_chains(model), condition_chains(model), arcs):
        for name in dict.fromkeys(names):
            if name not in model.points:
                yield about(model, item, f'names the point "{name}", which does not exist.')


def material_name_complaints(model: Model, name: str) -> Iterator[str]:
    if name not in model.materials:
        unknown = f'names the material "{name}", which does not exist.{suggestion(name, model.materials)}'
        yield unknown if name else "has no material."


def _subdomain(model: Model, subdomain: Subdomain) -> Iterator[str]:
    if keys := [key for key in ("void", "off", "building", "piles") if getattr(subdomain, key)]:
        yield f'has "{keys[0]}", which only a shape on a layer table ("ground") can have.'
        return
    yield from material_name_complaints(model, subdomain.material)
    if any(len(loop) < 4 for loop in loops_of(subdomain)):
        yield "needs at least three points in its boundary and in each hole."
    if subdomain.footing is not None:
        if not (count := sum(footing.name == subdomain.footing != "" for footing in model.footings)):
            yield f'names the footing "{subdomain.footing}", which does not exist.'
        elif count > 1:
            yield f'names the footing "{subdomain.footing}", but {count} have that name.'
    if subdomain.holes and subdomain.centre is not None:
        yield "has a hole, so it is not star-convex about any centre. Leave its centre automatic."


def _unbounded(model: Model, far: Unbounded) -> Iterator[str]:
    yield from material_name_complaints(model, far.material)
    if len(far.boundary) < 2:
        yield "needs at least two points in its boundary."
    if (far.centre is None) == (far.direction is None):
        yield 'needs either a "centre" or a "direction".'
    elif far.direction is not None and not any(far.direction):
        yield "has a direction of zero length."


def _support(_: Model, support: Support) -> Iterator[str]:
    if sum(map(bool, (support.along, support.at, support.ray))) != 1:
        yield 'needs exactly one of "along", "at" and "ray".'
    if not prescribed(support):
        yield 'holds nothing: give "ux", "uy" or "uz".'
    if support.ray and support.is_moved:
        yield "prescribes motion on a ray, where only 0 is allowed."


def _load(_: Model, load: Load) -> Iterator[str]:
    yield from spectrum_complaints(load.spectrum)
    spread = (load.pressure is not None) + (load.traction is not None)
    if bool(load.along) == bool(load.at):
        yield 'needs exactly one of "along" and "at".'
    elif load.along and (spread != 1 or load.force is not None):
        yield 'lies along edges, so it needs either "pressure" or "traction", and no "force".'
    elif load.at and (spread or load.force is None):
        yield 'acts at a point, so it needs "force", and neither "pressure" nor "traction".'


def _footing(model: Model, footing: Footing) -> Iterator[str]:
    yield from spectrum_complaints(footing.spectrum)
    has_body = bool(rigid_parts(model, footing))
    if not footing.along and not has_body:
        yield 'needs "along": the edges that it is bonded to.'
    if footing.reference is None and not has_body:
        yield 'needs a "reference" point.'
    if min(footing.mass, footing.inertia, footing.polar_inertia) < 0:
        yield "cannot have a negative mass or inertia."


def _arc(model: Model, arc: Arc) -> Iterator[str]:
    if all(name in model.points for name in arc.ends):
        start, end = (as_complex(model.points[name]) for name in arc.ends)
        through = as_complex(arc.through)
        if through in (start, end) or abs(turn(through - start, end - through)) > 3.1415:
            yield f"({arc.ends[0]}–{arc.ends[1]}) is no circle: its ends and its through point lie on one line."


def _repeated_arcs(model: Model) -> Iterator[Problem]:
    seen: dict[frozenset[str], Arc] = {}
    for index, arc in enumerate(model.arcs):
        if seen.setdefault(frozenset(arc.ends), arc).through != arc.through:
            text = f"is a second arc between {arc.ends[0]} and {arc.ends[1]}. A full circle needs three points or more."
            yield about(model, Item("arcs", index), text)


_COMPLAINTS: dict[str, Callable[[Model, Any], Iterator[str]]] = {
    "subdomains": _subdomain,
    "unbounded": _unbounded,
    "supports": _support,
    "loads": _load,
    "footings": _footing,
    "arcs": _arc,
}
