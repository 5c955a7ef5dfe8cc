"""Everything that fixes an exported image, as values that need no VTK."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from sbfem_gui.model.values import Probe
from sbfem_gui.render.camera import Camera
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.surface import Surface
from sbfem_gui.results.display.view import View

LARGEST_IMAGE = 8192
FILM_FRAMES = 36
MOST_FRAMES = 720


class Subject(NamedTuple):
    """A design's field. Its `name` is shown where there are two."""

    surface: Surface
    probes: tuple[Probe, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Shot:
    """Several subjects stand side by side. Without a camera, they are framed from one of the standard directions."""

    subjects: tuple[Subject, ...]
    view: View
    size: tuple[int, int] = (1600, 1000)
    is_transparent: bool = False
    camera: Camera | None = None
    direction: str = ""

    @property
    def clock(self) -> Clock | None:
        return self.subjects[0].surface.clock

    @property
    def four_phases(self) -> list[float]:
        """In time, they are instants at which much is moving."""
        return [*map(self.clock.phase_at, self.clock.moments[1:])] if self.clock else [0.0, 90.0, 180.0, 270.0]
