import math
from functools import partial

import pytest
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtTest import QTest

from sbfem_gui.geometry.arrangement import face_area
from sbfem_gui.model.edits.faces import faces_of
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Material
from tests.workflows.user import CONTROL, LEFT, MIDDLE, NONE, RIGHT, SHIFT


@pytest.fixture
def drawn(user):
    """With one rectangle, 80 m by 60 m."""
    user.press("Ctrl+N", "R")
    user.drag((0, 0), (80, -60))
    user.press("Esc", "Esc")
    return user


def areas(user):
    return pytest.approx([face_area(face) for face in faces_of(user.model)])


def places(user, names):
    return {user.model.points[name] for name in names}


def test_zoom_keeps_the_point_under_the_cursor_and_pan_follows_it(drawn):
    pixel = QPoint(200, 150)
    before, step = drawn.canvas.viewport.to_model(200 + 150j), drawn.canvas.viewport.grid_step
    drawn.scroll(pixel, 9)
    assert drawn.canvas.viewport.to_model(200 + 150j) == pytest.approx(before)
    assert drawn.canvas.viewport.grid_step < step
    drawn.drag_in(drawn.canvas, pixel, QPoint(260, 100), button=MIDDLE)
    assert drawn.canvas.viewport.to_model(260 + 100j) == pytest.approx(before)
    drawn.press("Home")
    assert all(drawn.canvas.rect().contains(drawn.pixel(point)) for point in drawn.model.points.values())


@pytest.mark.parametrize(
    ("near", "kind", "place"),
    [((79, -1), "point", 80), ((41, 1), "midpoint", 40), ((62, -59), "edge", 60 - 60j), ((32, -28), "grid", 30 - 30j)],
)
def test_snapping(drawn, near, kind, place):
    drawn.press("P")
    drawn.mouse(QTest.mouseMove, drawn.canvas, drawn.pixel(near))
    assert drawn.canvas.pointer.snap[:2] == (place, kind)
    assert drawn.window.status.position.text().startswith(f"x {place.real:g}")


def test_typed_coordinates_lengths_and_backing_out(user):
    user.press("Ctrl+N", "P")
    user.type("0,0", "@3; 0", "400 cm<90", "7; 7")
    user.press("Backspace")
    user.type("1,5")
    assert "ambiguous" in user.window.bench.model_tab.note.text()
    user.press("Esc", "Return")
    assert places(user, user.model.subdomains[0].boundary) == {(0, 0), (3, 0), (3, 4)}
    user.click_at((50, -50))
    assert "next corner" in user.window.status.hint.text()
    user.press("Esc")
    assert "first corner" in user.window.status.hint.text()
    user.press("Esc")
    assert user.window.menus.actions["Select"].isChecked()


def test_a_circle_inside_becomes_an_inclusion_and_deleting_it_leaves_a_hole(drawn):
    drawn.press("C")
    drawn.click_at((40, -30))
    drawn.type("10")
    assert [4800 - 100 * math.pi, 100 * math.pi] == areas(drawn)
    drawn.press("Del")
    assert len(drawn.model.subdomains[0].holes) == len(drawn.model.subdomains) == 1


def test_split_drag_with_neighbours_and_merge(drawn):
    drawn.press("K")
    drawn.click_at((30, 10), (30, -70))
    drawn.press("Esc")
    assert areas(drawn) == [3000, 1800]
    steps = drawn.document.history.count()
    drawn.drag((30, 0), (50, 20))
    assert drawn.document.history.count() == steps + 1
    assert sum(face_area(face) for face in faces_of(drawn.model)) == pytest.approx(5600)
    assert all(not problem.blocking for problem in drawn.document.problems)
    drawn.press("Ctrl+Z")
    drawn.click_at((10, -30))
    drawn.click_at((60, -20), modifier=SHIFT)
    drawn.press("Ctrl+J")
    assert areas(drawn) == [4800]


def test_escape_abandons_a_drag(drawn):
    before = drawn.model
    drawn.drag((80, 0), (100, 20), release=False)
    drawn.press("Esc")
    drawn.mouse(QTest.mouseRelease, drawn.canvas, drawn.pixel((100, 20)), LEFT, NONE)
    assert drawn.model == before


def test_bend_insert_and_delete_keep_a_load_on_its_edge(drawn):
    drawn.press("L")
    drawn.drag((20, 0), (60, 0))
    assert places(drawn, drawn.model.loads[0].along) == {(20, 0), (60, 0)}
    drawn.press("A")
    drawn.drag((40, 0), (40, 20))
    assert [4800 + 200 * math.pi] == areas(drawn)
    drawn.press("I")
    drawn.click_at((40, 20))
    assert len(drawn.model.loads[0].along) == 3
    assert [4800 + 200 * math.pi] == areas(drawn)
    drawn.press("Del")
    assert len(drawn.model.loads[0].along) == 2
    assert [4800 + 200 * math.pi] == areas(drawn)


