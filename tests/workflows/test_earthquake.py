"""From a record in a file to a response spectrum at the surface, by mouse."""

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint

from tests import records
from tests.builders import error
from tests.results.test_time import oscillator_peak
from tests.time_oracles import filtered, layer_over_outcrop
from tests.workflows.railway import paste_layers

BOREHOLE = """Soil\tThickness (m)\tVs (m/s)\tPoisson\tDensity (kg/m3)\tDamping (%)
clay\t12\t150\t0.3\t1700\t4
rock\t\t800\t0.25\t2200\t1
"""


def shake_borehole(user, borehole, path):
    path.write_text(records.peer())
    paste_layers(user, borehole=borehole)
    with user.answering(path, "Use this record"):
        user.menu("Import a record")
    user.press("Home")
    user.tool("Probe")
    user.click_at((3, 0))
    user.solve()


def test_a_record_becomes_a_spectrum_a_film_and_a_report(user, tmp_path):
    bench = user.window.bench
    shake_borehole(user, BOREHOLE, tmp_path / "record.AT2")
    clay, rock = (user.model.materials[layer.material] for layer in user.model.layers)
    surface = filtered(records.MOTION, records.STEP, lambda f: layer_over_outcrop(clay, 12, rock, f), records.COUNT, 10)

    player, peak = bench.field_tab.player, np.abs(surface).max()
    assert user.window.viewing.view.field == "ax" and not bench.field_tab.frequency.isVisible()
    user.click(player.strip, QPoint(player.strip.width() // 2 + 9, 10))
    user.settle()
    time = float(player.reading.text().split()[0])
    assert time == pytest.approx(2.05, abs=0.05)
    (value,) = bench.field_tab.readout.values.values()
    exact = np.interp(user.window.viewing.clock.time_at(user.window.viewing.phase), records.TIMES, surface)
    assert value == pytest.approx(exact, abs=0.01 * peak)
    user.choose(bench.field_tab.part, "Peak")
    user.settle()
    assert user.window.viewing.picture.values(0).max() == pytest.approx(peak, rel=0.01)

    def two_frames(dialog):
        for name, text in (("From", "1.5"), ("To", "2"), ("Frames", "2"), ("Width (pixels)", "200")):
            user.click(dialog.draft.form.inputs[name])
            user.press("Ctrl+A", "Del")
            for key in text:
                user.press(key)
        user.click(dialog.accept_button)

    with user.answering(two_frames, tmp_path / "film.gif"):
        user.menu("Film")
    with Image.open(tmp_path / "film.gif") as film:
        assert (film.n_frames, film.width) == (2, 200)

    user.show_tab(2)
    user.settle()
    assert error(bench.plots_tab.plot.panels[0].series[0].y, surface) < 2e-3
    user.choose(bench.plots_tab.kind, "Response spectra")
    user.settle()
    spectrum, ratio = (panel.series[0] for panel in bench.plots_tab.plot.panels)
    with user.answering(tmp_path / "spectra.csv"):
        user.menu("Response spectra")
    table = np.genfromtxt(tmp_path / "spectra.csv", delimiter=",", names=True)
    for period in (0.2, 0.4, 1.0):
        row, expected = spectrum.x.tolist().index(period), oscillator_peak(surface, records.STEP, period)
        assert spectrum.y[row] * records.G == pytest.approx(table["psa_x"][row])
        assert table["psa_x"][row] == pytest.approx(expected, rel=0.01)
        assert ratio.y[row] == pytest.approx(expected / oscillator_peak(records.MOTION, records.STEP, period), rel=0.01)

    with user.answering(tmp_path / "report.html"):
        user.press("Ctrl+R")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    wanted = "Response spectrum along x", "Record section", "Fourier amplitude", "Peak values", "of the rock outcrop"
    assert all(text in report for text in wanted) and "A plot is missing" not in report
