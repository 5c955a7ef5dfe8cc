"""Keeping the window's thread safe and responsive."""

from __future__ import annotations

import gc
import importlib
import sys

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QObject, QTimer

from sbfem_gui.app.state.tasks import Task
from sbfem_gui.runtime.monitor import Monitor

CLASSES_AT_A_TIME = 20
HEAVY_MODULES = (
    "scipy.linalg",
    "scipy.sparse.linalg",
    "sbfem_gui.solver.jobs",
    "sbfem_gui.app.viewer.stage",
    "pyvista.plotting",
    "vtkmodules.vtkInteractionWidgets",
    "vtkmodules.vtkInteractionStyle",
    "vtkmodules.vtkRenderingUI",
    "sbfem_gui.app.plots.chart",
)


class Housekeeping(QObject):
    """Collects garbage on this thread only, since a worker must never be the one to destroy a Qt or VTK object."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        gc.freeze()
        # Every call into Qt gives up the interpreter's lock; this is how long a busy worker may keep it then.
        sys.setswitchinterval(0.0005)
        self._timer = QTimer(self, interval=500)
        self._timer.timeout.connect(_collect)
        self._timer.start()
        self._next = QTimer(self, singleShot=True, interval=0)
        self._next.timeout.connect(self._make_qt_classes)
        self.loading = Task(self)
        self.loading.finished.connect(lambda _: gc.freeze())

    def load_in_background(self) -> None:
        """So that neither the window's start nor the first solve waits for SciPy and VTK."""
        self._unmade = [(module, name) for module in (QtCore, QtGui, QtWidgets) for name in dir(module)]
        self._make_qt_classes()

    def _make_qt_classes(self) -> None:
        """PySide makes a class on first use, and QtPy uses them all. That must not race with this thread's use."""
        for module, name in self._unmade[-CLASSES_AT_A_TIME:]:
            getattr(module, name)
        del self._unmade[-CLASSES_AT_A_TIME:]
        if self._unmade:
            self._next.start()
        else:
            self.loading.start(_load)


def _load(monitor: Monitor) -> None:
    for name in HEAVY_MODULES:
        monitor.check()
        importlib.import_module(name)


def _collect() -> None:
    young, middle, old = gc.get_count()
    if young > 2000:
        gc.collect(2 if old > 10 else 1 if middle > 5 else 0)
