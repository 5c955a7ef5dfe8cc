"""What is drawn over a pane and follows its camera: the axes with their scale, probes, and names."""

from __future__ import annotations

from typing import Any

import numpy as np

from sbfem_gui.geometry.curves import coordinates
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.numbers import format_number, round_step
from sbfem_gui.model.problems import distinct_names
from sbfem_gui.model.values import Probe, Vector, as_triple
from sbfem_gui.render.actors import Style, mesh_of, screen_actor, text_actor, with_opacity
from sbfem_gui.render.camera import Camera
from sbfem_gui.render.fonts import legible_in_vtk
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import flat_skin

PROBE_COLOUR = "#f5a623"
MOST_LABELS, LONGEST_NAME = 24, 32
# In pixels at a scale of 1: the longest that an axis is drawn, and the room round the axes.
ARM, ROOM = 100, 22
BESIDE_PROBE, BESIDE_MATERIAL = 8 + 11j, 3


class Annotations:
    def __init__(self, picture: Picture, probes: tuple[Probe, ...], heading: str, style: Style) -> None:
        self._style, probes = style, probes if picture.view.marks else ()
        self._axes = mesh_of(np.zeros((12, 3)), np.arange(12).reshape(-1, 2), with_opacity(style.foreground))
        self._letters = [text_actor(letter, 13, style, "Centered") for letter in "xyz"]
        self._length, self._heading = (
            text_actor("", 12, style, "Centered"),
            text_actor(heading, 14, style, "Centered", True),
        )
        # Each probe has two ends, and rides on the vertices nearest to them.
        self._ends = _places(picture, [end for probe in probes for end in (probe.at, probe.to or probe.at)])
        self._anchors = np.array([((picture.skin.places - end) ** 2).sum(axis=1).argmin() for end in self._ends], int)
        self._offsets = self._ends - picture.skin.places[self._anchors]
        materials = _material_names(picture) if picture.view.names else {}
        self._named_places = np.reshape([*materials.values()], (-1, 3))
        named = [
            *((name, BESIDE_PROBE) for name in distinct_names(probes, "probes")),
            *((name, BESIDE_MATERIAL) for name in materials),
        ]
        self._labels = [(text_actor(_short(name), 12, style, is_backed=True), by) for name, by in named[:MOST_LABELS]]
        self.actors = [screen_actor(self._axes, 1.4 * style.line_scale), *self._letters, self._length, self._heading]
        self._probes = []
        for columns, colour, width in (
            ((2, PROBE_COLOUR, 2), (1, "#20242a", 10), (1, PROBE_COLOUR, 7)) if probes else ()
        ):
            self._probes.append(
                mesh_of(self._ends, np.arange(len(self._ends)).reshape(-1, columns), with_opacity(colour))
            )
            self.actors.append(screen_actor(self._probes[-1], width * style.line_scale))
        self.actors += [actor for actor, _ in self._labels]

    def move(self, positions: np.ndarray) -> None:
        self._ends = positions[self._anchors] + self._offsets

    def arrange(self, camera: Camera, size: complex, renderer: Any) -> None:
        """In a pane of that many pixels."""

        def pixels(places: np.ndarray) -> np.ndarray:
            return size / 2 + camera.project(places)[0] * size.imag / 2

        for mesh in self._probes:
            mesh.points[:, :2] = coordinates(pixels(self._ends))
        self._heading.SetPosition(size.real / 2, size.imag - 12 * self._style.line_scale)
        self._arrange_axes(camera, size.imag / 2 / camera.half_height)
        self._arrange_labels(pixels(np.vstack([self._ends[::2], self._named_places])), renderer)

    def _arrange_axes(self, camera: Camera, pixels_per_metre: float) -> None:
        """Each is as long as the round length beside them, foreshortened like the model."""
        scale = self._style.line_scale
        length = round_step(ARM * scale / pixels_per_metre)
        arms = (camera.axes[0] + 1j * camera.axes[1]) * length * pixels_per_metre
        corner = ROOM * scale * (1 + 1.2j) - min(0, *arms.real) - 1j * min(0, *arms.imag)
        is_seen = np.abs(arms) > 4 * scale
        headings = arms / np.maximum(np.abs(arms), 1e-300) * is_seen * scale
        tips = corner + arms
        self._axes.points[:, :2] = coordinates(
            np.c_[0 * tips + corner, tips, tips + 3j * headings, tips - 3j * headings].ravel()
        )
        for letter, place, is_shown in zip(self._letters, tips + 10 * headings, is_seen):
            letter.SetPosition(place.real, place.imag)
            letter.SetVisibility(bool(is_shown))
        level = arms[np.abs(arms.real).argmax()]
        self._length.SetInput(legible_in_vtk(format_number(length, "m", 3)))
        self._length.SetPosition((corner + level / 2).real, (corner + level / 2).imag - 13 * scale)

    def _arrange_labels(self, places: np.ndarray, renderer: Any) -> None:
        """One that would cover another is left out."""
        taken, extent = list[tuple[complex, float]](), [0.0, 0.0]
        for (actor, offset), place in zip(self._labels, places):
            place += offset * self._style.line_scale
            actor.SetVisibility(True)
            actor.GetSize(renderer, extent)
            near = (pair for pair in taken if abs(pair[0].imag - place.imag) < extent[1])
            is_clear = not any(-extent[0] < place.real - other.real < width for other, width in near)
            actor.SetPosition(round(place.real), round(place.imag))
            actor.SetVisibility(is_clear)
            taken += [(place, extent[0])] * is_clear


def _short(name: str) -> str:
    name = " ".join(name.split())
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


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
    weights = flat_skin(surface).areas * surface.clearness**4
    for name in dict.fromkeys(name for name, _ in surface.materials):
        own = np.flatnonzero(np.array([other == name for other, _ in surface.materials])[surface.kinds])
        if (area := weights[own].sum()) > 0:
            middle = surface.points[own] @ weights[own] / area
            wanted = middle + np.abs(surface.points[own].real - middle.real) @ weights[own] / area
            found.append((area, name, picture.skin.places[own[np.abs(surface.points[own] - wanted).argmin()]]))
    return {name: place for _, name, place in sorted(found, key=lambda own: -own[0])}
