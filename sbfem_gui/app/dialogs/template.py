"""A new model from a template, with a live preview."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.form import Draft, Form, attribute
from sbfem_gui.app.controls.widgets import Choice, Label, column, holding, row
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.app.dialogs.preview import Preview
from sbfem_gui.app.editor.painting import all_items
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.site_painting import painting_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.site_sketch import sketch_of
from sbfem_gui.model.templates import TEMPLATES
from sbfem_gui.model.templates.base import Soil, Template
from sbfem_gui.model.values import Model


class TemplateDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New from a template", "Create")
        self.model = Model()
        self.kind = Choice({kind: kind.title for kind in TEMPLATES}, self._choose)
        self.kind.setMaxVisibleItems(len(TEMPLATES))
        self.preview, self.complaint = Preview(), Label(tone="error")
        self.draft: Draft[Any] = Draft(TEMPLATES[0]())
        self._side = column(self.kind, self.draft.form, None)
        side = holding(self._side)
        side.setFixedWidth(250)
        self.arrange(row(side, (column((self.preview, 1), self.complaint), 1)))
        self.resize(900, 580)
        self._choose(TEMPLATES[0])

    def _choose(self, kind: type[Template]) -> None:
        old, self.draft = self.draft.form, Draft(kind(), self._rebuild)
        form = self.draft.form
        _add_rows(form, kind, attribute)
        rows = len(form.inputs)
        heading = form.note(kind.soil_title, "ink")
        _add_rows(form, Soil, _soil_attribute)
        for widget in (heading, *list(form.inputs.values())[rows:]):
            form.show_when(widget, lambda template: not getattr(template, "is_on_bedrock", False))
        form.refresh(self.draft.value)
        self._side.replaceWidget(old, form)
        old.hide()
        old.deleteLater()
        self._rebuild()

    def _rebuild(self) -> None:
        try:
            self.model = self.draft.value.build()
            self.complaint.say("")
        except InputError as error:
            self.complaint.say(str(error))
        self.accept_button.setEnabled(not self.complaint.text())
        sketch = sketch_of(self.model)

        def draw(pen: Pen) -> None:
            painting = painting_of(pen, sketch, sketch.model)
            painting.draw_axis()
            painting.draw(all_items(sketch.model), False)

        self.preview.show_drawing(sketch.bounds, draw)


def _add_rows(form: Form[Any], kind: type, access: Callable[[str, float], tuple[Any, Any]]) -> None:
    for parameter in (entry for entry in fields(kind) if entry.metadata):
        details = parameter.metadata
        if details["options"]:
            form.choice(details["label"], details["options"], *attribute(parameter.name))
        else:
            get, put = access(parameter.name, details["low"])
            form.number(details["label"], details["unit"], get, put, whole=isinstance(parameter.default, int))


def _soil_attribute(name: str, low: float) -> tuple[Any, Any]:
    get, put = attribute(name, low)
    return lambda template: get(template.soil), lambda template, new: replace(template, soil=put(template.soil, new))
