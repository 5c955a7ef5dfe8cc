"""Pictures of the field in a VTK window: side by side, under one camera, at one phase and with one legend."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pyvista

from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.values import Vector
from sbfem_gui.render.actors import Style, actor_of, mesh_of, screen_actor, text_actor, texture_of, with_opacity
from sbfem_gui.render.camera import Camera, framing, pick
from sbfem_gui.render.colours import channels
from sbfem_gui.render.legend import Legend
from sbfem_gui.render.pane import Pane
from sbfem_gui.render.shot import Subject
from sbfem_gui.results.display.picture import Picture


class Scene:
    """It lays itself out just before each frame, for the size that the window has then."""

    def __init__(self, plotter: pyvista.Plotter) -> None:
        self._window, self._backdrop = plotter.render_window, plotter.renderer
        self.panes: list[Pane] = []
        self._legend: Legend | None = None
        self._phase, self._direction = 0.0, ""
        self._framed: dict[float, Camera] = {}
        self.chosen_camera: Camera | None = None
        self._backdrop.AddObserver("StartEvent", lambda *_: self._arrange())

    @property
    def picture(self) -> Picture | None:
        return self.panes[0].picture if self.panes else None

    @property
    def half_height(self) -> float:
        """Of a pane, in pixels."""
        return self._rooms()[0][1].imag / 2

    def show(self, pictures: Sequence[Picture], subjects: Sequence[Subject], phase: float, style: Style) -> None:
        self._clear()
        self._backdrop.SetBackground(*channels(style.background))
        for picture, subject in zip(pictures, subjects):
            heading = f"{subject.name}\n{picture.trust()}" if len(pictures) > 1 else ""
            shift = in_space([picture.surface.origin - pictures[0].surface.origin])[0]
            self.panes.append(Pane(picture, subject._replace(name=heading), shift, style))
            self._window.AddRenderer(self.panes[-1].renderer)
        self._legend = Legend(self._backdrop, pictures, style)
        self.set_phase(phase)

    @contextmanager
    def stand_in(self) -> Iterator[None]:
        """Triangles and a line that take the same shaders as a picture."""
        cells = ([[0, 1, 2]], [[0, 1, 2]], [[0, 1]])
        meshes = [mesh_of(np.eye(3), np.array(own), with_opacity("#ffffff")) for own in cells]
        meshes[0].active_texture_coordinates = np.zeros((3, 2), np.float32)
        actors = [
            *map(actor_of, meshes),
            screen_actor(meshes[1]),
            screen_actor(meshes[2]),
            text_actor("x", 12, Style()),
        ]
        actors[0].SetTexture(texture_of(np.zeros((2, 2, 3), np.uint8)))
        for actor in actors:
            self._backdrop.AddViewProp(actor)
        self._backdrop.ResetCamera()
        yield
        for actor in actors:
            self._backdrop.RemoveViewProp(actor)

    def set_phase(self, phase: float) -> None:
        self._phase = phase
        for pane in self.panes:
            pane.set_phase(phase)
        if self._legend:
            self._legend.set_phase(phase)

    def look(self, direction: str) -> None:
        """Frames the whole cycle from a standard direction or, without one, from that which suits the picture."""
        self._direction, self._framed, self.chosen_camera = direction, {}, None

    def camera(self) -> Camera:
        if self.chosen_camera:
            return self.chosen_camera
        _, size = self._rooms()[0]
        if (aspect := size.real / size.imag) not in self._framed:
            points = np.vstack([pane.reach() for pane in self.panes])
            self._framed = {aspect: framing(self.panes[0].picture, points, self._direction, aspect)}
        return self._framed[aspect]

    def place_of(self, pixel: complex) -> tuple[Pane, complex]:
        """The pane nearest to a pixel, counted from the lower left, and its place in that pane's picture."""
        rooms = zip(self.panes, self._rooms())
        pane, (middle, size) = min(rooms, key=lambda pair: abs(pair[1][0] - pixel))
        return pane, (pixel - middle) / (size.imag / 2)

    def pixel_of(self, point: Vector, index: int = 0) -> complex:
        """Where an undeformed point of the model is drawn."""
        pane, (middle, size) = self.panes[index], self._rooms()[index]
        local = in_space([point]) - in_space([pane.picture.surface.origin])
        return middle + pane.own_camera(self.camera()).project(local)[0][0] * size.imag / 2

    def point_at(self, pixel: complex, reach: float) -> Vector | None:
        """The point of the model that is drawn within so many pixels."""
        pane, place = self.place_of(pixel)
        return pick(pane.picture, self._phase, pane.own_camera(self.camera()), place, reach / self.half_height)

    def _rooms(self) -> list[tuple[complex, complex]]:
        """The middle and the size of each pane, in pixels."""
        assert self._legend
        width, height = (max(side, 1) for side in self._window.GetSize())
        left, bottom, right, top = self._legend.room(width, height)
        size = complex((right - left) * width / len(self.panes), (top - bottom) * height)
        return [
            (complex(left * width + index * size.real, bottom * height) + size / 2, size)
            for index in range(len(self.panes))
        ]

    def _arrange(self) -> None:
        if self._legend:
            width, height = (max(side, 1) for side in self._window.GetSize())
            self._legend.arrange(width, height)
            for pane, (middle, size) in zip(self.panes, self._rooms()):
                low, high = middle - size / 2, middle + size / 2
                pane.renderer.SetViewport(low.real / width, low.imag / height, high.real / width, high.imag / height)
                pane.arrange(self.camera(), size)

    def _clear(self) -> None:
        for pane in self.panes:
            self._window.RemoveRenderer(pane.renderer)
        for actor in self._legend.actors if self._legend else ():
            self._backdrop.RemoveViewProp(actor)
        self.panes, self._legend, self._framed = [], None, {}
