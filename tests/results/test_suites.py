"""Variants with records of their own, and the mean over them."""

from dataclasses import replace

import numpy as np
import pytest

from sbfem_gui import InputError, Probe, Signal, Variant, load, save, vary
from sbfem_gui.cli import main
from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.files.python_text import to_python
from sbfem_gui.files.results_file import open_results
from sbfem_gui.model import limits
from sbfem_gui.model.checks import examine
from sbfem_gui.model.edits.suites import under_every_record, with_suite_member
from sbfem_gui.model.schema import evaluated
from sbfem_gui.model.variants import designs
from sbfem_gui.render.report.description import describe_model
from sbfem_gui.results.designs import prepared
from sbfem_gui.results.findings import Kept
from sbfem_gui.results.plots.comparison import Comparison
from sbfem_gui.results.plots.means import describe_means
from sbfem_gui.results.plots.plotting import Choices, Plotting
from sbfem_gui.results.plots.reading import FITTED, Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.suites import suites_of
from sbfem_gui.runtime.monitor import SILENT
from tests.records import G
from tests.suites import HIGHEST, PERIODS, RECORDS, SUITE, mean_spectrum

A, B, C = RECORDS
DEEP = {"depth": 12.0}


def with_variants(*variants, **changes):
    return evaluated(replace(SUITE, variants=variants, **changes))


def test_a_record_follows_the_model_unless_it_says_otherwise():
    model = with_variants(Variant("follows", signal=B), Variant("own", signal=replace(B, of="displacement", highest=2)))
    script = {}
    exec(to_python(model).replace("results = solve(model)", ""), script)
    for copy in (model, from_text(to_text(model)), script["model"]):
        assert vary(copy, "follows").signal == replace(B, of="acceleration", highest=HIGHEST)
        assert vary(copy, "own").signal == replace(B, highest=2)
    assert vary(replace(model, signal=replace(model.signal, highest="depth")), "follows", depth=3).signal.highest == 3


def test_making_a_variant_does_not_go_through_the_records():
    model = evaluated(SUITE)
    assert vary(model, "b", depth=7).signal.values is model.variants[0].signal.values


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (with_variants(Variant("v", signal=B), signal=None, frequencies=(1,)), "the model has none"),
        (with_variants(Variant("v", signal=replace(B, step=None))), 'needs the "step"'),
        (with_variants(Variant("v", signal=replace(B, highest=1))), "are dropped"),
        (with_variants(Variant("v", signal=replace(B, of="velocity"))), "that of the model is of acceleration"),
    ],
)
def test_what_is_wrong_with_a_record_names_its_variant(model, words):
    assert any(str(own).startswith('Variant "v"') and words in str(own) for own in examine(model).problems)


def test_records_that_differ_in_one_sample_share_no_solution():
    other = replace(B, values=(*B.values[:-1], 1e-3))
    solutions = prepared(designs(with_variants(*(Variant(f"{i}", signal=own) for i, own in enumerate((B, other, B))))))
    assert solutions["0"] is solutions["2"] and solutions["0"] is not solutions["1"]


def test_only_designs_that_differ_in_nothing_but_the_record_form_a_suite():
    model = with_variants(
        Variant("b", signal=B),
        Variant("b again", signal=replace(B, name="copy", highest=4)),
        Variant("deep", DEEP, signal=C),
        Variant("moved", {"x": 1}, signal=C),
        parameters={"depth": 6, "x": 0},
        probes=(Probe(("x", 0)),),
    )
    assert suites_of(designs(model)) == {"geometric mean of 2: as drawn": ["as drawn", "b"]}


def test_a_variant_is_repeated_under_each_record_once():
    model = under_every_record(with_variants(*SUITE.variants, Variant("deep", DEEP)), 2, "as drawn")
    assert [*suites_of(designs(model)).values()] == [["as drawn", "b", "c"], ["deep", "deep, b", "deep, c"]]
    with pytest.raises(InputError, match="already"):
        under_every_record(model, 2, "as drawn")


