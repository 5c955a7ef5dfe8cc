"""Incident waves in the editor, by mouse and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import sbfem_gui
from sbfem_gui import Model, Wave
from sbfem_gui.app.editor.wave_symbol import LENGTH, tail_of
from sbfem_gui.model.edits.materials import constant_of
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Signal
from tests.builders import ROCK, SAND, boxed_half_space
from tests.shaken_sites import table
from tests.workflows.user import LEFT

WAVE = Item("waves", 0)
BY_HAND = replace(boxed_half_space(SAND, 5, 4, 40, 20), loads=())


def begin(user, model):
    user.window.filing.new(model)
    user.wait(30)
    user.window.bench.model_tab.open_drawer("")
    user.wait(30)
    user.canvas.setFocus()
    refusals = []
    user.document.refused.connect(refusals.append)
    return refusals


def tail_pixel(user, at):
    return user.canvas.viewport.at(tail_of(user.model.waves[0], complex(*at), user.canvas.viewport)).toPoint()


@pytest.mark.parametrize("model", [table([(SAND, 10.0)], ROCK), BY_HAND], ids=["table", "by hand"])
def test_a_wave_is_drawn_turned_moved_deleted_and_undone(user, model):
    refusals = begin(user, model)
    user.press("W")
    user.drag((0, -4), (5, -12))
    assert "Drag upward" in refusals[0]
    user.click(user.window.bench.model_tab.wave_buttons["P"])
    user.drag((-5.7, -20), (0, -10))
    assert user.model.waves == (Wave("P", 30, at=(0, -10)),)
    assert user.window.bench.tree.rows[WAVE].text(0) == "P, 30°"
    assert not user.document.problems

    user.press("Esc", "Esc")
    user.drag_in(user.canvas, tail_pixel(user, (0, -10)), user.pixel((0, -10)) + QPoint(80, 80))
    assert user.model.waves == (Wave("P", -45, at=(0, -10)),)
    assert user.document.selection == (WAVE,)
    grip = (tail_pixel(user, (0, -10)) + user.pixel((0, -10))) / 2
    user.drag_in(user.canvas, grip, grip + user.pixel((10, -10)) - user.pixel((0, -10)))
    assert user.model.waves == (Wave("P", -45, at=(10, -10)),)
    user.press("Del")
    assert not user.model.waves
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.model.waves == (Wave("P", 30, at=(0, -10)),)


def test_without_the_grid_angles_are_whole_and_a_click_is_vertical(user):
    begin(user, BY_HAND)
    user.tool("Wave")
    start = user.pixel((0, -15))
    user.drag_in(user.canvas, start, start + QPoint(42, -100), release=False)
    user.mouse(QTest.mouseRelease, user.canvas, start + QPoint(42, -100), LEFT, Qt.KeyboardModifier.AltModifier)
    user.click_at((10, -10))
    user.type("-3; -7")
    assert user.model.waves[0].angle == 23
    assert user.model.waves[1:] == (Wave("SV", at=(10, -10)), Wave("SV", at=(-3, -7)))


def test_bedrock_keeps_it_vertical_and_an_axis_refuses_it(user):
    refusals = begin(user, table([(SAND, 10.0)], None))
    user.press("W")
    user.drag((-5, -15), (0, -10))
    assert user.model.waves == (Wave("SV", at=(0, -10)),)
    form = user.window.bench.properties.form
    assert not form.inputs["Given for"].isVisible()
    user.press("S")
    user.drag_in(user.canvas, tail_pixel(user, (0, -10)), user.pixel((-8, -15)))
    assert "bedrock" in refusals.pop()
    user.set(Angle="20")
    assert "must be 0" in form.inputs["Angle"].complaint
    user.press("Esc")

    user.document.reset(table([], SAND, geometry="axisymmetric"))
    user.tool("Wave")
    user.click_at((10, -2))
    assert "axisymmetric" in refusals.pop()
    assert not user.model.waves


def test_properties_take_formulas_and_the_unit_of_the_signal(user):
    begin(user, table([(SAND, 10.0)], ROCK, Wave("SV"), parameters={"tilt": 15.0}))
    user.click(user.canvas, user.pixel((0, -10)) + QPoint(0, LENGTH // 2))
    user.set(Angle="2*tilt", Amplitude="5 mm", Phase="90")
    user.choose(user.window.bench.properties.form.inputs["Given for"], "Rock outcrop")
    user.choose(user.window.bench.properties.form.inputs["Type"], "SH")
    assert user.model.waves == (Wave("SH", 30, 0.005, None, 90, True),)
    assert user.model.waves[0].angle.text == "2*tilt"
    user.document.apply("Add a signal", lambda model: replace(model, signal=Signal(ricker=2, of="acceleration")))
    user.wait(10)
    user.set(Amplitude="0.5 g")
    assert user.model.waves[0].amplitude == pytest.approx(4.903325)


def test_a_wave_keeps_its_place_in_the_ground(user):
    begin(user, table([(SAND, 10.0)], ROCK, Wave("SV", 20), Wave("P", at=(5, -12))))
    user.pick(Item("layers", 0))
    user.set(Thickness="14")
    assert [wave.at for wave in user.model.waves] == [None, (5, -16)]
    user.menu("Turn the table into subdomains")
    assert [wave.at for wave in user.model.waves] == [(0, -14), (5, -16)]
    user.canvas.setFocus()
    user.press("Ctrl+A", "M")
    user.type("0; 0", "@300; 40")
    assert [wave.at for wave in user.model.waves] == [(300, 26), (305, 24)]
    assert not user.document.problems


@pytest.mark.parametrize("model", [Model(), table([], ROCK), BY_HAND], ids=["nothing", "table", "by hand"])
def test_absurd_waves_are_shown_and_reported(user, model):
    waves = Wave("P", 90), Wave("SV", 1e30, 1e30, (1e30, -1e30), 1e30), Wave("SH", amplitude=0)
    begin(user, replace(model, waves=waves, frequencies=(5,)))
    for index in range(len(waves)):
        user.pick(Item("waves", index))
        user.canvas.repaint()
        assert user.window.bench.properties.heading.text() == f"Wave {index + 1}"
    assert any(problem.blocking for problem in user.document.problems)
    assert user.canvas.viewport.scale > 1


def test_a_valley_from_its_template_resonates(user):
    def answer(dialog):
        user.choose(dialog.kind, "Valley")
        for label, text in (("Valley depth", "25"), ("Vs of the soil", "150"), ("Sweep up to", "2")):
            user.fill(dialog.draft.form.inputs[label], text)
        assert dialog.height() < 700
        user.click(dialog.accept_button)

    with user.answering(answer):
        user.menu("New from a template")
    speeds = [constant_of(material, "shear_speed", "strain") for material in user.model.materials.values()]
    assert speeds == [800, 150]
    results = sbfem_gui.solve(user.model)
    middle = abs(results.displacement([(0, 0)])[:, 0, 0])
    assert middle.max() > 4
    assert results.frequencies[middle.argmax()] == pytest.approx(150 / (4 * 25), rel=0.1)
