"""The layer table, with the speed profile beside it."""

from __future__ import annotations

import html
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QWidget

from sbfem_gui.app.controls.entry_fields import decimal_mark
from sbfem_gui.app.controls.form import Form
from sbfem_gui.app.controls.grid import Grid, GridCell
from sbfem_gui.app.controls.profile import Profile
from sbfem_gui.app.controls.widgets import Label, column, row, tool_button
from sbfem_gui.app.panels.rows.curves import PLASTICITY, water_row
from sbfem_gui.app.state.document import Document
from sbfem_gui.model.edits.curves import material_at, may_soften, with_curves, with_darendeli
from sbfem_gui.model.edits.layers import (
    layer_renamed,
    with_ground,
    with_layer_above,
    with_layer_constant,
    with_thickness,
    without_layers,
)
from sbfem_gui.model.edits.materials import constant_of
from sbfem_gui.model.expressions import read_entry, write_entry
from sbfem_gui.model.material_entries import entry_of
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Model

# Each constant's heading and unit.
CONSTANTS = {
    "shear_speed": ("Vs (m/s)", "m/s"),
    "poisson": ("ν", ""),
    "pressure_speed": ("Vp (m/s)", "m/s"),
    "density": ("ρ (kg/m³)", "kg/m³"),
    "damping": ("Damping", ""),
}
HEADINGS = ["Layer", "Thickness", *(heading for heading, _ in CONSTANTS.values())]
PLASTICITY_TIP = f"{PLASTICITY} It gives the layer Darendeli's curves. A layer without curves does not soften."
INVITATION = "Paste or import a borehole's layers, or add one. The program then makes the near and far field."
BENEATH = {
    False: "For rigid bedrock, give the last layer a thickness.",
    True: "Rigid bedrock lies beneath the last layer.",
}


class LayersPanel(QWidget):
    """Pasting and importing need a dialog, so they are only asked for here."""

    paste_chosen = Signal()
    import_chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.grid, self.profile, self.note = (
            document,
            Grid(),
            Profile(),
            Label(tone="faint", wraps=False),
        )
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.buttons = {
            "Paste": tool_button("content-paste", "Rows copied from a spreadsheet", self.paste_chosen.emit, "Paste"),
            "Import": tool_button("import", "A CSV, Excel or plain profile file", self.import_chosen.emit, "Import"),
            "Add": tool_button("plus", "Add a layer above the chosen one", self._add, "Add"),
            "Remove": tool_button("minus", "Remove the chosen layer", self._remove, "Remove"),
        }
        self.water = Form[Model](document.apply)
        self.water.setFixedWidth(self.profile.maximumWidth())
        water_row(self.water)
        table = column(row(*self.buttons.values(), (self.note, 1)), (self.grid, 1))
        self.setLayout(row((table, 1), column((self.profile, 1), self.water), margin=2))
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.complained.connect(self._say)
        self.grid.pasted.connect(self.paste_chosen)
        self.grid.cellClicked.connect(lambda row: document.select([Item("layers", row)]))
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._show_selection)
        self._refresh()

    def _refresh(self) -> None:
        model = self._document.model
        layers = [Item("layers", index) for index in range(len(model.layers))]
        has_curves = may_soften(model) or any(material_at(model, item).curves for item in layers)
        rows = [self._row(model, item.key) + [self._plasticity(model, item)] * has_curves for item in layers]
        self.grid.show_cells(rows, len(HEADINGS) + has_curves)
        self.grid.setHorizontalHeaderLabels(HEADINGS + ["PI (%)"] * has_curves)
        self.water.refresh(model)
        self.buttons["Remove"].setEnabled(len(model.layers) > 1)
        self.profile.show_model(model)
        self._say("")

    def _say(self, complaint: str) -> None:
        layers = self._document.model.layers
        text = complaint or (BENEATH[layers[-1].thickness is not None] if layers else INVITATION)
        self.note.say(text, "error" if complaint else "faint")
        self.note.setToolTip(html.escape(text))
        if complaint:
            self._document.refused.emit(complaint)

    def _show_selection(self) -> None:
        for item in self._document.selected("layers")[:1]:
            self.grid.setCurrentCell(item.key, max(self.grid.currentColumn(), 0))

    def _row(self, model: Model, index: int) -> list[GridCell]:
        layer, material = model.layers[index], model.materials.get(model.layers[index].material)
        thickness = "half-space" if layer.thickness is None else write_entry(layer.thickness, "m", 7, decimal_mark())
        cells = [
            GridCell(layer.material, partial(self._rename, index)),
            GridCell(thickness, partial(self._set_thickness, index), layer.thickness is None),
        ]
        for name in CONSTANTS:
            value = constant_of(material, name, model.plane) if material else None
            is_derived = material is None or getattr(entry_of(material), name) is None
            text = "" if value is None else write_entry(value, "", 4 if is_derived else 7, decimal_mark())
            is_unused = name == "damping" and model.layers[index].material in softening_materials(model)
            tip = "The curves give this layer's damping." * is_unused
            cells.append(GridCell(text, partial(self._set_constant, index, name), is_derived or is_unused, tip=tip))
        return cells

    def _plasticity(self, model: Model, item: Item) -> GridCell:
        curves, commit = material_at(model, item).curves, partial(self._set_plasticity, item)
        if curves is None or curves.plasticity is None:
            return GridCell("table" if curves else "linear", commit, is_faint=not curves, tip=PLASTICITY_TIP)
        return GridCell(write_entry(curves.plasticity, "", 7, decimal_mark()), commit, tip=PLASTICITY_TIP)

    def _set_plasticity(self, item: Item, text: str) -> None:
        if text in ("", "linear"):
            self._document.apply("Remove curves", lambda model: with_curves(model, item, None))
        else:
            value = self._read(text, "%")
            self._document.apply("Change a layer", lambda model: with_darendeli(model, item, plasticity=value))

    def _read(self, text: str, unit: str) -> float:
        return read_entry(text, unit, decimal_mark(), self._document.model.parameters)

    def _rename(self, index: int, name: str) -> None:
        self._document.apply("Rename a layer", lambda model: layer_renamed(model, index, name))

    def _set_thickness(self, index: int, text: str) -> None:
        value = None if text in ("", "half-space") else self._read(text, "m")
        self._document.apply("Change a thickness", lambda model: with_thickness(model, index, value))

    def _set_constant(self, index: int, name: str, text: str) -> None:
        value = self._read(text, CONSTANTS[name][1])
        self._document.apply("Change a layer", lambda model: with_layer_constant(model, index, name, value))

    def _chosen_row(self) -> int:
        return self.grid.currentRow() if self.grid.currentRow() >= 0 else self.grid.rowCount() - 1

    def _add(self) -> None:
        index = self._chosen_row()
        self._document.draw(
            "Add a layer", lambda model: with_layer_above(model, index) if model.layers else with_ground(model)
        )

    def _remove(self) -> None:
        index = self._chosen_row()
        self._document.draw("Remove a layer", lambda model: without_layers(model, [index]))
