"""The thicknesses of a profile's layers, from thicknesses, tops and bases that must agree."""

from __future__ import annotations

from itertools import pairwise

from sbfem_gui.files.profiles.cells import depth_range, is_endless
from sbfem_gui.files.profiles.columns import Column
from sbfem_gui.files.tables.cells import Row

# In metres. Logs are rounded to the centimetre.
ROUNDING = 0.0101
THINNEST, THICKEST = 1e-3, 1e5

# For each row. None is a half-space.
Lengths = list[float | None]


def thicknesses_of(columns: dict[str, Column], rows: list[Row], is_on_bedrock: bool, notes: list[str]) -> Lengths:
    """Only the last may be None."""
    given = columns.get("thickness")
    depth = columns.get("base") or columns.get("top")
    if not given or not depth:
        return _given(given, rows, notes) if given else _from_depths(columns, rows)
    typed, found = _given(given, rows, []), _from_depths(columns, rows)
    for row, own, between in zip(rows, typed, found):
        if own and between and abs(own - between) > ROUNDING:
            raise given.refusal(row, f"the thickness is {own:g} m, but the depths give {between:g} m.")
    if "base" not in columns and not found[-1]:
        return typed  # Tops say nothing of the last row.
    if is_on_bedrock and (typed[-1] is None) != (found[-1] is None):
        raise given.refusal(rows[-1], "of the thickness and the base, only one marks a half-space.")
    return [*typed[:-1], typed[-1] or found[-1]]


def _given(column: Column, rows: list[Row], notes: list[str]) -> Lengths:
    lengths = [_length(column, row, column.cell(row), row is rows[-1]) for row in rows]
    for row, length in zip(rows, lengths):
        _check_thickness(column, row, length)
    finite = list(filter(None, lengths))
    if not column.table.headings and len(finite) > 1 and all(upper < lower for upper, lower in pairwise(finite)):
        notes.append(f"The values in {column.table.label(column.place)} rise. Check that they are not depths.")
    return lengths


def _length(column: Column, row: Row, text: str, is_last: bool) -> float | None:
    """A thickness or a base."""
    length = None if is_endless(text) else column.value(row, text) or None
    if length is None and not is_last:
        shown = f'"{text}"' if text else "an empty cell"
        raise column.refusal(row, f"{shown} marks a half-space, which only the last row can be.")
    return length


def _check_thickness(column: Column, row: Row, length: float | None) -> None:
    if length is not None and not THINNEST <= length <= THICKEST:
        raise column.refusal(row, f"a thickness must be from 1 mm to 100 km, not {length:g} m.")


def _from_depths(columns: dict[str, Column], rows: list[Row]) -> Lengths:
    upper, lower = columns.get("top") or columns["base"], columns.get("base") or columns["top"]
    tops, bases = _depths(columns, rows)
    if abs(tops[0]) > ROUNDING:
        raise upper.refusal(rows[0], f"the first layer must start at a depth of 0, not {tops[0]:g} m.")
    lengths: Lengths = []
    for row, below, top, base, above in zip(rows, [*rows[1:], rows[-1]], tops, bases, [0.0, *bases]):
        if above is not None and abs(top - above) > ROUNDING:
            fault = "a gap" if top > above else "an overlap"
            raise upper.refusal(
                row, f"there is {fault}: it starts at {top:g} m, and the layer above ends at {above:g} m."
            )
        if base is None or (base == top and row is rows[-1] and "top" in columns):
            return [*lengths, None]
        if base <= top:
            culprit = row if "base" in columns or depth_range(upper.cell(row)) else below
            raise lower.refusal(culprit, f"depths must rise from row to row, but {base:g} m follows {top:g} m.")
        lengths.append(round(base - (above or 0.0), 9))
        _check_thickness(lower, row, lengths[-1])
    return lengths


def _depths(columns: dict[str, Column], rows: list[Row]) -> tuple[list[float], Lengths]:
    """The top and the base of each row, positive downward. Either follows from the other."""
    upper, lower = columns.get("top"), columns.get("base")
    only = upper or columns["base"]
    tops: list[float] = []
    bases: Lengths = []
    if not (upper and lower) and depth_range(only.cell(rows[0])):
        ranges = [depth_range(only.cell(row)) or _open_range(only, row, row is rows[-1]) for row in rows]
        tops = [only.value(row, top) for row, (top, _) in zip(rows, ranges)]
        return tops, [_length(only, row, base, row is rows[-1]) for row, (_, base) in zip(rows, ranges)]
    if upper:
        tops = _downward([upper.value(row, _top_text(upper.cell(row))) for row in rows])
    if lower:
        lengths = [_length(lower, row, lower.cell(row), row is rows[-1]) for row in rows]
        bases = [*_downward(list(filter(None, lengths))), None][: len(rows)]
    return tops or [0.0, *filter(None, bases[:-1])], bases or [*tops[1:], None]


def _open_range(column: Column, row: Row, is_last: bool) -> tuple[str, str]:
    if not is_last:
        raise column.refusal(row, f'"{column.cell(row)}" is no range of depths, as that of the first row is.')
    return column.cell(row), ""


def _top_text(cell: str) -> str:
    """Of "> 30" it is 30."""
    found = depth_range(cell)
    return found[0] if found and not found[1] else cell


def _downward(depths: list[float]) -> list[float]:
    return [abs(depth) for depth in depths] if all(depth <= 0 for depth in depths) else depths
