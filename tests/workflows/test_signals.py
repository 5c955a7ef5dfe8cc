from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtWidgets import QApplication

from sbfem_gui import Layer, Support, Wave
from sbfem_gui.app.controls.trace import trace_path
from sbfem_gui.model.edits.layers import new_site
from sbfem_gui.model.edits.signals import with_record
from sbfem_gui.model.values import Model, Signal
from tests import records
from tests.records import MOTION, STEP, G


@pytest.fixture
def panel(user):
    user.menu("New site")
    return user.window.bench.solver_panel


def take_record(user, path, content, *answers):
    path.write_text(content, encoding="utf-8")
    with user.answering(path, *answers) as seen:
        user.choose(user.window.bench.solver_panel.basics.inputs["Signal"], "Record")
    return seen


def test_a_record_is_scaled_and_shakes_the_site_in_one_step_of_undo(user, panel, tmp_path):
    def answer(dialog):
        inputs = dialog.choices.form.inputs
        assert dialog.outcrop.isChecked() and dialog.outcrop.isVisible()
        assert not inputs["Unit"].isVisible() and not inputs["Correct the baseline"].isChecked()
        user.choose(inputs["Channel"], "Chan 2")
        user.fill(inputs["Peak"], "0.25")
        user.click(dialog.accept_button)

    before = user.model
    take_record(user, tmp_path / "record", records.cosmos(), answer)
    signal = user.model.signal
    np.testing.assert_allclose(signal.values, -0.25 * G * MOTION / np.abs(MOTION).max(), atol=1e-4)
    assert (signal.step, signal.of, user.model.frequencies) == (STEP, "acceleration", ())
    assert signal.highest == 10  # The least that is proposed: the motion is a tone of 2.5 Hz.
    assert user.model.waves == (Wave("SV", outcrop=True),)
    assert not user.document.problems
    assert "are dropped" in panel.preview.left_out.text()
    assert not panel.basics.inputs["Step"].isVisible()
    user.press("Ctrl+Z")
    assert user.model == before
    assert panel.basics.inputs["Signal"].currentText() == "Harmonic"


def test_a_highest_frequency_that_was_typed_stays_for_the_next_record(user, panel, tmp_path):
    take_record(user, tmp_path / "first", records.peer(), "Use this record")
    user.fill(panel.basics.inputs["Highest"], "8")
    with user.answering(tmp_path / "first", "Use this record"):
        user.menu("Import a record")
    assert user.model.signal.highest == 8


