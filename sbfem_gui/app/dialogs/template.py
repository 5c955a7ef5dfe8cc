"""A new model from a template, with a live preview."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from sbfem_gui.app.controls.entry_fields import Field, number_field
from sbfem_gui.app.controls.form import Draft, Form, attribute, within
from sbfem_gui.app.controls.widgets import Choice, Label, column, holding, push_button, row, scrolling
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.app.dialogs.preview import Preview
from sbfem_gui.app.editor.painting import Painting, all_items
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.templates import TEMPLATES, Layer, LayeredSite, Soil, Template
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model

MOST_LAYERS = 50


class TemplateDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New from a template", "Create")
        self.model = Model()
        self.kind = Choice({kind: kind.title for kind in TEMPLATES}, self._choose)
        self.preview, self.complaint = Preview(), Label(tone="error")
        self.draft: Draft[Any] = Draft(TEMPLATES[0]())
        self.table = LayerTable(self._set_layers, self.complaint)
        self._side = column(self.kind, self.draft.form, None)
        side = holding(self._side)
        side.setFixedWidth(250)
        self.arrange(row(side, (column((self.preview, 1), self.table, self.complaint), 1)))
        self.resize(900, 580)
        self._choose(TEMPLATES[0])

    def _choose(self, kind: type[Template]) -> None:
        old, self.draft = self.draft.form, Draft(kind(), self._rebuild)
        form = self.draft.form
        _add_rows(form, kind, attribute)
        rows = len(form.inputs)
        heading = form.note("The half-space" if kind is LayeredSite else "The ground", "ink")
        _add_rows(form, Soil, _soil_attribute)
        for widget in (heading, *list(form.inputs.values())[rows:]):
            form.show_when(widget, lambda template: not getattr(template, "is_on_bedrock", False))
        form.refresh(self.draft.value)
        self._side.replaceWidget(old, form)
        old.hide()
        old.deleteLater()
        self.table.setVisible(kind is LayeredSite)
        self._rebuild()

    def _set_layers(self, layers: tuple[Layer, ...]) -> None:
        self.draft.apply("", lambda template: replace(template, layers=layers))

    def _rebuild(self) -> None:
        self.table.show_layers(getattr(self.draft.value, "layers", ()))
        try:
            self.model = self.draft.value.build()
            self.complaint.say("")
        except InputError as error:
            self.complaint.say(str(error))
        self.accept_button.setEnabled(not self.complaint.text())
        sketch = Sketch(Topology(self.model))
        self.preview.show_drawing(
            sketch.bounds, lambda pen: Painting(pen, sketch, sketch.model).draw(all_items(sketch.model), False)
        )


def _add_rows(form: Form[Any], kind: type, access: Callable[[str, float], tuple[Any, Any]]) -> None:
    for parameter in (entry for entry in fields(kind) if entry.metadata):
        details = parameter.metadata
        if details["options"]:
            form.choice(details["label"], details["options"], *attribute(parameter.name))
        else:
            form.number(details["label"], details["unit"], *access(parameter.name, details["low"]))


def _soil_attribute(name: str, low: float) -> tuple[Any, Any]:
    get, put = attribute(name, low)
    return lambda template: get(template.soil), lambda template, new: replace(template, soil=put(template.soil, new))


class LayerTable(QWidget):
    """A row of number fields for each layer, from the surface down."""

    def __init__(self, changed: Callable[[tuple[Layer, ...]], None], complaint: Label) -> None:
        super().__init__()
        self._changed, self._complaint = changed, complaint
        self._layers: tuple[Layer, ...] = ()
        self.cells: list[list[Field]] = []
        self._columns, self._grid = [fields(Layer)[-1], *fields(Soil)], QGridLayout()
        headings = row(*((Label(parameter.metadata["label"], wraps=False), 1) for parameter in self._columns))
        self.add = push_button("Add a layer", lambda: changed((*self._layers, self._layers[-1])))
        self.remove = push_button("Remove the last", lambda: changed(self._layers[:-1]))
        self._area = scrolling(holding(column(self._grid, None)))
        self._area.setFixedHeight(7 * self.fontMetrics().height() + 24)
        self._area.verticalScrollBar().rangeChanged.connect(lambda _, end: self._area.verticalScrollBar().setValue(end))
        self.setLayout(column(headings, self._area, row(self.add, self.remove, None)))

    def show_layers(self, layers: tuple[Layer, ...]) -> None:
        self._layers = layers
        while len(self.cells) < len(layers):
            self.cells.append([self._cell(len(self.cells), index) for index in range(len(self._columns))])
        for index, cells in enumerate(self.cells):
            for cell, parameter in zip(cells, self._columns):
                cell.setVisible(index < len(layers))
                cell.show_value(getattr(layers[index], parameter.name) if index < len(layers) else None)
        self.add.setEnabled(len(layers) < MOST_LAYERS)
        self.remove.setEnabled(len(layers) > 1)

    def _cell(self, layer: int, index: int) -> Field:
        name, details = self._columns[index].name, self._columns[index].metadata

        def commit(value: float) -> None:
            layers = list(self._layers)
            layers[layer] = replace(layers[layer], **{name: within(value, details["low"], None)})
            self._changed(tuple(layers))

        cell = number_field(details["unit"], commit)
        cell.complained.connect(self._complaint.say)
        self._grid.addWidget(cell, layer, index)
        return cell
