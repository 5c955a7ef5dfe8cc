"""An unexpected exception is logged and shown, and the work stays saveable."""

from __future__ import annotations

import platform
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from sbfem_gui.app.controls.widgets import ask
from sbfem_gui.app.state.storage import data_folder

LOG_BYTES = 1_000_000


class CrashReporter:
    """To be `sys.excepthook`. A fault that repeats, as in painting, is shown once."""

    def __init__(self, window: QWidget, autosave: Callable[[], object]) -> None:
        self._window, self._autosave = window, autosave
        self._seen: set[str] = set()
        self.log = data_folder() / "errors.log"

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if issubclass(kind, KeyboardInterrupt):
            self._autosave()
            QApplication.exit(1)
            return
        details = "".join(traceback.format_exception(kind, error, trace)) + f"\n{platform.platform()}"
        if details in self._seen:
            return
        self._seen.add(details)
        self._write_log(details)
        QTimer.singleShot(0, self._window, lambda: self._show(error, details))

    def _write_log(self, details: str) -> None:
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            is_full = self.log.exists() and self.log.stat().st_size > LOG_BYTES
            with self.log.open("w" if is_full else "a", encoding="utf-8") as file:
                file.write(f"{datetime.now().isoformat(timespec='seconds')}\n{details}\n\n")

    def _show(self, error: BaseException, details: str) -> None:
        self._autosave()
        text = f"Something unexpected went wrong: {error!r}\n\nYour model is intact, and you can save it."
        ask(
            self._window,
            "Unexpected error",
            f"{text} The details can be copied from below, and are in {self.log}.",
            details=details,
        )
