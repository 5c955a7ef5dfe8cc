"""The moduli at points of cells, which vary from place to place where soil has softened."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.model.elasticity import complex_moduli
from sbfem_gui.model.soil.zones import Softening


def moduli_at(partition: Partition, softening: Softening, cells: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Complex λ and G, along a last axis. `points` has one point, or an array of them, for each of the cells."""
    plane = partition.topology.model.plane
    uniform = np.array([complex_moduli(material, plane) for material in partition.materials])
    moduli = np.empty((*points.shape, 2), complex)
    moduli[:] = uniform[partition.material_of[cells]].reshape(len(cells), *[1] * (points.ndim - 1), 2)
    for item, zone in softening.zones.items():
        if (is_in := partition.is_of(item)[cells]).any():
            moduli[is_in] = zone.moduli(points[is_in], plane)
    return moduli


def soil_at(partition: Partition, softening: Softening, cells: np.ndarray, points: np.ndarray) -> np.ndarray:
    """(points, 3), as `Soil` has them. What does not soften has all its stiffness, and no strain is known of it."""
    soil = np.array([(1.0, material.damping, np.nan) for material in partition.materials])[partition.material_of[cells]]
    for item, zone in softening.zones.items():
        if (is_in := partition.is_of(item)[cells]).any():
            soil[is_in] = np.column_stack(zone.at(points[is_in]))
    return soil
