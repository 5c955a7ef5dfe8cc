"""Where boundary elements end on each span, and where radial elements end in each bounded cell."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import pairwise

from sbfem_gui.geometry.curves import Curve, dot, unit
from sbfem_gui.mesh.cells import Cell, Partition
from sbfem_gui.mesh.faces import match_fans
from sbfem_gui.mesh.resolution import Resolution, steepest_path
from sbfem_gui.mesh.skeleton import SAME_PARAMETER
from sbfem_gui.model import limits
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import InputError

LONGEST_ARC = 1.1
# A far element's length against its distance from the centre: it must resolve the pattern of radiation.
WIDEST_VIEW = 0.8
RADIAL_GROWTH = 5.0
# What only the complex path needs may be this much coarser, since its error returns only as a reflection.
PATH_ALLOWANCE = 1.4


class Spacing:
    """`breaks` holds parameters on each span. `radial` holds radial coordinates in each bounded cell."""

    def __init__(self, partition: Partition, resolution: Resolution) -> None:
        self._partition, self._resolution = partition, resolution
        self._sizes = self._span_sizes()
        self.breaks = [[parameter for parameter, _ in stations] for stations in partition.skeleton.stations]
        self._grade_singular_points()
        self._far_cells = {side.span: cell for cell in partition.cells if cell.is_far for side in cell.sides}
        self._needs: list[list[tuple[float, float]]] = [[] for _ in self._sizes]
        for span in range(len(self.breaks)):
            self._subdivide(span)
        if resolution.graded:
            self._refine_far_sides()
        self.radial = [self._radial_breaks(cell) for cell in partition.cells]
        match_fans(partition, self.breaks, self.radial)

    def first_step(self, cell: Cell) -> float:
        """The radial step that resolves, next to the sides, whatever detail lies on them."""
        step = math.inf
        for side in cell.sides:
            low, high = sorted(side[1:3])
            curve = self._partition.skeleton.curves[side.span]
            for middle, need in self._needs[side.span]:
                if low < middle < high:
                    step = min(step, need / abs(cell.ray(curve.point(middle))))
        return step

    def _span_sizes(self) -> list[float]:
        sizes = [math.inf] * len(self._partition.skeleton.curves)
        for cell in self._partition.cells:
            size = self._resolution.size(cell.material)
            for edge in cell.outline():
                sizes[edge.span] = min(sizes[edge.span], size)
        return sizes

    def _insert(self, span: int, parameter: float) -> None:
        breaks = self.breaks[span]
        index = bisect_left(breaks, parameter - SAME_PARAMETER)
        if breaks[index] > parameter + SAME_PARAMETER:
            breaks.insert(index, parameter)

    def _grade_singular_points(self) -> None:
        topology = self._partition.topology
        self._graded_ends: set[tuple[int, float]] = set()
        for vertex, singular in self._partition.singularities.items():
            distances = singular.distances(self._resolution, topology.size)
            for use in topology.leaving[vertex]:
                length = topology.graph.spans[use.span].curve.length
                self._graded_ends.add((use.span, 0.0 if use.forward else 1.0))
                for distance in distances:
                    self._insert(use.span, distance / length if use.forward else 1 - distance / length)

    def _subdivide(self, span: int) -> None:
        curve, size = self._partition.skeleton.curves[span], self._sizes[span]
        length, breaks = curve.length, [0.0]
        if self._resolution.graded and curve.sweep:
            size = min(size, LONGEST_ARC * curve.radius)
        for low, high in pairwise(self.breaks[span]):
            count = max(1, math.ceil((high - low) * length / size * (1 - 1e-9)))
            ends = [low + (high - low) * index / count for index in range(count)] + [high]
            for first, last in pairwise(ends):
                breaks += self._bisect(span, curve, first, last) if self._resolution.graded else [last]
        self.breaks[span] = breaks

    def _bisect(self, span: int, whole: Curve, first: float, last: float) -> list[float]:
        """The ends of elements short enough for what lies near them."""
        curve, middle = whole.part(first, last), (first + last) / 2
        length, point = curve.length, whole.point(middle)
        near = self._partition.sizing.along(curve)
        far = self._far_cells.get(span)
        in_view = WIDEST_VIEW * abs(point - far.centre) if far and far.rate else math.inf
        if length > min(near, in_view) * 1.01:
            return self._bisect(span, whole, first, middle) + self._bisect(span, whole, middle, last)
        is_innermost = (span, first) in self._graded_ends or (span, last) in self._graded_ends
        self._needs[span].append((middle, length if is_innermost else min(near, self._sizes[span])))
        return [last]

    def _refine_far_sides(self) -> None:
        """Far out, elements have spread with their rays, and waves cross them unless they face the centre."""
        partition, resolution, reach = self._partition, self._resolution, self._resolution.reach.farthest
        ray_starts = {ray.vertex for ray in partition.topology.rays}
        shallowness = 1 / math.tan(steepest_path(partition.topology, resolution.frequency)) - 1
        for span, cell in self._far_cells.items():
            spread = cell.rate * partition.real_path(cell.group or 0, resolution.reach)
            # On a shallow complex path, waves run on for some way before they have faded by two nepers.
            fading = shallowness * shear_speed(cell.material) / (math.pi * (resolution.frequency or math.inf))
            curve, size = partition.skeleton.curves[span], self._sizes[span]
            beside_ray = {t for t, vertex in partition.skeleton.stations[span] if vertex in ray_starts}
            for low, high in list(pairwise(self.breaks[span])):
                slant = max(abs(dot(unit(cell.ray(curve.point(t))), curve.tangent(t))) for t in (low, high))
                allowance = PATH_ALLOWANCE * resolution.skew_allowance(math.sqrt(max(1 - slant**2, 1e-6)))
                slant = 1.0 if beside_ray & {low, high} else slant
                onward = cell.rate * fading / abs(cell.ray(curve.point((low + high) / 2)))
                growth = max(1 + spread * slant, (1 + (spread + onward) * slant) / allowance)
                count = math.ceil((high - low) * curve.length * growth / size - 1e-9)
                if count * max(1, reach / size) > 4 * limits.CELLS:
                    raise InputError(f"The far field out to {reach:.3g} m would not fit in memory.")
                for index in range(1, count):
                    self._insert(span, low + (high - low) * index / count)

    def _radial_breaks(self, cell: Cell) -> list[float]:
        if cell.is_far or not self._resolution.graded:
            return []
        largest = self._resolution.size(cell.material) / cell.ray_range[1]
        depths, step = [0.0], self.first_step(cell)
        while step < largest and depths[-1] + step < 0.7:
            depths.append(depths[-1] + step)
            step = RADIAL_GROWTH * depths[-1]
        rest = 1 - depths[-1]
        count = max(1, math.ceil(rest / largest - 1e-9))
        return [rest * index / count for index in range(count)] + [1 - depth for depth in reversed(depths)]