def test_a_suite_cannot_outgrow_the_model_file():
    with pytest.raises(InputError, match="samples in all"):
        with_suite_member(SUITE, "long", Signal(step=0.01, values=(1.0,) * limits.SAMPLES), "as drawn")


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """Two depths under two records, from the command line: the table, and the stored results."""
    path = tmp_path_factory.mktemp("suite") / "site.sbfem"
    save(with_variants(Variant("b", signal=B), Variant("deep", DEEP), Variant("deep b", DEEP, signal=B)), path)
    assert main(["solve", str(path), "--all-variants", "--store", "--spectra", str(path.with_suffix(".csv"))]) == 0
    table = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", names=True, dtype=None, encoding="utf-8-sig")
    return table, load(path), open_results(load(path), path)[0]


def plot_of(kind, model, findings, shown="as drawn"):
    viewed = Reading(QUANTITIES["az"], FITTED, "")
    source = "top" if kind != "peaks" else None
    return Plotting(model, findings.runs(model), shown, Choices(), viewed, 1.0).make(kind, source, SILENT)


def test_the_table_and_the_plot_have_a_mean_for_each_geometry(solved):
    table, model, findings = solved
    spectra, ratios = (
        {own.label: own.y[np.isin(own.x, PERIODS)] for own in panel.series if own.style != "member"}
        for panel in plot_of("spectra", model, findings).panels
    )
    given = mean_spectrum([A, B])
    assert len(spectra) == 3 and G * spectra["input az: rock outcrop, mean of 2"] == pytest.approx(given, rel=0.01)
    for name, depth in (("geometric mean of 2: as drawn", 6), ("geometric mean of 2: deep", 12)):
        expected = mean_spectrum([A, B], depth)
        rows = table[(table["variant"] == name) & np.isin(table["period"], PERIODS)]
        assert rows["psa_z"] == pytest.approx(expected, rel=0.01) and not rows["psa_x"].any()
        assert rows["ratio_z"] == pytest.approx(expected / given, rel=0.01)
        assert G * spectra[name] == pytest.approx(expected, rel=0.01)
        assert ratios[name] == pytest.approx(expected / given, rel=0.01)


def test_means_over_different_records_are_said_to_be(solved):
    _, model, findings = solved
    runs = findings.runs(model)
    assert "like for like" not in " ".join(describe_means(Comparison(runs, runs[0])))
    runs[-1] = runs[-1]._replace(solution=Solution(vary(SUITE, "c", **DEEP)))
    assert "not like for like" in " ".join(describe_means(Comparison(runs, runs[0])))


def test_the_report_lists_each_record_as_text():
    report = "".join(describe_model(with_variants(Variant("v", signal=replace(B, name="<b>Quarry")))))
    assert "&lt;b&gt;Quarry: a record of 250 samples, 0.02 s apart" in report


def test_a_kept_run_is_no_member(solved):
    _, model, findings = solved
    every = findings.solutions
    findings = replace(findings, solutions={"as drawn": every["as drawn"]}, kept=Kept("old", every["b"]))
    styles = [own.style for own in plot_of("spectra", model, findings).panels[0].series]
    assert styles == ["solved", "kept", "reference"]


def test_other_plots_do_not_mix_records(solved):
    _, model, findings = solved
    histories, (given,) = (panel.series for panel in plot_of("history", model, findings, "b").panels)
    assert [own.x[-1] for own in histories] == pytest.approx([3.99, 4.98] * 2)
    assert given.label.endswith(", b") and len(given.x) == len(B.values)
    peaks, losses = ({own.label: own.y for own in panel.series} for panel in plot_of("peaks", model, findings).panels)
    assert [*losses] == ["deep", "deep b"]
    assert np.nanmean(losses["deep b"]) == pytest.approx(20 * np.log10(peaks["b"][0] / peaks["deep b"][0]), abs=0.02)
