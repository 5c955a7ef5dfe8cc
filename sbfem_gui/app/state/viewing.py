"""What is being looked at: the frequency, the phase and the view. The viewer and the plots share it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.edits.entries import same_parts
from sbfem_gui.model.frequencies import first_shown
from sbfem_gui.model.signals import duration_of
from sbfem_gui.model.values import Model, Probe
from sbfem_gui.render.shot import Subject
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.picture import Picture, on_one_scale
from sbfem_gui.results.display.surface import Surface
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View, fields_of, natural_field, parts_of, still_fields_of
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import Monitor

WAITING = "Motion in time is shown once every frequency is solved. If Solve is not running, press it."
STOPPED = "Stopped. Change the view, or press Solve, to see the field."


class Source(NamedTuple):
    """A design, and which of its frequencies is shown."""

    name: str
    solution: Solution
    number: int

    @property
    def identity(self) -> tuple[str, Hashable]:
        """It changes when a provisional answer gives way to the final one."""
        solution = self.solution
        if solution.grid:
            return self.name, (solution, solution.is_complete)
        return self.name, solution.answer(solution.model.frequencies[self.number])


class Viewing(QObject):
    """`pictures` follow `view` and `index` after a moment, and there are none while there is nothing right to show.

    A second is of the design that is named `beside`.
    """

    changed = Signal()
    picture_changed = Signal()
    phase_changed = Signal()

    def __init__(self, solving: Solving) -> None:
        super().__init__(solving)
        self._solving = solving
        self.view, self.index, self.phase = View(), 0, 0.0
        self.pictures: list[Picture] = []
        self.sources: list[Source] = []
        self.message = self.beside = ""
        self._asked: list[object] = []
        self.solution: Solution | None = None
        self._surfaces: dict[object, Surface] = {}
        self.task = Task(self)
        self.task.finished.connect(self._take)
        self.task.failed.connect(self._fail)
        solving.updated.connect(self._follow_solution)
        self._follow_solution()

    @property
    def picture(self) -> Picture | None:
        return self.pictures[0] if self.pictures else None

    @property
    def clock(self) -> Clock | None:
        return self.picture.clock if self.picture else None

    @property
    def is_in_time(self) -> bool:
        return bool(self.solution and self.solution.grid)

    @property
    def probes(self) -> tuple[Probe, ...]:
        return self._solving.probes

    @property
    def subjects(self) -> tuple[Subject, ...]:
        pairs = zip(self.pictures, self.sources)
        return tuple(Subject(picture.source, self._solving.probes_of(own.name), own.name) for picture, own in pairs)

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

    def set_beside(self, name: str) -> None:
        self.beside = name
        self._refresh()

    def stop(self) -> None:
        """A picture may need a solve of its own, which can take long."""
        self.task.cancel()
        self._fail(STOPPED)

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
            self.view, self.index, self.beside, self._surfaces, self._asked = View(), 0, "", {}, []
            self._fail("")
            self.changed.emit()
            return
        if self._solving.watched is None:
            self._solving.watched = first_shown(solution.model.frequencies)
        self.index = self._nearest_solved(solution)
        mirrors = tuple(mirror for mirror in self.view.mirrors if mirror in mirror_lines(solution.topology))
        hidden = same_parts(self.view.hidden, previous.model, solution.model) if previous else frozenset()
        model, field, cut = solution.model, self.view.field, self.view.cut
        offered = *fields_of(model), *still_fields_of(model)
        if field not in offered or not previous or natural_field(previous.model) != natural_field(model):
            self.view = replace(self.view, field=natural_field(model), limits=None)
        cut = cut if previous and previous.model.geometry == model.geometry else None
        part = self.view.part if self.view.part in parts_of(model, self.view.quantity) else "instant"
        share = self.view.share if model.waves else "total"
        self.view = replace(self.view, mirrors=mirrors, hidden=hidden, cut=cut, part=part, share=share)
        if previous and bool(previous.grid) != bool(solution.grid):
            self.view = replace(self.view, limits=None)
            self.set_phase(0.0)
        self._refresh()

    def _nearest_solved(self, solution: Solution) -> int:
        wanted = self._solving.watched or 0.0
        return min(solution.solved(), key=lambda index: abs(solution.model.frequencies[index] - wanted))

    def _move_to_wanted(self) -> None:
        """Frequencies finish in any order, so the one that was being looked at may come late, or come again."""
        if self.solution:
            self.index = self._nearest_solved(self.solution)
        if self.solution and [own.identity for own in self._wanted()] != self._asked:
            self._refresh()
        else:
            self.changed.emit()

    def _wanted(self) -> list[Source]:
        """The other design is left out while it has no answer at this frequency."""
        assert self.solution
        sources = [Source(self._solving.shown_name, self.solution, self.index)]
        other = self._solving.findings.solutions.get(self.beside)
        if other and self.beside != sources[0].name:
            numbers = [own for own in other.solved() if math.isclose(other.model.frequencies[own], self.frequency)]
            if other.grid or self.solution.grid:
                numbers = [0] if other.is_complete and same_duration(other.model, self.solution.model) else []
            sources += [Source(self.beside, other, number) for number in numbers[:1]]
        return sources

    def _refresh(self) -> None:
        if self.solution is not None:
            sources, view, known = self._wanted(), self.view, self._surfaces
            self._asked, needs = [own.identity for own in sources], (view.far_distance, view.quantity.needs_gradients)
            keys = [(identity, needs, view.share) for identity in self._asked]

            def work(monitor: Monitor) -> tuple[Any, ...]:
                made = {
                    key: known.get(key) or surface_of(own.solution, own.number, *needs, monitor, share=view.share)
                    for key, own in zip(keys, sources)
                }
                return made, on_one_scale([*made.values()], view), sources

            if self.solution.grid and not self.solution.is_complete:
                self.task.cancel()
                self._fail(WAITING)
            else:
                self._say_what_takes_long(sources, keys)
                self.task.start(work)
        self.changed.emit()

    def _say_what_takes_long(self, sources: list[Source], keys: Sequence[object]) -> None:
        assert self.solution
        if any(own.solution.response(own.number) is None for own in sources):
            self._fail(f"Solving {'' if self.solution.grid else f'at {self.frequency:g} Hz '}again, for the field…")
        elif self.solution.grid and any(key not in self._surfaces for key in keys):
            self._fail("Solving again, for the far field…" if self.view.far_distance else "Adding up the frequencies…")

    def _take(self, made: tuple[Any, ...]) -> None:
        (self._surfaces, self.pictures, self.sources), self.message = made, ""
        self.picture_changed.emit()

    def _fail(self, message: str) -> None:
        self.pictures, self.sources, self.message = [], [], message
        self.picture_changed.emit()


def same_duration(one: Model, other: Model) -> bool:
    return bool(one.signal and other.signal and duration_of(one.signal) == duration_of(other.signal))
