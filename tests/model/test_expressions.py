"""Expressions of parameters, and "Copy as Python"."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbfem_gui
from sbfem_gui import InputError, Load, MaterialEntry, Spectrum
from sbfem_gui.files.model_file import to_text
from sbfem_gui.files.python_text import to_python
from sbfem_gui.model.expressions import Formula, evaluate, formula, read_entry
from sbfem_gui.model.sums import combined
from tests.builders import CASES, column_designs

VALUES = {"gap": 3.0, "höhe": 2.0}
MODELS = [*sorted((Path(__file__).parents[2] / "resources/examples").glob("*.sbfem")), *sorted(CASES.glob("*.sbfem"))]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("gap + 0.8", 3.8),
        ("1 + 2 * gap", 7),
        ("(1 + 2) * gap", 9),
        ("10 - gap - 2", 5),
        ("12 / gap / 2", 2),
        ("-gap^2", -9),
        ("2 ** gap ** 2", 512),
        ("2^-1", 0.5),
        ("−höhe × 1e-1", -0.2),
        ("max(gap, 1, höhe) - sqrt(abs(-16))", -1),
        ("tan(radians(45)) + cos(pi)", 0),
    ],
)
def test_arithmetic(text, value):
    assert evaluate(text, VALUES) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("__import__('os').getcwd()", "no parameter"),
        ("gap.real", "out of place"),
        ("[gap][0]", "out of place"),
        ("gap if gap else 1", "out of place"),
        ("lambda: 1", "no parameter"),
        ("gap(1)", "out of place"),
        ("gap // 2", "out of place"),
        ("gapp", 'Did you mean "gap"'),
        ("nan", "no parameter"),
        ("9**9**9**9", "too large"),
        ("1e999 - 1e999", "too large"),
        ("1 / (gap - 3)", "divides by zero"),
        ("(-8) ^ 0.5", "no real value"),
        ("sqrt(1, 2)", "wrong number"),
        ("(gap", "not closed"),
        ("", "ends too early"),
        ("(" * 400 + "1" + ")" * 400, "nested deeper"),
        ("1+" * 600 + "1", "longer than"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_arithmetic_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        evaluate(text, VALUES)


@given(st.lists(st.sampled_from([*"+-*/^(),;. 09e²", "gap", "min(", "sqrt(", "1e308"]), max_size=10).map("".join))
def test_whatever_is_typed_is_a_finite_number_or_is_refused(text):
    try:
        value = read_entry(text, "m", ".", VALUES)
    except InputError:
        return
    assert abs(value) <= 1e30


EXPRESSIONS = st.recursive(
    st.sampled_from(["gap", "höhe", "2", "0.25", "1e-1", "gap^2", "2^höhe", "1/gap", "min(gap, 4 - höhe)"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{} + {}", "{}-{}", "{}*{}", "-{}", "({})", "{}/höhe"]), inner, inner
    ),
    max_leaves=5,
)


@given(EXPRESSIONS, EXPRESSIONS, st.sampled_from([1, -1, 0.5, -3]))
def test_a_sum_of_formulas_follows_its_parameters(first, second, weight):
    total = combined(*((own, formula(text, evaluate(text, VALUES))) for own, text in ((1, first), (weight, second))))
    for values in (VALUES, {"gap": 1.7, "höhe": 0.6}):
        found = evaluate(total.text, values) if isinstance(total, Formula) else total
        assert found == pytest.approx(evaluate(first, values) + weight * evaluate(second, values), abs=1e-9)


def parametric():
    return column_designs(
        title="\"'\\\n{x}",
        materials={"soil": MaterialEntry(shear_speed="25 * height", pressure_speed=400, density=2000, damping="0 * 1")},
        loads=(Load(("C", "D"), pressure="1e3 * height", spectrum=Spectrum(rated="height")),),
    )


def test_a_file_keeps_its_expressions(tmp_path):
    sbfem_gui.save(parametric(), path := tmp_path / "m.sbfem")
    sbfem_gui.save(model := sbfem_gui.vary(sbfem_gui.load(path), height=4), path)
    content = json.loads(path.read_text())
    assert (content["points"]["C"], content["materials"]["soil"]["shear_speed"]) == ([4, "height"], "25 * height")
    assert (model.points["C"], model.loads[0].pressure) == ((4, 4), 4000)
    # E = G (3M − 4G) / (M − G), with G = 20 MPa and M = 320 MPa.
    assert model.materials["soil"].young == pytest.approx(2e7 * 880 / 300)


def test_a_bad_expression_in_a_file_is_named_with_its_place(tmp_path):
    sbfem_gui.save(replace(parametric(), points={"A": (0, "1 / (height - 8)")}), path := tmp_path / "m.sbfem")
    with pytest.raises(InputError, match=r'points "A".*divides by zero'):
        sbfem_gui.load(path)


@pytest.mark.parametrize("path", [None, *MODELS], ids=lambda path: path.stem if path else "parametric")
def test_the_python_text_builds_the_same_model(path, monkeypatch):
    model, names = sbfem_gui.load(path) if path else parametric(), {}
    # What `solve` does to a model first.
    monkeypatch.setattr(sbfem_gui, "solve", sbfem_gui.vary)
    exec(to_python(model), names)
    assert names["results"] == model
    assert to_text(names["model"]) == to_text(model)
