"""Follows the tutorial in the real window, and rewrites the manual's screenshots. It needs a display."""

import os
import tempfile
from pathlib import Path

from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from sbfem_gui import cli
from sbfem_gui.app.main import start
from tests.workflows import railway
from tests.workflows.user import User

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
SIZE = (1340, 700)


def photograph(user, name, phase=None):
    user.settle()
    if phase is not None:
        user.window.viewing.set_phase(phase)
    user.wait(300)
    user.window.grab().save(str(IMAGES / f"{name}.png"))


def foundation(user):
    user.open_example("Round machine foundation")
    user.window.resize(1400, 860)
    user.wait(3000)  # Until the libraries have loaded.
    user.solve()
    photograph(user, "window", 20)
    user.window.resize(*SIZE)


def tutorial(user):
    plots = user.window.bench.plots_tab
    user.press("Ctrl+N", "R")
    user.type("-30; 0", "30; -25")
    user.press("Home")
    user.tool("Extend to infinity")
    user.tool("Load")
    user.drag((-14, 0), (-12, 0))
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "20")
    photograph(user, "tutorial-model")
    user.solve()
    user.show_tab(2)
    user.choose(plots.mode, "Amplitude and phase")
    user.click(plots.keep)
    user.fill(plots.kept_name, "no trench")
    user.tool("Rectangle")
    user.type("0; 0", "1; -10")
    user.press("Del")
    user.solve()
    photograph(user, "tutorial-field", 0)
    user.show_tab(2)
    photograph(user, "tutorial-plot")
    user.click(plots.keep)


def railway_job(user):
    railway.paste_layers(user, lambda dialog: dialog.grab().save(str(IMAGES / "tutorial-layers.png")))
    railway.draw_works(user)
    railway.add_variants(user)
    photograph(user, "tutorial-site")
    railway.solve_in_bands(user, "8", "40")
    photograph(user, "tutorial-bands")


def earthquake(user):
    user.window.filing.open(ROOT / "resources" / "examples" / "13-valley.sbfem", is_example=True)
    user.solve()
    clock = user.window.viewing.clock
    photograph(user, "earthquake-field", clock.phase_at(clock.moments[3]))
    user.show_tab(2)
    user.choose(user.window.bench.plots_tab.kind, "Response spectra")
    photograph(user, "earthquake-spectra")


def softening(user):
    user.window.filing.open(ROOT / "resources" / "examples" / "16-softening.sbfem", is_example=True)
    user.solve()
    user.choose(user.window.bench.field_tab.field, "G/Gmax")
    photograph(user, "softening-field")
    user.show_tab(2)
    user.choose(user.window.bench.plots_tab.kind, "Spectra: 2D against 1D")
    photograph(user, "softening-spectra")


if __name__ == "__main__":
    os.environ["SBFEM_HOME"] = tempfile.mkdtemp()
    _, window = start(None)
    qt_api.set_qt_api("pyside6")
    window.resize(*SIZE)
    for scene in (foundation, tutorial, railway_job, earthquake, softening):
        scene(User(QtBot(None), window))
        window.document.history.mark_saved()
        window.solving.is_unsaved = False
    window.close()
    trench = ROOT / "resources" / "examples" / "4-open-trench.sbfem"
    cli.main(
        [
            "render",
            str(trench),
            "-o",
            str(IMAGES / "trench.gif"),
            "--size",
            "800x420",
            "--frames",
            "18",
            "--shape",
            "solid",
        ]
    )
