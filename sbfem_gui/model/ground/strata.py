"""The levels of a layer table, and the ground's surface."""

from __future__ import annotations

import math
from typing import NamedTuple

from sbfem_gui.geometry.curves import Curve, polygon
from sbfem_gui.model.chains import Outlines
from sbfem_gui.model.sums import minus
from sbfem_gui.model.values import Ground, Model


class Stratum(NamedTuple):
    """A layer between two heights. A half-space has its `base` at minus infinity."""

    layer: int
    top: float
    base: float


def strata(ground: Ground) -> list[Stratum]:
    """From the top. Layers that have no thickness, or an impossible one, are left out."""
    found, top = [], float(ground.level)
    for index, layer in enumerate(ground.layers):
        if layer.thickness is None and index == len(ground.layers) - 1:
            found.append(Stratum(index, top, -math.inf))
        elif layer.thickness and layer.thickness > 0:
            found.append(Stratum(index, top, minus(top, float(layer.thickness))))
            top = found[-1].base
    return found


def surface_curves(model: Model, left: float, right: float) -> list[Curve]:
    """From left to right, continued level to two places beyond its points, but not across an axis."""
    assert model.ground
    left = max(left, 0.0) if model.is_revolved else left
    names, outlines = model.ground.surface, Outlines(model)
    if not names or any(name not in model.points for name in names):
        return [Curve(complex(left, model.ground.level), complex(right, model.ground.level))]
    if outlines.point(names[0]).real > outlines.point(names[-1]).real:
        names = names[::-1]
    first, last = outlines.point(names[0]), outlines.point(names[-1])
    curves = [Curve(complex(left, first.imag), first), *outlines.chain(names), Curve(last, complex(right, last.imag))]
    return [curve for curve in curves if curve.start != curve.end]


def ground_outline(surface: list[Curve], bottom: float) -> list[Curve]:
    """The loop around all that lies beneath a surface."""
    start, end = surface[0].start, surface[-1].end
    return surface + polygon([end, complex(end.real, bottom), complex(start.real, bottom), start])[:-1]
