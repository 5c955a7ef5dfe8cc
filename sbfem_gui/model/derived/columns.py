"""The level ground that lies far to each side of a model, in which an incident wave has its free field."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfem_gui.model.derived.restraints import held_rays
from sbfem_gui.model.excitation import phasor
from sbfem_gui.model.numbers import point_text
from sbfem_gui.model.problems import InputError, Item, label
from sbfem_gui.model.soil.zones import Zone
from sbfem_gui.model.topology import PARALLEL, Ray, Topology
from sbfem_gui.model.values import Material, Plane, Wave, as_complex, as_pair

# The component that a vertical wave moves along.
WAVE_AXES = {"SV": 0, "P": 1, "SH": 2}
NO_FREE_FIELD = "A wave has no free field here:"
NO_AXIS = "A plane wave has no axis, so an axisymmetric model cannot take one. Use a plane model."


class Slab(NamedTuple):
    """A material between two heights, from the topology's origin. Either may be infinite. It is part of an `item`."""

    material: Material
    top: float
    base: float
    item: Item | None = None


# From the top. One that ends at a finite depth lies on rigid bedrock, and an empty one is that bedrock alone.
Column = tuple[Slab, ...]


def is_on_bedrock(column: Column) -> bool:
    return not column or column[-1].base > -math.inf


def slabs_at(column: Column, heights: np.ndarray) -> np.ndarray:
    return np.searchsorted([-slab.base for slab in column[:-1]], -heights)


def in_sublayers(column: Column, zones: Sequence[Zone | None], plane: Plane) -> Column:
    """With a zone for each slab that has softened."""
    slabs = []
    for slab, zone in zip(column, zones):
        slabs += [Slab(*own) for own in zone.sublayers(plane, zone.lattice.levels())] if zone else [slab]
    return tuple(slabs)


def columns_of(topology: Topology) -> tuple[Column, Column]:
    """To the left and to the right. Raises `InputError` if the model's waves have no free field."""
    left, right = far_layers(topology)
    zones, plane = topology.softening.zones, topology.model.plane
    sides = [left] if are_alike(left, right, topology.graph.tolerance) else [left, right]
    found = [in_sublayers(side, [slab.item and zones.get(slab.item) for slab in side], plane) for side in sides]
    return found[0], found[-1]


def far_layers(topology: Topology) -> tuple[Column, Column]:
    """As `columns_of`, but with a slab for each far field, whether or not that has softened."""
    if not topology.far_fields:
        if not topology.model.supports:
            raise InputError("A wave needs ground to come through. Extend the model to infinity, or support it.")
        return (), ()
    for ray in (ray for ray in topology.rays if not _is_level(ray)):
        _check_sloping(topology, ray)
    found = [column for side in (-1, 1) if (column := _column(topology, side))]
    left, right = (found[0], found[-1]) if found else [_full_space(topology)] * 2
    if is_on_bedrock(left) != is_on_bedrock(right):
        raise InputError(f"{NO_FREE_FIELD} one side lies on rigid bedrock, and the other on a half-space.")
    if math.inf in (left[0].top, right[0].top) and not are_alike(left, right, topology.graph.tolerance):
        raise InputError(f"{NO_FREE_FIELD} the ground has no surface, and its two sides differ.")
    return left, right


def has_two_sides(topology: Topology) -> bool:
    """Whether waves have two free fields, which meet in the half-space."""
    if not topology.model.waves:
        return False
    left, right = far_layers(topology)
    return not are_alike(left, right, topology.graph.tolerance) and not is_on_bedrock(left)


def bedrock_motion(topology: Topology) -> np.ndarray:
    """Along x, y and z. Every support moves with it. It is zero where waves come through a half-space."""
    motion = np.zeros(3, complex)
    if topology.model.waves and is_on_bedrock(far_layers(topology)[0]):
        for wave in topology.model.waves:
            motion[WAVE_AXES[wave.type]] += wave.amplitude * phasor(wave.phase)
    return motion


