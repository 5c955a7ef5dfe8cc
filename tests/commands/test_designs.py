"""Variants, parameters and studies, from the command line and from Python."""

import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Footing, Ground, InputError, Layer, Material, Model, Subdomain, Variant
from sbfem_gui.files.results_file import open_results
from tests import oracles
from tests.builders import SAND, column_designs, error


@pytest.fixture
def table(run):
    """The columns that a command prints, by their headings. The column of soil is in m.sbfem."""
    sbfem_gui.save(column_designs(), "m.sbfem")

    def columns(*arguments):
        status, output, messages = run(*arguments)
        assert status == 0, messages
        return {heading: cells for heading, *cells in zip(*csv.reader(output.splitlines()), strict=True)}

    return columns


def numbers(cells):
    return np.array(cells, float)


def motion(height, frequency, y):
    return oracles.column_motion(SAND, height, frequency, [(0, y)])[0, 1]


def level(height, y, band, thirds=1):
    """The rms of vy."""
    edges = np.linspace(*10 ** ((band + np.array([-0.5, 0.5]) * thirds) / 10), 301)
    speeds = [2 * np.pi * own * abs(motion(height, own, y)) for own in (edges[1:] + edges[:-1]) / 2]
    return np.sqrt(np.mean(np.square(speeds)) / 2)


@pytest.mark.parametrize(
    ("options", "heights", "names"),
    [
        (["--variant", "short"], [6], {}),
        (["--set", "height=7"], [7], {}),
        (["--variant", "short", "--set", "height=7"], [7], {}),
        (["--all-variants"], [8, 6], {"variant": ["as drawn", "short"]}),
        (["--all-variants", "--set", "height=7"], [7, 6], {"variant": ["as drawn", "short"]}),
        (["--all-variants", "--set", "height=6"], [6, 6], {"variant": ["as drawn", "short"]}),
        (["--study", "height=9,5.5"], [9, 5.5], {"height": ["9.0", "5.5"]}),
    ],
)
def test_each_design_has_its_own_rows(table, options, heights, names):
    found = table("solve", "m.sbfem", "--csv", "-", *options)
    expected = [motion(height, frequency, y) for height in heights for frequency in (20, 25) for y in (height, 3)]
    assert numbers(found["uy_re"]) + 1j * numbers(found["uy_im"]) == pytest.approx(expected, rel=1e-3)
    assert {heading: found[heading][::4] for heading in list(found)[13:]} == names


@pytest.mark.parametrize(("options", "heights"), [(["--all-variants"], [8, 6]), (["--study", "height=7"], [7])])
def test_bands_with_insertion_losses(table, options, heights):
    found = table("solve", "m.sbfem", "--bands", "-", "--against", "short", *options)
    own, short = (
        np.array([level(height, y, band) for height in these for band in (13, 14) for y in (height, 3)])
        for these in (heights, [6] * len(heights))
    )
    assert found["band centre (Hz)"][:4] == ["20.0", "20.0", "25.0", "25.0"]
    assert numbers(found["vy rms (m/s)"]) == pytest.approx(own, rel=0.011)
    assert numbers(found["vy rms level (dB re 1 nm/s)"]) == pytest.approx(20 * np.log10(own / 1e-9), abs=0.1)
    assert numbers(found['insertion loss against "short" (dB)']) == pytest.approx(20 * np.log10(short / own), abs=0.1)


def test_octaves(table):
    sbfem_gui.save(column_designs(frequencies=(16,)), "m.sbfem")
    found = table("solve", "m.sbfem", "--bands", "-", "--octaves")
    assert numbers(found["vy rms (m/s)"]) == pytest.approx([level(8, y, 12, 3) for y in (8, 3)], rel=0.011)


def test_a_point_that_one_design_lacks_has_no_value_there_and_a_warning(run, tmp_path):
    sbfem_gui.save(column_designs(), "m.sbfem")
    (tmp_path / "at.csv").write_text("x,y\n1,7\n")
    status, output, messages = run("solve", "m.sbfem", "--at", "at.csv", "--all-variants")
    assert status == 0
    assert [row["uy_re"] == "nan" for row in csv.DictReader(output.splitlines())] == [False, False, True, True]
    assert "outside the model" in messages.partition("short:")[2]


def test_impedances_keep_their_columns_when_a_variant_has_a_footing_less(table):
    model = column_designs(frequencies=(5,), loads=(), probes=(), variants=(Variant("bare", without=("block",)),))
    model = replace(
        model,
        points=model.points | {"F": (1, 8), "G": (3, 8), "H": (3, 9), "I": (2, 9)},
        subdomains=(*model.subdomains, Subdomain("block", "soil", tuple("EGHI"), footing="block")),
        footings=(Footing("plate", ("D", "F"), (0.5, 8), (0, -1)), Footing("block", reference=(2.5, 8))),
        solver=sbfem_gui.Settings(tolerance=0.05),
    )
    sbfem_gui.save(model, "m.sbfem")
    found = table("solve", "m.sbfem", "--impedance", "-", "--all-variants")
    assert (found["footing"], found["variant"]) == (["plate", "block", "plate"], ["as drawn", "as drawn", "bare"])


