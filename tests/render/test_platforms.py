"""What differs between machines: fonts, memory, consoles and missing parts."""

import multiprocessing
import sys
import warnings

import numpy as np
import pytest
from matplotlib import font_manager

import sbfem_gui
from sbfem_gui.app import main
from sbfem_gui.app.shell import early_failure
from sbfem_gui.model.units import Unit
from sbfem_gui.render import fonts, images, offscreen
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.figures import figure_of
from sbfem_gui.render.shot import Shot, Subject
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View
from sbfem_gui.results.plots import curves
from sbfem_gui.results.plots.comparison import Comparison, Run
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests.builders import INPUTS, column


@pytest.fixture(scope="module")
def response():
    solution = solved(sbfem_gui.load(INPUTS / "probe-names.sbfem"))
    run = Run("", solution, solution.model.probes)
    return curves.response(Comparison([run], run), Reading(QUANTITIES["uy"], Unit(1.0, "m"), "polar"), None)


@pytest.fixture(scope="module")
def shot():
    return Shot((Subject(surface_of(solved(column()), 0, 0, False)),), View(), (200, 120))


def test_probes_of_one_name_each_have_a_curve(response):
    first, second, _ = response.panels[0].series
    assert not np.allclose(first.y, second.y, atol=0)
    assert [text.get_text() for text in figure_of(response).legends[0].get_texts()] == ["G1", "G1 (2)", "測点"]


@pytest.mark.parametrize("kind", ["png", "pdf", "svg"])
def test_chinese_names_find_a_font(response, tmp_path, kind):
    if not any(font_manager.get_font(file).get_char_index(ord("測")) for file in font_manager.findSystemFonts()):
        pytest.skip("the system has no Chinese font")
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph .* missing")
        figure_of(response).savefig(tmp_path / f"plot.{kind}")


@pytest.mark.parametrize("public", ["Public", "Öffentlich"])
def test_under_a_windows_home_with_an_umlaut_no_symbol_is_lost(tmp_path, monkeypatch, public):
    for name in ("Müller", public):
        (tmp_path / name).mkdir()
    (own := tmp_path / "Müller" / "font.ttf").write_bytes(fonts.DEFAULT.read_bytes())
    with monkeypatch.context() as windows:
        windows.setattr(fonts, "DEFAULT", own)
        windows.setattr("tempfile.tempdir", str(own.parent))
        windows.setenv("PUBLIC", str(tmp_path / public))
        windows.delenv("PROGRAMDATA", raising=False)
        windows.setattr(sys, "platform", "win32")
        found = fonts._default_for_vtk.__wrapped__()  # noqa: SLF001
    monkeypatch.setattr(fonts, "font_for_vtk", lambda: found)
    if public.isascii():
        assert found.isascii()
        assert next((tmp_path / public).iterdir()).read_bytes() == own.read_bytes()
    else:
        assert fonts.legible_in_vtk("Strain εxx (10⁻¹²), m/s²") == "Strain eps xx (10^-12), m/s2"


def test_a_renderer_that_is_killed_is_not_blamed_on_opengl(shot):
    frames = offscreen.render_frames([(shot, phase) for phase in range(360)], SILENT)
    next(frames)
    for child in multiprocessing.active_children():
        child.kill()
    with pytest.raises(RenderError, match="for want of memory"):
        list(frames)


def test_a_build_without_video_says_so(shot, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "av", None)
    with pytest.raises(RenderError, match="built without MP4"):
        images.save_film(shot, tmp_path / "a.mp4", SILENT)


def test_a_failure_before_the_window_is_shown_without_a_console(monkeypatch, tmp_path):
    def start(_):
        raise ImportError("DLL load failed")

    shown = []
    monkeypatch.setattr(main, "start", start)
    monkeypatch.setattr(early_failure, "_show_natively", shown.append)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(sys, "argv", ["sbfem-gui"])
    monkeypatch.setattr(sys, "stderr", None)
    assert main.main() == 1
    assert "DLL load failed" in shown[0]
    assert "Traceback" in next(tmp_path.glob("*.log")).read_text()
