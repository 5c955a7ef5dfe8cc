"""Seeded projects: two layers on a half-space, with stiff, thin structures in and on them."""

import numpy as np
import shapely
from shapely import box

from sbfem_gui.model.elasticity import from_shear_speed
from sbfem_gui.model.values import Load, Material, Model, Subdomain, Unbounded
from tests.builders import CASES

REFERENCES = CASES / "seeded-projects.npz"
SEEDS = range(4)
POINT_COUNT = 500
CONCRETE = Material(3e10, 0.2, 2400, 0.02)
ASPHALT = Material(8e9, 0.35, 2300, 0.05)


def piles(random):
    """Under a slab, with the load on the ground beside it."""
    count, spacing, width = random.integers(2, 5), random.uniform(2, 3), random.uniform(0.3, 0.6)
    shafts = [box(4 + i * spacing, -random.uniform(5, 8), 4 + i * spacing + width, 0) for i in range(count)]
    slab = box(3.5, 0, 4.5 + (count - 1) * spacing + width, random.uniform(0.4, 0.8))
    return [("concrete", shapely.union_all([slab, *shafts]))], 0.0


def pavement(random):
    """Asphalt on a slab, with the load on it, and a thin wall beside it."""
    top, slab, wall = random.uniform([0.08, 0.15, 0.15], [0.2, 0.3, 0.4]).round(2).tolist()
    parts = [("asphalt", box(-9, slab, -1, slab + top)), ("concrete", box(-9.5, 0, -0.5, slab))]
    return [*parts, ("concrete", box(5, -random.uniform(5, 8), 5 + wall, 0))], slab + top


def frame(random):
    bays, storeys, bay, member = *random.integers(1, [3, 4]), random.uniform(4, 6), random.uniform(0.2, 0.35)
    rooms = [
        box(2 + member + i * bay, 0.5 + 3 * j, 2 + (i + 1) * bay, 3.5 + 3 * j - member)
        for i in range(bays)
        for j in range(storeys)
    ]
    return [("concrete", box(2, 0, 2 + member + bays * bay, 0.5 + 3 * storeys) - shapely.union_all(rooms))], 0.0


STRUCTURES = {"piles": piles, "pavement": pavement, "frame": frame}


def project(kind, seed):
    """Neighbours share whole edges, as the peer needs."""
    random = np.random.default_rng([seed, len(kind), ord(kind[1])])
    speeds = random.uniform([120, 200, 400], [190, 320, 600])
    poissons, dampings = random.uniform(0.25, 0.47, 3), random.uniform(0.01, 0.04, 3)
    materials = {
        f"soil {i}": from_shear_speed(*own) for i, own in enumerate(zip(speeds, poissons, [1900] * 3, dampings))
    }
    levels = np.round([0, -random.uniform(2, 4), -random.uniform(9, 11), -16], 2).tolist()
    frequency = round(4 * 15 ** random.random(), 2)
    structures, loaded = STRUCTURES[kind](random)
    structures = [(name, shapely.set_precision(shape, 0.01)) for name, shape in structures]
    taken = shapely.union_all([shape for _, shape in structures])
    layers = [(f"soil {i}", box(-14, levels[i + 1], 20, levels[i]) - taken) for i in range(3)]
    parts = [(name, part) for name, shape in layers + structures for part in shapely.get_parts(shape)]
    ends = [(-6, round(loaded, 2)), (-4.5, round(loaded, 2))]
    corners = [*(corner for _, part in parts for corner in shapely.get_coordinates(part).tolist()), *ends]
    name_of = {corner: f"P{index}" for index, corner in enumerate(dict.fromkeys(map(_rounded, corners)))}
    subdomains = (
        Subdomain(
            f"part {i}", name, _loop(part.exterior, name_of), holes=tuple(_loop(h, name_of) for h in part.interiors)
        )
        for i, (name, part) in enumerate(parts)
    )
    left, right = ([name_of[x, level] for level in levels] for x in (-14, 20))
    far = [
        Unbounded(f"{side[i]} outward", f"soil {i}", (side[i], side[i + 1]), direction=(heading, 0))
        for side, heading in ((left, -1), (right, 1))
        for i in range(2)
    ]
    return Model(
        materials=materials | {"concrete": CONCRETE, "asphalt": ASPHALT},
        points={name: corner for corner, name in name_of.items()},
        subdomains=tuple(subdomains),
        unbounded=(*far, Unbounded("below", "soil 2", (*left[2:], *right[:1:-1]), (3, levels[2]))),
        loads=(Load(tuple(name_of[end] for end in ends), pressure=1e4),),
        frequencies=(frequency,),
    )


def spread_over(model, count):
    """Points spread evenly over a project's subdomains."""

    def ring(names):
        return [model.points[name] for name in names]

    solid = shapely.union_all([shapely.Polygon(ring(p.boundary), list(map(ring, p.holes))) for p in model.subdomains])
    low, high = np.reshape(solid.bounds, (2, 2))
    points = low + (high - low) * (np.arange(1, 3 * count)[:, None] * [0.7548776662, 0.5698402910] % 1)
    return points[shapely.contains_xy(solid, *points.T)][:count]


def _rounded(corner):
    return round(corner[0], 2) + 0.0, round(corner[1], 2) + 0.0


def _loop(ring, name_of):
    """With every named point that lies on it."""
    on_ring = [corner for corner in name_of if ring.distance(shapely.Point(corner)) < 1e-6]
    return tuple(name_of[corner] for corner in sorted(on_ring, key=lambda corner: ring.project(shapely.Point(corner))))
