"""How a field is to be shown."""

from __future__ import annotations

from dataclasses import dataclass

from sbfem_gui.model.derived.columns import WAVE_AXES
from sbfem_gui.model.derived.symmetry import Mirror
from sbfem_gui.model.excitation import harmonics_of, moves_along_z
from sbfem_gui.model.problems import Item
from sbfem_gui.model.signals import integrations_of
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Model
from sbfem_gui.results.display.skin import Cut
from sbfem_gui.results.quantities import FIELDS, PARTS, PARTS_IN_TIME, QUANTITIES, STILL_FIELDS, Quantity
from sbfem_gui.results.sampling import SHARES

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
    share: str = "total"

    @property
    def quantity(self) -> Quantity:
        return FIELDS[self.field]

    def title(self, in_time: bool = False) -> str:
        part = "peak" if self.part == "amplitude" and not self.quantity.is_harmonic else self.part
        words = [
            self.quantity.label,
            *[SHARES[self.share].lower()] * (self.share != "total" and self.quantity.soil is None),
        ]
        return ", ".join(
            words
            if part == "instant" or self.quantity.is_still
            else [*words, (PARTS_IN_TIME if in_time else PARTS)[part]]
        )


def natural_field(model: Model, motion: str = "") -> str:
    """Along a wave's own motion, or else vertical unless the model has none.

    A record is shown as what it is. A load in time shows its waves best as velocity.
    """
    motion = motion or ("v" if model.signal and not model.is_shaken else "uva"[integrations_of(model)])
    if model.waves:
        return motion + "xyz"[WAVE_AXES[model.waves[0].type]]
    if model.signal and not model.loads and any(support.ux for support in model.supports):
        return motion + "x"
    return motion + ("y" if any(1 in harmonic.components for harmonic in harmonics_of(model)) else "z")


def parts_of(model: Model, quantity: Quantity) -> dict[str, str]:
    if model.signal:
        return {} if quantity.is_still else PARTS_IN_TIME
    return {part: text for part, text in PARTS.items() if part != "phase" or quantity.is_harmonic}


def moving_field(model: Model, view: View) -> str:
    """The view's own, unless that has no history to plot or to film."""
    return natural_field(model) if view.quantity.is_still else view.field


def still_fields_of(model: Model) -> list[str]:
    if not model.signal or model.is_revolved:
        return []
    return [*STILL_FIELDS] if softening_materials(model) else ["peak-strain"]


def fields_of(model: Model) -> list[str]:
    """Those worth offering. Round an axis, principal stresses in the x–y plane mean nothing."""
    is_spatial = moves_along_z(model)
    offered = (name for name, quantity in QUANTITIES.items() if is_spatial or not quantity.is_spatial)
    return [name for name in offered if not (is_spatial and name in ("s1", "s2"))]
