"""Where the near field of a layer table ends. That decides the cost and the picture, but not a linear answer."""

from __future__ import annotations

import math
from typing import NamedTuple

from sbfem_gui.geometry.curves import Curve, loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model import limits
from sbfem_gui.model.chains import Outlines, used_points
from sbfem_gui.model.derived.probes import section_point
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.ground.shapes import all_shapes
from sbfem_gui.model.ground.strata import ground_outline, strata, surface_curves
from sbfem_gui.model.material_entries import material_complaints
from sbfem_gui.model.numbers import round_step
from sbfem_gui.model.signals import top_frequency
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Layer, Model, as_complex

# Beside and below the works, as a fraction of their size. It is less where that would be many wavelengths.
MARGIN, LEAST_MARGIN, MARGIN_WAVES = 0.15, 0.03, 2.0
# Small works still get a picture of some waves.
SHOWN_WAVES, SHOWN_SIZES = 4.0, 10.0
# The waves that show in a pulse are this many times as long as its shortest.
PULSE = 2.0
# The depth, as a fraction of the width, unless that is more wavelengths than these.
DEPTH, DEPTH_WAVES = 0.4, 3.0
# Probes and spare points are taken in up to so many widths away. Farther ones are cheaper in the far field.
WELCOME = 1.0
USUAL_WAVELENGTH = 10.0
# Far layers soften as level ground does, so they must start where the works no longer add much strain.
SOIL_DEPTHS = 6.0


class Box(NamedTuple):
    left: float
    right: float
    bottom: float


def near_field(model: Model) -> Box:
    assert model.ground
    works, wavelength = _works(model), _wavelength(model, model.layers[-1:])
    # An incident wave is seen in the soft layers. Four of the rock's own would cost many times as much.
    shown = _wavelength(model, model.layers) if model.waves else wavelength * (PULSE if model.signal else 1)
    low, _, high, _ = bounding_box(works)
    lowest = min([low.imag, *(level for stratum in strata(model.ground) for level in stratum[1:] if level > -math.inf)])
    size = max(high.real - low.real, high.imag - low.imag) or wavelength
    width = max(high.real - low.real, min(SHOWN_WAVES * shown, SHOWN_SIZES * size), (high.imag - lowest) / 2)
    middle = (low.real + high.real) / 2
    centre = complex(middle, high.imag)
    near = [place for place in _places_of_interest(model) if abs(place - centre) <= (0.5 + WELCOME) * width]
    low, _, high, _ = bounding_box([*works, *near, complex(middle, lowest)])
    margin = min(MARGIN * width, max(MARGIN_WAVES * wavelength, LEAST_MARGIN * width))
    left, right = min(low.real - margin, middle - width / 2), max(high.real + margin, middle + width / 2)
    bottom = min(low.imag - margin, model.ground.level - min(DEPTH * (right - left), DEPTH_WAVES * wavelength))
    beside = SOIL_DEPTHS * softening_depth(model) if len(works) > 1 else 0.0
    across = [point.real for point in works]
    left, right = min(left, min(across) - beside), max(right, max(across) + beside)
    step = round_step(margin / 3)
    left = 0.0 if model.is_revolved else -_rounded_up(-left, step)
    return Box(left, _rounded_up(right, step), -_rounded_up(-bottom, step))


def near_outline(model: Model) -> list[Curve]:
    """The loop around the near field's ground."""
    box = near_field(model)
    return ground_outline(surface_curves(model, box.left, box.right), box.bottom)


def _rounded_up(value: float, step: float) -> float:
    return float(f"{math.ceil(value / step - 1e-9) * step:.14g}")


def _works(model: Model) -> list[complex]:
    """Points of all that must lie in the near field, on both sides of any axis."""
    assert model.ground
    curves = [curve for shape in all_shapes(model) for curve in shape.face[0]]
    if all(name in model.points for name in model.ground.surface):
        curves += Outlines(model).chain(model.ground.surface)
    named = [as_complex(model.points[name]) for name in used_points(model) if name in model.points]
    points = [*loop_points(curves), *named] or [complex(0, model.ground.level)]
    return [*points, *(-point.conjugate() for point in points)] if model.is_revolved else points


def softening_depth(model: Model) -> float:
    """To the base of the lowest layer that softens."""
    assert model.ground
    soils = softening_materials(model)
    bases = [own.base for own in strata(model.ground) if model.layers[own.layer].material in soils]
    return model.ground.level - min(filter(math.isfinite, bases), default=model.ground.level)


def _places_of_interest(model: Model) -> list[complex]:
    ends = [end for probe in model.probes for end in (probe.at, probe.to) if end]
    return [section_point(model, pair) for pair in (*ends, *model.points.values())]


def _wavelength(model: Model, layers: tuple[Layer, ...]) -> float:
    """Of shear waves at the highest frequency, in the slowest of these layers."""
    materials = [model.materials[layer.material] for layer in layers if layer.material in model.materials]
    speeds = [shear_speed(material) for material in materials if not any(material_complaints(material))]
    highest = top_frequency(model)
    if not speeds or highest < limits.SMALLEST_NUMBER:
        return USUAL_WAVELENGTH
    return min(speeds) / highest
