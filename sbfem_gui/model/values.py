"""The model as immutable values. Field names are the keys of the model file; units are SI."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Pair = tuple[float, float]
Names = tuple[str, ...]
Plane = Literal["strain", "stress"]


@dataclass(frozen=True)
class Material:
    """`given` names the two elastic constants that the user chose. They stay when another value is changed."""

    young: float
    poisson: float
    density: float
    damping: float = 0.0
    given: tuple[str, str] = field(default=("young", "poisson"), compare=False)


@dataclass(frozen=True, kw_only=True)
class MaterialEntry:
    """A material as it is typed or filed: `shear_speed` may stand for `young`, and `pressure_speed` for `poisson`."""

    young: float | None = None
    shear_speed: float | None = None
    poisson: float | None = None
    pressure_speed: float | None = None
    density: float
    damping: float = 0.0


@dataclass(frozen=True)
class Arc:
    ends: tuple[str, str]
    through: Pair


@dataclass(frozen=True)
class Subdomain:
    """With the name of a `footing`, it is rigid and part of that footing."""

    name: str = ""
    material: str = ""
    boundary: Names = ()
    centre: Pair | None = None
    holes: tuple[Names, ...] = ()
    footing: str | None = None


@dataclass(frozen=True)
class Unbounded:
    name: str = ""
    material: str = ""
    boundary: Names = ()
    centre: Pair | None = None
    direction: Pair | None = None


@dataclass(frozen=True)
class Support:
    along: Names = ()
    at: str | None = None
    ray: str | None = None
    ux: float | None = None
    uy: float | None = None
    phase: float = 0.0


@dataclass(frozen=True)
class Load:
    along: Names = ()
    at: str | None = None
    pressure: float | None = None
    traction: Pair | None = None
    force: Pair | None = None
    phase: float = 0.0


@dataclass(frozen=True)
class Footing:
    name: str = ""
    along: Names = ()
    reference: Pair | None = None
    force: Pair = (0.0, 0.0)
    moment: float = 0.0
    phase: float = 0.0
    mass: float = 0.0
    inertia: float = 0.0


@dataclass(frozen=True)
class Probe:
    """A pinned point or, with `to`, a line."""

    at: Pair
    name: str = ""
    to: Pair | None = None


@dataclass(frozen=True)
class Settings:
    scheme: Literal["spectral", "central-difference"] = "spectral"
    tolerance: float = 1e-3
    order: int | None = None
    element_size: float | None = None
    radial_order: int | None = None
    steps: int | None = None
    start: float = 1e-6
    truncation: float = 2.0
    far_damping: float = 1.0


@dataclass(frozen=True)
class Model:
    title: str = ""
    plane: Plane = "strain"
    materials: Mapping[str, Material] = field(default_factory=dict)
    points: Mapping[str, Pair] = field(default_factory=dict)
    arcs: tuple[Arc, ...] = ()
    subdomains: tuple[Subdomain, ...] = ()
    unbounded: tuple[Unbounded, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    footings: tuple[Footing, ...] = ()
    probes: tuple[Probe, ...] = ()
    frequencies: tuple[float, ...] = ()
    solver: Settings = Settings()


def as_complex(pair: Pair) -> complex:
    """Geometry is done on complex numbers: x + iy."""
    return complex(pair[0], pair[1])


def as_pair(point: complex) -> Pair:
    return (float(point.real), float(point.imag))
