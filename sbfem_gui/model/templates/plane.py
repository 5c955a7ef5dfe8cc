"""Templates of long works, in plane strain."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace

from sbfem_gui.geometry.curves import Curve, circle, polygon
from sbfem_gui.model.bands import centres
from sbfem_gui.model.edits.conditions import FORCE, add_probe
from sbfem_gui.model.edits.entries import appended
from sbfem_gui.model.edits.faces import insert_pieces
from sbfem_gui.model.edits.figures import add_figure
from sbfem_gui.model.templates.base import (
    FILLS,
    Soil,
    Template,
    parameter,
    pressed,
    rectangle,
    require,
    with_chain,
    with_shape,
    with_size_parameter,
)
from sbfem_gui.model.values import Building, Footing, Model, Names, Probe, Subdomain, Unbounded, Variant


@dataclass(frozen=True)
class HalfSpace(Template):
    title = "Load on a half-space"
    load_width: float = parameter(4.0, "Load width")
    distance: float = parameter(10.0, "Receiver at x")

    def build(self) -> Model:
        return add_probe(
            pressed(self._ground(), [Curve(-self.load_width / 2, self.load_width / 2)]), (self.distance, 0.0)
        )

    def _ground(self) -> Model:
        return self._site()


@dataclass(frozen=True)
class LayeredSite(HalfSpace):
    title = "Layered site"
    soil_title = "The half-space"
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
            model = with_shape(self._site(), rectangle(-half, half, -depth), "pit", "")
            bottom_left, bottom_right, top_right, top_left = model.subdomains[0].boundary
            chain: Names = (top_left, bottom_left, bottom_right, top_right)
        else:
            model, chain = with_chain(self._site(), [Curve(-half, half)])
        reference = (0.0, -depth / 2 or 0.0)
        footing = Footing("footing", chain, reference, (0.0, -FORCE), mass=self.mass, inertia=self.inertia)
        return add_probe(appended(model, "footings", footing), (4 * half, 0.0))


@dataclass(frozen=True)
class Trench(Template):
    title = "Trench"
    frequency: float = parameter(30.0, "Frequency", "Hz")
    trench_depth: float = parameter(5.0, "Trench depth")
    trench_width: float = parameter(0.8, "Trench width")
    distance: float = parameter(8.0, "From the load")
    load_width: float = parameter(2.0, "Load width")
    fill: str = parameter("", "Fill", options=FILLS)

    def build(self) -> Model:
        edge = self.trench_width / 2
        near, far = -edge - self.distance, -edge - self.distance - self.load_width
        model = with_size_parameter(
            with_shape(self._site(), rectangle(-edge, edge, -self.trench_depth), "trench", self.fill), "height", "depth"
        )
        return add_probe(pressed(model, [Curve(far, near)]), (-near, 0.0))


@dataclass(frozen=True)
class Tunnel(Template):
    title = "Tunnel"
    radius: float = parameter(3.0, "Inner radius")
    lining: float = parameter(0.3, "Lining", low=0)
    axis_depth: float = parameter(10.0, "Depth of axis")

    def build(self) -> Model:
        outer, axis = self.radius + self.lining, -1j * self.axis_depth
        require(outer < 0.99 * self.axis_depth, "The tunnel must lie below the surface.")
        model = self._site()
        if self.lining:
            model = with_shape(model, circle(axis, outer), "lining", "concrete")
        model = with_shape(model, circle(axis, self.radius), "tunnel", "")
        start, end = (axis + cmath.rect(self.radius, math.radians(angle)) for angle in (240, 300))
        # Between its two points, a load follows the arcs that they lie on.
        return add_probe(pressed(model, [Curve(start, end)]), (0.0, 0.0))


@dataclass(frozen=True)
class Cavity(Template):
    title = "Pressurised cavity"
    frequency: float = parameter(80.0, "Frequency", "Hz")
    radius: float = parameter(2.0, "Radius")
    extent: float = parameter(12.0, "Radius shown")

    def build(self) -> Model:
        require(self.extent > 1.01 * self.radius, "The radius shown must be larger than the cavity's.")
        model = Model(self.title, materials={"ground": self.soil.material()}, frequencies=(self.frequency,))
        ring = [circle(0j, self.extent), [curve.reversed() for curve in reversed(circle(0j, self.radius))]]
        model = insert_pieces(model, [(Subdomain("ground", "ground"), ring)])
        rim = model.subdomains[0].boundary
        model = appended(model, "unbounded", Unbounded("far field", "ground", (*rim, rim[0]), (0.0, 0.0)))
        return add_probe(pressed(model, circle(0j, self.radius)), ((self.radius + self.extent) / 2, 0.0))


@dataclass(frozen=True)
class Railway(LayeredSite):
    title = "Railway, wall and building"
    frequency: float = parameter(40.0, "Highest band", "Hz")
    load_width: float = parameter(2.5, "Load width")
    distance: float = parameter(22.0, "Building at x")
    wall_depth: float = parameter(6.0, "Wall depth")

    def build(self) -> Model:
        require(self.load_width < 8, "The load must be narrower than the embankment's crest, 8 m.")
        require(self.distance >= 14, "The building must stand behind the wall, at x = 14 m or more.")
        model = with_shape(self._ground(), polygon([-7, 7, 4 + 2j, -4 + 2j]), "embankment", "compacted fill")
        model = with_size_parameter(
            with_shape(model, rectangle(12, 12.8, -self.wall_depth), "wall", "concrete"), "height", "depth"
        )
        model = add_figure(model, house := Building((self.distance, 0.0)))
        model = pressed(model, [Curve(2j - self.load_width / 2, 2j + self.load_width / 2)])
        floor = (self.distance + house.bay_width / 2, house.storey_height + house.slab)
        return replace(
            model,
            probes=(Probe(floor, "first floor"), Probe((self.distance - 1, 0.0), "garden")),
            variants=(Variant("no wall", without=("wall",)), Variant("deep wall", {"depth": 2 * self.wall_depth})),
            frequencies=centres(self.frequency / 5, self.frequency),
            bands=True,
        )
