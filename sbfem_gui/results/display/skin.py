"""The triangles that are drawn: a flat section, or the outside of the solid that it sweeps out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.problems import InputError
from sbfem_gui.results.display.fading import smooth_step
from sbfem_gui.results.display.surface import Surface, lone_edges, merged
from sbfem_gui.results.sampling import Samples
from sbfem_gui.results.state import State

# How far a plane model is extruded, against its size: unbounded ground, a body, and a plate in plane stress.
GROUND_DEPTH, BODY_DEPTH, PLATE_DEPTH = 0.42, 0.4, 0.02
# Unbounded ground starts to fade at the second of these fractions of its depth.
FADING_ROWS = (0.0, 0.45, 0.6, 0.75, 0.88, 1.0)
ROWS_ROUND = 40
# In radians: a sharper turn of the rim is drawn as an edge.
CREASE = 0.45


class Cut(NamedTuple):
    """Takes away all that lies where coordinate `axis` (0 is x, 1 is y, 2 is z) exceeds `position`."""

    axis: int
    position: float


@dataclass(frozen=True, eq=False)
class Skin:
    """Each vertex is one of the surface's `points`, swept to a station: a z, or an angle round the axis.

    The first vertices are `faces` copies of the whole surface. The rest are walls, on which `creases` run. A kind
    beyond the surface's materials is a footing's underside. Where a ring is whole, its point is on no face.
    """

    surface: Surface
    points: np.ndarray
    stations: np.ndarray
    kinds: np.ndarray
    clearness: np.ndarray
    triangles: np.ndarray
    creases: np.ndarray
    faces: int
    is_on_face: np.ndarray

    @cached_property
    def places(self) -> np.ndarray:
        return swept(self.surface, self.surface.points[self.points], self.stations)

    def state_of(self, samples: Samples) -> State:
        """From samples at the surface's points."""
        is_whole = len(self.points) == len(self.surface.points)
        return (samples if is_whole else samples.take(self.points)).state(self.stations)

    @cached_property
    def areas(self) -> np.ndarray:
        """The area that each vertex stands for."""
        first, second, third = self.places[self.triangles.T]
        areas = np.linalg.norm(np.cross(second - first, third - first), axis=1) / 6
        return np.bincount(self.triangles.ravel(), np.repeat(areas, 3), len(self.points))

    def nearest(self, place: np.ndarray) -> int:
        """The vertex."""
        offsets = self.places - place
        return int(np.einsum("ij,ij->i", offsets, offsets).argmin())

    def on_faces(self, indices: np.ndarray) -> np.ndarray:
        """The vertices of some of the surface's points, or of rows of them."""
        shown = indices[self.is_on_face[indices].any(axis=tuple(range(1, indices.ndim)))]
        return np.concatenate([shown + face * len(self.surface.points) for face in range(self.faces)])


def swept(surface: Surface, points: np.ndarray, stations: np.ndarray) -> np.ndarray:
    """Rows of x, y and z."""
    if surface.is_revolved:
        return np.column_stack([points.real * np.cos(stations), points.imag, points.real * np.sin(stations)])
    return np.column_stack([points.real, points.imag, stations])


def flat_skin(surface: Surface) -> Skin:
    points, ones, no_pairs = np.arange(len(surface.points)), np.ones(len(surface.points)), np.zeros((0, 2), dtype=int)
    return Skin(surface, points, 0 * ones, surface.kinds, ones, surface.triangles, no_pairs, 1, ones > 0)


