"""What is wrong with the model, as it arises. A click selects the culprit."""

from __future__ import annotations

from PySide6.QtWidgets import QListWidget, QListWidgetItem

from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import configured
from sbfem_gui.app.state.document import Document

MOST_LISTED = 200


class ProblemList(QListWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, wordWrap=True, minimumHeight=40)
        self._document = document
        document.problems_changed.connect(self._refresh)
        self.itemClicked.connect(self._select_culprit)
        self.itemActivated.connect(self._select_culprit)

    def _refresh(self) -> None:
        self.clear()
        for problem in self._document.problems[:MOST_LISTED]:
            picture = icon("alert-circle", "#e5484d") if problem.blocking else icon("alert", "#e8930c")
            self.addItem(QListWidgetItem(picture, problem.message))
        if not self._document.problems:
            self.addItem(QListWidgetItem(icon("check-circle", "#2e9e5b"), "No problems: the model is ready to solve."))

    def _select_culprit(self, entry: QListWidgetItem) -> None:
        problems = self._document.problems
        if self.row(entry) < len(problems) and (item := problems[self.row(entry)].item):
            self._document.select([item])