def anchor_of(topology: Topology, wave: Wave) -> complex:
    """Where the wave has its amplitude and its phase, from the topology's origin."""
    if wave.at:
        return as_complex(wave.at) - topology.origin
    floor = min(column[-1].top if column else 0.0 for column in far_layers(topology))
    return complex(-topology.origin.real, floor if floor < math.inf else -topology.origin.imag)


def _is_level(ray: Ray) -> bool:
    return abs(ray.direction.imag) < PARALLEL


def _material(topology: Topology, far: int | None) -> Material | None:
    return None if far is None else topology.material(topology.far_fields[far].item)


def _ray_name(topology: Topology, ray: Ray) -> str:
    far = topology.far_fields[ray.left if ray.left is not None else ray.right or 0]
    place = point_text(as_pair(topology.graph.vertices[ray.vertex] + topology.origin))
    return f"the ray of {label(topology.model, far.item)} from {place}"


def _check_sloping(topology: Topology, ray: Ray) -> None:
    """It must lie within one material, or be a line of symmetry that every wave respects."""
    sides, held = {_material(topology, ray.left), _material(topology, ray.right)}, held_rays(topology).get(ray.vertex)
    name = _ray_name(topology, ray)
    if len(sides) == 1 and not held:
        return
    if None not in sides or abs(ray.direction.real) > PARALLEL:
        what = "a support" if held else "the ground's surface" if None in sides else "a boundary between materials"
        raise InputError(
            f"{NO_FREE_FIELD} {name} is {what}, and is tilted. Make it level, with its centre at its height."
        )
    for wave in topology.model.waves:
        own = held or set()
        fits = {"P": own - {2} == {0}, "SV": own - {2} == {1}, "SH": 2 not in own}[wave.type]
        if wave.angle or not fits:
            text = f"{name} makes this half of a symmetric model, and the {wave.type} wave lacks that symmetry."
            raise InputError(f"{NO_FREE_FIELD} {text} Draw both halves.")


def _column(topology: Topology, side: int) -> Column:
    """From the level rays that run to one side."""
    heights = {
        ray: topology.graph.vertices[ray.vertex].imag
        for ray in topology.rays
        if _is_level(ray) and side * ray.direction.real > 0
    }
    rays, held, slabs = sorted(heights, key=lambda ray: -heights[ray]), held_rays(topology), list[Slab]()
    top = math.inf
    for ray in rays:
        above, below = (None if far is None else topology.far_fields[far].item for far in (ray.left, ray.right)[::side])
        is_base = below is None and ray == rays[-1]
        if is_base and not held.get(ray.vertex, set()).issuperset(_moved_axes(topology)):
            text = f"nothing lies below {_ray_name(topology, ray)}. Add a half-space, or fix that ray as rigid bedrock."
            raise InputError(f"{NO_FREE_FIELD} {text}")
        if not is_base and (below is None or ray.vertex in held):
            what = "has a gap below it" if below is None else "is held, though it is not the ground's base"
            raise InputError(f"{NO_FREE_FIELD} {_ray_name(topology, ray)} {what}.")
        if above:
            slabs.append(Slab(topology.material(above), top, heights[ray], above))
        top = heights[ray]
        if below and ray == rays[-1]:
            slabs.append(Slab(topology.material(below), heights[ray], -math.inf, below))
    return tuple(slabs)


def _moved_axes(topology: Topology) -> set[int]:
    return {WAVE_AXES[wave.type] for wave in topology.model.waves}


def _full_space(topology: Topology) -> Column:
    materials = {topology.material(far.item) for far in topology.far_fields}
    if len(materials) > 1 or (all(ray.direction.imag > 0 for ray in topology.rays) and topology.rays):
        raise InputError(f"{NO_FREE_FIELD} the far field is neither level ground nor one material all round.")
    return (Slab(materials.pop(), math.inf, -math.inf),)


def are_alike(left: Column, right: Column, tolerance: float) -> bool:
    return len(left) == len(right) and all(
        one.material == other.material and all(a == b or abs(a - b) <= tolerance for a, b in zip(one[1:3], other[1:3]))
        for one, other in zip(left, right)
    )