def solid_skin(whole: Surface, cut: Cut | None = None) -> Skin:
    surface = _cut_section(whole, cut) if cut else whole
    if not len(surface.triangles):
        raise InputError("The cut takes away the whole solid. Move it.")
    stations, fading = _revolved(surface, cut) if whole.is_revolved else _extruded(whole, len(surface.points))
    count, rows, faces = len(surface.points), len(fading), 1 + int(fading[-1] > 0)
    rim, strips, is_rigid, is_crease = _rim(surface)
    grid = faces * count + np.arange(len(rim) * rows).reshape(-1, rows)
    points = np.concatenate([np.tile(np.arange(count), faces), np.repeat(rim, rows)])
    row = np.concatenate([np.repeat([0, rows - 1][:faces], count), np.tile(np.arange(rows), len(rim))])
    kinds = surface.kinds[points]
    kinds[grid[is_rigid]] = len(surface.materials)
    start, end = grid[strips.T]
    halves = (start[:, :-1], start[:, 1:], end[:, 1:]), (start[:, :-1], end[:, 1:], end[:, :-1])
    walls = [np.stack(half, axis=-1).reshape(-1, 3) for half in halves]
    is_on_face = (stations[:, 0] - stations[:, -1] < 2 * math.pi - 1e-9) | (not surface.is_revolved)
    face = surface.triangles[is_on_face[surface.triangles].any(axis=1)]
    triangles = np.vstack([*[face, face[:, ::-1] + count][:faces], *walls])
    # Faded parts let through only what was drawn before them, and are mostly seen from above.
    triangles = triangles[np.argsort(surface.points.imag[points[triangles]].sum(axis=1), kind="stable")]
    creases = np.stack([grid[is_crease, :-1], grid[is_crease, 1:]], axis=-1).reshape(-1, 2)
    clearness = surface.clearness[points] * fading[row]
    return Skin(surface, points, stations[points, row], kinds, clearness, triangles, creases, faces, is_on_face)


def _cut_section(surface: Surface, cut: Cut) -> Surface:
    """A plane beside an axis misses the rings that are nearer to that."""
    if cut.axis == 1:
        heights = surface.points.imag + surface.origin.imag - cut.position
    elif surface.is_revolved:
        heights = -cut.position - surface.points.real
    else:
        heights = surface.points.real + surface.origin.real - cut.position if cut.axis == 0 else np.zeros(1)
    if heights.max() <= 0:
        return surface
    return surface.below(heights, leaves_seam=surface.is_revolved and cut.axis != 1)


def _extruded(surface: Surface, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The stations of so many points, from the front, and the clearness of each row."""
    is_endless = surface.clearness.min() < 1 and not surface.samples.is_plane_stress
    rows = np.array(FADING_ROWS if is_endless else (0.0, 1.0))
    depth = GROUND_DEPTH if is_endless else PLATE_DEPTH if surface.samples.is_plane_stress else BODY_DEPTH
    fading = smooth_step((1 - rows) / (1 - rows[1])) if is_endless else np.ones(2)
    return np.tile(-depth * surface.size * rows, (count, 1)), fading


def _revolved(surface: Surface, cut: Cut | None) -> tuple[np.ndarray, np.ndarray]:
    """The quarter between +x and +z is left out, or else what an upright plane takes of each ring."""
    middle, half = math.pi / 4, np.full(len(surface.points), math.pi / 4)
    if cut and cut.axis != 1:
        middle = cut.axis * math.pi / 4
        half = np.arccos(np.clip(cut.position / np.maximum(surface.points.real, 1e-9 * surface.size), -1, 1))
    return np.linspace(middle - half, middle + half - 2 * math.pi, ROWS_ROUND, axis=1), np.ones(ROWS_ROUND)


def _rim(surface: Surface) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The points that sweep out walls, and pairs of them. Also whether each is under a footing, and on a crease.

    A point on a crease is listed for each of its sides, since they are lit differently.
    """
    points, count = surface.points, len(surface.points)
    edges = lone_edges(surface.free_edges, merged(points, np.zeros(count), 1e-9 * surface.size)[1])
    is_on_axis = surface.is_revolved & (points.real[edges] < 1e-9 * surface.size).all(axis=1)
    edges = edges[~is_on_axis & (surface.clearness[edges] > 1e-2).any(axis=1)]
    is_rigid = np.isin(np.sort(edges) @ [count, 1], np.sort(surface.lines.rigid) @ [count, 1])
    (start, end), headings, is_under = edges.T, np.zeros((2, count), complex), np.zeros((2, count), dtype=bool)
    headings[0, start] = headings[1, end] = points[end] - points[start]
    is_under[0, start] = is_under[1, end] = is_rigid
    turns = headings[0] * headings[1].conj()
    is_crease = (turns == 0) | (np.abs(np.angle(turns)) > CREASE) | (is_under[0] != is_under[1])
    codes, strips = np.unique(np.column_stack([start, end + count * is_crease[end]]), return_inverse=True)
    rim = codes % count
    return rim, strips.reshape(-1, 2), is_under[codes // count, rim], is_crease[rim]
