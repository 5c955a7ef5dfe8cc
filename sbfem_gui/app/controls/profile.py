"""The wave speeds of a layer table against depth."""

from __future__ import annotations

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colour_of, colours, translucent
from sbfem_gui.model.edits.materials import constant_of
from sbfem_gui.model.ground.strata import strata
from sbfem_gui.model.numbers import round_step
from sbfem_gui.model.values import Model

# Of the depth of the layers, or at least in metres: how much of a half-space is drawn.
HALF_SPACE, LEAST_DEPTH = 0.25, 2.0
MARGINS = (34, 32, 12, 6)


class Profile(QWidget):
    """The shear speed, with each layer in its colour."""

    def __init__(self) -> None:
        super().__init__(minimumWidth=175, maximumWidth=175)
        self._steps: list[tuple[float, float, float, QColor]] = []

    def show_model(self, model: Model) -> None:
        self._steps = []
        level = model.ground.level if model.ground else 0.0
        for index, top, base in strata(model.ground) if model.ground else ():
            name = model.layers[index].material
            speed = constant_of(model.materials[name], "shear_speed", model.plane) if name in model.materials else None
            end = level - base if base > -math.inf else level - top + max(HALF_SPACE * (level - top), LEAST_DEPTH)
            self._steps.append((level - top, end, speed or 0.0, colour_of(model, name)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            if fastest := max((speed for _, _, speed, _ in self._steps), default=0.0):
                left, top, right, bottom = MARGINS
                self._draw(
                    painter,
                    QRectF(self.rect()).adjusted(left, top, -right, -bottom),
                    1.05 * fastest,
                    self._steps[-1][1],
                )

    def _draw(self, painter: QPainter, area: QRectF, fastest: float, deepest: float) -> None:
        def at(speed: float, depth: float) -> QPointF:
            return area.topLeft() + QPointF(area.width() * speed / fastest, area.height() * depth / deepest)

        for top, base, speed, colour in self._steps:
            painter.fillRect(QRectF(at(0, top), at(speed, base)), translucent(colour, 0.6))
        painter.setPen(QColor(colours().faint))
        painter.drawText(QRectF(0, 0, self.width(), 16), Qt.AlignmentFlag.AlignCenter, "Vs (m/s) by depth (m)")
        painter.drawLines([QLineF(area.topLeft(), area.topRight()), QLineF(area.topLeft(), area.bottomLeft())])
        for speed in _ticks(fastest, 1.6):
            painter.drawText(
                QRectF(at(speed, 0) - QPointF(20, 16), at(speed, 0) + QPointF(20, 0)),
                Qt.AlignmentFlag.AlignCenter,
                f"{speed:g}",
            )
        for depth in _ticks(deepest, 2.5):
            painter.drawText(
                QRectF(at(0, depth) - QPointF(34, 8), at(0, depth) + QPointF(-3, 8)),
                Qt.AlignmentFlag.AlignRight,
                f"{depth:g}",
            )
        painter.setPen(QPen(QColor(colours().ink), 1.5))
        painter.drawPolyline(
            QPolygonF([at(speed, depth) for top, base, speed, _ in self._steps for depth in (top, base)])
        )


def _ticks(end: float, fewest: float) -> list[float]:
    step = round_step(end / fewest)
    return [index * step for index in range(int(end / step) + 1)]
