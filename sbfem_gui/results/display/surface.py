"""The display mesh: triangles over the physical part of a section, with the solution at their corners."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.cells import Points
from sbfem_gui.model.arrows import Arrow
from sbfem_gui.model.derived.symmetry import Mirror, coordinate
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Material
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.sampling import Samples


class Lines(NamedTuple):
    """Pairs of points: on the subdomains' edges, on the cuts within them, and under footings. Centres stand twice."""

    outline: np.ndarray
    cuts: np.ndarray
    rigid: np.ndarray
    centres: np.ndarray


class Trust(NamedTuple):
    """A scattered field may be no larger than its error. Its scales are then `widened`, so that noise stays pale."""

    error: float | None
    is_doubtful: bool
    is_provisional: bool
    widened: float = 1.0


@dataclass(frozen=True, eq=False)
class Surface:
    """`points` are complex and measured from `origin`. Counter-clockwise `triangles` have their `owners` in `items`.

    Each point has one of the named `materials` as its kind. Its `clearness` falls to 0 where unbounded ground goes on
    unseen. On a seam, a mirror image is joined on. With a `clock`, the samples have several rows for it to blend.
    """

    origin: complex
    points: np.ndarray
    samples: Samples
    kinds: np.ndarray
    clearness: np.ndarray
    is_seam: np.ndarray
    triangles: np.ndarray
    owners: np.ndarray
    lines: Lines
    items: tuple[Item, ...]
    materials: tuple[tuple[str, Material], ...]
    arrows: tuple[Arrow, ...]
    wavelength: float
    trust: Trust
    clock: Clock | None = None

    @property
    def frequency(self) -> float:
        return float(self.samples.frequencies[0])

    @property
    def is_revolved(self) -> bool:
        return self.samples.is_revolved

    @cached_property
    def peaks(self) -> dict[Hashable, np.ndarray]:
        """Those in time that have been worked out."""
        return {}

    @cached_property
    def size(self) -> float:
        return max(np.ptp(self.points.real), np.ptp(self.points.imag))

    @cached_property
    def free_edges(self) -> np.ndarray:
        """The rim of the mesh and the lines between materials, with the solid on their left."""
        edges = lone_edges(np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1).reshape(-1, 2))
        return edges[~self.is_seam[edges].all(axis=1)]

    def without(self, hidden: frozenset[Item]) -> Surface:
        kept = ~np.array([item in hidden for item in self.items])[self.owners]
        return self if kept.all() or not kept.any() else self._only(self.triangles[kept], self.owners[kept])

    def with_image(self, mirror: Mirror) -> Surface:
        """Together with its mirror image or, across an axis, with the opposite side."""
        count, shift = len(self.points), mirror.position - coordinate(self.origin, mirror.axis)
        is_axis = self.is_revolved and mirror.axis == 0
        # An unsupported stretch of a mirror moves off it: that is a crack, and keeps its line.
        first = self.samples.mixed(np.eye(1, len(self.samples.frequencies)))
        normal = np.abs(first.state(np.zeros(count)).displacement[0, :, mirror.axis])
        image = _reflected(self.points, mirror.axis, shift)
        is_joined = (np.abs(image - self.points) < 1e-6 * self.size) & (is_axis | (normal <= 1e-9 * normal.max()))
        return replace(
            self,
            points=np.concatenate([self.points, image]),
            samples=self.samples.with_image(mirror.axis),
            kinds=np.tile(self.kinds, 2),
            clearness=np.tile(self.clearness, 2),
            is_seam=np.tile(self.is_seam | is_joined, 2),
            triangles=np.vstack([self.triangles, self.triangles[:, ::-1] + count]),
            owners=np.tile(self.owners, 2),
            lines=Lines(*(np.vstack([pairs, pairs + count]) for pairs in self.lines)),
            arrows=(*self.arrows, *(_arrow_image(arrow, mirror.axis, shift, is_axis) for arrow in self.arrows)),
        )

    def below(self, heights: np.ndarray, leaves_seam: bool) -> Surface:
        """The part where a linear function, given at the points, is not positive."""
        is_kept = (heights <= 0)[self.triangles]
        is_whole, is_cut = is_kept.all(axis=1), is_kept.any(axis=1) & ~is_kept.all(axis=1)
        keeps_one = is_kept[is_cut].sum(axis=1) == 1
        odd = (is_kept[is_cut] == keeps_one[:, None]).argmax(axis=1)
        apex, second, third = np.take_along_axis(self.triangles[is_cut], (odd[:, None] + np.arange(3)) % 3, 1).T
        pairs, new = np.unique(np.sort(np.r_[np.c_[apex, second], np.c_[apex, third]]), axis=0, return_inverse=True)
        (near, far), (start, end), every = len(heights) + new.reshape(2, -1), pairs.T, np.arange(len(heights))
        fractions = np.r_[0 * heights, heights[start] / (heights[start] - heights[end])]
        pieces = ((apex, near, far), keeps_one), ((near, second, third), ~keeps_one), ((near, third, far), ~keeps_one)
        triangles = [self.triangles[is_whole], *(np.column_stack(corners)[chosen] for corners, chosen in pieces)]
        owners = [self.owners[is_whole], *(self.owners[is_cut][chosen] for _, chosen in pieces)]
        finer = self._between(np.r_[every, start], np.r_[every, end], fractions)
        finer.is_seam[len(heights) :] = leaves_seam
        return Surface._only(finer, np.vstack(triangles), np.concatenate(owners))

    def _only(self, triangles: np.ndarray, owners: np.ndarray) -> Surface:
        is_used = np.bincount(triangles.ravel(), minlength=len(self.points)) > 0
        number, used = np.cumsum(is_used) - 1, np.flatnonzero(is_used)
        lines = Lines(*(number[pairs[is_used[pairs].all(axis=1)]] for pairs in self.lines))
        fewer = self._between(used, used, np.zeros(len(used)))
        return replace(fewer, triangles=number[triangles], owners=owners, lines=lines)

    def _between(self, first: np.ndarray, second: np.ndarray, fraction: np.ndarray) -> Surface:
        points, clearness = (
            own[first] + fraction * (own[second] - own[first]) for own in (self.points, self.clearness)
        )
        samples, is_seam = self.samples.between(first, second, fraction), self.is_seam[first] & self.is_seam[second]
        return replace(
            self, points=points, samples=samples, kinds=self.kinds[first], clearness=clearness, is_seam=is_seam
        )


