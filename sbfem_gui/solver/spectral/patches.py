"""The Galerkin equations of the spectral scheme. A patch is one radial element behind one boundary element."""

from __future__ import annotations

from functools import cache

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, lobatto_points, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor
from sbfem_gui.solver.algebra.elements import distinct_rows
from sbfem_gui.solver.discrete.coefficients import coefficient_matrices
from sbfem_gui.solver.discrete.layout import Layout

# Shapes that agree to this many digits share their matrices.
SHAPE_DIGITS = 11
# Which of the products of a radial and a circumferential matrix belong to the stiffness, and which to the mass.
STIFFNESS, MASS = slice(0, 4), slice(4, 5)


def radial_matrices(degree: int, count: int, start: np.ndarray, length: np.ndarray) -> np.ndarray:
    """A0, A1, A1ᵀ, A2 and A3 of elements on which ξ runs from `start` to 1, by `count` Gauss points."""
    (points, weights), (shapes, slopes) = gauss_rule(count), shapes_at_gauss_points(degree, count)
    stretch, length = start[:, None] + (1 - start)[:, None] * points, length[:, None]

    def integral(left: np.ndarray, factor: np.ndarray, right: np.ndarray) -> np.ndarray:
        return (left.T * (factor * weights)[:, None]) @ right

    mixed, hoop = integral(shapes, np.ones_like(stretch), slopes), integral(shapes, length / stretch, shapes)
    # At the centre all rays share one displacement, which has no circumferential strain.
    at_centre = start == 0
    mixed[at_centre, 0] = hoop[at_centre, 0] = hoop[at_centre, :, 0] = 0
    terms = integral(slopes, stretch / length, slopes), mixed, mixed.mT, hoop
    return np.stack([*terms, integral(shapes, stretch * length, shapes)], axis=1)


@cache
def _inner_first(rows: int, columns: int, components: int) -> tuple[np.ndarray, np.ndarray]:
    """A patch's nodes with the inner ones first, and where each entry of its matrix lies in the product of terms."""
    is_outer = np.ones((rows, columns), dtype=bool)
    is_outer[1:-1, 1:-1] = False
    order, width = np.argsort(is_outer.ravel(), kind="stable"), columns * components
    row, column = np.divmod((components * order[:, None] + np.arange(components)).ravel(), width)
    return order, (column[:, None] * width + column) * rows**2 + row[:, None] * rows + row


