import csv
import re
import threading
import time
from xml.etree import ElementTree

import av
import numpy as np
import pytest
import pyvista
from PIL import Image
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from sbfem_gui import Results
from sbfem_gui.files.text import OutputError
from sbfem_gui.model.problems import Item
from sbfem_gui.results.plots.plotting import Plotting
from tests.builders import error

NASTY = "=<i>$\\x$_"


@pytest.fixture
def plotting(user):
    """The half-space at two frequencies, with a pinned point."""
    user.open_half_space()
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "10; 15")
    user.tool("Probe")
    user.type("60; 0")
    user.set(Name=NASTY)
    user.solve()
    user.show_tab(2)
    user.settle()
    return user


def pick(user, choice, text):
    user.choose(choice, text)
    user.settle()
    return user.window.bench.plots_tab.plot


def export(user, name, path, **options):
    def accept(dialog):
        for start, text in options.items():
            field = next(field for label, field in dialog.draft.form.inputs.items() if label.startswith(start))
            user.choose(field, text) if start == "Background" else user.fill(field, text)
        user.click(dialog.accept_button)

    with user.answering(*[accept] * bool(options), path):
        user.menu(name)
    return path


def test_surface_curves_carry_the_analytical_solution_and_export(plotting, tmp_path):
    real, imaginary = plotting.window.bench.plots_tab.plot.panels
    assert [series.label for series in real.series] == ["this run", "analytical"]
    assert error(imaginary.series[0].y, imaginary.series[1].y) < 1e-3
    table = np.loadtxt(
        export(plotting, "Curves", tmp_path / "surface.csv"), delimiter=",", skiprows=1, encoding="utf-8"
    )
    expected = Results(plotting.window.solving.solution).displacement(table[:, :1] * [1, 0])[0, :, 1]
    np.testing.assert_allclose(table[:, 1] + 1j * table[:, 5], expected, rtol=1e-12)
    assert Image.open(export(plotting, "Plot", tmp_path / "plot.png")).size == (1800, 1120)
    assert ElementTree.parse(export(plotting, "Plot", tmp_path / "plot.svg")).getroot().tag.endswith("svg")
    assert export(plotting, "Plot", tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


def test_response_with_a_kept_run_measured_data_and_a_click(plotting, tmp_path):
    tab = plotting.window.bench.plots_tab
    pick(plotting, tab.kind, "Against frequency")
    plotting.click(tab.keep)
    plotting.pick(Item("loads", 0))
    plotting.set(Pressure="0.1 GPa")
    plotting.solve()
    (tmp_path / "site.csv").write_text("Frequenz (Hz);geophone (mm)\n10;120,5\n15;80\n")
    with plotting.answering(tmp_path / "site.csv"):
        plotting.click(tab.measured)
    amplitude, _, loss = tab.plot.panels
    unit = plotting.window.viewing.picture.unit
    assert amplitude.label == f"Amplitude ({unit.symbol})"
    np.testing.assert_allclose(amplitude.series[2].y * unit.size, [0.1205, 0.08])
    np.testing.assert_allclose(loss.series[0].y, 20)
    assert NASTY in tab.chart.figure.get_suptitle()
    plotting.fill(tab.kept_name, NASTY)
    plotting.settle()
    assert NASTY in [text.get_text() for text in tab.chart.figure.legends[0].get_texts()]
    header = next(
        csv.reader(export(plotting, "Curves", tmp_path / "response.csv").read_text(encoding="utf-8").splitlines())
    )
    assert header[3].startswith("'=")
    level = pick(plotting, tab.mode, "Amplitude in dB").panels[0]
    assert level.series[2].y[1] == pytest.approx(20 * np.log10(0.08e12))
    tab.chart.canvas.draw()
    x, y = tab.chart.figure.axes[0].transData.transform((14.5, level.series[0].y[1]))
    plotting.click(tab.chart.canvas, QPoint(int(x), tab.chart.canvas.height() - int(y)))
    plotting.settle()
    assert plotting.window.bench.field_tab.isVisible()
    assert plotting.window.bench.field_tab.stage.scene.picture.surface.frequency == 15


def test_convergence_study_runs_and_cancels(plotting):
    tab, controls = plotting.window.bench.plots_tab, plotting.window.bench.plots_tab.convergence
    pick(plotting, tab.kind, "Convergence")
    plotting.click(controls.run_button)
    plotting.click(controls.cancel_button)
    plotting.settle()
    assert tab.plot is None
    plotting.choose(controls.variable, "Points per element")
    plotting.fill(controls.values, "3 5 7")
    plotting.click(controls.run_button)
    plotting.settle()
    *curves, errors = tab.plot.panels
    assert [series.label for series in curves[0].series] == ["3 points", "5 points", "7 points", "analytical"]
    assert errors.log_y
    assert (np.diff(np.log10(errors.series[0].y)) < -0.5).all()


def test_impedance_plot_and_table(user, tmp_path):
    user.open_example("Rigid footing")
    user.choose(user.window.bench.solver_panel.basics.inputs["Frequencies"], "List")
    impedance = user.solve().impedance()
    user.show_tab(2)
    vertical = pick(user, user.window.bench.plots_tab.kind, "Footing impedance").panels[1]
    size = {"MN/m²": 1e6, "GN/m²": 1e9}[re.search(r"\((.*)\)", vertical.label)[1]]
    np.testing.assert_allclose(vertical.series[1].y * size, impedance[:, 1, 1].imag)
    table = np.genfromtxt(export(user, "Footing impedance", tmp_path / "k.csv"), delimiter=",", names=True)
    np.testing.assert_array_equal(table["kxr_re"], impedance[:, 0, 2].real)


def test_films_and_panels(plotting, tmp_path):
    gif = Image.open(export(plotting, "Film", tmp_path / "a.gif", Width="401", Height="301", Frames="8"))
    assert (gif.n_frames, gif.size, gif.info["loop"]) == (8, (401, 301), 0)
    with av.open(export(plotting, "Film", tmp_path / "a.mp4", Frames="6")) as film:
        frames = [frame.to_ndarray(format="rgb24").astype(int) for frame in film.decode(video=0)]
    assert [frame.shape for frame in frames] == [(300, 400, 3)] * 6
    assert np.abs(frames[0] - frames[3]).mean() > 3
    panel = np.asarray(
        Image.open(
            export(plotting, "Four phases", tmp_path / "four.png", Width="1000", Height="700", Background="Transparent")
        )
    )
    assert panel.shape == (700, 1000, 4)
    assert (panel[2, 2, 3], panel[175, 200, 3]) == (0, 255)
    assert len({panel[top : top + 300, left : left + 400].tobytes() for top in (0, 350) for left in (0, 500)}) == 4


def test_a_cancelled_export_leaves_no_file(plotting, tmp_path):
    (folder := tmp_path / "films").mkdir()
    exporting = plotting.window.exporting

    def cancel_once_started(fraction):
        if fraction > 0 and exporting.progress:
            plotting.click(exporting.progress.findChild(QPushButton))

    exporting.task.progressed.connect(cancel_once_started)
    export(plotting, "Film", folder / "long.mp4", Frames="700")
    exporting.task.wait()
    assert not list(folder.iterdir())


def test_a_failed_export_says_why_and_its_progress_stays_away(user, tmp_path):
    def fail(path, monitor):
        time.sleep(0.1)
        raise OutputError("The disk is full.")

    def read(message):
        user.wait(4200)  # Qt shows a forgotten progress dialog again after four seconds.
        assert QApplication.activeModalWidget() is message
        QTest.keyClick(message, Qt.Key.Key_Return)

    with user.answering(tmp_path / "a.csv", read) as seen:
        user.window.exporting.write("Export", {".csv": "CSV"}, fail)
    assert "The disk is full." in seen[1]


def test_fields_probe_values_and_report(plotting, tmp_path):
    results = Results(plotting.window.solving.solution)
    series = pyvista.get_reader(export(plotting, "Fields for ParaView", tmp_path / "site.pvd"))
    assert series.time_values == [10, 15]
    series.set_active_time_value(15)
    grid = series.read()[0]
    found = (grid["displacement_re"] + 1j * grid["displacement_im"])[::40, :2]
    np.testing.assert_allclose(found, results.displacement(grid.points[::40, :2])[1], atol=1e-9)
    assert grid.area == pytest.approx(1e4)

    table = np.genfromtxt(export(plotting, "Values at the probes", tmp_path / "probes.csv"), delimiter=",", names=True)
    np.testing.assert_array_equal(table["sxx_im"], results.stress([(60, 0)])[:, 0, 0].imag)

    page = export(plotting, "Report", tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png;base64,') == 1 + 4 + 2
    assert all(text in page for text in ("10 GPa", "spectral", "Estimated error", "&lt;i&gt;"))
    assert "<i>" not in page
    assert "http" not in re.sub(r'src="data:[^"]*"', "", page)


def test_an_old_plot_does_not_stand_in_for_one_that_is_slow_to_come(plotting, monkeypatch):
    tab, release, make = plotting.window.bench.plots_tab, threading.Event(), Plotting.make
    monkeypatch.setattr(Plotting, "make", lambda *arguments: release.wait(60) and make(*arguments))
    plotting.choose(tab.mode, "Amplitude in dB")
    plotting.wait_until(lambda: tab.plot is None)
    assert tab.placeholder.text() == "Working…"
    assert not plotting.window.menus.actions["Curves"].isEnabled()
    release.set()
    plotting.settle()
    assert tab.plot.panels[0].part == "decibel"


def test_noise_is_called_noise_and_frequencies_are_not_drawn_as_metres(plotting, tmp_path):
    tab = plotting.window.bench.plots_tab
    assert "noise" not in " ".join(tab.plot.notes)
    (tmp_path / "v.csv").write_text("frequency,uy_re\n10,1\n20,2\n")
    with plotting.answering(tmp_path / "v.csv"):
        plotting.click(tab.measured)
    assert 'runs over "frequency"' in tab.notes.text()
    assert "measured" not in {series.style for series in tab.plot.panels[0].series}
    pick(plotting, tab.kind, "Against frequency")
    assert "only noise" in pick(plotting, tab.field, "Stress σyy").notes[0]
    assert "noise" not in " ".join(pick(plotting, tab.field, "Stress σxx").notes)


def test_a_model_with_no_surface_has_a_report_too(user, tmp_path):
    user.open_example("Pressurised cavity")
    user.solve()
    page = export(user, "Report", tmp_path / "cavity.html").read_text(encoding="utf-8")
    assert "Estimated error" in page
    assert "along the surface" not in page
