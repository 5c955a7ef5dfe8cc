"""A site as a table with shapes on it, by mouse and keys."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

import sbfem_gui
from sbfem_gui.geometry.arrangement import face_area
from sbfem_gui.model.edits.faces import faces_of
from sbfem_gui.model.laying import lay
from sbfem_gui.model.problems import Item
from tests.workflows import railway
from tests.workflows.test_plots_and_exports import export, pick


def levels(plot):
    return {series.label: series.y for series in plot.panels[0].series}


def area_of(user, material):
    laid = lay(user.model).model
    return sum(face_area(face) for part, face in zip(laid.subdomains, faces_of(laid)) if part.material == material)


def thicknesses(user):
    return [layer.thickness for layer in user.model.layers]


@pytest.fixture
def site(user):
    railway.paste_layers(user)
    railway.draw_works(user)
    user.tool("Select")
    return user


def test_from_borehole_to_report(site, open_window, tmp_path):
    railway.add_variants(site)
    first = levels(railway.solve_in_bands(site, "12.5", "16"))
    railway.thicken_clay(site)
    assert thicknesses(site) == [4.5, 5, None]
    assert site.window.solving.is_stale
    plot = railway.solve_and_plot(site)
    found, losses = levels(plot), plot.panels[1]
    assert list(found) == ["as drawn", "no wall", "12 m wall"]
    assert all(np.abs(found[name] - first[name]).max() > 0.1 for name in found)
    assert '"no wall"' in losses.title
    np.testing.assert_allclose(losses.series[1].y, found["no wall"] - found["12 m wall"])

    # The 16 Hz band of the deep wall, as the mean of many frequencies of a model that was typed by hand.
    edges = np.linspace(10**1.15, 10**1.25, 41)
    frequencies = (edges[1:] + edges[:-1]) / 2
    points = {name: (x, -12.0 if y == -4 else y) for name, (x, y) in site.model.points.items()}
    deep = replace(site.model, points=points, variants=(), bands=False, frequencies=tuple(frequencies))
    velocity = 2 * np.pi * frequencies * sbfem_gui.solve(deep).displacement([(24, 0)])[:, 0, 1]
    assert found["12 m wall"][1] == pytest.approx(10 * np.log10(np.mean(np.abs(velocity) ** 2) / 2e-18), abs=0.1)

    with site.answering(tmp_path / "job.sbfem"):
        site.press("Ctrl+S")
    later = open_window()
    with later.answering(tmp_path / "job.sbfem"):
        later.press("Ctrl+O")
    assert later.model == site.model
    assert later.window.solving.attempted is None
    np.testing.assert_allclose([*levels(later.window.bench.plots_tab.plot).values()], [*found.values()])
    later.show_tab(1)
    later.settle()
    page = export(later, "Report", tmp_path / "job.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("clay", ">4.5<", "12 m wall", "Insertion loss", "Estimated error"))


def test_shapes_uncover_what_was_beneath_them(site):
    concrete, tree = area_of(site, "concrete"), site.window.bench.tree
    site.pick(Item("subdomains", 1))
    site.set(Height="9", Width="2")
    assert area_of(site, "concrete") == pytest.approx(concrete + 18 - 3.2)
    site.drag((13, -6), (17, -6))
    assert site.document.sketch.part_at(13 - 6j) == Item("layers", 1)
    assert site.document.sketch.part_at(17 - 6j) == Item("subdomains", 1)
    box = tree.visualItemRect(tree.rows[Item("subdomains", 1)])
    site.click(tree.viewport(), QPoint(box.left() + 10, box.center().y()))
    assert area_of(site, "concrete") == pytest.approx(concrete - 3.2)
    site.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert area_of(site, "concrete") == pytest.approx(concrete)
    assert not site.document.problems


def test_a_dragged_boundary_edits_the_table_and_a_wrong_cell_changes_nothing(site):
    grid = site.window.bench.layers.grid
    site.drag((18, -3), (18, -5))
    assert thicknesses(site) == [5, 3, None]
    assert grid.item(0, 1).text() == "5 m"
    before = site.model
    site.cell(grid, 1, 2, "fast")
    assert site.model == before
    assert "fast" in site.window.bench.layers.note.text()
    site.cell(grid, 2, 1, "10")
    assert "bedrock lies" in site.window.bench.layers.note.text()


def test_piles_and_a_surface_at_two_levels_solve(user):
    railway.paste_layers(user)
    user.tool("Surface")
    user.type("0; 0", "4; -4", "")
    user.tool("Piles")
    user.type("-8; 0", "-4; -6")
    user.set(Piles="2", Width="0.5")
    assert area_of(user, "concrete") == pytest.approx(2 * 0.5 * 6)
    user.tool("Load")
    user.press("Home")
    user.drag((-3, 0), (-1, 0))
    assert user.solve().errors.max() < 1e-3


def test_a_study_plots_the_loss_against_a_parameter(user):
    user.open_example("Open trench")
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "20")
    user.solve()
    user.show_tab(2)
    user.settle()
    tab = user.window.bench.plots_tab
    pick(user, tab.kind, "Parameter study")
    assert not tab.chart.navigation.isVisible()
    user.fill(tab.parameter.values, "2; 7")
    user.click(tab.parameter.run_button)
    user.settle()
    (curve,) = tab.plot.panels[0].series
    motion = sbfem_gui.solve(sbfem_gui.vary(user.model, depth=7)).displacement([user.model.probes[0].at])[0, 0, 1]
    assert list(curve.x) == [2, 7]
    assert tab.chart.navigation.isVisible()
    assert curve.y[1] == pytest.approx(20 * np.log10(40 * np.pi * abs(motion) / 2**0.5 / 1e-9), abs=0.02)


def test_closing_asks_about_results_that_are_not_saved(user, tmp_path):
    user.open_example("Layered site")
    with user.answering(tmp_path / "site.sbfem"):
        user.press("Ctrl+S")
    user.solve()
    with user.answering("Save") as seen:
        user.press("Ctrl+W")
    assert "results of" in seen[0]
    assert (tmp_path / "site.sbfem.results").exists()


def test_the_model_is_copied_as_python(site):
    site.menu("Copy as Python")
    names = {}
    exec(QApplication.clipboard().text(), names)
    assert sbfem_gui.vary(names["model"]) == site.model
