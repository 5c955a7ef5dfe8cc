"""Play, pause, the slider of the phase or of the time, and the speed."""

from __future__ import annotations

import time

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QSlider, QWidget

from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import Choice, Label, column, configured, row, tool_button
from sbfem_gui.app.state.tasks import is_any_working
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.signal_strip import SignalStrip

SPEEDS = {0.25: "¼×", 0.5: "½×", 1.0: "1×", 2.0: "2×", 4.0: "4×"}
DEGREES_PER_SECOND = 120.0
# The slider's steps in time, and the most of a period that one frame may skip.
TIME_STEPS, LONGEST_SKIP = 3600, 1 / 6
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
        self.slider.valueChanged.connect(lambda value: self._scrub(value / self.slider.maximum()))
        self.strip = SignalStrip(self.slider)
        self.strip.scrubbed.connect(self._scrub)
        self.slider.sliderPressed.connect(lambda: self.play(False))
        self.reading = Label(wraps=False)
        self.speed = Choice(SPEEDS, lambda _: None, "The speed of the animation")
        self.speed.show_value(1.0)
        self.setLayout(row(self.button, (column(self.slider, self.strip), 1), self.reading, self.speed))
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._advance)
        viewing.phase_changed.connect(self._show_phase)
        viewing.picture_changed.connect(self._show_clock)
        self._show_clock()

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
        rate, most = DEGREES_PER_SECOND, 360 * LONGEST_SKIP
        if clock := self._viewing.clock:
            rate, most = clock.phase_at(clock.pace), clock.phase_at(clock.period * LONGEST_SKIP * self.speed.value)
        if self.isEnabled():
            self._viewing.set_phase((self._viewing.phase + min(most, rate * self.speed.value * elapsed)) % 360)

    def _scrub(self, fraction: float) -> None:
        self.play(False)
        self._viewing.set_phase(round(360 * fraction, 9))

    def _show_clock(self) -> None:
        """A slider of the phase, or a clock with the signal under it."""
        clock, in_time, ticks = self._viewing.clock, self._viewing.is_in_time, QSlider.TickPosition
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(TIME_STEPS if in_time else 360)
        self.slider.setPageStep(self.slider.maximum() // 24)
        self.slider.setTickPosition(ticks.NoTicks if in_time else ticks.TicksBelow)
        self.slider.setToolTip("The time" if in_time else "The phase within the cycle, in degrees")
        self.strip.setVisible(in_time)
        self.strip.show_clock(clock)
        self.reading.setFixedWidth(self.fontMetrics().horizontalAdvance(f"{self._text(360)} "))
        self._show_phase()

    def _show_phase(self) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self._viewing.phase / 360 * self.slider.maximum()))
        self.strip.show_fraction(self._viewing.phase / 360)
        self.reading.setText(self._text(self._viewing.phase))

    def _text(self, phase: float) -> str:
        clock = self._viewing.clock
        return clock.time_text(phase) if clock else "" if self._viewing.is_in_time else f"{phase:.0f}°"
