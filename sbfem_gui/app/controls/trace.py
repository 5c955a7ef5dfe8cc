"""A signal against time, drawn as fast for a million samples as for a few."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.model.numbers import round_step

MARGIN, TICK_SPACING = 7, 110


def trace_path(times: np.ndarray, values: np.ndarray, rect: QRectF) -> QPainterPath:
    """The rising times span the rectangle. Zero is at its middle, and the peak touches its top or its bottom."""
    path = QPainterPath()
    if len(times) < 2 or not times[-1] > times[0]:
        return path
    across = rect.width() * (times - times[0]) / (times[-1] - times[0])
    if len(times) > 2 * rect.width():
        across, values = _extremes_by_pixel(across, values)
    heights = rect.center().y() - rect.height() / 2 * values / (np.abs(values).max() or 1.0)
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in zip((rect.left() + across).tolist(), heights.tolist())]))
    return path


def _extremes_by_pixel(across: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In the order in which a slope passes them, and with both ends."""
    starts = np.unique(np.searchsorted(across, np.arange(max(math.ceil(across[-1]), 1))).clip(max=len(across) - 1))
    lasts = np.append(starts[1:], len(values)) - 1
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    pairs = np.where(values[starts] <= values[lasts], [lows, highs], [highs, lows])
    places = np.column_stack([across[starts], across[lasts]]).ravel()
    return np.r_[across[0], places, across[-1]], np.r_[values[0], pairs.T.ravel(), values[-1]]


class Trace(QWidget):
    def __init__(self, height: int) -> None:
        super().__init__(minimumHeight=height)
        self.times, self.values, self._caption, self._unit = np.zeros(0), np.zeros(0), "", "s"

    def show_samples(self, times: np.ndarray, values: np.ndarray, caption: str = "", unit: str = "s") -> None:
        """`unit` is that of the times."""
        self.times, self.values, self._caption, self._unit = times, values, caption, unit
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        line = self.fontMetrics().height()
        whole = QRectF(self.rect()).adjusted(MARGIN, 3, -MARGIN, 0)
        area = whole.adjusted(0, 4 + line * bool(self._caption), 0, -line - 4)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            if len(self.times) < 2 or not self.times[-1] > self.times[0]:
                return
            self._draw_axis(painter, area)
            painter.setPen(QColor(colours().ink))
            painter.drawText(whole, Qt.AlignmentFlag.AlignRight, self._caption)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # A wider pen takes seconds over a dense zigzag.
            painter.setPen(QPen(QColor(colours().selection), 1))
            painter.drawPath(trace_path(self.times, self.values, area))

    def _draw_axis(self, painter: QPainter, area: QRectF) -> None:
        first, last = float(self.times[0]), float(self.times[-1])
        step = round_step((last - first) / max(area.width() / TICK_SPACING, 1.5))
        ticks = [index * step for index in range(math.ceil(first / step), math.floor(last / step + 1e-9) + 1)]
        painter.setPen(QColor(colours().grid))
        painter.drawLine(QLineF(area.left(), area.center().y(), area.right(), area.center().y()))
        for tick in ticks:
            x = area.left() + area.width() * (tick - first) / (last - first)
            painter.setPen(QColor(colours().grid))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
            text = f"{tick:g} {self._unit * (tick == ticks[-1])}".strip()
            width = self.fontMetrics().horizontalAdvance(text)
            painter.setPen(QColor(colours().faint))
            painter.drawText(QPointF(min(max(x - width / 2, 2), self.width() - width - 2), self.height() - 4), text)
