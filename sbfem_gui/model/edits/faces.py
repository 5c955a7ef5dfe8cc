"""Making, splitting and merging subdomains."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from sbfem_gui.geometry.arrangement import Face, arrange, face_contains, point_inside, tolerance_for
from sbfem_gui.geometry.curves import Curve, coordinates, loop_points
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.geometry.visibility import hidden_edges
from sbfem_gui.model.chains import Outlines, loops_of
from sbfem_gui.model.edits.conform import edge_name
from sbfem_gui.model.edits.entries import with_names
from sbfem_gui.model.edits.materials import material_for_new_parts
from sbfem_gui.model.edits.naming import Namer, PartNames
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model, Subdomain, as_complex

Piece = tuple[Subdomain, Face]


def faces_of(model: Model) -> list[Face]:
    outlines = Outlines(model)
    return [[outlines.chain(loop) for loop in loops_of(subdomain)] for subdomain in model.subdomains]


def _curves(face: Face) -> list[Curve]:
    return [curve for loop in face for curve in loop if curve.start != curve.end]


def rebuilt(model: Model, changes: dict[int, list[Piece]], added: Sequence[Piece] = ()) -> Model:
    """Replaces some subdomains by pieces, and appends others. The first piece keeps its parent's name and place."""
    pieces = [*(piece for group in changes.values() for piece in group), *added]
    curves = [curve for _, face in pieces for curve in _curves(face)]
    namer = Namer(model, tolerance_for(curves) if curves else 1.0)
    names = PartNames(old := with_names(model, "subdomains").subdomains)
    kept, extra = list[Subdomain](), list[Subdomain]()
    for index, part in enumerate(old):
        if index not in changes:
            kept.append(part)
        for position, (like, face) in enumerate(changes.get(index, ())):
            if position:
                # On a layer table the order is that in which shapes cover each other.
                (kept if model.ground else extra).append(
                    namer.subdomain(replace(like, name=names.for_piece(part.name)), face)
                )
            else:
                kept.append(namer.subdomain(replace(like, name=part.name), face))
    extra += [namer.subdomain(replace(like, name=names.for_new(like.name)), face) for like, face in added]
    return settled(replace(namer.model, subdomains=(*kept, *extra)), model)


def _pieces(like: Subdomain, faces: list[Face], tolerance: float) -> list[Piece]:
    """A given centre stays with a piece that it still sees whole."""

    def centred(face: Face) -> Subdomain:
        sees = like.centre and len(face) == 1 and face_contains(face, as_complex(like.centre))
        return (
            like
            if sees and not hidden_edges(face[0], as_complex(like.centre or (0, 0)), tolerance)
            else replace(like, centre=None)
        )

    return [(centred(face), face) for face in faces]


def _divided(face: Face, knives: list[Curve]) -> list[Face]:
    curves = _curves(face) + knives
    return [part for part in arrange(curves, tolerance_for(curves)).faces if face_contains(face, point_inside(part))]


def insert_pieces(model: Model, pieces: Sequence[Piece]) -> Model:
    """New subdomains take their place out of whatever was there. On a layer table they only cover it."""
    if model.ground:
        return rebuilt(model, {}, pieces)
    old_faces, changes = faces_of(model), {}
    new_shapes = [shapely.make_valid(polygon_of(face)) for _, face in pieces]
    tree = shapely.STRtree(new_shapes)
    for index, old in enumerate(old_faces):
        if any(len(loop) < 3 for loop in old):
            continue
        shape = shapely.make_valid(polygon_of(old))
        covering = [
            pieces[i][1] for i in tree.query(shape) if shape.intersection(new_shapes[i]).area > 1e-9 * shape.area
        ]
        parts = _divided(old, [curve for face in covering for curve in _curves(face)]) if covering else []
        left = [part for part in parts if not any(face_contains(face, point_inside(part)) for face in covering)]
        if len(left) < len(parts):
            changes[index] = _pieces(model.subdomains[index], left, tolerance_for(_curves(old)))
    return rebuilt(model, changes, pieces)


def add_outline(model: Model, curves: list[Curve], material: str = "") -> Model:
    if len(curves) < 3 or not polygon_of([curves]).is_valid:
        is_flat = len(curves) < 3 or not shapely.MultiPoint(coordinates(loop_points(curves))).convex_hull.area
        raise InputError("The outline encloses nothing." if is_flat else "The outline crosses itself.")
    if not (faces := arrange(curves, tolerance_for(curves)).faces):
        raise InputError("The outline encloses nothing.")
    return add_faces(model, faces, material=material)


def add_faces(model: Model, faces: Sequence[Face], scale: float = 1.0, material: str = "") -> Model:
    model, material = material_for_new_parts(model, material)
    scaled = ([[curve.scaled(scale) for curve in loop] for loop in face] for face in faces)
    return insert_pieces(model, [(Subdomain(material=material), face) for face in scaled])


def split_along(model: Model, start: complex, end: complex) -> Model:
    """Every subdomain that the line cuts right across."""
    knife, changes = shapely.LineString(coordinates([start, end])), {}
    for index, face in enumerate(faces_of(model)):
        if start != end and all(len(loop) > 2 for loop in face) and polygon_of(face).envelope.intersects(knife):
            parts = _divided(face, [Curve(start, end)])
            if len(parts) > 1:
                changes[index] = _pieces(model.subdomains[index], parts, tolerance_for(_curves(face)))
    if not changes:
        raise InputError("The line cuts no subdomain right across. Draw it from edge to edge, or beyond.")
    return rebuilt(model, changes)


def merge(model: Model, indices: Sequence[int]) -> Model:
    """The first gives its name and material."""
    if len(indices) < 2:
        raise InputError("Select two or more neighbouring subdomains to merge.")
    if model.ground:
        raise InputError("Shapes on a layer table need no merging: those that touch or overlap are bonded.")
    if len({model.subdomains[index].footing for index in indices}) > 1:
        raise InputError("A footing's body cannot be merged with other parts. Make them all rigid, or all flexible.")
    edges = Counter(
        edge_name(*pair) for i in indices for loop in loops_of(model.subdomains[i]) for pair in pairwise(loop)
    )
    outlines, every = Outlines(model), faces_of(model)
    rim = [outlines.curve(*edge) for edge, uses in edges.items() if uses == 1 and edge[0] != edge[1]]
    found = arrange(rim, tolerance_for(rim)).faces if rim else []
    faces = [face for face in found if any(face_contains(every[i], point_inside(face)) for i in indices)]
    if len(faces) != 1:
        raise InputError("Only subdomains that are bonded along an edge can be merged.")
    merged = [(replace(model.subdomains[indices[0]], centre=None), faces[0])]
    return rebuilt(model, {index: merged if index == indices[0] else [] for index in indices})