def test_a_bare_column_needs_its_unit_and_step_and_loses_its_offset(user, panel, tmp_path):
    def answer(dialog):
        inputs = dialog.choices.form.inputs
        user.choose(inputs["Unit"], "cm/s²")
        assert not dialog.accept_button.isEnabled() and "its step" in dialog.outcome.text()
        user.fill(inputs["Step"], "10 ms")
        assert inputs["Correct the baseline"].isChecked()
        user.click(dialog.incident, QPoint(8, dialog.incident.height() // 2))
        user.click(dialog.accept_button)

    take_record(user, tmp_path / "bare", records.text(records.wrapped(100 * MOTION + 7, ".5f", 1)), answer)
    np.testing.assert_allclose(user.model.signal.values, MOTION, atol=1e-4)
    assert user.model.waves == (Wave("SV", outcrop=False),)


def test_a_bad_file_changes_nothing_and_bedrock_has_no_outcrop(user, panel, tmp_path):
    def answer(dialog):
        assert not dialog.outcrop.isVisible()
        user.click(dialog.accept_button)

    ground = user.model.ground
    user.document.reset(replace(user.model, ground=replace(ground, layers=(Layer(ground.layers[0].material, 9.0),))))
    assert "truncated" in take_record(user, tmp_path / "cut", records.peer()[:2000], "OK")[1]
    assert panel.basics.inputs["Signal"].currentText() == "Harmonic" and not user.document.is_modified
    take_record(user, tmp_path / "whole", records.peer(), answer)
    assert user.model.waves == (Wave("SV"),)


def test_a_record_that_is_opened_from_the_start_page_shakes_a_new_site(user, tmp_path):
    (tmp_path / "record").write_text(records.knet())
    with user.answering(tmp_path / "record", "Use this record"):
        user.menu("Open")
    assert user.window.bench.is_open and user.model.ground == new_site().ground
    np.testing.assert_allclose(user.model.signal.values, MOTION, atol=1e-4)


def test_given_motions_keep_their_ratios_under_a_record():
    signal = Signal(values=(0.0, 1.0), step=STEP, of="acceleration")
    waves = with_record(replace(new_site(), waves=(Wave("SV", 0, 2e-3), Wave("P", 0, -1e-3))), signal, False).waves
    assert [wave.amplitude for wave in waves] == [1, -0.5]
    moved = with_record(Model(supports=(Support(at="a", ux=4e-3, uy=0.0),)), signal, True)
    assert (moved.supports, moved.waves) == ((Support(at="a", ux=1.0, uy=0.0),), ())


def test_pulses_keep_the_models_frequency_and_give_it_back(user):
    user.open_half_space()
    panel = user.window.bench.solver_panel
    inputs = panel.basics.inputs
    user.fill(inputs["Hz"], "20")
    harmonic = user.model
    user.choose(inputs["Signal"], "Ricker")
    assert (user.model.signal.ricker, user.model.frequencies) == (20, ())
    assert user.model.signal.duration > 6 / 20 and not any(problem.blocking for problem in user.document.problems)
    assert not inputs["Hz"].isVisible() and not inputs["Motion"].isVisible()
    assert inputs["Delay"].placeholderText() == "auto: 0.075 s"
    assert panel.preview.trace.times[panel.preview.trace.values.argmax()] == pytest.approx(1.5 / 20)
    user.choose(inputs["Signal"], "Hammer")
    assert user.model.signal.hammer == 1 / 20
    user.choose(inputs["Signal"], "Tone")
    assert user.model.signal.burst == 20
    user.choose(inputs["Signal"], "Harmonic")
    assert user.model == harmonic and not panel.preview.isVisible()


def test_the_frequencies_come_back_when_the_signal_goes(user, panel):
    inputs = panel.basics.inputs
    user.fill(inputs["Hz"], "15; 25; 35")
    user.choose(inputs["Signal"], "Ricker")
    user.fill(inputs["Pulse"], "8")
    user.choose(inputs["Signal"], "Harmonic")
    assert user.model.frequencies == (15, 25, 35)


def test_a_table_is_typed_or_pasted(user, panel):
    rows = panel.basics.inputs["Rows"]
    user.choose(panel.basics.inputs["Signal"], "Table")
    user.fill(rows, "0: 0; 20 ms: 1; 0.01: 0")
    assert "must rise" in rows.complaint
    QApplication.clipboard().setText("time\tforce\n0\t0\n0.02\t2\n0.05\t-1\n")
    user.press("Ctrl+A", "Ctrl+V", "Return")
    assert (user.model.signal.times, user.model.signal.values) == ((0, 0.02, 0.05), (0, 2, -1))


@pytest.mark.parametrize(("kind", "label"), [("Ricker", "Pulse"), ("Hammer", "Contact"), ("Tone", "Cycles")])
def test_absurd_numbers_are_refused_or_listed_as_problems(user, panel, kind, label):
    inputs = panel.basics.inputs
    user.choose(inputs["Signal"], kind)
    for field in (inputs[name] for name in (label, "Duration", "Step")):
        for text in ("1e30", "-1"):
            before = user.model
            user.fill(field, text)
            assert field.complaint or any("The signal" in problem.message for problem in user.document.problems)
            user.press("Esc" if field.complaint else "Ctrl+Z")
            assert user.model == before


def test_a_long_trace_has_few_points_and_loses_no_spike():
    values = np.zeros(600_000)
    values[[150_001, 450_003]] = 2, -1
    path = trace_path(np.arange(600_000.0), values, QRectF(10, 0, 200, 100))
    assert path.elementCount() < 410
    assert path.boundingRect() == QRectF(10, 0, 200, 75)
