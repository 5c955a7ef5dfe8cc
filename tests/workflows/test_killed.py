import json
import subprocess
import sys

import pytest

from sbfem_gui.files.model_file import to_text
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
watch.timeout.connect(lambda: window.filing.autosave.file.exists() and os._exit(9))
watch.start()
application.exec()
"""


def test_killed_while_editing_the_work_is_offered_back_once(user):
    killed = subprocess.run([sys.executable, "-c", EDIT_AND_DIE, CASES / "trench.sbfem"], timeout=120)
    assert killed.returncode == 9
    with user.answering("Yes") as seen:
        user.window.filing.offer_recovery()
    assert "trench.sbfem" in seen[0]
    assert user.model == case("trench", title="unsaved")
    assert (user.document.path, user.window.isWindowModified()) == (CASES / "trench.sbfem", True)
    assert list(user.window.filing.autosave.file.parent.glob("*.json")) == [user.window.filing.autosave.file]


@pytest.mark.parametrize(
    "damage", ["", '{"path": "", "model": 5}', "[" * 100_000, '{"model": "{\\"format\\": 1, \\"lo'], ids=len
)
def test_a_damaged_autosave_does_not_hide_a_good_one(user, damage):
    folder = user.window.filing.autosave.file.parent
    folder.mkdir(parents=True)
    (folder / "good.json").write_text(json.dumps({"path": "", "model": to_text(case("trench"))}))
    (folder / "bad.json").write_text(damage)
    with user.answering("Yes"):
        user.window.filing.offer_recovery()
    assert user.model == case("trench")
    with user.answering("OK") as seen:
        user.window.filing.offer_recovery()
    assert "damaged" in seen[0]
    assert (folder / "bad.damaged").read_text() == damage
