"""The mapping between the model's plane and the canvas. Screen points are complex too: x + iy, y downward."""

from __future__ import annotations

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF

from sbfem_gui.model.numbers import round_step

GRID_PIXELS = 42
SCALES = (1e-6, 1e10)


def qt_point(pixel: complex) -> QPointF:
    return QPointF(pixel.real, pixel.imag)


@dataclass(frozen=True)
class Viewport:
    """`scale` is in pixels per metre."""

    middle: complex = 50 - 40j
    scale: float = 3.6
    size: complex = 800 + 500j

    def to_screen(self, point: complex) -> complex:
        return (point - self.middle).conjugate() * self.scale + self.size / 2

    def to_model(self, pixel: complex) -> complex:
        return ((pixel - self.size / 2) / self.scale).conjugate() + self.middle

    def at(self, point: complex) -> QPointF:
        return qt_point(self.to_screen(point))

    @property
    def grid_step(self) -> float:
        return round_step(GRID_PIXELS / self.scale)

    def zoomed(self, factor: float, pixel: complex) -> Viewport:
        """The point under the cursor stays there."""
        scale, anchor = min(max(self.scale * factor, SCALES[0]), SCALES[1]), self.to_model(pixel)
        return replace(self, scale=scale, middle=anchor + (self.middle - anchor) * self.scale / scale)

    def panned(self, pixels: complex) -> Viewport:
        return replace(self, middle=self.middle - pixels.conjugate() / self.scale)

    def fitted(self, box: list[complex] | None, margin: float = 55) -> Viewport:
        if box is None or box[0] == box[2]:
            return replace(Viewport(size=self.size), middle=box[0] if box else Viewport.middle)
        extent, room = box[2] - box[0], self.size - 2 * complex(margin, margin)
        scale = 1 / max(extent.real / max(room.real, 20), extent.imag / max(room.imag, 20))
        return replace(self, middle=(box[0] + box[2]) / 2, scale=min(max(scale, SCALES[0]), SCALES[1]))

    def shows(self, pixel: complex, margin: float = 40) -> bool:
        return -margin < pixel.real < self.size.real + margin and -margin < pixel.imag < self.size.imag + margin
