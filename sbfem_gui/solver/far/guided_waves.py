"""The waves that layers guide, from a thin-layer eigenproblem across their thickness."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor, lame_modulus, pressure_speed, shear_modulus, shear_speed
from sbfem_gui.model.values import Material, Plane
from sbfem_gui.solver.far.stacks import Stack

DEGREE = 5
GROUND_HEADING = 0.85 - 0.5j
MOST_GROUND_SLICES = 5
# A wave with less of its kinetic energy than this in the layers belongs to the absorbing slices, not to the site.
GUIDED_SHARE = 0.2
Slice = tuple[Material, complex]
# Enough damping to tell which way an undamped wave carries energy.
LEAST_DAMPING = 1e-7


def wavenumbers(stack: Stack, frequency: float) -> np.ndarray:
    """k of each resolved wave exp(−ikx) that the layers carry outward. A backward wave has a negative real part."""
    omega, depth = 2 * math.pi * frequency, sum(thickness for _, thickness in stack.layers)
    before, after = (_ground(face.beyond, stack.plane, frequency, depth) for face in (stack.faces[0], stack.faces[-1]))
    counts = [math.ceil(thickness * frequency / shear_speed(material)) for material, thickness in stack.layers]
    own = [
        (material, thickness / count + 0j)
        for (material, thickness), count in zip(stack.layers, counts)
        for _ in range(count)
    ]
    first, stiffness, mass = _assemble([*reversed(before), *own, *after], stack.plane)
    faces, free = DEGREE * np.cumsum([len(before), *counts]), np.ones(first.shape[:2], dtype=bool)
    for node, face in zip(faces, stack.faces):
        free[list(face.held), node] = False
    inertia, elastic = (
        np.linalg.solve(first[free][:, free], part[free][:, free]) for part in (omega**2 * mass, stiffness)
    )
    squares, vectors = np.linalg.eig(inertia - elastic)
    roots = _outgoing(squares, np.linalg.solve(vectors, inertia @ vectors).diagonal() / squares)
    shapes, masses = np.zeros((*free.shape, len(squares))), np.abs(mass[0, :, 0].sum(axis=1))
    shapes[free] = np.abs(vectors) ** 2
    energy = masses[:, None] * (np.abs(squares) * shapes[0] + shapes[1])
    is_guided = energy[faces[0] : faces[-1] + 1].sum(axis=0) > GUIDED_SHARE * energy.sum(axis=0)
    slowest = min(shear_speed(material) for material, _ in stack.layers)
    return roots[is_guided & (np.abs(roots) < 2 * omega / slowest + 6 / depth)]


def _outgoing(squares: np.ndarray, speed_ratios: np.ndarray) -> np.ndarray:
    """The root that decays outward. For a wave that barely decays, the absorbing slices' own error could tip that
    choice, so the ratio of its phase speed to its group speed decides instead."""
    roots = -1j * np.sqrt(-squares)
    is_clear = (np.abs(squares.imag) < 0.2 * squares.real) & (np.abs(speed_ratios.imag) < np.abs(speed_ratios.real))
    return np.where(is_clear, np.copysign(roots.real, speed_ratios.real) + 1j * roots.imag, roots)


def _ground(material: Material | None, plane: Plane, frequency: float, depth: float) -> list[Slice]:
    """The ground beyond the layers, as slices of complex thickness that absorb what leaks into it."""
    if material is None:
        return []
    lengths = [min(depth, shear_speed(material) / frequency / 2)]
    while sum(lengths) < pressure_speed(material, plane) / frequency and len(lengths) < MOST_GROUND_SLICES:
        lengths.append(3 * lengths[-1])
    return [(material, length * GROUND_HEADING) for length in lengths]


def _assemble(slices: list[Slice], plane: Plane) -> np.ndarray:
    """With unknowns (u, k·w), along and across the layers, (k² first + stiffness − ω² mass) φ = 0."""
    size = DEGREE * len(slices) + 1
    matrices = np.zeros((3, 2, size, 2, size), complex)
    for index, (material, length) in enumerate(slices):
        nodes = slice(DEGREE * index, DEGREE * (index + 1) + 1)
        matrices[:, :, nodes, :, nodes] += _element(material, plane, length)
    return matrices


def _element(material: Material, plane: Plane, length: complex) -> np.ndarray:
    shapes, slopes = shapes_at_gauss_points(DEGREE, DEGREE + 1)
    weights = gauss_rule(DEGREE + 1)[1]
    plain, sloped = shapes.T * weights @ shapes * length, slopes.T * weights @ slopes / length
    mixed = shapes.T * weights @ slopes
    factor = damping_factor(replace(material, damping=max(material.damping, LEAST_DAMPING)))
    shear, lame = factor * shear_modulus(material), factor * lame_modulus(material, plane)
    coupling, zero = lame * mixed - shear * mixed.T, 0 * plain
    first = [[(lame + 2 * shear) * plain, zero], [coupling.T, shear * plain]]
    stiffness = [[shear * sloped, coupling], [zero, (lame + 2 * shear) * sloped]]
    mass = [[material.density * plain, zero], [zero, material.density * plain]]
    return np.array([first, stiffness, mass]).transpose(0, 1, 3, 2, 4)
