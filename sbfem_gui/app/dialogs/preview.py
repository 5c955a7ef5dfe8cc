"""A drawing that fits itself to its space."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.viewport import Viewport


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumWidth=440, minimumHeight=280)
        self._bounds: list[complex] | None = None
        self._draw: Callable[[Pen], object] = lambda _: None

    def show_drawing(self, bounds: list[complex] | None, draw: Callable[[Pen], object]) -> None:
        self._bounds, self._draw = bounds, draw
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            pen = Pen(painter, Viewport(size=complex(self.width(), self.height())).fitted(self._bounds, 48))
            pen.grid()
            self._draw(pen)
            pen.axis_labels()
