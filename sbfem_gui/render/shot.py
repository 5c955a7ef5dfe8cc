"""Everything that fixes an exported image, as values that need no VTK."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from sbfem_gui.results.surface import Surface
from sbfem_gui.results.view import View

# The direction toward the eye, and which way is up.
STANDARD_VIEWS = {
    "Front": ((0, 0, 1), (0, 1, 0)),
    "Oblique": ((0.45, -0.8, 0.8), (0, 0, 1)),
    "From above": ((0, 1, 0.45), (0, 0, 1)),
    "From the side": ((1, 0, 0.45), (0, 0, 1)),
}
LARGEST_IMAGE = 8192
FILM_FRAMES = 36
MOST_FRAMES = 720


class Camera(NamedTuple):
    position: tuple[float, ...]
    focus: tuple[float, ...]
    up: tuple[float, ...]
    half_height: float


@dataclass(frozen=True)
class Shot:
    """Without a camera, the picture is framed from one of the standard directions."""

    surface: Surface
    view: View
    size: tuple[int, int] = (1600, 1000)
    is_transparent: bool = False
    camera: Camera | None = None
    direction: str = ""
