"""The pyvista widget: the scene, and the mouse on it."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QWidget
from pyvistaqt import QtInteractor

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.model.values import Vector, as_triple
from sbfem_gui.render.actors import Style
from sbfem_gui.render.camera import Camera
from sbfem_gui.render.scene import Scene
from sbfem_gui.render.shot import Subject
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import Cut

RIM_PIXELS = 10
CLICK_PIXELS = 4
WHEEL_ZOOM = 1.2
DEGREES_PER_PIXEL = 0.35
# A point this near to the cut, as a fraction of the picture's size, is on it.
ON_CUT = 0.01


class Stage(QWidget):
    """The left button turns the view, moves a cut that it grips or, while `is_pinning`, pins probes. Others pan."""

    hovered = Signal(object)
    pinned = Signal(object, object)
    cut_dragged = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.plotter = QtInteractor(self, multi_samples=0, auto_update=False)
        self.plotter.setAcceptDrops(False)
        self.plotter.installEventFilter(self)
        self.setLayout(column(self.plotter))
        self.scene, self.is_pinning, self.direction = Scene(self.plotter), False, ""
        self._framing: tuple[object, ...] = ()
        self._pressed: tuple[QPointF, Camera] | None = None
        self._gripped: Cut | None = None

    def warm_up(self) -> None:
        """Draws a stand-in unseen, so that the first picture need not wait for shaders."""
        if self.scene.picture is None:
            with self.scene.stand_in():
                self.plotter.grabFramebuffer()

    def show_pictures(self, pictures: Sequence[Picture], subjects: Sequence[Subject], phase: float) -> None:
        style = Style(colours().paper, colours().ink, 0.9, self.devicePixelRatioF())
        self.scene.show(pictures, subjects, phase, style)
        for pane in self.scene.panes:
            pane.outline_cut()
        view = pictures[0].view
        kind = "flat" if view.shape == "deformed" else view.shape, pictures[0].surface.is_revolved
        framing = (kind, f"{pictures[0].surface.size:.3g}", view.mirrors, view.hidden, len(pictures))
        if framing != self._framing:
            self.look(self.direction if framing[:1] == self._framing[:1] else "")
        self._framing = framing
        self.plotter.update()

    def set_phase(self, phase: float) -> None:
        self.scene.set_phase(phase)
        self.plotter.update()

    def look(self, direction: str) -> None:
        self.direction = direction
        self.scene.look(direction)
        self.plotter.update()

    def image(self) -> QImage:
        return self.plotter.grab().toImage()

    def point_at(self, position: QPointF) -> Vector | None:
        reach = RIM_PIXELS * self.devicePixelRatioF()
        return self.scene.point_at(self._pixel(position), reach) if self.scene.picture else None

    def zoom(self, factor: float, about: complex = 0j) -> None:
        self._move(self.scene.camera().zoomed(factor, about))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            event.ignore()
            return True  # VTK's own keys switch to wireframe, or close the view.
        if kind == QEvent.Type.Leave:
            self.hovered.emit(None)
        if isinstance(event, QWheelEvent) and self.scene.picture:
            self.zoom(
                WHEEL_ZOOM ** (event.angleDelta().y() / 120), self.scene.place_of(self._pixel(event.position()))[1]
            )
            self.hovered.emit(self.point_at(event.position()))
        elif isinstance(event, QMouseEvent) and self.scene.picture:
            self._on_mouse(event)
        return isinstance(event, QWheelEvent | QMouseEvent)

    def _pixel(self, position: QPointF) -> complex:
        return complex(position.x(), self.plotter.height() - position.y()) * self.devicePixelRatioF()

    def _move(self, camera: Camera) -> None:
        self.scene.chosen_camera = camera
        self.plotter.update()

    def _on_mouse(self, event: QMouseEvent) -> None:
        kind, position, left = event.type(), event.position(), Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseButtonRelease:
            pressed, self._pressed = self._pressed, None
            if pressed and self.is_pinning and event.button() == left:
                self._pin(pressed[0], position)
        elif kind != QEvent.Type.MouseMove:
            self._pressed, self._gripped = (position, self.scene.camera()), self._cut_at(position)
        elif self._pressed is None or (self.is_pinning and event.buttons() == left):
            self.hovered.emit(self.point_at(position))
        else:
            is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._drag(*self._pressed, position, event.buttons() != left or is_shifted)

    def _drag(self, start: QPointF, camera: Camera, end: QPointF, pans: bool) -> None:
        pixels = self._pixel(end) - self._pixel(start)
        step = pixels / self.scene.half_height
        if pans:
            self._move(camera.panned(step))
        elif self._gripped:
            self.cut_dragged.emit(self._gripped.position + camera.distance_along(self._gripped.axis, step))
        else:
            self._move(camera.orbited(DEGREES_PER_PIXEL * pixels / self.devicePixelRatioF()))

    def _cut_at(self, position: QPointF) -> Cut | None:
        picture, pane = self.scene.picture, self.scene.panes[0]
        if picture and picture.is_solid and (cut := picture.view.cut) and (point := self.point_at(position)):
            return cut if abs(as_triple(point)[cut.axis] - cut.position) < ON_CUT * pane.size else None
        return None

    def _pin(self, pressed: QPointF, released: QPointF) -> None:
        start, end = self.point_at(pressed), self.point_at(released)
        if start is not None and end is not None:
            self.pinned.emit(start, end if (released - pressed).manhattanLength() > CLICK_PIXELS else None)
