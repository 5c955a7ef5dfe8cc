"""Buildings and rows of piles, and the order in which shapes cover each other."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from sbfem_gui.geometry.arrangement import Face
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model import limits
from sbfem_gui.model.edits.entries import appended, entry, with_entry, with_names
from sbfem_gui.model.edits.faces import insert_pieces
from sbfem_gui.model.edits.materials import with_library_material
from sbfem_gui.model.edits.naming import PartNames
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.ground.shapes import dimension_complaints, shapes_of
from sbfem_gui.model.material_library import BUILDING_MATERIAL
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.sums import minus
from sbfem_gui.model.values import Building, Geometry, Model, Piles, Subdomain, as_pair

Structure = Building | Piles


def building_between(corner: complex, opposite: complex) -> Building:
    """With storeys and bays of about the usual size."""
    low, _, high, _ = bounding_box([corner, opposite])
    usual = Building(as_pair(low))
    width, height = minus(high.real - low.real, usual.wall), minus(high.imag - low.imag, usual.slab)
    bays, storeys = _repeats(width / usual.bay_width), _repeats(height / usual.storey_height)
    return replace(usual, bays=bays, bay_width=width / bays, storeys=storeys, storey_height=height / storeys)


def piles_between(head: complex, toe: complex) -> Piles:
    """From the first pile's head to the last one's toe."""
    low, _, high, _ = bounding_box([head, toe])
    usual, span = Piles((low.real, high.imag), length=minus(high.imag, low.imag)), minus(high.real, low.real)
    count = _repeats(1 + span / usual.spacing)
    return replace(usual, count=count, spacing=span / (count - 1) if count > 1 else usual.spacing)


def _repeats(rough: float) -> int:
    return min(max(1, round(rough)), limits.REPEATS)


def as_subdomain(figure: Structure) -> Subdomain:
    if isinstance(figure, Building):
        return Subdomain("building", BUILDING_MATERIAL, building=figure)
    return Subdomain("piles", BUILDING_MATERIAL, piles=figure)


def figure_faces(figure: Structure, geometry: Geometry = "plane") -> list[Face]:
    """A building's rooms are its holes."""
    faces = [shape.face for shape in shapes_of(Model(subdomains=(as_subdomain(figure),), geometry=geometry), 0)]
    return [[face[0] for face in faces]] if faces and isinstance(figure, Building) else faces


def add_figure(model: Model, figure: Structure) -> Model:
    """Without a layer table it becomes plain subdomains."""
    part, model = _checked(as_subdomain(figure)), with_library_material(model, BUILDING_MATERIAL)
    if model.ground:
        return appended(model, "subdomains", replace(part, name=PartNames(model.subdomains).for_new(part.name)))
    plain = Subdomain("building" if part.building else "pile 1", part.material)
    return insert_pieces(model, [(plain, face) for face in figure_faces(figure, model.geometry)])


def with_dimension(model: Model, item: Item, key: str, value: Any) -> Model:
    part = entry(model, item)
    kind = "building" if part.building else "piles"
    return settled(
        with_entry(model, item, _checked(replace(part, **{kind: replace(getattr(part, kind), **{key: value})}))), model
    )


def _checked(part: Subdomain) -> Subdomain:
    for complaint in dimension_complaints(part):
        raise InputError(f"{'A building' if part.building else 'A row of piles'} {complaint}")
    return part


def restacked(model: Model, indices: Collection[int], to_front: bool) -> Model:
    parts = with_names(model, "subdomains").subdomains
    order = sorted(range(len(parts)), key=lambda index: (index in indices) == to_front)
    return replace(model, subdomains=tuple(parts[index] for index in order))
