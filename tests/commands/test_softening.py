"""Soil that softens, from the command line and in stored results."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import pyvista
from PIL import Image

from sbfem_gui import Probe, Results, load, save
from sbfem_gui.files.results_file import open_results
from tests.commands.test_time import table
from tests.results.test_time import oscillator_peak
from tests.softening_oracles import shaken_column
from tests.softening_sites import SECTIONS, TABLE, level_site, misses, soil, without_curves

MODEL = level_site([(soil(170, TABLE), 12.0)], probes=(Probe((0, 0), "top"), Probe((0, -8), "deep")))


def test_tables_of_the_soil_and_of_the_column(run):
    save(MODEL, "site.sbfem")
    status, _, messages = run("solve", "site.sbfem", "--soil", "soil.csv", "--column", "column.csv", "--vtk", "site")
    assert status == 0 and "modulus and damping suit the strain" in messages and "warning" not in messages
    expected, deep = shaken_column(MODEL, [0, 8]), table("soil.csv")[1]
    found = deep["modulus_ratio"], deep["damping_ratio"], deep["peak_strain"]
    assert found == pytest.approx((expected.modulus[1], expected.damping[1], expected.strain[1]), rel=0.02)
    (row,) = (own for own in table("column.csv") if own["period"] == 0.4 and own["y"] == 0)
    assert row["psa_x_1d"] == pytest.approx(oscillator_peak(expected.acceleration[:, 0, 0], 0.01, 0.4), rel=0.01)
    assert row["ratio_x"] == pytest.approx(1, abs=0.01)
    grid = pyvista.get_reader("site.pvd").read()[0]
    depths = -grid.points[:, 1]
    is_soil = (depths > 0.5) & (depths < 11.5)
    exact = shaken_column(MODEL, depths[is_soil]).modulus
    assert is_soil.any() and grid["modulus_ratio"][is_soil] == pytest.approx(exact, rel=0.03)


def test_the_modulus_is_a_field_only_where_soil_softens(run):
    save(MODEL, "site.sbfem")
    options = "--field", "modulus", "--size", "240x160", "--shape", "flat", "-o", "a.png"
    assert run("render", "site.sbfem", *options)[0] == 0
    assert len(np.unique(np.array(Image.open("a.png").convert("RGB"))[:, 100], axis=0)) > 10
    status, _, messages = run("render", "site.sbfem", *options, "--frequency", "2")
    assert status == 2 and "no --frequency" in messages
    status, _, messages = run("render", "site.sbfem", *options[2:], "--frequency", "2")
    assert status == 0 and "drawn as linear" in messages
    save(without_curves(MODEL), "site.sbfem")
    status, _, messages = run("render", "site.sbfem", *options)
    assert status == 2 and "soil that softens" in messages


@pytest.mark.parametrize("is_released", [False, True])
def test_stored_soil_is_not_iterated_again(run, tmp_path, monkeypatch, is_released):
    """The released sample must never be edited."""
    path = Path(__file__).parents[1] / "files" / "stored-soil.sbfem" if is_released else tmp_path / "dam.sbfem"
    if not is_released:
        save(replace(SECTIONS["anti-plane dam"][0], probes=(Probe((0, 20)),)), path)
        assert run("solve", path, "--store")[0] == 0
    monkeypatch.setattr("sbfem_gui.results.softening.settling.Section", lambda *_: pytest.fail("It iterated."))
    findings, note = open_results(load(path), path)
    motion, modulus = misses("anti-plane dam", Results(findings.solutions["as drawn"]))
    assert not note and motion < 0.03 and modulus < 0.05
