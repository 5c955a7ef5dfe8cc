"""The polynomials that stand for a small cell's inertia forces, which are as smooth as its motion."""

from __future__ import annotations

import math

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import RAYLEIGH_MARGIN, half_phase_for
from sbfem_gui.model.elasticity import shear_speed

HIGHEST_DEGREE = 9
# The share of the tolerance that the motion may lack.
ALLOWED = 0.1


def inertia_degrees(mesh: Mesh) -> np.ndarray:
    """The degree that each cell needs. It is above `HIGHEST_DEGREE` where the cell is too large for any."""
    partition, resolution = mesh.partition, mesh.resolution
    rays = np.abs(partition.rays(mesh.sector_cell[:, None], mesh.points[mesh.sector_nodes])).max(axis=1)
    radius = np.maximum.reduceat(rays, mesh.first_sector[:-1])
    speeds = np.array([shear_speed(material) for material in partition.materials])
    # Forces of one degree make motion two degrees higher.
    limits = [half_phase_for(degree + 2, ALLOWED * resolution.tolerance) for degree in range(HIGHEST_DEGREE + 1)]
    phase = 2 * math.pi * resolution.frequency * RAYLEIGH_MARGIN * radius / math.sqrt(2)
    # A stiff part bends, or is carried along, in waves as short as the slowest material's.
    carried = np.minimum(np.searchsorted(limits, phase / speeds.min()), resolution.first_order - 2)
    own = np.searchsorted(limits, phase / speeds[partition.material_of])
    return np.maximum(own, carried) + resolution.gain


def polynomials(points: np.ndarray, degree: int) -> np.ndarray:
    """At each cell's complex points, in coordinates in which the cell is about square: (cells, points, polynomials)."""
    centred = points - points.mean(axis=1, keepdims=True)
    turned = centred * np.exp(-0.5j * np.angle((centred**2).sum(axis=1, keepdims=True)))
    parts = (part / np.abs(part).max(axis=1, keepdims=True) for part in (turned.real, turned.imag))
    along, across = (np.polynomial.chebyshev.chebvander(part, degree) for part in parts)
    total, second = np.tril_indices(degree + 1)
    return along[..., total - second] * across[..., second]
