"""The solid that is drawn: its shape, the values on it, and its scales."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sbfem_gui import Load, Material, Model, Results, Subdomain, Support
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.templates.plane import Trench
from sbfem_gui.render.camera import Camera, pick
from sbfem_gui.render.colours import channels, material_colour
from sbfem_gui.render.loads import arrow_mesh
from sbfem_gui.results.display.picture import Picture, on_one_scale
from sbfem_gui.results.display.skin import Cut
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import solved
from sbfem_gui.results.state import COLUMNS, STRESS, State

RADIUS, HEIGHT = 2.0, 3.0


@cache
def block(geometry):
    """Clamped at its base, and loaded along all three axes."""
    points = {"A": (0, 0), "B": (RADIUS, 0), "C": (RADIUS, HEIGHT), "D": (0, HEIGHT)}
    model = Model(
        materials={"m": Material(1e8, 0.3, 2000, 0.05)},
        points=points,
        subdomains=(Subdomain("block", "m", tuple(points)),),
        supports=(Support(("A", "B"), ux=0, uy=0),),
        loads=(Load(("C", "D"), traction=(1e3, -2e3, 3e3)),),
        frequencies=(20,),
        geometry=geometry,
    )
    return solved(model)


@cache
def trench():
    return solved(Trench().build())


def picture(solution, **view):
    return Picture(surface_of(solution, 0, 0, True), View(**view))


def volume(skin):
    first, second, third = skin.places[skin.triangles.T]
    return np.einsum("ij,ij", first, np.cross(second, third)) / 6


def segment(offset):
    """The area of the part of the disc beyond a chord."""
    return RADIUS**2 * math.acos(offset / RADIUS) - offset * math.sqrt(RADIUS**2 - offset**2)


@pytest.mark.parametrize(
    ("cut", "expected"),
    [
        (None, 0.75 * math.pi * RADIUS**2 * HEIGHT),
        (Cut(1, 1.1), 0.75 * math.pi * RADIUS**2 * 1.1),
        (Cut(0, 0.7), segment(-0.7) * HEIGHT),
        (Cut(2, -0.7), segment(0.7) * HEIGHT),
    ],
)
def test_a_revolved_skin_encloses_what_the_cut_leaves(cut, expected):
    skin = picture(block("axisymmetric"), cut=cut).skin
    assert volume(skin) == pytest.approx(expected, rel=0.01)
    assert cut is None or skin.places[:, cut.axis].max() == pytest.approx(cut.position)


def test_an_extruded_skin_encloses_what_the_cut_leaves():
    whole, part = (picture(block("plane"), cut=cut).skin for cut in (None, Cut(0, 0.7)))
    depth = np.ptp(whole.places[:, 2])
    assert (volume(whole), volume(part)) == pytest.approx((RADIUS * HEIGHT * depth, 0.7 * HEIGHT * depth))


@pytest.mark.parametrize("cut", [None, Cut(1, 1.1), Cut(2, 0.7), Cut(0, -0.7)])
def test_values_on_a_revolved_skin_are_those_of_the_solution_there(cut):
    solution = block("axisymmetric")
    skin = picture(solution, cut=cut).skin
    chosen = np.flatnonzero(np.abs(skin.places[:, 1] - HEIGHT / 2) < 1.2)[::17]  # Clear of the singular corners.
    found, results = skin.state_of(skin.surface.samples), Results(solution)
    for own, expected in ((found.displacement, results.displacement), (found.stress, results.stress)):
        wanted = expected(skin.places[chosen])
        assert np.linalg.norm(own[:, chosen] - wanted) < 0.01 * np.linalg.norm(wanted)


def test_the_section_across_the_axis_is_no_mirror_image():
    solution = block("axisymmetric")
    skin = picture(solution, shape="flat", mirrors=tuple(mirror_lines(solution.topology))).skin
    chosen = np.flatnonzero((skin.places[:, 0] < -0.1) & (skin.places[:, 1] > 0.5))[::23]
    for own, expected in (
        (skin.state_of(skin.surface.samples).displacement, Results.displacement),
        (skin.state_of(skin.surface.samples).stress, Results.stress),
    ):
        wanted = expected(Results(solution), skin.places[chosen])
        assert np.linalg.norm(own[:, chosen] - wanted) < 0.002 * np.linalg.norm(wanted)


def test_a_cut_leaves_the_scales_as_they_were():
    whole, cut = (picture(block("axisymmetric"), cut=own) for own in (None, Cut(1, 0.5)))
    assert (cut.limits, cut.magnification) == (whole.limits, whole.magnification)
    assert np.abs(cut.values(0)).max() < 0.5 * np.abs(whole.values(0)).max()


def test_a_pick_from_above_finds_the_top_but_not_the_missing_quarter():
    drawn, camera = picture(block("axisymmetric"), magnification=1e-9), Camera((0, 0, 0), 0, 90, 1)
    assert pick(drawn, 0, camera, -1 + 0.5j, 0) == pytest.approx((-1, HEIGHT, -0.5), abs=0.01)
    assert pick(drawn, 0, camera, 1 - 0.5j, 0) is None


def test_only_unbounded_ground_fades_and_not_at_the_works():
    skin = picture(trench()).skin
    x, y, z = skin.places.T
    assert skin.clearness[(x == x.min()) | (x == x.max()) | (y == y.min()) | (z == z.min())].max() < 1e-6
    assert skin.clearness[(np.abs(x + trench().topology.origin.real + 5) < 6) & (y > y.max() - 5) & (z == 0)].min() == 1
    assert picture(block("plane")).skin.clearness.min() == 1


def test_two_pictures_take_the_larger_scale():
    weak = block("plane")
    strong = solved(replace(weak.source, loads=(Load(("C", "D"), traction=(5e3, -1e4, 1.5e4)),)))
    first, second = on_one_scale([surface_of(own, 0, 0, False) for own in (weak, strong)], View())
    assert (first.limits, first.magnification, first.unit) == (second.limits, second.magnification, second.unit)
    assert first.limits[1] == pytest.approx(5 * picture(weak).limits[1])


@pytest.mark.parametrize(("part", "places"), [("amplitude", [1, 0.5, 0, 0]), ("instant", [1, 0.75, 0.5, 0.5])])
def test_a_bar_in_decibels_gives_each_factor_the_same_room(part, places):
    drawn = picture(trench(), part=part, decibels=40, limits=(0, 1e-3))
    assert drawn.on_bar(np.array([1e-3, 1e-4, 1e-5, 0])) == pytest.approx(places)
    assert {label for value, label in drawn.ticks() if math.isclose(abs(value), 1e-4)} == {"160"}
    assert "dB re 1 pm" in drawn.legend()


def test_a_pressure_is_drawn_pushing_from_outside():
    drawn = picture(trench())
    arrows, origin = arrow_mesh(drawn, drawn.surface.size), drawn.surface.origin
    assert arrows.points[:, 1].min() + origin.imag == pytest.approx(0, abs=1e-9)
    assert (arrows.points[:, 0].min() + origin.real, arrows.points[:, 0].max() + origin.real) == pytest.approx(
        (-10.4, -8.4), abs=0.3
    )


def test_materials_look_like_themselves_whatever_they_are_called():
    for name in ("concrete", "C30/37"):
        assert np.ptp(channels(material_colour(name, LIBRARY["concrete"]))) < 0.03
    for name in ("hard rock", "layer 7"):
        red, _, blue = channels(material_colour(name, LIBRARY["hard rock"]))
        assert red > blue
    assert len({material_colour(*pair) for pair in LIBRARY.items()}) == len(LIBRARY)


def test_principal_stresses_in_space_are_the_eigenvalues():
    values = np.random.default_rng(1).normal(size=(1, 50, COLUMNS)).astype(complex)
    expected = np.linalg.eigvalsh(values[0, :, STRESS].real[:, [[0, 2, 5], [2, 1, 4], [5, 4, 3]]])
    for name, column in (("s-min", 0), ("s-max", 2)):
        assert QUANTITIES[name].values(State(np.ones(1), values))[0] == pytest.approx(expected[:, column])


def test_a_lone_force_among_many_arrows_is_kept_and_follows_its_phase():
    pulled = Load(at="C", force=(0, -1e3), phase=180)
    model = replace(block("plane").source, loads=(*[Load(("D", "A"), pressure=1e3)] * 30, pulled))
    drawn = picture(solved(model), shape="flat")
    points = arrow_mesh(drawn, HEIGHT).points
    on_corner = points[points[:, 0] > 0.9 * RADIUS]
    widest = on_corner[np.abs(on_corner[:, 2]).argmax(), 1]
    assert on_corner[:, 1].min() == pytest.approx(HEIGHT)
    assert widest > (HEIGHT + on_corner[:, 1].max()) / 2, "its head is not at the top"