class Patches:
    """K = A0 ⊗ E0 + A1 ⊗ E1 + A1ᵀ ⊗ E1ᵀ + A2 ⊗ E2 and M = A3 ⊗ M0, kept as their factors.

    The terms of a `kind` are those of unit size and material, and `weights` (patches, terms) scale them. `nodes` is
    (patches, rows, columns); `order` puts a patch's `inner` unknowns first.

    Where parallel rays are complex, integrals take one Gauss point fewer than they need. An element of any length then
    has exactly the impedance of the ground that it stands for.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, degree = layout, layout.mesh.resolution.radial_order
        self.layers = np.array([len(grid.breaks) - 1 for grid in layout.radial])[layout.radial_of]
        counts = self.layers[layout.sectors.cell]
        self.sector = np.repeat(np.arange(len(counts)), counts)
        self.layer = np.arange(len(self.sector)) - (np.cumsum(counts) - counts)[self.sector]
        self.cell = layout.sectors.cell[self.sector]
        self.nodes = layout.block(self.sector, self.layer * degree, degree + 1)
        rows, columns = self.nodes.shape[1:]
        self.order, self._entries = _inner_first(rows, columns, layout.kinematics.components)
        self.inner = (rows - 2) * (columns - 2) * layout.kinematics.components
        shape, weights = self._find_shapes()
        self._interval, size = self._find_intervals()
        self._shape, self.weights = shape[self.sector], weights[self.sector]
        self.weights[:, MASS] *= size[:, None] ** 2
        self.kind = self._shape * len(self._radial) + self._interval

    @property
    def width(self) -> int:
        return len(self._entries)

    def matrices(self, patches: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The weighted sum of each patch's terms, inner unknowns first. It is real if the weights are."""
        radial = self._radial[self._interval[patches]].reshape(*weights.shape, -1) * weights[..., None]
        radial = radial if weights.dtype == complex else np.ascontiguousarray(radial.real)
        around = self._around[self._shape[patches]].reshape(*weights.shape, -1)
        # E is real, so it multiplies real and imaginary parts as separate columns.
        products = (around.mT @ radial.view(float)).view(radial.dtype)
        return products.reshape(len(patches), -1).take(self._entries, axis=1, mode="wrap")

    def multiply(self, patches: np.ndarray, values: np.ndarray, terms: slice) -> np.ndarray:
        """Some terms times values, which are shaped (patches, rows, unknowns in a row, vectors)."""
        around = self._around[self._shape[patches], None, terms]
        radial = (self._radial[self._interval[patches], terms] * self.weights[patches, terms, None, None])[:, None]
        each = np.ascontiguousarray(values.transpose(0, 3, 2, 1))[:, :, None]
        return (radial @ (around @ each.view(float)).view(complex).mT).sum(axis=2).transpose(0, 2, 3, 1)

    def nodal_masses(self, patches: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of bounded patches, with inner nodes first: where each lies from its centre, and its share of the mass."""
        sector, rows = self.sector[patches], self.nodes.shape[1]
        start, end = (own[patches, None].real for own in self._stretch)
        radii = start + (end - start) * lobatto_points(rows - 1)
        rays = self.layout.mesh.partition.rays(self.cell[patches, None], self.layout.sectors.points[sector])
        around = self._lumped[self._shape[patches]] * self.weights[patches, MASS].real
        masses = self._radial[:, -1].real.sum(axis=-1)[self._interval[patches], :, None] * around[..., None, :]
        points, shape = radii[..., None] * rays[..., None, :], (*patches.shape, -1)
        return points.reshape(shape)[..., self.order], masses.reshape(shape)[..., self.order].clip(0)

    def coordinates(self, patches: np.ndarray) -> np.ndarray:
        """Where patches would lie if their radial elements were equal, and how many lie between each and its side."""
        partition, sectors, sector = self.layout.mesh.partition, self.layout.sectors, self.sector[patches]
        cell, side, step = self.cell[patches], sectors.side[sector], partition.topology.size / 20
        start, along = partition.side_start[side], partition.side_end[side] - partition.side_start[side]
        in_corner = start + (sectors.position[sector] + 0.5) * step * along / np.abs(along)
        middle = np.where(side < partition.first_corner_side, sectors.points[sector].mean(axis=1), in_corner)
        ray, is_far = partition.rays(cell, middle), partition.is_far[cell]
        depth = self.layer[patches] + 0.5 - np.where(is_far, 0, self.layers[cell])
        place = middle + depth * ray / np.where(is_far, np.abs(ray) / step, self.layers[cell])
        return np.column_stack([place.real, place.imag, depth])

    def _find_shapes(self) -> tuple[np.ndarray, np.ndarray]:
        """Each sector's shape, and the weights of its terms."""
        layout, sectors, partition = self.layout, self.layout.sectors, self.layout.mesh.partition
        points = sectors.points[:, [0, layout.mesh.order // 2, -1]]
        vectors = np.column_stack([partition.rays(sectors.cell, points[:, 0]), points[:, 1:] - points[:, :1]])
        # Half a turn changes the sign of both displacement and force, and so leaves the matrices as they are.
        size = np.copysign(np.abs(vectors[:, 2]), (vectors[:, 2] * (1 + 0.123j)).real)
        outline = np.round(vectors / size[:, None], SHAPE_DIGITS)
        traits = np.array([(own.poisson, own.young, own.density, damping_factor(own)) for own in partition.materials])
        poisson, young, density, damping = traits[partition.material_of[sectors.cell]].T
        absorbs = sectors.heading != 1
        first, shape = distinct_rows(np.column_stack([outline, partition.rate[sectors.cell], poisson, absorbs]) + 0.0)
        scales = np.column_stack([young, young, young, young, density * size**2])
        matrices = coefficient_matrices(layout, first)
        if absorbs.any():
            matrices[absorbs[first]] = coefficient_matrices(layout, first[absorbs[first]], layout.mesh.order)
        self._around = np.insert(matrices, 2, matrices[:, 1].mT, axis=1) / scales[first, :, None, None].real
        self._lumped = self._around[:, -1, :: layout.kinematics.components].sum(axis=-1)
        scales[:, STIFFNESS] *= damping[:, None]
        return shape, scales * sectors.heading[:, None] ** np.array([1, 0, 0, -1, 1])

    def _find_intervals(self) -> tuple[np.ndarray, np.ndarray]:
        """Each patch's radial element, and its ξ at the outer end. Elements that are alike but for that are one."""
        layout, partition = self.layout, self.layout.mesh.partition
        breaks = np.concatenate([np.array(grid.breaks, complex) for grid in layout.radial])
        first = np.cumsum([0] + [len(grid.breaks) for grid in layout.radial])[layout.radial_of[self.cell]] + self.layer
        start, end = self._stretch = [partition.stretch(self.cell, breaks[first + step]) for step in (0, 1)]
        start, length = start / end, (breaks[first + 1] - breaks[first]) / end
        chosen, interval = distinct_rows(np.round(np.column_stack([start, np.log(length)]), SHAPE_DIGITS + 1) + 0.0)
        degree = layout.mesh.resolution.radial_order
        start, length = start[chosen], length[chosen]
        self._radial = radial_matrices(degree, degree + 8, start, length)
        if (absorbs := (start == 1) & (length.imag != 0)).any():
            self._radial[absorbs] = radial_matrices(degree, degree, start[absorbs], length[absorbs])
        return interval, end


class WholePatches:
    """A batch of patches with all their unknowns. `number` gives each node's number in the equations."""

    def __init__(self, patches: Patches, members: np.ndarray, kinds: np.ndarray, number: np.ndarray) -> None:
        first, self.kinds = distinct_rows(kinds)
        self._patches, self._members, self._needed = patches, members, members[first]
        nodes, kinematics = number[patches.nodes[members]], patches.layout.kinematics
        self.operands = kinematics.unknowns_of(nodes)
        self.unknowns = kinematics.unknowns_of(nodes.reshape(len(members), -1)[:, patches.order])
        self.inner, self.coordinates, self.cells = patches.inner, patches.coordinates(members), patches.cell[members]

    def matrices(self, inertia: complex) -> np.ndarray:
        weights = self._patches.weights[self._needed]
        weights[:, MASS] *= -inertia
        return self._patches.matrices(self._needed, weights)

    def stiffness_times(self, values: np.ndarray) -> np.ndarray:
        return self._patches.multiply(self._members, values, STIFFNESS)

    def mass_times(self, values: np.ndarray) -> np.ndarray:
        return self._patches.multiply(self._members, values, MASS)
