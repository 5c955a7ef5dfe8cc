"""Bodies of revolution against closed forms, published values and reciprocity."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from sbfem_gui import Footing, Load, Material, Settings, Subdomain, Support, Unbounded, solve
from sbfem_gui.model.values import Ground, Layer
from tests import oracles, solid_oracles
from tests.builders import ROCK, SAND, error
from tests.solids import full_space, half_space, revolved, rod, spherical_cavity

SHEAR = oracles.moduli(SAND)[1]
OFF_SECTION = np.array([(2.5, 1, -1), (-3, -2, 2), (-2.2, 0, 0), (0, 0.5, 4)])
ON_AXIS = np.array([(0, 3, 0), (0, -2.5, 0), (1e-5, 3, 1e-5)])
AROUND = np.vstack([OFF_SECTION, ON_AXIS])
FORCE = (1e4, -2e4, 3e4)
ROUGH = Settings(tolerance=1e-2)
# Without lateral contraction, the theory of rods is exact.
CORK = Material(1e8, 0.0, 2000, 0.02)
BASE = Support(tuple("AB"), ux=0, uy=0)


def field_errors(results, index, material, motion, points):
    stress = solid_oracles.stress_of(material, motion, points)
    return error(results.displacement(points)[index], motion(points)), error(results.stress(points)[index], stress)


def diagonal(results):
    return np.einsum("fii->fi", results.impedance(all_motions=True))


@pytest.mark.parametrize("frequency", [0, 0.001])
def test_bonded_rigid_disc_has_its_static_stiffness(frequency):
    results = solve(half_space(footings=(Footing("disc", tuple("AB"), (0, 0)),), frequencies=(frequency,)))
    vertical = 4 * SHEAR * 2 * np.log(3 - 4 * SAND.poisson) / (1 - 2 * SAND.poisson)
    assert diagonal(results)[0, [1, 5]] == pytest.approx([vertical, 16 * SHEAR * 2**3 / 3], rel=3e-4)


@pytest.mark.parametrize(("centre", "tolerance"), [((0, 0), 1e-3), ((0, 1), 1e-3), ((0, 0.5), 1e-5)])
def test_pressurised_spherical_cavity(centre, tolerance):
    loads, settings = (Load(tuple("SN"), pressure=1e4),), Settings(tolerance=tolerance)
    results = solve(spherical_cavity(centre=centre, loads=loads, frequencies=(10, 60), solver=settings))
    for index, frequency in enumerate(results.frequencies):
        motion = partial(solid_oracles.cavity_motion, SAND, 2, frequency)
        for points in (OFF_SECTION, ON_AXIS, np.array([(9.0, -12, 5)])):
            displacement, stress = field_errors(results, index, SAND, motion, points)
            assert displacement < tolerance
            assert stress < 5 * tolerance


def test_vertical_point_force_gives_wongs_values():
    soil = Material(2.66e7, 0.33, 1000)
    results = solve(half_space(soil, 2, 5, 4, loads=(Load(at="A", force=(0, -1)),), frequencies=(50 / 2 / np.pi,)))
    # G is 1e7 and ω / Vs is 0.5.
    found = -1e7 * np.array([2, 4]) * results.displacement([(0, 0, 2), (-4, 0, 0)])[0, :, 1]
    assert found == pytest.approx([0.037 - 0.102j, -0.087 - 0.077j], abs=1.5e-3)


@pytest.mark.parametrize("rim", [((0, -5), (6, -5), (6, 4), (0, 4)), ((0, -5), (6, 1), (0, 4))], ids=["box", "cones"])
def test_stokes_point_force(rim):
    results = solve(full_space(rim=rim, loads=(Load(at="O", force=FORCE),), frequencies=(20,), solver=ROUGH))
    displacement, stress = field_errors(results, 0, SAND, partial(solid_oracles.stokes_motion, SAND, 20, FORCE), AROUND)
    assert displacement < 2e-3
    assert stress < 2e-2


def test_boussinesq_and_cerruti():
    results = solve(half_space(loads=(Load(at="A", force=FORCE),), frequencies=(0,), solver=ROUGH))
    motion, points = partial(solid_oracles.surface_force_motion, SAND, FORCE), AROUND[AROUND[:, 1] <= 0]
    displacement, stress = field_errors(results, 0, SAND, motion, points)
    assert displacement < 2e-3
    assert stress < 2e-2


def test_rigid_sphere_in_a_full_space():
    results = solve(spherical_cavity(footings=(Footing("ball", tuple("SN"), (0, 0)),), frequencies=(0, 10, 60)))
    for found, frequency in zip(diagonal(results), results.frequencies):
        translation, rotation = solid_oracles.sphere_impedances(SAND, 2, frequency)
        assert found[[0, 1, 2, 5]] == pytest.approx([translation, translation, rotation, rotation], rel=1e-3)


def test_reciprocity_between_a_force_on_the_axis_and_one_on_a_ring():
    model = half_space(frequencies=(15,), solver=Settings(tolerance=3e-3))
    model = replace(model, points=model.points | {"P": (0, -3)})
    angles = np.arange(4) * np.pi / 2 + 0.3
    ring = np.column_stack([2 * np.cos(angles), 0 * angles, 2 * np.sin(angles)])
    other = (-2e4, -1e4, 5e3)
    on_ring = solve(replace(model, loads=(Load(at="P", force=FORCE),))).displacement(ring)[0].mean(axis=0)
    on_axis = solve(replace(model, loads=(Load(at="B", force=other),))).displacement([(0, -3, 0)])[0, 0]
    assert on_ring / FORCE == pytest.approx(on_axis / other, rel=3e-3)


def test_reciprocity_between_horizontal_and_vertical_forces_on_the_surface():
    def motion(force, point):
        model = half_space(loads=(Load(at="A", force=force),), frequencies=(15,))
        return solve(model).displacement([point])[0, 0]

    # The half-space is the same everywhere, so swapping source and receiver reverses the offset.
    lifted, pushed = motion((0, 1), (3, 0, 2)), motion((1, 0), (-3, 0, -2))
    assert pushed[1] == pytest.approx(lifted[0], rel=3e-3)


def test_a_load_along_z_is_one_along_x_turned_by_a_right_angle():
    along_x, along_z = (
        solve(half_space(loads=(Load(tuple("AB"), traction=traction),), frequencies=(15,), solver=ROUGH))
        for traction in ((1e4, 0), (0, 0, 1e4))
    )
    turn, points = np.array([[0, 0, 1], [0, 1, 0], [-1, 0, 0]]), np.array([(-3, -2, 2), (1, -1, -0.5)])
    assert error(along_z.displacement(points @ turn), along_x.displacement(points) @ turn) < 1e-9
    assert (
        error(along_z.stress(points @ turn), along_x.stress(points)[..., [3, 1, 4, 0, 2, 5]] * [1, 1, -1, 1, 1, -1])
        < 1e-9
    )


@pytest.mark.parametrize("bore", [0, 0.3])
def test_rod_in_tension_torsion_and_bending(bore):
    head = Footing("head", tuple("CD"), (0, 4), (0, 1e4), 2e3, torque=3e3)
    results = solve(rod(CORK, bore=bore, supports=(BASE,), footings=(head,), frequencies=(0, 30)))
    shear, area, polar = oracles.moduli(CORK)[1], np.pi * (0.5**2 - bore**2), np.pi * (0.5**4 - bore**4) / 2
    k = oracles.wavenumbers(CORK, 30)
    assert diagonal(results)[1, [1, 5]] == pytest.approx(shear * k / np.tan(4 * k) * [2 * area, polar], rel=1e-3)
    turn = 2e3 * 4 / (shear * polar)
    expected = [-turn * 2, 1e4 * 4 / (2 * shear * area), turn, 0, 0, 3e3 * 4 / (shear * polar)]
    assert results.footing_motion(all_motions=True)[0] == pytest.approx(expected, rel=1e-5, abs=1e-12)
    # Right-handed about y, z turns toward x.
    assert results.displacement([(0, 4, 0.4)])[0, 0, 0] == pytest.approx(expected[0] + 0.4 * expected[5], rel=1e-5)


def test_endless_rod_absorbs_its_waves():
    far, head = Unbounded("rest", "soil", tuple("AB"), direction=(0, -1)), Footing("head", tuple("CD"), (0, 4))
    results = solve(rod(CORK, unbounded=(far,), footings=(head,), frequencies=(2, 30)))
    for found, frequency in zip(diagonal(results), results.frequencies):
        sections = np.pi * np.array([2 * 0.5**2, 0.5**4 / 2]) * oracles.moduli(CORK)[1]
        assert found[[1, 5]] == pytest.approx(1j * oracles.wavenumbers(CORK, frequency) * sections, rel=1e-3)


def test_a_rigid_cylinder_on_the_ground_obeys_newton_and_euler():
    model = half_space(frequencies=(8,), solver=ROUGH)
    subdomains = (*model.subdomains, Subdomain("block", "soil", tuple("ABCD"), footing="block"))
    footing = Footing("block", (), (0, 3), FORCE, 5e3, torque=7e3)
    points = model.points | {"C": (2, 3), "D": (0, 3)}
    results = solve(replace(model, points=points, subdomains=subdomains, footings=(footing,)))
    ground, motion = results.impedance(all_motions=True)[0], results.footing_motion(all_motions=True)[0]
    net = np.array([FORCE[0], FORCE[1], 5e3, FORCE[2], 0, 7e3]) - ground @ motion
    (force, moment), (move, turn) = (own[[[0, 1, 3], [4, 5, 2]]] for own in (net, -((16 * np.pi) ** 2) * motion))
    mass, arm = SAND.density * np.pi * 2**2 * 3, np.array([0, 1.5, 0])
    inertia = mass * np.array([2**2 / 4 + 3**2 / 12, 2**2 / 2, 2**2 / 4 + 3**2 / 12])
    assert force == pytest.approx(mass * (move - np.cross(turn, arm)), rel=1e-6)
    assert moment + np.cross(arm, force) == pytest.approx(inertia * turn, rel=1e-6)
    point = np.array([1, 2, -0.5])
    expected = motion[[0, 1, 3]] + np.cross(motion[[4, 5, 2]], point - [0, 3, 0])
    assert error(results.displacement([point])[0, 0], expected) < 1e-6


def test_a_clamp_moves_its_ring_as_a_whole_and_other_supports_twist_it():
    points = np.array([(0.35, 1, -0.2), (-0.4, 3, 0.1)])
    moved = solve(rod(bore=0.3, supports=(Support(tuple("AB"), ux=1, uy=2, uz=3),), frequencies=(0,)))
    assert error(moved.displacement(points)[0], np.array([(1, 2, 3)] * 2)) < 1e-6
    supports = (Support(at="B", uz=0.5), Support(at="A", uz=0.3))
    twisted = solve(rod(bore=0.3, supports=supports, frequencies=(0,)))
    assert error(twisted.displacement(points)[0], np.cross([0, -1, 0], points)) < 1e-6


def test_a_slice_of_an_endless_shaft_gives_novaks_impedances():
    far = Unbounded("far", "soil", tuple("AB"), direction=(1, 0))
    model = revolved(SAND, {"A": (0.4, 0), "B": (0.4, 1)}, unbounded=(far,), frequencies=(0.5, 40))
    supports = tuple(Support(ray=name, uy=0) for name in "AB")
    results = solve(replace(model, supports=supports, footings=(Footing("shaft", tuple("AB"), (0, 0.5)),)))
    for found, frequency in zip(diagonal(results), results.frequencies):
        assert found[[0, 5]] == pytest.approx(solid_oracles.shaft_impedances(SAND, 0.4, frequency)[[0, 2]], rel=1e-3)


@pytest.mark.parametrize("frequency", [7.3, 15.2], ids=["shear cut-off", "pressure cut-off"])
def test_layer_table_on_bedrock_against_wavenumber_integration(frequency):
    loads, ground = (Load(tuple("AB"), pressure=1e4),), Ground((Layer("soil", 6),))
    results = solve(revolved(SAND, {"A": (0, 0), "B": (2, 0)}, ground=ground, loads=loads, frequencies=(frequency,)))
    points = np.array([(0, -1), (3, -2), (15, -1)])
    expected = solid_oracles.disc_load_motion([(SAND, 6)], None, frequency, points)
    assert error(results.displacement(points)[0], expected) < 1e-3


def test_sweep_of_a_layer_table_against_wavenumber_integration():
    ground, loads = Ground((Layer("soil", 4), Layer("rock"))), (Load(tuple("AB"), pressure=1e4),)
    model = revolved(SAND, {"A": (0, 0), "B": (2, 0)}, materials={"soil": SAND, "rock": ROCK}, ground=ground)
    results = solve(replace(model, loads=loads, frequencies=tuple(np.linspace(5, 25, 41))))
    points = np.array([(0, -1), (3, -2), (15, -1), (0, -20)])
    for found, frequency in zip(results.displacement(points)[3::9], results.frequencies[3::9]):
        assert error(found, solid_oracles.disc_load_motion([(SAND, 4)], ROCK, frequency, points)) < 1e-3


def test_an_endless_pipe_does_not_depend_on_where_the_near_field_ends():
    far, loads = Unbounded("rest", "soil", tuple("CD"), direction=(0, 1)), (Load(tuple("AB"), traction=FORCE),)
    short, long = (
        solve(rod(ROCK, 1, length, 0.9, unbounded=(far,), loads=loads, frequencies=(0.5, 50))).displacement(
            [(0.95, 0, 0), (0, 0.3, -0.95)]
        )
        for length in (0.5, 3)
    )
    assert max(map(error, short, long)) < 1e-3


def test_static_far_field_reaches_well_beyond_a_distant_receiver():
    results = solve(half_space(loads=(Load(at="A", force=FORCE),), frequencies=(0,), solver=ROUGH))
    point = np.array([(3000.0, -1000, 0)])
    assert error(results.displacement(point)[0], solid_oracles.surface_force_motion(SAND, FORCE, point)) < 2e-3


def test_slender_cone_is_as_soft_as_a_rod_as_long_as_its_apex_is_far():
    far, loads = Unbounded("rest", "soil", tuple("AB"), (0, 1e4)), (Load(tuple("CD"), pressure=1e4),)
    results = solve(rod(CORK, unbounded=(far,), loads=loads, frequencies=(0,)))
    expected = -1e4 * (1e4 + 4) / (2 * oracles.moduli(CORK)[1])
    assert results.displacement([(0, 4)])[0, 0, 1] == pytest.approx(expected, rel=1e-3)
