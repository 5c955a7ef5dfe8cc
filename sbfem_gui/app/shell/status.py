"""The status bar: what the tool expects next, why an edit was refused, and where the cursor is."""

from __future__ import annotations

import time

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from sbfem_gui.app.controls.widgets import Label
from sbfem_gui.app.state.document import Document

# A refusal is not replaced by a hint before it could be read.
READING_SECONDS = 0.5


class Status(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.hint, self.position = Label(wraps=False), Label(tone="faint", wraps=False)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.setIndent(6)
        self.addWidget(self.hint, 1)
        self.addPermanentWidget(self.position)
        self._refused_at = 0.0
        document.hinted.connect(self._show_hint)
        document.refused.connect(self._show_refusal)
        document.changed.connect(lambda: setattr(self, "_refused_at", 0.0))

    def show_position(self, place: complex, step: float) -> None:
        decimals = max(0, 2 - len(f"{step:.0f}")) if step >= 1 else 1 - int(f"{step:e}".split("e")[1])
        self.position.setText(f"x {place.real:.{decimals}f}   y {place.imag:.{decimals}f} m".replace("-", "−"))

    def _show_hint(self, text: str) -> None:
        if time.monotonic() - self._refused_at > READING_SECONDS:
            self.hint.say(text or " ", "ink")

    def _show_refusal(self, text: str) -> None:
        self._refused_at = time.monotonic()
        self.hint.say(" ".join(text.splitlines()), "error")
