"""Drawing in the model's coordinates, with widths and symbols in pixels."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QPolygonF

from sbfem_gui.app.controls.theme import colours, translucent
from sbfem_gui.app.editor.viewport import Viewport, qt_point
from sbfem_gui.geometry.curves import Curve, loop_points

Colour = QColor | str
SOLID, DASHED, DOTTED, AXIS = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine
PLAIN, HATCHED = Qt.BrushStyle.SolidPattern, Qt.BrushStyle.BDiagPattern


class Pen:
    def __init__(self, painter: QPainter, viewport: Viewport) -> None:
        self.painter, self.viewport, self.colours = painter, viewport, colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(QRectF(0, 0, viewport.size.real, viewport.size.imag))

    def use(
        self, colour: Colour | None, width: float = 1.0, style: Qt.PenStyle = SOLID, fill: Colour | None = None
    ) -> None:
        self.painter.setPen(QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap) if colour else Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)

    def pixels(self, count: float) -> float:
        return count / self.viewport.scale

    def polygon(self, points: Iterable[complex]) -> QPolygonF:
        return QPolygonF([self.viewport.at(point) for point in points])

    def curves(self, curves: Iterable[Curve], colour: Colour, width: float = 1.0, style: Qt.PenStyle = SOLID) -> None:
        self.use(colour, width, style)
        lines = []
        for curve in curves:
            if curve.sweep:
                self.painter.drawPolyline(self.polygon(curve.polyline()))
            else:
                lines.append(QLineF(self.viewport.at(curve.start), self.viewport.at(curve.end)))
        self.painter.drawLines(lines)

    def area(self, loops: Sequence[Sequence[Curve]], colour: Colour, pattern: Qt.BrushStyle = PLAIN) -> None:
        path = QPainterPath()
        for loop in loops:
            path.addPolygon(self.polygon(loop_points(loop)))
            path.closeSubpath()
        self.painter.fillPath(path, QBrush(QColor(colour), pattern))

    @contextmanager
    def clipped(self, loop: Sequence[Curve]) -> Iterator[None]:
        path = QPainterPath()
        path.addPolygon(self.polygon(loop_points(loop)))
        self.painter.save()
        self.painter.setClipPath(path, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.painter.restore()

    def fill(self, points: Iterable[complex], colour: Colour) -> None:
        self.use(None, fill=colour)
        self.painter.drawPolygon(self.polygon(points))

    def dots(self, points: Iterable[complex], colour: Colour, size: float) -> None:
        self.painter.setPen(
            QPen(QColor(colour), size, SOLID, Qt.PenCapStyle.RoundCap if size > 4 else Qt.PenCapStyle.SquareCap)
        )
        self.painter.drawPoints(self.polygon(points))

    def ring(
        self, point: complex, radius: float, colour: Colour, width: float = 1.5, fill: Colour | None = None
    ) -> None:
        self.use(colour, width, fill=fill)
        self.painter.drawEllipse(self.viewport.at(point), radius, radius)

    def target(self, point: complex, colour: Colour, is_firm: bool = True) -> None:
        """The sign of a scaling centre."""
        self.ring(point, 6, colour, 1.6 if is_firm else 1.0, self.colours.paper if is_firm else None)
        arms = (self.pixels(9), self.pixels(9) * 1j)
        self.curves([Curve(point - arm, point + arm) for arm in arms], colour, 1.3, SOLID if is_firm else DOTTED)

    def arrow(self, tip: complex, direction: complex, length: float, colour: Colour, width: float = 1.4) -> complex:
        """Returns its tail."""
        step = self.pixels(1) * direction
        self.curves([Curve(tip - length * step, tip - 5 * step)], colour, width)
        self.fill([tip, tip - step * complex(8, 2.2 * width), tip - step * complex(8, -2.2 * width)], colour)
        return tip - length * step

    def text(self, point: complex, text: str, colour: Colour, offset: complex = 0j, backed: bool = False) -> None:
        """Centred, or pushed clear of the point in the direction of `offset`, which is in pixels with y upward."""
        metrics = self.painter.fontMetrics()
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, 260)
        size = complex(metrics.horizontalAdvance(text) + 6, metrics.height())
        lean = offset / max(abs(offset.real), abs(offset.imag)) if offset else 0j
        shift = (offset + complex(lean.real * size.real, lean.imag * size.imag) / 2).conjugate()
        corner = self.viewport.to_screen(point) + shift - size / 2
        if backed:
            corner = complex(min(corner.real, self.viewport.size.real - size.real), corner.imag)
        if self.viewport.shows(corner, 300):
            box = QRectF(qt_point(corner), qt_point(corner + size))
            if backed:
                self.painter.fillRect(box, translucent(self.colours.paper, 0.88))
            self.use(colour)
            self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def grid(self) -> None:
        viewport, step = self.viewport, self.viewport.grid_step
        width, height = viewport.size.real, viewport.size.imag
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for axis, value, pixel in self._ticks(step):
            self.use(translucent(self.colours.faint, 0.55) if value == 0 else self.colours.grid)
            self.painter.drawLine(QLineF(0, pixel, width, pixel) if axis else QLineF(pixel, 0, pixel, height))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def axis_labels(self) -> None:
        viewport, metrics = self.viewport, self.painter.fontMetrics()
        digits = len(f"{round(max(abs(viewport.middle.real), viewport.grid_step) / viewport.grid_step)}")
        step = next(
            viewport.grid_step * n
            for n in (2, 5, 10)
            if n == 10 or n * viewport.grid_step * viewport.scale > 40 + 8 * digits
        )
        self.use(self.colours.faint)
        for axis, value, pixel in self._ticks(step):
            text = f"{value:.12g}".replace("-", "−")
            if axis and 30 < pixel < viewport.size.imag - 24:
                self.painter.drawText(QPointF(4, pixel - 3), text)
            elif not axis and 30 < pixel < viewport.size.real - 70:
                self.painter.drawText(
                    QPointF(pixel - metrics.horizontalAdvance(text) / 2, viewport.size.imag - 4), text
                )
        self.painter.drawText(QPointF(4, 14), "y (m)")
        self.painter.drawText(
            QPointF(viewport.size.real - metrics.horizontalAdvance("x (m) "), viewport.size.imag - 4), "x (m)"
        )

    def _ticks(self, step: float) -> Iterable[tuple[int, float, float]]:
        viewport = self.viewport
        top_left, bottom_right = viewport.to_model(0j), viewport.to_model(viewport.size)
        for index in range(math.ceil(top_left.real / step), math.floor(bottom_right.real / step) + 1):
            yield 0, index * step, viewport.to_screen(complex(index * step, 0)).real
        for index in range(math.ceil(bottom_right.imag / step), math.floor(top_left.imag / step) + 1):
            yield 1, index * step, viewport.to_screen(complex(0, index * step)).imag
