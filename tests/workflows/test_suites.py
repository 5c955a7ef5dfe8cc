"""From several records in files to their mean spectrum, by mouse and keys."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from sbfem_gui import vary
from sbfem_gui.model.schema import evaluated
from tests import records
from tests.suites import HIGHEST, PERIODS, RECORDS, SUITE, mean_spectrum

A, B, C = RECORDS


@pytest.fixture
def panel(user, tmp_path):
    (tmp_path / "a.AT2").write_text(records.peer(np.array(A.values)))
    (tmp_path / "b.txt").write_text(records.text([f"{100 * value:.6f}" for value in B.values]))
    (tmp_path / "cut.AT2").write_text(records.peer()[:2000])
    user.window.filing.new(evaluated(replace(SUITE, signal=None, frequencies=(2,), variants=())))
    user.window.bench.model_tab.open_drawer("Variants")
    return user.window.bench.variants


def pick(user, panel, start):
    """From the menu of records, which holds the click until it closes."""
    menu, timer, done = panel.buttons["Records"].menu(), QTimer(interval=20), []
    entry = next(own for own in menu.actions() if own.text().startswith(start))

    def click():
        if menu.isVisible():
            QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(entry).center())

    entry.triggered.connect(lambda: done.append(True))
    timer.timeout.connect(click)
    timer.start()
    user.click(panel.buttons["Records"])
    user.wait_until(lambda: done)
    timer.stop()


def files(user, folder, *names):
    def choose(dialog):
        dialog.setDirectory(str(folder))
        entry = dialog.findChild(QLineEdit, "fileNameEdit")
        entry.setText(" ".join(f'"{name}"' for name in names))
        QTest.keyClick(entry, Qt.Key.Key_Return)

    return choose


def bare_column(user):
    def answer(dialog):
        inputs = dialog.choices.form.inputs
        assert not dialog.accept_button.isEnabled() and "Highest" not in inputs
        user.choose(inputs["Unit"], "cm/s²")
        user.fill(inputs["Step"], "20 ms")
        if dialog.isVisible():
            user.click(dialog.accept_button)

    return answer


def test_a_suite_of_files_gives_a_mean_spectrum(user, panel, tmp_path):
    bench, before = user.window.bench, user.model
    chosen = files(user, tmp_path, "a.AT2", "b.txt", "cut.AT2")
    with user.answering(chosen, "Yes", "Use this record", bare_column(user)) as seen:
        pick(user, panel, "Add a suite")
    assert "cut.AT2" in seen[1] and [own.name for own in user.model.variants] == ["b"]
    user.menu("Undo")
    assert user.model == before
    user.menu("Redo")
    user.fill(bench.solver_panel.basics.inputs["Highest"], f"{HIGHEST}")
    assert vary(user.model, "b").signal.highest == HIGHEST

    user.solve()
    user.show_tab(2)
    user.choose(bench.plots_tab.kind, "Response spectra")
    user.settle()
    (mean,) = (own for own in bench.plots_tab.plot.panels[0].series if own.style == "mean")
    expected = mean_spectrum([A, B], 6)
    assert records.G * mean.y[np.isin(mean.x, PERIODS)] == pytest.approx(expected, rel=0.01)
    with user.answering(tmp_path / "mean.csv"):
        user.menu("Mean spectra")
    rows = csv.DictReader((tmp_path / "mean.csv").read_text(encoding="utf-8-sig").splitlines())
    means = {float(row["period"]): float(row["psa_z"]) for row in rows if row["variant"] == "geometric mean of 2"}
    assert [means[period] for period in PERIODS] == pytest.approx(expected, rel=0.01)


def test_a_variant_is_given_a_record_and_loses_it(user, panel, tmp_path):
    user.click(panel.buttons["Variant"])
    user.type("other")
    pick(user, panel, "Give")
    assert "the model a record first" in panel.note.text()
    with user.answering(tmp_path / "a.AT2", "Use this record"):
        user.menu("Import a record")
    plain = user.model
    with user.answering(tmp_path / "b.txt", bare_column(user)):
        pick(user, panel, "Give")
    assert panel.grid.item(2, 2).text() == "b.txt"
    assert user.model.variants[0].signal.values == pytest.approx(B.values, abs=1e-4)
    pick(user, panel, "Take")
    assert user.model == plain and panel.grid.item(2, 2).text() == "as drawn"
    user.menu("Undo")
    assert panel.grid.item(2, 2).text() == "b.txt"
