"""Static condensation of every front at one frequency, and solves with the result."""

from __future__ import annotations

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.dense import condense, summed
from sbfem_gui.solver.algebra.elements import SPARE
from sbfem_gui.solver.algebra.fronts import Level, Plan, Stack


class Factors:
    """Of K − inertia × M."""

    def __init__(self, plan: Plan, inertia: complex, is_careful: bool, monitor: Monitor) -> None:
        self._plan, self._inertia, self._is_careful = plan, inertia, is_careful
        self._inverses: list[scipy.sparse.csr_array] = []
        self._influences: list[scipy.sparse.csr_array] = []
        self._passed: dict[int, np.ndarray] = {}
        stacks, progress = plan.stacks, np.cumsum([stack.work for stack in plan.stacks])
        last_use = {share.stack: level for level in plan.levels for i in level.indices for share in stacks[i].shares}
        for level in plan.levels:
            self._add_level(level, monitor)
            self._passed = {
                index: own for index, own in self._passed.items() if last_use.get(index, level) is not level
            }
            monitor.report(progress[level.indices[-1]] / progress[-1])
        self._carriers = [influence.T for influence in self._influences]
        self.bytes = sum(matrix.data.nbytes for matrix in (*self._inverses, *self._influences))

    def solve(self, right: np.ndarray) -> np.ndarray:
        """Fixed unknowns come out as zero, whatever `right` holds for them."""
        levels, width = self._plan.levels, right.shape[1]
        force, solution = np.vstack([right, np.zeros(width, complex)]), np.zeros((len(right) + 1, width), complex)
        # The matrix is symmetric, so the influence also carries inner loads outward.
        for level, carrier in zip(levels, self._carriers):
            force -= carrier @ force.take(level.inner, axis=0)
            force[SPARE] = 0
        for level, inverse, influence in reversed(list(zip(levels, self._inverses, self._influences))):
            solution[level.inner] = inverse @ force - influence @ solution
        return solution[:SPARE]

    def _add_level(self, level: Level, monitor: Monitor) -> None:
        inverse, influence = np.empty(level.inverse.size, complex), np.empty(level.influence.size, complex)

        def fill(job: tuple[int, np.ndarray, np.ndarray]) -> None:
            monitor.check()
            index, inverses, influences = job
            stack = self._plan.stacks[index]
            matrices = stack.batch.matrices(self._inertia) if stack.batch else self._assemble(stack)
            *made, self._passed[index] = condense(matrices, stack.inner.shape[1], self._is_careful)
            # No index needs clipping, but by default `take` copies through a buffer.
            for own, out in zip(made, (inverses, influences)):
                own.take(stack.kinds, axis=0, out=out, mode="clip")

        parallel_map(
            fill, [*zip(level.indices, level.inverse.stacks_in(inverse), level.influence.stacks_in(influence))]
        )
        self._inverses.append(level.inverse.matrix(inverse))
        self._influences.append(level.influence.matrix(influence))

    def _assemble(self, stack: Stack) -> np.ndarray:
        size, ends = stack.width + 1, np.cumsum([share.places.size * share.places.shape[1] for share in stack.shares])
        values, places = np.empty(ends[-1], complex), np.empty(ends[-1], np.int64)
        for share, own, where in zip(stack.shares, np.split(values, ends), np.split(places, ends)):
            shape = (*share.places.shape, share.places.shape[1])
            self._passed[share.stack].take(share.kinds, axis=0, out=own.reshape(shape), mode="clip")
            rows = (share.fronts[:, None] * size + share.places) * size
            np.add(rows[:, :, None], share.places[:, None], out=where.reshape(shape))
        matrices = summed(values, places, len(stack.inner) * size**2).reshape(-1, size, size)
        front, padding = np.nonzero(stack.inner == SPARE)
        matrices[front, padding, padding] = 1
        return matrices[:, :-1, :-1]
