"""Curves of G/Gmax and damping: their values, their checks, and the edits and files that must keep them."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Curves, Ground, InputError, Layer, Material, Model, Settings, Signal, Wave
from sbfem_gui.files.python_text import to_python
from sbfem_gui.model.checks.softening import softening_problems
from sbfem_gui.model.edits import layers
from sbfem_gui.model.edits.curves import with_darendeli
from sbfem_gui.model.edits.parameters import parameter_renamed, with_parameter
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.expressions import formula
from sbfem_gui.model.laying import lay
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.curves import describe_bulk, describe_course, properties_at, softened
from sbfem_gui.render.report.description import describe_model

TABLE = Curves(strain=(1e-6, 1e-4, 1e-2), modulus=(1, 0.9, 0.1), damping=(0.01, 0.03, 0.21))
CLAY, TOP = Curves(plasticity=30, ocr=2), Item("layers", 0)


def site(curves, water_depth=2.0):
    return Model(
        materials={"soil": Material(1e8, 0.3, 1800, 0.02, curves=curves), "rock": Material(5e9, 0.25, 2300, 0.01)},
        ground=Ground((Layer("soil", 10), Layer("rock")), water_depth=water_depth),
        waves=(Wave("SV"),),
        signal=Signal(ricker=3),
    )


def test_darendeli_gives_his_published_values():
    curves = Curves(plasticity=30, stress=0.25 * 101325)
    modulus, damping = properties_at(curves, [0.0022e-2, 1e-2])
    assert modulus == pytest.approx([0.936, 0.050], abs=1e-3)
    assert 100 * damping == pytest.approx([2.476, 21.542], rel=2e-3)


def test_darendeli_takes_the_stress_of_the_place_unless_he_has_his_own():
    """Sand at one atmosphere has a reference strain of 0.0352 %, and 0.8005 % of damping at rest."""
    modulus, damping = properties_at(Curves(plasticity=0), [0, 0.0352e-2], 101325)
    assert [*modulus, damping[0]] == pytest.approx([1, 0.5, 0.008005], rel=1e-6)
    assert properties_at(Curves(plasticity=0, stress=101325), 0.0352e-2, 5e5)[0] == pytest.approx(0.5)
    assert "one half at a strain of 0.035 %" in describe_course(Curves(plasticity=0, stress=101325))


def test_a_table_is_straight_in_log_strain_and_level_beyond():
    modulus, damping = properties_at(TABLE, [0, 1e-3, 0.2])
    np.testing.assert_allclose([modulus, damping], [[1, 0.5, 0.1], [0.01, 0.12, 0.21]])
    assert describe_course(TABLE) == "G/Gmax falls to one half at a strain of 0.1 %. Damping goes from 1 % to 21 %."


@pytest.mark.parametrize(
    ("poisson", "plane", "share"), [(0.49, "strain", 1), (0.3, "strain", 0.5), (0.49, "stress", 0.5)]
)
def test_only_saturated_soil_keeps_its_pressure_speed(poisson, plane, share):
    before = Material(1e8, poisson, 1900)
    after = softened(before, plane, 0.25, 0.1)
    assert shear_speed(after) == pytest.approx(shear_speed(before) / 2)
    assert pressure_speed(after, plane) == pytest.approx(share * pressure_speed(before, plane))
    assert after.damping == 0.1
    assert ("keeps its P speed" in describe_bulk(before, plane)) == (share == 1)


@pytest.mark.parametrize(
    ("model", "text", "is_blocking"),
    [
        (site(Curves()), "either", True),
        (site(replace(TABLE, plasticity=10)), "either", True),
        (site(replace(TABLE, modulus=(1, 0.5))), "3 strains, 2 moduli", True),
        (site(replace(TABLE, strain=(0, 1e-4, 1e-2))), "positive and rising", True),
        (site(replace(TABLE, strain=(1e-4, 1e-2, 1))), "Strain is a fraction", True),
        (site(replace(TABLE, modulus=(100, 90, 10))), "G/Gmax of 100", True),
        (site(replace(TABLE, damping=(1, 3, 21))), "0.05 is 5 %", True),
        (site(replace(TABLE, ocr=2)), "would not count", True),
        (site(replace(CLAY, plasticity=-1)), "plasticity index", True),
        (site(replace(CLAY, ocr=0.5)), "overconsolidation", True),
        (site(replace(CLAY, stress=100)), "100 kPa is 100000", True),
        (site(CLAY, water_depth=-1), "water table", True),
        (replace(site(CLAY), geometry="axisymmetric"), "only in a plane model", True),
        (site(replace(CLAY, plasticity=0.3)), "30, and not 0.3", False),
        (site(replace(TABLE, strain=(1e-4, 1e-2, 0.3))), "typed in percent", False),
        (site(Curves(strain=(1e-4, 0.01, 0.3), modulus=(1, 0.7, 0.1), damping=(0.01, 0.05, 0.2))), "percent?", False),
        (site(replace(TABLE, strain=(1e-8, 1e-6, 1e-4))), "strains' unit", False),
        (site(replace(TABLE, damping=(1e-4, 3e-4, 21e-4))), "damping's unit", False),
        (site(replace(TABLE, modulus=(0.9, 1, 0.1))), "rises", False),
        (replace(site(CLAY), ground=Ground((Layer("soil"),))), "half-space", False),
    ],
)
def test_what_is_wrong_or_doubtful_is_named(model, text, is_blocking):
    (problem,) = softening_problems(model)
    assert text in problem.message
    assert problem.blocking == is_blocking


def test_only_a_layer_table_gives_the_stress():
    assert not [*softening_problems(site(CLAY)), *softening_problems(site(TABLE))]
    drawn = lay(site(CLAY)).model
    assert any('needs a "stress"' in problem.message for problem in softening_problems(drawn))
    assert not list(softening_problems(replace(drawn, solver=Settings(softening=False))))
    with pytest.raises(InputError, match="stress is needed"):
        with_darendeli(drawn, Item("materials", "soil"), stress=None)


@pytest.mark.parametrize("curves", [TABLE, CLAY, Curves(plasticity=0, stress=5e4)])
def test_files_and_scripts_keep_curves(curves, tmp_path):
    model = replace(site(curves, water_depth=0.0), solver=Settings(strain_ratio=0.5, softening=False))
    sbfem_gui.save(model, tmp_path / "site.sbfem")
    assert sbfem_gui.load(tmp_path / "site.sbfem") == model
    for own in (model, layers.with_layer_constant(model, 0, "shear_speed", 200)):
        names = {}
        exec(to_python(own).replace("solve(model)", "None"), names)
        assert sbfem_gui.vary(names["model"]) == own


def test_curves_and_the_water_table_follow_parameters():
    model = replace(site(None, formula("index / 10", 2.0)), parameters={"index": 20.0})
    model = with_darendeli(model, TOP, plasticity=formula("index", 20.0))
    model = with_parameter(parameter_renamed(model, "index", "ip"), "ip", 45)
    assert (model.materials["soil"].curves.plasticity, model.ground.water_depth) == (45, 4.5)


def test_edits_of_layers_keep_curves_and_the_water_table():
    model = layers.with_layer_above(site(CLAY), 0)
    model = layers.with_layer_constant(layers.with_thickness(model, 0, 4), 0, "pressure_speed", 1500)
    model = layers.with_level(layers.layer_renamed(layers.without_layers(model, [1]), 0, "clay"), 5)
    assert (model.materials["clay"].curves, model.ground.water_depth) == (CLAY, 2)
    assert layers.with_ground(model).ground.water_depth == 2


def test_a_layer_gets_curves_without_the_others_of_its_material():
    model = replace(site(None), ground=Ground((Layer("soil", 10), Layer("soil"))))
    model = with_darendeli(model, TOP, plasticity=15)
    assert [model.materials[layer.material].curves for layer in model.layers] == [Curves(plasticity=15), None]


def test_the_report_says_how_the_soil_softens():
    page = "".join(describe_model(replace(site(CLAY), solver=Settings(strain_ratio=0.55))))
    assert all(text in page for text in ("PI 30 %, OCR 2", "from the depth", "is 2 m below", "0.55 times", "Poisson"))
    assert "<td>0.01</td><td>0.9</td><td>3</td>" in "".join(describe_model(site(TABLE)))
    assert "analysis is linear" in "".join(describe_model(replace(site(CLAY), solver=Settings(softening=False))))
