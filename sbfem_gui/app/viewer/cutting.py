"""The plane that cuts the solid open: which way it faces, and where it stands."""

from __future__ import annotations

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from sbfem_gui.app.controls.widgets import Choice, Label, configured, row
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.results.display.skin import Cut

PLANES = {1: "Level cut", 0: "Cut across x", 2: "Cut across z"}
STEPS = 200
# A new cut takes this share of the solid: from the top, and from a side.
FIRST_DEPTH, FIRST_WIDTH = 0.15, 0.4


class CutBar(QWidget):
    def __init__(self, viewing: Viewing) -> None:
        super().__init__()
        self._viewing = viewing
        self._wanted: float | None = None
        self.plane, self._position = Choice({}, self._start, "Which way the plane faces"), Label(wraps=False)
        self._position.setMinimumWidth(self.fontMetrics().horizontalAdvance("y = −000.00 m"))
        self.slider = configured(QSlider(Qt.Orientation.Horizontal), maximum=STEPS, pageStep=STEPS // 20)
        self.slider.setToolTip("Where the plane stands. Its face in the picture can be dragged too.")
        self.slider.valueChanged.connect(self._slide)
        self.setLayout(row(self.plane, (self.slider, 1), self._position))
        viewing.changed.connect(self._refresh)
        viewing.picture_changed.connect(self._refresh)
        viewing.task.busy_changed.connect(self._pass_on)
        self._refresh()

    def switch(self, is_on: bool) -> None:
        self._start(next(iter(PLANES))) if is_on else self._viewing.change(cut=None)

    def move_to(self, position: float) -> None:
        self._wanted = position
        self._pass_on()

    def _pass_on(self) -> None:
        """One picture at a time, or a drag would cancel each before it is drawn."""
        if (cut := self._viewing.view.cut) and self._wanted is not None and not self._viewing.task.is_busy:
            wanted, self._wanted = self._wanted, None
            self._place(cut.axis, wanted)

    def _start(self, axis: int) -> None:
        low, high = self._range(axis)
        self._place(axis, high - (FIRST_DEPTH if axis == 1 else FIRST_WIDTH) * (high - low))

    def _place(self, axis: int, position: float) -> None:
        low, high = self._range(axis)
        digits = -math.floor(math.log10((high - low) / STEPS))
        position = min(max(position, low + (high - low) / 50), high)
        self._viewing.change(shape="solid", cut=Cut(axis, round(position, digits) + 0.0))

    def _slide(self, step: int) -> None:
        if cut := self._viewing.view.cut:
            low, high = self._range(cut.axis)
            self.move_to(low + (high - low) * step / STEPS)

    def _range(self, axis: int) -> tuple[float, float]:
        """Of the solid, without what has faded."""
        if (picture := self._viewing.picture) is None:
            return 0.0, 1.0
        clearness = picture.surface.clearness
        points = picture.surface.points[clearness > 0.6 * clearness.max()] + picture.surface.origin
        if picture.surface.is_revolved and axis != 1:
            return -float(points.real.max()), float(points.real.max())
        values = points.imag if axis else points.real
        return float(values.min()), float(values.max())

    def _refresh(self) -> None:
        view, solution = self._viewing.view, self._viewing.solution
        self.setVisible(bool(view.cut) and view.shape == "solid")
        if view.cut and solution:
            self.plane.set_options(
                {axis: text for axis, text in PLANES.items() if axis < 2 or solution.model.is_revolved}
            )
            self.plane.show_value(view.cut.axis)
            self._position.setText(f"{'xyz'[view.cut.axis]} = {view.cut.position:.8g} m")
            low, high = self._range(view.cut.axis)
            with QSignalBlocker(self.slider):
                if not self.slider.isSliderDown():
                    self.slider.setValue(round(STEPS * (view.cut.position - low) / (high - low)))
