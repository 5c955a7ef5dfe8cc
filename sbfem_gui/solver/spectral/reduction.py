"""A small cell, condensed once for all frequencies.

Its inside moves as it would statically: with its boundary, and under polynomial body forces that stand for its inertia.
Galerkin's method on those shapes leaves the boundary's unknowns and an amplitude for each force.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.dense import Condensed, condense, summed
from sbfem_gui.solver.algebra.elements import portions
from sbfem_gui.solver.spectral.inertia import polynomials
from sbfem_gui.solver.spectral.patches import Patches

# Above this Poisson's ratio, quick condensation loses too many digits.
NEARLY_INCOMPRESSIBLE = 0.49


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


def _needs_care(mesh: Mesh) -> bool:
    """Rounding may be why a first solution was not good enough, as in a very slender part."""
    return mesh.resolution.level > 1 or any(own.poisson > NEARLY_INCOMPRESSIBLE for own in mesh.partition.materials)


class StaticPatches:
    """Each kind among some patches, of unit modulus, condensed to its edges."""

    def __init__(self, patches: Patches, chosen: np.ndarray) -> None:
        self._patches, (self._kinds, first) = patches, np.unique(patches.kind[chosen], return_index=True)
        self.is_careful = _needs_care(patches.layout.mesh)
        inner, outer = patches.inner, patches.width - patches.inner
        shapes = (inner, inner), (inner, outer), (outer, outer)
        self._all = Condensed(*(np.empty((len(first), *shape)) for shape in shapes))

        def fill(part: np.ndarray) -> None:
            weights = np.zeros((len(part), patches.weights.shape[1]))
            weights[:, patches.stiffness] = 1
            condensed = condense(patches.matrices(patches.terms(chosen[first[part]]), weights), inner, self.is_careful)
            for whole, own in zip(self._all, condensed):
                whole[part] = own

        parallel_map(fill, portions(np.arange(len(first)), patches.width**2))

    def of(self, chosen: np.ndarray) -> Condensed:
        return Condensed(*(whole.take(self._index(chosen), axis=0) for whole in self._all))

    def keep_influence_only(self) -> None:
        self._all = Condensed(np.empty(0), self._all.influence, np.empty(0))

    def influence(self, chosen: np.ndarray) -> np.ndarray:
        return self._all.influence.take(self._index(chosen), axis=0)

    def _index(self, chosen: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._kinds, self._patches.kind[chosen])


class Reduction(NamedTuple):
    """Of cells whose modulus and mass are 1. Their unknowns are first the amplitudes, then the boundary's.

    `to_seams` gives the seams inside each cell from them, and `to_inner` what the amplitudes add inside its patches.
    """

    stiffness: np.ndarray
    mass: np.ndarray
    to_seams: np.ndarray
    to_inner: np.ndarray


def reduce_cells(
    patches: Patches, static: StaticPatches, members: np.ndarray, pattern: Pattern, degree: int
) -> Reduction:
    """`members` has a row of patches for each cell."""
    kinematics, own = patches.kinematics, static.of(members)
    joints, inside = kinematics.unknowns_of(pattern.joints), kinematics.components * pattern.inside
    points, masses = patches.nodal_masses(members)
    masses /= masses.sum(axis=(1, 2), keepdims=True)
    forces = polynomials(points.reshape(len(members), -1), degree).reshape(*masses.shape, -1) * masses[..., None]
    inner_loads, outer_loads = np.split(kinematics.for_each_component(forces), [patches.inner], axis=2)
    to_inner = own.inverse @ inner_loads
    # The loads border the stiffness, so that condensing it also gives their shapes and their work.
    border, work = outer_loads - own.influence.mT @ inner_loads, (inner_loads.mT @ to_inner).sum(axis=1)
    cell = condense(_bordered(own.stiffness, border, -work, joints), inside, static.is_careful)
    count, influence, condensed = work.shape[-1], cell.influence, cell.stiffness
    (unit, unit_work), boundary = _orthonormalising(-condensed[:, -count:, -count:]), condensed[:, :-count, :-count]
    stiffness = np.zeros_like(condensed)
    stiffness[:, :count, :count], stiffness[:, count:, count:] = unit_work, (boundary + boundary.mT) / 2
    to_seams = np.concatenate([influence[..., -count:] @ unit, -influence[..., :-count]], axis=-1)
    to_inner = to_inner @ unit[:, None]
    masses = np.repeat(masses, kinematics.components, axis=-1)
    return Reduction(stiffness, _mass(masses, own.influence, to_seams, to_inner, joints), to_seams, to_inner)


def _bordered(stiffness: np.ndarray, border: np.ndarray, corner: np.ndarray, joints: np.ndarray) -> np.ndarray:
    """Each cell's matrix, from its patches'."""
    seams, (cells, count, _) = joints.max() + 1, corner.shape
    size = seams + count
    rows = (np.arange(cells)[:, None, None, None] * size + joints[..., None]) * size
    columns = np.hstack([joints, np.broadcast_to(np.arange(seams, size), (len(joints), count))])[:, None]
    matrices = summed(np.concatenate([stiffness, border], axis=-1), rows + columns, cells * size**2)
    matrices = matrices.reshape(cells, size, size)
    matrices[:, seams:, :seams], matrices[:, seams:, seams:] = matrices[:, :seams, seams:].mT, corner
    return matrices


def _orthonormalising(work: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Combinations of the loads, and the work that they do on each other's shapes: all but a unit matrix."""
    # Loads that a cell's few nodes cannot tell apart must not make it singular, so a trace of the slack stays.
    identity = np.eye(work.shape[-1])
    slack = 1e-6 * np.trace(work, axis1=1, axis2=2)[:, None, None]
    unit = np.linalg.inv(np.linalg.cholesky(work + slack * identity)).mT
    return unit, identity - (1 - 1e-9) * slack * (unit.mT @ unit)


def _mass(
    masses: np.ndarray, influence: np.ndarray, to_seams: np.ndarray, to_inner: np.ndarray, joints: np.ndarray
) -> np.ndarray:
    """The sum over the nodes, whose `masses` are given patch by patch."""
    (cells, inside, size), (inner, count) = to_seams.shape, to_inner.shape[2:]
    seams = np.zeros((cells, inside + size - count, size))
    seams[:, :inside], seams[:, inside:, count:] = to_seams, np.eye(size - count)
    shapes = influence @ seams.take(joints, axis=1)
    shapes[..., :count] -= to_inner
    shapes *= np.sqrt(masses[..., :inner, None])
    places = np.arange(cells)[:, None, None] * seams.shape[1] + joints
    seams *= np.sqrt(summed(masses[..., inner:], places, seams[..., 0].size).reshape(cells, -1, 1))
    shapes = shapes.reshape(cells, -1, size)
    return shapes.mT @ shapes + seams.mT @ seams
