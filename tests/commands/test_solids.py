"""Three components on the command line: tables, ParaView files and pictures."""

import math
from dataclasses import replace

import numpy as np
import pytest
import pyvista
from PIL import Image

import sbfem_gui
from sbfem_gui import Footing, Load, Material, Model, Probe, Subdomain, Support, Variant

SHEAR, POISSON, RADIUS, HEIGHT = 4e7, 0.25, 2.0, 3.0
POINTS = {"A": (0, 0), "B": (RADIUS, 0), "C": (RADIUS, HEIGHT), "D": (0, HEIGHT)}
BLOCK = Model(
    materials={"m": Material(2 * SHEAR * (1 + POISSON), POISSON, 2000)},
    points=POINTS,
    subdomains=(Subdomain("block", "m", tuple(POINTS)),),
    supports=(Support(("A", "B"), ux=0, uy=0),),
    frequencies=(0,),
)
TWISTED = replace(BLOCK, geometry="axisymmetric", footings=(Footing("cap", ("C", "D"), (0, HEIGHT), torque=1e5),))
TORSION = SHEAR * math.pi * RADIUS**4 / 2 / HEIGHT


def table(text):
    return np.atleast_1d(np.genfromtxt(text.splitlines(), delimiter=",", names=True))


def pixels(path):
    return np.array(Image.open(path).convert("RGB"), dtype=int)


def test_a_column_z_appends_its_components(run, tmp_path):
    sbfem_gui.save(TWISTED, "m.sbfem")
    (tmp_path / "at.csv").write_text("z,x,y\n0.5,-1,3\n")
    status, output, _ = run("solve", "m.sbfem", "--at", "at.csv", "--csv", "-", "--impedance", "k.csv")
    (row,), (stiffness,), angle = table(output), table((tmp_path / "k.csv").read_text()), 1e5 / TORSION
    assert status == 0
    assert ",".join(row.dtype.names[11:]) == "sxy_re,sxy_im,z,uz_re,uz_im,szz_re,szz_im,syz_re,syz_im,sxz_re,sxz_im"
    assert (row["z"], row["ux_re"], row["uz_re"]) == pytest.approx((0.5, 0.5 * angle, angle), rel=1e-5)
    assert (row["sxy_re"], row["syz_re"]) == pytest.approx(SHEAR * angle / HEIGHT * np.array([0.5, 1]), rel=1e-4)
    assert stiffness.dtype.names[-2:] == ("ktt_re", "ktt_im")
    assert stiffness["ktt_re"] == pytest.approx(TORSION, rel=1e-5)


def test_motion_along_z_is_never_dropped_in_silence(run, tmp_path):
    sbfem_gui.save(replace(BLOCK, loads=(Load(("C", "D"), traction=(0, 0, 1e4)),), probes=(Probe((1, 3)),)), "m.sbfem")
    assert table(run("solve", "m.sbfem", "--csv", "-")[1])["uz_re"] == pytest.approx(1e4 * HEIGHT / SHEAR)
    (tmp_path / "at.csv").write_text("x,y\n1,3\n")
    _, output, messages = run("solve", "m.sbfem", "--at", "at.csv")
    assert "uz_re" not in output
    assert 'a column "z"' in messages


def test_paraview_gets_the_whole_body(run):
    sbfem_gui.save(TWISTED, "m.sbfem")
    assert run("solve", "m.sbfem", "--vtk", "m.vtu")[0] == 0
    grid = pyvista.read("m.vtu")
    assert grid.volume == pytest.approx(math.pi * RADIUS**2 * HEIGHT, rel=0.02)
    expected = np.cross([0, 1e5 / TORSION / HEIGHT, 0], grid.points) * grid.points[:, 1:2]
    np.testing.assert_allclose(grid["displacement_re"], expected, atol=1e-8)


def test_each_option_changes_the_picture_and_two_variants_share_a_scale(run):
    load = Load(("C", "D"), pressure="size")
    model = replace(
        BLOCK, geometry="axisymmetric", loads=(load,), parameters={"size": 1e4}, probes=(Probe((0, 3, -1), "$|"),)
    )
    sbfem_gui.save(replace(model, variants=(Variant("faint", {"size": 1e2}),)), "m.sbfem")
    seen = []
    for options in ("", "--cut y=1 --names --look above", "--decibels --plain --cut x=5 --arrows", "--beside faint"):
        assert (
            run("render", "m.sbfem", "-o", "m.png", "--shape", "solid", "--size", "640x400", *options.split())[0] == 0
        )
        assert not any(np.array_equal(pixels("m.png"), other) for other in seen)
        seen.append(pixels("m.png"))
    is_blue = seen[-1][..., 2] - seen[-1][..., 0] > 60
    assert is_blue[:, :285].sum() > 5000 > 50 * is_blue[:, 290:560].sum()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--cut y=1", "--shape solid"),
        ("--shape solid --cut z=1", "one of x, y."),
        ("--shape solid --cut y=-5", "the whole solid"),
        ("--decibels 90", "at most 60"),
        ("--beside nobody", 'no variant "nobody"'),
    ],
)
def test_a_picture_that_cannot_be_is_refused(run, options, cause):
    sbfem_gui.save(replace(BLOCK, loads=(Load(("C", "D"), pressure=1e4),)), "m.sbfem")
    status, _, messages = run("render", "m.sbfem", "-o", "m.png", *options.split())
    assert status == 2
    assert cause in messages
