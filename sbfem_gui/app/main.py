"""The `sbfem-gui` command."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from sbfem_gui.app.shell.window import MainWindow


def main() -> int:
    parser = argparse.ArgumentParser(prog="sbfem-gui", description="Draw, solve and watch vibration and wave problems.")
    parser.add_argument("model", nargs="?", type=Path, metavar="MODEL", help="a .sbfem file to open")
    path = parser.parse_args().model
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        print("There is no display to open a window on. `sbfem solve` and `sbfem render` need none.", file=sys.stderr)
        return 1
    application, _window = start(path)
    return application.exec()


def start(path: Path | None) -> tuple[QApplication, MainWindow]:
    """Qt is imported here, so that the processes that render exports do not load it."""
    os.environ["QT_API"] = "pyside6"
    gc.disable()  # `Housekeeping` takes over; until then, collecting would only slow the imports.
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from sbfem_gui.app.controls.theme import apply_theme
    from sbfem_gui.app.shell.crashes import CrashReporter
    from sbfem_gui.app.shell.housekeeping import Housekeeping
    from sbfem_gui.app.shell.window import MainWindow
    from sbfem_gui.app.state import storage
    from sbfem_gui.app.viewer.opengl import request_core_profile

    request_core_profile()
    application = QApplication(sys.argv[:1])
    application.setApplicationName("sbfem-gui")
    application.setDesktopFileName("sbfem-gui")
    application.setStyle("Fusion")
    apply_theme(str(storage.settings().value("theme")))
    window = MainWindow()
    housekeeping = Housekeeping(window)
    sys.excepthook = CrashReporter(window, window.filing.autosave.write)
    window.show()
    if path:
        QTimer.singleShot(0, window, lambda: window.open_path(path))
    QTimer.singleShot(50, window, housekeeping.load_in_background)
    QTimer.singleShot(100, window, window.filing.offer_recovery)
    return application, window


if __name__ == "__main__":
    sys.exit(main())
