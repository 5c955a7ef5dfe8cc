"""Pictures and plots in time, and the shares of a wave's field."""

import numpy as np
import pytest

from sbfem_gui import Probe, Results, Signal, Subdomain, Wave
from sbfem_gui.files.results_file import open_results, save_results
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.results.designs import remember_curves
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.probing import probe
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View
from sbfem_gui.results.findings import Findings, Kept
from sbfem_gui.results.plots.plotting import Choices, Plotting
from sbfem_gui.results.plots.reading import FITTED, Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests.builders import ROCK, SAND, error
from tests.results.test_time import pressed_cavity, site
from tests.time_oracles import filtered, layer_over_outcrop, ricker

PULSE = Signal(ricker=4, delay=0.4, step=0.01, duration=1.5)
LENS = {"points": {"A": (-8, 0), "B": (0, -5), "C": (8, 0)}, "subdomains": (Subdomain("lens", "rock", tuple("ABC")),)}


@pytest.fixture(scope="module")
def lens():
    return solved(site(PULSE, waves=(Wave("SV", 15),), **LENS))


@pytest.fixture(scope="module")
def level():
    return solved(site(PULSE, probes=(Probe((0, 0), "top"),)))


def some_vertices(picture):
    """Inside the solid, and clear of boundaries between materials."""
    skin = picture.skin
    places = skin.places + in_space([skin.surface.origin])
    _, first, counts = np.unique(places.round(6), axis=0, return_index=True, return_counts=True)
    chosen = first[counts == 1][:: len(first) // 60]
    return chosen, places[chosen]


@pytest.mark.parametrize(("field", "limit"), [("ux", 5e-3), ("acceleration", 8e-3), ("von-mises", 3e-2)])
def test_the_picture_is_the_history(lens, field, limit):
    surface = surface_of(lens, 0, 0, QUANTITIES[field].needs_gradients)
    picture, results = Picture(surface, View(field, shape="flat")), Results(lens)
    chosen, places = some_vertices(picture)
    drawn = [picture.values(picture.clock.phase_at(time))[chosen] for time in results.times]
    assert error(np.array(drawn), results.history(places, field)) < limit
    peaks = Picture(surface, View(field, "peak", "flat")).values(0)[chosen]
    assert error(peaks, np.abs(results.history(places, field)).max(axis=0)) < limit + 0.01
    (read,) = probe(lens, 0, picture.view, [tuple(places[7])], SILENT, picture.clock)
    assert read.value_at(120) == pytest.approx(results.history(places[7:8], field)[50, 0], rel=1e-3)


def test_a_round_solid_in_time():
    solution = solved(pressed_cavity(Signal(ricker=10, step=0.005, duration=0.3)))
    picture = Picture(surface_of(solution, 0, 0, False), View("vz"))
    chosen, places = some_vertices(picture)
    assert error(picture.values(156)[chosen], Results(solution).history(places, "vz")[26]) < 1e-2


def test_the_free_field_is_that_of_level_ground_and_the_rest_is_scattered():
    solution = solved(site(None, frequencies=(6.0,), **LENS))
    total, free, scattered = (
        Picture(surface_of(solution, 0, 0, False, share=share), View("uz", "real", "flat", share=share))
        for share in ("total", "free", "scattered")
    )
    on_top = np.abs((free.surface.points + free.surface.origin).imag) < 1e-9
    assert free.values(0)[on_top] == pytest.approx(2 * layer_over_outcrop(SAND, 10, ROCK, 6.0).real, rel=1e-6)
    assert scattered.values(0) == pytest.approx(total.values(0) - free.values(0), abs=1e-9)
    assert scattered.peak > 0.1 * total.peak and scattered.top <= scattered.peak


def test_level_ground_scatters_nothing_and_its_noise_is_not_drawn_as_a_field(level):
    for solution in (level, solved(site(None, frequencies=(6.0,)))):
        picture = Picture(surface_of(solution, 0, 0, False, share="scattered"), View("uz", share="scattered"))
        assert picture.peak < 0.2 * picture.top
        assert "no more than the solution's error" in picture.trust()


def plots_of(findings, model):
    plotting = Plotting(model, findings.runs(model), "as drawn", Choices(), Reading(QUANTITIES["uz"], FITTED, ""), 0)
    return {kind: plotting.make(kind, source, SILENT) for kind, source in plotting.for_report()}


def test_every_plot_in_time_comes_back_from_stored_results_without_a_solve(level, tmp_path, monkeypatch):
    model, path = level.source, tmp_path / "level.sbfem"
    remember_curves(level, model.probes, SILENT)
    save_results(Findings({"as drawn": level}), model, path)
    monkeypatch.setattr("sbfem_gui.solver.jobs.run", None)
    plots = plots_of(open_results(model, path)[0], model)
    pulse = ricker(0.01 * np.arange(200), 4, 0.4)
    expected = filtered(2 * pulse, 0.01, lambda f: layer_over_outcrop(SAND, 10, ROCK, f), 151)
    history, given = (panel.series[0].y for panel in plots["history"].panels)
    assert error(history, expected) < 1e-3 and error(given, 2 * pulse[:151]) < 1e-3
    assert all(error(trace.y, expected) < 1e-3 for trace in plots["section"].panels[0].series)
    assert plots["peaks"].panels[0].series[0].y == pytest.approx(np.abs(expected).max(), rel=0.01)
    assert plots["ratio-line"].panels[0].series[0].y == pytest.approx(np.abs(expected).max() / 2, rel=0.01)
    curve = plots["ratio"].panels[0].series[0]
    assert curve.y == pytest.approx(np.abs(layer_over_outcrop(SAND, 10, ROCK, curve.x)), rel=2e-3)
    top, given = plots["fourier"].panels[0].series
    assert error(top.y, given.y * np.abs(layer_over_outcrop(SAND, 10, ROCK, top.x))) < 2e-3
    # A very stiff oscillator moves with its base.
    peak = np.abs(np.diff(expected, 2)).max() / 0.01**2
    assert plots["spectra"].panels[0].series[0].y[0] * 9.80665 == pytest.approx(peak, rel=0.03)


def test_a_kept_harmonic_run_is_laid_only_over_plots_that_mean_the_same(level):
    model, kept = level.source, Kept("sine", solved(site(None, frequencies=(3.0, 4.0))))
    plots = plots_of(Findings({"as drawn": level}, kept), model)
    assert "another kind" in plots["history"].notes[-1] and len(plots["history"].panels[0].series) == 1
    assert [series.style for series in plots["ratio"].panels[0].series] == ["solved", "kept"]
