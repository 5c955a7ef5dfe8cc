import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

import sbfem_gui
from sbfem_gui.app.shell.crashes import CrashReporter
from tests.builders import CASES
from tests.workflows.user import LEFT, NONE


def scribble(user):
    user.press("Ctrl+N", "R")
    user.drag((0, 0), (30, -20))
    return user.model


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(500, 300), Qt.DropAction.CopyAction, data, LEFT, NONE))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(500, 300), Qt.DropAction.CopyAction, data, LEFT, NONE))
    user.settle()


def test_save_prompt_and_recent_files(user, tmp_path):
    drawn = scribble(user)
    assert user.window.isWindowModified()
    with user.answering("Cancel"):
        user.press("Ctrl+N")
    assert user.model == drawn
    with user.answering("Save", tmp_path / "Böschung süd"):
        user.press("Ctrl+W")
    assert sbfem_gui.load(tmp_path / "Böschung süd.sbfem") == drawn
    recent = user.window.start_page.recent
    user.click(recent.viewport(), recent.visualItemRect(recent.item(0)).center())
    assert user.model == drawn
    assert not user.window.isWindowModified()


@pytest.mark.parametrize(
    ("content", "cause"),
    [('{"format": 1, "points": {"A": [0,', "truncated"), ('{"format": 1, "loads": [{"at": "Z"}]}', '"Z"')],
)
def test_a_bad_file_leaves_the_open_model_untouched(user, tmp_path, content, cause):
    drawn = scribble(user)
    (tmp_path / "bad.sbfem").write_text(content)
    with user.answering(tmp_path / "bad.sbfem", "OK") as seen:
        user.press("Ctrl+O")
    assert cause in seen[1]
    assert user.model == drawn


def test_a_dropped_file_opens(user):
    drop(user, CASES / "tunnel.sbfem")
    assert user.model == sbfem_gui.load(CASES / "tunnel.sbfem")


def test_a_failed_save_says_so_and_keeps_the_work(user, tmp_path):
    (tmp_path / "gone").mkdir()
    scribble(user)
    with user.answering(tmp_path / "gone" / "site.sbfem"):
        user.press("Ctrl+S")
    (tmp_path / "gone").rename(tmp_path / "moved")
    user.drag((40, 0), (60, -20))
    with user.answering("OK") as seen:
        user.press("Ctrl+S")
    assert "Cannot write" in seen[0]
    assert user.window.isWindowModified()


def test_a_second_window_leaves_the_first_ones_recovery_file_alone(open_window):
    first = open_window()
    scribble(first)
    first.wait_until(first.window.filing.autosave.file.exists)
    second = open_window()
    with second.answering() as seen:
        second.window.filing.offer_recovery()
    assert not seen
    assert first.window.filing.autosave.file.exists()


def test_an_unexpected_exception_is_shown_and_logged_and_the_model_can_be_saved(user, tmp_path, monkeypatch):
    drawn, reporter = scribble(user), CrashReporter(user.window, user.window.filing.autosave.write)
    monkeypatch.setattr(sys, "excepthook", reporter)

    def read(dialog):
        assert "ZeroDivisionError" in dialog.detailedText()
        dialog.accept()

    with user.answering(read):
        QTimer.singleShot(0, lambda: 1 / 0)
    assert "ZeroDivisionError" in reporter.log.read_text()
    with user.answering(tmp_path / "saved.sbfem"):
        user.press("Ctrl+S")
    assert sbfem_gui.load(tmp_path / "saved.sbfem") == drawn


def test_the_layout_is_remembered(open_window):
    first = open_window()
    first.press("Ctrl+N")
    handle = first.window.bench.solver_panel.parent().handle(2)
    first.drag_in(handle, handle.rect().center(), handle.rect().center() - QPoint(40, 0))
    width = first.window.bench.solver_panel.width()
    first.press("Ctrl+Q")
    second = open_window()
    second.press("Ctrl+N")
    assert second.window.bench.solver_panel.width() == width > 280


def test_a_model_opened_after_an_unsaved_template_is_not_modified(user):
    with user.answering("Create"):
        user.press("Ctrl+T")
    assert user.document.is_modified
    with user.answering("Discard"):
        user.press("Ctrl+W")
    user.open_half_space()
    assert not user.document.is_modified