def test_copy_mirror_move_and_band_selection(drawn):
    drawn.click_at((20, -20))
    drawn.drag((20, -20), (100, -40), modifier=CONTROL)
    assert places(drawn, drawn.model.subdomains[1].boundary) == {
        (80, -20),
        (160, -20),
        (160, -80),
        (80, -80),
        (80, -60),
    }
    drawn.click_at((20, -20))
    drawn.press("Ctrl+M")
    drawn.click_at((0, 0), (0, -30))
    drawn.press("Esc", "Esc", "Home")
    drawn.drag((-90, 10), (90, -70))
    assert drawn.document.selection == (Item("subdomains", 0), Item("subdomains", 2))
    assert len(drawn.window.bench.tree.selectedItems()) == 2
    drawn.choose(drawn.window.bench.properties.form.inputs["Material"], "concrete")
    assert [part.material for part in drawn.model.subdomains] == ["concrete", "dense sand", "concrete"]
    drawn.canvas.setFocus()
    drawn.press("Ctrl+A", "M")
    drawn.type("0; 0", "@5; 7")
    assert min(drawn.model.points.values()) == (-75, -53)


def test_a_centre_is_dragged_judged_and_put_at_the_best_place(user):
    user.press("Ctrl+N", "P")
    user.click_at((0, 0), (0, -80), (80, -80), (80, -50), (30, -50), (30, 0), (0, 0))
    user.press("Esc")
    user.click_at((10, -20))
    user.press("Ctrl+B")
    assert user.model.subdomains[0].centre == pytest.approx((15, -65))
    user.drag((15, -65), (10, -20))
    assert user.model.subdomains[0].centre == (10, -20)
    assert user.canvas.grab().toImage().pixelColor(user.pixel((55, -50))).name() == "#c5221f"
    user.press("Esc")
    problems = user.window.bench.problems.listing
    assert "not star-convex" in problems.item(0).text()
    user.click(problems.viewport(), problems.visualItemRect(problems.item(0)).center())
    assert user.document.selection == (Item("subdomains", 0),)
    user.set(Centre_x="")
    assert user.model.subdomains[0].centre is None


def test_context_menu_supports_on_rays_and_point_forces(drawn):
    drawn.press("Ctrl+I", "U")
    assert drawn.model.unbounded[0].centre == (40, 0)
    drawn.click_at((100, 0))
    assert places(drawn, [drawn.model.supports[0].ray]) == {(80, 0)}
    drawn.press("L")
    drawn.click_at((0, 0))
    drawn.set(Force_x="2 kN/m", Phase="90")
    assert (drawn.model.loads[0].force, drawn.model.loads[0].phase) == ((2000, -1e5), 90)
    drawn.press("Esc")
    drawn.click_at((50, 0), button=RIGHT)
    menu = drawn.window.menus.context
    QTest.mouseClick(
        menu, LEFT, NONE, menu.actionGeometry(drawn.window.menus.actions["Prescribed motion on the edges"]).center()
    )
    assert drawn.model.supports[1].uy == 1e-3


def test_materials_by_wave_speeds_and_renaming(drawn):
    drawn.pick(Item("materials", "dense sand"))
    drawn.set(Vs="180", Vp="0.4 km/s", Name="<b>till</b>")
    till = drawn.model.materials["<b>till</b>"]
    assert (shear_speed(till), pressure_speed(till, "strain")) == pytest.approx((180, 400))
    assert drawn.model.subdomains[0].material == "<b>till</b>"
    assert drawn.window.bench.properties.heading.text() == 'Material "<b>till</b>"'


@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
def test_number_fields_refuse_in_place_and_never_drift(drawn, locale, request):
    request.addfinalizer(partial(QLocale.setDefault, QLocale()))
    QLocale.setDefault(QLocale(locale))
    drawn.pick(Item("materials", "dense sand"))
    drawn.set(E="123456789.123456 Pa", Poisson="0.25", Damping="0,000000001")
    before, inputs = drawn.model, drawn.window.bench.properties.form.inputs
    assert before.materials["dense sand"] == Material(123456789.123456, 0.25, 1900, 1e-9)
    for field in (own for own in inputs.values() if own.isVisible()):
        drawn.click(field)
        drawn.press("Return", "Tab")
    for text, cause in (
        ("1,900", "ambiguous"),
        ("heavy", "not a number"),
        ("-5", "positive density"),
        ("3 Hz", "no unit"),
    ):
        drawn.set(Density=text)
        assert cause in inputs["Density"].complaint
    drawn.press("F5")
    assert not drawn.window.solving.task.is_busy
    assert drawn.model == before


def test_mesh_preview_is_the_mesh_that_the_solver_uses(user):
    user.open_half_space()
    user.click(user.window.bench.model_tab.mesh_button)
    user.settle()
    shown = user.window.bench.model_tab.note.text()
    user.solve()
    assert f"{user.window.solving.solution.response(2).unknowns:,} unknowns" in shown


def test_a_footing_grows_edge_by_edge_into_a_pit(drawn):
    drawn.press("R")
    drawn.click_at((20, 0), (60, -20))
    drawn.press("Del", "G")
    drawn.click_at((30, -20))
    drawn.set(Mass="5 t")
    drawn.click_at((20, -10), (60, -10))
    (footing,) = drawn.model.footings
    assert places(drawn, footing.along) == {(20, 0), (20, -20), (60, -20), (60, 0)}
    assert (footing.mass, footing.reference) == (5000, (40, 0))
