"""The one open model, with its undo history, its selection and its problems. Widgets talk only to this."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from sbfem_gui.app.state.history import History
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.model.checks import examine
from sbfem_gui.model.checks.solids import HALF, left_of_axis
from sbfem_gui.model.edits.entries import exists
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.problems import InputError, Item, Problem
from sbfem_gui.model.schema import differs
from sbfem_gui.model.site_sketch import sketch_of
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import sound_designs

Edit = Callable[[Model], Model]
# Models with more points than this, counting four for a layer, are checked in the background.
CHECKED_AT_ONCE = 200


def _refuse_crossing_axis(model: Model, before: Model) -> None:
    """What lay there when the model became axisymmetric is in the list of problems, and may still be edited."""
    if before.is_revolved and len([*left_of_axis(model)]) > len([*left_of_axis(before)]):
        raise InputError(f"That would reach x < 0. {HALF}")


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    selection_changed = Signal()
    problems_changed = Signal()
    identity_changed = Signal()
    refused = Signal(str)
    hinted = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.model = Model()
        self.path: Path | None = None
        self.selection: tuple[Item, ...] = ()
        self.problems: list[Problem] = []
        self.history = History(self, self._show)
        self.history.changed.connect(self.identity_changed)
        self._sketch: Sketch | None = None
        self._designs: dict[str, Model] | None = None
        self._checking = Task(self)
        self._checking.finished.connect(self._take_problems)

    @property
    def sketch(self) -> Sketch:
        if self._sketch is None:
            self._sketch = sketch_of(self.model)
        return self._sketch

    @property
    def designs(self) -> dict[str, Model]:
        """The model as drawn, and those of its variants that can be made."""
        if self._designs is None:
            self._designs = sound_designs(self.model)
        return self._designs

    @property
    def is_checked(self) -> bool:
        """Whether `problems` is complete yet."""
        return not self._checking.is_busy

    @property
    def is_modified(self) -> bool:
        return not self.history.is_saved

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.model.title or "Untitled"

    def reset(self, model: Model, path: Path | None = None, is_saved: bool = True) -> None:
        self.path, self.selection = path, ()
        self.history.start(model, is_saved)
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.mark_saved()

    def apply(self, text: str, edit: Edit) -> None:
        """One step of undo. Raises `InputError` if the edit is impossible."""
        model = edit(self.model)
        _refuse_crossing_axis(model, self.model)
        if differs(model, self.model):
            self.history.push(text, model)

    def draw(self, text: str, edit: Edit) -> bool:
        """Applies an edit to the model as the canvas names it, and tells the user if it is impossible."""
        conformed = self.sketch.model
        try:
            if differs(model := edit(conformed), conformed):
                self.apply(text, lambda _: model)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def select(self, items: Iterable[Item]) -> None:
        selection = tuple(dict.fromkeys(item for item in items if self._holds(item)))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def selected(self, *kinds: str) -> list[Item]:
        return [item for item in self.selection if item.kind in kinds]

    def _holds(self, item: Item) -> bool:
        """A variant has its own table, and is neither drawn nor in Properties."""
        if item.kind == "edges":
            return item.key in self.sketch.edges
        return item.kind != "variants" and exists(self.model, item)

    def _show(self, model: Model) -> None:
        before, self.model, self._sketch, self._designs = self.model, model, None, None
        # Items are known by their index, so a selection cannot outlive a removal before it.
        shrunk = {
            kind
            for kind, _ in self.selection
            if kind != "edges" and len(getattr(model, kind)) < len(getattr(before, kind))
        }
        self.selection = tuple(item for item in self.selection if item.kind not in shrunk and self._holds(item))
        if len(model.points) + 4 * len(model.layers) <= CHECKED_AT_ONCE:
            self._checking.cancel()
            self.problems = examine(model).problems
        else:
            self.problems = []
            self._checking.start(lambda _: examine(model).problems)
        self.changed.emit()
        self.selection_changed.emit()
        self.problems_changed.emit()

    def _take_problems(self, problems: list[Problem]) -> None:
        self.problems = problems
        self.problems_changed.emit()
