"""The waves that layers guide, from a thin-layer eigenproblem across their thickness."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.values import Material, Plane
from sbfem_gui.solver.far.stacks import Stack
from sbfem_gui.solver.far.thin_layers import Slice, assemble, degree_for, love_part
from sbfem_gui.solver.far.tubes import assemble_tubes

DEGREE = 5
GROUND_HEADING = 0.85 - 0.5j
MOST_GROUND_SLICES = 5
# A wave with less of its kinetic energy than this in the layers belongs to the absorbing slices, not to the site.
GUIDED_SHARE = 0.2
# Enough damping to tell which way an undamped wave carries energy.
LEAST_DAMPING = 1e-7
# Waves change little within the damping ratio, so a thin slice may err by this share of it.
ERROR_PER_DAMPING = 0.05
# The wavenumber, times the depth, up to which waves count even at the lowest frequency.
STATIC_PHASE = 6


def wavenumbers(stack: Stack, frequency: float) -> np.ndarray:
    """k of each resolved wave exp(−ikx) that the layers carry outward. A backward wave has a negative real part."""
    omega, depth = 2 * math.pi * frequency, sum(thickness for _, thickness in stack.layers)
    before, after = (_ground(face.beyond, stack.plane, frequency, depth) for face in (stack.faces[0], stack.faces[-1]))
    # Ground inside a tube would have to be a cone that points outward.
    before = before if stack.radius is None else []
    layers = _layers(stack, frequency, depth)
    faces = np.cumsum([sum(own.degree for own in slices) for slices in (before, *layers)])
    systems = _systems(stack, [*reversed(before), *chain(*layers), *after])
    roots = np.concatenate([_guided(stack, faces, omega, *system) for system in systems])
    slowest = min(shear_speed(material) for material, _ in stack.layers)
    return roots[np.abs(roots) < 2 * omega / slowest + STATIC_PHASE / depth]


def _systems(stack: Stack, slices: list[Slice]) -> Iterator[tuple[list[int], np.ndarray]]:
    """The components, along, across and z, and the matrices of each kind of wave that the harmonics have."""
    if stack.radius is not None:
        for harmonic in stack.harmonics:
            yield [(1, 0, 2)[own] for own in harmonic.components], assemble_tubes(slices, stack.radius, harmonic)
        return
    matrices, moving = (
        assemble(slices, stack.plane),
        {own for harmonic in stack.harmonics for own in harmonic.components},
    )
    if 0 in moving:
        yield [0, 1], matrices
    if 2 in moving:
        yield [2], love_part(matrices)


def _guided(stack: Stack, faces: np.ndarray, omega: float, components: list[int], matrices: np.ndarray) -> np.ndarray:
    """`faces` has the node of each of the stack's."""
    first, stiffness, mass = matrices
    free = np.ones(first.shape[:2], dtype=bool)
    for node, face in zip(faces, stack.faces):
        free[np.isin(components, [*face.held]), node] = False
    inertia, elastic = (
        np.linalg.solve(first[free][:, free], part[free][:, free]) for part in (omega**2 * mass, stiffness)
    )
    squares, vectors = np.linalg.eig(inertia - elastic)
    roots = _outgoing(squares, np.linalg.solve(vectors, inertia @ vectors).diagonal() / squares)
    shapes, masses = np.zeros((*free.shape, len(squares))), np.abs(mass[0, :, 0].sum(axis=1))
    shapes[free] = np.abs(vectors) ** 2
    shapes[np.equal(components, 0)] *= np.abs(squares)
    energy = masses[:, None] * shapes.sum(axis=0)
    return roots[energy[faces[0] : faces[-1] + 1].sum(axis=0) > GUIDED_SHARE * energy.sum(axis=0)]


def _outgoing(squares: np.ndarray, speed_ratios: np.ndarray) -> np.ndarray:
    """The root that decays outward. For a wave that barely decays, the absorbing slices' own error could tip that
    choice, so the ratio of its phase speed to its group speed decides instead."""
    roots = -1j * np.sqrt(-squares)
    is_clear = (np.abs(squares.imag) < 0.2 * squares.real) & (np.abs(speed_ratios.imag) < np.abs(speed_ratios.real))
    return np.where(is_clear, np.copysign(roots.real, speed_ratios.real) + 1j * roots.imag, roots)


def _layers(stack: Stack, frequency: float, depth: float) -> list[list[Slice]]:
    """The slices of each layer: none is thicker than a wavelength, and far thinner ones have a lower degree."""
    materials = [_damped(material) for material, _ in stack.layers]
    tolerance, layers = ERROR_PER_DAMPING * min(material.damping for material in materials), []
    for material, (_, thickness) in zip(materials, stack.layers):
        waves = thickness * frequency / shear_speed(material)
        count, phase = math.ceil(waves), 2 * math.pi * waves + STATIC_PHASE * thickness / depth
        layers.append([Slice(material, thickness / count, min(DEGREE, degree_for(phase / count, tolerance)))] * count)
    return layers


def _ground(material: Material | None, plane: Plane, frequency: float, depth: float) -> list[Slice]:
    """The ground beyond the layers, as slices of complex thickness that absorb what leaks into it."""
    if material is None:
        return []
    lengths = [min(depth, shear_speed(material) / frequency / 2)]
    while sum(lengths) < pressure_speed(material, plane) / frequency and len(lengths) < MOST_GROUND_SLICES:
        lengths.append(3 * lengths[-1])
    return [Slice(_damped(material), length * GROUND_HEADING, DEGREE) for length in lengths]


def _damped(material: Material) -> Material:
    return replace(material, damping=max(material.damping, LEAST_DAMPING))
