"""The Model tab: the canvas, the tool's options, typed coordinates and the mesh preview."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QRadioButton, QSplitter, QStackedWidget, QToolButton, QWidget

from sbfem_gui.app.controls.widgets import Label, column, configured, holding, row, tool_button
from sbfem_gui.app.editor.canvas import Canvas
from sbfem_gui.app.editor.condition_tools import SupportTool
from sbfem_gui.app.editor.select_tools import SelectTool
from sbfem_gui.app.editor.wave_tool import WaveTool
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.preview import first_mesh
from sbfem_gui.model.edits.conditions import SUPPORT_KINDS
from sbfem_gui.model.edits.waves import WAVE_TYPES
from sbfem_gui.model.problems import InputError

DRAWER_LINES = 12


class ModelTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.canvas = document, Canvas(document)
        self.entry = configured(
            QLineEdit(), placeholderText="Type x; y or a length", minimumWidth=180, maximumWidth=180
        )
        self.entry.setToolTip(
            "x; y in metres. From the last point: @dx; dy, length<angle, or a length toward the cursor."
        )
        self.note = Label(tone="faint")
        self.mesh_button = tool_button(
            "grid", "Show the cells, elements and nodes that the solver will use", text="Mesh"
        )
        self.mesh_button.setCheckable(True)
        self.support_buttons = self._option_buttons("support_kind", SUPPORT_KINDS)
        self.wave_buttons = self._option_buttons("wave_type", {kind: kind for kind in WAVE_TYPES})
        for kind, button in self.wave_buttons.items():
            button.setToolTip(WAVE_TYPES[kind])
        self.support_kinds = holding(row(*self.support_buttons.values()))
        self.wave_types = holding(row(*self.wave_buttons.values()))
        fit = tool_button("fit-to-screen-outline", "Fit the model in the window (Home)", self.canvas.fit, "Fit")
        self._drawer_buttons, self.drawers = row(), dict[str, QToolButton]()
        options = (self.entry, self.support_kinds, self.wave_types)
        bar = holding(row(*options, (self.note, 1), self._drawer_buttons, self.mesh_button, fit, margin=2))
        bar.setFixedHeight(2 * self.fontMetrics().height() + 6)
        self._drawer, splitter = QStackedWidget(), QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.canvas)
        splitter.addWidget(self._drawer)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1000, DRAWER_LINES * self.fontMetrics().height()])
        self._drawer.hide()
        self.setLayout(column(bar, (splitter, 1)))
        self.mesh_task, self._mesh_delay = Task(self), QTimer(self, singleShot=True, interval=80)
        self.mesh_task.finished.connect(self._show_mesh)
        self.mesh_task.failed.connect(lambda message: self._note(f"No mesh yet. {message.splitlines()[0]}"))
        self._mesh_delay.timeout.connect(self._make_mesh)
        self.mesh_button.toggled.connect(self._refresh_mesh)
        document.changed.connect(self._refresh_mesh)
        self.canvas.typing_started.connect(self._start_typing)
        self.canvas.tool_changed.connect(self._show_options)
        self.entry.returnPressed.connect(self._enter)
        self._show_options()

    def add_drawer(self, name: str, picture: str, tip: str, panel: QWidget) -> None:
        """A panel that its button opens beneath the canvas."""
        self.drawers[name] = button = tool_button(
            picture, tip, lambda: self.open_drawer(name * button.isChecked()), name
        )
        button.setCheckable(True)
        self._drawer_buttons.addWidget(button)
        self._drawer.addWidget(panel)

    def open_drawer(self, name: str) -> None:
        """Or none."""
        for index, (own, button) in enumerate(self.drawers.items()):
            button.setChecked(own == name)
            if own == name:
                self._drawer.setCurrentIndex(index)
        self._drawer.setVisible(bool(name))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.entry.hasFocus():
            self._leave_entry()
        else:
            event.ignore()

    def _option_buttons(self, option: str, kinds: Mapping[str, str]) -> dict[str, QRadioButton]:
        """They set that attribute of the canvas."""
        group, buttons = QButtonGroup(self), {}
        for kind, text in kinds.items():
            buttons[kind] = button = configured(QRadioButton(text), checked=kind == getattr(self.canvas, option))
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(lambda _=False, kind=kind: setattr(self.canvas, option, kind))
            group.addButton(button)
        return buttons

    def _show_options(self) -> None:
        self.support_kinds.setVisible(isinstance(self.canvas.tool, SupportTool))
        self.wave_types.setVisible(isinstance(self.canvas.tool, WaveTool))
        self.entry.setVisible(not isinstance(self.canvas.tool, SelectTool | SupportTool))
        self.entry.clear()

    def _start_typing(self, text: str) -> None:
        if self.entry.isVisible():
            self.entry.setFocus()
            self.entry.setText(text)

    def _enter(self) -> None:
        try:
            self.canvas.enter(self.entry.text()) if self.entry.text().strip() else self.canvas.tool.finish()
        except InputError as error:
            self._note(str(error), "error")
        else:
            self._leave_entry()

    def _leave_entry(self) -> None:
        self.entry.clear()
        self.canvas.setFocus()
        if not self.mesh_button.isChecked():
            self._note("")

    def _note(self, text: str, tone: str = "faint") -> None:
        self.note.say(text, tone)
        self.note.show()

    def _refresh_mesh(self) -> None:
        self.mesh_task.cancel()
        self._show_mesh(None)
        self._mesh_delay.start() if self.mesh_button.isChecked() else self._mesh_delay.stop()

    def _make_mesh(self) -> None:
        model = self._document.model
        self.mesh_task.start(lambda monitor: first_mesh(model, monitor.check))

    def _show_mesh(self, mesh: Mesh | None) -> None:
        self.canvas.mesh = mesh
        self.canvas.update()
        self._note(_describe(mesh) if mesh else "")


def _describe(mesh: Mesh) -> str:
    cells = "1 cell" if len(mesh.partition.cells) == 1 else f"{len(mesh.partition.cells):,} cells"
    elements = f"{len(mesh.element_nodes):,} elements of degree {mesh.order}"
    return f"At {mesh.resolution.frequency:g} Hz: {cells}, {elements}, {2 * len(mesh.points):,} unknowns"
