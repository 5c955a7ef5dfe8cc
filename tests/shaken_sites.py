"""Ground under incident waves, and the same ground with its near field ending elsewhere."""

from dataclasses import replace

import numpy as np

from sbfem_gui import Arc, Model, Subdomain, Unbounded
from sbfem_gui.model.edits.conform import conform
from sbfem_gui.model.ground.near_field import Box
from sbfem_gui.model.laying import lay
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Building, Ground, Layer, Material, as_pair
from tests.builders import ROCK, SAND, circle

CLAY = Material(6e7, 0.42, 1700, 0.04)
CONCRETE = Material(3e10, 0.2, 2400, 0.02)


def table(layers, below, *waves, surface=(), **changes):
    """`layers` are (material, thickness); `below` is None for rigid bedrock."""
    strata = [*layers, (below, None)] if below else layers
    points = {f"S{index}": point for index, point in enumerate(surface)}
    model = Model(
        materials={f"m{index}": material for index, (material, _) in enumerate(strata)},
        points=points,
        ground=Ground(tuple(Layer(f"m{i}", thickness) for i, (_, thickness) in enumerate(strata)), 0.0, tuple(points)),
        waves=waves,
        frequencies=(6.0,),
    )
    return replace(model, **changes)


def with_tunnel(model, radius=2.0, centre=-3 - 6j):
    points, arcs = circle(radius, centre=centre)
    parts = (*model.subdomains, Subdomain("tunnel", boundary=tuple(points), void=True))
    return replace(model, points={**model.points, **points}, arcs=arcs, subdomains=parts)


def with_building(model, at=(9.0, 0.0)):
    parts = (*model.subdomains, Subdomain("building", "concrete", building=Building(at, storeys=1, bays=1)))
    return replace(model, materials={**model.materials, "concrete": CONCRETE}, subdomains=parts)


def ending_at(model, left, right, bottom, rim="box"):
    """A table, made by hand. The half-space's `rim` is a "box", a "polygon" or "arcs"."""
    laid = lay(model, Box(left, right, bottom)).model
    if rim == "box":
        return laid
    laid = conform(Topology(laid))
    names, width = laid.unbounded[-1].boundary, right - left
    points = {**laid.points, names[1]: (left + 0.1 * width, bottom), names[2]: (right - 0.15 * width, bottom - 2)}
    ends = [complex(*points[name]) for name in names[1:3]]
    bulge = Arc(names[1:3], as_pair(sum(ends) / 2 - 0.15j * (ends[1] - ends[0])))
    return replace(laid, points=points, arcs=(*laid.arcs, *[bulge] * (rim == "arcs")))


def round_hollow(radius, fill, *waves, **changes):
    """A semicircular valley in rock or, without a `fill`, a canyon."""
    points, arcs = {"A": (-radius, 0), "B": (0, -radius), "C": (radius, 0)}, []
    for ends, x in ((("A", "B"), -1), (("B", "C"), 1)):
        arcs.append(Arc(ends, (x * radius / 2**0.5, -radius / 2**0.5)))
    hollow = Subdomain("valley", "fill" if fill else "", tuple("ABC"), void=not fill)
    materials = {"m0": ROCK, "fill": fill or SAND}
    return table(
        [], ROCK, *waves, materials=materials, points=points, arcs=tuple(arcs), subdomains=(hollow,), **changes
    )


def bare_canyon(radius, *waves, **changes):
    """With no near field at all."""
    far = (Unbounded("rock", "m0", tuple("ABC"), (0, 0)),)
    return replace(round_hollow(radius, None, *waves, **changes), ground=None, subdomains=(), unbounded=far)


def spread(left, right, bottom, top=0.0, count=40):
    return [left, bottom] + [right - left, top - bottom] * (np.arange(1, count + 1)[:, None] * [0.75488, 0.56984] % 1)


def in_space(points):
    return np.pad(np.asarray(points, float), ((0, 0), (0, 1)))
