"""What is typed stays, names stay, and the list of problems agrees with Solve."""

import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest
from PySide6.QtWidgets import QLabel

import sbfem_gui
from sbfem_gui import Variant
from sbfem_gui.app.panels.problems import CHECKING, READY
from sbfem_gui.model import templates
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.problems import Item
from sbfem_gui.model.site_sketch import made_by_hand
from sbfem_gui.model.values import Material
from tests.builders import CASES, case, column


def listed(user):
    listing = user.window.bench.problems.listing
    return " ".join(listing.item(row).text() for row in range(listing.count()))


def draw_loaded_ground(user):
    user.press("Ctrl+N", "R")
    user.type("-12; 0", "12; -8")
    user.press("Home")
    user.tool("Load")
    user.drag((6, 0), (8, 0))
    user.settle()


def test_ground_that_floats_is_pointed_out_and_a_button_extends_it(user):
    draw_loaded_ground(user)
    assert "floats in space" in listed(user)
    assert "floats in space" in user.solve().warnings[0], "a free body stays possible"
    user.click(remedy := user.window.bench.problems.remedy)
    user.settle()
    assert (len(user.model.unbounded), listed(user), remedy.isVisible()) == (1, READY, False)


def test_a_click_makes_a_block_a_rigid_footing(user):
    draw_loaded_ground(user)
    user.tool("Extend to infinity")
    user.tool("Rectangle")
    user.type("-2; -1.5", "2; 0.5")
    user.choose(user.window.bench.properties.form.inputs["Material"], "concrete")
    user.tool("Footing")
    user.click_at((-8, -5))
    assert "goes on to infinity" in user.window.status.hint.text()
    user.click_at((1, -0.7))
    user.settle()
    shown = " ".join(label.text() for label in user.window.bench.properties.form.findChildren(QLabel))
    assert "Mass 19,200 kg/m\nCentroid at (0, -0.5) m\nInertia 32,000 kg·m²/m" in shown
    assert listed(user) == READY
    user.pick(Item("subdomains", 1))
    user.click(user.window.bench.properties.form.inputs["Make it flexible"])
    assert (user.model.footings, user.model.subdomains[1].footing) == ((), None)


def test_typed_constants_stay_even_through_a_file(user, tmp_path):
    draw_loaded_ground(user)
    user.pick(item := Item("materials", "dense sand"))
    user.set(Vs="140", Density="2256", Poisson="0.4")
    assert user.model.materials[item.key] == Material(pytest.approx(2.8 * 2256 * 140**2), 0.4, 2256, 0.02)
    user.set(Vp="1500", Vs="150")
    sbfem_gui.save(user.model, tmp_path / "a.sbfem")
    assert sbfem_gui.load(tmp_path / "a.sbfem") == user.model
    user.document.reset(sbfem_gui.load(tmp_path / "a.sbfem"))
    user.pick(item)
    user.set(Density="1700")
    material = user.model.materials[item.key]
    assert (shear_speed(material), pressure_speed(material, "strain")) == pytest.approx((150, 1500))
    user.set(E="90 MPa", Density="2000")
    material = user.model.materials[item.key]
    assert (material.young, pressure_speed(material, "strain")) == pytest.approx((9e7, 1500))


def test_a_bare_number_takes_the_unit_that_was_shown(user):
    draw_loaded_ground(user)
    for typed, pressure in (("50", 5e4), ("2 MPa", 2e6), ("0,5", 5e5), ("7 Pa", 7), ("8", 8)):
        user.set(Pressure=typed)
        assert user.model.loads[0].pressure == pressure


@pytest.mark.parametrize(
    "names", [["layer 1", "layer 2", "half-space"], ["subdomain 1", "subdomain 2", "subdomain 3"], [""] * 3]
)
def test_a_trench_through_layers_renames_none_of_them(user, names):
    site = made_by_hand(templates.LayeredSite().build())
    parts = tuple(replace(part, name=name) for part, name in zip(site.subdomains, names))
    user.document.reset(replace(site, subdomains=parts))
    user.tool("Rectangle")
    user.type("5; 0", "6; -9")
    user.press("Del")
    found = [(part.name, part.material) for part in user.model.subdomains]
    assert found[:3] == [(part.name or f"subdomain {i + 1}", part.material) for i, part in enumerate(parts)]
    assert [name for name, _ in found[3:]] == (
        ["layer 1 (2)", "layer 2 (2)"] if "layer 1" in names else ["subdomain 4", "subdomain 5"]
    )


def test_solving_again_leaves_a_paused_animation_paused(user):
    user.document.reset(column())
    user.solve()
    player, phase = user.window.bench.field_tab.player, user.window.viewing.phase
    user.show_tab(0)
    user.press("F5")
    user.settle()
    assert player.isVisible()
    assert (player.is_playing, user.window.viewing.phase) == (False, phase)


@pytest.mark.parametrize(("frequency", "cause"), [("1e6", "would not fit"), ("300", "GB of memory")])
def test_what_solve_would_refuse_is_listed_beforehand(user, monkeypatch, frequency, cause):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=1e8))
    user.document.reset(case("halfspace", frequencies=(5,)))
    assert listed(user) == CHECKING
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], frequency)
    user.settle()
    assert cause in listed(user)
    user.press("F5")
    user.settle()
    assert cause in user.window.solving.message
    assert cause in listed(user)
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "5")
    user.settle()
    assert listed(user) == READY


def test_a_wrong_field_is_a_problem_until_it_is_mended(user):
    user.document.reset(column())
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "ten")
    assert '"ten" is not a number' in listed(user)
    user.press("Esc")
    user.settle()
    assert listed(user) == READY


OPEN_BY_EVENT = """
import sys
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent
from sbfem_gui.app.main import start

application, window = start(None)
application.sendEvent(application, QFileOpenEvent(QUrl.fromLocalFile(sys.argv[1])))
application.processEvents()
print(window.document.path.name)
window.close()
"""


def test_a_file_open_event_opens_the_file(user):
    run = subprocess.run(
        [sys.executable, "-c", OPEN_BY_EVENT, CASES / "trench.sbfem"], capture_output=True, timeout=120
    )
    assert run.stdout.split() == [b"trench.sbfem"]


def test_the_outline_and_force_of_a_rigid_block_follow_a_drag(user):
    def is_inked(point):
        picture = user.canvas.grab().toImage()
        return picture.pixelColor(user.pixel(point) * picture.devicePixelRatio()).lightness() < 160

    draw_loaded_ground(user)
    user.tool("Rectangle")
    user.type("-9; 0", "-5; 2")
    user.tool("Footing")
    user.click_at((-6, 1.5))
    user.tool("Select")
    user.pick(Item("subdomains", 1))
    assert user.model.subdomains[1].footing
    user.drag((-5.7, 1.5), (0.3, 1.5), release=False)
    assert not is_inked((-9, 1.3))
    assert is_inked((-3, 1.3))
    assert not is_inked((-7, 2.3))
    assert is_inked((-1, 2.3))


def test_a_problem_of_a_variant_can_be_clicked(user):
    user.open_example("Load on a half-space")
    user.document.reset(replace(user.model, variants=(Variant("twin"),)))
    user.settle()
    listing = user.window.bench.problems.listing
    user.click(listing.viewport(), listing.visualItemRect(listing.item(0)).center())
    assert "no different" in listed(user) and user.document.selection == ()
