"""The signal, drawn under the clock's slider."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QSlider, QStyle, QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.trace import trace_path
from sbfem_gui.model.signals import within_duration
from sbfem_gui.results.display.clock import Clock

HEIGHT = 34


class SignalStrip(QWidget):
    """Its time keeps step with the slider above it. `scrubbed` gives the fraction of the duration that was clicked."""

    scrubbed = Signal(float)

    def __init__(self, slider: QSlider) -> None:
        super().__init__()
        self._slider, self._fraction = slider, 0.0
        self._clock: Clock | None = None
        self._drawn: QPixmap | None = None
        self.setFixedHeight(HEIGHT)
        self.setToolTip("The signal that drives the model. Click or drag to choose a time.")

    def show_clock(self, clock: Clock | None) -> None:
        self._clock, self._drawn = clock, None
        self.update()

    def show_fraction(self, fraction: float) -> None:
        self._fraction = fraction
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._drawn = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        room = self._room()
        self.scrubbed.emit(min(max((event.position().x() - room.left()) / room.width(), 0.0), 1.0))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._clock is None:
            return
        room, self._drawn = self._room(), self._drawn or self._draw(self._clock)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._drawn)
            x = room.left() + self._fraction * room.width()
            painter.setPen(QPen(QColor(colours().probe), 1.5))
            painter.drawLine(QPointF(x, 0), QPointF(x, self.height()))

    def _draw(self, clock: Clock) -> QPixmap:
        """Once, since a record takes as long to draw as a frame of the field."""
        drawn = QPixmap(self.size() * self.devicePixelRatioF())
        drawn.setDevicePixelRatio(self.devicePixelRatioF())
        drawn.fill(Qt.GlobalColor.transparent)
        with QPainter(drawn) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours().selection), 1))
            painter.drawPath(trace_path(*within_duration(clock.synthesis.signal), self._room()))
        return drawn

    def _room(self) -> QRectF:
        """Between the two ends of the handle's travel."""
        margin = self._slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength) / 2
        return QRectF(margin, 2, max(self.width() - 2 * margin, 1), self.height() - 4)
