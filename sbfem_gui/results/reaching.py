"""How far into the far field a solution must be physical, to serve some points."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sbfem_gui.geometry.curves import unit
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations
from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.topology import Topology

# The nearest stretch of far field that is solved for, as a fraction of the model's size. Each next is twice that.
FIRST_REACH = 0.25
# Out to here, one solve serves points on every side. Beyond, each side has its own.
SHARED_REACH = 0.5
# Even on its boundary, a far field needs a real stretch of path to give good stresses.
LEAST = 1e-12


def own_reach(topology: Topology) -> Reach:
    """A model that is all far field has nothing to judge or to show unless some of that is physical."""
    return NO_REACH if topology.model.subdomains else Reach(FIRST_REACH * topology.size)


def reach_for(topology: Topology, needed: Reach) -> Reach:
    """That of the solution which serves so far: `NO_REACH` if the first solution does."""
    own, first = own_reach(topology).farthest, FIRST_REACH * topology.size
    if needed.farthest <= own:
        return NO_REACH
    all_round, ahead = (
        first * 2 ** max(0, math.ceil(math.log2(distance / first) - 1e-12)) if distance else 0.0
        for distance in (max(needed.all_round, own), needed.ahead)
    )
    if ahead <= max(all_round, SHARED_REACH * topology.size):
        return Reach(max(all_round, ahead))
    return Reach(all_round, complex(round(needed.heading.real, 9), round(needed.heading.imag, 9)), ahead)


def needs(partition: Partition, locations: Locations) -> Iterator[Reach]:
    """Of points in the model."""
    rays = [(partition.heading(group), partition.shortest_ray(group)) for group in range(len(partition.groups))]
    for side, along, radial in zip(*(column.tolist() for column in locations)):
        if (group := partition.cells[partition.side_cell[side]].group) is None:
            yield NO_REACH
            continue
        heading, distance = rays[group][0], rays[group][1] * max(radial, LEAST)
        if side < partition.first_corner_side:
            yield Reach(0.0, heading, distance) if heading else Reach(distance)
            continue
        across = complex(partition.side_end[side] - partition.side_start[side]) * max(along, LEAST)
        yield (
            Reach(abs(across), heading, distance)
            if distance > abs(across)
            else Reach(distance, unit(across), abs(across))
        )
