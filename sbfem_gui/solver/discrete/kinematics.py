"""The kind of solid: how many components its displacement has, and the strain and stress that follow from them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sbfem_gui.model.elasticity import elasticity_matrix
from sbfem_gui.model.values import Material, Plane


@dataclass(frozen=True)
class Kinematics:
    """Motion in the plane of the section. Patches, cells, fronts and sweeps take the number of components from here."""

    plane: Plane
    components: int = 2

    def unknowns_of(self, nodes: np.ndarray) -> np.ndarray:
        """The components of each node, interleaved along the last axis."""
        unknowns = self.components * nodes[..., None] + np.arange(self.components)
        return unknowns.reshape(*nodes.shape[:-1], self.components * nodes.shape[-1])

    def for_each_component(self, matrices: np.ndarray) -> np.ndarray:
        """From matrices that act on one value at each node to those that act on every component alike."""
        *stack, rows, columns = matrices.shape
        spread = np.zeros((*stack, rows * self.components, columns * self.components), matrices.dtype)
        for component in range(self.components):
            spread[..., component :: self.components, component :: self.components] = matrices
        return spread

    def strain_operator(self, gradient: np.ndarray) -> np.ndarray:
        """From shape function gradients, as complex numbers (…, nodes), to strain per unknown (…, 3, unknowns)."""
        operator = np.zeros((*gradient.shape[:-1], 3, 2 * gradient.shape[-1]))
        operator[..., 0, 0::2] = operator[..., 2, 1::2] = gradient.real
        operator[..., 1, 1::2] = operator[..., 2, 0::2] = gradient.imag
        return operator

    def elasticity(self, material: Material) -> np.ndarray:
        return elasticity_matrix(material, self.plane)
