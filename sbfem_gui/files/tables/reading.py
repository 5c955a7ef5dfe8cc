"""Tables of numbers, as spreadsheets and people save or paste them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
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
from sbfem_gui.files.tables.heading import Heading
from sbfem_gui.files.tables.remarks import UNIT_WORD, Remarks, read_remarks
from sbfem_gui.files.tables.top import TELLING_NAMES, find_top
from sbfem_gui.files.tables.vocabulary import names_a_profile
from sbfem_gui.files.tables.workbook import is_workbook, visible_sheets
from sbfem_gui.files.text import decoded, read_bytes
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import is_unit, measures, unit_size

MOST_REMARKS = 200


@dataclass(frozen=True)
class Table:
    """`decimal` is the mark that the table shows it uses, if any. One that `is_spaced` cannot show an empty cell.

    `above` has the titles and headings as they are written.
    """

    source: str
    headings: list[Heading]
    rows: list[Row]
    decimal: str | None
    remarks: Remarks
    notes: tuple[str, ...] = ()
    is_spaced: bool = False
    above: tuple[Row, ...] = ()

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

    def declared(self, is_relevant: Callable[[str], bool] = bool) -> Heading:
        """The one unit that the remarks give to columns without their own, or none."""
        found = [heading for heading in self.remarks.declared if is_relevant(heading.unit)]
        if len(found) > 1:
            units = " and ".join(heading.unit for heading in found)
            raise InputError(f"{self.source} gives the units {units}. Put each column's unit in its heading.")
        return found[0] if found else Heading()

    def column(self, column: int, unit: str, written: str, may_have_gaps: bool = False) -> np.ndarray:
        """In the SI `unit`, from cells in the `written` one."""
        values = []
        line = "the heading"
        try:
            size = float(unit_size(written, unit))
            for (number, _), cell in zip(self.rows, self.cells(column)):
                line = f"line {number}"
                values.append(np.nan if may_have_gaps and is_missing(cell) else self.number(cell, unit, size))
        except InputError as error:
            raise InputError(f"{self.source}, {line}, {self.label(column)}: {error}") from error
        return np.array(values)

    def number(self, cell: str, unit: str, size: float = 1.0) -> float:
        """A cell's own unit comes before its heading's."""
        value = parse_number(cell, unit, self.decimal or ",", bool(self.decimal))
        return size * value if PLAIN_NUMBER.fullmatch(cell) else value


def read_table(path: Path, is_profile: bool = False) -> Table:
    """From text, or from the sheet of a workbook that looks most like a table, or like a soil profile."""
    content = read_bytes(path)
    if not is_workbook(content):
        text, page = decoded(content, path.name)
        table = parse_table(text, path.name)
        # A wrong guess at the code page cannot change a number, but it garbles the names of layers.
        note = f"{path.name} is not Unicode text, and was read as {page}. Check the names."
        return replace(table, notes=(note, *table.notes)) if page and is_profile else table
    sheets = {name: rows for name, rows in visible_sheets(content, path.name).items() if _has_numbers(rows)}
    name, *others = sorted(sheets, key=lambda name: not _has_telling_heading(sheets[name], is_profile)) or [""]
    table = _table(sheets.get(name, []), None, f'{path.name}, sheet "{name}"' if others else path.name)
    note = f'The sheet "{name}" of {path.name} was read, and not: {", ".join(others)}.'
    return replace(table, notes=(note, *table.notes)) if others else table


def parse_table(text: str, source: str) -> Table:
    rows, delimiter = split_text(unicodedata.normalize("NFKC", text), source)
    table = _table(rows, delimiter, source)
    for number, cells in table.rows:
        if len(cells) > table.width:
            advice = " If commas are decimal marks, separate the columns with semicolons." if delimiter == "," else ""
            count = f"it has {len(cells)} values, but there are {table.width} columns"
            raise InputError(f"{source}, line {number}: {count}.{advice}")
    return replace(table, is_spaced=delimiter is None)


def points_in(table: Table) -> tuple[np.ndarray, list[str]]:
    """Rows of x, y and any z in metres, and notes on whatever had to be assumed."""
    x, y = (0, 1) if not table.headings and table.width == 2 else (table.find("x"), table.find("y"))
    if x is None or y is None:
        names = ", ".join(heading.name for heading in table.headings)[:200]
        found = f" Its columns are: {names}." if names else ""
        raise InputError(f'{table.source} needs the columns "x" and "y".{found}')
    columns, common, notes = [x, y], "", list(table.notes)
    if (z := table.find("z")) is not None and table.holds_numbers(z):
        columns.append(z)
    own = [table.heading(column).unit for column in columns]
    if not all(own):
        common = table.declared(lambda unit: measures(unit, "m") or not is_unit(unit)).unit
        others = [unit for unit in (*own, *table.remarks.mentioned) if measures(unit, "m") and unit != "m"]
        if common or others:
            notes.append(f"Coordinates without a unit of their own in {table.source} were read in {common or 'm'}.")
    values = np.column_stack(
        [table.column(column, "m", unit or common, column == z) for column, unit in zip(columns, own)]
    )
    if np.isnan(values).any():
        notes.append(f"Points without a z in {table.source} were taken at z = 0.")
    return np.nan_to_num(values), notes


def _has_numbers(rows: list[Row]) -> bool:
    return any(len(cells) > 1 and not is_comment(cells) and any(map(is_number, cells)) for _, cells in rows)


def _has_telling_heading(rows: list[Row], is_profile: bool) -> bool:
    headings = find_top(rows).headings
    return names_a_profile(headings) if is_profile else any(one.name.lower() in TELLING_NAMES for one in headings)


def _table(rows: list[Row], delimiter: str | None, source: str) -> Table:
    top = find_top(rows)
    data = [row for row in rows[top.start :] if not is_comment(row[1])]
    if not any(is_number(cell) for _, cells in data for cell in cells):
        raise InputError(f"{source} has no rows of numbers.")
    footers: list[Row] = []
    while len(data) > 1 and (is_summary(last := data[-1][1]) or (len(last) == 1 and is_text(last[0]))):
        footers.insert(0, data.pop())
    lone = [row for row in rows[: top.titles] if len(row[1]) == 1 and is_number(row[1][0])]
    notes = (f'Line {number} of {source}, "{" ".join(cells)[:40]}", was left out.' for number, cells in lone + footers)
    around = [*rows[: top.titles], *(row for row in rows[top.start :] if is_comment(row[1])), *footers]
    lines = [" ".join(cells) for _, cells in around[:MOST_REMARKS]]
    for column in (index for index, heading in enumerate(top.headings) if UNIT_WORD.fullmatch(heading.name)):
        units = (unit for unit in {cell_at(cells, column) for _, cells in data} if is_text(unit))
        lines += [f"Unit: {unit}" for unit in sorted(units)[:MOST_REMARKS]]
    decimal, above = _decimal_mark(data, delimiter), tuple(rows[: top.start])
    return Table(source, top.headings, data, decimal, read_remarks(lines), tuple(notes), above=above)


def _decimal_mark(rows: list[Row], delimiter: str | None) -> str | None:
    cells = [cell for _, row in rows for cell in row if PLAIN_NUMBER.fullmatch(cell)]
    clear = (cell for cell in cells if not re.fullmatch(r"[-−+]?[1-9]\d{0,2}([.,]\d{3})+", cell))
    marks = {found[-1] for cell in clear if (found := re.findall("[.,]", cell))}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return "." if delimiter != ";" and not any("," in cell for cell in cells) else None
