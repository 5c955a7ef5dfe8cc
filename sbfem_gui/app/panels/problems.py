"""What is wrong with the model, as it arises. A click selects the culprit."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from sbfem_gui.app.controls.entry_fields import complaints, wrong_entries
from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import configured, push_button, row
from sbfem_gui.app.state.checking import Checking
from sbfem_gui.app.state.document import Document
from sbfem_gui.model.problems import Problem

MOST_LISTED = 200
READY, CHECKING = "No problems: the model is ready to solve.", "Checking the model…"


class ProblemList(QWidget):
    """A wrong field anywhere in `bench` stops a solve too. `remedy_chosen` gives the name of a command."""

    remedy_chosen = Signal(str)

    def __init__(self, document: Document, checking: Checking, bench: QWidget) -> None:
        super().__init__()
        self._document, self._checking, self._bench = document, checking, bench
        self._listed: list[Problem] = []
        self.listing = configured(QListWidget(), wordWrap=True, minimumHeight=40)
        self.remedy = push_button("", lambda: self.remedy_chosen.emit(self.remedy.text()))
        self.setLayout(layout := row((self.listing, 1), self.remedy))
        layout.setAlignment(self.remedy, Qt.AlignmentFlag.AlignTop)
        checking.changed.connect(self._refresh)
        complaints.changed.connect(self._refresh)
        self.listing.itemClicked.connect(self._select_culprit)
        self.listing.itemActivated.connect(self._select_culprit)

    def _refresh(self) -> None:
        entries = [Problem(f"A field is marked in red. {complaint}") for complaint in wrong_entries(self._bench)]
        self._listed = [*entries, *self._checking.problems][:MOST_LISTED]
        self.listing.clear()
        for problem in self._listed:
            picture = icon("alert-circle", "#e5484d") if problem.blocking else icon("alert", "#e8930c")
            self.listing.addItem(QListWidgetItem(picture, problem.message))
        if not self._checking.is_complete:
            self.listing.addItem(QListWidgetItem(icon("timer-sand"), CHECKING))
        elif not self._listed:
            self.listing.addItem(QListWidgetItem(icon("check-circle", "#2e9e5b"), READY))
        self.remedy.setText(next((problem.remedy for problem in self._listed if problem.remedy), ""))
        self.remedy.setVisible(bool(self.remedy.text()))

    def _select_culprit(self, entry: QListWidgetItem) -> None:
        index = self.listing.row(entry)
        if index < len(self._listed) and (item := self._listed[index].item):
            self._document.select([item])
