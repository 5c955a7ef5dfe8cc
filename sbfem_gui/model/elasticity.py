"""Moduli and wave speeds of an isotropic material."""

from __future__ import annotations

import math

import numpy as np

from sbfem_gui.model.values import Material, Plane


def shear_modulus(material: Material) -> float:
    return material.young / (2 * (1 + material.poisson))


def lame_modulus(material: Material, plane: Plane) -> float:
    contraction = 2 * material.poisson if plane == "strain" else material.poisson
    return 2 * shear_modulus(material) * material.poisson / (1 - contraction)


def damping_factor(material: Material) -> complex:
    return 1 + 2j * material.damping


def elasticity_matrix(material: Material, plane: Plane) -> np.ndarray:
    """Stress (xx, yy, xy) from engineering strain, without damping."""
    shear, lame = shear_modulus(material), lame_modulus(material, plane)
    return np.array([[lame + 2 * shear, lame, 0], [lame, lame + 2 * shear, 0], [0, 0, shear]])


def shear_speed(material: Material) -> float:
    return math.sqrt(shear_modulus(material) / material.density)


def pressure_speed(material: Material, plane: Plane) -> float:
    return math.sqrt((lame_modulus(material, plane) + 2 * shear_modulus(material)) / material.density)


def from_shear_speed(speed: float, poisson: float, density: float, damping: float = 0.0) -> Material:
    return Material(2 * (1 + poisson) * density * speed**2, poisson, density, damping)


def poisson_from_speeds(shear: float, pressure: float, plane: Plane) -> float:
    ratio = (shear / pressure) ** 2
    return (1 - 2 * ratio) / (2 - 2 * ratio) if plane == "strain" else 1 - 2 * ratio
