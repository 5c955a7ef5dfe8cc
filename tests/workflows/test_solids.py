"""Round works and motion along z in the editor, and the solid in the viewer."""

import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest

from sbfem_gui import Results
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.footings import body_of
from sbfem_gui.model.problems import Item


def open_template(user, title):
    def create(dialog):
        user.choose(dialog.kind, title)
        user.click(dialog.accept_button)

    with user.answering(create):
        user.press("Ctrl+T")


def choose_in_menu(user, button, text):
    """Its menu may run an event loop of its own."""
    menu, chosen = button.menu(), []

    def choose():
        if menu.isVisible():
            chosen.append(next(action for action in menu.actions() if action.text() == text))
            QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(chosen[0]).center())

    timer = QTimer(interval=20, timeout=choose)
    timer.start()
    QTest.mousePress(button, Qt.MouseButton.LeftButton)
    user.wait_until(lambda: chosen)
    timer.stop()
    user.settle()


def test_a_round_footing_is_drawn_from_nothing_and_has_its_static_stiffness(user):
    refusals = []
    user.document.refused.connect(refusals.append)
    user.press("Ctrl+N")
    user.choose(user.window.bench.properties.form.inputs["Solid"], "Axisymmetric")
    user.click(user.canvas)
    user.press("R")
    user.type("-2; 0", "10; -10")
    assert not user.model.subdomains
    assert "x < 0" in refusals[-1]
    user.press("Esc", "R")
    user.type("0; 0", "10; -10")
    user.press("I")
    user.type("2; 0")
    user.press("Home")
    user.tool("Extend to infinity")
    user.tool("Footing")
    user.click_at((1, 0))
    user.pick(Item("footings", 0))
    user.set(Torque="5 kNm")
    assert user.window.bench.properties.form.inputs["Force y"].text() == "-100 kN"
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "0")
    results, (material,) = user.solve(), user.model.materials.values()
    shear, poisson = material.young / (2 + 2 * material.poisson) * (1 + 2j * material.damping), material.poisson
    motion = results.footing_motion(all_motions=True)[0]
    assert not user.document.problems
    assert motion[1] == pytest.approx(-1e5 * (1 - 2 * poisson) / (8 * shear * math.log(3 - 4 * poisson)), rel=2e-3)
    assert motion[5] == pytest.approx(5e3 * 3 / (16 * shear * 8), rel=2e-3)


def test_a_z_part_brings_the_z_fields(user):
    user.open_example("Load on a half-space")
    user.pick(Item("loads", 0))
    user.choose(user.window.bench.properties.form.inputs["Kind"], "Traction")
    user.set(Traction_y="0", Traction_z="20 kPa")
    assert user.model.loads[0].traction == (0, 0, 2e4)
    user.solve()
    assert user.window.bench.field_tab.field.currentText() == "Displacement uz"
    assert np.abs(user.window.viewing.picture.values(0)).max() > 1e-5


def test_the_solid_is_turned_cut_probed_and_flattened(user):
    open_template(user, "Point load")
    results, tab, viewing = user.solve(), user.window.bench.field_tab, user.window.viewing
    stage, start = tab.stage, tab.stage.scene.camera()
    user.click(tab.options)
    user.fill(tab.display.form.inputs["Scale"], "1")
    user.settle()
    user.click(tab.pin)
    user.click(stage.plotter, user.pixel_in_field((-6, 0, -8)))
    user.click(tab.pin)
    user.settle()
    probe = user.model.probes[-1]
    assert probe.at == pytest.approx((-6, 0, -8), abs=0.3)
    expected = results.displacement([probe.at])[0, 0, 1] * np.exp(1j * np.radians(viewing.phase))
    assert tab.readout.values[probe.name] == pytest.approx(expected.real, rel=1e-9)
    user.click(tab.cut)
    user.settle()
    level = viewing.view.cut.position
    user.drag_in(stage.plotter, *(user.pixel_in_field((-8, y, -8)) for y in (level, level - 4)))
    user.settle()
    assert viewing.view.cut == (1, pytest.approx(level - 4, abs=0.3))
    assert viewing.picture.skin.places[:, 1].max() + viewing.picture.surface.origin.imag == pytest.approx(
        viewing.view.cut[1]
    )
    user.drag_in(stage.plotter, QPoint(20, 60), QPoint(120, 80))
    assert stage.scene.camera()[1:3] == pytest.approx((start.azimuth - 35, start.elevation + 7))
    choose_in_menu(user, tab.views, "From above")
    assert stage.scene.camera().elevation == 90
    user.click(tab.section)
    user.settle()
    assert not viewing.picture.positions(30)[:, 2].any()
    assert stage.scene.camera()[1:3] == (0, 0)


def test_two_variants_stand_side_by_side_and_go_into_the_report(user, tmp_path):
    user.open_example("Ring trench")
    user.solve()
    tab, viewing = user.window.bench.field_tab, user.window.viewing
    choose_in_menu(user, tab.beside, "Beside no trench")
    first, second = (pane.picture for pane in tab.stage.scene.panes)
    assert (first.limits, first.magnification) == (second.limits, second.magnification)
    turn = np.exp(1j * np.radians(viewing.phase))
    for name, solution in user.window.solving.findings.solutions.items():
        expected = Results(solution).displacement([user.model.probes[0].at])[0, 0, 1] * turn
        assert tab.readout.values[f"receiver, {name}"] == pytest.approx(expected.real)
    with user.answering(tmp_path / "report.html"):
        user.press("Ctrl+R")
    page = (tmp_path / "report.html").read_text()
    assert "Axisymmetric about x = 0" in page
    assert "as drawn and no trench" in page
    assert "per metre" not in page
    choose_in_menu(user, tab.beside, "Alone")
    assert len(tab.stage.scene.panes) == 1


def test_the_papers_results_fit_a_small_screen(user):
    user.window.resize(1340, 700)
    user.open_example("Daneshyar and Kollmannsberger")
    user.solve()
    summary = user.window.bench.solver_panel.summary
    assert "truncated" in summary.warnings.text()
    assert summary.table.visibleRegion().boundingRect().size() == summary.table.size()


def test_a_dragged_probe_keeps_its_angle_and_a_circle_on_the_axis_is_a_sphere(user):
    open_template(user, "Point load")
    user.pick(Item("probes", 0))
    user.set(At_x="6", At_z="-8")
    user.drag((10, 0), (20, 0))
    assert user.model.probes[0].at == pytest.approx((12, 0, -16))
    user.press("C")
    user.type("0; -5", "2")
    sphere = body_of(examine(user.model).topology, [Item("subdomains", 1)])
    assert sphere.mass == pytest.approx(4 / 3 * math.pi * 2**3 * user.model.materials["concrete"].density)
    user.press("Esc")
    user.document.select([])
    hints = []
    user.document.hinted.connect(hints.append)
    user.choose(user.window.bench.properties.form.inputs["Solid"], "Plane strain")
    assert "now in N/m and kg/m" in hints[-1]
