from pathlib import Path

import numpy as np
import pytest

from tests import records
from tests.records import MOTION, TIMES, G


def table(name):
    return np.genfromtxt(name, delimiter=",", names=True)


def test_it_describes_a_channel_and_writes_its_samples(run):
    Path("record").write_text(records.cosmos())
    status, out, err = run("signal", "record", "--channel", 2, "--csv", "out.csv")
    assert (status, err) == (0, "")
    for words in ("COSMOS", "channel: 2 of 2", "count: 400", "step: 0.01 s", "unit: cm/s²"):
        assert words in out
    assert float(out.split("peak: ")[1].split()[0]) == pytest.approx(50 * np.abs(MOTION).max(), abs=1e-3)
    np.testing.assert_allclose(table("out.csv")["time"], TIMES)
    np.testing.assert_allclose(table("out.csv")["acceleration"], -MOTION / 2, atol=1e-5)


def test_the_spectrum_of_a_long_sine_has_the_resonance_of_five_percent_damping(run):
    np.savetxt("sine.txt", 0.1 * np.sin(2 * np.pi * np.arange(8000) * 0.005 / 0.5))
    assert run("signal", "sine.txt", "--unit", "g", "--step", "5 ms", "--spectrum", "out.csv")[0] == 0
    spectrum = dict(table("out.csv").tolist())
    assert {0.1, 0.2, 0.5, 1, 2} <= spectrum.keys()
    assert spectrum[0.5] == pytest.approx(0.1 * G / (2 * 0.05), rel=2e-3)


def test_it_asks_for_what_is_missing_and_writes_nothing(run):
    np.savetxt("bare.txt", MOTION)
    status, _, err = run("signal", "bare.txt", "--csv", "out.csv")
    assert status == 2
    assert "--unit" in err and "--step" in err
    assert not Path("out.csv").exists()
    assert "must be a positive" in run("signal", "bare.txt", "--unit", "g", "--step", "0")[2]


def test_the_files_own_unit_counts_and_piped_output_is_only_the_table(run):
    Path("record").write_text(records.peer())
    status, out, err = run("signal", "record", "--unit", "cm/s2", "--csv", "-")
    assert status == 0
    assert "states the unit g. That was used, and not cm/s2" in err
    np.testing.assert_allclose(table(out.splitlines())["acceleration"], MOTION, atol=1e-6)
