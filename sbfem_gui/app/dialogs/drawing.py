"""A DXF drawing before it is imported: its layers, its faces, its flaws, and its size in the chosen unit."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.controls.widgets import Choice, Label, column, configured, holding, row, scrolling
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.app.dialogs.preview import Preview
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.files.drawings.document import UNITS
from sbfem_gui.files.drawings.drawing import Drawing, DrawingFile
from sbfem_gui.geometry.curves import loop_points
from sbfem_gui.geometry.polygons import bounding_box

OUTCOME = (
    "Each face is added to the open model as a subdomain, in place of what it overlaps. Delete one to leave a hole."
)


FACE_COLOURS = ("#d9b36c", "#7fa8c9", "#9bbb77", "#c98f7f", "#a595c7", "#6fb8ad", "#c7c06a", "#9aa0a6")


class DrawingDialog(Dialog):
    """`drawing` is what the ticked layers give, and None while they are read or if they give nothing."""

    def __init__(self, parent: QWidget, file: DrawingFile) -> None:
        super().__init__(parent, "Import a drawing", "Import")
        self._file = file
        self.drawing: Drawing | None = None
        self.layers = self._layer_list()
        self.unit = Choice({name: name for name in UNITS}, lambda _: self._refresh(), "What one unit of the drawing is")
        self.unit.show_value(file.unit or "m")
        said = f"The file suggests {file.unit}, but files are often wrong." if file.unit else "The file does not say."
        self.preview, self.extent, self.notes = Preview(), Label(bold=True), Label(tone="warning")
        side = holding(column(Label("Layers", bold=True), self.layers))
        choice = row(
            Label("Unit of the drawing", wraps=False), self.unit, (Label(f"{said} Check the size.", "faint"), 1)
        )
        account = scrolling(holding(column(self.extent, self.notes, Label(OUTCOME, "faint"), None)))
        account.setFixedHeight(8 * self.fontMetrics().height())
        self.arrange(column((row(side, (self.preview, 1)), 1), choice, account))
        side.setVisible(len(file.layers) > 1 or not file.shown)
        self.resize(860, 600)
        self.task = Task(self)
        self.task.finished.connect(self._take)
        self.task.failed.connect(lambda message: self.extent.say(message, "error"))
        self._read()

    @property
    def scale(self) -> float:
        """Metres in one unit of the drawing."""
        return UNITS[self.unit.value]

    def _layer_list(self) -> QListWidget:
        layers = configured(QListWidget(), fixedWidth=170)
        for name in self._file.layers:
            entry = QListWidgetItem(name, layers)
            entry.setCheckState(Qt.CheckState.Checked if name in self._file.shown else Qt.CheckState.Unchecked)
        layers.itemChanged.connect(lambda _: self._read())
        return layers

    def _read(self) -> None:
        entries = map(self.layers.item, range(self.layers.count()))
        layers, file = [entry.text() for entry in entries if entry.checkState() == Qt.CheckState.Checked], self._file
        self._take(None)
        self.task.start(lambda _: file.read(layers))

    def _take(self, drawing: Drawing | None) -> None:
        self.drawing = drawing
        self.accept_button.setEnabled(drawing is not None)
        self.extent.say("Reading…", "ink")
        self._refresh()

    def _refresh(self) -> None:
        drawing, scale = self.drawing, self.scale
        if drawing is None:
            self.notes.say("")
            self.preview.show_drawing(None, lambda _: None)
            return
        extent, *notes = drawing.summary(self.unit.value)
        self.extent.setText(extent)
        self.notes.say("\n".join(notes))
        points = [point * scale for face in drawing.faces for point in loop_points(face[0], 0.5)]
        self.preview.show_drawing(bounding_box(points), lambda pen: _draw(pen, drawing, scale))


def _draw(pen: Pen, drawing: Drawing, scale: float) -> None:
    for index, face in enumerate(drawing.faces):
        colour = translucent(FACE_COLOURS[index % len(FACE_COLOURS)], 0.5)
        pen.area([[curve.scaled(scale) for curve in loop] for loop in face], colour)
    pen.curves((curve.scaled(scale) for curve in drawing.curves), pen.colours.ink, 1.2)
    for places, ring in ((drawing.open_ends, pen.colours.error), (drawing.thin, pen.colours.probe)):
        for place in places:
            pen.ring(place * scale, 6, ring, 2)
