import csv
import json
import subprocess
import sys

import av
import ezdxf
import numpy as np
import pytest
import pyvista
from PIL import Image

import sbfem_gui
from tests import oracles
from tests.builders import CASES, INPUTS, case, error, reference

BEAM, FOOTING = CASES / "cantilever.sbfem", CASES / "footing.sbfem"


def test_solve_writes_the_contracts_columns_at_full_precision(run):
    points = reference("footing", 4)[0]
    np.savetxt("points.csv", points, delimiter=",", header="x,y", comments="")
    status, output, messages = run(
        "solve", FOOTING, "--at", "points.csv", "--csv", "-", "--impedance", "k.csv", "--vtk", "out"
    )
    header, *rows = csv.reader(output.splitlines())
    table, results = np.array(rows, dtype=float).reshape(3, len(points), -1), sbfem_gui.solve(case("footing"))
    assert status == 0
    assert messages.count("estimated error") == 3
    assert ",".join(header) == (CASES / "footing.csv").read_text().splitlines()[0]
    assert table[:, 0, 0].tolist() == [4, 15, 35]
    np.testing.assert_array_equal(table[..., 7::2] + 1j * table[..., 8::2], results.stress(points))
    found, expected = (
        np.genfromtxt(path, delimiter=",", names=True) for path in ("k.csv", CASES / "footing.impedance.csv")
    )
    assert found.dtype.names == expected.dtype.names
    assert error(found["kxr_im"], expected["kxr_im"]) < 1e-3
    assert pyvista.get_reader("out.pvd").time_values == [4, 15, 35]


def test_solve_writes_each_points_estimated_errors(run):
    points, motion, stress = reference("steel-pipe", 30)
    np.savetxt("points.csv", points, delimiter=",", header="x,y", comments="")
    status, output, _ = run("solve", CASES / "steel-pipe.sbfem", "--at", "points.csv", "--errors", "-")
    header, *rows = csv.reader(output.splitlines())
    table, results, given = np.array(rows, float), sbfem_gui.solve(case("steel-pipe")), ~np.isnan(stress[:, 0])
    assert (status, header) == (0, ["frequency", "x", "y", "displacement_error", "stress_error"])
    assert 1 / 3 < table[:, 3].max() / max(map(error, results.displacement(points)[0], motion)) < 3
    assert 1 / 3 < table[given, 4].max() / max(map(error, results.stress(points)[0, given], stress[given])) < 3


def test_one_frequency_makes_one_vtu(run):
    sbfem_gui.save(case("cantilever", frequencies=(0,)), "beam.sbfem")
    assert run("solve", "beam.sbfem", "--vtk", "beam.vtu")[0] == 0
    grid = pyvista.read("beam.vtu")
    assert grid.bounds[:4] == pytest.approx((0, 2, 0, 0.4))
    assert grid["displacement_re"][:, 1].min() == pytest.approx(-4e5 * 8 / (3 * 2.1e11 * 0.4**3 / 12), rel=0.04)


@pytest.mark.parametrize("plane", ["strain", "stress"])
def test_vtk_tensors_obey_hookes_law_in_three_dimensions(run, plane):
    model = case("cantilever", frequencies=(0,), plane=plane)
    sbfem_gui.save(model, "beam.sbfem")
    run("solve", "beam.sbfem", "--vtk", "beam.vtu")
    grid, (lame, shear) = pyvista.read("beam.vtu"), oracles.moduli(model.materials["steel"])
    strain, stress = (grid[f"{name}_tensor_re"] + 1j * grid[f"{name}_tensor_im"] for name in ("strain", "stress"))
    assert error(stress, 2 * shear * strain + lame * strain[:, :3].sum(axis=1)[:, None] * [1, 1, 1, 0, 0, 0]) < 1e-12
    assert not (strain if plane == "strain" else stress)[:, 2].any()
    np.testing.assert_array_equal(stress.real[:, [0, 1, 3]], grid["stress_re"])


def test_a_point_that_was_rounded_off_a_slope_is_read_on_it(run):
    status, output, messages = run("solve", INPUTS / "slope.sbfem", "--at", INPUTS / "point-on-slope.csv")
    row = np.array(output.splitlines()[1].split(","), dtype=float)
    results = sbfem_gui.solve(sbfem_gui.load(INPUTS / "slope.sbfem"))
    assert (status, row[1:3].tolist()) == (0, [15.333, 11.167])
    assert error(row[3:7].view(complex), results.displacement([(46 / 3, 67 / 6)])[0, 0]) < 1e-4
    assert "(15.333, 11.167), lies just outside the model" in messages
    with pytest.raises(sbfem_gui.InputError, match="lies outside"):
        results.displacement([(15.3, 11.2)])


