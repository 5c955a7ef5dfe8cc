"""A picture of the field in a pyvista plotter. Changing the phase only updates arrays in place."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pyvista
from vtkmodules.vtkFiltersCore import vtkContourFilter

from sbfem_gui.render.legend import Legend
from sbfem_gui.render.markers import arrow_lines, even_sample, orbit_lines
from sbfem_gui.render.shot import STANDARD_VIEWS, Camera
from sbfem_gui.results.view import Picture

CONTOUR_LEVELS = 12
LINE_COLOUR = "#20242a"
# The share of the window's width that the colour bar takes.
LEGEND_SHARE = 0.14


@dataclass(frozen=True)
class Style:
    """`scale` multiplies text and lines, so that they stay legible at any resolution.

    `pixel_ratio` is the screen's. VTK scales text by it, but not lines and dots.
    """

    background: str = "white"
    foreground: str = "black"
    scale: float = 1.0
    is_transparent: bool = False
    pixel_ratio: float = 1.0

    @property
    def line_scale(self) -> float:
        return self.scale * self.pixel_ratio


class Scene:
    def __init__(self, plotter: pyvista.Plotter) -> None:
        self.plotter, self.style = plotter, Style()
        self.picture: Picture | None = None
        self._legend = Legend(plotter.renderer)
        self._actors: list[pyvista.Actor] = []
        self._moving: dict[str, pyvista.PolyData] = {}
        self._followers: list[tuple[pyvista.PolyData, np.ndarray, np.ndarray]] = []
        plotter.enable_parallel_projection()

    def show(self, picture: Picture, phase: float, style: Style, probes: list[list[complex]]) -> None:
        """`probes` are points or lines to mark, in the model's coordinates."""
        self._clear()
        self.picture, self.style = picture, style
        self.plotter.set_background(style.background)
        self._add_surface(picture, phase)
        self._add_lines(picture)
        self._add_markers(picture, phase)
        self._add_probes(picture, probes)
        backing = None if style.is_transparent else style.background
        self._legend.show(picture, self._table, style.foreground, style.scale, backing)
        self.set_phase(phase)

    @contextmanager
    def stand_in(self) -> Iterator[None]:
        """A triangle that takes the same shaders as a picture. Only for a scene that has shown nothing."""
        corners = np.eye(3)
        self._add(pyvista.PolyData.from_regular_faces(corners, [[0, 1, 2]]), scalars=corners[0])
        self._lift = np.zeros(3)
        self._add_wires(corners, np.array([[0, 1]]), LINE_COLOUR, 1.0)
        self.plotter.reset_camera(render=False)
        yield
        self._clear()

    def _clear(self) -> None:
        for actor in self._actors:
            self.plotter.renderer.RemoveActor(actor)
        self._actors, self._moving, self._followers = [], {}, []

    def set_phase(self, phase: float) -> None:
        picture = self.picture
        if picture is None:
            return
        positions = picture.positions(phase)
        self.mesh.points[:] = positions
        self.mesh.point_data["field"][:] = picture.values(phase) / picture.unit.size
        if picture.view.shape == "relief":
            self.mesh.point_data["Normals"][:] = _normals(positions, picture.surface.triangles)
        if "arrows" in self._moving:
            self._moving["arrows"].points[:] = arrow_lines(picture, self._marked, positions, phase)[0] + self._lift
        for overlay, indices, offsets in self._followers:
            overlay.points[:] = positions[indices] + offsets
        if "particles" in self._moving:
            self._moving["particles"].points[:] = orbit_lines(picture, self._marked, [phase])[0] + self._lift
        self._legend.set_caption(picture.caption(phase))
        self.plotter.renderer.ResetCameraClippingRange()

    def look(self, name: str, aspect: float) -> None:
        """Frames the whole cycle, left of the colour bar, from a standard direction."""
        if self.picture is None:
            return
        direction, up = STANDARD_VIEWS[name or ("Oblique" if self.picture.view.shape == "relief" else "Front")]
        toward = np.array(direction) / np.linalg.norm(direction)
        right = np.cross(up, toward) / np.linalg.norm(np.cross(up, toward))
        axes = np.array([right, np.cross(toward, right), toward])
        seen = np.vstack([self.picture.positions(phase) for phase in range(0, 360, 45)]) @ axes.T
        middle, extent = (seen.max(axis=0) + seen.min(axis=0)) / 2, np.ptp(seen, axis=0)
        half_height = max(extent[1] / 0.82, extent[0] / (0.94 - LEGEND_SHARE) / aspect) / 2
        focus = (middle + half_height * np.array([LEGEND_SHARE * aspect, 0.06, 0])) @ axes
        self.set_camera(
            Camera(tuple(focus + 4 * self.picture.surface.size * toward), tuple(focus), tuple(axes[1]), half_height)
        )

    def camera(self) -> Camera:
        camera = self.plotter.camera
        return Camera(camera.position, camera.focal_point, camera.up, camera.parallel_scale)

    def set_camera(self, camera: Camera) -> None:
        self.plotter.camera_position = [camera.position, camera.focus, camera.up]
        self.plotter.camera.parallel_scale = camera.half_height
        self.plotter.renderer.ResetCameraClippingRange()

    def _add(self, source: object, **options: object) -> pyvista.Actor:
        options = {"lighting": False, "show_scalar_bar": False, "reset_camera": False, "render": False} | options
        self._actors.append(self.plotter.add_mesh(source, **options))
        return self._actors[-1]

    def _add_surface(self, picture: Picture, phase: float) -> None:
        is_relief = picture.view.shape == "relief"
        self._lift = np.array([0, 0, 1e-3 * picture.surface.size])
        self.mesh = pyvista.PolyData.from_regular_faces(picture.positions(phase), picture.surface.triangles)
        self.mesh.point_data["field"] = picture.values(phase) / picture.unit.size
        if is_relief:
            self.mesh.point_data.active_normals = _normals(np.asarray(self.mesh.points), picture.surface.triangles)
        limits = [limit / picture.unit.size for limit in picture.limits]
        # Interpolating a phase angle across its jump from −180° to 180° would draw a false rainbow.
        blend = picture.view.part != "phase"
        self.actor = self._add(
            self.mesh, scalars="field", cmap=picture.colour_map, clim=limits, interpolate_before_map=blend
        )
        self.actor.mapper.SetInputData(self.mesh)
        self._table = self.actor.mapper.lookup_table
        if is_relief:
            finish = self.actor.prop
            finish.lighting, finish.interpolation, finish.ambient, finish.diffuse = True, "gouraud", 0.35, 0.7
        if picture.view.contours:
            contours = vtkContourFilter()
            contours.SetInputData(self.mesh)
            margin = (limits[1] - limits[0]) / CONTOUR_LEVELS / 2
            contours.GenerateValues(CONTOUR_LEVELS, limits[0] + margin, limits[1] - margin)
            actor = self._add(pyvista.Line(), color=LINE_COLOUR, line_width=self.style.line_scale, opacity=0.7)
            actor.mapper.SetInputConnection(contours.GetOutputPort())
            actor.position = self._lift

    def _add_wires(self, points: np.ndarray, pairs: np.ndarray, colour: str, width: float = 1.2) -> pyvista.PolyData:
        wires = pyvista.PolyData(points + self._lift, lines=np.insert(pairs, 0, 2, axis=1).ravel())
        self._add(wires, color=colour, line_width=width * self.style.line_scale).mapper.SetInputData(wires)
        return wires

    def _add_dots(self, points: np.ndarray, colour: str, size: float) -> pyvista.PolyData:
        dots = pyvista.PolyData(points + self._lift)
        self._add(dots, color=colour, point_size=size * self.style.line_scale).mapper.SetInputData(dots)
        return dots

    def _add_lines(self, picture: Picture) -> None:
        surface, view = picture.surface, picture.view
        still = _flat(surface.points)
        edges = np.vstack([surface.outline, surface.cell_edges]) if view.outlines else surface.free_edges
        for pairs, colour, width in (
            (edges, LINE_COLOUR if view.outlines else "#80868e", 1.0),
            (surface.rigid_edges, "#596069", 5.0),
        ):
            if len(pairs):
                points, compact = np.unique(pairs, return_inverse=True)
                self._followers.append(
                    (self._add_wires(still[points], compact.reshape(-1, 2), colour, width), points, self._lift)
                )
        if view.outlines and len(surface.centres):
            self._followers.append(
                (self._add_dots(still[surface.centres], LINE_COLOUR, 5), surface.centres, self._lift)
            )
        if view.undeformed:
            self._add_wires(still, surface.outline, "#2e9e5b", 1.6)

    def _add_markers(self, picture: Picture, phase: float) -> None:
        if not (picture.view.arrows or picture.view.orbits):
            return
        self._marked = even_sample(picture.surface)
        if picture.view.arrows:
            arrows = arrow_lines(picture, self._marked, picture.positions(phase), phase)
            self._moving["arrows"] = self._add_wires(*arrows, LINE_COLOUR, 1.4)
        if picture.view.orbits:
            self._add_wires(*orbit_lines(picture, self._marked, range(0, 360, 15)), LINE_COLOUR, 1.0)
            self._moving["particles"] = self._add_dots(orbit_lines(picture, self._marked, [phase])[0], LINE_COLOUR, 4)

    def _add_probes(self, picture: Picture, probes: list[list[complex]]) -> None:
        """Each rides on the display point nearest to it."""
        for probe in probes:
            places = np.array(probe) - picture.surface.origin
            nearest = np.abs(picture.surface.points - places[:, None]).argmin(axis=1)
            marks = [self._add_dots(_flat(places), "#f5a623", 9)]
            marks += [self._add_wires(_flat(places), np.array([[0, 1]]), "#f5a623", 2.0)] if len(probe) == 2 else []
            offsets = _flat(places - picture.surface.points[nearest]) + 2 * self._lift
            self._followers += [(mark, nearest, offsets) for mark in marks]


def _flat(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag, np.zeros(len(points))])


def _normals(positions: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    corners = positions[triangles]
    faces = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sums = np.column_stack([np.bincount(triangles.ravel(), np.repeat(part, 3), len(positions)) for part in faces.T])
    return (sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-300)).astype(np.float32)
