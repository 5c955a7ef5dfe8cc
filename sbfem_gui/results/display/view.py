"""How a field is to be shown."""

from __future__ import annotations

from dataclasses import dataclass

from sbfem_gui.model.derived.symmetry import Mirror
from sbfem_gui.model.excitation import harmonics_of, moves_along_z
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model
from sbfem_gui.results.display.skin import Cut
from sbfem_gui.results.quantities import PARTS, QUANTITIES, Quantity

SHAPES = {"solid": "Solid", "flat": "Flat", "deformed": "Deformed", "relief": "Relief"}
COLOUR_MAPS = {"": "Automatic", "RdBu_r": "Blue–red", "coolwarm": "Cool–warm", "PuOr_r": "Purple–orange"}
COLOUR_MAPS |= {name: name.capitalize() for name in ("viridis", "inferno", "cividis", "turbo", "twilight", "gray")}
OVERLAYS = {
    "names": "Material names",
    "outlines": "Outlines and centres",
    "undeformed": "Undeformed outline",
    "contours": "Contour lines",
    "arrows": "Displacement arrows",
    "orbits": "Particle orbits",
}
USUAL_DECIBELS, MOST_DECIBELS = 40.0, 60.0


@dataclass(frozen=True)
class View:
    """`limits` are in SI units. None, or an empty colour map, means automatic.

    With `decibels`, the colour scale is logarithmic over so many of them. `marks` are the loads and the probes.
    """

    field: str = "uy"
    part: str = "instant"
    shape: str = "solid"
    magnification: float | None = None
    colour_map: str = ""
    limits: tuple[float, float] | None = None
    decibels: float = 0.0
    marks: bool = True
    names: bool = False
    outlines: bool = False
    undeformed: bool = False
    contours: bool = False
    arrows: bool = False
    orbits: bool = False
    mirrors: tuple[Mirror, ...] = ()
    hidden: frozenset[Item] = frozenset()
    far_distance: float = 0.0
    cut: Cut | None = None

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.field]

    @property
    def title(self) -> str:
        part = "peak" if self.part == "amplitude" and not self.quantity.is_harmonic else self.part
        return self.quantity.label if part == "instant" else f"{self.quantity.label}, {PARTS[part]}"


def natural_field(model: Model, motion: str = "u") -> str:
    """The vertical displacement or velocity, unless the model has none."""
    return motion + ("y" if any(1 in harmonic.components for harmonic in harmonics_of(model)) else "z")


def fields_of(model: Model) -> list[str]:
    """Those worth offering. Round an axis, principal stresses in the x–y plane mean nothing."""
    is_spatial = moves_along_z(model)
    offered = (name for name, quantity in QUANTITIES.items() if is_spatial or not quantity.is_spatial)
    return [name for name in offered if not (is_spatial and name in ("s1", "s2"))]
