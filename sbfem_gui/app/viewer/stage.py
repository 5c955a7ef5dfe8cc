"""The pyvista widget: the scene, the mouse on it, and the framing of the picture."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget
from pyvistaqt import QtInteractor

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.render.picking import pick, zoomed
from sbfem_gui.render.scene import Scene, Style
from sbfem_gui.results.view import Picture

RIM_PIXELS = 10
CLICK_PIXELS = 4
WHEEL_ZOOM = 1.2


class Stage(QWidget):
    """While `is_pinning`, the left button pins probes instead of turning the view."""

    hovered = Signal(object)
    pinned = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.plotter = QtInteractor(self, multi_samples=0, auto_update=False)
        self.plotter.setAcceptDrops(False)
        self.plotter.installEventFilter(self)
        self.setLayout(column(self.plotter))
        self.scene = Scene(self.plotter)
        self.is_pinning = False
        self._phase, self.direction, self.is_moved = 0.0, "", False
        self._framing: tuple[object, ...] = ()
        self._pressed: QPointF | None = None

    def warm_up(self) -> None:
        """Draws a stand-in unseen, so that the first picture need not wait for shaders."""
        if self.scene.picture is None:
            with self.scene.stand_in():
                self.plotter.grabFramebuffer()

    def show_picture(self, picture: Picture, phase: float, probes: list[list[complex]]) -> None:
        self._phase = phase
        self.scene.show(
            picture, phase, Style(colours().paper, colours().ink, 0.9, pixel_ratio=self.devicePixelRatioF()), probes
        )
        surface = picture.surface
        framing = (picture.view.shape == "relief", f"{surface.size:.3g}", picture.view.mirrors, picture.view.hidden)
        if framing != self._framing:
            self.direction = self.direction if framing[:1] == self._framing[:1] else ""
            self._framing, self.is_moved = framing, False
        self._reframe()

    def set_phase(self, phase: float) -> None:
        self._phase = phase
        self.scene.set_phase(phase)
        self.plotter.update()

    def look(self, direction: str) -> None:
        self.direction, self.is_moved = direction, False
        self._reframe()

    def image(self) -> QImage:
        return self.plotter.grab().toImage()

    def point_at(self, position: QPointF) -> complex | None:
        picture, rim = self.scene.picture, 2 * RIM_PIXELS / self.plotter.height()
        return pick(picture, self._phase, self.scene.camera(), self._place(position), rim) if picture else None

    def zoom(self, factor: float, about: complex = 0j) -> None:
        self.is_moved = True
        self.scene.set_camera(zoomed(self.scene.camera(), factor, about))
        self.plotter.update()

    def _place(self, position: QPointF) -> complex:
        """From the middle of the view, in half heights."""
        half = self.plotter.height() / 2
        return complex(position.x() - self.plotter.width() / 2, half - position.y()) / half

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            event.ignore()
            return True  # VTK's own keys switch to wireframe, or close the view.
        if isinstance(event, QWheelEvent):
            self.zoom(WHEEL_ZOOM ** (event.angleDelta().y() / 120), self._place(event.position()))
            self.hovered.emit(self.point_at(event.position()))
            return True
        if kind == QEvent.Type.Leave:
            self.hovered.emit(None)
        return self._on_mouse(event) if isinstance(event, QMouseEvent) else False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._reframe()

    def _reframe(self) -> None:
        if not self.is_moved:
            self.scene.look(self.direction, self.width() / max(self.height(), 1))
        self.plotter.update()

    def _on_mouse(self, event: QMouseEvent) -> bool:
        kind, is_pinning = event.type(), self.is_pinning and event.button() == Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseMove:
            if event.buttons() == Qt.MouseButton.NoButton or self._pressed is not None:
                self.hovered.emit(self.point_at(event.position()))
            else:
                self.is_moved = True
        elif is_pinning and kind == QEvent.Type.MouseButtonPress:
            self._pressed = event.position()
        elif is_pinning and kind == QEvent.Type.MouseButtonRelease and self._pressed is not None:
            is_line = (event.position() - self._pressed).manhattanLength() > CLICK_PIXELS
            start, end, self._pressed = self.point_at(self._pressed), self.point_at(event.position()), None
            if start is not None and end is not None:
                self.pinned.emit(start, end if is_line else None)
        return is_pinning
