"""Which patches are joined first: those of a cell, and then neighbouring cells."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.solver.algebra.dissection import Tree
from sbfem_gui.solver.spectral.patches import Patches

# Up to this many patches, or cells, are joined in one step.
MOST_PATCHES = 8
MOST_CELLS = 4
LONGEST_COLUMN = 8


def patch_tree(mesh: Mesh, patches: Patches) -> Tree:
    trees, positions = [], []
    for index, cell in enumerate(mesh.partition.cells):
        sectors = mesh.sectors_of(index)
        block = patches.first_of_sector[sectors, None] + np.arange(patches.layers[index])
        if cell.is_far and block.shape[1] <= max(LONGEST_COLUMN, len(block) / 6):
            # Condensed whole, a long far field would couple every unknown along it.
            trees += [_block_tree(column[None]) for column in block]
            positions += mesh.points[mesh.sector_nodes[sectors, mesh.order // 2]].tolist()
        else:
            trees.append(_block_tree(block))
            positions.append(cell.sides[0].curve.start if cell.is_far else cell.centre)
    return [_spatial_tree(list(zip(positions, trees)))]


def _block_tree(block: np.ndarray) -> Tree:
    if block.size <= MOST_PATCHES:
        return block.ravel().tolist()
    return [_block_tree(half) for half in np.array_split(block, 2, axis=int(block.shape[1] > block.shape[0]))]


def _spatial_tree(placed: list[tuple[complex, Tree]]) -> Tree:
    if len(placed) <= MOST_CELLS:
        return [tree for _, tree in placed]
    across, up = [point.real for point, _ in placed], [point.imag for point, _ in placed]
    keys = across if max(across) - min(across) >= max(up) - min(up) else up
    order = sorted(range(len(placed)), key=keys.__getitem__)
    # The widest gap near the middle runs between rows of cells, not through one.
    near_middle = range((2 * len(order) + 2) // 5, (3 * len(order) + 2) // 5 + 1)
    middle = max(near_middle, key=lambda index: keys[order[index]] - keys[order[index - 1]])
    return [_spatial_tree([placed[index] for index in half]) for half in (order[:middle], order[middle:])]
