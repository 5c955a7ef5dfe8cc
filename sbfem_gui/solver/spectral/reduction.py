"""A small cell, condensed once for all frequencies.

Its inside moves as it would statically: with its boundary, and under polynomial body forces that stand for its inertia.
Galerkin's method on those shapes leaves the boundary's unknowns and an amplitude for each force.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.polynomials import lobatto_points
from sbfem_gui.solver.algebra.elements import portions
from sbfem_gui.solver.algebra.factors import Condensed, condense, summed
from sbfem_gui.solver.spectral.inertia import polynomials
from sbfem_gui.solver.spectral.patches import STIFFNESS, Patches


class Pattern(NamedTuple):
    """How the patches of a cell fit together.

    `seams` are the places in its grid of the nodes on patches' edges, those `inside` the cell first. `joints` gives
    each outer node of each patch as an index into them.
    """

    seams: np.ndarray
    inside: int
    joints: np.ndarray


@cache
def pattern_of(sectors: int, layers: int, is_fan: bool, rows: int, columns: int) -> Pattern:
    """`rows` and `columns` are a patch's."""
    grid = np.arange((layers * (rows - 1) + 1) * (sectors * (columns - 1) + 1)).reshape(layers * (rows - 1) + 1, -1)
    grid[0] = 0
    if not is_fan:
        grid[:, -1] = grid[:, 0]
    blocks = np.lib.stride_tricks.sliding_window_view(grid, (rows, columns))[:: rows - 1, :: columns - 1].swapaxes(0, 1)
    is_edge = np.ones((rows, columns), dtype=bool)
    is_edge[1:-1, 1:-1] = False
    edges = blocks[..., is_edge].reshape(sectors * layers, -1)
    boundary = np.unique(np.concatenate([grid[-1], grid[:, 0], grid[:, -1]]) if is_fan else grid[-1])
    seams = np.concatenate([np.setdiff1d(edges, boundary), boundary])
    index = np.zeros(grid.size, dtype=int)
    index[seams] = np.arange(len(seams))
    return Pattern(seams, len(seams) - len(boundary), index[edges])


class StaticPatches:
    """Each kind among some patches, of unit modulus, condensed to its edges."""

    def __init__(self, patches: Patches, chosen: np.ndarray) -> None:
        self._kinds, first = np.unique(patches.kind[chosen], return_index=True)
        self._patches, inner, outer = patches, patches.inner, patches.width - patches.inner
        self._all = Condensed(
            *(np.empty((len(first), *shape)) for shape in ((inner,) * 2, (inner, outer), (outer,) * 2))
        )
        for part in portions(np.arange(len(first)), patches.width**2):
            weights = np.zeros((len(part), patches.weights.shape[1]))
            weights[:, STIFFNESS] = 1
            for whole, own in zip(self._all, condense(patches.matrices(chosen[first[part]], weights), inner)):
                whole[part] = own

    def of(self, chosen: np.ndarray) -> Condensed:
        return Condensed(*(whole.take(self._index(chosen), axis=0) for whole in self._all))

    def influence(self, chosen: np.ndarray) -> np.ndarray:
        return self._all.influence.take(self._index(chosen), axis=0)

    def _index(self, chosen: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._kinds, self._patches.kind[chosen])


