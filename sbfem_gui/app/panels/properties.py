"""The panel that shows a form for whatever is selected."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.form import Form
from sbfem_gui.app.controls.widgets import Label, column, holding, scrolling
from sbfem_gui.app.panels import rows
from sbfem_gui.app.state.document import Document, Edit
from sbfem_gui.model.chains import rigid_parts
from sbfem_gui.model.edits.dimensions import dimensions_of
from sbfem_gui.model.edits.entries import PARTS, entry
from sbfem_gui.model.problems import Item, capitalised, label
from sbfem_gui.model.values import Model


class Properties(QWidget):
    """A table of curves needs a dialog, so it is only asked for here."""

    table_chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._key: object = None
        self.heading, self.form = Label(bold=True), Form[Model](self._apply)
        self._column = column(self.heading, self.form, None, margin=6)
        self.setLayout(column(scrolling(holding(self._column))))
        document.selection_changed.connect(self._refresh)

    def _apply(self, text: str, edit: Edit, key: object = None) -> None:
        document = self._document
        if key != self._key:
            return  # A field of a form that is on its way out: its item may be another by now.
        before, chosen = document.model, document.selection
        is_geometry = bool(document.selected("points", "edges"))
        model = edit(document.sketch.model if is_geometry else before)
        document.apply(text, lambda _: model)
        if len(chosen) == 1 and isinstance(chosen[0].key, str) and not document.selection:
            renamed = [name for name in getattr(model, chosen[0].kind) if name not in getattr(before, chosen[0].kind)]
            document.select(Item(chosen[0].kind, name) for name in renamed)

    def _refresh(self) -> None:
        model, selection = self._document.model, self._document.selection
        key = (selection, tuple(model.materials), bool(model.ground), model.geometry, _row_choices(model, selection))
        if key != self._key:
            self._key, old = key, self.form
            self.form = Form[Model](lambda text, edit: self._apply(text, edit, key))
            rows.fill(self.form, self._document, self.table_chosen.emit)
            self._column.replaceWidget(old, self.form)
            old.hide()
            old.deleteLater()
        many = f"{len(selection)} selected"
        self.heading.setText(
            capitalised(label(model, selection[0]))[:60] if len(selection) == 1 else many if selection else "Model"
        )
        self.form.refresh(model)


def _row_choices(model: Model, selection: tuple[Item, ...]) -> object:
    """What decides which rows a form has."""
    if len(selection) == 1 and selection[0].kind == "footings":
        return bool(rigid_parts(model, model.footings[selection[0].key]))
    if len(selection) == 1 and selection[0].kind == "waves":
        return model.signal and model.signal.of
    if len(selection) != 1 or selection[0].kind not in (*PARTS, "loads", "supports", "probes"):
        return None
    chosen = entry(model, selection[0])
    keys = (
        "direction",
        "pressure",
        "at",
        "ray",
        "to",
        "footing",
        "building",
        "piles",
        *["centre"] * bool(model.ground),
    )
    shape = dimensions_of(model, selection[0].key) if selection[0].kind == "subdomains" else None
    return type(shape), tuple(getattr(chosen, key, None) is None for key in keys)
