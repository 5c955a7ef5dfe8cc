"""The Galerkin equations of the spectral scheme. A patch is one radial element behind one boundary element."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor
from sbfem_gui.solver.algebra.elements import digest
from sbfem_gui.solver.discrete.coefficients import coefficient_matrices, unknowns_of
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.discrete.radial import SpectralGrid

# Shapes that agree to this many digits share their matrices.
SHAPE_DIGITS = 11
# Patches are multiplied in batches of about this many numbers, which stay in the processor's cache.
BATCH = 20_000


def radial_matrices(degree: int, low: np.ndarray, high: np.ndarray, base: np.ndarray, rate: np.ndarray) -> np.ndarray:
    """A0, A1, A1ᵀ, A2 and A3 of radial elements on which ξ = base + rate × coordinate: (elements, 5, nodes, nodes)."""
    points, weights = gauss_rule(degree + 8)
    shapes, slopes = shapes_at_gauss_points(degree, degree + 8)
    length = (high - low)[:, None]
    stretch = base[:, None] + rate[:, None] * (low[:, None] + length * points)

    def integral(left: np.ndarray, factor: np.ndarray, right: np.ndarray) -> np.ndarray:
        return (left.T * (factor * weights)[:, None]) @ right

    mixed, hoop = integral(shapes, np.ones_like(stretch), slopes), integral(shapes, length / stretch, shapes)
    # At the centre all rays share one displacement, which has no circumferential strain.
    at_centre = base + rate * low == 0
    mixed[at_centre, 0] = hoop[at_centre, 0] = hoop[at_centre, :, 0] = 0
    terms = integral(slopes, stretch / length, slopes), mixed, mixed.transpose(0, 2, 1), hoop
    return np.stack([*terms, integral(shapes, stretch * length, shapes)], axis=1)


@cache
def _inner_first(rows: int, columns: int, is_wedge: bool) -> tuple[np.ndarray, np.ndarray]:
    """A patch's unknowns with the inner ones first, and where each entry of its matrix lies in the product of terms.

    A wedge's first row is the centre: one node, whose shape is the two translations that follow the columns.
    """
    rank = np.ones((rows, columns), dtype=int)
    rank[1:-1, 2:-2], rank[0] = 0, 2
    order = np.argsort(rank.ravel(), kind="stable")[: rank.size - is_wedge * (columns - 2)]
    row, column = np.divmod(order, columns)
    column[row == 0] += is_wedge * columns
    return order, (column[:, None] * (columns + 2) + column) * rows**2 + row[:, None] * rows + row


class Patches:
    """K = (1 + 2iζ)(A0 ⊗ E0 + A1 ⊗ E1 + A1ᵀ ⊗ E1ᵀ + A2 ⊗ E2) and M = A3 ⊗ M0, kept as their factors.

    Patches of one `kind` have equal matrices, and `keys` names each kind by its content.
    """

    def __init__(self, layout: Layout, grids: Sequence[SpectralGrid]) -> None:
        mesh, degree = layout.mesh, grids[0].degree
        self.layers = np.array([len(grid.breaks) - 1 for grid in grids])
        counts = self.layers[mesh.sector_cell]
        self.first_of_sector = np.concatenate([[0], np.cumsum(counts)])
        sector = np.repeat(np.arange(len(counts)), counts)
        layer = np.arange(len(sector)) - self.first_of_sector[sector]
        self.unknowns = unknowns_of(layout.block(sector, layer * degree, degree + 1))
        self.size, self._cell = 2 * layout.node_count, mesh.sector_cell[sector]
        shape_keys, shape_of_sector = self._find_shapes(layout)
        interval_keys, interval_of_layer = self._find_intervals(layout, grids)
        self._shape = shape_of_sector[sector]
        self._interval = interval_of_layer[
            np.concatenate([[0], np.cumsum(self.layers)])[mesh.sector_cell[sector]] + layer
        ]
        pairs, self.kind = np.unique(self._shape * len(interval_keys) + self._interval, return_inverse=True)
        self._kinds = [divmod(pair, len(interval_keys)) for pair in pairs.tolist()]
        self.keys = [digest(shape_keys[shape], interval_keys[interval]) for shape, interval in self._kinds]
        rows, columns = self.unknowns.shape[1:]
        self._orders = [_inner_first(rows, columns, self._is_wedge[interval]) for _, interval in self._kinds]
        self.inner_count = (rows - 2) * (columns - 4)
        flat = self.unknowns.ravel()
        self._scatter = scipy.sparse.csc_array(
            (np.ones(len(flat)), flat, np.arange(len(flat) + 1)), (self.size, len(flat))
        )

    def unknowns_of(self, kind: int, patches: np.ndarray) -> np.ndarray:
        """Of some patches of one kind, in the order of its matrix."""
        return self.unknowns.reshape(len(self.kind), -1)[patches[:, None], self._orders[kind][0]]

    def matrix(self, kind: int, inertia: complex, precision: np.dtype) -> np.ndarray:
        """K − inertia × M of one kind of patch, with its inner unknowns first."""
        shape, interval = self._kinds[kind]
        radial = (self._radial[interval].reshape(5, -1) * self._weights(shape, inertia)[:, None]).astype(precision)
        around = self._bordered[shape].reshape(5, -1).astype(radial.real.dtype)
        return (around.T @ radial.view(around.dtype)).view(precision).take(self._orders[kind][1], mode="wrap")

    def apply(
        self, vectors: np.ndarray, stiffness: float, mass: complex, cells: np.ndarray | None = None
    ) -> np.ndarray:
        """(stiffness × K + mass × M) times the columns of `vectors`. `cells` masks those whose share is wanted."""
        terms = slice(0 if stiffness else 4, 5 if mass else 4)
        count, rows, columns = self.unknowns.shape
        factors = np.column_stack([*[stiffness * self._damping] * 4, np.full(len(self._damping), mass)])[:, terms]
        products = np.empty((count, rows, columns, vectors.shape[1]), dtype=complex)
        step = max(1, BATCH // (products[0].size * 5))
        for batch in (slice(first, first + step) for first in range(0, count, step)):
            shape, local = self._shape[batch], vectors.take(self.unknowns[batch].transpose(0, 2, 1), axis=0)
            # E is real, so it multiplies real and imaginary parts as separate columns.
            around = self._around[shape, terms].reshape(len(shape), -1, columns)
            half = (around @ local.reshape(len(shape), columns, -1).view(float)).view(complex)
            half = half.reshape(len(shape), -1, columns, rows, vectors.shape[1]).transpose(0, 1, 3, 2, 4)
            radial = (self._radial[self._interval[batch], terms] * factors[shape, :, None, None]).transpose(0, 2, 1, 3)
            radial = radial.reshape(len(shape), rows, -1)
            products[batch] = (radial @ half.reshape(len(shape), radial.shape[2], -1)).reshape(-1, *products.shape[1:])
        if cells is not None:
            products[~cells[self._cell]] = 0
        return (self._scatter @ products.reshape(-1, vectors.shape[1]).view(float)).view(complex)

    def _weights(self, shape: int, inertia: complex) -> np.ndarray:
        return np.array([self._damping[shape]] * 4 + [-inertia])

    def _find_shapes(self, layout: Layout) -> tuple[list[bytes], np.ndarray]:
        mesh, partition = layout.mesh, layout.mesh.partition
        points = mesh.points[mesh.sector_nodes[:, [0, mesh.order // 2, -1]]]
        vectors = np.column_stack([partition.rays(mesh.sector_cell, points[:, 0]), points[:, 1:] - points[:, :1]])
        scale = 2.0 ** np.round(np.log2(np.abs(vectors[:, 2:])) + 0.123)
        # Half a turn changes the sign of both displacement and force, and so leaves the matrices as they are.
        rounded = np.round(vectors * np.copysign(1, (vectors[:, 2:] * (1 + 0.123j)).real) / scale, SHAPE_DIGITS) + 0.0
        materials = ((cell.rate, cell.material) for cell in partition.cells)
        traits = [(rate, own.young, own.poisson, own.density, own.damping) for rate, own in materials]
        table = np.column_stack([rounded.real, rounded.imag, scale, np.array(traits)[mesh.sector_cell]])
        keys, first, shape_of_sector = _distinct_rows(table)
        matrices = coefficient_matrices(mesh, first)
        self._around = np.insert(matrices, 2, matrices[:, 1].transpose(0, 2, 1), axis=1)
        translations = np.hstack([np.eye(matrices.shape[-1]), np.tile(np.eye(2), (mesh.order + 1, 1))])
        self._bordered = translations.T @ self._around @ translations
        self._damping = np.array([damping_factor(partition.cells[cell].material) for cell in mesh.sector_cell[first]])
        setting = f"{mesh.order} {mesh.resolution.radial_order} {partition.topology.model.plane}".encode()
        return [key + setting for key in keys], shape_of_sector

    def _find_intervals(self, layout: Layout, grids: Sequence[SpectralGrid]) -> tuple[list[bytes], np.ndarray]:
        cells = zip(layout.mesh.partition.cells, grids)
        table = np.array(
            [(*ends, cell.is_far, cell.rate) for cell, grid in cells for ends in pairwise(grid.breaks)], complex
        )
        keys, first, interval_of_layer = _distinct_rows(table)
        self._is_wedge = (~table[first][:, [0, 2]].any(axis=1)).tolist()
        self._radial = radial_matrices(grids[0].degree, *table[first].T)
        return keys, interval_of_layer


def _distinct_rows(table: np.ndarray) -> tuple[list[bytes], np.ndarray, np.ndarray]:
    """Each distinct row as bytes, where it first stands, and which of them each row is."""
    rows = np.ascontiguousarray(table).view(f"V{table[0].nbytes}").ravel()
    distinct, first, inverse = np.unique(rows, return_index=True, return_inverse=True)
    return [row.tobytes() for row in distinct], first, inverse
