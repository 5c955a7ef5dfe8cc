"""The cells of a table in text, whatever separates them."""

from __future__ import annotations

import csv
import re

from sbfem_gui.files.tables.cells import Row, tidied
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import is_unit

LONGEST_CELL_LINES = 10
# Two values with spaces between them. The first may be the mark of a half-space.
_SPACED = re.compile(r"\d +[-−+.\d]|^[^,]*(?:\binf|∞|space|(?<!\S)-) +\d[^,]*$", re.IGNORECASE)


def split_text(text: str, source: str) -> tuple[list[Row], str | None]:
    """The rows that are not empty, and the delimiter. None stands for spaces."""
    lines = re.split(r"\r\n|\r|\n", text)
    if len(lines) > limits.TABLE_ROWS:
        raise InputError(f"{source} has more rows than the limit of {limits.TABLE_ROWS:,}.")
    delimiter = _delimiter(lines)
    rows = _delimited(lines, delimiter, source) if delimiter else enumerate(map(_spaced, lines), 1)
    return [(number, tidy) for number, cells in rows if (tidy := tidied(cells))], delimiter


def _delimiter(lines: list[str]) -> str | None:
    """Judged on the rows of numbers, since a title may hold anything."""
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        return declared[1]
    numeric = [
        re.sub(r'"[^"]*"', "0", line).strip() for line in lines[:2000] if re.search(r"\d", line) and line[0] != "#"
    ]
    for delimiter in "\t;|":
        if sum(delimiter in line for line in numeric) > len(numeric) / 2 or (numeric and delimiter in numeric[-1]):
            return delimiter
    spaced = sum(bool(_SPACED.search(line)) and ", " not in line for line in numeric)
    return None if spaced > len(numeric) / 2 and not any('"' in line for line in lines[:50]) else ","


def _delimited(lines: list[str], delimiter: str, source: str) -> list[Row]:
    """A quoted cell may run over several lines, as a heading with its unit beneath it does."""
    reader, rows = csv.reader((line + " " for line in lines), delimiter=delimiter, skipinitialspace=True), []
    first = 1
    try:
        for cells in reader:
            if reader.line_num - first > LONGEST_CELL_LINES or (
                first < reader.line_num == len(lines) and _is_open(lines[first - 1 :])
            ):
                raise InputError(f"{source}, line {first}: a quotation mark is not closed.")
            rows.append((first, cells))
            first = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {first}: {error}.") from error
    return rows


def _is_open(lines: list[str]) -> bool:
    return sum(line.count('"') for line in lines) % 2 == 1


def _spaced(line: str) -> list[str]:
    """A unit stays with the name before it."""
    cells: list[str] = []
    for word in re.split(r"\s+(?![(\[]|[^(\[]*[)\]])", line.strip()):
        if cells and word[:1].isalpha() and is_unit(word) and not any(map(is_unit, cells)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells
