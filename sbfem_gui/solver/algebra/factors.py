"""Static condensation of every front at one frequency, and solves with the result."""

from __future__ import annotations

from sbfem_gui.solver.algebra.dense import Condensed, condense, summed
from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.elements import SPARE
from sbfem_gui.solver.algebra.fronts import Plan, Stack


class Factors:
    """Of K − inertia × M."""

    def __init__(self, plan: Plan, inertia: complex, is_careful: bool, monitor: Monitor) -> None:
        self._plan, self._inertia, self._is_careful, self._monitor = plan, inertia, is_careful, monitor
        self._done: list[Condensed] = []
        last_use = {share.stack: level for level in plan.levels for i in level for share in plan.stacks[i].shares}
        progress = np.cumsum([stack.work for stack in plan.stacks])
        for level in plan.levels:
            self._done += parallel_map(self._condense, [plan.stacks[index] for index in level])
            for index in (index for index, own in last_use.items() if own is level):
                self._done[index] = self._done[index]._replace(stiffness=np.empty(0))
            monitor.report(progress[level[-1]] / progress[-1])

    @property
    def bytes(self) -> int:
        return sum(part.nbytes for condensed in self._done for part in condensed)

    def solve(self, right: np.ndarray) -> np.ndarray:
        """Fixed unknowns come out as zero, whatever `right` holds for them."""
        width = right.shape[1]
        force = np.vstack([right, np.zeros(width, complex)])
        solution, steps = np.zeros_like(force), list(zip(self._plan.stacks, self._done))
        for stack, condensed in steps:
            force[SPARE] = 0
            # The matrix is symmetric, so the influence also carries inner loads outward.
            carried = condensed.influence.mT @ force.take(stack.inner, axis=0)
            places = stack.outer if width == 1 else stack.outer[..., None] * width + np.arange(width)
            np.subtract.at(force.ravel(), places.ravel(), carried.ravel())
        force[SPARE] = 0
        for stack, (inverse, influence, _) in reversed(steps):
            own = inverse @ force.take(stack.inner, axis=0)
            solution[stack.inner] = own - influence @ solution.take(stack.outer, axis=0)
        return solution[:SPARE]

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
