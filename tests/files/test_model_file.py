import errno
import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbfem_gui
from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.topology import Topology
from tests.builders import CASES, INDEX, case

TEXT = (CASES / "footing.sbfem").read_text().replace("Rigid strip footing", "Fundação")
FORMAT_1 = Path(__file__).with_name("format-1.sbfem")


def test_a_format_1_file_with_every_key_opens_whole():
    assert json.loads(to_text(sbfem_gui.load(FORMAT_1))) == json.loads(FORMAT_1.read_text(encoding="utf-8"))


@pytest.mark.parametrize("model", [sbfem_gui.Model(), *map(case, INDEX)], ids=lambda model: model.title)
def test_saving_and_opening_changes_nothing(tmp_path, model):
    sbfem_gui.save(model, tmp_path / "sítio 1.sbfem")
    assert sbfem_gui.load(tmp_path / "sítio 1.sbfem") == model


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(tmp_path, encoding):
    (tmp_path / "a.sbfem").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert sbfem_gui.load(tmp_path / "a.sbfem") == from_text(TEXT)


@pytest.mark.parametrize(("page", "title"), [("cp1252", "Fundação – 5 €"), ("cp932", "地表")])
def test_a_legacy_code_page_is_read_with_a_note(tmp_path, page, title):
    text = TEXT.replace("Fundação", title)
    (tmp_path / "a.sbfem").write_bytes(text.encode(page))
    with pytest.warns(UnicodeWarning, match=f'code page {page}. Check names such as "{title}'):
        assert sbfem_gui.load(tmp_path / "a.sbfem") == from_text(text)


def test_one_stray_byte_spoils_no_other_letter(tmp_path):
    (tmp_path / "a.sbfem").write_bytes(TEXT.encode().replace(b"Funda", b"F\xfcnda"))
    with pytest.warns(UnicodeWarning):
        assert sbfem_gui.load(tmp_path / "a.sbfem").title.startswith("Fündação")


@pytest.mark.parametrize("stiffness", [{"young": 2e8}, {"shear_speed": 200}])
@pytest.mark.parametrize("ratio", [{"poisson": 0.25}, {"pressure_speed": 200 * 3**0.5}])
def test_speeds_may_stand_for_moduli(stiffness, ratio):
    model = from_text(json.dumps({"format": 1, "materials": {"m": stiffness | ratio | {"density": 2000}}}))
    assert (model.materials["m"].young, model.materials["m"].poisson) == pytest.approx((2e8, 0.25))
    assert json.loads(to_text(model))["materials"]["m"] == pytest.approx(stiffness | ratio | {"density": 2000})


BAD_FILES = {
    'materials "ground" needs exactly one of "young" and "shear_speed"': TEXT.replace(
        '"young"', '"shear_speed": 1, "young"'
    ),
    "P speed of at least": TEXT.replace('"poisson"', '"pressure_speed"'),
    "not whole UTF-16": TEXT.encode("utf-16")[:-1],
    "truncated": TEXT[:300],
    "is empty": " ",
    'no "format" key': "[1]",
    "format 2, newer": '{"format": 2, "anything": 1}',
    '"format" must be 1': '{"format": "1"}',
    'Unknown key "yung" in materials "ground". Did you mean "young"?': TEXT.replace("young", "yung"),
    'Did you mean "frequencies"?': TEXT.replace("frequencies", "Frequency"),
    'points "A", entry 2 must be a finite number': '{"format": 1, "points": {"A": [0, NaN]}}',
    '"A" appears twice': '{"format": 1, "points": {"A": [0, 0], "A": [1, 1]}}',
    'subdomains "s": boundary must be a list': '{"format": 1, "subdomains": [{"name": "s", "boundary": "AB"}]}',
    "order must be a whole number": '{"format": 1, "solver": {"order": 2.5}}',
    "limit of 20.": "[" * 100_000,
    "the limit is 20,000": json.dumps({"format": 1, "frequencies": [1] * 20_001}),
    "100,001 probes; the limit is 100,000": json.dumps({"format": 1, "probes": [{}] * 100_001}),
    "values than the limit of 1,600,000": json.dumps({"format": 1, "subdomains": [{"boundary": ["A"] * 1_600_002}]}),
    "limit of 50 MB": " " * 50_000_001,
    "too many digits": '{"format": ' + "1" * 5000 + "}",
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_bad_files(tmp_path, cause):
    content = BAD_FILES[cause]
    (tmp_path / "bad.sbfem").write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(sbfem_gui.InputError, match=r"bad\.sbfem") as refusal:
        sbfem_gui.load(tmp_path / "bad.sbfem")
    assert cause in str(refusal.value)


SCALARS = (
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers(-30, 30)
    | st.sampled_from([*"ABCDEFGLMNR", "", "\ud800", 1e-300, 1e29])
)
VALUES = SCALARS | st.lists(SCALARS, max_size=4) | st.lists(st.sampled_from("ABCDE"), max_size=5) | st.just({})


def containers(value):
    if isinstance(value, dict | list) and value:
        yield value
        for child in value.values() if isinstance(value, dict) else value:
            yield from containers(child)


@settings(max_examples=500)
@given(st.sampled_from([FORMAT_1, *(CASES / f"{name}.sbfem" for name in INDEX)]), st.data())
def test_a_mutated_file_is_refused_or_checked_without_a_crash(path, data):
    content = json.loads(path.read_text(encoding="utf-8"))
    for _ in range(data.draw(st.integers(1, 3))):
        holder = data.draw(st.sampled_from(list(containers(content))))
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
        holder.pop(key) if data.draw(st.booleans()) else holder.__setitem__(key, data.draw(VALUES))
    with suppress(sbfem_gui.InputError):
        model = from_text(json.dumps(content))
        assert all(problem.message.endswith((".", "?")) for problem in find_problems(Topology(model)))
        assert from_text(to_text(model)) == model


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "a.sbfem").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"Cannot write .*a\.sbfem: No space left"):
        sbfem_gui.save(case("layer"), tmp_path / "a.sbfem")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_killed_during_a_save_the_old_file_is_whole(tmp_path):
    (tmp_path / "a.sbfem").write_text("old")
    script = "import os, sys, sbfem_gui as s; os.fsync = lambda _: os._exit(9); s.save(s.Model(), sys.argv[1])"
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "a.sbfem"]).returncode == 9
    assert (tmp_path / "a.sbfem").read_text() == "old"
