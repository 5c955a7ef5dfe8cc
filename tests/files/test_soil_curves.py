"""A table of curves gives the fractions that its author meant, or a refusal."""

from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbfem_gui import Curves, InputError
from sbfem_gui.files.soil_curves.guessing import guess_roles, guess_units
from sbfem_gui.files.soil_curves.headings import with_whole_headings
from sbfem_gui.files.soil_curves.reading import read_curves, table_of
from sbfem_gui.files.tables.reading import parse_table, read_table
from sbfem_gui.model.soil.curves import curves_complaints

SAND = Curves(strain=(1e-6, 1e-4, 1e-3, 1e-2), modulus=(1, 0.8, 0.3, 0.06), damping=(0.005, 0.04, 0.15, 0.25))
ROWS = "0.0001,1,0.5\n0.01,0.8,4\n0.1,0.3,15\n1,0.06,25"
FRACTIONS = "1e-6,1,0.005\n1e-4,0.8,0.04\n1e-3,0.3,0.15\n1e-2,0.06,0.25"


def read(text, units=None):
    table = with_whole_headings(parse_table(text, "c.csv") if isinstance(text, str) else text)
    roles = guess_roles(table)
    curves, notes = read_curves(table, roles, units or guess_units(table, roles))
    return curves, " ".join(notes)


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        FRACTIONS,
        "Strain (%),G/Gmax,Damping (%)\n" + ROWS,
        "Sand, after a test\nγ [%],G/G0,D [%]\n" + ROWS,
        "Shear strain,Modulus reduction,Damping ratio\n%,-,%\n" + ROWS,
        "strain,G/Gmax,damping\npercent,ratio,percent\n" + ROWS,
        "strain_pct,g_gmax,damping_pct\n" + ROWS,
        "x,y,z\n" + ROWS,
        "strain (-),G/Gmax (-),damping (decimal)\n" + FRACTIONS,
        "Shear strain (%) G/Gmax Damping ratio (%)\n" + ROWS.replace(",", " "),
        "# strain G/Gmax damping\n" + FRACTIONS.replace(",", "  "),
        "Scherdehnung [%];G/Gmax;Dämpfung [%]\n" + ROWS.replace(",", ";").replace(".", ","),
        ROWS.replace(",", "\t").replace(".", ","),
        "\n".join(reversed(ROWS.splitlines())),
        "Damping,Strain,G/Gmax (%)\n0.5,0.0001,100\n4,0.01,80\n15,0.1,30\n25,1,6",
        "0.5,100,0.0001\n4,80,0.01\n15,30,0.1\n25,6,1",
        "1,0.0001,1,0.5\n2,0.01,0.8,4\n3,0.1,0.3,15\n4,1,0.06,25",
        "0.0001%,1,0.5%\n0.01%,0.8,4%\n0.1%,0.3,15%\n1%,0.06,25%",
        "Strain (microstrain),G/Gmax,Damping\n1,1,0.5\n100,0.8,4\n1000,0.3,15\n10000,0.06,25",
        "Strain (%),G/Gmax,Damping (%)\n0,1,0.5\n0.01,0.8,4\n0.1,0.3,15\n1,0.06,25",
        "0.0001,1,1e-6,0.005\n0.01,0.8,1e-4,0.04\n0.1,0.3,1e-3,0.15\n1,0.06,1e-2,0.25",
    ],
)
def test_one_table_as_people_write_it(text):
    assert read(text)[0] == SAND


@pytest.mark.parametrize("top", ["", "Strain (%),G/Gmax,Strain (%),Damping (%)\n"])
def test_curves_with_their_own_strains_are_merged_in_log_strain(top):
    curves, notes = read(top + "0.0001,1,0.001,2\n0.01,0.8,1,20\n1,0.1,,")
    assert curves.strain == (1e-6, 1e-5, 1e-4, 1e-2)
    assert curves.modulus == pytest.approx((1, 0.9, 0.8, 0.1))
    assert curves.damping == pytest.approx((0.02, 0.02, 0.08, 0.2))
    assert "interpolated" in notes


def test_a_unit_that_the_values_leave_open_must_be_chosen():
    """Half the stiffness is gone at 0.02 % in sand, and at 2 % in peat."""
    rows = "0.0001,1,1\n0.02,0.5,10\n0.3,0.1,20"
    with pytest.raises(InputError, match='unit of column "strain" open'):
        read("strain,G/Gmax,damping\n" + rows)
    assert read(rows, ["%", "fraction", "%"])[0].strain[1] == 0.0002
    for heading in ("strain (-),G/Gmax,damping", "strain,G/Gmax,damping\n-,-,%", "strain (m/m),G/Gmax,damping"):
        assert read(f"{heading}\n{rows}")[0].strain[1] == 0.02
    assert read("strain,G/Gmax,damping\n%,-,%\n" + rows)[0].strain[1] == 0.0002


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Strain (-),G/Gmax,Damping\n" + ROWS, r"line 5, .*Strain.*not 100 %"),
        ("Strain,G/Gmax,Damping (-)\n" + ROWS, r"line 3, .*Damping.*not 400 %"),
        ("Strain (x10^-4),G/Gmax,Damping\n" + ROWS, "unit of column"),
        ("Strain (%),G (MPa),Damping\n0.001,100,1\n0.1,30,15", "unit of column"),
        ("Strain (%),G/Gmax,Damping\n" + ROWS.replace("0.1,", "0.001,"), "line 4.*0.001 follows 0.01"),
        ("Strain (%),G/Gmax,Damping\n" + ROWS.replace("0.3", "#REF!"), "line 4.*#REF!"),
        ("Strain (%),G/Gmax,Damping\n" + ROWS.replace("0.1,", ","), "line 4.*number is needed"),
        ("Strain (%),G/Gmax\n0.001,1\n0.1,0.3", 'column for "Damping"'),
        ("Strain (%),G/Gmax PI=0,G/Gmax PI=30,D\n0.001,1,1,1\n0.1,0.3,0.5,15", 'column for "G/Gmax"'),
        ("0.0001 1 0.5\n0.01 0.8 4\n0.1 15\n1 0.06 25", "line 3: a value is missing"),
    ],
)
def test_doubt_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_workbook_that_shows_fractions_as_percent(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Strain (%)", "G/Gmax", "Damping (%)"])
    for row in zip(SAND.strain, SAND.modulus, SAND.damping):
        book.active.append(row)
    for cell in (*book.active["A"][1:], *book.active["C"][1:]):
        cell.number_format = "0.00%"
    book.save(tmp_path / "curves.xlsx")
    assert read(read_table(tmp_path / "curves.xlsx"))[0] == SAND


@pytest.mark.parametrize("decimal", ".,")
def test_curves_come_back_from_the_table_that_edits_them(decimal):
    table = table_of(SAND, decimal)
    roles = guess_roles(table)
    assert read_curves(table, roles, guess_units(table, roles))[0] == SAND


CELLS = st.sampled_from(["", "-", "%", "#", "0", "-1", "1e-6", "0.01", "0.4", "1", "25", "5%", "strain", "G/Gmax", "D"])


@settings(max_examples=150, deadline=None)
@given(st.lists(st.lists(CELLS, min_size=2, max_size=4), min_size=1, max_size=5), st.sampled_from(",; "))
def test_any_table_is_sound_or_refused(rows, delimiter):
    with suppress(InputError):
        assert not list(curves_complaints(read("\n".join(map(delimiter.join, rows)))[0]))
