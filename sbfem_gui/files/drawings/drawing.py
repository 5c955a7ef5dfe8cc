"""The faces that some layers of a DXF drawing enclose, and an account of what was repaired or left out."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from sbfem_gui.files.drawings.cleaning import SAME_POINT, WIDEST_GAP, close_gaps, not_yet_drawn
from sbfem_gui.files.drawings.document import importing, metres_per, open_document
from sbfem_gui.files.drawings.entities import ModelSpace
from sbfem_gui.files.drawings.figures import Figure, find_section
from sbfem_gui.files.drawings.flattening import FlatCurves
from sbfem_gui.geometry.arrangement import Face, arrange, face_area, point_inside
from sbfem_gui.geometry.curves import Curve, loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.problems import InputError

MOST_LISTED = 8


@dataclass(frozen=True)
class Drawing:
    """In the drawing's own unit. `thin` has a point in each very thin face, with about its width."""

    curves: list[Curve]
    faces: list[Face]
    open_ends: list[complex]
    closed_gaps: list[float]
    thin: dict[complex, float]
    strays: list[complex]
    stray_figures: list[Figure]
    deviation: float
    notes: list[str]

    def summary(self, unit: str) -> list[str]:
        """The size first, and then whatever was repaired, left out or is worth a look."""
        scale = metres_per(unit)
        low, _, high, _ = bounding_box(loop_points(curve for face in self.faces for curve in face[0]))
        size = (high - low) * scale
        faces = "1 face" if len(self.faces) == 1 else f"{len(self.faces):,} faces"
        extent = f"Read in {unit}: {size.real:.6g} m wide and {size.imag:.6g} m high, with {faces}."
        return [extent, *self.notes, *self._measured_notes(scale)]

    def _measured_notes(self, scale: float) -> Iterator[str]:
        if self.deviation:
            yield f"Splines and ellipses became arcs, to within {self.deviation * scale:.2g} m."
        if self.closed_gaps:
            yield f"Gaps closed: {len(self.closed_gaps)}, the widest {max(self.closed_gaps) * scale:.2g} m."
        if self.strays:
            yield f"Stray lines far from the section, which are left out: {_places(self.strays, scale)}."
        if self.stray_figures:
            across = max(figure.size for figure in self.stray_figures) * scale
            yield f"Among them is a closed figure {across:.3g} m across. If it is the section, delete the rest in CAD."
        if self.open_ends:
            yield f"Open ends, whose lines enclose nothing and are left out: {_places(self.open_ends, scale)}."
        if self.thin:
            yield (
                f"Very thin faces, down to about {min(self.thin.values()) * scale:.1g} m: "
                f"{_places(list(self.thin), scale)}. "
                "If one is a sliver between lines that should coincide, merge it with a neighbour."
            )


class DrawingFile:
    """`layers` are those with outlines on them, and `shown` those of them that are neither off nor frozen."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        content, self.unit, self._repairs = open_document(path)
        with importing(self.name):
            self._space = ModelSpace(content)
        self.layers = sorted(self._space.outlines, key=str.lower)
        self.shown = [layer for layer in self.layers if self._space.is_shown(layer)]
        if not self.layers:
            raise InputError(
                " ".join([f"{self.name} has no lines, arcs or curves in its model space.", *self._notes([])])
            )

    def layers_named(self, names: Sequence[str]) -> list[str]:
        """CAD programs ignore the case of a layer's name."""
        known = {layer.lower(): layer for layer in self.layers}
        for name in names:
            if name.lower() not in known:
                raise InputError(f'{self.name} has no layer "{name}" with lines on it. It has: {_names(self.layers)}.')
        return list(dict.fromkeys(known[name.lower()] for name in names))

    def read(self, layers: Collection[str]) -> Drawing:
        with importing(self.name):
            flat = FlatCurves([entry for layer in layers for entry in self._space.outlines[layer]])
            if not flat.lines and not flat.hatches:
                raise InputError(f"the layers in use show no lines. Choose from: {_names(self.layers)}.")
            curves, strays, size, rivals = find_section(flat.lines + flat.hatches)
        kept, notes = set(curves), [*self._notes(layers), *flat.notes]
        lines = [curve for curve in flat.lines if curve in kept]
        hatches = [curve for curve in flat.hatches if curve in kept]
        if hatches := not_yet_drawn(hatches, lines, WIDEST_GAP / 10 * size + 2 * flat.deviation):
            notes.append(f"Edges of hatches, read as lines: {len(hatches)}.")
        curves, gaps = lines + hatches, list[float]()
        faces, open_ends = arrange(curves, SAME_POINT * size)
        if open_ends:
            curves, gaps = close_gaps(curves, open_ends, size)
            faces, open_ends = arrange(curves, SAME_POINT * size)
        if not faces:
            ends = [f"Its open ends, in its own unit: {_places(open_ends, 1.0)}."] if open_ends else []
            raise InputError(" ".join([f"{self.name} encloses no face.", *ends, *notes]))
        places = [stray.start for stray in strays]
        return Drawing(curves, faces, open_ends, gaps, _thin_faces(faces, size), places, rivals, flat.deviation, notes)

    def _notes(self, layers: Collection[str]) -> Iterator[str]:
        yield from self._repairs
        others = [layer for layer in self.layers if layer not in layers]
        if len(self.layers) > 1 and layers:
            yield f"Layers read: {_names(layers)}." + (f" Layers left out: {_names(others)}." if others else "")
        if missing := list(dict.fromkeys(self._space.missing)):
            yield f"External references and blocks that are not in the file, and are left out: {_names(missing)}."
        if skipped := self._space.skipped:
            yield f"Not imported: {', '.join(f'{count} {kind}' for kind, count in skipped.items())}."


def _thin_faces(faces: list[Face], size: float) -> dict[complex, float]:
    # That of a sliver, which tapers to its ends.
    widths = (4 * face_area(face) / sum(curve.length for loop in face for curve in loop) for face in faces)
    return {point_inside(face): width for face, width in zip(faces, widths) if width < WIDEST_GAP * size}


def _places(points: list[complex], scale: float) -> str:
    listed = ", ".join(f"({point.real * scale:.8g}, {point.imag * scale:.8g})" for point in points[:MOST_LISTED])
    return f"{len(points)}, at {listed}" + (" and more" if len(points) > MOST_LISTED else "")


def _names(names: Collection[str]) -> str:
    listed = ", ".join(list(names)[: 5 * MOST_LISTED])
    return f"{listed} and more" if len(names) > 5 * MOST_LISTED else listed
