"""Icons from the Material Design font that QtAwesome ships.

QtAwesome itself is not imported: with QtPy and its eleven other fonts, it would add a third to the window's start.
"""

from __future__ import annotations

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

from sbfem_gui.app.controls.theme import colours

FONT = "materialdesignicons6-webfont"
DISABLED = "#90969e"


def icon(name: str, colour: str | None = None) -> QIcon:
    """Without a colour it takes the palette's each time it is painted, so it follows the theme."""
    return QIcon(_Glyph(chr(int(_font()[1][name], 16)), colour))


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and each icon's code."""
    package = find_spec("qtawesome")
    assert package and package.origin
    folder = Path(package.origin).parent / "fonts"
    number = QFontDatabase.addApplicationFontFromData(next(folder.glob(f"{FONT}*.ttf")).read_bytes())
    codes = json.loads(next(folder.glob(f"{FONT}*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], codes


class _Glyph(QIconEngine):
    def __init__(self, character: str, colour: str | None) -> None:
        super().__init__()
        self._character, self._colour = character, colour

    def clone(self) -> _Glyph:
        return _Glyph(self._character, self._colour)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(_font()[0])
        font.setPixelSize(max(1, min(rect.width(), rect.height())))
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        painter.save()
        painter.setFont(font)
        painter.setPen(QColor(DISABLED if mode == QIcon.Mode.Disabled else self._colour or colours().ink))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._character)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        if not picture.isNull():
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                self.paint(painter, picture.rect(), mode, state)
        return picture
