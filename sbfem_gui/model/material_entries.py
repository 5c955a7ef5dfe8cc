"""Between a material and the constants that it is given by. The pressure speed here is that of plane strain."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sbfem_gui.model import limits
from sbfem_gui.model.elasticity import from_shear_speed, poisson_from_speeds, pressure_speed, shear_speed
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Material, MaterialEntry

ALTERNATIVES = (("young", "shear_speed"), ("poisson", "pressure_speed"))
# A speed that was typed comes back from the moduli to within this.
ROUNDING = 1e-11


def material_complaints(material: Material) -> Iterator[str]:
    if not material.young >= limits.SMALLEST_NUMBER:
        yield f"needs a positive Young's modulus, not {material.young:g}."
    if not material.density >= limits.SMALLEST_NUMBER:
        yield f"needs a positive density, not {material.density:g}."
    if not -1 < material.poisson < 0.5:
        yield f"needs a Poisson's ratio above −1 and below 0.5, not {material.poisson:g}."
    if not 0 <= material.damping <= 1:
        yield f"needs a damping ratio from 0 to 1 (0.05 is 5 %), not {material.damping:g}."


def material_of(entry: MaterialEntry) -> Material:
    """Raises `InputError` with a complaint that reads after the material's name."""
    given = {speed: getattr(entry, speed) for modulus, speed in ALTERNATIVES if _is_by_speed(entry, modulus, speed)}
    poisson = _poisson_from_pressure_speed(entry) if entry.poisson is None else entry.poisson
    young = from_shear_speed(entry.shear_speed, poisson, entry.density).young if entry.shear_speed else entry.young
    material = Material(young or 0.0, poisson, entry.density, entry.damping, given, entry.curves)
    if abs(material.young) > limits.LARGEST_NUMBER:
        raise InputError("has a wave speed that is too large.")
    return material


def entry_of(material: Material) -> MaterialEntry:
    """An impossible material has no speeds, and so is given by its moduli."""
    constants = {"young": material.young, "poisson": material.poisson}
    if material.given and not any(material_complaints(material)):
        speeds = {"shear_speed": shear_speed(material), "pressure_speed": pressure_speed(material, "strain")}
        for modulus, name in (names for names in ALTERNATIVES if names[1] in material.given):
            del constants[modulus]
            # A script may have replaced a modulus since the speed was given.
            is_unchanged = math.isclose(speeds[name], material.given[name], rel_tol=ROUNDING)
            constants[name] = material.given[name] if is_unchanged else speeds[name]
    return MaterialEntry(density=material.density, damping=material.damping, curves=material.curves, **constants)


def _is_by_speed(entry: MaterialEntry, modulus: str, speed: str) -> bool:
    if (getattr(entry, modulus) is None) == (getattr(entry, speed) is None):
        raise InputError(f'needs exactly one of "{modulus}" and "{speed}".')
    if getattr(entry, speed) is not None and not (getattr(entry, speed) > 0 and entry.density > 0):
        raise InputError("needs a positive density and positive wave speeds.")
    return getattr(entry, speed) is not None


def _poisson_from_pressure_speed(entry: MaterialEntry) -> float:
    speed = entry.pressure_speed or 0.0
    if entry.shear_speed:
        if speed <= math.sqrt(4 / 3) * entry.shear_speed:
            raise InputError(
                f"needs a P speed above 1.155 times its shear speed, not {speed:g} against {entry.shear_speed:g} m/s."
            )
        return poisson_from_speeds(entry.shear_speed, speed, "strain")
    # The constrained modulus is E (1 − ν) / ((1 + ν)(1 − 2ν)). Of the two roots, the positive one is meant.
    ratio = (entry.young or 0.0) / (entry.density * speed**2)
    if not 0 < ratio <= 1:
        raise InputError(f"needs a P speed of at least √(E / density), and {speed:g} m/s is less.")
    return (ratio - 1 + math.sqrt((1 - ratio) * (9 - ratio))) / 4
