"""Entry fields. One that is opened and closed changes nothing, and one that is wrong says why, in place."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QLocale, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QTableWidget, QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.controls.widgets import configured
from sbfem_gui.model import limits
from sbfem_gui.model.expressions import Formula, formula, read_entry, write_entry
from sbfem_gui.model.numbers import format_number, parse_rows, with_unit_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Pair


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


class _Complaints(QObject):
    changed = Signal()


# Tells of any field that turns wrong or right, or that comes or goes while it is wrong.
complaints = _Complaints()


class Field(QLineEdit):
    """`commit` receives the parsed value of changed text, and may refuse it by raising `InputError`."""

    complained = Signal(str)

    def __init__(
        self, parse: Callable[[str], Any], write: Callable[[Any], str], commit: Callable[[Any], object], tip: str = ""
    ) -> None:
        super().__init__()
        self._shown, self.complaint = "", ""
        configured(self, toolTip=tip, minimumWidth=50)
        self._parse, self._write, self._commit = parse, write, commit
        self.value: Any = None
        self.editingFinished.connect(self.finish)

    def show_value(self, value: Any) -> None:
        """Leaves what is being typed alone, unless the value itself has changed."""
        if value != self.value or self.text() == self._shown:
            self.value = value
            self.revert()

    def revert(self) -> None:
        self._shown = "" if self.value is None else self._write(self.value)
        if self.text() != self._shown:
            self.setText(self._shown)
            self.setCursorPosition(0)
        self._complain("")

    def finish(self) -> None:
        try:
            if self.text() != self._shown:
                before, value = self.value, self._parse(self.typed())
                self._commit(value)
                self.value = value if self.value == before else self.value
            self.revert()
        except InputError as error:
            self._complain(str(error))

    def typed(self) -> str:
        return self.text()

    def _complain(self, complaint: str) -> None:
        if complaint != self.complaint:
            self.complaint = complaint
            self.setStyleSheet(f"QLineEdit {{ border: 2px solid {colours().error}; }}" if complaint else "")
            self.complained.emit(complaint)
            complaints.changed.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_edited = self.text() != self._shown
            if (
                event.key() == Qt.Key.Key_Z
                and event.modifiers() & Qt.KeyboardModifier.ControlModifier
                and not is_edited
            ):
                return False  # With nothing typed, Undo is the document's.
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide) and self.complaint:
            complaints.changed.emit()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_edited = self.text() != self._shown
        if event.key() == Qt.Key.Key_Escape and is_edited:
            self.revert()
            return
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and is_edited:
            event.accept()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            text = self.text()
            QTimer.singleShot(0, self, lambda: self.selectAll() if self.text() == text else None)


class NumberField(Field):
    def typed(self) -> str:
        return self.text() if isinstance(self.value, Formula) else with_unit_of(self._shown, self.text())


def number_field(
    unit: str,
    commit: Callable[[Any], object],
    tip: str = "",
    blank: str = "",
    whole: bool = False,
    digits: int = 12,
    parameters: Callable[[], Mapping[str, float]] = dict,
) -> Field:
    """With `blank`, the field may be left empty, and says so in those words."""

    def parse(text: str) -> float | None:
        if blank and not text.strip():
            return None
        value = read_entry(text, unit, decimal_mark(), parameters())
        if whole and value != int(value):
            raise InputError(f'"{text.strip()}" must be a whole number.')
        if whole:
            return formula(value.text, int(value)) if isinstance(value, Formula) else int(value)
        return value

    def write(value: float) -> str:
        worth = f"Now {format_number(float(value), unit, 6, decimal_mark())}. " if isinstance(value, Formula) else ""
        field.setToolTip(worth + tip)
        return write_entry(value, unit, digits, decimal_mark())

    tip = f"{tip} A bare number keeps the unit that was shown, or else is in {unit}.".strip() if unit else tip
    field = NumberField(parse, write, commit, tip)
    field.setPlaceholderText(blank)
    return field


def rows_field(unit: Callable[[], str], commit: Callable[[Any], object], tip: str, by: str = "Hz") -> Field:
    """Pairs of a frequency, or a time, and a value, as `parse_rows` reads them."""

    def write(rows: Sequence[Pair]) -> str:
        texts = [[format_number(own, kind, 9, decimal_mark()) for own, kind in zip(row, ("", unit()))] for row in rows]
        return texts[0][1] if len(rows) == 1 and not rows[0][0] else "; ".join(map(": ".join, texts))

    field = Field(lambda text: parse_rows(text, unit(), decimal_mark(), by), write, commit, tip)
    field.setMaxLength(limits.FILE_BYTES)
    return field


def unfinished_entry(window: QWidget) -> str:
    """Commits the field that is being typed in, and returns what is wrong with any visible one."""
    if isinstance(focused := QApplication.focusWidget(), Field):
        focused.finish()
    elif isinstance(focused, QLineEdit):
        for grid in (grid for grid in window.findChildren(QTableWidget) if grid.isAncestorOf(focused)):
            grid.setFocus()
    return next(iter(wrong_entries(window)), "")


def wrong_entries(window: QWidget) -> list[str]:
    return [field.complaint for field in window.findChildren(Field) if field.complaint and field.isVisible()]
