"""Templates of ground that an incident wave shakes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from sbfem_gui.geometry.curves import polygon
from sbfem_gui.model.edits.figures import add_figure
from sbfem_gui.model.edits.layers import with_surface
from sbfem_gui.model.edits.materials import add_material, with_constant
from sbfem_gui.model.edits.waves import WAVE_TYPES
from sbfem_gui.model.frequencies import Range
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.sums import plus
from sbfem_gui.model.templates.base import Soil, Template, parameter, require, with_shape
from sbfem_gui.model.values import Building, Material, Model, Pair, Probe, Wave, as_pair

STEPS = 40
_ROCK = LIBRARY["weathered rock"]


@dataclass(frozen=True)
class Shaken(Template):
    """The rock's outcrop moves by 1, so that results read as amplification and a record keeps its size."""

    soil_title = "The rock"
    soil: Soil = Soil(800.0, _ROCK.poisson, _ROCK.density, _ROCK.damping)
    frequency: float = parameter(4.0, "Sweep up to", "Hz")
    wave: Any = parameter("SV", "Wave", options=WAVE_TYPES)
    angle: float = parameter(0.0, "Angle", "°", -90)

    def _rock(self, *above: tuple[str, float | None, Material]) -> Model:
        return self._site(*above, ("rock", None, self.soil.material()))

    def _shaken(self, model: Model, probes: Mapping[str, complex], at: Pair | None = None) -> Model:
        require(abs(self.angle) < 90, "The wave must rise, at an angle between −90 and 90°.")
        return replace(
            model,
            waves=(Wave(self.wave, self.angle, at=at, outcrop=True),),
            probes=tuple(Probe(as_pair(place), name) for name, place in probes.items()),
            frequencies=Range("linear", self.frequency / STEPS, self.frequency, STEPS).frequencies(),
        )


@dataclass(frozen=True)
class Valley(Shaken):
    title = "Valley under a wave"
    width: float = parameter(300.0, "Valley width")
    floor_width: float = parameter(140.0, "Floor width", low=0)
    depth: float = parameter(40.0, "Valley depth")
    soil_speed: float = parameter(200.0, "Vs of the soil", "m/s")

    def build(self) -> Model:
        require(self.floor_width <= self.width, "The floor cannot be wider than the valley.")
        edge, floor, base = self.width / 2, self.floor_width / 2, -1j * self.depth
        corners = list(dict.fromkeys([-edge, base - floor, base + floor, edge]))
        model, name = add_material(self._rock(), "sand", _sand(self.soil_speed))
        model = with_shape(model, polygon(corners), "valley", name)
        probes = {"middle": 0, "side": 3 * edge / 5, "rock": 6 * edge / 5}
        return self._shaken(model, probes, at=(0.0, -self.depth))


@dataclass(frozen=True)
class Ridge(Shaken):
    title = "Ridge under a wave"
    frequency: float = parameter(6.0, "Sweep up to", "Hz")
    width: float = parameter(300.0, "Ridge width")
    crest_width: float = parameter(30.0, "Crest width", low=0)
    height: float = parameter(75.0, "Ridge height")

    def build(self) -> Model:
        require(self.crest_width <= self.width, "The crest cannot be wider than the ridge.")
        foot, crest, top = self.width / 2, self.crest_width / 2, 1j * self.height
        model = with_surface(self._rock(), list(dict.fromkeys([-foot, top - crest, top + crest, foot])))
        return self._shaken(model, {"crest": top, "flank": (top - crest - foot) / 2, "foot": foot})


@dataclass(frozen=True)
class Slope(Shaken):
    title = "Slope under a wave"
    frequency: float = parameter(5.0, "Sweep up to", "Hz")
    height: float = parameter(20.0, "Slope height")
    length: float = parameter(40.0, "Slope length", low=0)
    thickness: float = parameter(15.0, "Soil under toe")
    soil_speed: float = parameter(250.0, "Vs of the soil", "m/s")

    def build(self) -> Model:
        toe, crest = complex(-self.length / 2 or 0.0, -self.height), complex(self.length / 2)
        model = self._rock(("sand", plus(self.height, self.thickness), _sand(self.soil_speed)))
        probes = {"behind": crest + self.height, "crest": crest, "toe": toe, "in front": toe - self.height}
        return self._shaken(with_surface(model, [toe, crest]), probes)


@dataclass(frozen=True)
class ShakenBuilding(Shaken):
    title = "Building on shaken ground"
    frequency: float = parameter(6.0, "Sweep up to", "Hz")
    storeys: int = parameter(3, "Storeys", "", 1)
    bays: int = parameter(2, "Bays", "", 1)
    thickness: float = parameter(12.0, "Soil thickness")
    soil_speed: float = parameter(200.0, "Vs of the soil", "m/s")

    def build(self) -> Model:
        usual = Building((0.0, 0.0), self.storeys, bays=self.bays)
        half, height = plus(self.bays * usual.bay_width, usual.wall) / 2, self.storeys * usual.storey_height
        model = self._rock(("sand", self.thickness, _sand(self.soil_speed)))
        model = add_figure(model, replace(usual, at=(-half, 0.0)))
        probes = {"roof": 1j * plus(height, usual.slab), "base": 0, "ground": math.ceil(half + height)}
        return self._shaken(model, probes)


def _sand(speed: float) -> Material:
    return with_constant(LIBRARY["dense sand"], "shear_speed", speed)
