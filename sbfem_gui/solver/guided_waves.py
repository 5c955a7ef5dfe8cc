"""The waves that layers guide, from a thin-layer eigenproblem across their thickness."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.curves import cross
from sbfem_gui.model.elasticity import damping_factor, lame_modulus, pressure_speed, shear_modulus, shear_speed
from sbfem_gui.model.groups import connected_groups
from sbfem_gui.model.restraints import prescribed
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Material, Plane

DEGREE = 6
# Enough damping to tell which way an undamped wave carries energy.
LEAST_DAMPING = 1e-7


class Face(NamedTuple):
    """What acts on a ray: supports along (0) or across (1) the layers, or the ground `beyond` it."""

    held: set[int]
    beyond: Material | None


class Stack(NamedTuple):
    """Bonded layers as (material, thickness), with a face before, between and after them."""

    layers: list[tuple[Material, float]]
    faces: list[Face]
    plane: Plane


def layer_stacks(topology: Topology) -> list[Stack]:
    layers = [index for index, far in enumerate(topology.far_fields) if far.centre is None]
    bonds = {ray.right: ray.left for ray in topology.rays if ray.right in layers and ray.left in layers}
    stacks = []
    for group in connected_groups(layers, bonds.items()):
        ordered = [next(index for index in group if index not in bonds.values())]
        while ordered[-1] in bonds:
            ordered.append(bonds[ordered[-1]])
        stacks.append(_stack(topology, [index for index in ordered if index is not None]))
    return stacks


def _stack(topology: Topology, members: list[int]) -> Stack:
    graph, fields = topology.graph, [topology.far_fields[index] for index in members]
    direction = fields[0].direction
    layers, vertices = [], [graph.start(fields[0].chain[0])]
    for far in fields:
        for use in far.chain:
            layers.append((topology.material(far.item), cross(direction, graph.curve(use).end - graph.curve(use).start)))
            vertices.append(graph.end(use))
    before = next(ray.right for ray in topology.rays if ray.left == members[0])
    after = next(ray.left for ray in topology.rays if ray.right == members[-1])
    outside = [None if i is None else topology.material(topology.far_fields[i].item) for i in (before, after)]
    beyond = [outside[0], *[None] * (len(vertices) - 2), outside[1]]
    faces = [Face(_held(topology, vertex, direction), ground) for vertex, ground in zip(vertices, beyond)]
    return Stack(layers, faces, topology.model.plane)


def _held(topology: Topology, vertex: int, direction: complex) -> set[int]:
    supports = (s for s in topology.model.supports if s.ray and topology.vertex_of[s.ray] == vertex)
    is_steep = abs(direction.imag) > abs(direction.real)
    return {component ^ is_steep for support in supports for component in prescribed(support)}


def wavenumbers(stack: Stack, frequency: float) -> np.ndarray:
    """k of each resolved wave exp(−ikx) that decays outward. A backward wave has a negative real part."""
    omega = 2 * math.pi * frequency
    counts = [math.ceil(thickness * frequency / shear_speed(material)) for material, thickness in stack.layers]
    size = DEGREE * sum(counts) + 1
    # With unknowns (u, k·w), along and across the layers, the problem is linear in k²: (k² first + second) φ = 0.
    first, second = np.zeros((2, size, 2, size), complex), np.zeros((2, size, 2, size), complex)
    start = 0
    for (material, thickness), count in zip(stack.layers, counts):
        blocks = _element(material, stack.plane, thickness / count, omega)
        for _ in range(count):
            for matrix, block in zip((first, second), blocks):
                matrix[:, start : start + DEGREE + 1, :, start : start + DEGREE + 1] += block
            start += DEGREE
    free = np.ones((2, size), dtype=bool)
    for node, face in zip(DEGREE * np.cumsum([0, *counts]), stack.faces):
        free[list(face.held), node] = False
        if face.beyond:
            # The troublesome waves are long, so they meet the ground beyond almost squarely, as a dashpot.
            for axis, speed in enumerate((shear_speed(face.beyond), pressure_speed(face.beyond, stack.plane))):
                second[axis, node, axis, node] += 1j * omega * face.beyond.density * speed
    roots = -1j * np.sqrt(np.linalg.eigvals(np.linalg.solve(first[free][:, free], second[free][:, free])))
    slowest = min(shear_speed(material) for material, _ in stack.layers)
    return roots[np.abs(roots) < 2 * omega / slowest + 6 / sum(thickness for _, thickness in stack.layers)]


def _element(material: Material, plane: Plane, length: float, omega: float) -> tuple[np.ndarray, np.ndarray]:
    shapes, slopes = shapes_at_gauss_points(DEGREE, DEGREE + 1)
    weights = gauss_rule(DEGREE + 1)[1]
    mass, bending = shapes.T * weights @ shapes * length, slopes.T * weights @ slopes / length
    mixed = shapes.T * weights @ slopes
    factor = damping_factor(replace(material, damping=max(material.damping, LEAST_DAMPING)))
    shear, lame = factor * shear_modulus(material), factor * lame_modulus(material, plane)
    coupling, inertia, zero = lame * mixed - shear * mixed.T, omega**2 * material.density * mass, 0 * mass
    first = [[(lame + 2 * shear) * mass, zero], [coupling.T, shear * mass]]
    second = [[shear * bending - inertia, coupling], [zero, (lame + 2 * shear) * bending - inertia]]
    return np.array(first).transpose(0, 2, 1, 3), np.array(second).transpose(0, 2, 1, 3)
