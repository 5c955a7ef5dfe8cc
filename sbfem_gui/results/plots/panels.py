"""The curves of a plot, and the panels that hold them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

FREQUENCY = "Frequency (Hz)"


@dataclass(frozen=True)
class Series:
    """`style` is "solved", "kept", "reference", "input", "limit", "measured", "reached", "mean" or "member".

    Those of a `colour` belong together. `errors` has the estimated relative error at each of its points, if that is
    known. A "trace" of a record section is drawn at its `offset`, and magnified by its `gain`.
    """

    label: str
    x: np.ndarray
    y: np.ndarray
    style: str = "solved"
    colour: int = 0
    errors: np.ndarray | None = None
    offset: float = 0.0
    gain: float = 1.0


class Mark(NamedTuple):
    x: float
    y: float
    text: str
    colour: int


@dataclass
class Panel:
    """`part` says what it shows, so that measured data can find its place. A `title` says more than the `label`."""

    part: str
    label: str
    x_label: str
    series: list[Series] = field(default_factory=list)
    log_x: bool = False
    log_y: bool = False
    title: str = ""
    marks: list[Mark] = field(default_factory=list)

    def heading(self, series: Series) -> str:
        """Of a curve's column in a table."""
        return f"{series.label}: {self.title or self.label}"
