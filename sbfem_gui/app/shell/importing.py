"""What comes from elsewhere: templates, DXF drawings, soil profiles, curves and pasted coordinates."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from sbfem_gui.app.controls.file_choosers import TABLES, choose_to_open
from sbfem_gui.app.controls.widgets import ask
from sbfem_gui.app.dialogs.template import TemplateDialog
from sbfem_gui.app.shell.filing import Filing
from sbfem_gui.app.shell.records import RecordImporting
from sbfem_gui.app.state.document import Document, Edit
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.geometry.curves import polygon
from sbfem_gui.model.edits.curves import material_at, with_curves
from sbfem_gui.model.edits.faces import add_faces, add_outline
from sbfem_gui.model.edits.layers import with_profile
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.values import Curves, Model

if TYPE_CHECKING:
    from sbfem_gui.files.drawings.drawing import DrawingFile
    from sbfem_gui.files.tables.reading import Table


class Importing(QObject):
    """`adding` comes just before geometry is added to the open model, and `added` after."""

    adding = Signal()
    added = Signal()

    def __init__(self, window: QWidget, document: Document, filing: Filing) -> None:
        super().__init__(window)
        self._window, self._document, self._filing = window, document, filing
        self.records, self.task = RecordImporting(window, document, filing), Task(self)
        self.task.finished.connect(self._offer)
        self.task.failed.connect(lambda message: ask(window, "Cannot import the drawing", message))

    def template(self) -> None:
        dialog = TemplateDialog(self._window)
        if dialog.confirmed():
            self._filing.new(dialog.model, is_saved=False)

    def drawing(self, path: Path | None = None) -> None:
        from sbfem_gui.files.drawings.drawing import DrawingFile

        if chosen := path or choose_to_open(
            self._window, "Import a drawing", "DXF drawings (*.dxf *.DXF);;All files (*)"
        ):
            self._document.hinted.emit(f"Reading {chosen.name}…")
            self.task.start(lambda _: DrawingFile(chosen))

    def paste(self) -> None:
        """Two columns, x and y in metres, as a spreadsheet copies them."""

        from sbfem_gui.files.tables.reading import parse_table, points_in

        notes: list[str] = []

        def add(model: Model) -> Model:
            points, notes[:] = points_in(parse_table(QApplication.clipboard().text(), "The clipboard"))
            return add_outline(model, polygon([complex(x, y) for x, y in points]))

        self._add("Paste an outline", add)
        if notes:
            self._document.refused.emit(" ".join(notes))

    def layers(self) -> None:
        from sbfem_gui.files.tables.reading import read_table

        if path := choose_to_open(self._window, "Import layers", TABLES):
            self._offer_layers(lambda: read_table(path, is_profile=True))

    def paste_layers(self) -> None:
        from sbfem_gui.files.tables.reading import parse_table

        self._offer_layers(lambda: parse_table(QApplication.clipboard().text(), "The clipboard"))

    def curves(self) -> None:
        """A table for the material or the layer that is selected."""
        from sbfem_gui.app.dialogs.curves import CurvesDialog

        model = self._document.model
        for item in self._document.selected("materials", "layers")[:1]:
            name = model.layers[item.key].material if item.kind == "layers" else item.key
            dialog = CurvesDialog(self._window, name, material_at(model, item).curves or Curves())
            if dialog.confirmed():
                self._document.apply("Change curves", partial(with_curves, item=item, curves=dialog.curves))

    def _offer_layers(self, read: Callable[[], Table]) -> None:
        from sbfem_gui.app.dialogs.layers import LayersDialog

        try:
            dialog = LayersDialog(self._window, read())
        except InputError as error:
            ask(self._window, "Cannot read the layers", str(error))
            return
        if dialog.confirmed() and self._document.draw(
            "Replace the layers", lambda model: with_profile(model, dialog.layers)
        ):
            self.added.emit()

    def _offer(self, file: DrawingFile) -> None:
        from sbfem_gui.app.dialogs.drawing import DrawingDialog

        dialog = DrawingDialog(self._window, file)
        if dialog.confirmed() and (drawing := dialog.drawing):
            self._add("Import a drawing", lambda model: add_faces(model, drawing.faces, dialog.scale))

    def _add(self, text: str, edit: Edit) -> None:
        self.adding.emit()
        names = {part.name for part in self._document.model.subdomains}
        if self._document.draw(text, edit):
            parts = enumerate(self._document.model.subdomains)
            self._document.select(Item("subdomains", index) for index, part in parts if part.name not in names)
            self.added.emit()
