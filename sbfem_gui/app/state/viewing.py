"""What is being looked at: the frequency, the phase and the view. The viewer and the plots share it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.edits.entries import same_parts
from sbfem_gui.model.values import Probe
from sbfem_gui.results.record import Answer
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.surface import Surface, surface_of
from sbfem_gui.results.view import Picture, View
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response


class Viewing(QObject):
    """`picture` follows `view` and `index` after a moment, and is None while there is nothing right to show."""

    changed = Signal()
    picture_changed = Signal()
    phase_changed = Signal()

    def __init__(self, solving: Solving) -> None:
        super().__init__(solving)
        self._solving = solving
        self.view, self.index, self.phase = View(), 0, 0.0
        self.picture: Picture | None = None
        self.message = ""
        self._shown: Answer | Response | None = None
        self.solution: Solution | None = None
        self._surface: tuple[tuple[Any, ...], Surface] | None = None
        self.task = Task(self)
        self.task.finished.connect(self._take)
        self.task.failed.connect(self._fail)
        solving.updated.connect(self._follow_solution)
        self._follow_solution()

    @property
    def probes(self) -> tuple[Probe, ...]:
        return self._solving.probes

    @property
    def frequency(self) -> float:
        return self.solution.model.frequencies[self.index] if self.solution else 0.0

    def change(self, **fields: Any) -> None:
        view = replace(self.view, **fields)
        if view.part == "phase" and not view.quantity.is_harmonic:
            view = replace(view, part="amplitude")
        if view.quantity.unit_of(view.part) != self.view.quantity.unit_of(self.view.part):
            view = replace(view, limits=None)
        if view != self.view:
            self.view = view
            self._refresh()

    def set_index(self, index: int) -> None:
        if index != self.index and self.solution and index in self.solution.solved():
            self.index, self._solving.watched = index, self.solution.model.frequencies[index]
            self._refresh()

    def set_phase(self, phase: float) -> None:
        self.phase = phase
        self.phase_changed.emit()

    def _follow_solution(self) -> None:
        solution, previous = self._solving.solution, self.solution
        if solution is previous:
            self._move_to_wanted()
            return
        self.solution = solution
        if solution is None:
            self.task.cancel()
            self.view, self.index, self._surface, self._shown = View(), 0, None, None
            self._fail("")
            self.changed.emit()
            return
        if self._solving.watched is None:
            self._solving.watched = solution.model.frequencies[0]
        self.index = self._nearest_solved(solution)
        mirrors = tuple(mirror for mirror in self.view.mirrors if mirror in mirror_lines(solution.topology))
        hidden = same_parts(self.view.hidden, previous.model, solution.model) if previous else frozenset()
        self.view = replace(self.view, mirrors=mirrors, hidden=hidden)
        self._refresh()

    def _nearest_solved(self, solution: Solution) -> int:
        wanted = self._solving.watched or 0.0
        return min(solution.solved(), key=lambda index: abs(solution.model.frequencies[index] - wanted))

    def _move_to_wanted(self) -> None:
        """Frequencies finish in any order, so the one that was being looked at may come late, or come again."""
        if self.solution:
            self.index = self._nearest_solved(self.solution)
        if self.solution and self.solution.answers()[self.index] is not self._shown:
            self._refresh()
        else:
            self.changed.emit()

    def _refresh(self) -> None:
        solution, index, view, known = self.solution, self.index, self.view, self._surface
        if solution is not None:
            self._shown = solution.answers()[index]
            key = (self._shown, view.far_distance, view.quantity.needs_gradients)

            def work(monitor: Monitor) -> tuple[Any, ...]:
                surface = known[1] if known and known[0] == key else surface_of(solution, index, *key[1:], monitor)
                return key, surface, Picture(surface, view)

            if solution.response(index) is None:
                self._fail(f"Solving at {self.frequency:g} Hz again, for the field…")
            self.task.start(work)
        self.changed.emit()

    def _take(self, made: tuple[Any, ...]) -> None:
        self._surface, self.picture, self.message = made[:2], made[2], ""
        self.picture_changed.emit()

    def _fail(self, message: str) -> None:
        self.picture, self.message = None, message
        self.picture_changed.emit()
