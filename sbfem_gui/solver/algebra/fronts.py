"""The plan of elimination: dense fronts in stacks of like size, so that one call serves many."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.dissection import Parts, contacts_of, dissect, part_of
from sbfem_gui.solver.algebra.elements import ENTRIES_AT_ONCE, SPARE, Batch

# The multiplications that padding may add to a stack. A stack of its own would cost about as much time.
MOST_WASTE = 3e6


class Share(NamedTuple):
    """What some `kinds` of an earlier stack leave to the `fronts` of a later one, and the `places` it takes there."""

    stack: int
    kinds: np.ndarray
    fronts: np.ndarray
    places: np.ndarray


class Stack(NamedTuple):
    """Each row of `inner` and `outer` is a front: the unknowns that it eliminates, and those that it passes on.

    Its matrices are a batch of elements, or else the sum of its `shares`.
    """

    inner: np.ndarray
    outer: np.ndarray
    shares: list[Share]
    batch: Batch | None = None

    @property
    def kinds(self) -> np.ndarray:
        """Which of its matrices each front has."""
        return self.batch.kinds if self.batch else np.arange(len(self.inner))

    @property
    def width(self) -> int:
        return self.inner.shape[1] + self.outer.shape[1]

    @property
    def work(self) -> float:
        return len(self.inner) * _work(self.inner.shape[1], self.outer.shape[1])


class BlockRows:
    """The shape of a sparse matrix with a row for each inner unknown of some stacks, and a column for every unknown.

    Each front's rows fill the columns that `reached` lists for it.
    """

    def __init__(self, stacks: list[Stack], reached: list[np.ndarray], unknowns: int) -> None:
        self._shapes = [(*stack.inner.shape, own.shape[1]) for stack, own in zip(stacks, reached)]
        counts, rows, columns = np.array(self._shapes).T
        self._ends, self._shape = np.cumsum(counts * rows * columns), (int(counts @ rows), unknowns + 1)
        self.size = int(self._ends[-1])
        kind = np.int32 if self.size < 2**31 else np.int64
        self._row_starts = np.concatenate([[0], np.cumsum(np.repeat(columns, counts * rows))]).astype(kind)
        self._columns = np.empty(self.size, kind)
        for blocks, own in zip(self.stacks_in(self._columns), reached):
            blocks[:] = (own % (unknowns + 1)).astype(kind)[:, None]

    def stacks_in(self, entries: np.ndarray) -> list[np.ndarray]:
        return [part.reshape(shape) for part, shape in zip(np.split(entries, self._ends), self._shapes)]

    def matrix(self, entries: np.ndarray) -> scipy.sparse.csr_array:
        return scipy.sparse.csr_array((entries, self._columns, self._row_starts), self._shape)


class Level:
    """Stacks that need only earlier levels. Their factors make two sparse matrices, so a solve takes few calls."""

    def __init__(self, stacks: list[Stack], first: int, unknowns: int) -> None:
        self.indices, own = range(first, len(stacks)), stacks[first:]
        self.inner = np.concatenate([stack.inner.ravel() for stack in own])
        self.passed = sum(stack.outer.size * stack.outer.shape[1] for stack in own)
        self.inverse = BlockRows(own, [stack.inner for stack in own], unknowns)
        self.influence = BlockRows(own, [stack.outer for stack in own], unknowns)


class Plan:
    """The first stacks are the batches of elements."""

    def __init__(self, batches: Sequence[Batch], fixed: np.ndarray, monitor: Monitor) -> None:
        self.size, self.stacks = len(fixed), [_leaves(batch, fixed) for batch in batches]
        self.levels = [Level(self.stacks, 0, self.size)]
        outer = [stack.outer for stack in self.stacks]
        counts = [len(rows) for rows in outer]
        element = np.repeat(np.arange(sum(counts)), np.repeat([rows.shape[1] for rows in outer], counts))
        unknown = np.concatenate([rows.ravel() for rows in outer])
        element, unknown = element[unknown != SPARE], unknown[unknown != SPARE]
        rank, depths = dissect(np.vstack([batch.coordinates for batch in batches]), contacts_of(element, unknown))
        # An unknown can be eliminated once the first and the last element that touch it lie under one front.
        self._first, self._last = np.full(self.size + 1, len(rank)), np.full(self.size + 1, -1)
        np.minimum.at(self._first, unknown, rank[element])
        np.maximum.at(self._last, unknown, rank[element])
        # For each stack, a rank under each front that has not been joined yet, and −1 for the others.
        self._waiting = dict(enumerate(np.split(rank, np.cumsum(counts)[:-1])))
        for parts in reversed(depths):
            monitor.check()
            self._add_level(parts)

    @property
    def bytes(self) -> float:
        """Of the factors, and of what is passed between levels while they are made."""
        kept = sum(stack.inner.size * stack.width for stack in self.stacks)
        passed = max(level.passed for level in self.levels)
        return 16.0 * (kept + 2 * passed + 5 * max(stack.width for stack in self.stacks) ** 2)

    def _add_level(self, parts: Parts) -> None:
        joined = list(self._take_waiting(parts))
        codes = [
            part[:, None] * (self.size + 1) + self.stacks[stack].outer[rows] % (self.size + 1)
            for stack, rows, part in joined
        ]
        distinct, entry = np.unique(np.concatenate([code.ravel() for code in codes]), return_inverse=True)
        stack_of, front_of, place = self._add_stacks(parts, *np.divmod(distinct, self.size + 1))
        places = np.split(place[entry], np.cumsum([code.size for code in codes])[:-1])
        for (stack, rows, part), own in zip(joined, places):
            kinds = self.stacks[stack].kinds[rows]
            for target in set(stack_of[part].tolist()):
                chosen = stack_of[part] == target
                share = Share(stack, kinds[chosen], front_of[part[chosen]], own.reshape(len(rows), -1)[chosen])
                self.stacks[target].shares.append(share)

    def _take_waiting(self, parts: Parts) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        """Each stack with fronts that lie in the parts: its index, those rows, and their parts."""
        for stack, ranks in list(self._waiting.items()):
            part = part_of(parts, ranks)
            if len(rows := np.flatnonzero(part >= 0)):
                ranks[rows] = -1
                if ranks.max() < 0:
                    del self._waiting[stack]
                yield stack, rows, part[rows]

    def _add_stacks(self, parts: Parts, part: np.ndarray, unknown: np.ndarray) -> tuple[np.ndarray, ...]:
        """From each part's unknowns: its stack and its row there, and the place of each unknown in its front."""
        is_spare = unknown == self.size
        is_inner = (self._first[unknown] >= parts.low[part]) & (self._last[unknown] < parts.high[part]) & ~is_spare
        is_outer = ~is_inner & ~is_spare
        inner, inner_place = _padded(part[is_inner], unknown[is_inner], len(parts.low))
        outer, outer_place = _padded(part[is_outer], unknown[is_outer], len(parts.low))
        sizes = np.column_stack([(inner != SPARE).sum(axis=1), (outer != SPARE).sum(axis=1)])
        stack_of, front_of, start = np.empty_like(parts.low), np.empty_like(parts.low), len(self.stacks)
        for members in _of_like_size(sizes):
            stack_of[members], front_of[members] = len(self.stacks), np.arange(len(members))
            sizes[members] = inner_size, outer_size = sizes[members].max(axis=0)
            self._waiting[len(self.stacks)] = parts.low[members]
            self.stacks.append(Stack(inner[members, :inner_size], outer[members, :outer_size], []))
        self.levels.append(Level(self.stacks, start, self.size))
        place = sizes.sum(axis=1)[part]
        place[is_inner], place[is_outer] = inner_place, sizes[part[is_outer], 0] + outer_place
        return stack_of, front_of, place


