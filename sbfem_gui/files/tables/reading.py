"""Tables of numbers, as spreadsheets and people save or paste them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sbfem_gui.files.tables.cells import (
    PLAIN_NUMBER,
    Row,
    cell_at,
    is_comment,
    is_missing,
    is_number,
    is_summary,
    is_text,
)
from sbfem_gui.files.tables.delimited import split_text
from sbfem_gui.files.tables.headings import Heading, find_top
from sbfem_gui.files.tables.workbook import is_workbook, visible_sheets
from sbfem_gui.files.text import decoded, read_bytes
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import is_unit, measures, unit_size


@dataclass(frozen=True)
class Table:
    """`decimal` is the mark that the table shows it uses, if any. `unit` is one that its title gives."""

    source: str
    headings: list[Heading]
    rows: list[Row]
    decimal: str | None
    unit: str = ""
    notes: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return len(self.headings) or max(len(cells) for _, cells in self.rows[:2])

    def heading(self, column: int) -> Heading:
        return self.headings[column] if self.headings else Heading()

    def label(self, column: int) -> str:
        name = self.heading(column).name
        return f'column "{name}"' if name else f"column {column + 1}"

    def find(self, name: str) -> int | None:
        columns = [column for column, heading in enumerate(self.headings) if heading.name.lower() == name]
        if len(columns) > 1:
            raise InputError(f'{self.source} has two columns named "{name}".')
        return columns[0] if columns else None

    def cells(self, column: int) -> list[str]:
        return [cell_at(cells, column) for _, cells in self.rows]

    def holds_numbers(self, column: int) -> bool:
        cells = self.cells(column)
        return sum(map(is_number, cells)) >= max(1, sum(map(is_text, cells)))

    def unit_of(self, column: int, unit: str) -> str:
        """The heading's, or else the title's, unless that is plainly of some other quantity."""
        is_foreign = is_unit(self.unit) and not measures(self.unit, unit)
        return self.heading(column).unit or ("" if is_foreign else self.unit)

    def column(self, column: int, unit: str, written: str | None = None, may_have_gaps: bool = False) -> np.ndarray:
        """In the SI `unit`. The cells are in the unit that the table names, or in the `written` one."""
        written, values = self.unit_of(column, unit) if written is None else written, []
        line = "the heading"
        try:
            size = float(unit_size(written, unit))
            for (number, _), cell in zip(self.rows, self.cells(column)):
                line = f"line {number}"
                values.append(np.nan if may_have_gaps and is_missing(cell) else self._number(cell, unit, size))
        except InputError as error:
            raise InputError(f"{self.source}, {line}, {self.label(column)}: {error}") from error
        return np.array(values)

    def _number(self, cell: str, unit: str, size: float) -> float:
        """A cell's own unit comes before its heading's."""
        value = parse_number(cell, unit, self.decimal or ",", bool(self.decimal))
        return size * value if PLAIN_NUMBER.fullmatch(cell) else value


def read_table(path: Path) -> Table:
    """From text, or from the first sheet of a workbook that has numbers on it."""
    content = read_bytes(path)
    if not is_workbook(content):
        # Only headings can hold letters outside ASCII, so a wrong guess at the code page cannot change a number.
        return parse_table(decoded(content, path.name)[0], path.name)
    sheets = {name: rows for name, rows in visible_sheets(content, path.name).items() if _has_numbers(rows)}
    name, *others = sheets or [""]
    table = _table(sheets.get(name, []), None, f'{path.name}, sheet "{name}"' if others else path.name)
    note = f'The sheet "{name}" of {path.name} was read, and not: {", ".join(others)}.'
    return replace(table, notes=(note, *table.notes)) if others else table


def parse_table(text: str, source: str) -> Table:
    return _table(*split_text(unicodedata.normalize("NFKC", text), source), source)


def points_in(table: Table) -> np.ndarray:
    x, y = table.find("x"), table.find("y")
    if not table.headings and table.width == 2:
        x, y = 0, 1
    if x is None or y is None:
        names = ", ".join(heading.name for heading in table.headings)[:200]
        raise InputError(
            f'{table.source} needs the columns "x" and "y".' + (f" Its columns are: {names}." if names else "")
        )
    return np.column_stack([table.column(x, "m"), table.column(y, "m")])


def _has_numbers(rows: list[Row]) -> bool:
    return any(len(cells) > 1 and not is_comment(cells) and any(map(is_number, cells)) for _, cells in rows)


def _table(rows: list[Row], delimiter: str | None, source: str) -> Table:
    top = find_top(rows)
    data = [row for row in rows[top.start :] if not is_comment(row[1])]
    notes: list[str] = []
    while len(data) > 1 and is_summary(data[-1][1]):
        notes.insert(0, f"Line {data.pop()[0]} of {source} sums up the others, and was left out.")
    if not any(is_number(cell) for _, cells in data for cell in cells):
        raise InputError(f"{source} has no rows of numbers.")
    table = Table(source, top.headings, data, _decimal_mark(data, delimiter), top.unit, tuple(notes))
    for number, cells in data:
        if len(cells) > table.width:
            advice = " If commas are decimal marks, separate the columns with semicolons." if delimiter == "," else ""
            raise InputError(
                f"{source}, line {number}: it has {len(cells)} values, but there are {table.width} columns.{advice}"
            )
    return table


def _decimal_mark(rows: list[Row], delimiter: str | None) -> str | None:
    cells = [cell for _, row in rows for cell in row if PLAIN_NUMBER.fullmatch(cell)]
    clear = (cell for cell in cells if not re.fullmatch(r"[-−+]?[1-9]\d{0,2}([.,]\d{3})+", cell))
    marks = {found[-1] for cell in clear if (found := re.findall("[.,]", cell))}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return "." if delimiter != ";" and not any("," in cell for cell in cells) else None
