"""The drawing canvas: it paints the model, moves the view, and passes the mouse and the keys to a tool."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.entry_fields import decimal_mark
from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.editor import highlight
from sbfem_gui.app.editor.painting import Painting, all_items
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.select_tools import SelectTool
from sbfem_gui.app.editor.snapping import REACH_PIXELS, draw_snap, exactly, on_grid, snap
from sbfem_gui.app.editor.tool import DRAG_PIXELS, Pointer, Tool
from sbfem_gui.app.editor.viewport import Viewport
from sbfem_gui.app.state.document import Document
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.chains import condition_chains, outline_chains
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.entries import PARTS, entry
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model

Buttons, Modifier = Qt.MouseButton, Qt.KeyboardModifier
ZOOM_PER_NOTCH = 1.25


class Canvas(QWidget):
    """What stands still is painted once into a pixmap, so a drag costs only what it moves."""

    tool_changed = Signal()
    pointer_moved = Signal(object)
    typing_started = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__(
            mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus, minimumWidth=300, minimumHeight=200
        )
        self.document, self.viewport = document, Viewport()
        self.material, self.support_kind, self.snaps_to_grid = "", "fixed", True
        self.mesh: Mesh | None = None
        self.handles: list[tuple[complex, Item]] = []
        self.pointer: Pointer | None = None
        self._preview: Model | None = None
        self._moving: frozenset[Item] = frozenset()
        self._still: tuple[tuple[object, ...], QPixmap] | None = None
        self._pan: tuple[complex, bool] | None = None
        self._keeps_fitted = True
        self.tool: Tool = SelectTool(self)
        document.changed.connect(self._on_edit)
        document.selection_changed.connect(self._on_selection)
        document.replaced.connect(self.fit)

    def use(self, tool: type[Tool]) -> None:
        self.tool.reset()
        self.tool = tool(self)
        self.setCursor(Qt.CursorShape.ArrowCursor if tool is SelectTool else Qt.CursorShape.CrossCursor)
        self.tool_changed.emit()
        self._acted()

    def fit(self) -> None:
        self.set_viewport(self.viewport.fitted(self.document.sketch.bounds))
        self._keeps_fitted = True

    def zoom(self, factor: float) -> None:
        self.set_viewport(self.viewport.zoomed(factor, self.viewport.size / 2))

    def set_viewport(self, viewport: Viewport) -> None:
        self.viewport, self._keeps_fitted = viewport, False
        self.update()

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
        pointer, before = Pointer(place, exactly(self.document.sketch, place)), self.document.model
        self.tool.press(pointer)
        self.tool.release(pointer)
        if self.document.model is not before and not self.viewport.shows(self.viewport.to_screen(place), 0):
            self.fit()
        self._acted()

    def show_preview(self, model: Model | None, names: frozenset[str] = frozenset(), item: Item | None = None) -> None:
        """Shows a model in which some points, or one item's handle, are being dragged."""
        if model is None:
            self._moving = frozenset()
        elif self._preview is None:
            touched = (
                owner
                for owner, points in chain(outline_chains(model), condition_chains(model))
                if names.intersection(points)
            )
            self._moving = frozenset([*touched, *([item] if item and not names else [])])
        self._preview = model
        self.update()

    def edge_under(self, pointer: Pointer) -> EdgeName | None:
        return self.document.sketch.edge_near(pointer.raw, REACH_PIXELS / self.viewport.scale)

    def in_grid_steps(self, offset: complex) -> complex:
        step = self.viewport.grid_step / (1 if self.snaps_to_grid else 100)
        return complex(on_grid(offset.real, step), on_grid(offset.imag, step))

    def paintEvent(self, event: QPaintEvent) -> None:
        still = self._still_layer()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, still)
            pen = Pen(painter, self.viewport)
            if self._preview:
                painting = Painting(pen, self.document.sketch, self._preview)
                painting.draw(sorted(self._moving))
                self._draw_selection(painting, self._preview)
            if self.pointer:
                self.tool.paint(pen, self.pointer)
                if self.tool.shows_snap:
                    draw_snap(pen, self.pointer.snap)
            pen.axis_labels()

    def _still_layer(self) -> QPixmap:
        sketch, ratio = self.document.sketch, self.devicePixelRatioF()
        key = (
            sketch,
            self.viewport,
            self._moving,
            self._preview is None,
            self.document.selection,
            self.mesh,
            colours(),
            ratio,
        )
        if self._still is None or self._still[0] != key:
            pixmap = QPixmap(self.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor(colours().paper))
            with QPainter(pixmap) as painter:
                painting = Painting(Pen(painter, self.viewport), sketch, sketch.model)
                painting.pen.grid()
                painting.draw(item for item in all_items(sketch.model) if item not in self._moving)
                if self._preview is None:
                    self.handles = list(painting.symbols.handles)
                    if self.mesh:
                        highlight.draw_mesh(painting.pen, self.mesh)
                    self._draw_selection(painting, sketch.model)
            self._still = key, pixmap
        return self._still[1]

    def _draw_selection(self, painting: Painting, model: Model) -> None:
        selection = self.document.selection
        highlight.draw_selection(painting, model, selection)
        if len(selection) == 1 and selection[0].kind in PARTS:
            highlight.draw_centre_aids(painting.pen, self.document.sketch, model, selection[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, size=complex(self.width(), self.height()))
        if self._keeps_fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.set_viewport(self.viewport.zoomed(ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), _pixel(event)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._keeps_fitted = False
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
        snapped = snap(
            self.document.sketch,
            self.viewport,
            raw,
            self.snaps_to_grid and not held & Modifier.AltModifier,
            self.tool.ignored,
        )
        self.pointer = Pointer(raw, snapped, bool(held & Modifier.ShiftModifier), bool(held & Modifier.ControlModifier))
        self.pointer_moved.emit(snapped.place if self.tool.shows_snap else raw)
        return self.pointer

    def _acted(self, says_hint: bool = True) -> None:
        if says_hint:
            self.document.hinted.emit(self.tool.hint)
        self.update()

    def _on_edit(self) -> None:
        self.tool.reset()
        self.pointer, self.handles = None, []
        self._acted()

    def _on_selection(self) -> None:
        """New subdomains take the material that was last looked at."""
        for item in self.document.selected("materials", *PARTS)[:1]:
            self.material = item.key if item.kind == "materials" else entry(self.document.model, item).material
        self.update()


def _pixel(event: QMouseEvent | QWheelEvent) -> complex:
    return complex(event.position().x(), event.position().y())
