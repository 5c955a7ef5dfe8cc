import signal
import subprocess
import sys

from tests.builders import CASES, case

EDIT_AND_DIE = """
import os, sys
from dataclasses import replace
from pathlib import Path
from PySide6.QtCore import QTimer
from sbfem_gui.app.main import start

application, window = start(None)
window.open_path(Path(sys.argv[1]))
window.document.apply("Edit", lambda model: replace(model, title="unsaved"))
watch = QTimer(interval=50)
watch.timeout.connect(lambda: window.filing.autosave.file.exists() and os.kill(os.getpid(), 9))
watch.start()
application.exec()
"""


def test_killed_while_editing_the_work_is_offered_back_once(user):
    killed = subprocess.run([sys.executable, "-c", EDIT_AND_DIE, CASES / "trench.sbfem"], timeout=120)
    assert killed.returncode == -signal.SIGKILL
    with user.answering("Yes") as seen:
        user.window.filing.offer_recovery()
    assert "trench.sbfem" in seen[0]
    assert user.model == case("trench", title="unsaved")
    assert (user.document.path, user.window.isWindowModified()) == (CASES / "trench.sbfem", True)
    assert list(user.window.filing.autosave.file.parent.glob("*.json")) == [user.window.filing.autosave.file]
