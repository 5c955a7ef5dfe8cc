"""Far fields that are bonded along rays share one radial coordinate."""

from __future__ import annotations

from dataclasses import dataclass

from sbfem_gui.geometry.groups import connected_groups
from sbfem_gui.model.topology import Ray, Topology


@dataclass(frozen=True)
class FarGroup:
    """`scales` multiplies each member's rays, so that neighbours have equal rays where they meet."""

    scales: dict[int, float]
    is_consistent: bool


def far_groups(topology: Topology) -> list[FarGroup]:
    bonds = [(ray.left, ray.right, ray) for ray in topology.rays if ray.left is not None and ray.right is not None]
    far_fields = topology.far_fields
    # A radial member leads where there is one, so that the shared coordinate is its ξ − 1.
    members = sorted(range(len(far_fields)), key=lambda index: far_fields[index].centre is None)
    return [_scaled(topology, group, bonds) for group in connected_groups(members, [bond[:2] for bond in bonds])]


def _scaled(topology: Topology, group: list[int], bonds: list[tuple[int, int, Ray]]) -> FarGroup:
    def length(member: int, ray: Ray) -> float:
        return abs(topology.far_fields[member].ray(topology.graph.vertices[ray.vertex]))

    scales = {group[0]: 1.0 if topology.far_fields[group[0]].centre is not None else topology.size}
    mismatch = 0.0
    for member in group:
        for left, right, ray in bonds:
            if member in (left, right):
                other = left + right - member
                scale = scales[member] * length(member, ray) / length(other, ray)
                mismatch = max(mismatch, abs(scale / scales.setdefault(other, scale) - 1))
    return FarGroup(scales, mismatch < 1e-6)
