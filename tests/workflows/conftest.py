import gc
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from sbfem_gui.app.shell.window import MainWindow
from sbfem_gui.app.viewer.opengl import request_core_profile
from tests.workflows.user import User

request_core_profile()


@pytest.fixture
def open_window(qapp, qtbot, tmp_path, monkeypatch):
    """Makes windows, and checks afterwards that they leave no thread and no widget behind."""
    monkeypatch.setenv("SBFEM_HOME", str(tmp_path / "home"))
    qapp.setStyle("Fusion")
    gc.disable()  # As in the application: a worker thread must not destroy Qt objects.
    users, widgets = [], len(QApplication.allWidgets())

    def make():
        users.append(User(qtbot, MainWindow()))
        return users[-1]

    yield make
    for user in users:
        user.document.history.mark_saved()
        user.window.solving.is_unsaved = False
        user.window.close()
        user.window.deleteLater()
    users.clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("sbfem")]
    assert len(QApplication.allWidgets()) <= widgets


@pytest.fixture
def user(open_window):
    return open_window()
