"""A fan's radial elements are the boundary elements of both its faces, so all three must have the same breaks."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.skeleton import SAME_PARAMETER, Edge, Loop
from sbfem_gui.model.problems import InputError, about

MOST_ROUNDS = 20
# An edge of a face, with the radial coordinates of its ends.
Stretch = tuple[Edge, float, float]


def match_fans(partition: Partition, breaks: list[list[float]], radial: list[list[float]]) -> None:
    """Changes both lists in place. Fans that share an edge pass breaks on to each other, so it takes rounds."""
    fans = [_Fan(partition, index, cell.faces, breaks) for index, cell in enumerate(partition.cells) if cell.faces]
    for _ in range(MOST_ROUNDS):
        unsettled = [fan for fan in fans if not fan.settle(radial)]
        if not unsettled:
            return
    text = "and its neighbours have centres on their common edges that cannot be matched. Move a centre inside."
    raise InputError(about(partition.topology.model, partition.cells[unsettled[-1].index].item, text).message)


class _Fan:
    def __init__(self, partition: Partition, index: int, faces: tuple[Loop, Loop], breaks: list[list[float]]) -> None:
        self.index, self._breaks, self._stations = index, breaks, partition.skeleton.stations
        self._faces = [_stretches(face) for face in faces]
        # Radii closer than this are one: the shorter face could not tell them apart.
        rates = ((outer - inner) / abs(e.last - e.first) for face in self._faces for e, inner, outer in face)
        self._gap = max(3 * SAME_PARAMETER * max(rates), 1e-9)

    def settle(self, radial: list[list[float]]) -> bool:
        """Whether the faces matched already."""
        on_faces = [self._radii_on(face) for face in self._faces]
        radial[self.index] = radii = self._merged([*radial[self.index], *on_faces[0], *on_faces[1]])
        unmatched = [
            face for face, own in zip(self._faces, on_faces) if len(own) + 1 != len(radii) or self._differ(own, radii)
        ]
        for stretch in (stretch for face in unmatched for stretch in face):
            self._impose(stretch, radii)
        return not unmatched

    def _differ(self, own: list[float], radii: list[float]) -> bool:
        return any(abs(first - second) > 2 * self._gap for first, second in zip(own, radii))

    def _merged(self, radii: list[float]) -> list[float]:
        merged = [0.0]
        for radius in sorted(radii):
            if merged[-1] + self._gap < radius < 1 - self._gap:
                merged.append(radius)
        return [*merged, 1.0]

    def _within(self, edge: Edge) -> slice:
        breaks, (low, high) = self._breaks[edge.span], sorted((edge.first, edge.last))
        return slice(bisect_right(breaks, low), bisect_left(breaks, high))

    def _radii_on(self, face: list[Stretch]) -> list[float]:
        """Where each element of the face begins."""
        return sorted(
            inner + (parameter - edge.first) / (edge.last - edge.first) * (outer - inner)
            for edge, inner, outer in face
            for parameter in (edge.first, *self._breaks[edge.span][self._within(edge)])
        )

    def _impose(self, stretch: Stretch, radii: list[float]) -> None:
        """The skeleton's own stations stay, and stand for any radius beside them."""
        edge, inner, outer = stretch
        rate, (low, high) = (edge.last - edge.first) / (outer - inner), sorted((edge.first, edge.last))
        stations = [parameter for parameter, _ in self._stations[edge.span] if low < parameter < high]
        wanted = (edge.first + (radius - inner) * rate for radius in radii if inner < radius < outer)
        apart = [p for p in wanted if all(abs(p - fixed) > self._gap * abs(rate) for fixed in (low, high, *stations))]
        self._breaks[edge.span][self._within(edge)] = sorted(stations + apart)


def _stretches(face: Loop) -> list[Stretch]:
    centre, length = face[0].curve.start, abs(face[-1].curve.end - face[0].curve.start)
    return [(edge, abs(edge.curve.start - centre) / length, abs(edge.curve.end - centre) / length) for edge in face]
