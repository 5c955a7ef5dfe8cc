"""The signal, drawn under the clock's slider."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSlider, QStyle, QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.trace import trace_path
from sbfem_gui.model.signals import sampled
from sbfem_gui.results.display.clock import Clock

HEIGHT = 34


class SignalStrip(QWidget):
    """Its time keeps step with the slider above it. `scrubbed` gives the fraction of the duration that was clicked."""

    scrubbed = Signal(float)

    def __init__(self, slider: QSlider) -> None:
        super().__init__()
        self._slider, self._fraction = slider, 0.0
        self._clock: Clock | None = None
        self._path: QPainterPath | None = None
        self.setFixedHeight(HEIGHT)
        self.setToolTip("The signal that drives the model. Click or drag to choose a time.")

    def show_clock(self, clock: Clock | None) -> None:
        self._clock, self._path = clock, None
        self.update()

    def show_fraction(self, fraction: float) -> None:
        self._fraction = fraction
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._path = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        room = self._room()
        self.scrubbed.emit(min(max((event.position().x() - room.left()) / room.width(), 0.0), 1.0))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._clock is None:
            return
        room = self._room()
        if self._path is None:
            samples, duration = sampled(self._clock.synthesis.signal), self._clock.duration
            times = np.linspace(
                0, duration, min(max(2000, round(duration / samples.step)), len(samples.values) + 20000)
            )
            self._path = trace_path(times, np.interp(times, samples.times, samples.values, 0, 0), room)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().highlight().color(), 1))
            painter.drawPath(self._path)
            x = room.left() + self._fraction * room.width()
            painter.setPen(QPen(QColor(colours().probe), 1.5))
            painter.drawLine(QPointF(x, 0), QPointF(x, self.height()))

    def _room(self) -> QRectF:
        """Between the two ends of the handle's travel."""
        margin = self._slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength) / 2
        return QRectF(margin, 2, max(self.width() - 2 * margin, 1), self.height() - 4)
