"""Measured data land on the plot at their true size, or not at all."""

import numpy as np
import pytest

from sbfem_gui import InputError
from sbfem_gui.files.tables.measured import add_measured
from sbfem_gui.files.tables.reading import parse_table, read_table
from sbfem_gui.model.units import Unit
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.quantities import QUANTITIES
from tests.builders import INPUTS


def laid_over(table, field="vy", mode="polar"):
    """The first panel's curves, in SI units, and the notes."""
    reading = Reading(QUANTITIES[field], Unit(1.0, ""), mode)
    plot = Plot("", reading.panels(""), is_against_frequency=True)
    add_measured(plot, reading, parse_table(table, "m.csv") if isinstance(table, str) else table)
    return {series.label: series.y.tolist() for series in plot.panels[0].series}, " ".join(plot.notes)


def about(curves):
    return {name: pytest.approx(values, nan_ok=True, rel=1e-9, abs=0) for name, values in curves.items()}


@pytest.mark.parametrize(
    ("name", "curves", "note"),
    [
        ("nan-first-row", {"G1": [np.nan, 5e-4, 7e-4], "G2": [np.nan, 3e-4, 4e-4]}, ""),
        ("unit-row", {"G1": [5e-7, 7e-7]}, ""),
        ("bare-unit", {"PPV": [5e-4, 7e-4]}, ""),
        ("distance-headings", {"5 m": [5e-4, 7e-4], "10 m": [4e-4, 6e-4]}, '"5 m" names no unit, and is read in m/s'),
        ("remarks", {"G1": [5e-4, 7e-4]}, '"Remarks" does not hold numbers'),
        ("preamble", {"G1": [5e-4, 7e-4]}, ""),
        ("inches", {"G1": [0.0127, 0.01778]}, ""),
        ("db-reference", {"Lv": [10**3.25 * 1e-9, 10**3.5 * 1e-9]}, ""),
    ],
)
def test_files_that_were_misread(name, curves, note):
    found, notes = laid_over(read_table(INPUTS / f"{name}.csv"))
    assert found == about(curves)
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("top", "value"),
    [
        ("f,G1 mm/s", 2e-2), ("f,G1_mm_s", 2e-2), ("f,G1 in mm/sec", 2e-2), ("f,G1 / mm s-1", 2e-2),
        ("f,G1 (mm·s⁻¹)", 2e-2), ('f,"G1, µm/s"', 2e-5), ("f,G1 ips", 0.508), ("f,G1 [mm/s] ", 2e-2),
        ("f,G1 (mm/s pk-pk)", 1e-2), ("f,G1 mm/s RMS", 2e-2 * 2**0.5), ("f,G1 (rms) (mm/s)", 2e-2 * 2**0.5),
        ("F,G1 (µm/s)".upper(), 2e-5),
        ("Trigger (in/s),0.02\nUnits,mm/s\nf,G1", 2e-2), ("X Units: Hz\nY Units: mm/s rms\nf,G1", 2e-2 * 2**0.5),
        ("Units: dB re 5e-8 m/s\nf,G1", 5e-7), ("dB reference: 5e-8 m/s\nf,G1 (dB)", 5e-7),
        ("f,G1 re 1 nm/s (dB)", 1e-8), ("f,G1 (re 5e-8 m/s) dB", 5e-7), ("f,G1 (mm/s p2p)", 1e-2),
        ("Geophone depth (m),1.5\nf,G1", 20),
        ("f,G1\n,cm/s", 0.2), ("f,G1\n[Hz],[nm/s]", 2e-8), ("Frequenz,G1\nHz,mm/s rms", 2e-2 * 2**0.5),
        ("Unit,mm/s\nf,G1", 2e-2), ("Velocities in µm/s\nf,G1", 2e-5),
        ("Site,North\nRate,512\nFreq. (Hz),G1 (mm/s)", 2e-2),
        ("f,G1 (dB re 5e-8 m/s)", 5e-7), ("f,G1 dB re 1 µin/s", 2.54e-7), ("f,G1 (VdB)", 2.54e-7),
        ("f,G1 [dB ref. 10^-6 mm/s]", 1e-8), ("f,G1 (dB re 5×10⁻⁸ m/s)", 5e-7), ("f,G1 (dB)", 1e-8),
    ],
)  # fmt: skip
def test_a_unit_wherever_it_is_written(top, value):
    assert laid_over(f"{top}\n10,20\n15,20\n")[0] == about({"G1": [value] * 2})


@pytest.mark.parametrize(
    ("top", "field", "cause"),
    [
        ("f,G1 (furlongs)", "vy", "furlongs"), ("f,G1 thou/s", "vy", "thou/s"), ("f,G1 mm/min", "vy", "mm/min"),
        ("f,G1\nHz,counts", "vy", "counts"), ("f,G1\ncycles,counts", "vy", "cycles"), ("Units: V\nf,G1", "vy", '"V"'),
        ("f,G1 mm/s", "uy", "mm/s"), ("f,G1 mm", "vy", '"mm"'), ("Unit,mm/s\nf,G1", "ay", "mm/s"),
        ("f,G1 (dB re 20 µPa)", "vy", "reference"), ("f,G1 dB(A)", "vy", "dB.A"), ("f,G1 (dBA)", "vy", "dBA"),
        ("f,PSD (mm/s)^2/Hz", "vy", "no unit"), ("f,G1 mm/s per kN", "vy", "kN"), ("f,G1 x10^-3 m/s", "vy", "x10"),
        ("f,G1 (m/s) x 1e-6", "vy", "1e-6"), ("Trigger level (in/s),0.02\nf,G1", "vy", "a remark mentions in/s"),
        ("Units: mm/s\nAll values in in/s\nf,G1", "vy", "mm/s and in/s"), ("Period s,G1 (mm/s)", "vy", "runs over"),
        ("f,Sensor 2 mm", "uy", "could be its unit"),
    ],
)  # fmt: skip
def test_a_unit_that_is_not_understood_is_never_taken_for_si(top, field, cause):
    with pytest.raises(InputError, match=cause):
        laid_over(f"{top}\n10,20\n15,20\n", field)


def test_a_column_without_a_unit_beside_one_with_is_left_out():
    curves, notes = laid_over("f,G1 (mm/s),G2\n10,#N/A,1\n15,-,2\n20,3,3\n")
    assert curves == about({"G1": [np.nan, np.nan, 3e-3]})
    assert '"G2" names no unit, though other columns do' in notes


def test_a_level_is_moved_to_the_plots_reference():
    assert laid_over("f,L (dB re 1e-8 m/s)\n10,65\n", mode="decibel")[0] == about({"L": [85]})


def test_each_curve_has_the_abscissa_to_its_left():
    reading = Reading(QUANTITIES["vy"], Unit(1.0, ""), "polar")
    plot = Plot("", reading.panels(""), is_against_frequency=True)
    add_measured(plot, reading, parse_table("No,Freq.,X (mm/s),f2 (kHz),Y (mm/s)\n1,10,1,3,2\n2,15,4,5,6\n", "m.csv"))
    assert {series.label: series.x.tolist() for series in plot.panels[0].series} == {"X": [10, 15], "Y": [3e3, 5e3]}