def lone_edges(edges: np.ndarray, numbers: np.ndarray | None = None) -> np.ndarray:
    """Those that have no twin in either direction. Points with equal `numbers` count as one."""
    low, high = np.sort(edges if numbers is None else numbers[edges]).T
    _, first, counts = np.unique(low * (high.max(initial=0) + 1) + high, return_index=True, return_counts=True)
    return edges[first[counts == 1]]


def merged(points: np.ndarray, kinds: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """One point for each place and kind: where each first stands, and which of them each point is."""
    keys = np.stack([np.round(points.real / tolerance + 0.3), np.round(points.imag / tolerance + 0.3), kinds])
    order = np.lexsort(keys := keys.reshape(3, -1))
    is_new = np.concatenate([[True], (np.diff(keys[:, order]) != 0).any(axis=0)])
    number = np.empty(len(order), dtype=np.int64)
    number[order] = np.cumsum(is_new) - 1
    return order[is_new], number.reshape(points.shape)


def _reflected(points: Points, axis: int, position: float) -> Points:
    return points.conjugate() + 2j * position if axis else 2 * position - points.conjugate()


def _arrow_image(arrow: Arrow, axis: int, position: float, is_axis: bool) -> Arrow:
    signs = (1 - 2 * np.eye(3)[axis]) * (-1 if arrow.is_moment else 1)
    if is_axis:
        signs = np.array([-1, 1, -1]) if arrow.is_of_section else np.ones(3)
    place, inward = _reflected(arrow.place, axis, position), _reflected(arrow.inward, axis, 0.0)
    return arrow._replace(place=place, direction=tuple(signs * arrow.direction), inward=inward)
