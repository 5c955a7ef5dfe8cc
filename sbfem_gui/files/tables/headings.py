"""Finding a table's headings among titles and remarks, and the unit in each."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from sbfem_gui.files.tables.cells import Row, cell_at, is_comment, is_number, is_text
from sbfem_gui.model.units import is_unit, measures

# A row with one of these names is the headings, rather than a title.
TELLING_NAMES = {"x", "y", "f", "freq", "frequency", "distance"}
# What a unit outside brackets may measure. Newtons and tonnes would be taken out of names such as "G1 N".
_MEASURED = ("m", "m/s", "m/s²", "Pa", "Hz", "°", "")
_BRACKETS = re.compile(r"[(\[{]\s*([^()\[\]{}]*?)\s*[)\]}]")
_DECIBELS = re.compile(r"(?<![a-z])V?dB(?![a-z]{3}).*", re.IGNORECASE)
# Each way of stating a harmonic motion's size, and the amplitude that a value of 1 then stands for.
_AMPLITUDES = {r"r\.?m\.?s\.?": 2**0.5, r"p(ea)?k?[- ](to[- ])?p(ea)?k?": 0.5, r"(0-)?p(ea)?k": 1.0}
ROWS_JUDGED = 200
MOST_HEADING_ROWS = 4


class Heading(NamedTuple):
    """`amplitude` is √2 for rms values and ½ for peak to peak. `label` is a length in the name, as in "at 5 ft"."""

    name: str = ""
    unit: str = ""
    amplitude: float = 1.0
    label: str = ""


class Top(NamedTuple):
    """What stands above the data, which begin at row `start`. `unit` is one that a title gives to the whole table."""

    headings: list[Heading]
    start: int
    unit: str


def parse_heading(text: str) -> Heading:
    """`G1 (mm/s)`, `PPV mm/s rms`, `x_mm`, `x / ft`, `Lv in dB re 1 nm/s`, or `5 m`, which is a name."""
    text, amplitude = text.lstrip("#% ")[:200], 1.0
    for pattern, factor in _AMPLITUDES.items():
        if found := re.search(rf"(?<![a-z]){pattern}(?![a-z])", text, re.IGNORECASE):
            amplitude = factor
            text = (
                re.sub(r"[(\[][\s,]*[)\]]", "", text[: found.start()] + text[found.end() :]) if found.start() else text
            )
            break
    if found := _DECIBELS.search(text):
        return Heading(_trimmed(text[: found.start()]), re.sub(r"[()\[\]]", " ", found[0]).strip(), amplitude)
    brackets = list(_BRACKETS.finditer(text))
    bracketed = next((found for found in reversed(brackets) if is_unit(found[1].strip(" ,"))), None)
    heading = _unbracketed(_BRACKETS.sub("", text).strip())
    if found := bracketed or (brackets[-1] if brackets and not heading.unit else None):
        heading = Heading(_trimmed(text[: found.start()] + text[found.end() :]), found[1].strip(" ,-"))
    return heading._replace(amplitude=amplitude)


def _unbracketed(text: str) -> Heading:
    """The longest run of words that is a unit. Failing that, a word with a slash is a unit that is not understood."""
    words = list(re.finditer(r"[^\s_,:/]+", text))
    runs = [(first, last) for first in words for last in words[words.index(first) :][:4]]
    for first, last in sorted(runs, key=lambda run: (run[0].start() - run[1].end(), -run[0].start())):
        before, unit, after = (
            text[: first.start()],
            text[first.start() : last.end()].replace("_", "/"),
            text[last.end() :],
        )
        is_word = (unit.lower() == "in" and after) or unit in ("G", "M") or (not before and (after or len(unit) < 2))
        if is_word or after.lstrip().startswith("/") or not any(measures(unit, kind) for kind in _MEASURED):
            continue
        if re.search(r"(?<![^\W\d])\d+\s*$", before) and (measures(unit, "m") or measures(unit, "Hz")):
            return Heading(text, label=unit)
        return Heading(_trimmed(_trimmed(before) + after), unit)
    if found := re.search(r"[^\s_,]+\s*/\s*\S+$", text):
        return Heading(_trimmed(text[: found.start()]), found[0])
    return Heading(text)


def _trimmed(name: str) -> str:
    return re.sub(r"(\s+in)?[\s_,:/(\[]*$", "", " ".join(name.split()))


def find_top(rows: list[Row]) -> Top:
    """Whatever lies between the headings and the first whole row of numbers is data, so that it is never skipped."""
    numeric = _numeric_columns([cells for _, cells in rows if not is_comment(cells)][-ROWS_JUDGED:])
    above = list(
        takewhile(lambda cells: not _is_whole(cells, numeric), (cells for _, cells in rows[:-1][:ROWS_JUDGED]))
    )
    lines = [_uncommented(cells) for cells in above]
    best = _heading_row(lines, numeric)
    if best is None or (is_comment(above[best]) and len(lines[best]) <= max(numeric)):
        start = next((i for i, cells in enumerate(above) if len(cells) > 1 and not is_comment(cells)), len(above))
        return Top([], start, _stated_unit(lines[:start]))
    unit = _stated_unit(lines[:best] + [cells for cells in above[best + 1 :] if is_comment(cells)])
    for index in range(best + 1, min(len(lines), best + MOST_HEADING_ROWS)):
        if _is_units(lines[index]):
            return Top(_joined(lines[best:index], lines[index]), index + 1, unit)
    return Top(_joined([lines[best]], []), best + 1, unit)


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
    is_marked = all(cell in ("", "-") or _BRACKETS.fullmatch(cell) for cell in cells)
    return is_marked or any(is_unit(symbol) or _DECIBELS.fullmatch(symbol) for symbol in symbols)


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


def _stated_unit(titles: list[list[str]]) -> str:
    """From `Units: mm`, `Velocities in mm/s` or `Coordinates (ft)`."""
    for line in (" ".join(cells)[:300] for cells in titles):
        if found := re.search(r"\bunits?\s*[:=]\s*(\S+)|^\W*units?\s+(\S+)$", line, re.IGNORECASE):
            return (found[1] or found[2]).strip("()[]")
        for found in re.finditer(r"(?:\bin |[(\[])([^\s()\[\],;]+)", line):
            if (
                any(measures(found[1].rstrip("."), kind) for kind in ("m", "m/s", "m/s²", "Pa"))
                and found[1] not in "GM"
            ):
                return found[1].rstrip(".")
    return ""
