import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from sbfem_gui import Results
from sbfem_gui.app.viewer import opengl
from sbfem_gui.model.problems import Item
from tests.builders import error, reference


def export_picture(user, path, width=None):
    def accept(dialog):
        if width:
            user.fill(dialog.draft.form.inputs["Width (pixels)"], width)
        user.click(dialog.accept_button)

    with user.answering(accept, path):
        user.press("Ctrl+E")
    return np.asarray(Image.open(path), dtype=float)


def test_example_solves_animates_and_exports(user, tmp_path):
    user.open_half_space()
    results, field = user.solve(), user.window.bench.field_tab
    points, expected, _ = reference("halfspace", 15)
    assert error(results.displacement(points)[0], expected) < 1e-3
    assert field.isVisible()

    user.choose(field.shape, "Deformed")
    user.settle()
    slider, scene = field.player.slider, field.stage.scene
    slider.setFocus()
    user.press(*["PgDown"] * 24)
    at_0, limits, shown_at_0 = np.array(scene.panes[0].mesh["field"]), scene.picture.limits, field.stage.image()
    picture_at_0 = export_picture(user, tmp_path / "0.png", "1400")

    user.drag_in(slider, QPoint(6, 6), QPoint(slider.width() // 2, 6))
    assert slider.value() == pytest.approx(180, abs=3)
    user.press(*["Right" if slider.value() < 180 else "Left"] * abs(180 - slider.value()))
    assert np.abs(at_0).max() > 1
    np.testing.assert_allclose(scene.panes[0].mesh["field"], -at_0, atol=1e-9)
    assert scene.picture.limits == limits == pytest.approx((-2.96, 2.96), abs=0.02)
    assert field.stage.image() != shown_at_0

    picture_at_180 = export_picture(user, tmp_path / "180.png")
    assert picture_at_180.shape == (1200, 1400, 3)
    redness = [(picture[..., 0] - picture[..., 2])[:, :1150].ravel() for picture in (picture_at_0, picture_at_180)]
    assert np.corrcoef(redness)[0, 1] < -0.7

    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().image().size() == shown_at_0.size()


def test_play_advances_the_phase_and_pause_holds_it(user):
    user.open_half_space()
    user.solve()
    viewing, player = user.window.viewing, user.window.bench.field_tab.player
    held = viewing.phase
    user.wait(120)
    assert viewing.phase == held
    user.click(player.button)
    user.wait_until(lambda: viewing.phase != held)


def test_the_papers_scheme_shows_its_rule_and_cancels(user):
    user.open_example("Daneshyar and Kollmannsberger")
    panel = user.window.bench.solver_panel
    user.settle()
    assert "43 steps and 24 points" in panel.rule.text()  # 60.2 m over 141 m / 100, and over 25 m / 10.
    assert "too short at 15 Hz" in panel.rule.text()
    user.click(panel.solve_button)
    user.wait_until(lambda: panel.progress.value() > 0)
    user.click(panel.cancel_button)
    assert panel.summary.message.text().startswith("Cancelled")
    assert not panel.progress.isVisible()


def test_closing_during_a_solve_stops_it(user):
    user.open_example("Daneshyar and Kollmannsberger")
    user.press("F5")
    assert user.window.solving.task.is_busy
    user.press("Ctrl+Q")
    assert not user.window.isVisible()
    assert user.window.solving.solution is None


def test_a_failure_shows_as_a_message(user):
    user.open_half_space()
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "1 GHz")
    user.press("F5")
    user.settle()
    assert "would not fit in memory" in user.window.bench.solver_panel.summary.message.text()


def test_without_opengl_the_window_solves_and_says_what_is_missing(user, monkeypatch):
    monkeypatch.setattr(opengl, "has_opengl", lambda: False)
    user.open_half_space()
    user.click(user.window.bench.solver_panel.solve_button)
    user.settle()
    assert user.window.bench.field_tab.stage is None
    assert "OpenGL 3.2" in user.window.bench.field_tab.placeholder.text()
    assert user.window.bench.solver_panel.summary.verdict.text().startswith("Estimated error")


def test_an_edit_marks_results_out_of_date_until_undone_or_solved_automatically(user):
    user.open_half_space()
    first, banner = user.solve().displacement([(0, 0)]), user.window.bench.field_tab.banner
    user.pick(Item("loads", 0))
    user.set(Pressure="2 GPa")
    assert banner.isVisible()
    user.press("Ctrl+Z")
    assert not banner.isVisible()
    user.click(user.window.bench.solver_panel.automatic)
    user.set(Pressure="3 GPa")
    user.settle()
    assert not banner.isVisible()
    np.testing.assert_allclose(Results(user.window.solving.solution).displacement([(0, 0)]), 3 * first)
