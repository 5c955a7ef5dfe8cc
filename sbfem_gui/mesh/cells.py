"""The scaled boundary cells that tile a model."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from sbfem_gui.geometry.curves import Curve, points_on, unit
from sbfem_gui.mesh.boxes import FarPieces, far_pieces
from sbfem_gui.mesh.chords import curves_of, join_touching_loops
from sbfem_gui.mesh.fans import carve_fans, fan_about
from sbfem_gui.mesh.resolution import Reach, Resolution, refuse_too_fine
from sbfem_gui.mesh.singularities import find_singularities
from sbfem_gui.mesh.sizing import Sizing, sizing_for
from sbfem_gui.mesh.skeleton import Loop, Skeleton
from sbfem_gui.mesh.splitting import SplitError, Splitter
from sbfem_gui.model.problems import InputError, Item, about
from sbfem_gui.model.topology import Region, Topology
from sbfem_gui.model.values import Material

Points = TypeVar("Points", complex, np.ndarray)
# How long a cell may be against its width.
SLENDERNESS = 5.0


@dataclass(frozen=True, eq=False)
class Cell:
    """Its rays are `rate` × (point − `centre`) + `direction`, from points of its `sides`.

    A bounded cell spans radial coordinates 0 to 1, its sides at 1. A far cell spans 0 to ∞, its sides at 0, and
    shares that coordinate with its `group`; `end_rays` numbers its first and last ray, unless it is a ring. A fan has
    `faces`: two rays that are part of its boundary.
    """

    item: Item
    material: Material
    sides: Loop
    centre: complex
    faces: tuple[Loop, Loop] | None = None
    group: int | None = None
    rate: float = 1.0
    direction: complex = 0j
    end_rays: tuple[int, int] | None = None

    @property
    def is_far(self) -> bool:
        return self.group is not None

    def ray(self, point: Points) -> Points:
        return self.rate * (point - self.centre) + self.direction

    @cached_property
    def ray_range(self) -> tuple[float, float]:
        """The lengths of its shortest and its longest ray."""
        curves = curves_of(self.sides)
        shortest = min(abs(self.ray(curve.nearest(self.centre))) for curve in curves)
        return shortest, max(abs(self.ray(point)) for curve in curves for point in curve.polyline(0.2))

    def outline(self) -> Loop:
        """The closed boundary of a bounded cell."""
        if self.faces is None:
            return self.sides
        return [*self.faces[0], *self.sides, *(edge.reversed() for edge in reversed(self.faces[1]))]


class Partition:
    """The cells, and their sides as arrays. Refining the resolution keeps the partition.

    `groups` lists the far cells that are bonded to each other, and `corners` the two at each corner of a box. A corner
    is one more side of the first: it runs on without end along the second's rays, in that one's radial coordinate.
    """

    def __init__(self, topology: Topology, resolution: Resolution, check: Callable[[], None] = lambda: None) -> None:
        refuse_too_fine(topology, resolution)
        self.topology = topology
        self.skeleton = Skeleton(topology.graph)
        self.singularities = find_singularities(topology, resolution) if resolution.graded else {}
        self.sizing = sizing_for(topology, self.singularities) if resolution.graded else Sizing([])
        self.cells = [cell for region in topology.regions for cell in self._cells_of(region, resolution, check)]
        far, bounded = far_pieces(topology), len(self.cells)
        self.cells += self._far_cells(far)
        self.groups = [[bounded + index for index in group] for group in far.groups]
        self.corners = [(bounded + before, bounded + after) for before, after in far.corners]
        sides = [(index, side.curve) for index, cell in enumerate(self.cells) for side in cell.sides]
        self.first_corner_side = len(sides)
        sides += [(before, _first_ray(self.cells[after])) for before, after in self.corners]
        self.side_cell, curves = np.array([cell for cell, _ in sides]), [curve for _, curve in sides]
        self.materials = list(dict.fromkeys(cell.material for cell in self.cells))
        self.material_of = np.array([self.materials.index(cell.material) for cell in self.cells])
        self.side_start, self.side_end, self.side_sweep = (np.array(column) for column in zip(*curves))
        self.centre = np.array([cell.centre for cell in self.cells], dtype=complex)
        self.rate = np.array([cell.rate for cell in self.cells])
        self.direction = np.array([cell.direction for cell in self.cells], dtype=complex)
        self.is_far = np.array([cell.is_far for cell in self.cells])
        self.is_graded = np.array([cell.item in topology.softening.zones for cell in self.cells])
        self._numbers = {item: number for number, item in enumerate({cell.item for cell in self.cells})}
        self._number_of = np.array([self._numbers[cell.item] for cell in self.cells])

    def is_of(self, item: Item) -> np.ndarray:
        """Which cells belong to a subdomain or a far field."""
        return self._number_of == self._numbers.get(item, -1)

    def rays(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.rate[cell] * (points - self.centre[cell]) + self.direction[cell]

    def stretch(self, cell: np.ndarray, radial: np.ndarray) -> np.ndarray:
        """The paper's ξ: how much longer than on the sides a circumferential line is. It stays 1 in a layer."""
        return self.is_far[cell] + self.rate[cell] * radial

    def position(self, side: np.ndarray, along: np.ndarray, radial: np.ndarray) -> np.ndarray:
        cell = self.side_cell[side]
        boundary = points_on(self.side_start[side], self.side_end[side], self.side_sweep[side], along)
        return boundary + (radial - ~self.is_far[cell]) * self.rays(cell, boundary)

    def shortest_ray(self, group: int) -> float:
        return min(self.cells[index].ray_range[0] for index in self.groups[group])

    def heading(self, group: int) -> complex:
        """The direction of a group's rays if they are all parallel, or else 0."""
        cells = [self.cells[index] for index in self.groups[group]]
        return 0j if any(cell.rate for cell in cells) else unit(cells[0].direction)

    def real_path(self, group: int, reach: Reach) -> float:
        """The radial coordinate out to which a group must be physical."""
        return reach.toward(self.heading(group)) / self.shortest_ray(group)

    def _cells_of(self, region: Region, resolution: Resolution, check: Callable[[], None]) -> Iterator[Cell]:
        skeleton, material = self.skeleton, self.topology.material(region.item)
        loops = [[skeleton.edge(use) for use in loop] for loop in region.loops]
        centre = region.centre
        if centre is not None:
            fan = fan_about(skeleton, loops[0], centre, self.topology.graph.tolerance)
            yield Cell(region.item, material, *((fan.sides, fan.centre, fan.faces) if fan else (loops[0], centre)))
            return
        piece = join_touching_loops(skeleton, loops)
        # A fan's faces are boundary elements and radial elements at once, so their degrees must agree.
        if resolution.order == resolution.radial_order:
            for index, loop in enumerate(piece):
                piece[index], fans = carve_fans(skeleton, loop, self.singularities)
                yield from (Cell(region.item, material, fan.sides, fan.centre, fan.faces) for fan in fans)
        size = resolution.size(material) if resolution.graded else math.inf
        extent = sum(edge.curve.length for edge in loops[0]) / 2
        # Central differences bend badly in long cells.
        slenderness = SLENDERNESS if resolution.graded else 1.5
        splitter = Splitter(skeleton, self.sizing, size, slenderness, extent / 100, 1e-8 * extent, check)
        try:
            yield from (Cell(region.item, material, *found) for found in splitter.split(piece))
        except SplitError as error:
            near = error.point + self.topology.origin
            text = f"cannot be split into cells near ({near.real:g}, {near.imag:g}). Simplify its outline there."
            raise InputError(about(self.topology.model, region.item, text).message) from error

    def _far_cells(self, far: FarPieces) -> Iterator[Cell]:
        group_of = {index: number for number, group in enumerate(far.groups) for index in group}
        for index, (item, chain, rays, centre, rate, direction) in enumerate(far.pieces):
            sides, material = [self.skeleton.edge(use) for use in chain], self.topology.material(item)
            yield Cell(item, material, sides, centre, None, group_of[index], rate, direction, rays)


def _first_ray(cell: Cell) -> Curve:
    start = cell.sides[0].curve.start
    return Curve(start, start + cell.direction)
