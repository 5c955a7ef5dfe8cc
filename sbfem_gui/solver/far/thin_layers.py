"""The thin-layer method: elements across the thickness of layers, for waves exp(−ikx) along them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor, lame_modulus, shear_modulus
from sbfem_gui.model.values import Material, Plane

# A linear element cannot bend.
LEAST_DEGREE = 2


class Slice(NamedTuple):
    """One element. A complex thickness absorbs waves."""

    material: Material
    thickness: complex
    degree: int


def degree_for(phase: float, tolerance: float) -> int:
    """The least that keeps the relative error in a wave's energy, if it turns or decays by `phase` across the slice."""
    return next(
        degree
        for degree in count(LEAST_DEGREE)
        if (phase**degree / math.perm(2 * degree, degree)) ** 2 / (2 * degree + 1) <= tolerance
    )


def assemble(slices: Sequence[Slice], plane: Plane) -> np.ndarray:
    """With unknowns (u, k·w), along and across the layers, (k² first + stiffness − ω² mass) φ = 0.

    Each of the three matrices is (component, node, component, node).
    """
    size, start = sum(own.degree for own in slices) + 1, 0
    matrices = np.zeros((3, 2, size, 2, size), complex)
    for own in slices:
        nodes = slice(start, start + own.degree + 1)
        matrices[:, :, nodes, :, nodes] += _element(own, plane)
        start += own.degree
    return matrices


def love_part(matrices: np.ndarray) -> np.ndarray:
    """Those of motion along z, which has the shear terms of the two components that `assemble` gives."""
    first, stiffness, mass = matrices
    return np.array([first[1:, :, 1:], stiffness[:1, :, :1], mass[:1, :, :1]])


def _element(own: Slice, plane: Plane) -> np.ndarray:
    material, thickness, degree = own
    plain, reduced, sloped, mixed = _integrals(degree)
    plain, reduced, sloped = plain * thickness, reduced * thickness, sloped / thickness
    factor = damping_factor(material)
    shear, lame = factor * shear_modulus(material), factor * lame_modulus(material, plane)
    coupling, zero = lame * mixed - shear * mixed.T, 0 * plain
    first = [[lame * reduced + 2 * shear * plain, zero], [coupling.T, shear * plain]]
    stiffness = [[shear * sloped, coupling], [zero, (lame + 2 * shear) * sloped]]
    mass = [[material.density * plain, zero], [zero, material.density * plain]]
    return np.array([first, stiffness, mass]).transpose(0, 1, 3, 2, 4)


@cache
def _integrals(degree: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Of products of shapes and slopes. The second has a Gauss point too few, so that wet soil does not lock."""
    shapes, slopes = shapes_at_gauss_points(degree, degree + 1)
    fewer, weights = shapes_at_gauss_points(degree, degree)[0], gauss_rule(degree + 1)[1]
    reduced = fewer.T * gauss_rule(degree)[1] @ fewer
    return shapes.T * weights @ shapes, reduced, slopes.T * weights @ slopes, shapes.T * weights @ slopes