def test_a_thin_layer_is_no_gap(run):
    assert run("check", INPUTS / "thin-topsoil.sbfem") == (0, "", "No problems found.\n")


def test_a_legacy_model_file_gets_a_note(run, tmp_path):
    (tmp_path / "old.sbfem").write_bytes(BEAM.read_text().replace("steel", "Stahl ü").encode("cp1252"))
    status, _, messages = run("check", "old.sbfem")
    assert status == 0
    assert 'Check names such as "Stahl ü"' in messages


def test_render_writes_pictures_and_films_without_a_display(run, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    options = "--frequency", "700", "--field", "sxx", "--size", "400x240"
    assert run("render", BEAM, "-o", "a.png", "--phase", "0", *options)[0] == 0
    assert run("render", BEAM, "-o", "a.gif", "--frames", "4", "--transparent", *options)[0] == 0
    assert run("render", BEAM, "-o", "a.mp4", "--frames", "5", *options)[0] == 0
    picture, film = np.asarray(Image.open("a.png"), dtype=int), Image.open("a.gif")
    assert picture.shape == (240, 400, 3)
    assert (np.abs(picture[:, :340, 0] - picture[:, :340, 2]) > 60).sum() > 1000
    assert (film.n_frames, film.convert("RGBA").getpixel((1, 1))[3]) == (4, 0)
    first = np.asarray(film.convert("RGBA"), dtype=int)
    solid = first[..., 3] == 255
    assert np.median(np.abs(first[..., :3] - picture).max(axis=2)[solid]) <= 1, "the GIF's colours drift"
    with av.open("a.mp4") as video:
        assert len(list(video.decode(video=0))) == 5


def test_check_lists_every_problem(run, tmp_path):
    content = json.loads(BEAM.read_text())
    content["materials"]["steel"]["poisson"] = 0.7
    content["loads"] += [{"along": ["A", "C"], "pressure": 1}, {"at": "Z", "force": [1, 0]}]
    (tmp_path / "bad.sbfem").write_text(json.dumps(content))
    status, _, messages = run("check", "bad.sbfem")
    assert (status, messages.count("error:")) == (2, 3)
    assert run("check", BEAM)[0] == 0


def test_import_scales_by_the_unit(run):
    drawing = ezdxf.new("R12")
    drawing.modelspace().add_polyline2d([(0, 0), (300, 0), (0, 400)], close=True)
    drawing.saveas("a.dxf")
    assert "--unit" in run("import", "a.dxf", "-o", "a.sbfem")[2]
    assert run("import", "a.dxf", "-o", "a.sbfem", "--unit", "mm")[0] == 0
    assert sorted(sbfem_gui.load("a.sbfem").points.values()) == [(0, 0), (0, 0.4), (0.3, 0)]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["solve", "missing.sbfem"], 2, "Cannot read missing.sbfem"),
        (["solve", BEAM, "--csv", "out.csv"], 2, "needs points"),
        (["solve", BEAM, "--at", "outside.csv", "--csv", "out.csv"], 2, "(9, 9), lies outside"),
        (["solve", BEAM, "--impedance", "out.csv"], 2, "footing"),
        (["solve", FOOTING, "--impedance", "nowhere/out.csv"], 1, "Cannot write"),
        (["render", BEAM, "-o", "out.jpg"], 2, "must end in .png"),
        (["render", BEAM, "-o", "out.png", "--frequency", "1e12"], 2, "would not fit"),
        (["import", "outside.csv", "-o", "out.sbfem"], 2, "no DXF"),
    ],
)
def test_bad_input_gives_a_message_and_no_file(run, tmp_path, arguments, status, cause):
    (tmp_path / "outside.csv").write_text("x,y\n9,9\n")
    found, output, messages = run(*arguments)
    assert (found, output) == (status, "")
    assert cause in messages
    assert [file.name for file in tmp_path.iterdir()] == ["outside.csv"]


def test_the_api_loads_neither_qt_nor_vtk():
    script = f"import sys, sbfem_gui as s; s.solve(s.load({str(BEAM)!r})).stress([(1, 0.1)]); print(*sys.modules)"
    loaded = {name.split(".")[0] for name in subprocess.check_output([sys.executable, "-c", script], text=True).split()}
    assert "scipy" in loaded
    assert not loaded & {"PySide6", "vtkmodules", "pyvista", "matplotlib"}
