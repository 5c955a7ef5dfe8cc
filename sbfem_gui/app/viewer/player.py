"""Play, pause, the phase slider and the speed."""

from __future__ import annotations

import time

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QSlider, QWidget

from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import Choice, Label, configured, row, tool_button
from sbfem_gui.app.state.tasks import is_any_working
from sbfem_gui.app.state.viewing import Viewing

SPEEDS = {0.25: "¼×", 0.5: "½×", 1.0: "1×", 2.0: "2×", 4.0: "4×"}
DEGREES_PER_SECOND = 120
FRAME_MILLISECONDS = 25
# VTK keeps the GIL while it draws, so at the full rate it would starve a solve.
FRAME_MILLISECONDS_WHILE_WORKING = 300


class Player(QWidget):
    def __init__(self, viewing: Viewing) -> None:
        super().__init__()
        self._viewing, self._clock = viewing, 0.0
        self.is_playing = self._has_played = False
        self.button = tool_button("play", "Play or pause (Space)", lambda: self.play(not self.is_playing))
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal), minimum=0, maximum=360, pageStep=15, tickInterval=90
        )
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setToolTip("The phase within the cycle, in degrees")
        self.slider.valueChanged.connect(self._scrub)
        self.slider.sliderPressed.connect(lambda: self.play(False))
        self._degrees = Label("0°", wraps=False)
        self._degrees.setFixedWidth(self.fontMetrics().horizontalAdvance("360° "))
        self.speed = Choice(SPEEDS, lambda _: None, "The speed of the animation")
        self.speed.show_value(1.0)
        self.setLayout(row(self.button, (self.slider, 1), self._degrees, self.speed))
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._advance)
        viewing.phase_changed.connect(self._show_phase)

    def start_once(self) -> None:
        """A model's first answer plays by itself. From then on, playing is the user's choice."""
        if not self._has_played:
            self.play(True)

    def start_afresh(self) -> None:
        self._has_played = False

    def play(self, is_playing: bool) -> None:
        self.is_playing, self._clock = is_playing, time.monotonic()
        self._has_played |= is_playing
        self.button.setIcon(icon("pause" if is_playing else "play"))
        self._timer.start() if is_playing and self.isVisible() else self._timer.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self.play(self.is_playing)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _advance(self) -> None:
        """By the clock, so that slow frames do not slow the waves; but never so far that they seem to run backward."""
        elapsed, self._clock = time.monotonic() - self._clock, time.monotonic()
        self._timer.setInterval(FRAME_MILLISECONDS_WHILE_WORKING if is_any_working() else FRAME_MILLISECONDS)
        if self.isEnabled():
            self._viewing.set_phase(
                (self._viewing.phase + min(60, DEGREES_PER_SECOND * self.speed.value * elapsed)) % 360
            )

    def _scrub(self, degrees: int) -> None:
        self.play(False)
        self._viewing.set_phase(degrees)

    def _show_phase(self) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self._viewing.phase))
        self._degrees.setText(f"{self._viewing.phase:.0f}°")
