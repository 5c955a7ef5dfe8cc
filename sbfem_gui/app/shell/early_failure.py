"""Telling of a failure before the window exists. There may be no console, and Qt may be what failed."""

from __future__ import annotations

import ctypes
import os
import subprocess
import sys
import tempfile
import traceback
from contextlib import suppress

TITLE = "sbfem-gui cannot start"


def report_early_failure(error: Exception) -> None:
    text = f"{type(error).__name__}: {error}"
    with suppress(OSError):
        handle, log = tempfile.mkstemp(".log", "sbfem-gui-")
        with os.fdopen(handle, "w", encoding="utf-8") as file:
            traceback.print_exception(error, file=file)
        text += f"\n\nThe details are in {log}."
    print(f"{TITLE}. {text}", file=sys.stderr)
    if not sys.stderr.isatty():
        with suppress(OSError):
            _show_natively(text)


def _show_natively(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, 0x10)
    elif sys.platform == "darwin":
        # As arguments, so that the text is never read as script.
        script = ("on run texts", "display alert (item 1 of texts) message (item 2 of texts) as critical", "end run")
        subprocess.run(["osascript", *(word for line in script for word in ("-e", line)), TITLE, text], check=False)
    else:
        subprocess.run(["notify-send", TITLE, text], check=False, capture_output=True)
