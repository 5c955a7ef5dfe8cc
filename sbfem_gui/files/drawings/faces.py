"""The faces that a DXF drawing encloses."""

from __future__ import annotations

import io
import logging
from dataclasses import dataclass
from pathlib import Path

import shapely

from sbfem_gui.files.drawings.entities import CurveReader
from sbfem_gui.files.text import read_bytes
from sbfem_gui.geometry.arrangement import Face, arrange
from sbfem_gui.geometry.curves import Curve, loop_points
from sbfem_gui.geometry.planar_graph import boxes
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

UNITS = {"km": 1e3, "m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 1e-3, "um": 1e-6, "in": 0.0254, "ft": 0.3048, "yd": 0.9144}
UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 13: "um", 14: "dm"}
# As fractions of the drawing's size: points that are one, and the widest gap at an open end that is closed.
SAME_POINT, WIDEST_GAP = 1e-6, 1e-3
MOST_ENDS_LISTED = 8


def unit_size(unit: str) -> float:
    if unit.lower() not in UNITS:
        raise InputError(f'"{unit}" is no unit of length here. Use one of {", ".join(UNITS)}.')
    return UNITS[unit.lower()]


@dataclass(frozen=True)
class Drawing:
    """In the drawing's own unit. `unit` is what the file suggests that is."""

    curves: list[Curve]
    faces: list[Face]
    open_ends: list[complex]
    unit: str | None
    closed_gaps: list[float]
    deviation: float
    skipped: dict[str, int]

    def summary(self, unit: str) -> list[str]:
        scale = unit_size(unit)
        low, _, high, _ = bounding_box(loop_points(curve for face in self.faces for curve in face[0]))
        size, count = (high - low) * scale, len(self.faces)
        lines = [
            f"Read in {unit}: {size.real:.6g} m wide and {size.imag:.6g} m high, with {count} face{'s' * (count > 1)}."
        ]
        if self.deviation:
            lines.append(f"Splines and ellipses became arcs, to within {self.deviation * scale:.2g} m.")
        if self.closed_gaps:
            lines.append(f"Gaps closed: {len(self.closed_gaps)}, the widest {max(self.closed_gaps) * scale:.2g} m.")
        if self.open_ends:
            places = ", ".join(
                f"({end.real * scale:.8g}, {end.imag * scale:.8g})" for end in self.open_ends[:MOST_ENDS_LISTED]
            )
            more = " and more" * (len(self.open_ends) > MOST_ENDS_LISTED)
            lines.append(
                f"Open ends, whose lines enclose nothing and are left out: {len(self.open_ends)}, at {places}{more}."
            )
        if self.skipped:
            lines.append(f"Not imported: {', '.join(f'{count} {kind}' for kind, count in self.skipped.items())}.")
        return lines


def read_drawing(path: Path) -> Drawing:
    reader, curves, code = _read(path)
    if not curves:
        raise InputError(f"{path.name} has no lines, arcs or curves in its model space.")
    low, _, high, _ = bounding_box([point for curve in curves for point in curve.polyline(0.5)])
    size = abs(high - low)
    curves, gaps = _close_gaps(curves, arrange(curves, SAME_POINT * size).open_ends, size)
    faces, open_ends = arrange(curves, SAME_POINT * size)
    if not faces:
        where = ", ".join(f"({end.real:.8g}, {end.imag:.8g})" for end in open_ends[:MOST_ENDS_LISTED])
        raise InputError(f"{path.name} encloses no face. Its outline has open ends at {where}, in its own unit.")
    return Drawing(curves, faces, open_ends, UNIT_CODES.get(code), gaps, reader.deviation, dict(reader.skipped))


def _read(path: Path) -> tuple[CurveReader, list[Curve], int]:
    import ezdxf
    from ezdxf import recover

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    content = read_bytes(path, limits.DRAWING_BYTES)
    if content.startswith(b"AC10"):
        raise InputError(f"{path.name} is a DWG file. Save it as DXF in the CAD program.")
    is_binary = content.startswith(b"AutoCAD Binary DXF")
    if not is_binary and b"EOF" not in content[-200:]:
        raise InputError(f"{path.name} is no DXF drawing, or it is truncated: it has no end-of-file mark.")
    try:
        document = (
            ezdxf.readfile(path) if is_binary else recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")))[0]
        )
        reader = CurveReader(document)
        curves = [curve for curve in reader.read(document.modelspace()) if curve.start != curve.end]
    except Exception as error:  # A damaged drawing makes ezdxf raise almost anything.
        raise InputError(f"Cannot import {path.name}: {str(error) or 'it is damaged.'}") from error
    # Release 12 has no unit, whatever default ezdxf fills in.
    return reader, curves, document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0


def _close_gaps(curves: list[Curve], open_ends: list[complex], size: float) -> tuple[list[Curve], list[float]]:
    """Only open ends move, so detail finer than the widest gap survives."""
    curves, tree, gaps = list(curves), shapely.STRtree(boxes(curves, WIDEST_GAP * size)), []
    for end in open_ends:
        near = tree.query(shapely.Point(end.real, end.imag)).tolist()
        own = [index for index in near if min(abs(point - end) for point in curves[index][:2]) <= SAME_POINT * size]
        if len(own) != 1:
            continue
        curve, others = curves[own[0]], [curves[index] for index in near if index != own[0]]
        reach = min(WIDEST_GAP * size, curve.length / 2)
        for targets in ([point for other in others for point in other[:2]], [other.nearest(end) for other in others]):
            target = min(targets, key=lambda point: abs(point - end), default=None)
            if target is not None and abs(target - end) <= reach:
                is_start = abs(curve.start - end) < abs(curve.end - end)
                curves[own[0]] = curve._replace(start=target) if is_start else curve._replace(end=target)
                gaps.append(abs(target - end))
                break
    return curves, gaps
