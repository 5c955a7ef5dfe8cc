"""The parameters, and the variants side by side."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from sbfem_gui.app.controls.entry_fields import decimal_mark
from sbfem_gui.app.controls.grid import Grid, GridCell
from sbfem_gui.app.controls.widgets import Label, action, column, row, tool_button
from sbfem_gui.app.state.document import Document
from sbfem_gui.model import values
from sbfem_gui.model.edits.parameters import (
    add_parameter,
    add_variant,
    parameter_renamed,
    variant_renamed,
    with_parameter,
    with_variant_part,
    with_variant_value,
    without_parameter,
    without_variant,
)
from sbfem_gui.model.edits.suites import under_every_record, with_variant_signal
from sbfem_gui.model.expressions import read_entry, write_entry
from sbfem_gui.model.problems import InputError, distinct_names
from sbfem_gui.model.signals import describe_signal, has_record
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import base_name

MOST_PARTS = 200
# The columns before the first variant's.
NAMES, DRAWN = 0, 1
ADVICE = "Any number field takes parameters, as in depth + 1."


class VariantsPanel(QWidget):
    """A row of names, one for each parameter, one of records, and one for each subdomain that may be left out."""

    record_chosen = Signal(int)
    suite_chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.grid, self.note = document, Grid(), Label(ADVICE, "faint", wraps=False)
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.buttons = {
            "Parameter": tool_button("plus", "Add a named number, in SI units", self._add_parameter, "Parameter"),
            "Variant": tool_button("plus", "Add a design, to be solved with the others", self._add_variant, "Variant"),
            "Records": tool_button("waveform", "Solve under several records, for a mean spectrum", text="Records"),
            "Remove": tool_button(
                "minus", "Remove the variant or the parameter whose name is chosen", self._remove, "Remove"
            ),
        }
        self._add_record_menu()
        self.setLayout(column(row(*self.buttons.values(), (self.note, 1)), (self.grid, 1), margin=2))
        self.grid.horizontalHeader().hide()
        self.grid.verticalHeader().hide()
        self.grid.horizontalHeader().setDefaultSectionSize(125)
        self.grid.complained.connect(lambda text: self.note.say(text or ADVICE, "error" if text else "faint"))
        document.changed.connect(self._refresh)
        self._refresh()

    def _add_record_menu(self) -> None:
        self.buttons["Records"].setMenu(menu := QMenu(self))
        menu.addAction(action(menu, "Add a suite of records…", self.suite_chosen.emit))
        menu.addSeparator()
        for text, run in (
            ("Give this variant a record…", self._choose_record),
            ("Take this variant's record away", self._remove_record),
            ("Repeat this variant under every record", self._repeat),
        ):
            menu.addAction(action(menu, text, partial(self._on_chosen_variant, run)))

    def _refresh(self) -> None:
        model = self._document.model
        has_own = any(variant.signal for variant in model.variants)
        self.buttons["Records"].setVisible(bool(model.signal or model.is_shaken or has_own))
        names = [GridCell(own.name, partial(self._rename_variant, index)) for index, own in enumerate(model.variants)]
        rows = [[GridCell("Variant", is_faint=True), GridCell(base_name(model), is_faint=True), *names]]
        rows += [self._parameter_row(model, name) for name in model.parameters]
        rows += [self._record_row(model)] if has_own or (model.variants and has_record(model)) else []
        parts = distinct_names(model.subdomains, "subdomains")[:MOST_PARTS] if model.variants else []
        rows += [self._part_row(model, index, name) for index, name in enumerate(parts)]
        self.grid.show_cells(rows, len(rows[0]))

    def _parameter_row(self, model: Model, name: str) -> list[GridCell]:
        def text(value: float) -> str:
            return write_entry(value, "", 12, decimal_mark())

        drawn = model.parameters[name]
        cells = (
            GridCell(
                text(own.parameters.get(name, drawn)), partial(self._set_value, index, name), name not in own.parameters
            )
            for index, own in enumerate(model.variants)
        )
        return [
            GridCell(name, partial(self._rename_parameter, name)),
            GridCell(text(drawn), partial(self._set_drawn, name)),
            *cells,
        ]

    def _record_row(self, model: Model) -> list[GridCell]:
        def cell(signal: values.Signal | None) -> GridCell:
            if signal is None:
                return GridCell("–", is_faint=True)
            text = describe_signal(signal)
            return GridCell(signal.name or text, tip=f"<p>{escape(text)}</p>")

        own = (cell(one.signal) if one.signal else GridCell(base_name(model), is_faint=True) for one in model.variants)
        return [GridCell("Record", is_faint=True), cell(model.signal), *own]

    def _part_row(self, model: Model, part: int, name: str) -> list[GridCell]:
        if model.subdomains[part].off:
            return [
                GridCell(name, is_faint=True),
                *[GridCell("switched off", is_faint=True)] * (1 + len(model.variants)),
            ]
        ticks = ((index, name not in own.without) for index, own in enumerate(model.variants))
        cells = (
            GridCell("" if is_there else "left out", partial(self._set_part, index, part), True, is_there)
            for index, is_there in ticks
        )
        return [GridCell(name, is_faint=True), GridCell("✓", is_faint=True), *cells]

    def _add_parameter(self) -> None:
        self._document.apply("Add a parameter", add_parameter)
        self._edit(len(self._document.model.parameters), NAMES)

    def _add_variant(self) -> None:
        self._document.apply("Add a variant", add_variant)
        self._edit(0, DRAWN + len(self._document.model.variants))

    def _edit(self, row: int, column: int) -> None:
        self.grid.setFocus()
        self.grid.setCurrentCell(row, column)
        self.grid.edit(self.grid.currentIndex())

    def _remove(self) -> None:
        row, column, names = self.grid.currentRow(), self.grid.currentColumn(), list(self._document.model.parameters)
        if column > DRAWN:
            self._document.apply("Remove a variant", lambda model: without_variant(model, column - DRAWN - 1))
        elif 0 < row <= len(names):
            self._document.apply("Remove a parameter", lambda model: without_parameter(model, names[row - 1]))
        else:
            self.grid.complained.emit("Click the name of a variant or of a parameter first.")

    def _on_chosen_variant(self, run: Callable[[int], object]) -> None:
        try:
            if (index := self.grid.currentColumn() - DRAWN - 1) < 0:
                raise InputError("Click a variant first.")
            self.grid.complained.emit("")
            run(index)
        except InputError as error:
            self.grid.complained.emit(str(error))

    def _choose_record(self, index: int) -> None:
        if not has_record(self._document.model):
            raise InputError("Give the model a record first: see Signal, in the Solver panel.")
        self.record_chosen.emit(index)

    def _remove_record(self, index: int) -> None:
        if not self._document.model.variants[index].signal:
            raise InputError("This variant has no record of its own.")
        self._document.apply("Take a record away", lambda model: with_variant_signal(model, index, None))

    def _repeat(self, index: int) -> None:
        self._document.apply("Repeat a variant", lambda model: under_every_record(model, index, base_name(model)))

    def _rename_variant(self, index: int, name: str) -> None:
        self._document.apply("Rename a variant", lambda model: variant_renamed(model, index, name, base_name(model)))

    def _rename_parameter(self, old: str, new: str) -> None:
        self._document.apply("Rename a parameter", lambda model: parameter_renamed(model, old, new))

    def _set_drawn(self, name: str, text: str) -> None:
        value = read_entry(text, "", decimal_mark(), {})
        self._document.apply("Change a parameter", lambda model: with_parameter(model, name, value))

    def _set_value(self, index: int, name: str, text: str) -> None:
        value = read_entry(text, "", decimal_mark(), self._document.model.parameters) if text else None
        self._document.apply("Change a variant", lambda model: with_variant_value(model, index, name, value))

    def _set_part(self, index: int, part: int, is_there: bool) -> None:
        self._document.apply("Change a variant", lambda model: with_variant_part(model, index, part, bool(is_there)))
