"""What templates are made of: their parameters, and the edits that a user has."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, ClassVar

from sbfem_gui.geometry.curves import Curve, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.edits.conditions import PRESSURE
from sbfem_gui.model.edits.dimensions import dimensions_of, resized
from sbfem_gui.model.edits.entries import appended
from sbfem_gui.model.edits.faces import insert_pieces
from sbfem_gui.model.edits.layers import with_profile
from sbfem_gui.model.edits.materials import checked, with_constant, with_library_material
from sbfem_gui.model.edits.naming import Namer
from sbfem_gui.model.edits.parameters import with_parameter
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.expressions import formula
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Geometry, Load, Material, Model, Names, Subdomain

FILLS = {"": "Open", **{name: name.capitalize() for name in LIBRARY}}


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
    soil_title: ClassVar[str] = "The ground"
    geometry: ClassVar[Geometry] = "plane"
    soil: Soil = Soil()
    frequency: float = parameter(20.0, "Frequency", "Hz")

    def build(self) -> Model:
        raise NotImplementedError

    def _site(self, *layers: tuple[str, float | None, Material]) -> Model:
        return with_profile(
            Model(self.title, frequencies=(self.frequency,), geometry=self.geometry),
            layers or [("ground", None, self.soil.material())],
        )


def rectangle(left: float, right: float, bottom: float, top: float = 0.0) -> list[Curve]:
    return polygon(bounding_box([complex(left, bottom), complex(right, top)]))


def with_shape(model: Model, curves: list[Curve], name: str, material: str) -> Model:
    """A material that the model lacks comes from the library. With none, the shape is an opening."""
    model = with_library_material(model, material) if material else model
    return insert_pieces(model, [(Subdomain(name, material, void=not material), [curves])])


def with_chain(model: Model, curves: list[Curve]) -> tuple[Model, Names]:
    namer = Namer(model, 1e-7 * min(curve.length for curve in curves))
    chain = namer.chain(curves)
    return namer.model, chain


def pressed(model: Model, curves: list[Curve]) -> Model:
    named, chain = with_chain(model, curves)
    return settled(appended(named, "loads", Load(chain, pressure=PRESSURE)), model)


def with_size_parameter(model: Model, key: str, name: str) -> Model:
    """One dimension of the last shape becomes a parameter, for variants and studies to change."""
    index = len(model.subdomains) - 1
    value = getattr(dimensions_of(model, index), key)
    return resized(with_parameter(model, name, value), index, key, formula(name, value))


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)
