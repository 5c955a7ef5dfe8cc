"""The drawing canvas: the sheet, with the mouse and the keys passed to a tool."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent

from sbfem_gui.app.controls.entry_fields import decimal_mark
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.select_tools import SelectTool
from sbfem_gui.app.editor.sheet import Sheet
from sbfem_gui.app.editor.snapping import draw_snap, exactly, snap
from sbfem_gui.app.editor.tool import DRAG_PIXELS, Pointer, Tool
from sbfem_gui.app.state.document import Document

Buttons, Modifier = Qt.MouseButton, Qt.KeyboardModifier
ZOOM_PER_NOTCH = 1.25


class Canvas(Sheet):
    tool_changed = Signal()
    pointer_moved = Signal(object)
    typing_started = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.pointer: Pointer | None = None
        self._pan: tuple[complex, bool] | None = None
        self.tool: Tool = SelectTool(self)
        document.changed.connect(self._on_edit)

    def use(self, tool: type[Tool]) -> None:
        self.tool.reset()
        # What the cursor had snapped to may be no part of this tool's sketch.
        self.tool, self.pointer = tool(self), None
        self.setCursor(Qt.CursorShape.ArrowCursor if tool is SelectTool else Qt.CursorShape.CrossCursor)
        self.tool_changed.emit()
        self._acted()

    def back_out(self) -> None:
        """Of what is half done, then of the tool, then of the selection."""
        was_busy, had_places = self.tool.is_busy, bool(self.tool.places)
        self.tool.reset()
        if not was_busy and not isinstance(self.tool, SelectTool):
            self.use(SelectTool)
        elif not had_places and not (was_busy and isinstance(self.tool, SelectTool)):
            self.document.select([])
        self._acted()

    def enter(self, text: str) -> None:
        """Typed coordinates act as a click. Raises `InputError` if they cannot be read."""
        place = self.tool.read(text, self.pointer.place if self.pointer else 0j, decimal_mark())
        pointer, before = Pointer(place, exactly(self.tool.sketch, place)), self.document.model
        self.tool.press(pointer)
        self.tool.release(pointer)
        if self.document.model is not before and not self.viewport.shows(self.viewport.to_screen(place), 0):
            self.fit()
        self._acted()

    def paint_over(self, pen: Pen) -> None:
        if self.pointer:
            self.tool.paint(pen, self.pointer)
            if self.tool.shows_snap:
                draw_snap(pen, self.pointer.snap)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.set_viewport(self.viewport.zoomed(ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), _pixel(event)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hold_view()
        if event.button() == Buttons.LeftButton:
            self.tool.press(self._track(event))
            self._acted()
        else:
            self._pan = _pixel(event), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan and (self._pan[1] or abs(_pixel(event) - self._pan[0]) > DRAG_PIXELS):
            self.set_viewport(self.viewport.panned(_pixel(event) - self._pan[0]))
            self._pan = _pixel(event), True
        self.tool.move(self._track(event))
        self._acted(says_hint=bool(event.buttons()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pan, pointer = self._pan, self._track(event)
        if event.button() == Buttons.LeftButton:
            self.tool.release(pointer)
        else:
            self._pan = None
            if event.button() == Buttons.RightButton and pan and not pan[1]:
                self._right_click(pointer, event.globalPosition().toPoint())
        self._acted()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Buttons.LeftButton:
            self.tool.double_click(self._track(event))
            self._acted()

    def leaveEvent(self, event: QEvent) -> None:
        if not self.tool.is_busy:
            self.pointer = None
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.tool.finish()
        elif event.key() == Qt.Key.Key_Backspace:
            self.tool.step_back()
        elif event.text() and event.text() in "0123456789+-.,@":
            self.typing_started.emit(event.text())
        else:
            event.ignore()
        self._acted()

    def _right_click(self, pointer: Pointer, position: QPoint) -> None:
        if self.tool.is_busy:
            self.tool.finish()
            return
        hit = SelectTool(self).hit(pointer)[0]
        if hit not in self.document.selection:
            self.document.select(filter(None, [hit]))
        self.menu_requested.emit(position)

    def _track(self, event: QMouseEvent) -> Pointer:
        raw, held = self.viewport.to_model(_pixel(event)), event.modifiers()
        is_on_grid = self.snaps_to_grid and not held & Modifier.AltModifier
        snapped = snap(self.tool.sketch, self.viewport, raw, is_on_grid, self.tool.ignored)
        shift, control = bool(held & Modifier.ShiftModifier), bool(held & Modifier.ControlModifier)
        self.pointer = Pointer(raw, snapped, shift, control, is_on_grid)
        self.pointer_moved.emit(snapped.place if self.tool.shows_snap else raw)
        return self.pointer

    def _acted(self, says_hint: bool = True) -> None:
        if says_hint:
            self.document.hinted.emit(self.tool.hint)
        self.update()

    def _on_edit(self) -> None:
        self.tool.reset()
        if not self.tool.suits(self.document.model):
            self.use(SelectTool)
        self.pointer, self.handles = None, []
        self._acted()


def _pixel(event: QMouseEvent | QWheelEvent) -> complex:
    return complex(event.position().x(), event.position().y())
