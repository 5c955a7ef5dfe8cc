"""How finely to discretise: from the tolerance for the spectral scheme, from the paper's rule for its own."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from sbfem_gui.geometry.curves import cross, loop_area
from sbfem_gui.mesh.boxes import box_sides
from sbfem_gui.model import limits
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Material, Model

PAPER_ORDER = 9
PAPER_STEPS_PER_WAVE = 65
PAPER_POINTS_PER_WAVE = 12
MOST_PAPER_POINTS = 500
# Surface waves are up to this much shorter than shear waves.
RAYLEIGH_MARGIN = 1.1
# An element may be this many times as long as its distance from a singular point.
SPREAD = 3.5
# Each element toward a singular point is this fraction of the one before.
GRADING = 0.15
# The power of the sine in `skew_allowance`, times the degree. Measured on sites up to 60 times as wide as deep.
SKEW = 1.5
# The angle of a complex path that nothing limits.
STEEPEST = math.pi / 4


class Reach(NamedTuple):
    """How far into the far field a solution must be physical, in metres: `ahead` where rays run along `heading`."""

    all_round: float = 0.0
    heading: complex = 0j
    ahead: float = 0.0

    @property
    def farthest(self) -> float:
        return max(self.all_round, self.ahead)

    def toward(self, heading: complex) -> float:
        return self.farthest if heading and abs(heading - self.heading) < 1e-3 else self.all_round


NO_REACH = Reach()


@dataclass(frozen=True)
class Resolution:
    """An element is no longer than `element_size`, nor than `wavelengths` shear wavelengths at `frequency`.

    `level` counts refinements, which have raised the degrees by `gain` in all; the first raises them by `first_gain`.
    """

    order: int
    radial_order: int
    frequency: float
    wavelengths: float
    element_size: float
    tolerance: float
    graded: bool = True
    level: int = 0
    gain: int = 0
    first_gain: int = 2
    reach: Reach = NO_REACH

    @property
    def digits(self) -> float:
        return -math.log10(self.tolerance)

    @property
    def first_order(self) -> int:
        return self.order - self.gain

    def size(self, material: Material) -> float:
        by_wave = self.wavelengths * shear_speed(material) / self.frequency if self.frequency else math.inf
        return min(self.element_size, by_wave)

    def skew_allowance(self, sine: float) -> float:
        """How much shorter elements must be where rays meet them at an angle with this sine.

        A derivative across such an element is the small difference of two along it, which magnifies their errors.
        """
        return min(1.0, sine / math.sqrt(0.5)) ** (SKEW / self.first_order)

    def richer(self, levels: int = 1) -> Resolution:
        """By two degrees a level, since a symmetric field gains nothing from every other degree."""
        more = 2 * levels if self.level or not levels else self.first_gain + 2 * (levels - 1)
        order, radial_order = self.order + more, self.radial_order + more
        return replace(self, order=order, radial_order=radial_order, level=self.level + levels, gain=self.gain + more)


def steepest_path(topology: Topology, frequency: float) -> float:
    """A complex path steeper than the angle at which rays leave the boundary lets spurious waves grow along it.

    Where the centre is within two wavelengths of the boundary they have no room to, and twice that angle is safe.
    """
    angle, boxes = STEEPEST, box_sides(topology)
    for far in (far for index, far in enumerate(topology.far_fields) if index not in boxes):
        wavelength = shear_speed(topology.material(far.item)) / frequency if frequency else math.inf
        for curve in topology.graph.curves(far.chain):
            for point, tangent in ((curve.point(t), curve.tangent(t)) for t in curve.stations(0.2)):
                is_near = far.centre is not None and cross(far.ray(point), tangent) < 2 * wavelength
                angle = min(angle, (1 + is_near) * math.asin(min(1.0, cross(far.heading(point), tangent))))
    return max(angle, 0.02)


def half_phase_for(degree: int, error: float) -> float:
    """The radians in half an interval at which the first Legendre term beyond a degree is as large as the error."""
    odd_factorial = math.prod(range(1, 2 * degree + 4, 2))
    return (error * odd_factorial / math.sqrt(2 * degree + 3)) ** (1 / (degree + 1))


def shortest_pressure_wave(model: Model, frequency: float) -> float:
    used = {part.material for part in model.subdomains} | {part.material for part in model.unbounded}
    speed = min(pressure_speed(model.materials[name], model.plane) for name in used)
    return speed / frequency if frequency else math.inf


def paper_resolution(topology: Topology, reach: Reach = NO_REACH) -> Resolution:
    """One mesh serves all frequencies: the paper applies its rule at the highest."""
    model, settings = topology.model, topology.model.solver
    frequency = max(model.frequencies)
    wavelength = shortest_pressure_wave(model, frequency)
    order = settings.order or PAPER_ORDER
    if settings.element_size and not settings.order:
        longest = min(settings.element_size, max(span.curve.length for span in topology.graph.spans))
        order = max(4, math.ceil(PAPER_POINTS_PER_WAVE * longest / wavelength) - 1)
        if order > MOST_PAPER_POINTS:
            text = f"At {frequency:g} Hz, elements of {longest:g} m would need {order:.3g} points each."
            raise InputError(f"{text} Check the units, or use shorter elements.")
    size = settings.element_size or min((order + 1) * wavelength / PAPER_POINTS_PER_WAVE, topology.size / 3)
    return Resolution(order, order, frequency, math.inf, size, settings.tolerance, graded=False, reach=reach)


def cell_count(topology: Topology, resolution: Resolution) -> float:
    """Roughly how many cells the waves need, from areas and lengths alone."""
    graph, reach, count = topology.graph, resolution.reach.farthest, 0.0
    for region in topology.regions:
        size = resolution.size(topology.material(region.item))
        area = sum(loop_area(graph.curves(loop)) for loop in region.loops)
        count += max(area / size**2, sum(curve.length for curve in graph.curves(region.loops[0])) / size / 2)
    for far in topology.far_fields:
        size = resolution.size(topology.material(far.item))
        count += sum(curve.length for curve in graph.curves(far.chain)) / size * (1 + reach / size / 4)
    return count


def refuse_too_fine(topology: Topology, resolution: Resolution) -> None:
    """Before anything is built."""
    reach, count = resolution.reach.farthest, cell_count(topology, resolution)
    if count > limits.CELLS:
        unknowns = 4 * resolution.order * count
        far_out = f", out to {reach:.3g} m into the far field," if reach else ""
        raise InputError(
            f"At {resolution.frequency:g} Hz the model{far_out} needs about {unknowns:.1e} unknowns in {count:.1e} "
            f"cells, which would not fit in memory (the limit is {limits.CELLS:,} cells). "
            "Check the units, lower the frequency, or use a smaller model or larger elements."
        )
