"""Small cells as elements of the equations, and the way back from those to their insides."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.elements import by_kind, distinct_rows, equal_kinds, portions
from sbfem_gui.solver.spectral.inertia import HIGHEST_DEGREE, inertia_degrees
from sbfem_gui.solver.spectral.patches import Patches
from sbfem_gui.solver.spectral.reduction import Pattern, Reduction, StaticPatches, pattern_of, reduce_cells

# A cell with more nodes than this on the edges of its patches is cheaper patch by patch.
MOST_SEAMS = 400
# Near a singular point, polynomials converge too slowly for a tighter tolerance.
TIGHTEST = 1e-5
# Cells times the degrees that they are raised by.
FEW = 30
# The number of sectors and of layers, whether it is a fan, and the degree of its inertia forces.
Family = tuple[int, int, bool, int]


def may_reduce(mesh: Mesh) -> bool:
    """Whoever sets a degree by hand expects all its accuracy, whatever the tolerance."""
    settings = mesh.partition.topology.model.solver
    return settings.tolerance >= TIGHTEST and not (settings.order or settings.radial_order)


def families_of(patches: Patches) -> dict[Family, np.ndarray]:
    """The cells that are reduced, with a row of patches for each."""
    mesh, (rows, columns) = patches.layout.mesh, patches.nodes.shape[1:]
    if not may_reduce(mesh):
        return {}
    degrees, first = inertia_degrees(mesh), np.searchsorted(patches.sector, mesh.first_sector).tolist()
    alike, counts = defaultdict(list), np.diff(mesh.first_sector)
    for index, (cell, sectors, layers) in enumerate(zip(mesh.partition.cells, counts, patches.layers)):
        is_small = degrees[index] <= HIGHEST_DEGREE and sectors * layers * (rows + columns - 3) <= MOST_SEAMS
        if is_small and not cell.is_far and not mesh.partition.is_graded[index]:
            alike[int(sectors), int(layers), bool(cell.faces)].append(index)
    return {
        (*shape, degree): np.array([range(first[cell], first[cell + 1]) for cell in cells])
        for shape, every in alike.items()
        for degree, cells in _by_degree(every, degrees)
    }


def _by_degree(cells: list[int], degrees: np.ndarray) -> list[tuple[int, list[int]]]:
    """A few cells join those of a higher degree, which costs less than a family of their own."""
    families: list[tuple[int, list[int]]] = []
    for degree in sorted(set(degrees[cells].tolist()), reverse=True):
        own = [cell for cell in cells if degrees[cell] == degree]
        if not families or len(own) * (families[-1][0] - degree) > FEW:
            families.append((degree, []))
        families[-1][1].extend(own)
    return families


class ReducedCells:
    """A batch of cells of one family. Its `reduction` has an entry for each, or just one if all are equal."""

    def __init__(
        self,
        patches: Patches,
        static: StaticPatches,
        members: np.ndarray,
        kinds: np.ndarray,
        pattern: Pattern,
        reduction: Reduction,
    ) -> None:
        self._patches, self._static, self._members = patches, static, members
        self._pattern, self._reduction = pattern, reduction
        self._needed, self.kinds = distinct_rows(kinds)
        layout, self.cells, self.inner = patches.layout, patches.cell[members[:, 0]], reduction.to_inner.shape[-1]
        self._seams = patches.kinematics.unknowns_of(layout.grids(self.cells)[:, pattern.seams])
        self._modulus = patches.weights[members[:, 0], 0, None, None]
        self._mass = patches.nodal_masses(members)[1].sum(axis=(1, 2), keepdims=True)
        self.bytes = sum(part.nbytes for part in reduction)
        middle = layout.sectors.points[patches.sector[members]].mean(axis=(1, 2))
        self.coordinates = np.column_stack([middle.real, middle.imag, np.zeros(len(members))])

    def number_from(self, first: int) -> int:
        """Numbers the amplitudes, and returns the next free number. The boundary's unknowns keep the layout's."""
        amplitudes = first + np.arange(len(self.cells) * self.inner).reshape(-1, self.inner)
        boundary = self._seams[:, self._reduction.to_seams.shape[1] :]
        self.operands = self.unknowns = np.hstack([amplitudes, boundary])
        return first + amplitudes.size

    def matrices(self, inertia: complex) -> np.ndarray:
        needed, (stiffness, mass, _, _) = self._needed, self._reduction
        return self._modulus[needed] * stiffness[needed] - inertia * self._mass[needed] * mass[needed]

    def stiffness_times(self, values: np.ndarray) -> np.ndarray:
        return self._modulus * (self._reduction.stiffness @ values.view(float)).view(complex)

    def mass_times(self, values: np.ndarray) -> np.ndarray:
        return self._mass * (self._reduction.mass @ values.view(float)).view(complex)

    def recover(self, vectors: np.ndarray, nodal: np.ndarray) -> None:
        """Fills in the nodes inside the cells."""
        patches, kinematics = self._patches, self._patches.kinematics
        to_seams, to_inner = self._reduction.to_seams, self._reduction.to_inner
        values = vectors.take(self.unknowns, axis=0).view(float)
        seams = np.concatenate([to_seams @ values, values[:, self.inner :]], axis=1)
        edges = seams.take(kinematics.unknowns_of(self._pattern.joints), axis=1)
        influence = self._static.influence(self._members[: len(to_seams)])
        inner = to_inner @ values[:, None, : self.inner] - influence @ edges
        nodes = patches.nodes[self._members, 1:-1, 1:-1].reshape(*self._members.shape, -1)
        nodal[self._seams], nodal[kinematics.unknowns_of(nodes)] = seams.view(complex), inner.view(complex)


def reduced_cells(patches: Patches, families: dict[Family, np.ndarray], monitor: Monitor) -> list[ReducedCells]:
    if not families:
        return []
    static = StaticPatches(patches, np.concatenate([members.ravel() for members in families.values()]))

    def reduce_family(family: Family) -> list[ReducedCells]:
        return list(_batches(patches, static, families[family], family, monitor))

    largest_first = sorted(families, key=lambda family: -families[family].size)
    batches = [batch for own in parallel_map(reduce_family, largest_first) for batch in own]
    static.keep_influence_only()
    return batches


def _batches(
    patches: Patches, static: StaticPatches, members: np.ndarray, family: Family, monitor: Monitor
) -> Iterator[ReducedCells]:
    """Cells that are alike but for size and material are reduced once."""
    pattern, parts = pattern_of(*family[:3], *patches.nodes.shape[1:]), []
    first, kind = distinct_rows(patches.kind[members])
    for part in portions(first, members.shape[1] * patches.width**2 // 2):
        monitor.check()
        parts.append(reduce_cells(patches, static, members[part], pattern, family[3]))
    reduction = Reduction(*map(np.concatenate, zip(*parts)))
    equal = equal_kinds(kind, patches.weights[members[:, 0]][:, [0, -1]])
    for chosen in by_kind(equal, reduction.stiffness[0].size):
        needed = kind[chosen] if np.ptp(equal[chosen]) else kind[chosen[:1]]
        own = Reduction(*(whole[needed] for whole in reduction))
        yield ReducedCells(patches, static, members[chosen], equal[chosen], pattern, own)
