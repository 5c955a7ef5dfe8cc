"""The display mesh: triangles over the physical part of a solution, with the state at their corners."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.mesh.resolution import Reach
from sbfem_gui.model.derived.symmetry import Mirror, coordinate
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.results.reaching import reach_for
from sbfem_gui.results.sampling import samples_at
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import COLUMNS, ROTATION, STRAIN, STRESS, State
from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas

POINTS_PER_WAVE = 10
# The mesh is finer than the wavelength asks up to the first number of points, and never exceeds the second.
COMFORTABLE_POINTS = 7000
MOST_POINTS = 500_000


@dataclass(frozen=True, eq=False)
class Surface:
    """`points` are complex and measured from `origin`. `owners` gives each triangle's index in `items`.

    `outline`, `cell_edges` and `rigid_edges` are pairs of points: on the subdomains' edges, on the cuts within
    them, and under footings. `seam` lists the points where a mirror image is joined on.
    """

    origin: complex
    points: np.ndarray
    state: State
    triangles: np.ndarray
    owners: np.ndarray
    items: tuple[Item, ...]
    outline: np.ndarray
    cell_edges: np.ndarray
    rigid_edges: np.ndarray
    centres: np.ndarray
    wavelength: float
    error: float | None
    is_doubtful: bool
    is_provisional: bool
    seam: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=int))

    @property
    def frequency(self) -> float:
        return float(self.state.frequencies[0])

    @cached_property
    def areas(self) -> np.ndarray:
        """The area that each point stands for."""
        first, second, third = self.points[self.triangles].T
        areas = np.abs(((second - first).conj() * (third - first)).imag) / 6
        return np.bincount(self.triangles.ravel(), np.repeat(areas, 3), len(self.points))

    @cached_property
    def size(self) -> float:
        return max(np.ptp(self.points.real), np.ptp(self.points.imag))

    @cached_property
    def free_edges(self) -> np.ndarray:
        """The rim of the mesh and the lines between materials."""
        pairs = np.sort(np.stack([self.triangles, np.roll(self.triangles, 1, axis=1)], axis=-1).reshape(-1, 2))
        codes, counts = np.unique(pairs[:, 0] * len(self.points) + pairs[:, 1], return_counts=True)
        rim = np.column_stack(np.divmod(codes[counts == 1], len(self.points)))
        return rim[~np.isin(rim, self.seam).all(axis=1)]

    def without(self, hidden: frozenset[Item]) -> Surface:
        kept = ~np.array([item in hidden for item in self.items])[self.owners]
        if kept.all() or not kept.any():
            return self
        used = np.bincount(self.triangles[kept].ravel(), minlength=len(self.points)) > 0
        number = np.cumsum(used) - 1
        return replace(
            self,
            points=self.points[used],
            state=State(self.state.frequencies, self.state.values[:, used]),
            triangles=number[self.triangles[kept]],
            owners=self.owners[kept],
            outline=number[self.outline[used[self.outline].all(axis=1)]],
            cell_edges=number[self.cell_edges[used[self.cell_edges].all(axis=1)]],
            rigid_edges=number[self.rigid_edges[used[self.rigid_edges].all(axis=1)]],
            centres=number[self.centres[used[self.centres]]],
        )

    def with_image(self, mirror: Mirror) -> Surface:
        """Together with its mirror image."""
        count, shift = len(self.points), mirror.position - coordinate(self.origin, mirror.axis)
        image = self.points.conj() + 2j * shift if mirror.axis else 2 * shift - self.points.conj()
        # An unsupported stretch of the axis moves off it: that is a crack, and keeps its line.
        normal = np.abs(self.state.displacement[0, :, mirror.axis])
        is_joined = (np.abs(image - self.points) < 1e-6 * self.size) & (normal <= 1e-9 * normal.max())
        seam = np.union1d(self.seam, np.flatnonzero(is_joined))
        return replace(
            self,
            points=np.concatenate([self.points, image]),
            state=State(self.state.frequencies, np.hstack([self.state.values, reflected(self.state, mirror).values])),
            triangles=np.vstack([self.triangles, self.triangles[:, ::-1] + count]),
            owners=np.tile(self.owners, 2),
            outline=np.vstack([self.outline, self.outline + count]),
            cell_edges=np.vstack([self.cell_edges, self.cell_edges + count]),
            rigid_edges=np.vstack([self.rigid_edges, self.rigid_edges + count]),
            centres=np.concatenate([self.centres, self.centres + count]),
            seam=np.concatenate([seam, seam + count]),
        )


def reflected(state: State, mirror: Mirror) -> State:
    signs = np.ones(COLUMNS)
    signs[[mirror.axis, STRAIN.stop - 1, ROTATION, STRESS.stop - 1]] = -1
    return State(state.frequencies, state.values * signs[: state.values.shape[-1]])


def default_distance(solution: Solution) -> float:
    """A model that is all far field would show nothing without some of it."""
    return 0.0 if solution.model.subdomains else solution.topology.size


def surface_of(solution: Solution, index: int, distance: float, gradients: bool, monitor: Monitor = SILENT) -> Surface:
    """At one frequency, with the far field out to `distance` along its shortest ray."""
    distance = (distance or default_distance(solution)) if solution.model.unbounded else 0.0
    reach = reach_for(solution.topology, Reach(distance))
    solution.extend([solution.model.frequencies[index]], reach, monitor)
    response = solution.response(index, reach)
    if response is None:
        raise InputError(f"There is no answer at {solution.model.frequencies[index]:g} Hz.")
    mesh, partition = response.layout.mesh, response.layout.mesh.partition
    speeds = np.array([shear_speed(cell.material) for cell in partition.cells])
    wavelengths = speeds / max(response.frequency, 1e-100)
    tiles = _tiles(mesh, distance, wavelengths)
    divisions = _divisions(mesh, len(tiles.side), wavelengths)
    # A provisional picture is wanted at once, and is soon replaced.
    locations = _grid(tiles, max(2, divisions // 2) if response.is_provisional else divisions)
    points = partition.position(*locations)
    kinds = partition.material_of[partition.side_cell[locations.side]]
    first, number = _merge(points, kinds, 1e-10 * partition.topology.size)
    with single_threaded_blas():
        state = samples_at(
            [response], Locations(*(column.ravel()[first] for column in locations)), gradients, monitor
        ).state(np.zeros(len(first)))
    items = tuple(dict.fromkeys(cell.item for cell in partition.cells))
    numbers = {item: position for position, item in enumerate(items)}
    triangles, tile = _triangles(number)
    owners = np.array([numbers[cell.item] for cell in partition.cells])[partition.side_cell[tiles.side[tile]]]
    lines = _lines(mesh, tiles, number)
    near = solution.answer(response.frequency) or response
    error = None if near.error is None or response.error is None else max(near.error, response.error)
    origin, doubt = (
        partition.topology.origin,
        any(frequency == response.frequency for frequency, _ in solution.record.warnings),
    )
    return Surface(
        origin,
        points.ravel()[first],
        state,
        triangles,
        owners,
        items,
        *lines,
        wavelengths.min(),
        error,
        doubt,
        near.is_provisional,
    )


class _Tiles(NamedTuple):
    """Each lies behind a side, from `low` to `high` along it and from `inner` to `outer` along its rays."""

    side: np.ndarray
    low: np.ndarray
    high: np.ndarray
    inner: np.ndarray
    outer: np.ndarray


def _tiles(mesh: Mesh, distance: float, wavelengths: np.ndarray) -> _Tiles:
    """They follow the elements, so neighbours share their points: no seams."""
    partition = mesh.partition
    radial = [list(pairwise(_breaks(mesh, cell, distance, wavelengths))) for cell in range(len(partition.cells))]
    sectors = zip(mesh.sector_side.tolist(), mesh.sector_range.tolist(), mesh.sector_cell.tolist())
    rows = [(side, *along, *ends) for side, along, cell in sectors for ends in radial[cell]]
    for side, (before, after) in enumerate(partition.corners, partition.first_corner_side):
        rows += [(side, *along, *ends) for along in radial[after] for ends in radial[before]]
    sides, *ranges = np.array(rows).T
    return _Tiles(sides.astype(int), *ranges)


def _breaks(mesh: Mesh, index: int, distance: float, wavelengths: np.ndarray) -> list[float]:
    partition, cell = mesh.partition, mesh.partition.cells[index]
    if cell.group is not None:
        length = distance / partition.shortest_ray(cell.group)
        waves = max(partition.cells[i].ray_range[1] / wavelengths[i] for i in partition.groups[cell.group])
        return np.linspace(0, length, math.ceil(length * max(1.4 * waves, 1.5)) + 1).tolist()
    size = min(wavelengths[index], mesh.resolution.element_size)
    return mesh.spacing.radial[index] or np.linspace(0, 1, math.ceil(cell.ray_range[1] / size) + 1).tolist()


def _divisions(mesh: Mesh, tiles: int, wavelengths: np.ndarray) -> int:
    by_wave = math.ceil(POINTS_PER_WAVE * (mesh.sector_lengths() / wavelengths[mesh.sector_cell]).max())
    wanted = max(by_wave, 4, min(24, math.isqrt(COMFORTABLE_POINTS // tiles)))
    return max(2, min(wanted, math.isqrt(MOST_POINTS // tiles)))


def _grid(tiles: _Tiles, divisions: int) -> Locations:
    """Arrays of (tiles, radial points, circumferential points)."""
    steps, (side, low, high, inner, outer) = np.linspace(0, 1, divisions + 1), (own[:, None, None] for own in tiles)
    return Locations(*np.broadcast_arrays(side, low + (high - low) * steps, inner + (outer - inner) * steps[:, None]))


def _merge(points: np.ndarray, kinds: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """One point for each place and material, since stress jumps between materials."""
    keys = np.stack([np.round(points.real / tolerance + 0.3), np.round(points.imag / tolerance + 0.3), kinds]).reshape(
        3, -1
    )
    order = np.lexsort(keys)
    is_new = np.concatenate([[True], (np.diff(keys[:, order]) != 0).any(axis=0)])
    number = np.empty(len(order), dtype=np.int64)
    number[order] = np.cumsum(is_new) - 1
    return order[is_new], number.reshape(points.shape)


def _triangles(number: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    corners = number[:, :-1, :-1], number[:, 1:, :-1], number[:, 1:, 1:], number[:, :-1, 1:]
    both = np.stack([np.stack([corners[i] for i in half], axis=-1) for half in ((0, 1, 2), (0, 2, 3))], axis=1)
    triangles = both.reshape(-1, 3)
    kept = np.flatnonzero((triangles != np.roll(triangles, 1, axis=1)).all(axis=1))
    return triangles[kept], kept // (len(triangles) // len(number))


def _lines(mesh: Mesh, tiles: _Tiles, number: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The outline, the cuts between cells, the edges under footings, and the centres."""
    partition, is_meshed = mesh.partition, tiles.side < mesh.partition.first_corner_side
    (side, low, high, inner, outer), number = (own[is_meshed] for own in tiles), number[is_meshed]
    cell, chains = partition.side_cell[side], partition.topology.chains
    is_far, counts = partition.is_far[cell], np.array([len(one.sides) for one in partition.cells])
    rims = [(~is_far & (outer == 1), number[:, -1]), (is_far & (inner == 0), number[:, 0])]
    spans = [np.array([edge.span for one in partition.cells for edge in one.sides])[side]] * 2
    last = np.cumsum(counts)[cell] - 1
    for hand, is_at_end in enumerate(((side == last - counts[cell] + 1) & (low == 0), (side == last) & (high == 1))):
        # The rays at the corners of a box are the solver's own.
        drawn = len(partition.topology.rays)
        has_ray = np.array(
            [bool(one.faces or (one.end_rays and one.end_rays[hand] < drawn)) for one in partition.cells]
        )
        rims.append((has_ray[cell] & is_at_end, number[:, :, -hand]))
        spans.append(np.array([one.faces[hand][0].span if one.faces else -1 for one in partition.cells])[cell])
    rows = np.vstack([points[chosen] for chosen, points in rims])
    span = np.concatenate([own[chosen] for (chosen, _), own in zip(rims, spans)])
    is_cut = span >= len(partition.topology.graph.spans)
    is_rigid = np.isin(span, [use.span for item, uses in chains.items() if item.kind == "footings" for use in uses])
    pairs = np.stack([rows[:, :-1], rows[:, 1:]], -1)
    outline, cuts, rigid = (pairs[chosen].reshape(-1, 2) for chosen in (~is_cut, is_cut, is_rigid))
    return outline, cuts, rigid, np.unique(number[~is_far & (inner == 0), 0, 0])
