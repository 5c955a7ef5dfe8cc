"""The complex radial path along which outgoing waves decay."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from sbfem_gui.geometry.curves import cross, unit
from sbfem_gui.mesh.cells import Cell, Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import STEEPEST
from sbfem_gui.model.derived.columns import has_two_sides
from sbfem_gui.solver.far.radiation import Radiation


class Steps(NamedTuple):
    """How long elements on the complex path may be. Their error returns to the model only as a reflection.

    At first they are `coarser` than the mesh by a factor. Then they grow to `growth` times the distance, as far as
    waves have died out: a step may be `fading` times the depth below the real axis.
    """

    coarser: float
    growth: float
    fading: float


SPREADING = Steps(1.4, 3.0, 2.5)
# Between parallel rays, elements reflect nothing at their joints, whatever their length: see `Patches`.
PARALLEL = Steps(2.0, 5.0, 4.5)
# Where two free fields meet, the path carries a load, whose error reaches the model directly.
LOADED = Steps(1.0, 1.5, 1.5)
STATIC_REACH = 4.0


def far_breaks(mesh: Mesh, group: int, radiation: Radiation) -> tuple[complex, ...]:
    """The ends of a far group's radial elements: real out to the reach, complex beyond."""
    partition, resolution = mesh.partition, mesh.resolution
    cells = [partition.cells[index] for index in partition.groups[group]]
    if all(_is_side_of_box(partition, cell) for cell in cells):
        # Layers on another side of the box do not limit this one.
        radiation = radiation._replace(angle=STEEPEST, decay=radiation.longest * math.sin(STEEPEST))
    sines = (cross(unit(ray), tangent) for ray, tangent in _rays_and_tangents(cells, (0, 1)))
    allowance = resolution.skew_allowance(min(sines))
    wave_step = allowance * min(resolution.size(cell.material) / cell.ray_range[1] for cell in cells)
    first = min(1.5, *map(mesh.spacing.first_step, cells), *map(_shape_step, cells))
    if partition.topology.model.is_revolved:
        first = min(first, *map(_ring_step, cells))
    reach, length = partition.real_path(group, resolution.reach), _length(mesh, cells, radiation)
    coarser, growth, fading = PARALLEL if partition.heading(group) else SPREADING
    if has_two_sides(partition.topology) and any(
        ray.imag < -0.5 * abs(ray) for ray, _ in _rays_and_tangents(cells, (0.5,))
    ):
        (coarser, growth, fading), length = LOADED, 2 * length
    fading, distances = allowance * fading * math.sin(radiation.angle), [0.0]
    while distances[-1] < length:
        step = min(coarser * first + reach + growth * distances[-1], max(coarser * wave_step, fading * distances[-1]))
        distances.append(distances[-1] + step)
    distances[-1] = max(length, distances[-2] + 0.5 * (distances[-1] - distances[-2]))
    heading = cmath.rect(1, -radiation.angle)
    return (*_real_breaks(reach, first, wave_step), *(reach + distance * heading for distance in distances[1:]))


def _real_breaks(reach: float, first: float, wave_step: float) -> list[float]:
    breaks = [0.0]
    while breaks[-1] < reach:
        end = breaks[-1] + min(wave_step, first + breaks[-1])
        breaks.append(reach if end > reach * 0.999 else end)
    return breaks


def _length(mesh: Mesh, cells: list[Cell], radiation: Radiation) -> float:
    """Until the slowest wave to decay has done so on the shortest ray."""
    partition, resolution = mesh.partition, mesh.resolution
    shortest = min(cross(*pair) for pair in _rays_and_tangents(cells, (0, 0.5, 1)))
    if not resolution.frequency:
        # Static motion fades as one over the distance from the centre, and must have done so beyond the last receiver.
        extent = max(partition.topology.size, *(cell.ray_range[1] for cell in cells)) + resolution.reach.farthest
        return STATIC_REACH ** (1 + resolution.level) * extent / (resolution.tolerance * shortest)
    nepers = math.log(1 / resolution.tolerance) / 2 + 1 + 1.5 * resolution.level
    length = nepers / (radiation.decay * shortest)
    if not any(_is_side_of_box(partition, cell) for cell in cells):
        return length
    # Waves that run along a long side only graze its path, and decay as if it were that much shorter.
    span = partition.topology.size + 2 * resolution.reach.farthest
    return length * math.sqrt(math.hypot(1, span * radiation.longest / (2 * nepers)))


def _is_side_of_box(partition: Partition, cell: Cell) -> bool:
    return not cell.rate and partition.topology.model.unbounded[cell.item.key].centre is not None


def _rays_and_tangents(cells: list[Cell], parameters: tuple[float, ...]) -> list[tuple[complex, complex]]:
    sides = [(cell, side.curve) for cell in cells for side in cell.sides]
    return [(cell.ray(curve.point(t)), curve.tangent(t)) for cell, curve in sides for t in parameters]


def _shape_step(cell: Cell) -> float:
    """Patterns that are narrow along the boundary die out within about their own width."""
    return 2 * sum(side.curve.length for side in cell.sides) / cell.ray_range[1]


def _ring_step(cell: Cell) -> float:
    """Away from an axis, the field changes over the distance from it."""
    ends = (point for side in cell.sides for point in side.curve[:2] if point.real)
    return min((point.real / cell.ray(point).real for point in ends if cell.ray(point).real > 0), default=math.inf)
