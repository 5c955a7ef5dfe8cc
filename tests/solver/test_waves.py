"""Incident waves against closed forms, and against themselves where the answer must not change."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Footing, InputError, Load, Model, Settings, Subdomain, Support, Unbounded, Wave
from tests import wave_oracles
from tests.builders import ROCK, SAND, boxed_half_space, cavity, differences, error, layered, transformed
from tests.shaken_sites import (
    CLAY,
    bare_canyon,
    ending_at,
    in_space,
    round_hollow,
    spread,
    table,
    with_building,
    with_tunnel,
)
from tests.sites import spread_over

LAYERS = [(CLAY, 4.0), (SAND, 7.0)]
CRITICAL = wave_oracles.critical_angle(ROCK)
NEAR = in_space(spread(-15, 15, -19))
STEP = [(-8.0, 4.0), (6.0, -2.0)]


def motion(model, points=NEAR):
    return sbfem_gui.solve(model).displacement(points)


def assert_level_ground(model, layers, below, points):
    results = sbfem_gui.solve(model)
    displacement, stress = wave_oracles.level_ground(layers, below, model.waves[0], model.frequencies[0], points)
    assert error(results.displacement(points)[0], displacement) < 3e-4
    assert error(results.stress(points)[0], stress) < 2e-3


def assert_honest(results, found, expected):
    assert error(found, expected) <= max(2 * results.errors[0], 1e-6)
    assert results.errors[0] <= results.model.solver.tolerance


@pytest.mark.parametrize("rock", [ROCK, replace(ROCK, damping=0)], ids=["damped", "undamped"])
@pytest.mark.parametrize(
    ("kind", "angle"),
    [("P", 0), ("P", 60), ("P", -89), ("SV", 20), ("SV", CRITICAL), ("SV", 45), ("SV", -70), ("SH", 0), ("SH", 85)],
)
def test_half_space(kind, angle, rock):
    model = table([], rock, Wave(kind, angle), frequencies=(20,))
    assert_level_ground(ending_at(model, -20, 25, -20), [], rock, NEAR)


@pytest.mark.parametrize(
    ("kind", "angle", "rim"),
    [("P", 35, "box"), ("SV", CRITICAL, "polygon"), ("SV", -55, "arcs"), ("SH", 60, "arcs")],
)
def test_layers(kind, angle, rim):
    wave = Wave(kind, angle, 0.02, at=(7, -16), phase=40)
    assert_level_ground(ending_at(table(LAYERS, ROCK, wave), -20, 25, -20, rim), LAYERS, ROCK, NEAR)


@pytest.mark.parametrize("wave", [Wave("SV", 50), Wave("SH", -30)], ids=["SV", "SH"])
def test_layers_far_out_in_the_far_field(wave):
    model = ending_at(table(LAYERS, ROCK, wave, frequencies=(4,)), -20, 20, -20)
    assert_level_ground(model, LAYERS, ROCK, in_space([(-300, -1), (-290, -9), (280, -14), (5, -200)]))


def test_undamped_stiff_crust_in_which_waves_die_out():
    layers, below = [(replace(ROCK, damping=0), 5.0)], replace(SAND, damping=0)
    assert_level_ground(ending_at(table(layers, below, Wave("SV", 40)), -20, 20, -20), layers, below, NEAR)


@pytest.mark.parametrize("kind", ["P", "SV", "SH"])
def test_rigid_bedrock(kind):
    model = table(LAYERS, None, Wave(kind, amplitude=0.5, at=(300, 40), phase=-70))
    assert_level_ground(model, LAYERS, None, in_space(spread(-60, 60, -11)))


@pytest.mark.parametrize(("below", "share"), [(ROCK, 0.5), (None, 1)], ids=["half-space", "bedrock"])
def test_outcrop_motion_is_twice_the_wave_but_is_the_bedrock_itself(below, share):
    points = in_space(spread(-5, 5, -11))
    expected = wave_oracles.level_ground(LAYERS, below, Wave("SH", amplitude=share), 6, points)[0]
    assert error(motion(table(LAYERS, below, Wave("SH", outcrop=True)), points)[0], expected) < 3e-4


def test_survey_coordinates():
    wave, offset = Wave("SV", 25, at=(0, -11)), (512_000, 340)
    model = transformed(ending_at(table(LAYERS, ROCK, wave), -20, 20, -20), lambda point: point + complex(*offset))
    found = motion(replace(model, waves=(replace(wave, at=(512_000, 329)),)), NEAR + np.array([*offset, 0]))
    assert error(found[0], wave_oracles.level_ground(LAYERS, ROCK, wave, 6, NEAR)[0]) < 3e-4


def test_waves_and_loads_add_up():
    waves = Wave("P", 20, 1e-3), Wave("SV", -50, 2e-3, phase=90), Wave("SH", 10, 1e-3, at=(5, -5))
    site, points = table([], SAND, surface=STEP), in_space(spread(-15, 15, -15, -2))
    load = Load(("S0", "S1"), traction=(1e4, -3e4, 2e4))
    alone = [*(replace(site, waves=(wave,)) for wave in waves), replace(site, loads=(load,))]
    together = motion(replace(site, waves=waves, loads=(load,)), points)
    assert error(together, sum(motion(model, points) for model in alone)) < 3e-4


@pytest.mark.parametrize(("fill", "tolerance"), [(None, 1e-3), (None, 1e-5), (SAND, 1e-3)])
def test_semicircle_against_trifunac(fill, tolerance):
    model = round_hollow(10, fill, Wave("SH", 30), frequencies=(20,), solver=Settings(tolerance=tolerance))
    results, points = sbfem_gui.solve(model), in_space(spread(-20, 20, -15, count=200))
    points = points if fill else points[np.hypot(*points.T[:2]) > 10]
    expected = wave_oracles.round_valley(ROCK, fill, 10, 30, 20, points)
    assert_honest(results, results.displacement(points)[0, :, 2], expected)


def test_canyon_without_a_near_field():
    points = in_space([(-10, 0), (0, -10), (8, -6), (35, 0), (-20, -30)])
    found = motion(bare_canyon(10, Wave("SH", -60), frequencies=(25,)), points)[0, :, 2]
    assert error(found, wave_oracles.round_valley(ROCK, None, 10, -60, 25, points)) < 1e-3


@pytest.mark.parametrize("kind", ["P", "SV"])
def test_cavity_in_a_full_space_against_pao_and_mow(kind):
    results = sbfem_gui.solve(cavity(loads=(), waves=(Wave(kind, 25),), frequencies=(40,)))
    points = np.array([point for point in spread(-8, 8, -8, 8) if np.hypot(*point) > 2])
    expected = wave_oracles.round_cavity(SAND, 2, kind, 25, 40, points)
    assert error(results.displacement(points)[0], expected) < 1e-3


def test_rigid_footing_against_luco():
    footing = Footing("footing", tuple("ABC"), (0, 0), mass=4e5)
    results = sbfem_gui.solve(bare_canyon(3, Wave("SH", 40), frequencies=(30,), footings=(footing,)))
    found = results.footing_motion(all_motions=True)[0, 3]
    assert found == pytest.approx(wave_oracles.round_footing(ROCK, 3, 4e5, 30), rel=1e-4)


def test_massless_surface_footing_follows_a_vertical_wave():
    waves, footing = (Wave("SV"), Wave("P", amplitude=0.5)), Footing("plate", ("E", "F"), (0, 0))
    model = replace(boxed_half_space(SAND, 10, 4, 16, 8), loads=(), waves=waves, footings=(footing,))
    assert sbfem_gui.solve(model).footing_motion()[0] == pytest.approx([2, 1, 0], abs=1e-3)


SITES = {
    "two levels": table([], SAND, Wave("SV", 50), surface=STEP, frequencies=(4,)),
    "other layers, tunnel": with_tunnel(table(LAYERS, ROCK, Wave("P", -40), surface=[(2, 2), (12, -6)])),
    "rock bare on one side": table([(SAND, 5.0)], ROCK, Wave("SH", 65), surface=[(-8, 0), (6, -8)], frequencies=(9,)),
    "building": with_building(table([(SAND, 6.0)], ROCK, Wave("SH", -35), surface=[(-9, 3), (0, 0)])),
}


@pytest.mark.parametrize("name", SITES)
def test_results_do_not_depend_on_where_the_near_field_ends(name):
    site, points = SITES[name], in_space(spread_over(ending_at(SITES[name], -20, 22, -20), 300))
    # That outline has chords for the tunnel's arcs.
    points = points[np.hypot(points[:, 0] + 3, points[:, 1] + 6) > 2]
    expected = motion(replace(ending_at(site, -26, 30, -25), solver=Settings(tolerance=1e-4)), points)
    for rim in ("box", "arcs"):
        results = sbfem_gui.solve(ending_at(site, -20, 22, -20, rim))
        assert_honest(results, results.displacement(points), expected)


@pytest.mark.parametrize("wave", [Wave("SV", CRITICAL), Wave("SH", -89)], ids=["critical", "grazing"])
def test_two_levels_converge_when_a_reflected_wave_grazes(wave):
    layers, rock = [(replace(SAND, damping=0), 6.0)], replace(ROCK, damping=0)
    site = table(layers, rock, wave, surface=STEP, frequencies=(3,), solver=Settings(tolerance=1e-5))
    points = in_space(spread(-15, 15, -19, -2))
    results = sbfem_gui.solve(ending_at(site, -20, 22, -20))
    assert results.errors[0] < 1e-5
    assert error(results.displacement(points), motion(ending_at(site, -17, 19, -20, "polygon"), points)) < 1e-5


def dipping(width, kind):
    """Bedrock falls from 5 to 9 m between x = −6 and 6."""
    points = {"A": (-width, 0), "B": (-width, -5), "C": (-6, -5), "D": (6, -9), "E": (width, -9), "F": (width, 0)}
    sides = (Unbounded("left", "soil", ("A", "B"), None, (-1, 0)), Unbounded("right", "soil", ("E", "F"), None, (1, 0)))
    supports = (Support(tuple("BCDE"), ux=0, uy=0), *(Support(ray=name, ux=0, uy=0) for name in "BE"))
    parts = (Subdomain("soil", "soil", tuple("ABCDEF")),)
    return Model(
        "", "strain", {"soil": SAND}, points, (), parts, sides, supports, waves=(Wave(kind),), frequencies=(7,)
    )


@pytest.mark.parametrize("kind", ["SV", "SH"])
def test_dipping_bedrock(kind):
    points = in_space(spread(-25, 25, -5))
    assert error(motion(dipping(9, kind), points), motion(dipping(30, kind), points)) < 1e-3


def half(kind, angle=0, **held):
    """The right half of level layers, on a line of symmetry."""
    supports = (Support(("L0", "L3"), **held), Support(ray="L3", **held)) if held else ()
    return layered(LAYERS, ROCK, 16, loads=(), supports=supports, waves=(Wave(kind, angle),), frequencies=(6,))


@pytest.mark.parametrize(("kind", "held"), [("P", {"ux": 0}), ("SV", {"uy": 0}), ("SH", {})])
def test_half_of_a_site_with_a_trench_equals_the_whole(kind, held):
    corners = {"a": (6, 0), "b": (6, -3), "c": (8, -3), "d": (8, 0)}
    mirrored = {name.upper(): (-x, y) for name, (x, y) in corners.items()}
    trenches = tuple(Subdomain(names, boundary=tuple(names), void=True) for names in ("abcd", "ABCD"))
    whole = table(LAYERS, ROCK, Wave(kind), points=corners | mirrored, subdomains=trenches)
    model = half(kind, **held)
    top = replace(model.subdomains[0], boundary=("L0", "L1", "R1", "R0", *"dcba"))
    model = replace(model, points={**model.points, **corners}, subdomains=(top, *model.subdomains[1:]))
    points = in_space(spread(0, 15, -18, -3))
    assert error(motion(model, points), motion(whole, points)) < 1e-3


def test_a_sweep_equals_single_solves():
    frequencies = tuple(np.linspace(0.25, 7.5, 30).tolist())
    site = table([(SAND, 6.0)], ROCK, Wave("SH", 40), surface=STEP, frequencies=frequencies)
    points = in_space(spread(-8, 8, -8, -2))
    swept = motion(site, points)
    for index in (0, 13, 28):
        assert error(swept[index], motion(replace(site, frequencies=(frequencies[index],)), points)[0]) < 1e-3


def tilted():
    model = replace(boxed_half_space(SAND, 10, 4, 16, 8), waves=(Wave("P"),))
    return replace(model, unbounded=(replace(model.unbounded[0], centre=(0, -2)),))


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (tilted(), "surface, and is tilted"),
        (table([], ROCK, Wave("P"), geometry="axisymmetric"), "axisymmetric"),
        (table(LAYERS, None, Wave("SV", 10)), "rigid bedrock"),
        (table([], ROCK, Wave("SV", 90)), "must rise"),
        (table([], ROCK, Wave("P", at=(0, -1e5))), "damping changes it"),
        (table([], replace(ROCK, damping=0), Wave("SV", 50, at=(1e30, 0))), "too far"),
        (table([], ROCK, Wave("SV", 45, at=(1e7, -1e7))), "too far"),
        (cavity(waves=(Wave("P"),), frequencies=(40,), solver=differences()), "central-difference"),
        (half("SV", ux=0), "lacks that symmetry"),
        (half("P", 15, ux=0), "lacks that symmetry"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(model, cause):
    with pytest.raises(InputError, match=cause):
        sbfem_gui.solve(model)
