"""How the last solve went, and how far to trust it."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from sbfem_gui.app.controls.widgets import Label, column, configured
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.variants import of_variant
from sbfem_gui.results.estimates import error_text
from sbfem_gui.results.solution import Solution, describe_settling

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
        self.doing, self.warnings = Label(), Label(tone="warning")
        self.table = configured(QTreeWidget(), rootIsDecorated=False, uniformRowHeights=True, maximumHeight=190)
        self.table.setHeaderLabels(["Hz", "Unknowns", "Error"])
        self.table.setToolTip("The estimated relative error of displacement at each frequency. Click one to show it.")
        self._indices: list[int] = []
        self.table.itemClicked.connect(lambda row: self.chosen.emit(self._indices[self.table.indexOfTopLevelItem(row)]))
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(self.doing, self.message, self.verdict, self.figures, self.table, self.warnings))
        solving.status_changed.connect(self._refresh)
        solving.task.progressed.connect(self._show_doing)
        solving.task.busy_changed.connect(self._show_doing)
        solving.updated.connect(self._fill_table)
        self._refresh()

    def mark(self, index: int) -> None:
        """The frequency on show."""
        if index in self._indices and (row := self.table.topLevelItem(self._indices.index(index))):
            self.table.setCurrentItem(row)

    def _show_doing(self) -> None:
        if self._solving.task.doing != self.doing.text():
            self.doing.say(self._solving.task.doing)

    def _refresh(self) -> None:
        self.doing.say(self._solving.task.doing)
        solving, solution = self._solving, self._solving.solution
        self.message.say(
            solving.message,
            "warning" if solving.message.startswith("Cancelled") or solving.attempted is None else "error",
        )
        self.table.setVisible(solution is not None and not solution.grid)
        self.table.setEnabled(not solving.is_stale)
        if solution is None or solving.is_stale:
            self.verdict.say("The results are out of date: the model has changed." if solution else "", "warning")
            self.figures.say("")
            self.warnings.say("")
            return
        designs = solving.findings.solutions
        every = list(dict.fromkeys(designs.values()))
        answers = [answer for own in every for answer in own.answers(own.wanted) if answer]
        worst = float(np.max([np.nan if answer.error is None else answer.error for answer in answers]))
        waiting, warnings = sum(answer.is_provisional for answer in answers), _warnings(designs)
        estimate = "The error could not be estimated" if np.isnan(worst) else f"Estimated error: {percent(worst)}"
        estimate = "Provisional: the error is not yet known" if waiting else estimate
        is_good = worst <= solution.model.solver.tolerance and not warnings
        if solution.grid and not solution.is_complete:
            estimate, is_good = "No history yet: that needs every frequency", False
        self.verdict.say(estimate, "good" if is_good else "warning")
        self.figures.say(f"{_figures(solving, every, len(answers) - waiting)} {_settling(designs)}".strip())
        more = [f"… and {len(warnings) - MOST_WARNINGS} more."] * (len(warnings) > MOST_WARNINGS)
        self.warnings.say("\n".join(warnings[:MOST_WARNINGS] + more))

    def _fill_table(self) -> None:
        solution = self._solving.solution
        self._indices = solution.solved() if solution and not solution.grid else []
        self.table.clear()
        self.table.setFixedHeight(
            min(
                190,
                self.table.header().sizeHint().height()
                + 6
                + max(1, len(self._indices)) * (self.fontMetrics().height() + 3),
            )
        )
        self.table.addTopLevelItems([QTreeWidgetItem(_cells(solution, index)) for index in self._indices if solution])


def _warnings(designs: dict[str, Solution]) -> list[str]:
    """One that all variants have is given once."""
    own = {name: solution.warnings for name, solution in designs.items()}
    pairs = ((name, text) for name, texts in own.items() for text in texts)
    return list(
        dict.fromkeys(
            text if all(text in texts for texts in own.values()) else of_variant(name, text) for name, text in pairs
        )
    )


def _settling(designs: dict[str, Solution]) -> str:
    """Of the design that settled least."""
    misfits = {name: own.record.misfits[-1][1] for name, own in designs.items() if own.record.misfits}
    if not misfits:
        return ""
    text = describe_settling(designs[worst := max(misfits, key=misfits.__getitem__)])
    return of_variant(worst, text) if len(designs) > 1 else text


def _figures(solving: Solving, solutions: list[Solution], done: int) -> str:
    seconds, total = sum(own.seconds for own in solutions), sum(len(own.wanted) for own in solutions)
    part = f" {done} of {total} frequencies" * (total > 1) + f" for {len(solutions)} designs" * (len(solutions) > 1)
    took = f" in {seconds:.2g} s" if seconds < 99 else f" in {seconds:.0f} s"
    text = (
        f"Solved{part}{took * bool(seconds)}."
        if seconds or solving.attempted
        else f"Stored with the model:{part or ' one frequency'}."
    )
    left = f" Not yet solved: {', '.join(solving.unsolved)}." if solving.unsolved else ""
    return text + left if done else ""


def _cells(solution: Solution, index: int) -> list[str]:
    answer = solution.answer(solution.model.frequencies[index])
    return [f"{answer.frequency:g}", f"{answer.unknowns:,}", error_text(answer)] if answer else []
