"""The display mesh: triangles over the physical part of a solution, with the state at their corners."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.model.derived.symmetry import Mirror, coordinate
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import COLUMNS, ROTATION, STRAIN, STRESS, State, state_at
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
    solution.extend([index], solution.reach_for(distance), monitor)
    response = solution.response(index, solution.reach_for(distance))
    if response is None:
        raise InputError(f"There is no answer at {solution.model.frequencies[index]:g} Hz.")
    mesh, partition = response.layout.mesh, response.layout.mesh.partition
    speeds = np.array([shear_speed(cell.material) for cell in partition.cells])
    wavelengths = speeds / max(response.frequency, 1e-100)
    sector, inner, outer = _patches(mesh, distance, wavelengths)
    locations = _grid(mesh, sector, inner, outer, _divisions(mesh, len(sector), wavelengths))
    points = partition.position(*locations)
    materials = list(dict.fromkeys(cell.material for cell in partition.cells))
    kinds = np.array([materials.index(cell.material) for cell in partition.cells])[partition.side_cell[locations.side]]
    first, number = _merge(points, kinds, 1e-10 * partition.topology.size)
    with single_threaded_blas():
        state = state_at([response], Locations(*(column.ravel()[first] for column in locations)), gradients, monitor)
    items = tuple(dict.fromkeys(cell.item for cell in partition.cells))
    numbers = {item: position for position, item in enumerate(items)}
    triangles, patch = _triangles(number)
    owners = np.array([numbers[cell.item] for cell in partition.cells])[mesh.sector_cell[sector[patch]]]
    lines = _lines(mesh, sector, inner, outer, number)
    near = solution.response(index) or response
    error = None if near.error is None or response.error is None else max(near.error, response.error)
    origin, doubt = partition.topology.origin, bool(response.warnings or near.warnings)
    return Surface(
        origin, points.ravel()[first], state, triangles, owners, items, *lines, wavelengths.min(), error, doubt
    )


def _patches(mesh: Mesh, distance: float, wavelengths: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each patch's sector and radial range. They follow the elements, so neighbours share their points: no seams."""
    partition, rows = mesh.partition, []
    for index, cell in enumerate(partition.cells):
        breaks = mesh.spacing.radial[index]
        if cell.group is not None:
            length = distance / partition.shortest_ray(cell.group)
            waves = max(partition.cells[i].ray_range[1] / wavelengths[i] for i in partition.groups[cell.group])
            breaks = np.linspace(0, length, math.ceil(length * max(1.4 * waves, 1.5)) + 1).tolist()
        elif not breaks:
            size = min(wavelengths[index], mesh.resolution.element_size)
            breaks = np.linspace(0, 1, math.ceil(cell.ray_range[1] / size) + 1).tolist()
        sectors = range(mesh.first_sector[index], mesh.first_sector[index + 1])
        rows += [(sector, *ends) for sector in sectors for ends in pairwise(breaks)]
    sector, inner, outer = np.array(rows).T
    return sector.astype(int), inner, outer


def _divisions(mesh: Mesh, patches: int, wavelengths: np.ndarray) -> int:
    by_wave = math.ceil(POINTS_PER_WAVE * (mesh.sector_lengths() / wavelengths[mesh.sector_cell]).max())
    wanted = max(by_wave, 4, min(24, math.isqrt(COMFORTABLE_POINTS // patches)))
    return max(2, min(wanted, math.isqrt(MOST_POINTS // patches)))


def _grid(mesh: Mesh, sector: np.ndarray, inner: np.ndarray, outer: np.ndarray, divisions: int) -> Locations:
    """Arrays of (patches, radial points, circumferential points)."""
    steps = np.linspace(0, 1, divisions + 1)
    low, high = mesh.sector_range[sector].T[..., None, None]
    radial = inner[:, None, None] + (outer - inner)[:, None, None] * steps[:, None]
    return Locations(*np.broadcast_arrays(mesh.sector_side[sector][:, None, None], low + (high - low) * steps, radial))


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


def _lines(
    mesh: Mesh, sector: np.ndarray, inner: np.ndarray, outer: np.ndarray, number: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The outline, the cuts between cells, the edges under footings, and the centres."""
    partition, cell, starts = mesh.partition, mesh.sector_cell[sector], np.array(mesh.first_sector)
    is_far, chains = partition.is_far[cell], partition.topology.chains
    rims = [(~is_far & (outer == 1), number[:, -1]), (is_far & (inner == 0), number[:, 0])]
    spans = [np.array([side.span for one in partition.cells for side in one.sides])[mesh.sector_side[sector]]] * 2
    is_open = np.array([one.sides[0].curve.start != one.sides[-1].curve.end for one in partition.cells])[cell]
    for hand, end_sector in enumerate((starts[cell], starts[cell + 1] - 1)):
        rims.append((is_open & (sector == end_sector), number[:, :, -hand]))
        spans.append(np.array([one.faces[hand][0].span if one.faces else -1 for one in partition.cells])[cell])
    rows = np.vstack([points[chosen] for chosen, points in rims])
    span = np.concatenate([own[chosen] for (chosen, _), own in zip(rims, spans)])
    is_cut = span >= len(partition.topology.graph.spans)
    is_rigid = np.isin(span, [use.span for item, uses in chains.items() if item.kind == "footings" for use in uses])
    pairs = np.stack([rows[:, :-1], rows[:, 1:]], -1)
    outline, cuts, rigid = (pairs[chosen].reshape(-1, 2) for chosen in (~is_cut, is_cut, is_rigid))
    return outline, cuts, rigid, np.unique(number[~is_far & (inner == 0), 0, 0])
