"""A plot as numbers, ready to be drawn or written as a table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from sbfem_gui.results.plots.panels import Panel
from sbfem_gui.results.plots.reading import Reading


@dataclass
class Plot:
    """`reading` is how its curves were made, so that measured data can follow."""

    title: str
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
    is_against_frequency: bool = False
    doubtful_above: float = np.inf
    is_in_bands: bool = False
    reading: Reading | None = None

    def rows(self) -> Iterator[list[str | float]]:
        """Each curve as a pair of columns, in the units of the axes."""
        curves = [(panel, series) for panel in self.panels for series in panel.series]
        yield [text for panel, series in curves for text in (panel.x_label, panel.heading(series))]
        for row in range(max((len(series.x) for _, series in curves), default=0)):
            yield [column[row] if row < len(column) else "" for _, series in curves for column in (series.x, series.y)]
