"""A DXF drawing before it is imported: its faces, its open ends, and its size in the chosen unit."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.controls.widgets import Choice, Label, column, row
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.app.dialogs.preview import Preview
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.files.drawings.faces import UNITS, Drawing
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.render.colours import MATERIAL_COLOURS

OUTCOME = (
    "Each face is added to the open model as a subdomain, in place of what it overlaps. Delete one to leave a hole."
)


class DrawingDialog(Dialog):
    def __init__(self, parent: QWidget, drawing: Drawing) -> None:
        super().__init__(parent, "Import a drawing", "Import")
        self._drawing = drawing
        self.unit = Choice({name: name for name in UNITS}, lambda _: self._refresh(), "What one unit of the drawing is")
        self.unit.show_value(drawing.unit or "m")
        said = (
            f"The file suggests {drawing.unit}, but files are often wrong."
            if drawing.unit
            else "The file does not say."
        )
        self.preview, self.extent, self.notes = Preview(), Label(bold=True), Label(tone="faint")
        choice = row(
            Label("Unit of the drawing", wraps=False), self.unit, (Label(f"{said} Check the size.", "faint"), 1)
        )
        self.arrange(column((self.preview, 1), choice, self.extent, self.notes))
        self.resize(720, 540)
        self._refresh()

    def _refresh(self) -> None:
        extent, *notes = self._drawing.summary(self.unit.value)
        self.extent.setText(extent)
        self.notes.say("\n".join([*notes, OUTCOME]))
        points = [point * UNITS[self.unit.value] for curve in self._drawing.curves for point in curve.polyline(0.5)]
        self.preview.show_drawing(bounding_box(points), self._draw)

    def _draw(self, pen: Pen) -> None:
        scale = UNITS[self.unit.value]
        for index, face in enumerate(self._drawing.faces):
            colour = translucent(MATERIAL_COLOURS[index % len(MATERIAL_COLOURS)], 0.5)
            pen.area([[curve.scaled(scale) for curve in loop] for loop in face], colour)
        pen.curves((curve.scaled(scale) for curve in self._drawing.curves), pen.colours.ink, 1.2)
        for end in self._drawing.open_ends:
            pen.ring(end * scale, 6, pen.colours.error, 2)
