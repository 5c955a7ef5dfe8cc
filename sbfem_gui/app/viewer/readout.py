"""The values under the cursor and at the pinned points, in the legend's unit."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtWidgets import QSizePolicy

from sbfem_gui.app.controls.widgets import Label
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.numbers import error_percent
from sbfem_gui.model.values import Vector
from sbfem_gui.render.shot import Subject
from sbfem_gui.results.display.probing import Probed, probe
from sbfem_gui.runtime.monitor import Monitor

MOST_PINS = 6
# A share of the colour scale that is rounding error, as across a line of symmetry.
ROUNDING = 1e-7
INVITATION = "Hover over the field to read a value."


class Readout(Label):
    """`values` holds each named point's value in SI units, at the current phase."""

    def __init__(self, document: Document, viewing: Viewing) -> None:
        super().__init__(wraps=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setToolTip("Each point's estimated error is relative to its own displacement, or to its own stress.")
        self._viewing = viewing
        self._hovered: Vector | None = None
        self._readings: dict[str, Probed] = {}
        self.values: dict[str, float] = {}
        self.task = Task(self)
        self.task.finished.connect(self._take)
        self.task.failed.connect(self.setText)
        viewing.picture_changed.connect(self._restart)
        viewing.phase_changed.connect(self._write)
        document.changed.connect(self._restart)

    def hover(self, point: Vector | None) -> None:
        self._hovered = point
        self._evaluate()

    def _restart(self) -> None:
        self._take({})
        self._evaluate()

    def _evaluate(self) -> None:
        viewing, picture = self._viewing, self._viewing.picture
        points = [self._points(subject, len(viewing.sources) > 1) for subject in viewing.subjects]
        if picture is None or viewing.task.is_busy or not any(points):
            self.task.cancel()
            self._take({})
            return
        jobs = list(zip(viewing.sources, points, viewing.pictures))

        def read(monitor: Monitor) -> dict[str, Probed]:
            """The same point of each design stands together."""
            each = (
                zip(own, probe(source.solution, source.number, picture.view, [*own.values()], monitor, shown.clock))
                for source, own, shown in jobs
            )
            return dict(pair for pairs in zip(*each) for pair in pairs)

        self.task.start(read)

    def _points(self, subject: Subject, is_named: bool) -> dict[str, Vector]:
        points = list(pinned_points(subject.probes).items())[:MOST_PINS]
        if self._hovered:
            decimals = max(0, 3 - math.floor(math.log10(subject.surface.size)))
            points.insert(0, (f"({', '.join(f'{value:.{decimals}f}' for value in self._hovered)}) m", self._hovered))
        return {name + f", {subject.name}" * is_named: point for name, point in points}

    def _take(self, readings: dict[str, Probed]) -> None:
        self._readings = readings
        self._write()

    def _write(self) -> None:
        picture = self._viewing.picture
        self.values, texts = {}, []
        for name, (value_at, error) in self._readings.items() if picture else ():
            assert picture
            self.values[name] = value = value_at(self._viewing.phase)
            value = 0.0 if abs(value) < ROUNDING * picture.top else value
            symbol = picture.unit.symbol.replace("10", "× 10", 1)
            trust = "" if np.isnan(error) else f" (error {error_percent(error)})"
            text = "outside" if np.isnan(value) else f"{value / picture.unit.size:.4g} {symbol}".strip() + trust
            texts.append(f"{name}: {text}")
        self.setText("     ".join(texts) or (INVITATION if picture else ""))
