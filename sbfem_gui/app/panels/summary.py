"""How the last solve went, and how far to trust it."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from sbfem_gui.app.controls.widgets import Label, column, configured
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.model.numbers import percent
from sbfem_gui.results.estimates import error_text
from sbfem_gui.results.solution import Solution

MOST_WARNINGS = 4


class Summary(QWidget):
    chosen = Signal(int)

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self._solving = solving
        self.message, self.verdict, self.figures = (
            Label(tone="error"),
            Label(tone="good", bold=True),
            Label(tone="faint"),
        )
        self.warnings = Label(tone="warning")
        self.table = configured(
            QTreeWidget(), rootIsDecorated=False, uniformRowHeights=True, minimumHeight=110, maximumHeight=190
        )
        self.table.setHeaderLabels(["Hz", "Unknowns", "Error"])
        self.table.setToolTip("The estimated relative error of displacement at each frequency. Click one to show it.")
        self._indices: list[int] = []
        self.table.itemClicked.connect(lambda row: self.chosen.emit(self._indices[self.table.indexOfTopLevelItem(row)]))
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(self.message, self.verdict, self.figures, self.warnings, self.table))
        solving.status_changed.connect(self._refresh)
        solving.updated.connect(self._fill_table)
        self._refresh()

    def mark(self, index: int) -> None:
        """The frequency on show."""
        if index in self._indices and (row := self.table.topLevelItem(self._indices.index(index))):
            self.table.setCurrentItem(row)

    def _refresh(self) -> None:
        solving, solution = self._solving, self._solving.solution
        self.message.say(solving.message, "warning" if solving.message.startswith("Cancelled") else "error")
        self.table.setVisible(solution is not None)
        self.table.setEnabled(not solving.is_stale)
        if solution is None or solving.is_stale:
            self.verdict.say("The results are out of date: the model has changed." if solution else "", "warning")
            self.figures.say("")
            self.warnings.say("")
            return
        solved, warnings = solution.solved(), solution.warnings
        worst, waiting = float(solution.errors[solved].max()), solution.provisional_count
        estimate = "The error could not be estimated" if np.isnan(worst) else f"Estimated error: {percent(worst)}"
        estimate = "Provisional: the error is not yet known" if waiting else estimate
        self.verdict.say(estimate, "good" if worst <= solution.model.solver.tolerance and not warnings else "warning")
        took = (
            f" in {solution.seconds:.2g} s"
            if 0 < solution.seconds < 99
            else f" in {solution.seconds:.0f} s" * bool(solution.seconds)
        )
        part = f" {len(solved) - waiting} of {len(solution.frequencies)} frequencies" * (len(solution.frequencies) > 1)
        self.figures.say(f"Solved{part}{took}." if len(solved) > waiting else "")
        more = [f"… and {len(warnings) - MOST_WARNINGS} more."] * (len(warnings) > MOST_WARNINGS)
        self.warnings.say("\n".join(warnings[:MOST_WARNINGS] + more))

    def _fill_table(self) -> None:
        solution = self._solving.solution
        self._indices = solution.solved() if solution else []
        self.table.clear()
        self.table.addTopLevelItems([QTreeWidgetItem(_cells(solution, index)) for index in self._indices if solution])


def _cells(solution: Solution, index: int) -> list[str]:
    response = solution.response(index)
    if response is None:
        return []
    return [
        f"{response.frequency:g}",
        f"{response.unknowns:,}",
        error_text(response),
    ]
