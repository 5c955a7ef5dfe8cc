import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbfem_gui import InputError
from sbfem_gui.model.frequencies import Range, as_range
from sbfem_gui.model.numbers import format_number, parse_number, parse_numbers


@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1e10", "Pa", 1e10), ("10 GPa", "Pa", 1e10), ("10gpa", "Pa", 1e10), ("30 N/mm²", "Pa", 3e7),
        ("0,5", "", 0.5), ("0.5", "", 0.5), (",5", "", 0.5), ("0,125", "", 0.125), ("5 %", "", 0.05),
        ("1e-9", "", 1e-9),
        ("−2,5 mm", "m", -0.0025), ("3 µm", "m", 3e-6), ("1 234,5", "m", 1234.5), ("1,234.5", "m", 1234.5),
        ("1.234,5", "m", 1234.5), ("1,000,000", "", 1e6), ("1,234e3", "", 1234),
        ("1.8 t/m3", "kg/m³", 1800), ("90°", "°", 90),
    ],
)  # fmt: skip
def test_numbers_mean_the_same_in_every_locale(text, unit, value, decimal):
    assert parse_number(text, unit, decimal) == value


@pytest.mark.parametrize(
    ("text", "decimal", "cause"),
    [
        ("1,234", ".", "ambiguous"), ("1,234", ",", "ambiguous"), ("1.234", ",", "ambiguous"),
        ("5 mpa", ".", "ambiguous"),
        ("1.2.3", ".", "not a number"), ("1 2", ".", "not a number"), ("nan", ".", "not a number"),
        ("", ".", "needed"),
        ("1e999", ".", "too large"), ("3 Hz", ".", "no unit"), ("1e", ".", "no unit"),
    ],
)  # fmt: skip
def test_refusals(text, decimal, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text, "Pa", decimal)


@pytest.mark.parametrize("text", ["1.5; 25; 2 kHz", "1,5 25 2000", "1,5, 25, 2 kHz", "1.5,25,2000", "1,5;25;2e3;"])
def test_lists(text):
    assert parse_numbers(text, "Hz") == [1.5, 25, 2000]


@given(
    st.floats(-1e20, 1e20).filter(lambda x: not 0 < abs(x) < 1e-20),
    st.sampled_from(["", "m", "Pa", "Hz", "N·m/m", "°"]),
    st.sampled_from(".,"),
)
def test_what_is_written_is_read_back(value, unit, decimal):
    assert parse_number(format_number(value, unit, decimal=decimal), unit, decimal) == pytest.approx(
        value, rel=1e-11, abs=0
    )


@given(st.text("0123456789.,;eE+-− 'kPa%٣²", max_size=12))
def test_any_text_gives_numbers_or_a_message(text):
    try:
        assert all(abs(value) <= 1e30 for value in parse_numbers(text, "Pa"))
    except InputError as error:
        assert str(error)


@pytest.mark.parametrize("spacing", ["linear", "logarithmic"])
def test_a_range_is_recognised_in_its_list(spacing):
    wanted = Range(spacing, 0.7, 33.0, 41)
    assert as_range(wanted.frequencies()) == wanted
    assert as_range((*wanted.frequencies(), 100)) is None
