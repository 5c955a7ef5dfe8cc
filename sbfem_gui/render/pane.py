"""One picture in a VTK renderer. Changing the phase only updates arrays in place."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkFiltersCore import vtkContourFilter
from vtkmodules.vtkRenderingCore import vtkRenderer

from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.render.actors import Style, actor_of, mesh_of, texture_of, with_opacity
from sbfem_gui.render.annotations import Annotations
from sbfem_gui.render.axes import Axes
from sbfem_gui.render.camera import Camera
from sbfem_gui.render.colours import channels
from sbfem_gui.render.loads import arrow_mesh
from sbfem_gui.render.markers import Markers
from sbfem_gui.render.shading import LEVELS, Lighting, colour_table
from sbfem_gui.render.shot import Subject
from sbfem_gui.results.display.picture import Picture

CONTOUR_LEVELS = 12
INK, CREASE, EDGE, FOOTING, UNDEFORMED, CUT = "#20242a", "#4a4f57", "#80868e", "#596069", "#2e9e5b", "#1a73e8"
# Arrows stand against both the pale solid and the background.
LOAD, LOAD_IN_THE_DARK, SHINE = "#2b3037", "#6c7480", 0.3
# Where the solid is fainter than this, it may run out of the frame.
FAINT = 0.06
# Lines are drawn this fraction of the picture's size nearer to the eye than they are, or the solid would hide them.
LIFT = 1.5e-3


class Pane:
    """`shift` is where its surface's origin lies from that of the scene."""

    def __init__(self, picture: Picture, subject: Subject, shift: np.ndarray, style: Style) -> None:
        self.picture, self.shift, self._style, self.renderer = picture, shift, style, vtkRenderer()
        self.renderer.SetBackground(*channels(style.background))
        self.size = float(np.ptp(picture.whole.places, axis=0).max())
        self._lighting, self._table = Lighting(picture), colour_table(picture)
        self._lifted: list[Any] = []
        self._followers: list[tuple[pyvista.PolyData, np.ndarray, np.ndarray | float]] = []
        self._arrows: pyvista.PolyData | None = None
        self._particles: pyvista.PolyData | None = None
        self._reach = [picture.whole.places[picture.whole.clearness > FAINT]]
        self._add_skin()
        self._add_lines()
        self._add_loads()
        self._add_overlays()
        self._annotations, self._axes = Annotations(picture, subject.probes, subject.name, style), Axes(style)
        for actor in (*self._annotations.actors, *self._axes.actors):
            self.renderer.AddViewProp(actor)

    def reach(self) -> np.ndarray:
        """Points round all that is drawn in a cycle, whatever the cut."""
        picture, points = self.picture, np.vstack(self._reach)
        if not (picture.is_solid or picture.clock):
            return np.vstack([points, *(picture.positions(phase) for phase in range(0, 360, 45))]) + self.shift
        swing = picture.magnification * picture.scale.motion * (0.4 if picture.whole.clearness.min() < 1 else 1)
        reach = np.array([0, 0, picture.scale.room]) if picture.view.shape == "relief" else np.full(3, swing)
        return np.vstack([points - reach, points + reach]) + self.shift

    def set_phase(self, phase: float) -> None:
        picture, (low, high) = self.picture, self.picture.limits
        self.mesh.points[:] = positions = picture.positions(phase)
        self.mesh.point_data["field"][:] = values = picture.values(phase)
        levels, colours = (values - low) / (high - low), 255 * self._lighting.brightness(positions)[:, None]
        # Blending a phase angle across its jump from −180° to 180° would draw a false rainbow.
        if picture.view.part == "phase":
            colours = colours / 255 * self._table[picture.skin.kinds, (levels.clip(0, 1) * (LEVELS - 1)).astype(int)]
        self.mesh.point_data["colours"][:, :3] = colours
        self.mesh.point_data["levels"][:, 0] = levels
        for mesh, vertices, offsets in self._followers:
            mesh.points[:] = positions[vertices] + offsets
        if self._arrows:
            self._arrows.points[:] = self._markers.arrows(positions, phase)[0]
        if self._particles:
            self._particles.points[:] = self._markers.orbits([phase])[0]
        self._annotations.move(positions)

    def own_camera(self, camera: Camera) -> Camera:
        return camera._replace(focus=tuple(camera.focus - self.shift))

    def arrange(self, camera: Camera, size: complex) -> None:
        """For the scene's camera, in a viewport of that many pixels."""
        camera, eye = self.own_camera(camera), self.renderer.GetActiveCamera()
        _, up, toward = camera.axes
        distance = 3 * self.size + float(np.linalg.norm(camera.focus))
        eye.SetFocalPoint(*camera.focus)
        eye.SetPosition(*(camera.focus + distance * toward))
        eye.SetViewUp(*up)
        eye.ParallelProjectionOn()
        eye.SetParallelScale(camera.half_height)
        eye.SetClippingRange(0, 2 * distance)
        for actor in self._lifted:
            actor.SetPosition(*(min(LIFT * self.size, 0.01 * camera.half_height) * toward))
        self._annotations.arrange(camera, size, self.renderer)
        self._axes.arrange(camera, size.imag)

    def outline_cut(self) -> None:
        """The plane itself, as a frame round the whole solid."""
        picture, places = self.picture, self.picture.whole.places
        if picture.is_solid and (cut := picture.view.cut):
            corners, others = np.empty((4, 3)), [axis for axis in range(3) if axis != cut.axis]
            corners[:, cut.axis] = cut.position - in_space([picture.surface.origin])[0, cut.axis]
            ends = np.array([places.min(axis=0), places.max(axis=0)])
            corners[:, others] = ends[[[0, 0], [0, 1], [1, 1], [1, 0]], others]
            self._add(corners, np.array([[0, 1], [1, 2], [2, 3], [3, 0]]), with_opacity(CUT), 1.5)

    def _add_skin(self) -> None:
        skin = self.picture.skin
        self.mesh = mesh_of(skin.places, skin.triangles, with_opacity("#ffffff", skin.clearness))
        self.mesh.point_data.set_array(np.zeros(len(skin.points)), "field")
        rows = (skin.kinds + 0.5) / len(self._table)
        self.mesh.point_data.set_array(np.column_stack([rows, rows]).astype(np.float32), "levels")
        actor = actor_of(self.mesh)
        if self.picture.view.part != "phase":
            self.mesh.point_data.active_texture_coordinates_name = "levels"
            actor.SetTexture(texture_of(self._table))
        self.renderer.AddActor(actor)

    def _add(self, points: np.ndarray, cells: np.ndarray, colours: np.ndarray, width: float = 1) -> pyvista.PolyData:
        mesh = mesh_of(points, cells, colours)
        self._lifted.append(actor_of(mesh, width * self._style.line_scale))
        self.renderer.AddActor(self._lifted[-1])
        return mesh

    def _add_on_skin(self, cells: np.ndarray, colour: str, width: float, follows: bool = True) -> None:
        if len(cells):
            skin, (vertices, compact) = self.picture.skin, np.unique(cells, return_inverse=True)
            colours = with_opacity(colour, skin.clearness[vertices] ** 2)
            mesh = self._add(skin.places[vertices], compact.reshape(cells.shape), colours, width)
            self._followers += [(mesh, vertices, 0.0)] * follows

    def _add_lines(self) -> None:
        picture, skin, lines = self.picture, self.picture.skin, self.picture.skin.surface.lines
        edges = np.vstack([skin.on_faces(skin.surface.free_edges), skin.creases])
        self._add_on_skin(edges, CREASE if picture.is_solid else EDGE, 1.0)
        self._add_on_skin(skin.on_faces(lines.rigid), FOOTING, 4.0)
        if picture.view.outlines:
            self._add_on_skin(skin.on_faces(lines.cuts), EDGE, 1.0)
            self._add_on_skin(skin.on_faces(lines.outline), INK, 1.0)
            self._add_on_skin(skin.on_faces(lines.centres[:, :1]), INK, 4.0)
        if picture.view.undeformed:
            self._add_on_skin(skin.on_faces(lines.outline), UNDEFORMED, 1.6, follows=False)

    def _add_loads(self) -> None:
        picture = self.picture
        if picture.view.marks and (loads := arrow_mesh(picture, self.size)):
            colour = LOAD if channels(self._style.background).mean() > 0.5 else LOAD_IN_THE_DARK
            colours = with_opacity(colour) + np.outer(SHINE * loads.shades.clip(0), [1, 1, 1, 0])
            mesh = self._add(loads.points, loads.triangles, colours)
            self._followers.append((mesh, loads.anchors, loads.points - picture.skin.places[loads.anchors]))
            self._reach += [] if picture.view.cut else [loads.points]

    def _add_overlays(self) -> None:
        view = self.picture.view
        if view.contours:
            self._add_contours()
        if view.arrows or view.orbits:
            self._add_markers()

    def _add_markers(self) -> None:
        picture, view, self._markers = self.picture, self.picture.view, Markers(self.picture)
        if not len(self._markers.vertices):
            return
        if view.arrows:
            self._arrows = self._add(*self._markers.arrows(picture.skin.places, 0), with_opacity(INK), 1.4)
        if view.orbits and not picture.clock:
            self._add(*self._markers.orbits(range(0, 360, 15)), with_opacity(INK))
            points, pairs = self._markers.orbits([0])
            self._particles = self._add(points, pairs[:, :1], with_opacity(INK), 4)

    def _add_contours(self) -> None:
        contours, values = vtkContourFilter(), np.linspace(*self.picture.limits, LEVELS)
        contours.SetInputData(self.mesh)
        contours.SetInputArrayToProcess(0, 0, 0, 0, "field")
        fractions = (np.arange(CONTOUR_LEVELS) + 0.5) / CONTOUR_LEVELS
        for index, value in enumerate(np.interp(fractions, self.picture.on_bar(values), values)):
            contours.SetValue(index, value)
        self._lifted.append(actor := actor_of(None, self._style.line_scale))
        actor.GetMapper().SetInputConnection(contours.GetOutputPort())
        actor.GetMapper().ScalarVisibilityOff()
        actor.GetProperty().SetColor(*channels(INK))
        actor.GetProperty().SetOpacity(0.7)
        self.renderer.AddActor(actor)
