"""What the dialogs share."""

from __future__ import annotations

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QWidget

from sbfem_gui.app.controls.entry_fields import unfinished_entry
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.app.state.tasks import stop_all_tasks


class Dialog(QDialog):
    """It cannot be accepted while one of its fields is wrong."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setIcon(QIcon())
        self.accept_button = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def arrange(self, body: QLayout) -> None:
        self.setLayout(column((body, 1), self._buttons, margin=10))
        self.accept_button.setDefault(True)

    def accept(self) -> None:
        if not unfinished_entry(self) and self.accept_button.isEnabled():
            super().accept()

    def confirmed(self) -> bool:
        is_accepted = self.exec() == QDialog.DialogCode.Accepted
        stop_all_tasks(self)
        self.deleteLater()
        return is_accepted
