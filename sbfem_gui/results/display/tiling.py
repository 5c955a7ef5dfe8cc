"""Making the display mesh of a solution. Its tiles follow the elements, so neighbours share their points."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.mesh.resolution import Reach
from sbfem_gui.model.arrows import load_arrows
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.signals import frequency_leaving
from sbfem_gui.results.display.clock import filmed
from sbfem_gui.results.display.fading import clearness
from sbfem_gui.results.display.surface import Lines, Surface, Trust, merged
from sbfem_gui.results.reaching import reach_for
from sbfem_gui.results.sampling import Samples, samples_at
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.time.transfer import require_answers
from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.runtime.parallel import single_threaded_blas
from sbfem_gui.solver.scheme import Response

# None divides a round length or angle, so no element is on the verge of one more division.
POINTS_PER_WAVE, POINTS_ACROSS, ARC_STEP = 8.6271, 101.421, 0.1
# The mesh is finer than the wavelength asks up to the first number of points, and never exceeds the second.
COMFORTABLE_POINTS = 7000
MOST_POINTS = 500_000
# Of a signal: its waves may be too short for the mesh.
UNSEEN_ENERGY = 0.01
# Of the colour scale.
PALE_NOISE = 0.05
# Of the model's size: the step between a load's arrows, and the least room round a centre that is marked.
ARROW_SPACING, ROOM_FOR_CENTRE = 0.025, 0.006


def default_distance(solution: Solution) -> float:
    """A model that is all far field would show nothing without some of it."""
    return 0.0 if solution.model.subdomains else solution.topology.size


def surface_of(
    solution: Solution,
    index: int,
    distance: float,
    gradients: bool,
    monitor: Monitor = SILENT,
    coarser: int = 1,
    share: str = "total",
) -> Surface:
    """At one frequency or, with a signal, in time. It has the far field out to `distance` along its shortest ray."""
    topology, frequency = solution.topology, _finest_shown(solution, index)
    distance = (distance or default_distance(solution)) if solution.model.unbounded else 0.0
    reach = reach_for(topology, Reach(distance))
    (response,) = solution.responses(
        [frequency], reach, Monitor(cancelled=monitor.cancelled) if solution.grid else monitor
    )
    mesh, partition = response.layout.mesh, response.layout.mesh.partition
    wavelengths = np.array([shear_speed(cell.material) for cell in partition.cells]) / max(frequency, 1e-100)
    tiles = _tiles(mesh, distance, wavelengths)
    # A provisional picture is wanted at once, and is soon replaced.
    coarser = 2 if response.is_provisional else coarser
    most = max(2, _divisions(mesh, len(tiles.side), wavelengths) // coarser)
    steps = np.minimum(wavelengths / POINTS_PER_WAVE, topology.size / POINTS_ACROSS)
    grid = _grid(tiles, _counts(mesh, tiles, steps).clip(min(most, 4 if gradients else 1), most).astype(int))
    items, owner_of = _numbered([cell.item for cell in partition.cells])
    materials, kind_of = _numbered(
        [(entry(solution.model, cell.item).material, cell.material) for cell in partition.cells]
    )
    # Stress jumps between materials, so each has its own points.
    every, kinds = partition.position(*grid), kind_of[partition.side_cell[grid.side]]
    first, number = merged(every, kinds, 1e-10 * topology.size)
    locations, points = Locations(*(column.ravel()[first] for column in grid)), every.ravel()[first]
    with single_threaded_blas():
        if solution.grid:
            samples, clock, error, dwarfing = filmed(solution, partition, locations, reach, gradients, share, monitor)
            trust = Trust(error, bool(solution.record.warnings or solution.record.remarks), False)
        else:
            samples, clock, trust = (
                samples_at([response], locations, gradients, monitor, share),
                None,
                _trust(solution, response),
            )
            dwarfing = (
                1.0 if share == "total" else _size(samples_at([response], locations, False, monitor)) / _size(samples)
            )
    (triangles, tile), arrows = _triangles(number, points), load_arrows(topology, ARROW_SPACING * topology.size)
    return Surface(
        origin=topology.origin,
        points=points,
        samples=samples,
        kinds=kinds.ravel()[first],
        clearness=clearness(partition, locations, distance, arrows),
        is_seam=np.zeros(len(points), dtype=bool),
        triangles=triangles,
        owners=owner_of[partition.side_cell[tiles.side[tile]]],
        lines=_lines(mesh, tiles, number),
        items=items,
        materials=materials,
        arrows=tuple(arrows),
        wavelength=wavelengths.min() * (max(1.0, frequency * clock.period) if clock else 1),
        trust=trust if share == "total" else _of_share(trust, dwarfing),
        clock=clock,
    )


def _finest_shown(solution: Solution, index: int) -> float:
    """The frequency whose mesh and wavelengths the picture follows."""
    if (signal := solution.model.signal) is None:
        return solution.model.frequencies[index]
    require_answers(solution, solution.grid)
    wanted = frequency_leaving(signal, UNSEEN_ENERGY)
    return min(solution.grid, key=lambda frequency: abs(frequency - wanted))


def _size(samples: Samples) -> float:
    return max(math.hypot(*(np.linalg.norm(own[..., 0]) for own in samples.harmonics.values())), 1e-300)


def _of_share(trust: Trust, dwarfing: float) -> Trust:
    """The error is that of the total field, which may be far larger than what is shown."""
    error = (PALE_NOISE / 50 if trust.error is None else trust.error) * dwarfing
    return trust._replace(error=trust.error and error, widened=max(1.0, error / PALE_NOISE))


def _numbered(values: list[Any]) -> tuple[tuple[Any, ...], np.ndarray]:
    """The distinct values, and which of them each is."""
    numbers = {value: index for index, value in enumerate(dict.fromkeys(values))}
    return tuple(numbers), np.array([numbers[value] for value in values])


def _trust(solution: Solution, response: Response) -> Trust:
    near = solution.answer(response.frequency) or response
    error = None if near.error is None or response.error is None else max(near.error, response.error)
    is_doubtful = any(frequency == response.frequency for frequency, _ in solution.record.warnings)
    return Trust(error, is_doubtful, near.is_provisional)


class _Tiles(NamedTuple):
    """Each lies behind a side, from `low` to `high` along it and from `inner` to `outer` along its rays."""

    side: np.ndarray
    low: np.ndarray
    high: np.ndarray
    inner: np.ndarray
    outer: np.ndarray


def _tiles(mesh: Mesh, distance: float, wavelengths: np.ndarray) -> _Tiles:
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


def _counts(mesh: Mesh, tiles: _Tiles, steps: np.ndarray) -> np.ndarray:
    """The divisions that each tile needs along its side and outward, for the `steps` of the cells."""
    partition, cell = mesh.partition, mesh.partition.side_cell[tiles.side]
    # The two faces of a fan round a given centre differ in length, yet must be divided alike.
    if any(region.centre is not None for region in partition.topology.regions):
        return np.full((2, len(cell)), np.inf)
    steps = np.where([bool(own.faces) for own in partition.cells], steps.min(), steps)
    # Neighbours must agree on the span that they share.
    on_span = np.full(len(partition.skeleton.curves), np.inf)
    for own, step in zip(partition.cells, steps):
        np.minimum.at(on_span, [edge.span for edge in own.outline()], step)
    on_side = np.r_[
        on_span[[edge.span for own in partition.cells for edge in own.sides]], np.ones(len(partition.corners))
    ]
    start, end = (partition.position(tiles.side, own, 1.0 - partition.is_far[cell]) for own in (tiles.low, tiles.high))
    along = np.abs(end - start) / on_side[tiles.side]
    rays = np.array([own.faces[0][0].curve.length if own.faces else own.ray_range[1] for own in partition.cells])
    counts = np.ceil([along, (rays / steps)[cell] * (tiles.outer - tiles.inner)])
    counts[0] = np.maximum(
        counts[0], np.ceil(np.abs(partition.side_sweep[tiles.side]) * (tiles.high - tiles.low) / ARC_STEP)
    )
    counts[0, tiles.side >= partition.first_corner_side] = np.inf
    counts[1, partition.is_far[cell]] = np.inf
    return counts


def _grid(tiles: _Tiles, counts: np.ndarray) -> Locations:
    """Arrays of (tiles, radial points, circumferential points). A tile with fewer divisions repeats its points."""
    along, outward = np.round(np.linspace(0, 1, counts.max() + 1) * counts[..., None]) / counts[..., None]
    side, low, high, inner, outer = (own[:, None, None] for own in tiles)
    return Locations(
        *np.broadcast_arrays(side, low + (high - low) * along[:, None], inner + (outer - inner) * outward[..., None])
    )


def _triangles(number: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    corners = number[:, :-1, :-1], number[:, 1:, :-1], number[:, 1:, 1:], number[:, :-1, 1:]
    both = np.stack([np.stack([corners[i] for i in half], axis=-1) for half in ((0, 1, 2), (0, 2, 3))], axis=1)
    triangles = both.reshape(-1, 3)
    first, second, third = points[triangles].T
    triangles = np.where((((second - first).conj() * (third - first)).imag < 0)[:, None], triangles[:, ::-1], triangles)
    kept = np.flatnonzero((triangles != np.roll(triangles, 1, axis=1)).all(axis=1))
    return triangles[kept], kept // (len(triangles) // len(number))


def _lines(mesh: Mesh, tiles: _Tiles, number: np.ndarray) -> Lines:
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
    room = np.full(len(partition.cells), np.inf)
    np.minimum.at(room, cell, np.abs(partition.rays(cell, (partition.side_start + partition.side_end)[side] / 2)))
    is_marked = ~is_far & (inner == 0) & (room[cell] > ROOM_FOR_CENTRE * partition.topology.size)
    return Lines(outline, cuts, rigid, np.unique(number[is_marked, 0, 0])[:, None].repeat(2, axis=1))