def _leaves(batch: Batch, fixed: np.ndarray) -> Stack:
    outer = batch.unknowns[:, batch.inner :]
    return Stack(batch.unknowns[:, : batch.inner], np.where(fixed[outer], SPARE, outer), [], batch)


def _padded(row: np.ndarray, values: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Values in order of their row, as a table. Also returns the column of each."""
    column = np.arange(len(row)) - np.searchsorted(row, np.arange(count))[row]
    table = np.full((count, column.max(initial=-1) + 1), SPARE)
    table[row, column] = values
    return table, column


def _work(inner: int, outer: int) -> float:
    return (inner + 20.0) * (inner**2 + inner * outer + outer**2)


def _of_like_size(sizes: np.ndarray) -> Iterator[list[int]]:
    """Groups the fronts, given their inner and outer sizes."""
    members: list[int] = []
    largest, needed = (0, 0), 0.0
    for index in np.lexsort((sizes[:, 1], np.round(3 * np.log2(1 + sizes[:, 0])))).tolist():
        inner, outer = sizes[index].tolist()
        padded, count = (max(largest[0], inner), max(largest[1], outer)), len(members) + 1
        is_wasteful = count * _work(*padded) - needed - _work(inner, outer) > MOST_WASTE
        if members and (is_wasteful or count * sum(padded) ** 2 > ENTRIES_AT_ONCE):
            yield members
            members, padded, needed = [], (inner, outer), 0.0
        members.append(index)
        largest, needed = padded, needed + _work(inner, outer)
    yield members
