"""The models that Undo and Redo go back to. It is not a QUndoStack, which can crash with commands written in Python."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from sbfem_gui.model.values import Model


class History(QObject):
    """Each model stands with the name of the edit that made it. `show` is told of the one that becomes current."""

    changed = Signal()

    def __init__(self, parent: QObject, show: Callable[[Model], None]) -> None:
        super().__init__(parent)
        self._show, self._steps, self._index = show, [("", Model())], 0
        self._saved: int | None = 0

    @property
    def is_saved(self) -> bool:
        return self._index == self._saved

    def count(self) -> int:
        return len(self._steps) - 1

    def can_undo(self) -> bool:
        return self._index > 0

    def can_redo(self) -> bool:
        return self._index < self.count()

    def undo_text(self) -> str:
        return self._steps[self._index][0]

    def redo_text(self) -> str:
        return self._steps[self._index + 1][0] if self.can_redo() else ""

    def latest(self, suits: Callable[[Model], object]) -> Model | None:
        """Among the models up to the current one."""
        return next((model for _, model in self._steps[self._index :: -1] if suits(model)), None)

    def start(self, model: Model, is_saved: bool) -> None:
        self._steps, self._saved = [("", model)], 0 if is_saved else None
        self.go_to(0)

    def push(self, text: str, model: Model) -> None:
        if self._saved is not None and self._saved > self._index:
            self._saved = None
        self._steps[self._index + 1 :] = [(text, model)]
        self.go_to(self._index + 1)

    def undo(self) -> None:
        if self.can_undo():
            self.go_to(self._index - 1)

    def redo(self) -> None:
        if self.can_redo():
            self.go_to(self._index + 1)

    def go_to(self, index: int) -> None:
        self._index = index
        self._show(self._steps[index][1])
        self.changed.emit()

    def mark_saved(self) -> None:
        self._saved = self._index
        self.changed.emit()
