"""The results that are stored beside a model."""

import io
import json
import os
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Footing, Variant
from sbfem_gui.files.results_file import open_results, results_path, save_results
from sbfem_gui.model.variants import designs
from sbfem_gui.results.designs import Sweeping, prepared, remember_curves, study_parameter
from sbfem_gui.results.findings import Findings, Kept
from sbfem_gui.results.plots.plotting import Choices, Plotting
from sbfem_gui.results.plots.reading import FITTED, Reading
from sbfem_gui.results.public import Results
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.remembering import remembered
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests import oracles
from tests.builders import ROCK, SAND, column_designs, error

SAMPLE = Path(__file__).parent / "stored-1.sbfem"
CAP = Footing("cap", ("C", "D"), (2, "height"), (0, -4e4))
HEIGHTS = {"as drawn": 8, "short": 6}


def every_curve(findings, model):
    viewed = Reading(QUANTITIES["uy"], FITTED, "amplitude")
    plotting = Plotting(model, findings.runs(model), "as drawn", findings.choices, viewed, 20, findings.study)
    return {
        (kind, source, panel.label, series.label): series.y
        for kind, source in plotting.for_report()
        for panel in plotting.make(kind, source, SILENT).panels
        for series in panel.series
    }


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    model = column_designs(loads=(), footings=(CAP,), bands=True, frequencies=(20,))
    solutions, path = prepared(designs(model)), tmp_path_factory.mktemp("stored") / "column.sbfem"
    for solution in solutions.values():
        solution.run()
        remember_curves(solution, solution.source.probes, SILENT)
    study = study_parameter(model, Sweeping("height", (5,), "as drawn"), SILENT)
    remember_curves(
        kept := solved(replace(model, footings=(replace(CAP, reference=(2, 8), mass=500),))), model.probes, SILENT
    )
    findings = Findings(solutions, Kept("earlier", kept), study, Choices(limit="VC-A"))
    sbfem_gui.save(model, path)
    save_results(findings, model, path)
    return sbfem_gui.load(path), path, every_curve(findings, model)


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr("sbfem_gui.solver.jobs.run", lambda request: pytest.fail("It solved."))


def test_every_curve_comes_back_without_solving(stored, no_solving):
    model, path, curves = stored
    findings, note = open_results(model, path)
    assert (list(findings.solutions), findings.kept.name, note) == (list(HEIGHTS), "earlier", "")
    assert {key[0] for key in curves} == {"bands", "parameter", "line", "impedance"}
    np.testing.assert_equal(every_curve(findings, model), curves)


def test_a_field_comes_back_by_solving_again(stored):
    results = Results(open_results(*stored[:2])[0].solutions["short"])
    assert error(results.displacement([(2, 4)])[0], oracles.column_motion(SAND, 6, 20, [(2, 4)])) < 1e-3


@pytest.mark.parametrize(
    ("changes", "still_shown"),
    [
        ({"materials": {"soil": ROCK}}, []),
        ({"materials": {"soil": replace(SAND, damping=0.0300001)}}, []),
        ({"frequencies": (21,)}, []),
        ({"plane": "stress"}, []),
        ({"footings": (replace(CAP, mass=1),)}, []),
        ({"parameters": {"height": 9}}, ["short"]),
        ({"variants": (Variant("short", {"height": 4}),)}, ["as drawn"]),
    ],
)
def test_results_are_not_shown_for_a_design_that_has_changed(stored, changes, still_shown):
    findings, note = open_results(sbfem_gui.vary(replace(stored[0], **changes)), stored[1])
    assert (list(findings.solutions), findings.kept) == (still_shown, None)
    assert (findings.study is not None) == bool(still_shown)
    assert "has changed" in note


def test_a_new_title_or_probe_is_no_change(stored):
    findings, note = open_results(replace(stored[0], title="Other", probes=()), stored[1])
    assert (list(findings.solutions), note) == (list(HEIGHTS), "")


def test_the_first_format_still_opens(no_solving):
    findings, note = open_results(sbfem_gui.load(SAMPLE), SAMPLE)
    assert not note
    for name, height in HEIGHTS.items():
        found = remembered(findings.solutions[name], np.array([3 + 3j]), [20, 25], True, SILENT)
        motion = np.array([oracles.column_motion(SAND, height, own, [(3, 3)])[0, 1] for own in (20, 25)])
        k = np.array([oracles.wavenumbers(SAND, own)[0] for own in (20, 25)])
        strain, (lame, shear) = motion * k / np.tan(3 * k), oracles.moduli(SAND)
        assert error(found.displacement[:, 0], np.outer(motion, [0, 1, 0])) < 1e-3
        assert error(found.strain[:, 0], np.outer(strain, [0, 1, 0, 0, 0, 0])) < 1e-2
        assert error(found.stress[:, 0], np.outer(strain, [lame, lame + 2 * shear, 0, lame, 0, 0])) < 1e-2
        assert error(QUANTITIES["dilatation"].components(found)[:, 0, 0], strain) < 1e-2


def opened(folder, content):
    results_path(folder / SAMPLE.name).write_bytes(content)
    return open_results(sbfem_gui.load(SAMPLE), folder / SAMPLE.name)


def with_entry(name, change):
    """The sample, with the bytes of one entry changed, or with that entry left out."""
    content = io.BytesIO()
    with zipfile.ZipFile(results_path(SAMPLE)) as old, zipfile.ZipFile(content, "w") as new:
        for own in old.namelist():
            if own != name or change:
                new.writestr(own, change(old.read(own)) if own == name else old.read(own))
    return content.getvalue()


def in_array(change):
    def changed(content):
        np.save(file := io.BytesIO(), change(np.load(io.BytesIO(content))))
        return file.getvalue()

    return changed


def in_index(**changes):
    return lambda content: json.dumps(json.loads(content) | changes)


DAMAGE = {
    "empty": lambda: b"",
    "truncated": lambda: results_path(SAMPLE).read_bytes()[:-200],
    "garbage": lambda: np.random.default_rng(0).bytes(3000),
    "no index": lambda: with_entry("index.json", None),
    "index is a list": lambda: with_entry("index.json", lambda _: "[]"),
    "no such kept run": lambda: with_entry("index.json", in_index(kept=7)),
    "missing array": lambda: with_entry("1/answers.npy", None),
    "short array": lambda: with_entry("0/0/values.npy", lambda content: content[:-16]),
    "text": lambda: with_entry("0/0/values.npy", in_array(lambda array: array.astype(str))),
    "a row less": lambda: with_entry("0/0/values.npy", in_array(lambda array: array[1:])),
    "transposed": lambda: with_entry("0/0/values.npy", in_array(np.transpose)),
    "transposed answers": lambda: with_entry("0/answers.npy", in_array(np.transpose)),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_gives_a_note_and_no_results(tmp_path, damage):
    findings, note = opened(tmp_path, DAMAGE[damage]())
    assert findings == Findings()
    assert "stored-1.sbfem.results is damaged" in note


def test_a_newer_format_is_named_as_such(tmp_path):
    assert "newer version" in opened(tmp_path, with_entry("index.json", in_index(format=3)))[1]


def test_a_pickled_array_is_not_run(tmp_path):
    class MakesFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "ran"),)

    _, note = opened(tmp_path, with_entry("0/answers.npy", in_array(lambda _: np.array([MakesFolder()]))))
    assert "is damaged" in note
    assert not (tmp_path / "ran").exists()
