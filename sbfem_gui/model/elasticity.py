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


def complex_moduli(material: Material, plane: Plane) -> np.ndarray:
    """λ and G, with damping."""
    return damping_factor(material) * np.array([lame_modulus(material, plane), shear_modulus(material)])


def elasticity_parts(plane: Plane) -> np.ndarray:
    """What λ and G multiply, to give stress from engineering strain, both as xx, yy, xy, zz, yz, xz."""
    is_normal = np.array([1, 1, 0, plane == "strain", 0, 0])
    return np.array([np.outer(is_normal, is_normal), np.diag(1 + is_normal)], dtype=float)


def elasticity_matrix(material: Material, plane: Plane) -> np.ndarray:
    """Without damping."""
    by_lame, by_shear = elasticity_parts(plane)
    return lame_modulus(material, plane) * by_lame + shear_modulus(material) * by_shear


def shear_speed(material: Material) -> float:
    return math.sqrt(shear_modulus(material) / material.density)


def pressure_speed(material: Material, plane: Plane) -> float:
    return math.sqrt((lame_modulus(material, plane) + 2 * shear_modulus(material)) / material.density)


def from_shear_speed(speed: float, poisson: float, density: float, damping: float = 0.0) -> Material:
    return Material(2 * (1 + poisson) * density * speed**2, poisson, density, damping)


def poisson_from_speeds(shear: float, pressure: float, plane: Plane) -> float:
    ratio = (shear / pressure) ** 2
    return (1 - 2 * ratio) / (2 - 2 * ratio) if plane == "strain" else 1 - 2 * ratio
