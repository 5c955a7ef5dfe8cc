"""What is drawn over a pane and follows its camera: probes, and the names of materials."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from sbfem_gui.geometry.curves import coordinates
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.problems import distinct_names
from sbfem_gui.model.values import Probe, Vector, as_triple
from sbfem_gui.render.actors import Style, mesh_of, screen_actor, text_actor, with_opacity
from sbfem_gui.render.camera import Camera
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import flat_skin

# For each of a probe's marks: the points in a cell, the colour and the width.
MARKS = ((2, "#f5a623", 2), (1, "#20242a", 10), (1, "#f5a623", 7))
MOST_LABELS, LONGEST_NAME = 24, 32
# In pixels at a scale of 1.
BESIDE_PROBE, BESIDE_MATERIAL = 8 + 11j, 3


class Annotations:
    def __init__(self, picture: Picture, probes: tuple[Probe, ...], heading: str, style: Style) -> None:
        self._style, probes = style, probes if picture.view.marks else ()
        self._heading = text_actor(heading, 13, style, "Centered", is_backed=True)
        self.actors = [self._heading]
        self._mark_probes(picture, probes)
        materials = _material_names(picture) if picture.view.names else {}
        self._named_places = np.reshape([*materials.values()], (-1, 3))
        named: list[tuple[str, complex]] = [(name, BESIDE_PROBE) for name in _probe_names(picture, probes)]
        named += [(_short(name), BESIDE_MATERIAL) for name in materials]
        self._labels = [(text_actor(name, 12, style, is_backed=True), by) for name, by in named[:MOST_LABELS]]
        self.actors += [actor for actor, _ in self._labels]

    def _mark_probes(self, picture: Picture, probes: tuple[Probe, ...]) -> None:
        """Each has two ends, which ride on the vertices nearest to them."""
        self._ends = _places(picture, [end for probe in probes for end in (probe.at, probe.to or probe.at)])
        self._anchors = np.array([picture.skin.nearest(end) for end in self._ends], dtype=int)
        self._offsets, self._marks = self._ends - picture.skin.places[self._anchors], []
        for count, colour, width in MARKS if probes else ():
            self._marks.append(mesh_of(self._ends, np.arange(len(self._ends)).reshape(-1, count), with_opacity(colour)))
            self.actors.append(screen_actor(self._marks[-1], width * self._style.line_scale))

    def move(self, positions: np.ndarray) -> None:
        self._ends = positions[self._anchors] + self._offsets

    def arrange(self, camera: Camera, size: complex, renderer: Any) -> None:
        """In a pane of that many pixels."""

        def pixels(places: np.ndarray) -> np.ndarray:
            return size / 2 + camera.project(places)[0] * size.imag / 2

        for mesh in self._marks:
            mesh.points[:, :2] = coordinates(pixels(self._ends))
        self._heading.SetPosition(size.real / 2, size.imag - 20 * self._style.line_scale)
        self._arrange_labels(pixels(np.vstack([self._ends[::2], self._named_places])), size.real, renderer)

    def _arrange_labels(self, places: np.ndarray, right: float, renderer: Any) -> None:
        """One that would cover another is left out, and one that would run off the pane changes sides."""
        taken, extent = list[tuple[complex, float]](), [0.0, 0.0]
        for (actor, offset), place in zip(self._labels, places):
            actor.SetVisibility(True)
            actor.GetSize(renderer, extent)
            offset *= self._style.line_scale
            place += offset if (place + offset).real + extent[0] < right else -offset.conjugate() - extent[0]
            near = (pair for pair in taken if abs(pair[0].imag - place.imag) < extent[1])
            is_clear = not any(-extent[0] < place.real - other.real < width for other, width in near)
            actor.SetPosition(round(place.real), round(place.imag))
            actor.SetVisibility(is_clear)
            taken += [(place, extent[0])] * is_clear


def _short(name: str) -> str:
    name = " ".join(name.split())
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def _probe_names(picture: Picture, probes: tuple[Probe, ...]) -> Iterator[str]:
    """One that lies out of a flat section says so, since the colour under it is not its own."""
    for name, probe in zip(distinct_names(probes, "probes"), probes):
        ends = [end for end in (probe.at, probe.to) if end]
        drawn = _places(picture, ends) + in_space([picture.surface.origin])
        is_out = picture.surface.is_revolved and not np.allclose(drawn, [as_triple(end) for end in ends])
        yield _short(name) + " (out of this plane)" * is_out


def _places(picture: Picture, points: list[Vector]) -> np.ndarray:
    """Where probes are drawn. A flat picture has them in its section, and a plane solid on its front."""
    surface, places = picture.surface, np.array([as_triple(point) for point in points]).reshape(-1, 3)
    if surface.is_revolved and not picture.is_solid:
        sides = np.where(places[:, 0] < 0, -1, 1) if surface.points.real.min() < 0 else 1
        places[:, 0] = sides * np.hypot(places[:, 0], places[:, 2])
    places[:, 2] *= surface.is_revolved and picture.is_solid
    return places - in_space([surface.origin])


def _material_names(picture: Picture) -> dict[str, np.ndarray]:
    """Each in the clear part of its material on the first face, toward the right, and the largest first."""
    surface, found = picture.skin.surface, []
    weights = flat_skin(surface).areas * surface.clearness**4 * picture.skin.is_on_face
    for name in dict.fromkeys(name for name, _ in surface.materials):
        own = np.flatnonzero(np.array([other == name for other, _ in surface.materials])[surface.kinds])
        if (area := weights[own].sum()) > 0:
            middle = surface.points[own] @ weights[own] / area
            wanted = middle + np.abs(surface.points[own].real - middle.real) @ weights[own] / area
            found.append((area, name, picture.skin.places[own[np.abs(surface.points[own] - wanted).argmin()]]))
    return {name: place for _, name, place in sorted(found, key=lambda own: -own[0])}
