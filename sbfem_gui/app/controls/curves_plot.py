"""G/Gmax and damping against shear strain."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.model.soil.curves import NOMINAL_STRESS, curves_complaints, properties_at, telling_strains
from sbfem_gui.model.values import Curves

Align = Qt.AlignmentFlag
SIDE, TICK_SPACING, MOST_DOTS = 26, 54, 60
# The axis covers at least these powers of ten, so that curves in the wrong unit look wrong.
DECADES = (-6, -2)


class CurvesPlot(QWidget):
    def __init__(self, height: int) -> None:
        super().__init__(minimumHeight=height)
        self.curves: Curves | None = None

    def show_curves(self, curves: Curves | None) -> None:
        self.curves = None if curves is None or any(curves_complaints(curves)) else curves
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            if self.curves:
                line = self.fontMetrics().height()
                self._draw(painter, QRectF(self.rect()).adjusted(SIDE, 1.6 * line, -SIDE, -2.3 * line), self.curves)

    def _draw(self, painter: QPainter, area: QRectF, curves: Curves) -> None:
        strains = telling_strains(curves)
        powers = np.log10(strains)
        first, last = min(math.floor(powers[0] + 1e-9), DECADES[0]), max(powers[-1], DECADES[1])
        moduli, dampings = properties_at(curves, strains, NOMINAL_STRESS)
        most = 10 * max(math.ceil(10 * dampings.max()), 1)

        def across(power: float) -> float:
            return area.left() + area.width() * (power - first) / (last - first)

        every = math.ceil(TICK_SPACING / (across(1) - across(0)))
        for power in range(first, math.floor(last + 1e-9) + 1):
            text = f"{10.0 ** (power + 2):g}" * (power % every == 0)
            self._draw_tick(painter, QLineF(across(power), area.top(), across(power), area.bottom()), text)
        self._draw_scales(painter, area, most)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for heights, colour in ((moduli, colours().selection), (100 * dampings / most, colours().load)):
            points = [QPointF(across(x), area.bottom() - area.height() * y) for x, y in zip(powers, heights)]
            painter.setPen(QPen(QColor(colour), 1.5))
            painter.drawPolyline(QPolygonF(points))
            painter.setPen(QPen(QColor(colour), 4.5, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints(QPolygonF(points if len(points) <= MOST_DOTS else []))

    def _draw_tick(self, painter: QPainter, line: QLineF, text: str) -> None:
        painter.setPen(QColor(colours().grid))
        painter.drawLine(line)
        painter.setPen(QColor(colours().faint))
        painter.drawText(QRectF(line.x1() - 30, line.y2() + 4, 60, 30), Align.AlignHCenter, text)

    def _draw_scales(self, painter: QPainter, area: QRectF, most: int) -> None:
        """`most` is the damping at the top, in percent."""
        whole = QRectF(self.rect()).adjusted(3, 1, -3, -1)
        painter.drawText(whole, Align.AlignHCenter | Align.AlignBottom, "Shear strain (%)")
        levels = {part: area.bottom() - part * area.height() for part in (0, 0.5, 1)}
        painter.setPen(QColor(colours().grid))
        painter.drawLines([QLineF(area.left(), y, area.right(), y) for y in levels.values()])
        for title, top, colour, side in (
            ("G/Gmax", 1, colours().selection, Align.AlignLeft),
            ("Damping (%)", most, colours().load, Align.AlignRight),
        ):
            painter.setPen(QColor(colour))
            painter.drawText(whole, side, title)
            for part, y in levels.items():
                painter.drawText(
                    QRectF(whole.left(), y - 15, whole.width(), 30), side | Align.AlignVCenter, f"{part * top:g}"
                )
