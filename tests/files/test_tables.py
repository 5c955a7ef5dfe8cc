from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbfem_gui import InputError
from sbfem_gui.files.tables.reading import parse_table, points_in, read_points
from sbfem_gui.files.tables.writing import write_csv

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
        assert np.isfinite(points_in(parse_table(header + body, "p.csv"))).all()


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    write_csv(tmp_path / "out.csv", [["=1+1", "@a", "-b", 'c,"d"', -0.1]])
    assert (tmp_path / "out.csv").read_text() == '\'=1+1,\'@a,\'-b,"c,""d""",-0.1\n'
