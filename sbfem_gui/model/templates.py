"""Common problems from a few dimensions. Each builds an ordinary model, with the edits that a user has."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from sbfem_gui.geometry.curves import Curve, circle, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.bands import centres
from sbfem_gui.model.edits.conditions import FORCE, PRESSURE, add_probe
from sbfem_gui.model.edits.dimensions import dimensions_of, resized
from sbfem_gui.model.edits.entries import appended
from sbfem_gui.model.edits.faces import insert_pieces
from sbfem_gui.model.edits.figures import add_figure
from sbfem_gui.model.edits.layers import with_profile
from sbfem_gui.model.edits.materials import checked, with_constant, with_library_material
from sbfem_gui.model.edits.naming import Namer
from sbfem_gui.model.edits.parameters import with_parameter
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.expressions import formula
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Building, Footing, Load, Material, Model, Names, Probe, Subdomain, Unbounded, Variant


def parameter(default: Any, label: str, unit: str = "m", low: float = SMALLEST_NUMBER, options: Any = None) -> Any:
    return field(default=default, metadata={"label": label, "unit": unit, "low": low, "options": options})


@dataclass(frozen=True)
class Soil:
    speed: float = parameter(200.0, "Vs", "m/s")
    poisson: float = parameter(0.3, "Poisson ν", "", -1)
    density: float = parameter(1800.0, "Density", "kg/m³")
    damping: float = parameter(0.03, "Damping ζ", "", 0)

    def material(self) -> Material:
        return with_constant(checked(Material(1, self.poisson, self.density, self.damping)), "shear_speed", self.speed)


@dataclass(frozen=True)
class Template:
    title: ClassVar[str]
    soil: Soil = Soil()
    frequency: float = parameter(20.0, "Frequency", "Hz")

    def build(self) -> Model:
        raise NotImplementedError

    def _site(self, *layers: tuple[str, float | None, Material]) -> Model:
        return with_profile(
            Model(self.title, frequencies=(self.frequency,)), layers or [("ground", None, self.soil.material())]
        )


def _box(left: float, right: float, bottom: float, top: float = 0.0) -> list[Curve]:
    return polygon(bounding_box([complex(left, bottom), complex(right, top)]))


def _add(model: Model, curves: list[Curve], name: str, material: str) -> Model:
    """A material that the model lacks comes from the library. With none, the shape is an opening."""
    model = with_library_material(model, material) if material else model
    return insert_pieces(model, [(Subdomain(name, material, void=not material), [curves])])


def _along(model: Model, curves: list[Curve]) -> tuple[Model, Names]:
    namer = Namer(model, 1e-7 * min(curve.length for curve in curves))
    chain = namer.chain(curves)
    return namer.model, chain


def _pressed(model: Model, curves: list[Curve]) -> Model:
    named, chain = _along(model, curves)
    return settled(appended(named, "loads", Load(chain, pressure=PRESSURE)), model)


def _sized(model: Model, key: str, name: str) -> Model:
    """One dimension of the last shape becomes a parameter, for variants and studies to change."""
    index = len(model.subdomains) - 1
    value = getattr(dimensions_of(model, index), key)
    return resized(with_parameter(model, name, value), index, key, formula(name, value))


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)


@dataclass(frozen=True)
class HalfSpace(Template):
    title = "Load on a half-space"
    load_width: float = parameter(4.0, "Load width")
    distance: float = parameter(10.0, "Receiver at x")

    def build(self) -> Model:
        return add_probe(_pressed(self._ground(), [Curve(-self.load_width / 2, self.load_width / 2)]), self.distance)

    def _ground(self) -> Model:
        return self._site()


@dataclass(frozen=True)
class LayeredSite(HalfSpace):
    title = "Layered site"
    soil: Soil = Soil(500.0, 0.25, 2100.0, 0.01)
    load_width: float = parameter(2.0, "Load width")
    is_on_bedrock: bool = parameter(False, "Beneath", options={False: "Half-space", True: "Rigid bedrock"})

    def _ground(self) -> Model:
        layers = [
            ("clay", 3.0, Soil(150.0, 0.35, 1700.0, 0.03).material()),
            ("sand", 5.0, Soil(250.0, 0.3, 1900.0, 0.02).material()),
        ]
        return (
            self._site(*layers) if self.is_on_bedrock else self._site(*layers, ("gravel", None, self.soil.material()))
        )


@dataclass(frozen=True)
class StripFooting(Template):
    title = "Rigid footing"
    footing_width: float = parameter(4.0, "Footing width")
    embedment: float = parameter(1.0, "Embedment", low=0)
    mass: float = parameter(10_000.0, "Mass", "kg/m", 0)
    inertia: float = parameter(15_000.0, "Inertia", "kg·m²/m", 0)

    def build(self) -> Model:
        half, depth = self.footing_width / 2, self.embedment
        if depth:
            model = _add(self._site(), _box(-half, half, -depth), "pit", "")
            bottom_left, bottom_right, top_right, top_left = model.subdomains[0].boundary
            chain: Names = (top_left, bottom_left, bottom_right, top_right)
        else:
            model, chain = _along(self._site(), [Curve(-half, half)])
        reference = (0.0, -depth / 2 or 0.0)
        footing = Footing("footing", chain, reference, (0.0, -FORCE), mass=self.mass, inertia=self.inertia)
        return add_probe(appended(model, "footings", footing), 4 * half)


@dataclass(frozen=True)
class Trench(Template):
    title = "Trench"
    frequency: float = parameter(30.0, "Frequency", "Hz")
    trench_depth: float = parameter(5.0, "Trench depth")
    trench_width: float = parameter(0.8, "Trench width")
    distance: float = parameter(8.0, "From the load")
    load_width: float = parameter(2.0, "Load width")
    fill: str = parameter("", "Fill", options={"": "Open", **{name: name.capitalize() for name in LIBRARY}})

    def build(self) -> Model:
        edge = self.trench_width / 2
        near, far = -edge - self.distance, -edge - self.distance - self.load_width
        model = _sized(
            _add(self._site(), _box(-edge, edge, -self.trench_depth), "trench", self.fill), "height", "depth"
        )
        return add_probe(_pressed(model, [Curve(far, near)]), -near)


@dataclass(frozen=True)
class Tunnel(Template):
    title = "Tunnel"
    radius: float = parameter(3.0, "Inner radius")
    lining: float = parameter(0.3, "Lining", low=0)
    axis_depth: float = parameter(10.0, "Depth of axis")

    def build(self) -> Model:
        outer, axis = self.radius + self.lining, -1j * self.axis_depth
        _require(outer < 0.99 * self.axis_depth, "The tunnel must lie below the surface.")
        model = self._site()
        if self.lining:
            model = _add(model, circle(axis, outer), "lining", "concrete")
        model = _add(model, circle(axis, self.radius), "tunnel", "")
        start, end = (axis + cmath.rect(self.radius, math.radians(angle)) for angle in (240, 300))
        # Between its two points, a load follows the arcs that they lie on.
        return add_probe(_pressed(model, [Curve(start, end)]), 0j)


@dataclass(frozen=True)
class Cavity(Template):
    title = "Pressurised cavity"
    frequency: float = parameter(80.0, "Frequency", "Hz")
    radius: float = parameter(2.0, "Radius")
    extent: float = parameter(12.0, "Radius shown")

    def build(self) -> Model:
        _require(self.extent > 1.01 * self.radius, "The radius shown must be larger than the cavity's.")
        model = Model(self.title, materials={"ground": self.soil.material()}, frequencies=(self.frequency,))
        ring = [circle(0j, self.extent), [curve.reversed() for curve in reversed(circle(0j, self.radius))]]
        model = insert_pieces(model, [(Subdomain("ground", "ground"), ring)])
        rim = model.subdomains[0].boundary
        model = appended(model, "unbounded", Unbounded("far field", "ground", (*rim, rim[0]), (0.0, 0.0)))
        return add_probe(_pressed(model, circle(0j, self.radius)), (self.radius + self.extent) / 2)


@dataclass(frozen=True)
class Railway(LayeredSite):
    title = "Railway, wall and building"
    frequency: float = parameter(40.0, "Highest band", "Hz")
    load_width: float = parameter(2.5, "Load width")
    distance: float = parameter(22.0, "Building at x")
    wall_depth: float = parameter(6.0, "Wall depth")

    def build(self) -> Model:
        _require(self.load_width < 8, "The load must be narrower than the embankment's crest, 8 m.")
        _require(self.distance >= 14, "The building must stand behind the wall, at x = 14 m or more.")
        model = _add(self._ground(), polygon([-7, 7, 4 + 2j, -4 + 2j]), "embankment", "compacted fill")
        model = _sized(_add(model, _box(12, 12.8, -self.wall_depth), "wall", "concrete"), "height", "depth")
        model = add_figure(model, house := Building((self.distance, 0.0)))
        model = _pressed(model, [Curve(2j - self.load_width / 2, 2j + self.load_width / 2)])
        floor = (self.distance + house.bay_width / 2, house.storey_height + house.slab)
        return replace(
            model,
            probes=(Probe(floor, "first floor"), Probe((self.distance - 1, 0.0), "garden")),
            variants=(Variant("no wall", without=("wall",)), Variant("deep wall", {"depth": 2 * self.wall_depth})),
            frequencies=centres(self.frequency / 5, self.frequency),
            bands=True,
        )


TEMPLATES: tuple[type[Template], ...] = (HalfSpace, LayeredSite, Railway, StripFooting, Trench, Tunnel, Cavity)
