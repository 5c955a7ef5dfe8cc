"""Adding materials, and changing one constant of a material."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from sbfem_gui.model.edits.entries import numbered
from sbfem_gui.model.elasticity import poisson_from_speeds, pressure_speed, shear_speed
from sbfem_gui.model.material_entries import ALTERNATIVES, entry_of, material_complaints, material_of
from sbfem_gui.model.material_library import BUILDING_MATERIAL, FIRST_MATERIAL, LIBRARY
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Material, Model, Plane


def add_material(model: Model, name: str, material: Material) -> tuple[Model, str]:
    """Returns the name that it got."""
    name = numbered(name, model.materials) if name in model.materials else name
    return replace(model, materials={**model.materials, name: material}), name


def with_library_material(model: Model, name: str) -> Model:
    """Unless the model has its own of that name."""
    return model if name in model.materials else add_material(model, name, LIBRARY[name])[0]


def material_for_new_parts(model: Model, wanted: str = "") -> tuple[Model, str]:
    """On a layer table, a shape of a layer's own material could not be seen."""
    if model.ground and (wanted not in model.materials or any(layer.material == wanted for layer in model.layers)):
        return with_library_material(model, BUILDING_MATERIAL), BUILDING_MATERIAL
    if model.materials:
        return model, wanted if wanted in model.materials else list(model.materials)[-1]
    return add_material(model, FIRST_MATERIAL, LIBRARY[FIRST_MATERIAL])


def checked(new: Material, old: Material | None = None) -> Material:
    """An entry may leave another one wrong, as it was in a file, but must not be wrong itself."""
    known = set(material_complaints(old)) if old else set()
    for complaint in material_complaints(new):
        if complaint not in known:
            raise InputError(f"A material {complaint}")
    return new


def constant_of(material: Material, name: str, plane: Plane) -> float | None:
    """`name` is a key of `MaterialEntry`. An impossible material has no speeds."""
    if hasattr(material, name):
        return getattr(material, name)
    if any(material_complaints(material)):
        return None
    if name == "shear_speed":
        return entry_of(material).shear_speed or shear_speed(material)
    return (plane == "strain" and entry_of(material).pressure_speed) or pressure_speed(material, plane)


def with_constant(material: Material, name: str, value: float, plane: Plane = "strain") -> Material:
    """`name` is a key of `MaterialEntry`. The constant takes the place of its alternative, and the others stay."""
    if name == "pressure_speed" and plane == "stress":
        return with_constant(material, "poisson", _poisson_of_plate(checked(material), value))
    changes: dict[str, Any] = {other: None for names in ALTERNATIVES if name in names for other in names}
    changes[name] = value
    try:
        new = material_of(replace(entry_of(material), **changes))
    except InputError as error:
        raise InputError(f"A material {error}") from error
    return checked(new, material)


def _poisson_of_plate(material: Material, speed: float) -> float:
    """The P speed in a thin plate is √(E / (density × (1 − ν²)))."""
    if "shear_speed" in material.given and speed > 0:
        return poisson_from_speeds(shear_speed(material), speed, "stress")
    if speed < math.sqrt(material.young / material.density):
        raise InputError(f"A material needs a P speed of at least √(E / density), and {speed:g} m/s is less.")
    return math.sqrt(max(0.0, 1 - material.young / (material.density * speed**2)))
