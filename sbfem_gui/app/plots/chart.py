"""A matplotlib canvas that shows one plot."""

from __future__ import annotations

from typing import Any

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg, NavigationToolbar2QT
from matplotlib.figure import Figure
from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.render.figures import draw_plot
from sbfem_gui.results.plots.plot import Plot


class _Navigation(NavigationToolbar2QT):
    toolitems = tuple(item for item in NavigationToolbar2QT.toolitems if item[0] in ("Home", "Pan", "Zoom"))


class Chart(QWidget):
    frequency_clicked = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.figure, self._is_against_frequency = Figure(layout="constrained"), False
        self.canvas = FigureCanvasQTAgg(self.figure)
        self.canvas.setMinimumHeight(220)
        self.navigation = _Navigation(self.canvas, self)
        self.navigation.setIconSize(QSize(16, 16))
        self.setLayout(column((self.canvas, 1)))
        self.canvas.mpl_connect("button_press_event", self._on_click)

    def show_plot(self, plot: Plot, frequency: float | None) -> None:
        """`frequency` is the one in the viewer, which is marked."""
        self._is_against_frequency = plot.is_against_frequency
        draw_plot(self.figure, plot, colours().paper, colours().ink)
        if plot.is_against_frequency and frequency is not None:
            for axes in self.figure.axes:
                axes.axvline(frequency, color=colours().probe, linewidth=1)
        self.navigation.update()
        self.navigation.set_message("")
        self.canvas.draw_idle()

    def _on_click(self, event: Any) -> None:
        if self._is_against_frequency and event.xdata is not None and not self.navigation.mode:
            self.frequency_clicked.emit(float(event.xdata))
