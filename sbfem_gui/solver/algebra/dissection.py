"""The order of elimination: a tree of elements becomes fronts."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.elements import Elements, digest

# An element's index, or a list of trees.
Tree = int | list["Tree"]


@dataclass
class Front:
    """A dense matrix whose first unknowns are eliminated. Equal fronts are computed once, for all their instances.

    `places` maps what each child kept into this front; a fixed unknown goes to one spare place at the end.
    """

    key: bytes
    children: list[int]
    places: list[np.ndarray]
    height: int
    inner: Any = field(default_factory=list)
    outer: Any = field(default_factory=list)

    @cached_property
    def sizes(self) -> tuple[int, int]:
        return self.inner.shape[1], self.outer.shape[1]

    @cached_property
    def work(self) -> float:
        inner, outer = self.sizes
        return 2e5 + inner * (inner**2 / 3 + inner * outer + outer**2)

    def spread(self, width: int) -> tuple[np.ndarray, np.ndarray]:
        """Its inner and outer unknowns in a flattened array of that many columns: (unknowns, instances × width)."""
        if width == 1:
            return self.inner.T, self.outer.T
        inner, outer = (unknowns.T[..., None] * width + np.arange(width) for unknowns in (self.inner, self.outer))
        return inner.reshape(len(inner), len(self.inner) * width), outer.reshape(len(outer), len(self.outer) * width)


def plan_fronts(tree: Tree, elements: Elements, fixed: np.ndarray, monitor: Monitor) -> list[Front]:
    """Children come before their parents, and the first fronts are the kinds of element."""
    return _Planner(elements, fixed, monitor).plan(tree)


def _leaves(tree: Tree) -> list[int]:
    return [tree] if isinstance(tree, int) else [leaf for child in tree for leaf in _leaves(child)]


class _Planner:
    def __init__(self, elements: Elements, fixed: np.ndarray, monitor: Monitor) -> None:
        self._elements, self._fixed, self._monitor = elements, fixed, monitor
        instances = np.split(np.argsort(elements.kind, kind="stable"), np.cumsum(np.bincount(elements.kind))[:-1])
        self._fronts: list[Front] = []
        self._outer: dict[int, np.ndarray] = {}
        for kind, (key, own) in enumerate(zip(elements.keys, instances)):
            unknowns, count = elements.unknowns_of(kind, own), elements.inner_count
            self._fronts.append(Front(key, [], [], 0, unknowns[:, :count], unknowns[:, count:]))
            self._outer.update(zip(own.tolist(), unknowns[:, count:]))
        self._known: dict[bytes, int] = {}
        self._scratch = np.zeros(elements.size, dtype=np.int64)
        self._visited = 0

    def plan(self, tree: Tree) -> list[Front]:
        # An unknown can be eliminated once the first and the last element that touch it lie under one front.
        touched = self._elements.unknowns[_leaves(tree)]
        rank = np.repeat(np.arange(len(touched)), touched[0].size)
        self._first, self._last = np.full(self._elements.size, len(touched)), np.zeros(self._elements.size, dtype=int)
        np.minimum.at(self._first, touched.ravel(), rank)
        np.maximum.at(self._last, touched.ravel(), rank)
        self._visit(tree)
        for front in self._fronts:
            front.inner, front.outer = np.asarray(front.inner), np.asarray(front.outer)
        return self._fronts

    def _visit(self, tree: Tree) -> tuple[int, np.ndarray]:
        """The front's index, and the unknowns that this instance of it keeps."""
        if isinstance(tree, int):
            self._visited += 1
            return int(self._elements.kind[tree]), self._outer[tree]
        if len(tree) == 1 and not isinstance(tree[0], int):
            return self._visit(tree[0])
        self._monitor.check()
        start = self._visited
        children, kept = zip(*map(self._visit, tree))
        inner, outer, places = self._arrange(np.concatenate(kept), start)
        key = digest(
            *(self._fronts[child].key for child in children), places.tobytes(), b"%d %d" % (len(inner), len(outer))
        )
        if key not in self._known:
            self._known[key] = len(self._fronts)
            ends = list(accumulate(map(len, kept)))
            height = 1 + max(self._fronts[child].height for child in children)
            self._fronts.append(Front(key, list(children), [places[a:b] for a, b in zip([0, *ends], ends)], height))
        front = self._fronts[self._known[key]]
        front.inner.append(inner)
        front.outer.append(outer)
        return self._known[key], outer

    def _arrange(self, unknowns: np.ndarray, start: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """In order of first appearance, which is the same in every instance of equal cells."""
        scratch, positions = self._scratch, np.arange(len(unknowns))
        scratch[unknowns] = len(unknowns)
        np.minimum.at(scratch, unknowns, positions)
        distinct = unknowns[(scratch[unknowns] == positions) & ~self._fixed[unknowns]]
        is_inner = (self._first[distinct] >= start) & (self._last[distinct] < self._visited)
        inner, outer = distinct[is_inner], distinct[~is_inner]
        scratch[unknowns] = len(distinct)
        scratch[inner], scratch[outer] = positions[: len(inner)], positions[len(inner) : len(distinct)]
        return inner, outer, scratch[unknowns]
