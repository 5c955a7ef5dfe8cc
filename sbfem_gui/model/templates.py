"""Common problems from a few dimensions. Each builds an ordinary model, with the edits that a user has."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any, ClassVar

from sbfem_gui.geometry.curves import Curve, circle, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.edits.conditions import FORCE, PRESSURE, add_edge_supports, add_probe
from sbfem_gui.model.edits.conform import edge_name
from sbfem_gui.model.edits.entries import appended, changed, last
from sbfem_gui.model.edits.faces import add_outline
from sbfem_gui.model.edits.far_fields import extend_to_infinity
from sbfem_gui.model.edits.materials import checked, with_constant
from sbfem_gui.model.edits.naming import Namer
from sbfem_gui.model.edits.removal import delete
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Footing, Load, Material, Model, Names, Unbounded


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
class Layer(Soil):
    thickness: float = parameter(3.0, "Thickness")


@dataclass(frozen=True)
class Template:
    title: ClassVar[str]
    soil: Soil = Soil()
    frequency: float = parameter(20.0, "Frequency", "Hz")

    def build(self) -> Model:
        raise NotImplementedError

    def _start(self) -> Model:
        return Model(self.title, materials={"ground": self.soil.material()}, frequencies=(self.frequency,))

    def _site(self, width: float, depth: float) -> Model:
        return _add(self._start(), _box(-width / 2, width / 2, -depth), "site", "ground")


def _box(left: float, right: float, bottom: float, top: float = 0.0) -> list[Curve]:
    return polygon(bounding_box([complex(left, bottom), complex(right, top)]))


def _add(model: Model, curves: list[Curve], name: str, material: str) -> Model:
    """A material that the model lacks comes from the library. With none, the shape is dug out."""
    if material and material not in model.materials:
        model = replace(model, materials={**model.materials, material: LIBRARY[material]})
    model = add_outline(model, curves, material)
    return (
        changed(model, last(model, "subdomains"), name=name) if material else delete(model, [last(model, "subdomains")])
    )


def _along(model: Model, curves: list[Curve]) -> tuple[Model, Names]:
    namer = Namer(model, 1e-7 * min(curve.length for curve in curves))
    chain = namer.chain(curves)
    return namer.model, chain


def _pressed(model: Model, curves: list[Curve]) -> Model:
    named, chain = _along(model, curves)
    return settled(appended(named, "loads", Load(chain, pressure=PRESSURE)), model)


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)


@dataclass(frozen=True)
class HalfSpace(Template):
    title = "Load on a half-space"
    load_width: float = parameter(4.0, "Load width")
    width: float = parameter(40.0, "Width shown")
    depth: float = parameter(20.0, "Depth shown")

    def build(self) -> Model:
        _require(self.load_width < self.width, "The load must be narrower than the width shown.")
        model = _pressed(self._site(self.width, self.depth), [Curve(-self.load_width / 2, self.load_width / 2)])
        return add_probe(extend_to_infinity(model), self.width / 4)


@dataclass(frozen=True)
class LayeredSite(Template):
    title = "Layered site"
    soil: Soil = Soil(500.0, 0.25, 2100.0, 0.01)
    layers: tuple[Layer, ...] = (Layer(150.0, 0.35, 1700.0, 0.03, 3.0), Layer(250.0, 0.3, 1900.0, 0.02, 5.0))
    is_on_bedrock: bool = parameter(False, "Beneath", options={False: "Half-space", True: "Rigid bedrock"})
    load_width: float = parameter(2.0, "Load width")
    width: float = parameter(40.0, "Width shown")

    def build(self) -> Model:
        _require(self.load_width < self.width, "The load must be narrower than the width shown.")
        _require(bool(self.layers), "A layered site needs at least one layer.")
        strata = {f"layer {index + 1}": (layer.material(), layer.thickness) for index, layer in enumerate(self.layers)}
        if not self.is_on_bedrock:
            strata["half-space"] = self.soil.material(), self.width / 4
        model = replace(self._start(), materials={name: material for name, (material, _) in strata.items()})
        depths = list(accumulate((thickness for _, thickness in strata.values()), initial=0.0))
        for name, (top, bottom) in zip(strata, pairwise(depths)):
            model = _add(model, _box(-self.width / 2, self.width / 2, -bottom, -top or 0.0), name, name)
        if self.is_on_bedrock:
            base = _along(model, _box(-self.width / 2, self.width / 2, -depths[-1])[:1])[1]
            model = add_edge_supports(model, [edge_name(*base)], "fixed")
        model = _pressed(model, [Curve(-self.load_width / 2, self.load_width / 2)])
        return add_probe(extend_to_infinity(model), self.width / 4)


@dataclass(frozen=True)
class StripFooting(Template):
    title = "Rigid footing"
    footing_width: float = parameter(4.0, "Footing width")
    embedment: float = parameter(1.0, "Embedment", low=0)
    mass: float = parameter(10_000.0, "Mass", "kg/m", 0)
    inertia: float = parameter(15_000.0, "Inertia", "kg·m²/m", 0)

    def build(self) -> Model:
        half, depth = self.footing_width / 2, self.embedment
        model = self._site(12 * half + 2 * depth, 6 * half + depth)
        if depth:
            model = _add(model, _box(-half, half, -depth), "", "")
        named, chain = _along(model, polygon([-half, complex(-half, -depth), complex(half, -depth), half])[:-1])
        footing = Footing(
            "footing", chain, (0.0, -depth / 2 or 0.0), (0.0, -FORCE), mass=self.mass, inertia=self.inertia
        )
        return add_probe(extend_to_infinity(settled(appended(named, "footings", footing), model)), 4 * half)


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
        model = self._site(-3.5 * far, max(2.5 * self.trench_depth, -far))
        model = _pressed(_add(model, _box(-edge, edge, -self.trench_depth), "fill", self.fill), [Curve(far, near)])
        return add_probe(extend_to_infinity(model), -near)


@dataclass(frozen=True)
class Tunnel(Template):
    title = "Tunnel"
    radius: float = parameter(3.0, "Inner radius")
    lining: float = parameter(0.3, "Lining", low=0)
    axis_depth: float = parameter(10.0, "Depth of axis")

    def build(self) -> Model:
        outer, axis = self.radius + self.lining, -1j * self.axis_depth
        _require(outer < 0.99 * self.axis_depth, "The tunnel must lie below the surface.")
        model = self._site(4 * self.axis_depth, 2 * self.axis_depth)
        if self.lining:
            model = _add(model, circle(axis, outer), "lining", "concrete")
        model = _add(model, circle(axis, self.radius), "", "")
        start, end = (axis + cmath.rect(self.radius, math.radians(angle)) for angle in (240, 300))
        floor = Curve(start, end, math.pi / 3)
        return add_probe(extend_to_infinity(_pressed(model, [floor])), 0j)


@dataclass(frozen=True)
class Cavity(Template):
    title = "Pressurised cavity"
    frequency: float = parameter(80.0, "Frequency", "Hz")
    radius: float = parameter(2.0, "Radius")
    extent: float = parameter(12.0, "Radius shown")

    def build(self) -> Model:
        _require(self.extent > 1.01 * self.radius, "The radius shown must be larger than the cavity's.")
        model = _add(_add(self._start(), circle(0j, self.extent), "ground", "ground"), circle(0j, self.radius), "", "")
        rim = model.subdomains[0].boundary
        model = appended(model, "unbounded", Unbounded("far field", "ground", (*rim, rim[0]), (0.0, 0.0)))
        return add_probe(_pressed(model, circle(0j, self.radius)), (self.radius + self.extent) / 2)


TEMPLATES: tuple[type[Template], ...] = (HalfSpace, LayeredSite, StripFooting, Trench, Tunnel, Cavity)