class Shapes(NamedTuple):
    """The inside of cells from their unknowns: first the amplitudes, then the boundary's.

    `to_seams` gives the seams inside each cell, and `to_inner` what the amplitudes add inside each of its patches.
    """

    to_seams: np.ndarray
    to_inner: np.ndarray

    def on_patches(self, values: np.ndarray, joints: np.ndarray, influence: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each patch's inner and outer unknowns, from real values (cells, unknowns, vectors)."""
        count = self.to_inner.shape[-1]
        outer = np.concatenate([self.to_seams @ values, values[:, count:]], axis=1).take(joints, axis=1)
        return self.to_inner @ values[:, None, :count] - influence @ outer, outer


class Reduction(NamedTuple):
    """Of cells whose modulus is 1, and whose mass is in the unit of their first patch's."""

    stiffness: np.ndarray
    mass: np.ndarray
    to_seams: np.ndarray
    to_inner: np.ndarray


def reduce_cells(
    patches: Patches, static: StaticPatches, members: np.ndarray, pattern: Pattern, degree: int
) -> Reduction:
    """`members` has a row of patches for each cell."""
    kinematics, own = patches.layout.kinematics, static.of(members)
    joints = kinematics.unknowns_of(pattern.joints)
    loads = kinematics.for_each_component(_polynomial_loads(patches, members, degree))
    stiffness, shapes = _static_shapes(own, loads, joints, kinematics.components * pattern.inside)
    each = np.broadcast_to(np.eye(stiffness.shape[-1]), stiffness.shape)
    values = np.concatenate(shapes.on_patches(each, joints, own.influence), axis=2)
    values = values.reshape(*members.shape, len(patches.order), -1).take(np.argsort(patches.order), axis=2)
    flat = (len(members), -1, stiffness.shape[-1])
    mass = values.reshape(flat).mT @ patches.weigh(members, values).reshape(flat)
    return Reduction(stiffness, (mass + mass.mT) / 2, *shapes)


def _static_shapes(own: Condensed, loads: np.ndarray, joints: np.ndarray, inside: int) -> tuple[np.ndarray, Shapes]:
    """The loads border the stiffness, so that condensing it also gives their shapes and their work."""
    inner_loads, outer_loads = np.split(loads, [own.inverse.shape[-1]], axis=2)
    count, seams, to_inner = loads.shape[-1], joints.max() + 1, own.inverse @ inner_loads
    size, border = seams + count, outer_loads - own.influence.mT @ inner_loads
    rows = (np.arange(len(loads))[:, None, None, None] * size + joints[..., None]) * size
    columns = np.hstack([joints, np.broadcast_to(np.arange(seams, size), (len(joints), count))])[:, None]
    bordered = summed(np.concatenate([own.stiffness, border], axis=-1), rows + columns, len(loads) * size**2)
    bordered = bordered.reshape(-1, size, size)
    bordered[:, seams:, :seams] = bordered[:, :seams, seams:].mT
    bordered[:, seams:, seams:] = -(inner_loads.mT @ to_inner).sum(axis=1)
    _, influence, condensed = condense(bordered, inside)
    unit, boundary = _orthonormalising(-condensed[:, -count:, -count:]), condensed[:, :-count, :-count]
    stiffness = np.zeros_like(condensed)
    stiffness[:, :count, :count], stiffness[:, count:, count:] = np.eye(count), (boundary + boundary.mT) / 2
    to_seams = np.concatenate([influence[..., -count:] @ unit, -influence[..., :-count]], axis=-1)
    return stiffness, Shapes(to_seams, to_inner @ unit[:, None])


def _orthonormalising(work: np.ndarray) -> np.ndarray:
    """The combinations of loads that do unit work on their own shapes, and none on each other's."""
    # Loads that a cell's few nodes cannot tell apart must not make the matrix singular.
    slack = 1e-11 * np.trace(work, axis1=1, axis2=2)[:, None, None] * np.eye(work.shape[-1])
    return np.linalg.inv(np.linalg.cholesky(work + slack)).mT


def _polynomial_loads(patches: Patches, members: np.ndarray, degree: int) -> np.ndarray:
    """For one component: (cells, patches, nodes with the inner ones first, polynomials)."""
    layout, cells = patches.layout, patches.cell[members[:, 0]]
    breaks = np.array([layout.radial[index].breaks for index in layout.radial_of[cells]])
    layer, along = patches.layer[members[0]], lobatto_points(patches.nodes.shape[1] - 1)
    radii = breaks[:, layer, None] + np.diff(breaks)[:, layer, None] * along
    rays = layout.mesh.partition.rays(cells[:, None, None], layout.sectors.points[patches.sector[members]])
    values = polynomials((radii[..., None] * rays[:, :, None]).reshape(len(cells), -1), degree)
    return patches.weigh(members, values.reshape(*members.shape, len(patches.order), -1)).take(patches.order, axis=2)
