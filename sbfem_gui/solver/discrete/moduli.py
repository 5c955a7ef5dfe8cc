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
