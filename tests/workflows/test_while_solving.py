"""What the window shows before a solve has been judged."""

import threading

import numpy as np
import pytest

from sbfem_gui import Results
from sbfem_gui.model.problems import Item
from sbfem_gui.solver import refinement
from sbfem_gui.solver.estimate import judged
from sbfem_gui.solver.spectral import scheme


@pytest.fixture
def release(monkeypatch):
    """No solution is judged until this is set."""
    event = threading.Event()

    def held(responses, better, monitor):
        while not event.wait(0.01):
            monitor.check()
        return judged(responses, better, monitor)

    monkeypatch.setattr(refinement, "judged", held)
    return event


def start_solving(user):
    viewing = user.window.viewing
    user.click(user.window.bench.solver_panel.solve_button)
    user.wait_until(lambda: viewing.picture and "provisional" in viewing.picture.trust())


def test_the_first_picture_is_marked_as_provisional_until_it_is_judged(user, release):
    user.open_half_space()
    start_solving(user)
    panel = user.window.bench.solver_panel
    assert panel.summary.verdict.text().startswith("Provisional")
    user.wait_until(lambda: "s left" in panel.progress.text())
    with user.answering("Cancel") as questions:
        user.press("Ctrl+E")
        release.set()
    assert "provisional" in questions[0]
    assert "provisional" not in user.window.viewing.picture.trust()
    assert panel.summary.verdict.text().startswith("Estimated error")


def test_cancelling_drops_what_is_provisional_and_brings_back_the_last_answer(user, release):
    user.open_half_space()
    release.set()
    first = user.solve().displacement([(0, 0)])
    release.clear()
    user.pick(Item("loads", 0))
    user.set(Pressure="2 GPa")
    start_solving(user)
    user.click(user.window.bench.solver_panel.cancel_button)
    user.settle()
    np.testing.assert_array_equal(Results(user.window.solving.solution).displacement([(0, 0)]), first)
    assert user.window.bench.field_tab.banner.isVisible()
    assert "provisional" not in user.window.viewing.picture.trust()


def test_a_sweep_draws_its_curve_before_it_ends_and_then_its_errors(user, release):
    user.open_half_space()
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "10; 11; 12; 13; 14; 15")
    user.tool("Probe")
    user.type("60; 0")
    start_solving(user)
    tab = user.window.bench.plots_tab
    user.show_tab(2)
    user.wait_until(lambda: tab.plot and tab.plot.is_against_frequency and "known at 6 of" in tab.notes.text())
    early = tab.plot.panels[0].series[0].y
    assert np.isfinite(early).all()
    release.set()
    user.settle()
    np.testing.assert_allclose(tab.plot.panels[0].series[0].y, early, rtol=1e-3)
    assert "Provisional" not in tab.notes.text()
    user.choose(tab.mode, "Estimated error")
    user.settle()
    expected = Results(user.window.solving.solution).displacement_error([(60, 0)])[:, 0]
    np.testing.assert_allclose(tab.plot.panels[0].series[0].y, 100 * expected)


def test_a_new_load_is_solved_with_the_old_factors(user, monkeypatch):
    user.open_half_space()
    first = user.solve().displacement([(0, 0)])
    monkeypatch.delattr(scheme, "Factors")
    user.pick(Item("loads", 0))
    user.set(Pressure="2 GPa")
    np.testing.assert_allclose(user.solve().displacement([(0, 0)]), 2 * first)
