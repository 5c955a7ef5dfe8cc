"""The radial nodes of a cell, and interpolation between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from sbfem_gui.mesh.polynomials import shape_functions

Stencil = tuple[np.ndarray, np.ndarray, np.ndarray]


class RadialGrid(Protocol):
    """Rows of nodes in order of rising radial coordinate."""

    @property
    def breaks(self) -> tuple[complex, ...]:
        """The ends of its elements."""

    @property
    def rows(self) -> int: ...

    @property
    def innermost(self) -> float:
        """The radial coordinate at which strain stands in for its limit at the scaling centre."""

    def stencil(self, radial: np.ndarray) -> Stencil:
        """For each coordinate: the first row that matters, and the weights of rows for value and slope."""


@dataclass(frozen=True)
class SpectralGrid:
    """Gauss–Lobatto elements. Those between complex `breaks` are not physical and are never sampled."""

    breaks: tuple[complex, ...]
    degree: int

    @property
    def rows(self) -> int:
        return (len(self.breaks) - 1) * self.degree + 1

    @property
    def innermost(self) -> float:
        return 1e-6 * self.breaks[1].real

    def stencil(self, radial: np.ndarray) -> Stencil:
        # Where no element is real, the first serves for the boundary itself: the field is analytic along the path.
        count = max(1, sum(not end.imag for end in self.breaks[1:]))
        breaks = np.array(self.breaks[: count + 1])
        breaks = breaks if breaks.imag.any() else breaks.real
        element = np.searchsorted(breaks[1:-1].real, radial)
        length = np.diff(breaks)[element]
        values, slopes = shape_functions(self.degree, ((radial - breaks[element]) / length).real)
        return element * self.degree, values, slopes / length[:, None]


@dataclass(frozen=True)
class UniformGrid:
    """Equal steps, interpolated by the cubic through the four nearest rows."""

    low: float
    high: float
    steps: int

    @property
    def breaks(self) -> tuple[complex, ...]:
        return self.low, self.high

    @property
    def rows(self) -> int:
        return self.steps + 1

    @property
    def step(self) -> float:
        return (self.high - self.low) / self.steps

    @property
    def innermost(self) -> float:
        return self.low + 2 * self.step

    def stencil(self, radial: np.ndarray) -> Stencil:
        position = (radial - self.low) / self.step
        first = np.clip(np.floor(position).astype(int) - 1, 0, self.steps - 3)
        powers = np.vander(position - first, 4, increasing=True)
        cubics = np.linalg.inv(np.vander(np.arange(4.0), increasing=True))
        return first, powers @ cubics, (powers[:, :3] * [1, 2, 3]) @ cubics[1:] / self.step
