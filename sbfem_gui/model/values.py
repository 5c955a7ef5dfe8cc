"""The model as immutable values. Field names are the keys of the model file; units are SI."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, cast

Pair = tuple[float, float]
Vector = tuple[float, float] | tuple[float, float, float]
Names = tuple[str, ...]
Plane = Literal["strain", "stress"]
Geometry = Literal["plane", "axisymmetric"]
Motion = Literal["displacement", "velocity", "acceleration"]


class Usual(str):
    """A default that can be told from the same word when that is given."""


class Samples(tuple[float, ...]):
    """Many plain numbers that are known to be sound. Going through a record after each edit would take too long."""


@dataclass(frozen=True, kw_only=True)
class Curves:
    """G/Gmax and the damping ratio against shear strain: a table, in fractions, or Darendeli's.

    His follow from the `plasticity` index in %, the overconsolidation ratio and the mean effective `stress`.
    """

    strain: tuple[float, ...] = ()
    modulus: tuple[float, ...] = ()
    damping: tuple[float, ...] = ()
    plasticity: float | None = None
    ocr: float = 1.0
    stress: float | None = None


@dataclass(frozen=True)
class Material:
    """`given` has the speeds that the user chose in place of moduli. They stay when another value is changed."""

    young: float
    poisson: float
    density: float
    damping: float = 0.0
    given: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    curves: Curves | None = None


@dataclass(frozen=True, kw_only=True)
class MaterialEntry:
    """A material as it is typed or filed: `shear_speed` may stand for `young`, and `pressure_speed` for `poisson`."""

    young: float | None = None
    shear_speed: float | None = None
    poisson: float | None = None
    pressure_speed: float | None = None
    density: float
    damping: float = 0.0
    curves: Curves | None = None


@dataclass(frozen=True)
class Arc:
    ends: tuple[str, str]
    through: Pair


@dataclass(frozen=True)
class Layer:
    """A last layer without a thickness is a half-space. One with a thickness lies on rigid bedrock."""

    material: str
    thickness: float | None = None


@dataclass(frozen=True)
class Ground:
    """Layers from `level` down. The `surface` cuts them or raises the first, and goes on level to both sides.

    The water table lies `water_depth` below the level. It bears only on the stress in Darendeli's curves.
    """

    layers: tuple[Layer, ...]
    level: float = 0.0
    surface: Names = ()
    water_depth: float | None = None


@dataclass(frozen=True)
class Building:
    """A frame of walls and slabs. `at` is its lower left corner; heights and widths are from centre to centre."""

    at: Pair
    storeys: int = 2
    storey_height: float = 3.0
    bays: int = 2
    bay_width: float = 4.0
    wall: float = 0.3
    slab: float = 0.25


@dataclass(frozen=True)
class Piles:
    """`at` is the middle of the first pile's head."""

    at: Pair
    count: int = 3
    spacing: float = 2.0
    width: float = 0.5
    length: float = 8.0


@dataclass(frozen=True)
class Subdomain:
    """With the name of a `footing`, it is rigid and part of that footing.

    On a `Ground` it is a shape, which may be `void` or `off`, and a `building` or `piles` in place of a boundary.
    """

    name: str = ""
    material: str = ""
    boundary: Names = ()
    centre: Pair | None = None
    holes: tuple[Names, ...] = ()
    footing: str | None = None
    void: bool = False
    off: bool = False
    building: Building | None = None
    piles: Piles | None = None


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
    uz: float | None = None

    @property
    def is_moved(self) -> bool:
        return bool(self.ux or self.uy or self.uz)


@dataclass(frozen=True)
class Spectrum:
    """What multiplies a load: `factors` at `frequencies`, or an unbalance's (f / `rated`)². It may be `turning`."""

    frequencies: tuple[float, ...] = ()
    factors: tuple[float, ...] = ()
    rated: float | None = None
    turning: Literal["no", "counter-clockwise", "clockwise"] = "no"


@dataclass(frozen=True)
class Load:
    along: Names = ()
    at: str | None = None
    pressure: float | None = None
    traction: Vector | None = None
    force: Vector | None = None
    phase: float = 0.0
    spectrum: Spectrum | None = None


@dataclass(frozen=True)
class Footing:
    """`moment` and `inertia` are about z. `torque` and `polar_inertia` are about the axis of a body of revolution."""

    name: str = ""
    along: Names = ()
    reference: Pair | None = None
    force: Vector = (0.0, 0.0)
    moment: float = 0.0
    phase: float = 0.0
    mass: float = 0.0
    inertia: float = 0.0
    spectrum: Spectrum | None = None
    torque: float = 0.0
    polar_inertia: float = 0.0


@dataclass(frozen=True)
class Wave:
    """A plane wave that rises through the half-space, or the motion of rigid bedrock.

    An `outcrop` amplitude is that of the rock's bare surface, which is twice the wave's own.
    """

    type: Literal["P", "SV", "SH"]
    angle: float = 0.0
    amplitude: float = 1.0
    at: Pair | None = None
    phase: float = 0.0
    outcrop: bool = False


@dataclass(frozen=True, kw_only=True)
class Signal:
    """What multiplies every load, prescribed motion and wave, in time.

    It is a `ricker` pulse or a tone `burst` of that frequency, a `hammer` blow of that length, or `values` at every
    `step` or at their own `times`.
    """

    name: str = ""
    ricker: float | None = None
    hammer: float | None = None
    burst: float | None = None
    cycles: float = 5.0
    delay: float | None = None
    step: float | None = None
    duration: float | None = None
    highest: float | None = None
    of: Motion = cast(Motion, Usual("displacement"))  # noqa: RUF009
    times: tuple[float, ...] = ()
    values: tuple[float, ...] = field(default=(), repr=False, hash=False)


@dataclass(frozen=True)
class Probe:
    """A pinned point or, with `to`, a line."""

    at: Vector
    name: str = ""
    to: Vector | None = None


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
    strain_ratio: float = 0.65
    softening: bool = True


@dataclass(frozen=True)
class Variant:
    """The model with other values of some parameters, `without` some subdomains, or under another `signal`.

    That signal has the `highest` and the `of` of the model's, unless it gives its own.
    """

    name: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    without: Names = ()
    signal: Signal | None = None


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
    ground: Ground | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    variants: tuple[Variant, ...] = ()
    bands: bool = False
    geometry: Geometry = "plane"
    waves: tuple[Wave, ...] = ()
    signal: Signal | None = None

    @property
    def is_shaken(self) -> bool:
        """Whether some motion is given, and not only forces."""
        return bool(self.waves) or any(support.is_moved for support in self.supports)

    @property
    def is_revolved(self) -> bool:
        return self.geometry == "axisymmetric"

    def total(self, unit: str) -> str:
        """The unit of a force or a mass: per metre of thickness, unless the model is revolved."""
        return unit if self.is_revolved else f"{unit}/m"

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.ground.layers if self.ground else ()


def as_complex(pair: Vector) -> complex:
    """Geometry is done on complex numbers: x + iy."""
    return complex(pair[0], pair[1])


def as_pair(point: complex) -> Pair:
    return (float(point.real), float(point.imag))


def as_triple(vector: Vector) -> tuple[float, float, float]:
    return vector if len(vector) == 3 else (vector[0], vector[1], 0.0)
