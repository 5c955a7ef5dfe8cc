"""What every tool of the canvas has in common."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.sheet import Sheet
from sbfem_gui.app.editor.snapping import Snap
from sbfem_gui.app.editor.typed import typed_point
from sbfem_gui.app.state.document import Edit
from sbfem_gui.model.edits.entries import last
from sbfem_gui.model.edits.sketch import Sketch
from sbfem_gui.model.values import Model

DRAG_PIXELS = 5


class Pointer(NamedTuple):
    """The cursor in the model's plane: where it is, and where it snaps to."""

    raw: complex
    snap: Snap
    shift: bool = False
    control: bool = False
    is_on_grid: bool = True

    @property
    def place(self) -> complex:
        return self.snap.place


class Tool:
    name: ClassVar[str]
    picture: ClassVar[str]
    shortcut: ClassVar[str]
    tip: ClassVar[str]

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.document = sheet, sheet.document
        self.places: list[complex] = []
        self.ignored: frozenset[str] = frozenset()

    @classmethod
    def suits(cls, model: Model) -> bool:
        return True

    @property
    def sketch(self) -> Sketch:
        """What it snaps to."""
        return self.document.sketch

    @property
    def hint(self) -> str:
        """What the tool expects next."""
        return self.tip

    @property
    def is_busy(self) -> bool:
        """Whether there is something half done to back out of."""
        return bool(self.places)

    @property
    def shows_snap(self) -> bool:
        return True

    def press(self, pointer: Pointer) -> None:
        pass

    def move(self, pointer: Pointer) -> None:
        pass

    def release(self, pointer: Pointer) -> None:
        pass

    def double_click(self, pointer: Pointer) -> None:
        self.finish()

    def finish(self) -> None:
        """Enter, a double click or the right button."""

    def step_back(self) -> None:
        self.places = self.places[:-1]

    def reset(self) -> None:
        self.places, self.ignored = [], frozenset()
        self.sheet.show_preview(None)

    def read(self, text: str, cursor: complex, decimal: str) -> complex:
        """The place that typed text stands for."""
        return typed_point(text, self.places[-1] if self.places else None, cursor, decimal)

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        pass

    def has_left(self, start: complex, pointer: Pointer) -> bool:
        return abs(pointer.raw - start) * self.sheet.viewport.scale > DRAG_PIXELS

    def commit(self, text: str, edit: Edit, selects: str = "") -> bool:
        """`selects` is the kind of item that the edit appends."""
        self.reset()
        before = self.document.model
        is_done = self.document.draw(text, edit)
        if selects and self.document.model is not before and getattr(self.document.model, selects):
            self.document.select([last(self.document.model, selects)])
        return is_done
