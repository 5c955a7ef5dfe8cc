"""Finding a table's headings among titles and remarks."""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from sbfem_gui.files.tables.cells import Row, cell_at, is_comment, is_number, is_text
from sbfem_gui.files.tables.heading import BRACKETS, Heading, is_level, parse_heading
from sbfem_gui.files.tables.vocabulary import meaning, names_a_profile
from sbfem_gui.model.units import is_unit

# A row with one of these names is the headings, rather than a title.
TELLING_NAMES = {"x", "y", "f", "freq", "frequency", "distance"}
ROWS_JUDGED = 200
MOST_HEADING_ROWS = 4


class Top(NamedTuple):
    """What stands above the data, which begin at row `start`. The rows before `titles` are titles."""

    headings: list[Heading]
    start: int
    titles: int


def find_top(rows: list[Row]) -> Top:
    """Whatever lies between the headings and the first whole row of numbers is data, so that it is never skipped."""
    if top := _profile_top([cells for _, cells in rows[:ROWS_JUDGED]]):
        return top
    numeric = _numeric_columns([cells for _, cells in rows if not is_comment(cells)][-ROWS_JUDGED:])
    above = list(
        takewhile(lambda cells: not _is_whole(cells, numeric), (cells for _, cells in rows[:-1][:ROWS_JUDGED]))
    )
    lines = [_uncommented(cells) for cells in above]
    best = _heading_row(lines, numeric)
    if best is None or (is_comment(above[best]) and len(lines[best]) <= max(numeric)):
        start = next((i for i, cells in enumerate(above) if len(cells) > 1 and not is_comment(cells)), len(above))
        return Top([], start, start)
    for index in range(best + 1, min(len(lines), best + MOST_HEADING_ROWS)):
        if _is_units(lines[index]):
            return Top(_joined(lines[best:index], lines[index]), index + 1, best)
    return Top(_joined([lines[best]], []), best + 1, best)


def _profile_top(lines: list[list[str]]) -> Top | None:
    """A soil profile has too few rows, and too many words and gaps in them, for its numbers to show the headings."""
    wordy = [not any(map(is_number, cells)) for cells in lines]
    named = (i for i, cells in enumerate(lines) if wordy[i] and names_a_profile(list(map(parse_heading, cells))))
    if (best := next(named, None)) is None:
        return None
    start, units = best + 1, []
    while start < len(lines) and wordy[start] and _is_subheading(lines[start]):
        start += 1
    names = lines[best:start]
    if start < len(lines) and _is_units(lines[start]):
        start, units = start + 1, lines[start]
    if not _is_numbered(lines[best], lines[start:]):
        names, units = list(map(_uncommented, names)), units and _uncommented(units)
    return Top(_joined(names, units), start, best)


def _is_subheading(cells: list[str]) -> bool:
    """Symbols beneath the names, or "from" and "to" beneath a depth."""
    return any(meaning(parse_heading(cell)) not in ("", "name") for cell in cells)


def _is_numbered(headings: list[str], data: list[list[str]]) -> bool:
    """Whether a first heading "#" stands over the rows' numbers, and does not start a comment."""
    last = max(index for index, cell in enumerate(headings) if meaning(parse_heading(cell)))
    return headings[0] == "#" and bool(data) and data[0][0] == "1" and max(map(len, data)) > last


def _is_whole(cells: list[str], numeric: list[int]) -> bool:
    return not is_comment(cells) and _count(cells, numeric, is_number) == len(numeric)


def _heading_row(lines: list[list[str]], numeric: list[int]) -> int | None:
    """The most likely one, and of equals the last."""
    wide = [index for index, cells in enumerate(lines) if len(cells) > 1]
    named = [i for i in wide if _count(lines[i], numeric, is_text) and not (i - 1 in wide and _is_units(lines[i]))]
    return max(reversed(named), key=lambda index: _merit(lines[index], numeric), default=None)


def _uncommented(cells: list[str]) -> list[str]:
    return cells[1:] if cells[0] in ("#", "%") else cells


def _count(cells: list[str], columns: list[int], test: Callable[[str], bool]) -> int:
    return sum(test(cell_at(cells, column)) for column in columns)


def _numeric_columns(table: list[list[str]]) -> list[int]:
    """Judged on the last half of the rows with numbers, which titles do not reach."""
    filled = [cells for cells in table if any(map(is_number, cells))]
    body = filled[len(filled) // 2 :]
    columns = ([cell_at(cells, column) for cells in body] for column in range(max(map(len, body), default=0)))
    return [index for index, cells in enumerate(columns) if sum(map(is_number, cells)) > sum(map(is_text, cells))]


def _merit(cells: list[str], numeric: list[int]) -> tuple[bool, ...]:
    headings = [parse_heading(cell) for cell in cells]
    spans_the_data = len(cells) > max(numeric)
    is_telling = any(heading.name.lower() in TELLING_NAMES for heading in headings)
    has_units = any(heading.name and is_unit(heading.unit) for heading in headings)
    return spans_the_data, is_telling, has_units, _count(cells, numeric, is_text) == len(numeric)


def _is_units(cells: list[str]) -> bool:
    """One unit makes a row of units, so that one that is not understood cannot pass for a name."""
    symbols = [cell.strip("()[] ") for cell in cells]
    if any(is_number(cell) for cell in cells) or any(symbol.lower() in TELLING_NAMES for symbol in symbols):
        return False
    is_marked = all(cell in ("", "-") or BRACKETS.fullmatch(cell) for cell in cells)
    return is_marked or any(is_unit(symbol) or is_level(symbol) for symbol in symbols)


def _joined(names: list[list[str]], units: list[str]) -> list[Heading]:
    columns = range(max(map(len, [*names, units])))
    texts = (" ".join(cell_at(cells, column) for cells in names).strip() for column in columns)
    return [_with_unit(text, cell_at(units, column).strip("()[]- ")) for column, text in zip(columns, texts)]


def _with_unit(text: str, unit: str) -> Heading:
    own = parse_heading(text)
    if not unit or unit.lower() == own.unit.lower():
        return own
    if is_unit(own.unit):
        return own._replace(unit=f"{own.unit} or {unit}")  # Which is no unit, and so is refused.
    return parse_heading(f"{text} ({unit})")
