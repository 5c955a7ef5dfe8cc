"""Small widgets. Every label here shows plain text, whatever a user's name contains."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolButton,
    QWidget,
)

from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.theme import colours

Button = QMessageBox.StandardButton
PLAIN_BUTTONS = "QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }"
# The space between a number and a unit, which is a short word or has a slash.
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|\w+/|([kMGmµ]?(s|m|g|Hz|Pa|N|B)|dB|min)\b)")
Widget = TypeVar("Widget", bound=QWidget)


def configured(widget: Widget, **properties: object) -> Widget:
    """Sets Qt properties. Constructors take them too, but their type stubs omit the inherited ones."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


class Label(QLabel):
    """`tone` names one of the theme's colours."""

    def __init__(self, text: str = "", tone: str = "", wraps: bool = True, bold: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
        self.setText(text)
        self._tone = tone
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        self._recolour()

    def setText(self, text: str) -> None:
        """No line breaks between a number and its unit, or within that."""
        self._text = text
        glued = _BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text)
        super().setText(glued.replace("m/s", "m/\N{WORD JOINER}s"))

    def text(self) -> str:
        return self._text

    def say(self, text: str, tone: str | None = None) -> None:
        """Takes no room while it has nothing to say."""
        self._tone = self._tone if tone is None else tone
        self.setText(text)
        self.setVisible(bool(text))
        self._recolour()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()
        super().changeEvent(event)

    def _recolour(self) -> None:
        palette, colour = self.palette(), QColor(getattr(colours(), self._tone or "ink"))
        if self._tone and palette.color(QPalette.ColorRole.WindowText) != colour:
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class Choice(QComboBox):
    """Picks one of some values. `chosen` is called only for the user's own choice."""

    def __init__(self, options: Mapping[Any, str], chosen: Callable[[Any], object], tip: str = "") -> None:
        super().__init__()
        configured(self, toolTip=tip, maxVisibleItems=25, focusPolicy=Qt.FocusPolicy.StrongFocus)
        self._options: dict[Any, str] = {}
        self.set_options(options)
        self.activated.connect(lambda _: chosen(self.value))

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_options(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            value, self._options = self.value, dict(options)
            self.clear()
            self.addItems(list(options.values()))
            if value in options:
                self.show_value(value)

    def show_value(self, value: Any) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(list(self._options).index(value) if value in self._options else -1)

    def shrinkable(self, characters: int = 8) -> Choice:
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)
        return self

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a choice must not change the model."""
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


def action(
    parent: QWidget, text: str, run: Callable[[], object], shortcut: str = "", picture: str = "", tip: str = ""
) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts([QKeySequence(keys) for keys in shortcut.split("|") if keys])
    if picture:
        made.setIcon(icon(picture))
    made.setToolTip((tip or made.toolTip()) + (f" ({shortcut.split('|')[0]})" if shortcut else ""))
    made.triggered.connect(lambda: run())
    return made


def tool_button(picture: str, tip: str, run: Callable[[], object] | None = None, text: str = "") -> QToolButton:
    button = configured(
        QToolButton(), toolTip=tip, autoRaise=True, text=text, accessibleName=text or tip, icon=icon(picture)
    )
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if run:
        button.clicked.connect(lambda: run())
    return button


def push_button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    button = configured(QPushButton(text), toolTip=tip, autoDefault=False)
    button.clicked.connect(lambda: run())
    return button


def _box(direction: QBoxLayout.Direction, parts: tuple[Any, ...], margin: int) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for part, stretch in (part if isinstance(part, tuple) else (part, 0) for part in parts):
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)
    return layout


def row(*parts: Any, margin: int = 0) -> QBoxLayout:
    """Parts are widgets, layouts, (part, stretch), or None for empty space."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin)


def column(*parts: Any, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def ask(parent: QWidget, title: str, text: str, buttons: Button = Button.Ok, details: str = "") -> Button:
    kind = QMessageBox.Icon.Warning if buttons == Button.Ok else QMessageBox.Icon.Question
    lines = text.splitlines()
    box = QMessageBox(kind, title, "\n".join(line[:400] for line in lines[:12]), buttons, parent)
    box.setStyleSheet(PLAIN_BUTTONS)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details or (text if len(lines) > 12 else ""))
    answer = Button(box.exec())
    box.deleteLater()
    return answer
