"""Templates of round works, which are revolved about x = 0."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.edits.entries import appended
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.sums import minus
from sbfem_gui.model.templates.base import (
    FILLS,
    Template,
    parameter,
    pressed,
    rectangle,
    require,
    with_chain,
    with_shape,
    with_size_parameter,
)
from sbfem_gui.model.values import Footing, Load, Model, Pair, Probe, Spectrum, Variant

DIRECTIONS = {(0.0, -1.0): "Vertical", (1.0, 0.0): "Horizontal"}


@dataclass(frozen=True)
class Revolved(Template):
    geometry = "axisymmetric"
    frequency: float = parameter(30.0, "Frequency", "Hz")
    distance: float = parameter(20.0, "Receiver at x")

    def _with_receiver(self, model: Model, radius: float) -> Model:
        require(self.distance > radius, f"The receiver must lie beyond the works, at more than {radius:g} m.")
        return appended(model, "probes", Probe((self.distance, 0.0), "receiver"))


@dataclass(frozen=True)
class PointLoad(Revolved):
    title = "Point load"
    force: float = parameter(10e3, "Force", "N")
    direction: Pair = parameter((0.0, -1.0), "Direction", options=DIRECTIONS)

    def build(self) -> Model:
        load = Load(at="A", force=_scaled(self.direction, self.force))
        return self._with_receiver(replace(self._site(), points={"A": (0.0, 0.0)}, loads=(load,)), 0)


@dataclass(frozen=True)
class MachineFoundation(Revolved):
    title = "Round machine foundation"
    frequency: float = parameter(25.0, "Running speed", "Hz")
    radius: float = parameter(3.0, "Radius")
    height: float = parameter(2.0, "Height")
    embedment: float = parameter(1.0, "Embedment", low=0)
    mass: float = parameter(20e3, "Machine's mass", "kg", 0)
    force: float = parameter(50e3, "Unbalance", "N")
    direction: Pair = parameter((0.0, -1.0), "Direction", options=DIRECTIONS)

    def build(self) -> Model:
        require(self.embedment <= self.height, "The embedment cannot be more than the height.")
        top, name = minus(self.height, self.embedment), "foundation"
        model = with_shape(self._site(), rectangle(0, self.radius, -self.embedment or 0.0, top), name, "concrete")
        force, spectrum = _scaled(self.direction, self.force), Spectrum(rated=self.frequency)
        footing = Footing(name, reference=(0.0, top), force=force, mass=self.mass, spectrum=spectrum)
        model = replace(model, subdomains=(replace(model.subdomains[0], footing=name),), footings=(footing,))
        return self._with_receiver(model, self.radius)


@dataclass(frozen=True)
class Pile(Revolved):
    title = "Pile"
    distance: float = parameter(14.0, "Receiver at x")
    diameter: float = parameter(1.0, "Diameter")
    length: float = parameter(10.0, "Length in ground")
    standing: float = parameter(1.0, "Above ground", low=0)
    force: float = parameter(100e3, "Force on the head", "N")
    direction: Pair = parameter((0.0, -1.0), "Direction", options=DIRECTIONS)

    def build(self) -> Model:
        radius, head = self.diameter / 2, 1j * self.standing
        model = with_shape(self._site(), rectangle(0, radius, -self.length, self.standing), "pile", "concrete")
        named, chain = with_chain(model, [Curve(head, head + radius)])
        load = Load(chain, traction=_scaled(self.direction, float(f"{self.force / (math.pi * radius**2):.6g}")))
        return self._with_receiver(settled(appended(named, "loads", load), model), radius)


@dataclass(frozen=True)
class RingTrench(Revolved):
    title = "Ring trench"
    load_radius: float = parameter(1.5, "Radius of the load")
    radius: float = parameter(7.0, "Inner radius")
    trench_width: float = parameter(0.8, "Trench width")
    trench_depth: float = parameter(5.0, "Trench depth")
    fill: str = parameter("", "Fill", options=FILLS)

    def build(self) -> Model:
        require(self.load_radius < self.radius, "The load must lie within the trench's inner radius.")
        outer = self.radius + self.trench_width
        model = with_shape(self._site(), rectangle(self.radius, outer, -self.trench_depth), "trench", self.fill)
        model = pressed(with_size_parameter(model, "height", "depth"), [Curve(0j, self.load_radius)])
        return self._with_receiver(replace(model, variants=(Variant("no trench", without=("trench",)),)), outer)


def _scaled(direction: Pair, size: float) -> Pair:
    return direction[0] * size, direction[1] * size
