"""Plain rows of numbers under any heading. A table's cells are read one by one, which is too slow for a record."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.records.lines import Lines
from sbfem_gui.files.records.stated import count_and_step_at, is_lone_count
from sbfem_gui.files.tables.cells import is_missing
from sbfem_gui.files.tables.delimited import split_text
from sbfem_gui.files.tables.heading import Heading, parse_heading
from sbfem_gui.files.tables.top import find_top

HEADING_LINES, ROWS_JUDGED = 500, 100
_CELL = r"[-−+]?(?:[.,]?\d[\d.,]*+(?:[ed][-−+]?\d+)?|nan\b|inf(?:inity)?\b)"
_ROW = rf"[\s;,|\"']*+(?:{_CELL}[\s;,|\"']*+)++(?:#.*)?$"
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]+[!?]?(?:[\s;,]|$))|%|!|//)")
_BLANK = " \t;,|\"'\u00a0"


class Grid(NamedTuple):
    """`values` has a row for each of the lines at `indices`. `headings` has one for each column."""

    values: np.ndarray
    indices: list[int]
    headings: list[Heading]
    notes: list[str]


def read_grid(lines: Lines) -> Grid | None:
    if (start := _start(lines)) is None:
        return None
    indices = [index for index, line in enumerate(lines.all[start:], start) if _is_filled(line)]
    notes = []
    while len(indices) > 1 and _is_footer(lines[indices[-1]]):
        index = indices.pop()
        notes.append(f'Line {index + 1} of {lines.source}, "{lines[index].strip()[:40]}", was left out.')
    sample = [lines[index].partition("#")[0] for index in indices[:ROWS_JUDGED]]
    delimiter = _delimiter(sample)
    rows = _plain("\n".join(lines.all[index] for index in indices), delimiter).split("\n")
    if indices[-1] == len(lines) - 1 and "#" not in lines[indices[-1]]:
        lines.refuse_cut_number(start)
    width = _width(lines, rows, indices)
    values = lines.numbers_in(rows, indices)
    if len(values) != width * len(rows):
        index = next(index for index, row in zip(indices, rows) if len(lines.numbers_in([row], [index])) != width)
        raise lines.refusal(index, f'"{lines[index].strip()[:40]}" is not a row of separate numbers.')
    return Grid(values.reshape(-1, width), indices, _headings(lines, start, sample, width), notes[::-1])


def _start(lines: Lines) -> int | None:
    """Past any lines of other numbers, such as the count and the step."""
    found = [index for index, _ in lines.matches(_ROW, 0, HEADING_LINES + ROWS_JUDGED)]
    if not found:
        return None
    if is_lone_count(lines, found[0]) and len(found) > 2:
        return found[2 if count_and_step_at(lines, found[0]) else 1]
    delimiter = _delimiter([lines[index] for index in found[-ROWS_JUDGED:]])
    rows = {index: _plain(lines[index], delimiter).split() for index in found}
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    for index, following in pairwise(found[:4]):
        is_title = len(rows[index]) != width and not lines.first(_ROW, index + 1, index + 2)
        if not is_title and not _is_count_and_step(lines, index, rows[index], rows[following]):
            return index - _is_spoiled_row(_plain(lines[index - 1], delimiter).split(), width)
    return found[min(3, len(found) - 1)]


def _is_spoiled_row(cells: list[str], width: int) -> bool:
    """A first row with a bad cell must not pass for a heading."""
    fractions = [bool(re.fullmatch(r"[-+]?\d*\.\d+(e[-+]?\d+)?", cell, re.I)) for cell in cells]
    has_gap = any(is_missing(cell) and cell.strip("-–—#") for cell in cells)
    is_numeric = any(fractions) and (fractions[0] or has_gap)
    is_row = len(cells) == width and (is_numeric or (width == 1 and has_gap))
    return is_row or (width > 1 and sum(fractions) == width == len(cells) - 1 and not _COMMENT.match(cells[0]))


def _is_count_and_step(lines: Lines, index: int, row: list[str], following: list[str]) -> bool:
    """And not a first row, whose time would be followed by a later one."""
    if not count_and_step_at(lines, index):
        return False
    return len(following) != 2 or not re.fullmatch(r"[\d.]+", row[0]) or _leading(following[0]) < float(row[0])


def _leading(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return 0.0


def _is_filled(line: str) -> bool:
    first = line.lstrip(_BLANK)[:1]
    return bool(first) and (first not in "#%!/" or not _COMMENT.match(line.lstrip(_BLANK)))


def _is_footer(line: str) -> bool:
    word = re.split(r"[\s;,|]", line.strip(_BLANK))[0]
    return bool(re.match(r"[*=`]|[^\W\d]{3}", word)) and not is_missing(word) and not word.lower().startswith("inf")


def _delimiter(sample: list[str]) -> str | None:
    """A comma between digits, and nothing else on a line, is a decimal mark unless it follows rising numbers."""
    pairs = [re.fullmatch(r'"?([-−+]?\d+)(,\d+)?(e[-+]?\d+)?"?', row.strip(), re.I) for row in sample]
    wholes = [found[1] for found in pairs if found]
    if len(wholes) == len(sample) and not (
        all(map(str.isdigit, wholes)) and (np.diff([*map(float, wholes)]) > 0).all()
    ):
        return None
    return split_text("\n".join(sample).replace("\u00a0", " "), "")[1]


def _plain(text: str, delimiter: str | None) -> str:
    """With spaces between the numbers, and decimal points."""
    if "#" in text:
        text = re.sub(r"#(?![A-Z/0]+[!?]?(?:[\s;,]|$)).*", "", text)
    if delimiter == "," and '"' in text:
        text = re.sub(r'"([^",\n]*),([^",\n]*)"(?=,|$)', r"\1.\2", text, flags=re.M)
    for old, new in (("−", "-"), ('"', " "), (delimiter or " ", " "), (",", ".")):
        text = text.replace(old, new)
    return text


def _width(lines: Lines, rows: list[str], indices: list[int]) -> int:
    widths = np.array([len(row.split()) for row in rows])
    width = int(np.bincount(widths).argmax())
    for row in np.flatnonzero(widths != width)[:1]:
        lines.numbers_in([rows[row]], [indices[row]])
        if indices[row] == len(lines) - 1 and widths[row] < width:
            raise lines.truncated("in the middle of a row")
        raise lines.refusal(
            indices[row], f"it has {widths[row]} of {width} values. Every row needs one in each column."
        )
    return width


def _headings(lines: Lines, start: int, sample: list[str], width: int) -> list[Heading]:
    above = [lines[index] for index in range(start) if re.search(r"[^\W\d]", lines[index])]
    above = [line for line in above if not re.search(r"[=:]\s*[-+.]?\d", line) and line.count('"') % 2 == 0][-3:]
    if width == 1:
        names = [line.strip(_BLANK + "#%") for line in above[-1:] if not re.search(r"\d\.\d|pga|peak|max", line, re.I)]
        return [parse_heading(names[0]) if names else Heading()]
    rows, delimiter = split_text("\n".join([*above, *sample, *sample, *sample]), lines.source)
    headings = find_top(rows).headings
    if len(headings) > width and any(own.unit for own in headings) and len(rows[-1][1]) <= len(headings):
        headings = [heading for heading, cell in zip(headings, rows[-1][1]) if cell] if delimiter else headings
    return headings if len(headings) == width else [Heading()] * width
