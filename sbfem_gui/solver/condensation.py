"""Static condensation of every front at one frequency, and solves with the result."""

from __future__ import annotations

import threading
from collections import OrderedDict
from itertools import groupby
from typing import NamedTuple

import numpy as np

from sbfem_gui.solver.dense import Factor, factorise
from sbfem_gui.solver.dissection import Front
from sbfem_gui.solver.monitor import Monitor
from sbfem_gui.solver.parallel import parallel_map
from sbfem_gui.solver.patches import Patches


class Condensed(NamedTuple):
    """`influence` gives minus the inner unknowns from the outer ones; `stiffness` acts on the outer ones."""

    factor: Factor | None
    influence: np.ndarray
    stiffness: np.ndarray


class Workspace:
    """Keeps condensed fronts from one solve to the next, so that an edit costs only what it changed."""

    def __init__(self, capacity: float = 4e8) -> None:
        self._entries: OrderedDict[tuple[bytes, complex], Condensed] = OrderedDict()
        self._room, self._lock = capacity, threading.Lock()
        self.hits = 0

    def find(self, key: tuple[bytes, complex]) -> Condensed | None:
        with self._lock:
            if key in self._entries:
                self.hits += 1
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def keep(self, key: tuple[bytes, complex], condensed: Condensed) -> None:
        with self._lock:
            if self._entries.setdefault(key, condensed) is condensed:
                self._room -= _bytes(*condensed.influence.shape)
            while self._room < 0:
                self._room += _bytes(*self._entries.popitem(last=False)[1].influence.shape)


def _bytes(inner: int, outer: int) -> int:
    return 16 * (inner**2 + inner * outer + outer**2)


def bytes_needed(fronts: list[Front]) -> float:
    return sum(_bytes(*front.sizes) for front in fronts) + 48 * max(sum(front.sizes) for front in fronts) ** 2


class Condensation:
    """The factors of K − inertia × M."""

    def __init__(
        self, patches: Patches, fronts: list[Front], inertia: complex, monitor: Monitor, workspace: Workspace | None
    ) -> None:
        self._patches, self._fronts, self._inertia = patches, fronts, inertia
        self._monitor, self._workspace = monitor, workspace
        self._done: dict[int, Condensed] = {}
        self._total, self._worked = sum(front.work for front in fronts), 0.0
        last_use = {child: front.height for front in sorted(fronts, key=lambda f: f.height) for child in front.children}
        by_height = sorted(range(len(fronts)), key=lambda index: (fronts[index].height, -fronts[index].work))
        for height, group in groupby(by_height, key=lambda index: fronts[index].height):
            level = list(group)
            self._done.update(zip(level, parallel_map(self._condense, level)))
            for child in {child for index in level for child in fronts[index].children if last_use[child] == height}:
                self._done[child] = self._done[child]._replace(stiffness=np.empty(0))

    def solve(self, right: np.ndarray) -> np.ndarray:
        """Fixed unknowns come out as zero, whatever `right` holds for them."""
        width = right.shape[1]
        force, solution = np.array(right, order="C"), np.zeros(right.shape, dtype=complex)
        steps = [(front, *self._done[index][:2]) for index, front in enumerate(self._fronts)]
        for front, factor, influence in steps:
            if factor and (load := force[front.inner.T].reshape(len(influence), -1)).any():
                self._monitor.check()
                solution[front.inner.T] = factor.solve(load).reshape(len(influence), -1, width)
                # The matrix is symmetric, so the influence also carries inner loads outward.
                targets = front.outer.T if width == 1 else front.outer.T[..., None] * width + np.arange(width)
                np.subtract.at(force.ravel(), targets.ravel(), (influence.T @ load).ravel())
        for front, _, influence in reversed(steps):
            if influence.size:
                outer = solution[front.outer.T].reshape(influence.shape[1], -1)
                solution[front.inner.T] -= (influence @ outer).reshape(len(influence), -1, width)
        return solution

    def _condense(self, index: int) -> Condensed:
        front = self._fronts[index]
        self._worked += front.work
        self._monitor.report(self._worked / self._total)
        if self._workspace and (found := self._workspace.find((front.key, self._inertia))):
            return found
        matrix = self._assemble(front) if front.children else self._patches.matrix(index, self._inertia)
        condensed = self._eliminate(matrix, front.sizes[0])
        if self._workspace:
            self._workspace.keep((front.key, self._inertia), condensed)
        return condensed

    def _assemble(self, front: Front) -> np.ndarray:
        size = sum(front.sizes) + 1
        matrix = np.zeros(size * size, dtype=complex)
        for child, places in zip(front.children, front.places):
            np.add.at(matrix, (places[:, None] * size + places).ravel(), self._done[child].stiffness.ravel())
        return matrix.reshape(size, size)[:-1, :-1]

    def _eliminate(self, matrix: np.ndarray, count: int) -> Condensed:
        factor = factorise(matrix[:count, :count]) if count else None
        if factor is None or count == len(matrix):
            return Condensed(factor, matrix[:count, count:].copy(), matrix[count:, count:].copy())
        influence = factor.solve(matrix[:count, count:], self._monitor)
        stiffness = matrix[count:, :count] @ influence
        return Condensed(factor, influence, np.subtract(matrix[count:, count:], stiffness, out=stiffness))
