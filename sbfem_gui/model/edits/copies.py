"""Copied and mirrored subdomains. They take their shape, material and centre along, but no conditions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sbfem_gui.geometry.curves import Curve, unit
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.edits.entries import appended, changed, entry, last, with_names
from sbfem_gui.model.edits.faces import Piece, insert_pieces, rebuilt
from sbfem_gui.model.edits.naming import PartNames, point_names
from sbfem_gui.model.edits.points import figure_shifted, points_of
from sbfem_gui.model.ground.shapes import shapes_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.sums import combined, followed
from sbfem_gui.model.values import Arc, Model, Pair, Subdomain, as_complex, as_pair

Motion = Callable[[complex], complex]


def images(model: Model, indices: Sequence[int], motion: Motion, handedness: int = 1) -> list[Piece]:
    if not indices:
        raise InputError("Select the subdomains first.")
    pieces = []
    for index in indices:
        like = model.subdomains[index]
        like = replace(like, centre=like.centre and as_pair(motion(as_complex(like.centre))), footing=None)
        for shape in shapes_of(model, index):
            pieces.append(
                (
                    like,
                    [
                        [Curve(motion(c.start), motion(c.end), handedness * c.sweep) for c in loop]
                        for loop in shape.face
                    ],
                )
            )
    return pieces


def _with_shape_images(model: Model, indices: Sequence[int], motion: Motion) -> Model:
    """On a layer table. A copy of a wall whose depth is a parameter has that depth too."""
    model = with_names(model, "subdomains")
    names = PartNames(model.subdomains)
    for part in (model.subdomains[index] for index in indices):
        copy = replace(part, name=names.for_new(part.name), centre=None, footing=None)
        model = appended(model, "subdomains", _figure_image(model, copy, motion))
        model = _with_own_points(model, motion)
    return model


def _figure_image(model: Model, part: Subdomain, motion: Motion) -> Subdomain:
    """Buildings and rows of piles are symmetric, so their mirror image is a shifted copy."""
    if not (part.building or part.piles):
        return part
    if abs(motion(1j) - motion(0j) - 1j) > 1e-9:
        raise InputError("A building or a row of piles can only be mirrored in a vertical line.")
    shapes = shapes_of(replace(model, subdomains=(part,)), 0)
    low, _, high, _ = bounding_box([curve.start for shape in shapes for curve in shape.face[0]] or [0j])
    return figure_shifted(part, motion((low + high) / 2) - (low + high) / 2)


def _with_own_points(model: Model, motion: Motion) -> Model:
    """The last subdomain gets the images of its points and arcs."""

    def image(pair: Pair) -> Pair:
        """Each coordinate is a sum of the old two and a constant."""
        origin = motion(0j)
        along, up = (
            complex(round(own.real, 9), round(own.imag, 9)) for own in (motion(1) - origin, motion(1j) - origin)
        )
        turned = (
            combined((along.real, pair[0]), (up.real, pair[1])),
            combined((along.imag, pair[0]), (up.imag, pair[1])),
        )
        return followed(turned, motion(as_complex(pair)))

    item = last(model, "subdomains")
    part, new = entry(model, item), dict(zip(sorted(points_of(model, [item])), point_names(model)))
    points = {new[name]: image(model.points[name]) for name in new}
    arcs = (Arc((new[a.ends[0]], new[a.ends[1]]), image(a.through)) for a in model.arcs if new.keys() >= set(a.ends))
    boundary, *holes = (tuple(new[name] for name in loop) for loop in (part.boundary, *part.holes))
    model = replace(model, points={**model.points, **points}, arcs=(*model.arcs, *arcs))
    return changed(model, item, boundary=boundary, holes=tuple(holes))


def _with_images(model: Model, indices: Sequence[int], motion: Motion, handedness: int, keeps: bool = True) -> Model:
    pieces, gone = (
        images(model, indices, motion, handedness),
        {} if keeps else {index: list[Piece]() for index in indices},
    )
    if model.ground:
        return rebuilt(_with_shape_images(model, indices, motion), gone)
    return insert_pieces(rebuilt(model, gone) if gone else model, pieces)


def reflection(start: complex, end: complex) -> Motion:
    if start == end:
        raise InputError("A mirror line needs two different points.")
    turn = unit(end - start) ** 2
    return lambda point: start + turn * (point - start).conjugate()


def copied(model: Model, indices: Sequence[int], offset: complex) -> Model:
    return _with_images(model, indices, lambda point: point + offset, 1) if offset else model


def mirrored(model: Model, indices: Sequence[int], start: complex, end: complex, keeps_original: bool = True) -> Model:
    if not keeps_original and any(model.subdomains[index].footing for index in indices):
        raise InputError("A mirror image is no footing, so its load would be lost. Make it flexible first.")
    return _with_images(model, indices, reflection(start, end), -1, keeps_original)
