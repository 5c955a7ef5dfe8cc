"""K − ω²M of a whole mesh, for any frequency: small cells are reduced, and all other patches stay whole."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import scipy

from sbfem_gui.model.soil.zones import Softening
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.elements import by_kind, equal_kinds
from sbfem_gui.solver.algebra.fronts import Plan
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.spectral.cells import ReducedCells, families_of, reduced_cells
from sbfem_gui.solver.spectral.graded_patches import GradedPatches
from sbfem_gui.solver.spectral.patches import Patches, WholePatches
from sbfem_gui.solver.spectral.plane_patches import PlanePatches
from sbfem_gui.solver.spectral.ring_patches import RingPatches


class Equations:
    """The unknowns are those of the layout that are `kept`, and then the amplitudes of the reduced cells."""

    def __init__(
        self, layout: Layout, kinematics: Kinematics, softening: Softening, supported: np.ndarray, monitor: Monitor
    ) -> None:
        self.layout, self._kinematics = layout, kinematics
        patches = self.patches = (RingPatches if kinematics.harmonic.is_revolved else PlanePatches)(layout, kinematics)
        self._graded = GradedPatches(layout, kinematics, softening) if softening.zones else None
        families, is_whole = families_of(patches), np.ones(len(patches.cell), dtype=bool)
        for members in families.values():
            is_whole[members] = False
        is_kept = np.arange(layout.node_count) < len(layout.mesh.points)
        is_kept[patches.nodes[is_whole]] = True
        self.kept = kinematics.unknowns_of(np.flatnonzero(is_kept))
        self._cells, self.size = reduced_cells(patches, families, monitor), len(self.kept)
        for cells in self._cells:
            self.size = cells.number_from(self.size)
        whole = self.whole_patches(np.flatnonzero(is_whole), np.cumsum(is_kept) - 1)
        self._batches: list[ReducedCells | WholePatches] = [*self._cells, *whole]
        operands = np.concatenate([batch.operands.ravel() for batch in self._batches])
        count = len(operands)
        self._sum = scipy.sparse.csc_array((np.ones(count), operands, np.arange(count + 1)), (self.size, count))
        fixed = supported.copy()
        fixed[kinematics.unknowns_of(layout.outermost_nodes())] = True
        self.fixed = self.from_nodes(fixed)
        self.plan = Plan(self._batches, self.fixed, monitor)
        self.bytes = sum(batch.bytes for batch in self._batches) + self.plan.bytes / 5

    def whole_patches(self, chosen: np.ndarray, number: np.ndarray) -> list[WholePatches]:
        """In batches. `number` gives each node's number."""
        is_graded = self.layout.mesh.partition.is_graded[self.patches.cell[chosen]]
        graded = _batches(self._graded, chosen[is_graded], number) if self._graded else []
        return [*_batches(self.patches, chosen[~is_graded], number), *graded]

    def from_nodes(self, nodal: np.ndarray) -> np.ndarray:
        """For what is zero inside every cell, such as loads."""
        values = np.zeros((self.size, *nodal.shape[1:]), nodal.dtype)
        values[: len(self.kept)] = nodal[self.kept]
        return values

    def at_nodes(self, vectors: np.ndarray) -> np.ndarray:
        nodal = np.empty((self._kinematics.components * self.layout.node_count, vectors.shape[1]), complex)
        nodal[self.kept] = vectors[: len(self.kept)]
        for cells in self._cells:
            cells.recover(vectors, nodal)
        if self._kinematics.harmonic.is_revolved:
            self._mend_axis(nodal.reshape(self.layout.node_count, -1, vectors.shape[1]))
        return nodal

    def _mend_axis(self, nodal: np.ndarray) -> None:
        """Strain is finite on the axis only where B3 û = 0. The energy sees to that as nearly as to all else."""
        hoop, nodes = self._kinematics.tables[2], self.layout.axis_nodes()
        nodal[nodes] -= np.round(np.linalg.pinv(hoop) @ hoop, 9) @ nodal[nodes]

    def times(self, vectors: np.ndarray, inertia: complex) -> np.ndarray:
        return self.stiffness_times(vectors) - inertia * self.mass_times(vectors)

    def stiffness_times(self, vectors: np.ndarray, cells: np.ndarray | None = None) -> np.ndarray:
        """`cells` masks those whose share is wanted."""
        return self._add((batch.stiffness_times(values) for batch, values in self._spread(vectors)), cells)

    def mass_times(self, vectors: np.ndarray, cells: np.ndarray | None = None) -> np.ndarray:
        return self._add((batch.mass_times(values) for batch, values in self._spread(vectors)), cells)

    def _spread(self, vectors: np.ndarray) -> Iterable[tuple[ReducedCells | WholePatches, np.ndarray]]:
        return ((batch, vectors.take(batch.operands, axis=0)) for batch in self._batches)

    def _add(self, products: Iterable[np.ndarray], cells: np.ndarray | None) -> np.ndarray:
        rows = []
        for batch, product in zip(self._batches, products):
            if cells is not None:
                product[~cells[batch.cells]] = 0
            rows.append(product.reshape(-1, product.shape[-1]))
        return (self._sum @ np.concatenate(rows).view(float)).view(complex)


def _batches(patches: Patches, chosen: np.ndarray, number: np.ndarray) -> list[WholePatches]:
    if not len(chosen):
        return []
    kinds = equal_kinds(patches.kind[chosen], patches.weights[chosen])
    batches = list(by_kind(kinds, patches.width**2))
    return parallel_map(lambda own: WholePatches(patches, chosen[own], kinds[own], number), batches)
