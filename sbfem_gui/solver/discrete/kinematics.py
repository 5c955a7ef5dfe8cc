"""The strain and stress that follow from a harmonic's components. One operator serves every kind of solid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sbfem_gui.model.elasticity import elasticity_matrix, elasticity_parts
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.values import Material, Plane

XX, YY, XY, ZZ, YZ, XZ = range(6)


@dataclass(frozen=True)
class Kinematics:
    """Patches, cells, fronts and sweeps take the number of components from here."""

    harmonic: Harmonic
    plane: Plane = "strain"

    @property
    def components(self) -> int:
        return len(self.harmonic.components)

    @cached_property
    def _every_strain(self) -> np.ndarray:
        table, order = np.zeros((3, 6, 3)), self.harmonic.order
        table[0, XX, 0] = table[0, XY, 1] = table[0, XZ, 2] = table[1, YY, 1] = table[1, XY, 0] = table[1, YZ, 2] = 1
        if self.harmonic.is_revolved:
            table[2, ZZ], table[2, YZ], table[2, XZ] = (1, 0, order), (0, -order, 0), (-order, 0, -1)
        return table[..., self.harmonic.components]

    @cached_property
    def _strains(self) -> np.ndarray:
        """Those that can differ from zero."""
        return np.flatnonzero(self._every_strain.any(axis=(0, 2)))

    @cached_property
    def tables(self) -> np.ndarray:
        """Strain from the x derivative, the y derivative and the value over x: (3, strains, components)."""
        return self._every_strain[:, self._strains]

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

    def strain_operator(self, *factors: np.ndarray) -> np.ndarray:
        """From what multiplies the first `tables` at each node (…, nodes) to strain: (…, strains, unknowns)."""
        *stack, nodes = factors[0].shape
        operator = np.zeros((*stack, len(self._strains), nodes * self.components), np.result_type(*factors))
        for table, factor in zip(self.tables, factors):
            for strain, component in zip(*table.nonzero()):
                operator[..., strain, component :: self.components] += table[strain, component] * factor
        return operator

    @cached_property
    def elasticity_parts(self) -> np.ndarray:
        """What λ and G multiply."""
        return elasticity_parts(self.plane)[:, self._strains[:, None], self._strains]

    def elasticity(self, material: Material) -> np.ndarray:
        return elasticity_matrix(material, self.plane)[np.ix_(self._strains, self._strains)]
