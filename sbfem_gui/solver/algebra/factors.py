"""Static condensation of every front at one frequency, and solves with the result."""

from __future__ import annotations

from collections.abc import Callable
from sbfem_gui.solver.algebra.dense import Condensed, condense, multiply, summed
from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.elements import SPARE
from sbfem_gui.solver.algebra.fronts import Level, Plan, Stack


class Factors:
    """Of K − inertia × M."""

    def __init__(self, plan: Plan, inertia: complex, is_careful: bool, monitor: Monitor) -> None:
        self._plan, self._inertia, self._is_careful, self._monitor = plan, inertia, is_careful, monitor
        self._done: list[Condensed] = []
        stacks = plan.stacks
        last_use = {share.stack: level for level in plan.levels for i in level.indices for share in stacks[i].shares}
        progress = np.cumsum([stack.work for stack in stacks])
        for level in plan.levels:
            self._done += parallel_map(self._condense, [stacks[index] for index in level.indices])
            for index in (index for index, own in last_use.items() if own is level):
                self._done[index] = self._done[index]._replace(stiffness=np.empty(0))
            monitor.report(progress[level.indices[-1]] / progress[-1])

    @property
    def bytes(self) -> int:
        return sum(part.nbytes for condensed in self._done for part in condensed)

    def solve(self, right: np.ndarray) -> np.ndarray:
        """Fixed unknowns come out as zero, whatever `right` holds for them."""
        width = right.shape[1]
        force, solution = np.vstack([right, np.zeros(width, complex)]), np.zeros((len(right) + 1, width), complex)
        for level in self._plan.levels:
            # The matrix is symmetric, so the influence also carries inner loads outward.
            carried = self._each(level, force.take(level.inner, axis=0), lambda own: own.influence.mT, len(level.outer))
            np.subtract.at(force.ravel(), (level.outer[:, None] * width + np.arange(width)).ravel(), carried.ravel())
            force[SPARE] = 0
        for level in reversed(self._plan.levels):
            loaded = self._each(level, force.take(level.inner, axis=0), lambda own: own.inverse, len(level.inner))
            moved = self._each(level, solution.take(level.outer, axis=0), lambda own: own.influence, len(level.inner))
            solution[level.inner] = loaded - moved
        return solution[:SPARE]

    def _each(self, level: Level, vectors: np.ndarray, part: Callable[[Condensed], np.ndarray], size: int) -> np.ndarray:
        """A part of each front's factors times its own rows of `vectors`."""
        results, taken, made, width = np.empty((size, vectors.shape[1]), complex), 0, 0, vectors.shape[1]
        for index in level.indices:
            matrices, count = part(self._done[index]), len(self._plan.stacks[index].inner)
            rows, columns = matrices.shape[1:]
            own = vectors[taken : (taken := taken + count * columns)].reshape(count, columns, width)
            multiply(matrices, own, results[made : (made := made + count * rows)].reshape(count, rows, width))
        return results

    def _condense(self, stack: Stack) -> Condensed:
        self._monitor.check()
        matrices = stack.batch.matrices(self._inertia) if stack.batch else self._assemble(stack)
        return condense(matrices, stack.inner.shape[1], self._is_careful)

    def _assemble(self, stack: Stack) -> np.ndarray:
        size, ends = stack.width + 1, np.cumsum([share.places.size * share.places.shape[1] for share in stack.shares])
        values, places = np.empty(ends[-1], complex), np.empty(ends[-1], np.int64)
        for share, own, where in zip(stack.shares, np.split(values, ends), np.split(places, ends)):
            shape = (*share.places.shape, share.places.shape[1])
            # Clipping makes a batch of equal elements give its one matrix for each.
            self._done[share.stack].stiffness.take(share.rows, axis=0, out=own.reshape(shape), mode="clip")
            rows = (share.fronts[:, None] * size + share.places) * size
            np.add(rows[:, :, None], share.places[:, None], out=where.reshape(shape))
        matrices = summed(values, places, len(stack.inner) * size**2).reshape(-1, size, size)
        front, padding = np.nonzero(stack.inner == SPARE)
        matrices[front, padding, padding] = 1
        return matrices[:, :-1, :-1]
