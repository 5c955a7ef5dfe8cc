"""The `sbfem-gui` command."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from sbfem_gui.app.shell.window import MainWindow


def main() -> int:
    # Without a console there are no streams, and the first library that printed would fail.
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))
    parser = argparse.ArgumentParser(prog="sbfem-gui", description="Draw, solve and watch vibration and wave problems.")
    parser.add_argument("model", nargs="?", type=Path, metavar="MODEL", help="a .sbfem file to open")
    path = parser.parse_args().model
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        print("There is no display to open a window on. `sbfem solve` and `sbfem render` need none.", file=sys.stderr)
        return 1
    try:
        application, _window = start(path)
    except Exception as error:
        from sbfem_gui.app.shell.early_failure import report_early_failure

        report_early_failure(error)
        return 1
    return application.exec()


def start(path: Path | None) -> tuple[QApplication, MainWindow]:
    """Qt is imported here, so that the processes that render exports do not load it."""
    os.environ["QT_API"] = "pyside6"
    gc.disable()  # `Housekeeping` takes over; until then, collecting would only slow the imports.
    from PySide6.QtCore import Qt, QTimer

    from sbfem_gui.app.controls.theme import apply_theme
    from sbfem_gui.app.shell.application import Application
    from sbfem_gui.app.shell.crashes import CrashReporter
    from sbfem_gui.app.shell.housekeeping import Housekeeping
    from sbfem_gui.app.shell.window import MainWindow
    from sbfem_gui.app.state import storage
    from sbfem_gui.app.viewer.opengl import request_core_profile

    request_core_profile()
    application = Application(sys.argv[:1])
    application.setApplicationName("sbfem-gui")
    application.setDesktopFileName("sbfem-gui")
    application.setStyle("Fusion")
    apply_theme(str(storage.settings().value("theme")))
    window = MainWindow()
    housekeeping = Housekeeping(window)
    sys.excepthook = CrashReporter(window, window.filing.autosave.write)
    application.file_opened.connect(window.open_path, Qt.ConnectionType.QueuedConnection)
    window.show()
    if path:
        QTimer.singleShot(0, window, lambda: window.open_path(path))
    QTimer.singleShot(50, window, housekeeping.load_in_background)
    QTimer.singleShot(100, window, window.filing.offer_recovery)
    return application, window


if __name__ == "__main__":
    sys.exit(main())
