"""The Galerkin equations of the spectral scheme. A patch is one radial element behind one boundary element."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cache
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.polynomials import lobatto_points, lobatto_rule
from sbfem_gui.model.elasticity import damping_factor
from sbfem_gui.solver.algebra.elements import distinct_rows
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.discrete.layout import Layout


class Terms(NamedTuple):
    """A patch's matrix is a weighted sum of products `radial` ⊗ `around`. Both are (patches, terms, size, size)."""

    radial: np.ndarray
    around: np.ndarray


@cache
def _inner_first(rows: int, columns: int, components: int) -> tuple[np.ndarray, np.ndarray]:
    """A patch's nodes with the inner ones first, and where each entry of its matrix lies in the product of terms."""
    is_outer = np.ones((rows, columns), dtype=bool)
    is_outer[1:-1, 1:-1] = False
    order, width = np.argsort(is_outer.ravel(), kind="stable"), columns * components
    row, column = np.divmod((components * order[:, None] + np.arange(components)).ravel(), width)
    return order, (column[:, None] * width + column) * rows**2 + row[:, None] * rows + row


def _product(matrices: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Real matrices multiply real and imaginary parts as separate columns."""
    return matrices @ values if matrices.dtype == complex else (matrices @ values.view(float)).view(values.dtype)


class Patches(ABC):
    """Patches of one `kind` have the same terms, which `weights` (patches, terms) scale. Some are `mass` terms.

    `nodes` is (patches, rows, columns); `order` puts a patch's `inner` unknowns first. Each spans two `radial`
    coordinates, where ξ is `stretch`.

    Where parallel rays are complex, integrals take one Gauss point fewer than they need. An element of any length then
    has exactly the impedance of the ground that it stands for.
    """

    kind: np.ndarray
    weights: np.ndarray
    stiffness: slice
    mass: slice

    def __init__(self, layout: Layout, kinematics: Kinematics) -> None:
        self.layout, self.kinematics, degree = layout, kinematics, layout.mesh.resolution.radial_order
        self.layers = np.array([len(grid.breaks) - 1 for grid in layout.radial])[layout.radial_of]
        counts, partition = self.layers[layout.sectors.cell], layout.mesh.partition
        self.sector = np.repeat(np.arange(len(counts)), counts)
        self.layer = np.arange(len(self.sector)) - (np.cumsum(counts) - counts)[self.sector]
        self.cell = layout.sectors.cell[self.sector]
        self.nodes = layout.block(self.sector, self.layer * degree, degree + 1)
        rows, columns = self.nodes.shape[1:]
        self.order, self._entries = _inner_first(rows, columns, kinematics.components)
        self.inner = (rows - 2) * (columns - 2) * kinematics.components
        breaks = np.concatenate([np.array(grid.breaks, complex) for grid in layout.radial])
        first = np.cumsum([0] + [len(grid.breaks) for grid in layout.radial])[layout.radial_of[self.cell]] + self.layer
        self.radial = breaks[[first, first + 1]]
        self.stretch = partition.stretch(self.cell, self.radial)
        materials = partition.materials
        self.modulus = np.array([own.young * damping_factor(own) for own in materials])[
            partition.material_of[self.cell]
        ]
        self.density = np.array([own.density for own in materials])[partition.material_of[self.cell]]

    @abstractmethod
    def terms(self, patches: np.ndarray) -> Terms: ...

    @property
    def width(self) -> int:
        return len(self._entries)

    def matrices(self, terms: Terms, weights: np.ndarray) -> np.ndarray:
        """The weighted sum of each patch's terms, inner unknowns first. It is real if the weights are."""
        radial = terms.radial.reshape(*weights.shape, -1) * weights[..., None]
        radial = radial if weights.dtype == complex else np.ascontiguousarray(radial.real)
        products = _product(terms.around.reshape(*weights.shape, -1).mT, radial)
        return products.reshape(len(weights), -1).take(self._entries, axis=1, mode="wrap")

    def nodal_masses(self, patches: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of bounded patches, with inner nodes first: where each lies from its centre, and its share of the mass."""
        partition, cell, (rows, columns) = self.layout.mesh.partition, self.cell[patches, None], self.nodes.shape[1:]
        (start, end), (weights, slopes) = self.radial[:, patches, None].real, lobatto_rule(columns - 1)
        radii = start + (end - start) * lobatto_points(rows - 1)
        rays = partition.rays(cell, self.layout.sectors.points[self.sector[patches]])
        around = (rays.conj() * ((rays - rays[..., :1]) @ slopes.T)).imag * weights * self.density[patches, None]
        points, shape = radii[..., None] * rays[..., None, :], (*patches.shape, -1)
        masses = (radii * (end - start) * lobatto_rule(rows - 1)[0])[..., None] * around[..., None, :]
        masses *= self.kinematics.harmonic.girth((partition.centre[cell, None] + points).real)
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


class WholePatches:
    """A batch of patches with all their unknowns. `number` gives each node's number in the equations."""

    def __init__(self, patches: Patches, members: np.ndarray, kinds: np.ndarray, number: np.ndarray) -> None:
        first, self.kinds = distinct_rows(kinds)
        self.members = members
        self._patches, self._weights = patches, patches.weights[members[first]]
        self._terms = patches.terms(members[first])
        # Products need no copies of terms that all patches share, or that each has to itself.
        self._own = slice(None) if len(first) == 1 or (self.kinds == np.arange(len(members))).all() else self.kinds
        nodes, kinematics = number[patches.nodes[members]], patches.kinematics
        self.operands = kinematics.unknowns_of(nodes)
        self.unknowns = kinematics.unknowns_of(nodes.reshape(len(members), -1)[:, patches.order])
        self.inner, self.coordinates, self.cells = patches.inner, patches.coordinates(members), patches.cell[members]
        self.bytes = sum(part.nbytes for part in self._terms)

    def matrices(self, inertia: complex) -> np.ndarray:
        weights = self._weights.copy()
        weights[:, self._patches.mass] *= -inertia
        return self._patches.matrices(self._terms, weights)

    def stiffness_times(self, values: np.ndarray) -> np.ndarray:
        return self._times(values, self._patches.stiffness)

    def mass_times(self, values: np.ndarray) -> np.ndarray:
        return self._times(values, self._patches.mass)

    def _times(self, values: np.ndarray, terms: slice) -> np.ndarray:
        """The values are shaped (patches, rows, unknowns in a row, vectors)."""
        count, rows, width, vectors = values.shape
        around = self._terms.around[self._own, terms]
        radial = (self._terms.radial[:, terms] * self._weights[:, terms, None, None])[self._own]
        each = np.ascontiguousarray(values.transpose(0, 2, 1, 3)).reshape(count, width, -1)
        half = _product(around.reshape(len(around), -1, width), each).reshape(count, -1, width, rows, vectors)
        half = half.transpose(0, 1, 3, 2, 4).reshape(count, -1, width * vectors)
        return (radial.transpose(0, 2, 1, 3).reshape(len(radial), rows, -1) @ half).reshape(values.shape)
