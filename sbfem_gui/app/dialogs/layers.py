"""A soil profile before it is taken: which column is which, and the layers that follow."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.form import Draft, attribute
from sbfem_gui.app.controls.grid import Grid, GridCell
from sbfem_gui.app.controls.profile import Profile
from sbfem_gui.app.controls.widgets import Choice, Label, column, holding, row, scrolling
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.files.profiles.reading import Assumed, ProfileRow, read_profile
from sbfem_gui.files.profiles.roles import ROLES, guess_roles
from sbfem_gui.files.tables.cells import cell_at
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.edits.layers import with_profile
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model

MOST_ROWS, MOST_COLUMNS = 500, 40
BENEATH = {False: "A half-space", True: "Rigid bedrock"}


class LayersDialog(Dialog):
    """`layers` are what the table gives as it is read now."""

    def __init__(self, parent: QWidget, table: Table) -> None:
        super().__init__(parent, "Read the layers", "Use these layers")
        self._table, self.layers = table, list[ProfileRow]()
        self.grid, self.profile, self.outcome, self.notes = Grid(), Profile(), Label(bold=True), Label(tone="warning")
        self.roles = [Choice(ROLES, lambda _: self._read()) for _ in range(min(table.width, MOST_COLUMNS))]
        self._show_table()
        self.assumed = Draft(Assumed(), self._read)
        form = self.assumed.form
        form.number("Poisson ν", "", *attribute("poisson"), "For rows that have neither ν nor Vp.")
        form.number("Density", "kg/m³", *attribute("density"), "For rows that have none.")
        form.number("Damping ζ", "", *attribute("damping"), "For rows that have none.")
        form.choice("Beneath", BENEATH, *attribute("is_on_bedrock"), "If the last row has a thickness.")
        form.refresh(self.assumed.value)
        account = scrolling(holding(column(self.outcome, self.notes, None)))
        lower = row(column(Label("Where the table is silent:", tone="faint", wraps=False), form, None), (account, 1))
        self.arrange(column(Label("Check what each column is."), (row((self.grid, 1), self.profile), 1), lower))
        self.resize(960, 520)
        self._read()

    def _show_table(self) -> None:
        table, columns = self._table, range(len(self.roles))
        rows = [[GridCell(cell_at(cells, column)) for column in columns] for _, cells in table.rows[:MOST_ROWS]]
        self.grid.show_cells([[], *rows], len(columns))
        headings = (table.heading(column) for column in columns)
        self.grid.setHorizontalHeaderLabels([f"{own.name} ({own.unit})" if own.unit else own.name for own in headings])
        self.grid.verticalHeader().hide()
        self.grid.setRowHeight(0, self.roles[0].sizeHint().height())
        self.grid.horizontalHeader().setDefaultSectionSize(max(125, 740 // len(columns)))
        for index, (choice, role) in enumerate(zip(self.roles, guess_roles(table))):
            choice.show_value(role)
            self.grid.setCellWidget(0, index, choice.shrinkable())

    def _read(self) -> None:
        roles = [choice.value for choice in self.roles] + [""] * (self._table.width - len(self.roles))
        try:
            self.layers, notes = read_profile(self._table, roles, self.assumed.value)
        except InputError as error:
            self.layers, notes = [], []
            self.outcome.say(str(error), "error")
        else:
            depth, is_held = sum(layer.thickness or 0 for layer in self.layers), self.layers[-1].thickness is not None
            count = len(self.layers) - (not is_held)
            self.outcome.say(
                f"{count} layer{'s' * (count != 1)}, {depth:g} m in all, on {BENEATH[is_held].lower()}.", "ink"
            )
        self.notes.say("\n".join(notes))
        self.profile.show_model(with_profile(Model(), self.layers))
        self.accept_button.setEnabled(bool(self.layers))
