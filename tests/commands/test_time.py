"""Waves and signals from the command line."""

import re
from dataclasses import replace

import numpy as np
import pytest
import pyvista
from PIL import Image

from sbfem_gui import Model, Probe, Signal, Wave, load, save
from sbfem_gui.files.python_text import to_python
from tests.builders import ROCK, SAND, error
from tests.results.test_time import QUAKE, site
from tests.time_oracles import filtered, layer_over_outcrop, ricker

PULSE = Signal(ricker=3, delay=0.5, step=0.01, duration=1.5)
MODEL = site(PULSE, waves=(Wave("SV"),), probes=(Probe((0, 0), "top"),))
SURFACE = filtered(
    2 * ricker(0.01 * np.arange(200), 3, 0.5), 0.01, lambda f: layer_over_outcrop(SAND, 10, ROCK, f), 151
)


def table(name):
    return np.genfromtxt(name, delimiter=",", names=True)


def test_tables_in_time(run):
    save(MODEL, "site.sbfem")
    names = ("history", "peaks", "fourier", "spectra", "amplification")
    status, _, messages = run("solve", "site.sbfem", *(word for name in names for word in (f"--{name}", f"{name}.csv")))
    assert (
        status == 0 and "are dropped" in messages and "error of the histories" in messages and "warning" not in messages
    )
    history, peaks, fourier, spectra, amplification = (table(f"{name}.csv") for name in names)
    assert ",".join(history.dtype.names) == "time,x,y,z,ux,uy,uz,vx,vy,vz,ax,ay,az"
    assert history["time"] == pytest.approx(0.01 * np.arange(151)) and error(history["ux"], SURFACE) < 1e-3
    assert error(history["vx"], np.gradient(SURFACE, 0.01)) < 0.03
    assert peaks["ux"] == pytest.approx(np.abs(SURFACE).max(), rel=5e-3) and peaks["history_error"] < 1e-3
    assert 2 * np.trapezoid(fourier["ux"] ** 2, fourier["frequency"]) == pytest.approx(
        0.01 * SURFACE @ SURFACE, rel=0.01
    )
    assert spectra["psa_input"][0] == pytest.approx(2 * 6 * (3 * np.pi) ** 2, rel=0.01)
    assert spectra["ratio_x"] == pytest.approx(spectra["psa_x"] / spectra["psa_input"])
    expected = np.abs(layer_over_outcrop(SAND, 10, ROCK, amplification["frequency"]))
    assert amplification["x_over_outcrop"] == pytest.approx(expected, rel=2e-3)


def test_a_series_for_paraview_is_in_time(run):
    save(MODEL, "site.sbfem")
    assert run("solve", "site.sbfem", "--vtk", "site")[0] == 0
    reader = pyvista.get_reader("site.pvd")
    reader.set_active_time_point(40)
    grid = reader.read()[0]
    expected = np.interp(reader.active_time_value, 0.01 * np.arange(151), SURFACE)
    assert grid["displacement"][grid.points[:, 1] == 0, 0] == pytest.approx(expected, abs=0.03)


def test_a_film_and_a_picture_in_time(run):
    save(MODEL, "site.sbfem")
    options = "--size", "240x160", "--shape", "flat"
    assert run("render", "site.sbfem", "-o", "a.gif", "--until", "1", "--frames", "4", *options)[0] == 0
    with Image.open("a.gif") as film:
        film.seek(2)
        assert film.n_frames == 4
        halfway = np.array(film.convert("RGB"), float)
    assert run("render", "site.sbfem", "-o", "a.png", "--time", "0.5", *options)[0] == 0
    assert np.abs(np.array(Image.open("a.png").convert("RGB")) - halfway).mean() < 3


@pytest.mark.parametrize(
    ("model", "arguments", "words"),
    [
        (replace(MODEL, signal=None, frequencies=(3,)), "solve --history a.csv", 'needs a model with a "signal"'),
        (replace(MODEL, waves=()), "solve --amplification a.csv", "incident wave or a moving support"),
        (replace(MODEL, probes=()), "solve --spectra a.csv", "needs points"),
        (MODEL, "render -o a.png --time 9", "between 0 and 1.5 s"),
        (MODEL, "render -o a.png --part phase", "no phase"),
        (replace(MODEL, waves=()), "render -o a.png --share free", "incident wave"),
    ],
)
def test_misuse_is_refused_before_the_solve(run, model, arguments, words):
    save(model, "site.sbfem")
    command, *rest = arguments.split()
    status, _, messages = run(command, "site.sbfem", *rest)
    assert status == 2 and words in messages and "frequencies from" not in messages


def test_waves_and_a_record_survive_a_file_and_a_script(tmp_path):
    model = site(replace(QUAKE, values=tuple(QUAKE.values) * 3), waves=(Wave("P", -20, 2, (1, -3), 45, True),))
    save(model, tmp_path / "site.sbfem")
    assert load(tmp_path / "site.sbfem") == model
    names = {}
    exec(re.sub("results = .*", "", to_python(load(tmp_path / "site.sbfem"))), names)
    assert isinstance(names["model"], Model) and names["model"] == model
