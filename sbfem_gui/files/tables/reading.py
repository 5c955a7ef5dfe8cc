"""Tables of numbers, as spreadsheets and people save or paste them."""

from __future__ import annotations

import csv
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sbfem_gui.files.text import read_text
from sbfem_gui.model import limits
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError

Row = tuple[int, list[str]]
_NUMERIC = re.compile(r"[-−+]?\s*[.,]?\d[\d.,'’\s]*(?:[eE][-−+]?\d+)?")
_UNIT = re.compile(r"[(\[].*[)\]]|[kMGcmμu]?(m|Hz|Pa|m/s|m/s2)|ft|in|dB|deg|rad|[°%-]?")
_HEADING = re.compile(r"(.*?)\s*(?:[(\[]\s*(.*?)\s*[)\]])?", re.DOTALL)


@dataclass(frozen=True)
class Table:
    """`rows` hold each line's number and cells. `decimal` is the mark that the table shows it uses, if any."""

    source: str
    header: list[str]
    rows: list[Row]
    decimal: str | None

    def heading(self, column: int) -> tuple[str, str]:
        """The name and the unit, from a heading such as `x (mm)`."""
        match = _HEADING.fullmatch(self.header[column].lstrip("#% ") if self.header else "")
        return (match[1], match[2] or "") if match else ("", "")

    def find(self, name: str) -> int | None:
        columns = [column for column in range(len(self.header)) if self.heading(column)[0].lower() == name]
        if len(columns) > 1:
            raise InputError(f'{self.source} has two columns named "{name}".')
        return columns[0] if columns else None

    def column(self, column: int, unit: str, may_be_blank: bool = False) -> np.ndarray:
        """In SI units, whatever unit the heading names."""
        name, given = self.heading(column)
        where, values = f'column "{name}"' if name else f"column {column + 1}", []
        line = "the header"
        try:
            size = parse_number(f"1 {given}", unit) if given != "-" else 1.0
            for number, cells in self.rows:
                line, cell = f"line {number}", cells[column] if column < len(cells) else ""
                if size != 1 and cell and not _NUMERIC.fullmatch(cell):
                    raise InputError(f'"{cell[:40]}" must be a plain number, since the heading gives the unit.')
                is_blank = may_be_blank and cell.lower() in ("", "nan")
                values.append(
                    np.nan if is_blank else size * parse_number(cell, unit, self.decimal or ",", bool(self.decimal))
                )
        except InputError as error:
            raise InputError(f"{self.source}, {line}, {where}: {error}") from error
        return np.array(values)


def read_table(path: Path) -> Table:
    # Only headings can hold letters outside ASCII, so a wrong guess at the code page cannot change a number.
    return parse_table(read_text(path, legacy="cp1252"), path.name)


def parse_table(text: str, source: str) -> Table:
    lines = re.split(r"\r\n|\r|\n", unicodedata.normalize("NFKC", text))
    if len(lines) > limits.TABLE_ROWS:
        raise InputError(f"{source} has more rows than the limit of {limits.TABLE_ROWS:,}.")
    delimiter = _delimiter(lines)
    rows = _rows(lines, delimiter, source)
    # Above the first row of several cells there can only be titles.
    first = next((index for index, (_, cells) in enumerate(rows) if len(cells) > 1), len(rows))
    start = next((index for index in range(first, len(rows)) if _is_data(rows[index][1])), None)
    if start is None:
        raise InputError(f"{source} has no rows of numbers.")
    header = _header([cells for _, cells in rows[:start]])
    data = [row for row in rows[start:] if not _is_comment(row[1])]
    width = len(header or data[0][1])
    for number, cells in data:
        if len(cells) > width:
            advice = " If commas are decimal marks, separate the columns with semicolons." if delimiter == "," else ""
            raise InputError(
                f"{source}, line {number}: it has {len(cells)} values, but there are {width} columns.{advice}"
            )
    return Table(source, header, data, _decimal_mark(data, delimiter))


def read_points(path: Path) -> np.ndarray:
    return points_in(read_table(path))


def points_in(table: Table) -> np.ndarray:
    x, y = table.find("x"), table.find("y")
    if not table.header and len(table.rows[0][1]) == 2:
        x, y = 0, 1
    if x is None or y is None:
        found = f" Its columns are: {', '.join(table.header)[:200]}." if table.header else ""
        raise InputError(f'{table.source} needs the columns "x" and "y".{found}')
    return np.column_stack([table.column(x, "m"), table.column(y, "m")])


def _delimiter(lines: list[str]) -> str | None:
    """Judged on the rows of numbers, since a title may hold anything. None stands for spaces."""
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        return declared[1]
    numeric = [
        re.sub(r'"[^"]*"', "0", line).strip() for line in lines[:2000] if re.search(r"\d", line) and line[0] != "#"
    ]
    for delimiter in "\t;|":
        if sum(delimiter in line for line in numeric) > len(numeric) / 2 or (numeric and delimiter in numeric[-1]):
            return delimiter
    spaced = sum(bool(re.search(r"\d +[-−+.\d]", line)) and ", " not in line for line in numeric)
    return None if spaced > len(numeric) / 2 and not any('"' in line for line in lines[:50]) else ","


def _rows(lines: list[str], delimiter: str | None, source: str) -> list[Row]:
    rows = []
    for number, line in enumerate(lines, 1):
        try:
            split = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) if delimiter else None
        except csv.Error as error:
            raise InputError(f"{source}, line {number}: {error}.") from error
        cells = [
            cell.strip().strip("\ufeff\u200b")
            for cell in (re.split(r"\s+(?![(\[])", line.strip()) if split is None else split)
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #DIV/0! or #N/A is no comment, but a bad number."""
    return cells[0].startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]?|##+", cells[0])


def _is_data(cells: list[str]) -> bool:
    """A row with one bad cell among numbers is still data, so that it is reported and not skipped."""
    filled = [cell for cell in cells if cell]
    numbers = sum(bool(re.fullmatch(rf"{_NUMERIC.pattern}\S{{0,4}}", cell)) for cell in filled)
    return not _is_comment(cells) and (numbers >= 2 or 2 * numbers >= len(filled))


def _header(above: list[list[str]]) -> list[str]:
    """The last line of several cells above the numbers. A line of units under it joins it."""
    lines = [cells[cells[0] in "#%" and bool(cells[0]) :] for cells in above if len(cells) >= 2]
    if len(lines) >= 2 and all(map(_UNIT.fullmatch, lines[-1])):
        units = [unit.strip("()[]-") for unit in lines[-1]] + [""] * len(lines[-2])
        return [f"{name} ({unit})" if unit and name[-1:] not in ")]" else name for name, unit in zip(lines[-2], units)]
    return lines[-1] if lines else []


def _decimal_mark(rows: list[Row], delimiter: str | None) -> str | None:
    cells = [cell for _, row in rows for cell in row if _NUMERIC.fullmatch(cell)]
    clear = (cell for cell in cells if not re.fullmatch(r"[-−+]?[1-9]\d{0,2}([.,]\d{3})+", cell))
    marks = {found[-1] for cell in clear if (found := re.findall("[.,]", cell))}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return "." if delimiter != ";" and not any("," in cell for cell in cells) else None