def test_storing_one_variant_keeps_those_stored_before(table, tmp_path):
    def stored(*options):
        table("solve", "m.sbfem", "--store", *options)
        findings, note = open_results(sbfem_gui.load("m.sbfem"), tmp_path / "m.sbfem")
        assert not note
        return [name for name, solution in findings.solutions.items() if solution.is_complete]

    assert stored("--variant", "short") == ["short"]
    assert stored() == ["as drawn", "short"]
    sbfem_gui.save(column_designs(frequencies=(9,)), "m.sbfem")
    assert stored() == ["as drawn"]
    assert stored("--all-variants") == ["as drawn", "short"]


def test_dispersion_of_a_layer_on_bedrock_and_of_a_half_space(table):
    soil = {"soil": Material(2.5 * 2000 * 200**2, 0.25, 2000)}
    model = Model(materials=soil, ground=Ground((Layer("soil", "h"),)), parameters={"h": 1}, frequencies=(20, 40))
    sbfem_gui.save(model, "m.sbfem")
    found = table("dispersion", "m.sbfem", "--set", "h=10", "--modes", "2")
    for mode, cut_off in enumerate((5, 15)):
        expected = 200 / np.sqrt(1 - (cut_off / np.array([20, 40])) ** 2)
        assert numbers(found[f"Love mode {mode} (m/s)"]) == pytest.approx(expected, rel=1e-4)
    sbfem_gui.save(replace(model, ground=Ground((Layer("soil"),))), "m.sbfem")
    found = table("dispersion", "m.sbfem")
    assert numbers(found["Rayleigh mode 0 (m/s)"]) == pytest.approx(200 * np.sqrt(2 - 2 / np.sqrt(3)), rel=1e-4)
    assert found["Love mode 0 (m/s)"] == ["nan", "nan"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("solve --variant shrot", 'no variant "shrot". Did you mean "short"'),
        ("check --variant tall", 'It has "short"'),
        ("solve --set hieght=3", 'no parameter "hieght"'),
        ("solve --set height", "NAME=VALUE"),
        ("solve --set height=tall", "--set height:"),
        ("solve --set height=nan", "--set height:"),
        ("solve --study height=", "--study height:"),
        ("solve --study depth=1,2", 'no parameter "depth"'),
        ("solve --study height=4,0", "height = 0"),
        ("solve --all-variants --variant short", "not both"),
        ("solve --against short", "need --bands"),
        ("solve --bands - --against tall", 'no variant "tall"'),
        ("solve --bands - --octaves", "no such band"),
        ("solve --bands - --field s1", "no rms value"),
        ("solve --store --set height=3", "--store"),
        ("solve --all-variants --vtk out", "one design"),
        ("dispersion", "has none"),
        ("dispersion --modes 0", "--modes"),
    ],
)
def test_misuse_is_refused_before_anything_is_solved(run, arguments, complaint):
    sbfem_gui.save(column_designs(), "m.sbfem")
    command, *options = arguments.split()
    status, output, messages = run(command, "m.sbfem", *options)
    assert status == 2
    assert complaint in output + messages
    assert "unknowns" not in messages


def test_insertion_loss_needs_the_same_bands(run):
    variants = (Variant("higher", {"f": 40}),)
    sbfem_gui.save(column_designs(parameters={"height": 8, "f": 20}, frequencies=("f",), variants=variants), "m.sbfem")
    status, _, messages = run("solve", "m.sbfem", "--bands", "-", "--against", "higher")
    assert status == 2
    assert "the same bands" in messages


def test_vary_takes_the_variant_and_then_the_values():
    model = column_designs(variants=(Variant("half", {"height": "height / 2"}),))
    varied = sbfem_gui.vary(model, "half"), sbfem_gui.vary(model, "half", height=np.float32(3)), model
    assert [own.points["C"][1] for own in varied] == [4, 3, 8]
    for values in ({"height": "tall"}, {"height": np.inf}, {"height": None}, {"depth": 1}):
        with pytest.raises(InputError, match=next(iter(values))):
            sbfem_gui.vary(model, **values)


def test_variants_are_solved_together_on_an_executor():
    fractions = []
    with ThreadPoolExecutor(2) as executor:
        every = sbfem_gui.solve_variants(column_designs(), executor=executor, progress=fractions.append)
    assert list(every) == ["as drawn", "short"]
    assert max(fractions) == pytest.approx(1)
    for results, height in zip(every.values(), (8, 6)):
        assert error(results.displacement([(1, 3)])[:, 0, 1], [motion(height, own, 3) for own in (20, 25)]) < 1e-3


def test_a_variant_that_cannot_be_solved_is_named():
    with pytest.raises(InputError, match='Variant "flat"'):
        sbfem_gui.solve_variants(column_designs(variants=(Variant("flat", {"height": 0}),)))
