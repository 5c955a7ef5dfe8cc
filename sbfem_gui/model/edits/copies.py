"""Copied and mirrored subdomains. They take their shape, material and centre along, but no conditions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sbfem_gui.geometry.curves import Curve, unit
from sbfem_gui.model.edits.faces import Piece, faces_of, insert_pieces, rebuilt
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model, as_complex, as_pair

Motion = Callable[[complex], complex]


def images(model: Model, indices: Sequence[int], motion: Motion, handedness: int = 1) -> list[Piece]:
    if not indices:
        raise InputError("Select the subdomains first.")
    faces, pieces = faces_of(model), []
    for index in indices:
        like = model.subdomains[index]
        face = [[Curve(motion(c.start), motion(c.end), handedness * c.sweep) for c in loop] for loop in faces[index]]
        centre = like.centre and as_pair(motion(as_complex(like.centre)))
        pieces.append((replace(like, centre=centre, footing=None), face))
    return pieces


def reflection(start: complex, end: complex) -> Motion:
    if start == end:
        raise InputError("A mirror line needs two different points.")
    turn = unit(end - start) ** 2
    return lambda point: start + turn * (point - start).conjugate()


def copied(model: Model, indices: Sequence[int], offset: complex) -> Model:
    return insert_pieces(model, images(model, indices, lambda point: point + offset)) if offset else model


def mirrored(model: Model, indices: Sequence[int], start: complex, end: complex, keeps_original: bool = True) -> Model:
    if not keeps_original and any(model.subdomains[index].footing for index in indices):
        raise InputError("A mirror image is no footing, so its load would be lost. Make it flexible first.")
    pieces = images(model, indices, reflection(start, end), handedness=-1)
    return insert_pieces(model if keeps_original else rebuilt(model, {index: [] for index in indices}), pieces)
