from contextlib import nullcontext, suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbfem_gui import InputError
from sbfem_gui.files.tables.reading import parse_table, points_in, read_table
from sbfem_gui.files.tables.writing import write_csv
from tests.builders import INPUTS


def read_points(path):
    return points_in(read_table(path))[0]


POINTS = [[1.5, -2], [1234, -0.125]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1.5,-2\n1234,-0.125",
        "Geophones, Böschung 2\r\n\r\n X , Y \r\n1.5,-2\r\n,\r\n1234,-0.125\r\n\r\n",
        "x;y\n1,5;-2\n1.234,0;-0,125\n",
        "sep=;\ny;name;x\n-2;é;1,5\n-0,125;b;1234\n",
        'x,y\n"1,5",-2\n1234,"-0,125"\n',
        "x (mm)\ty [m]\n1500\t-2\n1234000\t-0.125\n",
        "x,y\nmm,m\n1500,-2\n1234000,-0.125\n",
        "X (MM),Y (M)\n-,-\n1500,-2\n1234000,-0.125\n",
        "# x y\n 1.5  -2\n1234 -0.125\n",
        "x_mm,y in cm\n1500,-200\n1234000,-12.5\n",
        "x / mm;y m\n1500;-2\n1234000;-0,125\n",
        "x mm  y m\n1500 -2\n1234000 -0.125\n",
        '"x\n(mm)","y\n(m)"\n1500,-2\n1234000,-0.125\n',
        "Units: mm\nx,y\n1500,-2000\n1234000,-125\n",
        "Coordinates in cm\n150,-200\n123400,-12.5\n",
        "Points in the slope (site B),,\nCount,2\nname,x,y,remark\nGate,1.5,-2\nWell,1234,-0.125,wet\n",
        "```\nname,x,y\na,1.5,-2\nb,1234,-0.125\nTotal,1235.5,-2.125\n```\n",
        "# points for a pile (D in mm)\nx,y\n1.5,-2\n1234,-0.125\nEnd of data\n",
        "All dimensions mm\nx,y\n1500,-2000\n1234000,-125\n",
        "id,x,y,unit\n#1,1500,-2000,mm\nmax,1234000,-125,mm\n",
        "1.5,-2\r1234,-0.125\r",
    ],
)
def test_points_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    np.testing.assert_allclose(read_points(tmp_path / "p.csv"), POINTS, rtol=1e-15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y\n1,5,-2,25\n", "line 2: it has 4 values"),
        ("x;y\n1,234;5\n", 'line 2, column "x": "1,234" is ambiguous'),
        ("x;y\n1.234;5,5\n", "ambiguous"),
        ("x,y\n1,2\n3,\n", 'line 3, column "y"'),
        ("x,y\n1,\n3,4\n", 'line 2, column "y"'),
        ("x,y\n1,2\n#DIV/0!,4\n", 'line 3, column "x"'),
        ("x,y\n1,nan\n", '"nan" is not a number'),
        ("x,y\nn/a,n/a\n1,2\n", "n/a"),
        ("x,y\nfoo,baz\n1,2\n", 'line 2, column "x": "foo" is not a number'),
        ("name,x,y\nGate,#N/A,-0.25\nWell,2,-1\n", 'line 2, column "x": "#N/A" is not a number'),
        ("#N/A,1\n2,3\n", "line 1, column 1"),
        ("x,y\nm,chains\n1,2\n", '"chains" is no unit'),
        ("Unit: chains\nx,y\n1,2\n", '"chains" is no unit'),
        ('x,y,name\n1,2,"a\n3,4,b\n', "line 2: a quotation mark is not closed"),
        ("x (mm),y\nm,m\n1,2\n", '"mm or m" is no unit'),
        ("east,north\n1,2\n", "Its columns are: east, north"),
        ("x,y,X\n1,2,3\n", 'two columns named "x"'),
        ("x (kg),y\n1,2\n", "no unit"),
        ("x,y\n", "no rows of numbers"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(InputError) as refusal:
        points_in(parse_table(text, "p.csv"))
    assert cause in str(refusal.value)


@settings(max_examples=300)
@given(st.sampled_from(["", "x,y\n", "x;y\n"]), st.text('0123456789.,;\t\n\r "-e#x\0(', max_size=30))
def test_any_text_gives_points_or_a_message(header, body):
    with suppress(InputError):
        assert np.isfinite(points_in(parse_table(header + body, "p.csv"))[0]).all()


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    write_csv(tmp_path / "out.csv", [["=1+1", "@a", "-b", 'c,"d"', -0.1]])
    assert (tmp_path / "out.csv").read_text() == '\'=1+1,\'@a,\'-b,"c,""d""",-0.1\n'


@pytest.mark.parametrize(("heading", "start"), [("uy (µm)", b"\xef\xbb\xbfuy"), ("uy (mm)", b"uy")])
def test_only_headings_outside_ascii_get_a_byte_order_mark(tmp_path, heading, start):
    write_csv(tmp_path / "out.csv", [[heading], [1.0]])
    assert (tmp_path / "out.csv").read_bytes().startswith(start)


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_target_that_another_program_holds_is_tried_again(tmp_path, monkeypatch, refusals):
    attempts, replace = [], Path.replace

    def held(scratch, target):
        attempts.append(target)
        if len(attempts) <= refusals:
            raise PermissionError(13, "Access is denied")
        return replace(scratch, target)

    (tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(OSError, match="open in Excel") if refusals > 2 else nullcontext():
        write_csv(tmp_path / "out.csv", [["new"]])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old" if refusals > 2 else "new\n"]


def test_a_workbook_with_nothing_but_cells():
    assert read_points(INPUTS / "points.xlsx").tolist() == [[1.5, -0.25]]


def test_a_workbook_with_a_cover_sheet_a_margin_and_numbers_as_text(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Survey", "of the site"])
    sheet = book.create_sheet("Geophones")
    for row in ([], [None, "Line A"], [None, "x\n(mm)", "y"], [None, 1.234, "-2,5"], [None, 1500, -0.125]):
        sheet.append(row)
    book.create_sheet("Old").append([7, 8])
    book.save(tmp_path / "p.xlsx")
    table = read_table(tmp_path / "p.xlsx")
    np.testing.assert_allclose(points_in(table)[0], [[1.234e-3, -2.5], [1.5, -0.125]])
    assert table.notes == ('The sheet "Geophones" of p.xlsx was read, and not: Old.',)


@pytest.mark.parametrize(("cell", "cause"), [("#N/A", '"#N/A" is not a number'), ("=1+1", '"=1.1" is not a number')])
def test_a_workbook_cell_without_a_value_is_named(tmp_path, cell, cause):
    book = openpyxl.Workbook()
    for row in (["x", "y"], [cell, 1], [2, 3]):
        book.active.append(row)
    book.save(tmp_path / "p.xlsx")
    with pytest.raises(InputError, match=f'line 2, column "x": {cause}'):
        read_points(tmp_path / "p.xlsx")


@pytest.mark.parametrize(
    ("content", "cause"), [(b"PK\x03\x04 cut", "damaged"), (b"\xd0\xcf\x11\xe0", "old or password")]
)
def test_other_workbooks_are_refused(tmp_path, content, cause):
    (tmp_path / "p.xlsx").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path / "p.xlsx")


@pytest.mark.parametrize(
    ("text", "note"),
    [("Units: ft\nx,y\n1,2", "read in ft"), ("x (mm),y\n1,2", "read in m."), ("1.5\n1,2\n3,4", '"1.5", was left out')],
)
def test_what_is_assumed_or_left_out_is_noted(text, note):
    assert note in points_in(parse_table(text, "p.csv"))[1][0]


def test_a_unit_in_a_cells_format_counts(tmp_path):
    book = openpyxl.Workbook()
    book.active["B2"], book.active["C2"] = 1500, -0.25
    book.active["B2"].number_format = '0 "mm"'
    book.save(tmp_path / "p.xlsx")
    assert read_points(tmp_path / "p.xlsx").tolist() == [[1.5, -0.25]]
