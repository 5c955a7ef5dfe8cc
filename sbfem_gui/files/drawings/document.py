"""Opening a DXF file: its unit, and what had to be repaired to read it."""

from __future__ import annotations

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from sbfem_gui.files.text import as_eight_bit, read_bytes
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

US_FOOT = 1200 / 3937
# Each unit's code in the file's $INSUNITS, and its size in metres.
_UNITS = {
    "km": (7, 1e3),
    "m": (6, 1.0),
    "dm": (14, 0.1),
    "cm": (5, 0.01),
    "mm": (4, 1e-3),
    "um": (13, 1e-6),
    "in": (1, 0.0254),
    "ft": (2, 0.3048),
    "yd": (10, 0.9144),
    "mi": (3, 1609.344),
    "mil": (9, 0.0254e-3),
    "dam": (15, 10.0),
    "hm": (16, 100.0),
    "us-in": (22, US_FOOT / 12),
    "us-ft": (21, US_FOOT),
    "us-yd": (23, 3 * US_FOOT),
    "us-mi": (24, 5280 * US_FOOT),
}
UNITS = {name: size for name, (_, size) in _UNITS.items()}
# The group codes of coordinates, sizes, angles, flags, counts and extrusions.
NUMBER_CODES = {*range(10, 80), *range(90, 100), *range(210, 240)}
DECIMAL_COMMA = re.compile(rb"\s*[-+]?\d*,\d+(?:[eE][-+]?\d+)?\s*")
OUTLINE_KINDS = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "HATCH", "MPOLYGON")
_SHAPING_KINDS = {kind.encode() for kind in (*OUTLINE_KINDS, "VERTEX", "INSERT", "BLOCK")}
_SHAPING_REPAIR = re.compile(rf"\b({'|'.join(OUTLINE_KINDS)}|INSERT|BLOCK)\b|structure error")
MOST_REPAIRS_LISTED = 3


class Document(NamedTuple):
    """`content` is ezdxf's document. `unit` is the one that the file suggests."""

    content: Any
    unit: str | None
    repairs: list[str]


def metres_per(unit: str) -> float:
    if unit.lower() not in UNITS:
        raise InputError(f'"{unit}" is no unit of length here. Use one of {", ".join(UNITS)}.')
    return UNITS[unit.lower()]


@contextmanager
def importing(name: str) -> Iterator[None]:
    """A damaged drawing makes ezdxf raise almost anything."""
    try:
        yield
    except Exception as error:
        raise InputError(f"Cannot import {name}: {str(error) or 'it is damaged.'}") from error


def open_document(path: Path) -> Document:
    import ezdxf

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    data = read_bytes(path, limits.DRAWING_BYTES)
    if data.startswith(b"AC10"):
        raise InputError(f"{path.name} is a DWG file. Save it as DXF in the CAD program.")
    is_binary = data.startswith(b"AutoCAD Binary DXF")
    data = data if is_binary else as_eight_bit(data)
    if not is_binary and b"EOF" not in data[-200:]:
        raise InputError(f"{path.name} is no DXF drawing, or it is truncated: it has no end-of-file mark.")
    with importing(path.name):
        content, repairs = (ezdxf.readfile(path), []) if is_binary else _recovered(data)
    # Release 12 has no unit, whatever default ezdxf fills in.
    code = content.header.get("$INSUNITS") if b"$INSUNITS" in data else None
    return Document(content, next((name for name, (own, _) in _UNITS.items() if own == code), None), repairs)


def _recovered(data: bytes) -> tuple[Any, list[str]]:
    from ezdxf import recover

    lines = [line.rstrip() for line in data.strip().splitlines()]
    commas = _mend_numbers(lines)
    content, auditor = recover.read(io.BytesIO(b"\n".join(lines) + b"\n"))
    notes = [f"Numbers with a decimal comma, read as decimals: {commas}."] if commas else []
    messages = dict.fromkeys(entry.message.rstrip(".") for entry in (*auditor.errors, *auditor.fixes))
    if shaping := [message for message in messages if _SHAPING_REPAIR.search(message)]:
        listed = "; ".join(shaping[:MOST_REPAIRS_LISTED])
        notes.append(
            f"The file is damaged, so compare the result with the drawing. Repairs: {len(shaping)} ({listed})."
        )
    return content, notes


def _mend_numbers(lines: list[bytes]) -> int:
    """Turns decimal commas into points, and counts them. ezdxf would read a bad number as its first digits, or as 0."""
    kind, commas = b"", 0
    for index in range(1, len(lines), 2):
        code = int(lines[index - 1]) if lines[index - 1].strip().isdigit() else None
        if code == 0:
            kind = lines[index].strip().upper()
        elif code in NUMBER_CODES and DECIMAL_COMMA.fullmatch(lines[index]):
            lines[index] = lines[index].replace(b",", b".")
            commas += 1
        elif code in NUMBER_CODES and kind in _SHAPING_KINDS and not _is_number(lines[index]):
            text = lines[index].strip()[:40].decode(errors="replace")
            raise InputError(f'line {index + 1} has "{text}" where its {kind.decode()} needs a number.')
    return commas


def _is_number(text: bytes) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
