"""Fields, views and probes."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from sbfem_gui import Results
from sbfem_gui.results.quantities import PARTS, QUANTITIES


@pytest.fixture
def watching(user):
    user.open_half_space()
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "15 25")
    user.solve()
    user.click(user.window.bench.field_tab.options)
    return user


def pick(user, choice, text):
    user.choose(choice, text)
    user.settle()


def tick(user, label):
    user.click(user.window.bench.field_tab.display.form.inputs[label])
    user.settle()


def test_every_field_part_shape_and_overlay_draws_a_different_picture(watching):
    tab, seen = watching.window.bench.field_tab, []

    def look():
        image = tab.stage.image()
        assert np.isfinite(tab.stage.scene.panes[0].mesh["field"]).all()
        assert image not in seen
        seen.append(image)

    for choice, texts in (
        (tab.field, [quantity.label for quantity in QUANTITIES.values() if not quantity.is_spatial]),
        (tab.part, [text.capitalize() for text in list(PARTS.values())[1:]]),
        (tab.shape, ["Flat", "Deformed", "Relief"]),
        (tab.frequency, ["25 Hz"]),
    ):
        for text in texts:
            pick(watching, choice, text)
            look()
    pick(watching, tab.display.form.inputs["Colours"], "Inferno")
    look()
    pick(watching, tab.display.form.inputs["Levels"], "dB, over 40")
    look()
    for label in (
        "Loads and probes",
        "Material names",
        "Outlines and centres",
        "Undeformed outline",
        "Contour lines",
        "Displacement arrows",
        "Particle orbits",
    ):
        tick(watching, label)
        look()
    tab.views.menu().actions()[1].trigger()
    look()


def test_far_field_mirror_range_scale_and_chosen_subdomains(watching):
    tab, viewing = watching.window.bench.field_tab, watching.window.viewing
    pick(watching, tab.field, "Displacement ux")
    pick(watching, tab.shape, "Deformed")
    for label, text in (("Far field", "40"), ("Highest", "500 mm"), ("Scale", "3")):
        watching.fill(tab.display.form.inputs[label], text)
    tick(watching, "Mirror about x = 0 m")
    picture = viewing.picture
    points, half = picture.surface.points + picture.surface.origin, len(picture.surface.points) // 2
    assert (points.real.min(), points.real.max(), points.imag.min()) == pytest.approx((-140, 140, -140))
    np.testing.assert_array_equal(picture.values(30)[half:], -picture.values(30)[:half])
    far = np.flatnonzero(points.real > 120)[::50]
    expected = Results(viewing.solution).displacement(np.column_stack([points.real[far], points.imag[far]]))[0]
    np.testing.assert_allclose((picture.displacement(0) + 1j * picture.displacement(270))[far, :2], expected, atol=1e-3)
    assert picture.limits[1] == 0.5
    assert "scale ×3" in picture.caption(0)
    parts = tab.display.parts
    watching.click(parts.viewport(), parts.visualItemRect(parts.item(0)).topLeft() + QPoint(9, 8))
    watching.settle()
    assert viewing.picture.skin.areas.sum() == pytest.approx(2 * (140**2 - 100**2))


def test_hover_and_pins_agree_with_the_api_in_the_legends_unit(watching):
    tab, viewing = watching.window.bench.field_tab, watching.window.viewing
    pick(watching, tab.shape, "Flat")
    pick(watching, tab.field, "Stress σyy")
    watching.mouse(QTest.mouseMove, tab.stage.plotter, watching.pixel_in_field((30, -20)))
    watching.settle()
    (hovered,) = tab.readout.values.values()
    assert f"{viewing.picture.unit.symbol} (error " in tab.readout.text()
    watching.click(tab.pin)
    watching.click(tab.stage.plotter, watching.pixel_in_field((30, -20)))
    watching.drag_in(tab.stage.plotter, watching.pixel_in_field((10, -5)), watching.pixel_in_field((10, -90)))
    watching.settle()
    point, line = watching.model.probes
    assert (*point.at, *line.to) == pytest.approx((30, -20, 10, -90), abs=0.7)
    assert not tab.banner.isVisible()
    turn, results = np.exp(1j * np.radians(viewing.phase)), Results(viewing.solution)
    under = tab.stage.point_at(QPointF(watching.pixel_in_field((30, -20))))
    assert hovered == pytest.approx((results.stress([under])[0, 0, 1] * turn).real, rel=1e-12)
    pick(watching, tab.field, "Displacement uy")
    assert tab.readout.values["point 1"] == pytest.approx(
        (results.displacement([point.at])[0, 0, 1] * turn).real, rel=1e-12
    )


def test_a_bare_colour_limit_is_in_the_legends_unit_and_the_table_picks_a_frequency(watching):
    tab, table = watching.window.bench.field_tab, watching.window.bench.solver_panel.summary.table
    watching.click(table.viewport(), table.visualItemRect(table.topLevelItem(1)).center())
    pick(watching, tab.field, "Stress σxx")
    watching.fill(tab.display.form.inputs["Highest"], "0,5")
    watching.settle()
    picture = watching.window.viewing.picture
    assert (picture.surface.frequency, picture.limits[1]) == (25, 0.5 * picture.unit.size)
    assert picture.unit.size >= 1e6


def test_the_wheel_zooms_about_the_cursor_and_keys_zoom_the_tab_on_show(watching):
    stage, place = watching.window.bench.field_tab.stage, QPoint(200, 120)
    before, height, drawing = stage.point_at(QPointF(place)), stage.scene.camera().half_height, watching.pixel((50, 0))
    watching.scroll(place, 3, stage.plotter)
    assert stage.point_at(QPointF(place)) == pytest.approx(before)
    watching.press("Ctrl+=")
    assert stage.scene.camera().half_height == pytest.approx(height / 1.2**3 / 1.5)
    assert watching.pixel((50, 0)) == drawing


def test_one_colour_limit_keeps_zero_in_the_middle_and_the_last_part_stays_shown(watching):
    display, viewing = watching.window.bench.field_tab.display, watching.window.viewing
    watching.fill(display.form.inputs["Highest"], "0.5")
    watching.settle()
    assert (viewing.picture.limits, viewing.picture.is_clipped) == ((-0.5, 0.5), True)
    watching.fill(display.form.inputs["Lowest"], "-10")
    watching.settle()
    assert (viewing.picture.limits, viewing.picture.is_clipped) == ((-10, 0.5), True)
    parts = display.parts
    watching.click(parts.viewport(), parts.visualItemRect(parts.item(0)).topLeft() + QPoint(9, 8))
    assert (parts.item(0).checkState(), viewing.view.hidden) == (Qt.CheckState.Checked, frozenset())


def test_a_line_across_the_mirror_is_refused(watching):
    tab = watching.window.bench.field_tab
    tick(watching, "Mirror about x = 0 m")
    watching.click(tab.pin)
    middle = tab.stage.plotter.rect().center()
    watching.drag_in(tab.stage.plotter, middle - QPoint(150, 0), middle + QPoint(60, 0))
    assert not watching.model.probes
    watching.drag_in(tab.stage.plotter, middle, middle + QPoint(60, 0))
    assert len(watching.model.probes) == 1
