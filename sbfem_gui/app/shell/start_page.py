"""The first screen: a new model, the examples and the recent files."""

from __future__ import annotations

import json
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QShowEvent
from PySide6.QtWidgets import QGridLayout, QListWidget, QSizePolicy, QToolButton, QWidget

from sbfem_gui.app.controls.widgets import Label, column, configured, holding, push_button, row, scrolling
from sbfem_gui.app.shell.resources import RESOURCES
from sbfem_gui.app.state import storage

COLUMNS = 4
THUMBNAIL = QSize(160, 100)


def examples() -> list[tuple[str, Path]]:
    files = sorted((RESOURCES / "examples").glob("*.sbfem"), key=lambda file: int(file.name.partition("-")[0]))
    return [(json.loads(file.read_text(encoding="utf-8"))["title"], file) for file in files]


class StartPage(QWidget):
    example_chosen = Signal(Path)
    file_chosen = Signal(Path)

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__()
        title = Label("Vibration and waves in solids and unbounded ground", bold=True)
        font = title.font()
        font.setPointSizeF(1.7 * font.pointSizeF())
        title.setFont(font)
        subtitle = Label("Open an example and press Solve, or draw a model of your own.", "faint")
        self.buttons = {
            action.iconText(): push_button(action.iconText(), action.trigger, action.toolTip()) for action in actions
        }
        for button, action in zip(self.buttons.values(), actions):
            button.setIcon(action.icon())
            button.setMinimumHeight(34)
        self.recent, self._none = QListWidget(), Label("Models that you open or save appear here.", "faint")
        self.recent.itemClicked.connect(lambda item: self.file_chosen.emit(self._paths[self.recent.row(item)]))
        self._paths: list[Path] = []
        side = holding(
            column(
                Label("Start", bold=True),
                *self.buttons.values(),
                Label(),
                Label("Recent", bold=True),
                self._none,
                self.recent,
                None,
            )
        )
        side.setFixedWidth(230)
        body = row(side, Label(" " * 4), column(Label("Examples", bold=True), self._example_grid(), None))
        page = column(None, title, subtitle, Label(), body, None, None, margin=16)
        self.setLayout(column(scrolling(holding(row(None, page, None)))))

    def _example_grid(self) -> QGridLayout:
        grid, self.examples = QGridLayout(), {}
        for index, (whole, file) in enumerate(examples()):
            title = whole.partition(": ")[0]
            self.examples[title] = button = configured(
                QToolButton(), text=title, icon=QIcon(str(file.with_suffix(".png"))), iconSize=THUMBNAIL, toolTip=whole
            )
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(lambda _=False, file=file: self.example_chosen.emit(file))
            grid.addWidget(button, *divmod(index, COLUMNS))
        return grid

    def showEvent(self, event: QShowEvent) -> None:
        self._paths = storage.recent_files()
        self.recent.clear()
        self.recent.addItems([f"{path.name}  ({path.parent.name})" for path in self._paths])
        self.recent.setVisible(bool(self._paths))
        self._none.setVisible(not self._paths)
