"""Adding materials, and describing one by its wave speeds."""

from __future__ import annotations

from dataclasses import replace

from sbfem_gui.model.checks.entries import material_complaints
from sbfem_gui.model.edits.entries import numbered
from sbfem_gui.model.elasticity import from_shear_speed, poisson_from_speeds, shear_speed
from sbfem_gui.model.material_library import FIRST_MATERIAL, LIBRARY
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Material, Model, Plane


def add_material(model: Model, name: str, material: Material) -> tuple[Model, str]:
    """Returns the name that it got."""
    name = numbered(name, model.materials) if name in model.materials else name
    return replace(model, materials={**model.materials, name: material}), name


def material_for_new_parts(model: Model, wanted: str = "") -> tuple[Model, str]:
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


def with_shear_speed(material: Material, speed: float) -> Material:
    if speed <= 0:
        raise InputError("A wave speed must be positive.")
    return from_shear_speed(speed, material.poisson, material.density, material.damping)


def with_pressure_speed(material: Material, speed: float, plane: Plane) -> Material:
    """Poisson's ratio changes, and the shear speed stays."""
    shear = shear_speed(checked(material))
    if speed <= shear or not -1 < (poisson := poisson_from_speeds(shear, speed, plane)) < 0.5:
        allowed = "more than 1.16 times" if plane == "strain" else "between 1 and 2 times"
        raise InputError(f"The P-wave speed must be {allowed} the shear speed of {shear:.4g} m/s.")
    return from_shear_speed(shear, poisson, material.density, material.damping)
