"""The lines about which a model is half of a symmetric one."""

from __future__ import annotations

from typing import NamedTuple

from sbfem_gui.model.derived.restraints import is_mirror
from sbfem_gui.model.excitation import prescribed
from sbfem_gui.model.topology import Topology


class Mirror(NamedTuple):
    """The line on which coordinate `axis` (0 is x, 1 is y) equals `position`."""

    axis: int
    position: float

    def __str__(self) -> str:
        return f"{'xy'[self.axis]} = {self.position:g} m"


def coordinate(point: complex, axis: int) -> float:
    return point.imag if axis else point.real


def mirror_lines(topology: Topology) -> list[Mirror]:
    """Straight supports that hold the normal motion at zero, with the whole model on one side, and any axis."""
    graph, found = topology.graph, set()
    for item, uses in topology.chains.items():
        held = prescribed(topology.model.supports[item.key]) if item.kind == "supports" else {}
        for curve in graph.curves(uses):
            if not curve.sweep and is_mirror(curve.tangent(0), set(held)) and len(held) == 1 and not any(held.values()):
                (axis,) = held
                offsets = [coordinate(vertex - curve.start, axis) for vertex in graph.vertices]
                if min(offsets) > -graph.tolerance or max(offsets) < graph.tolerance:
                    found.add(Mirror(axis, coordinate(curve.start + topology.origin, axis)))
    if topology.model.is_revolved:
        return [Mirror(0, 0.0), *sorted(mirror for mirror in found if mirror.axis)]
    return sorted(found)
