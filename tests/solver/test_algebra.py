"""Elimination by fronts, against a dense solve."""

from dataclasses import dataclass

import numpy as np
import pytest

from sbfem_gui.runtime.monitor import SILENT
from sbfem_gui.solver.algebra.factors import Factors
from sbfem_gui.solver.algebra.fronts import Plan
from tests.builders import error


@dataclass
class Elements:
    unknowns: np.ndarray
    inner: int
    coordinates: np.ndarray
    kinds: np.ndarray
    stiffness: np.ndarray

    def matrices(self, inertia):
        return self.stiffness - inertia * np.eye(self.unknowns.shape[1])


def grid_with_holes(random):
    """Squares that share three unknowns at each corner, in batches with none, few and many of their own."""
    columns, rows = random.integers(1, 12, 2)
    places = random.permutation([(x, y) for x in range(columns) for y in range(rows)])[: columns * rows * 3 // 4 + 1]
    corners = (places[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]) @ [rows + 1, 1]
    nodes = np.unique(corners, return_inverse=True)[1].reshape(corners.shape)
    shared, size, batches = (3 * nodes[..., None] + range(3)).reshape(-1, 12), 3 * nodes.max() + 3, []
    for inner, members in zip((40, 0, 3), np.array_split(range(len(places)), min(3, len(places)))):
        own = size + np.arange(len(members) * inner).reshape(len(members), inner)
        kinds = np.arange(len(members)) % (2 + inner)
        roots = random.normal(size=(kinds.max() + 1, inner + 12, inner + 12))
        batches.append(Elements(np.hstack([own, shared[members]]), inner, places[members], kinds, roots @ roots.mT))
        size += own.size
    return batches, (np.arange(size) <= shared.max()) & (random.random(size) < 0.1)


@pytest.mark.parametrize("is_careful", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_factors_solve_as_a_dense_matrix_does(seed, is_careful):
    random, inertia = np.random.default_rng(seed), 5 - 2j
    batches, fixed = grid_with_holes(random)
    dense = np.zeros((len(fixed), len(fixed)), complex)
    for batch in batches:
        np.add.at(dense, (batch.unknowns[:, :, None], batch.unknowns[:, None]), batch.matrices(inertia)[batch.kinds])
    right = random.normal(size=(len(fixed), 2)) + 0j
    found = Factors(Plan(batches, fixed, SILENT), inertia, is_careful, SILENT).solve(right)
    assert not found[fixed].any()
    assert error(found[~fixed], np.linalg.solve(dense[~fixed][:, ~fixed], right[~fixed])) < 1e-10
