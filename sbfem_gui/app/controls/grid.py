"""A table of cells that behaves as a spreadsheet does: click and type."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QTableWidget, QTableWidgetItem

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.model.problems import InputError

Flag = Qt.ItemFlag


class GridCell(NamedTuple):
    """`commit` takes the new text or tick, and may refuse it by raising `InputError`. Without it the cell is fixed."""

    text: str = ""
    commit: Callable[[Any], object] | None = None
    is_faint: bool = False
    is_ticked: bool | None = None
    tip: str = ""


class _Editing(QStyledItemDelegate):
    """Passes on what was typed, and leaves the cell to whoever owns its value."""

    typed = Signal(int, int, str)

    def setModelData(self, editor: Any, model: Any, index: Any) -> None:
        if editor.text() != index.data():
            self.typed.emit(index.row(), index.column(), editor.text().strip())


class Grid(QTableWidget):
    complained = Signal(str)
    pasted = Signal()

    def __init__(self) -> None:
        self._cells: Sequence[Sequence[GridCell]] = []
        super().__init__()
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setItemDelegate(editing := _Editing(self))
        self.setWordWrap(False)
        editing.typed.connect(self._commit)
        self.itemChanged.connect(
            lambda item: self._commit(item.row(), item.column(), item.checkState() == Qt.CheckState.Checked)
        )

    def show_cells(self, cells: Sequence[Sequence[GridCell]], columns: int) -> None:
        self._cells = cells
        with QSignalBlocker(self):
            self.setRowCount(len(cells))
            self.setColumnCount(columns)
            for row, own in enumerate(cells):
                for column, cell in enumerate(own):
                    self._show_cell(row, column, cell)

    def _show_cell(self, row: int, column: int, cell: GridCell) -> None:
        if (item := self.item(row, column)) is None:
            self.setItem(row, column, item := QTableWidgetItem())
        way = Flag.ItemIsEditable if cell.is_ticked is None else Flag.ItemIsUserCheckable
        item.setFlags(Flag.ItemIsEnabled | Flag.ItemIsSelectable | (way if cell.commit else Flag.NoItemFlags))
        item.setText(cell.text)
        item.setToolTip(cell.tip)
        item.setData(Qt.ItemDataRole.ForegroundRole, QColor(colours().faint) if cell.is_faint else None)
        tick = {None: None, True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}[cell.is_ticked]
        item.setData(Qt.ItemDataRole.CheckStateRole, tick)

    def _commit(self, row: int, column: int, value: str | bool) -> None:
        try:
            if commit := self._cells[row][column].commit:
                commit(value)
            self.complained.emit("")
        except InputError as error:
            self.complained.emit(f"{error} The cell is as it was.")

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._cells:
            self.show_cells(self._cells, self.columnCount())

    def event(self, event: QEvent) -> bool:
        """Letters are for the cell here, and not for the tools."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_typed = (
                event.text().isprintable()
                and event.text()
                and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            )
            if is_typed or event.matches(QKeySequence.StandardKey.Paste) or event.key() == Qt.Key.Key_Delete:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit()
        elif event.key() == Qt.Key.Key_Delete and self.currentRow() >= 0:
            self._commit(self.currentRow(), self.currentColumn(), "")
        else:
            super().keyPressEvent(event)
