"""A table of curves before it is taken: its rows, what each column is and in which unit, and the curves that follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QApplication, QHeaderView, QWidget

from sbfem_gui.app.controls.curves_plot import CurvesPlot
from sbfem_gui.app.controls.entry_fields import decimal_mark, unfinished_entry
from sbfem_gui.app.controls.file_choosers import TABLES, choose_to_open
from sbfem_gui.app.controls.grid import Grid, GridCell
from sbfem_gui.app.controls.widgets import Choice, Label, ask, column, holding, row, scrolling, tool_button
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.files.soil_curves.guessing import guess_roles, guess_units, stated_unit
from sbfem_gui.files.soil_curves.headings import with_whole_headings
from sbfem_gui.files.soil_curves.reading import ROLES, UNITS, read_curves, table_of
from sbfem_gui.files.tables.cells import Row
from sbfem_gui.files.tables.reading import Table, parse_table, read_table
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.curves import curves_doubts, describe_course
from sbfem_gui.model.values import Curves

INVITATION = "Paste, import or type rows of shear strain, G/Gmax and damping."
# The grid's first rows hold each column's use and its unit.
CHOICES = ("Use", "Unit")


class CurvesDialog(Dialog):
    """`curves` are what the table gives as it is read now, if anything."""

    def __init__(self, parent: QWidget, name: str, given: Curves) -> None:
        super().__init__(parent, f"Curves of {name[:60]}", "Use these curves")
        self._given, self._table = given, table_of(given, decimal_mark())
        self.curves: Curves | None = None
        self.grid, self.plot, self.outcome, self.notes = (
            Grid(),
            CurvesPlot(240),
            Label(bold=True),
            Label(tone="warning"),
        )
        self.buttons = {
            "Paste": tool_button("content-paste", "Rows copied from a spreadsheet", self._paste, "Paste"),
            "Import": tool_button("import", "A CSV, Excel or text file", self._import, "Import"),
            "Add": tool_button("plus", "Add a row above the chosen one", self._add, "Add"),
            "Remove": tool_button("minus", "Remove the chosen row", self._remove, "Remove"),
        }
        self.grid.pasted.connect(self._paste)
        account = scrolling(holding(column(self.outcome, self.notes, None)))
        rows = column(row(*self.buttons.values(), None), (self.grid, 1))
        self.arrange(row((rows, 4), (column((self.plot, 3), (account, 2)), 3)))
        self.resize(960, 520)
        self._take(self._table, ["strain", "modulus", "damping"])
        self.grid.setCurrentCell(len(CHOICES), 0)
        self.grid.setFocus()

    def _paste(self) -> None:
        self._open(lambda: parse_table(QApplication.clipboard().text(), "The clipboard"))

    def _import(self) -> None:
        if path := choose_to_open(self, "Import curves", TABLES):
            self._open(lambda: read_table(path))

    def _open(self, read: Callable[[], Table]) -> None:
        unfinished_entry(self)
        try:
            table = with_whole_headings(read())
        except InputError as error:
            ask(self, "Cannot read the curves", str(error))
        else:
            self._take(table, guess_roles(table))

    def _take(self, table: Table, roles: list[str]) -> None:
        self._table = table
        self.grid.setRowCount(0)
        self._show_rows()
        self.grid.setHorizontalHeaderLabels([own.name or str(number) for number, own in enumerate(table.headings, 1)])
        header = self.grid.horizontalHeader()
        header.setMinimumSectionSize(115)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.roles = [Choice(ROLES, lambda _: self._guess_units()) for _ in roles]
        self.units = [Choice(UNITS, partial(self._choose_unit, place)) for place in range(table.width)]
        for index, choices in enumerate((self.roles, self.units)):
            self.grid.setRowHeight(index, choices[0].sizeHint().height())
            for place, choice in enumerate(choices):
                self.grid.setCellWidget(index, place, choice.shrinkable())
        for choice, unit, role in zip(self.roles, self.units, roles):
            choice.show_value(role)
            unit.setPlaceholderText("Choose")
        self._chosen: dict[int, str] = {}
        self._guess_units()

    def _show_rows(self) -> None:
        """The last is empty, to type in."""
        rows, places = [*self._table.rows, self._new_row()], range(self._table.width)
        cells = [
            [GridCell(own[place], partial(self._type, index, place)) for place in places]
            for index, (_, own) in enumerate(rows)
        ]
        self.grid.show_cells([*([] for _ in CHOICES), *cells], len(places))
        self.grid.setVerticalHeaderLabels([*CHOICES, *(str(number) for number, _ in rows)])

    def _new_row(self) -> Row:
        return max((number for number, _ in self._table.rows), default=0) + 1, [""] * self._table.width

    def _type(self, index: int, place: int, text: str) -> None:
        number, cells = [*self._table.rows, self._new_row()][index]
        self._splice(index, 1, (number, [*cells[:place], text, *cells[place + 1 :]]))

    def _add(self) -> None:
        self._splice(max(self.grid.currentRow() - len(CHOICES), 0), 0, self._new_row())

    def _remove(self) -> None:
        if self.grid.currentRow() >= len(CHOICES):
            self._splice(self.grid.currentRow() - len(CHOICES), 1)

    def _splice(self, index: int, count: int, *new: Row) -> None:
        """Once every unit is known, nothing that is typed changes one."""
        rows = self._table.rows
        self._table = replace(self._table, rows=[*rows[:index], *new, *rows[index + count :]])
        self._show_rows()
        is_known = all(unit.value for role, unit in zip(self.roles, self.units) if role.value)
        self._read() if is_known else self._guess_units()

    def _choose_unit(self, place: int, unit: str) -> None:
        self._chosen[place] = unit
        self._read()

    def _guess_units(self) -> None:
        roles = [choice.value for choice in self.roles]
        for place, (choice, unit) in enumerate(zip(self.units, guess_units(self._table, roles))):
            choice.show_value(self._chosen.get(place, unit) if roles[place] else None)
            choice.setEnabled(bool(roles[place]))
        self._read()

    def _read(self) -> None:
        roles, units = [choice.value for choice in self.roles], [choice.value or "" for choice in self.units]
        try:
            curves, notes = read_curves(self._table, roles, units)
        except InputError as error:
            self.curves, notes = None, []
            self.outcome.say(*((str(error), "error") if self._table.rows else (INVITATION, "ink")))
        else:
            # Curves that were only looked at keep their formulas and all their digits.
            is_same = table_of(curves, ".") == table_of(self._given, ".")
            self.curves = self._given if is_same else curves
            self.outcome.say(describe_course(curves), "ink")
            notes = [*(f"This soil {doubt}" for doubt in curves_doubts(curves)), *self._inferences(units), *notes]
        self.notes.say("\n".join(notes))
        self.plot.show_curves(self.curves)
        self.accept_button.setEnabled(self.curves is not None)

    def _inferences(self, units: list[str]) -> list[str]:
        places = (place for place, unit in enumerate(units) if unit and place not in self._chosen)
        found = [
            f"{self._table.label(place)} in {UNITS[units[place]].lower()}"
            for place in places
            if not stated_unit(self._table, place)
        ]
        return [f"Where no unit is stated, only these fit the values: {', '.join(found)}."] * bool(found)
