"""Static condensation of every front at one frequency, and solves with the result."""

from __future__ import annotations

import threading
from collections import OrderedDict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver.algebra.dense import Factor, factorise, product
from sbfem_gui.solver.algebra.dissection import Front
from sbfem_gui.solver.algebra.elements import Elements

Key = tuple[bytes, complex, np.dtype]
# Fronts with fewer multiplications than this gain less from a second thread than handing over the GIL costs.
WORTH_A_THREAD = 1e7


class Condensed(NamedTuple):
    """`influence` gives minus the inner unknowns from the outer ones; `stiffness` acts on the outer ones."""

    factor: Factor | None
    influence: np.ndarray
    stiffness: np.ndarray

    @property
    def bytes(self) -> int:
        return self.influence.nbytes + self.stiffness.nbytes + (self.factor.triangles.nbytes if self.factor else 0)


class Workspace:
    """Keeps condensed fronts from one solve to the next, so that an edit costs only what it changed."""

    def __init__(self, capacity: float = 4e8) -> None:
        self._entries: OrderedDict[Key, Condensed] = OrderedDict()
        self._room, self._lock = capacity, threading.Lock()
        self.hits = 0

    def find(self, key: Key) -> Condensed | None:
        with self._lock:
            if key in self._entries:
                self.hits += 1
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def keep(self, key: Key, condensed: Condensed) -> None:
        with self._lock:
            if self._entries.setdefault(key, condensed) is condensed:
                self._room -= condensed.bytes
            while self._room < 0:
                self._room += self._entries.popitem(last=False)[1].bytes


def bytes_needed(fronts: list[Front]) -> float:
    sizes = (front.sizes for front in fronts)
    return (
        16 * sum(inner**2 + inner * outer + outer**2 for inner, outer in sizes)
        + 48 * max(sum(front.sizes) for front in fronts) ** 2
    )


class Condensation:
    """The factors of K − inertia × M."""

    def __init__(
        self,
        elements: Elements,
        fronts: list[Front],
        inertia: complex,
        precision: np.dtype,
        monitor: Monitor,
        workspace: Workspace | None,
    ) -> None:
        self._elements, self._fronts, self._inertia = elements, fronts, inertia
        self._precision, self._monitor, self._workspace = precision, monitor, workspace
        self._done: dict[int, Condensed] = {}
        self._total, self._progress = sum(front.work for front in fronts), 0.0
        last_use = {child: front.height for front in sorted(fronts, key=lambda f: f.height) for child in front.children}
        by_height = sorted(range(len(fronts)), key=lambda index: (fronts[index].height, -fronts[index].work))
        for height, group in groupby(by_height, key=lambda index: fronts[index].height):
            level = list(group)
            large = [index for index in level if fronts[index].work > WORTH_A_THREAD]
            self._done.update(zip(large, parallel_map(self._condense, large)))
            self._done.update((index, self._condense(index)) for index in level[len(large) :])
            for child in {child for index in level for child in fronts[index].children if last_use[child] == height}:
                self._done[child] = self._done[child]._replace(stiffness=np.empty(0))

    def solve(self, right: np.ndarray) -> np.ndarray:
        """Fixed unknowns come out as zero, whatever `right` holds for them."""
        width = right.shape[1]
        force, solution = right.astype(self._precision).ravel(), np.zeros(right.size, self._precision)
        steps = [(*front.spread(width), *self._done[i][:2]) for i, front in enumerate(self._fronts) if front.sizes[0]]
        for inner, outer, factor, influence in steps:
            if factor and np.count_nonzero(load := force.take(inner)):
                self._monitor.check()
                solution[inner] = factor.solve(load)
                # The matrix is symmetric, so the influence also carries inner loads outward.
                np.subtract.at(force, outer.ravel(), (influence.T @ load).ravel())
        for inner, outer, _, influence in reversed(steps):
            solution[inner] -= influence @ solution.take(outer)
        return solution.reshape(-1, width)

    def _condense(self, index: int) -> Condensed:
        front = self._fronts[index]
        key, before = (front.key, self._inertia, self._precision), self._progress
        self._progress += front.work / self._total
        self._monitor.report(self._progress) if int(50 * self._progress) > int(50 * before) else self._monitor.check()
        if self._workspace and (found := self._workspace.find(key)):
            return found
        matrix = (
            self._assemble(front) if front.children else self._elements.matrix(index, self._inertia, self._precision)
        )
        condensed = self._eliminate(matrix, front.sizes[0])
        if self._workspace:
            self._workspace.keep(key, condensed)
        return condensed

    def _assemble(self, front: Front) -> np.ndarray:
        size = sum(front.sizes) + 1
        matrix = np.zeros(size * size, self._precision)
        for child, places in zip(front.children, front.places):
            np.add.at(matrix, (places[:, None] * size + places).ravel(), self._done[child].stiffness.ravel())
        return matrix.reshape(size, size)[:-1, :-1]

    def _eliminate(self, matrix: np.ndarray, count: int) -> Condensed:
        # The matrix is symmetric, and its transpose is in the order that LAPACK wants.
        factor = factorise(matrix[:count, :count].T) if count else None
        if factor is None or count == len(matrix):
            return Condensed(factor, matrix[:count, count:].copy(), matrix[count:, count:].copy())
        influence = factor.solve(matrix[:count, count:], self._monitor)
        stiffness = product(matrix[count:, :count], influence, self._monitor)
        return Condensed(factor, influence, np.subtract(matrix[count:, count:], stiffness, out=stiffness))
