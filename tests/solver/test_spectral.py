"""Properties that the true solution has, and hard cases."""

import cmath
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import jn_zeros

import sbfem_gui
from sbfem_gui.model.templates.base import Soil
from sbfem_gui.model.values import Load, Material, Model, Settings, Subdomain, Support, Unbounded
from sbfem_gui.results.half_space import StripLoad
from sbfem_gui.results.solution import solved
from tests import oracles
from tests.builders import SAND, boxed_half_space, case, cavity, column, disc, error, reference, transformed

POINTS, AT_15_HZ, _ = reference("halfspace", 15)
ELASTIC = replace(SAND, damping=0)


def displacement(model, points):
    return sbfem_gui.solve(model).displacement(points)[0]


def half_space(**changes):
    return case("halfspace", **{"frequencies": (15,)} | changes)


def test_convergence_is_exponential_on_a_smooth_problem():
    points, orders = np.random.default_rng(1).random((60, 2)) * [4, 8], [4, 6, 8, 10, 12]
    models = [column(centre=(2, 4), frequencies=(40,), solver=Settings(order=n, element_size=8)) for n in orders]
    errors = np.array(
        [error(displacement(model, points), oracles.column_motion(SAND, 8, 40, points)) for model in models]
    )
    assert (errors[1:] < errors[:-1] / 10).all()
    assert errors[-1] < 1e-8


def test_reciprocity_between_two_point_forces():
    first, second = np.array([1.0, -2.0]), np.array([0.5, 3.0])
    trench = case("trench", frequencies=(12,))
    at_second = displacement(replace(trench, loads=(Load(at="A", force=tuple(first)),)), [trench.points["F"]])[0]
    at_first = displacement(replace(trench, loads=(Load(at="F", force=tuple(second)),)), [trench.points["A"]])[0]
    assert at_second @ second == pytest.approx(at_first @ first, rel=1e-3)


def test_input_power_is_dissipated_or_radiated():
    results, (nodes, weights) = sbfem_gui.solve(half_space()), np.polynomial.legendre.leggauss(12)
    line = (np.arange(8)[:, None] * 12.5 + 6.25 * (nodes + 1)).ravel()
    weights, edge = np.tile(6.25 * weights, 8), np.full_like(line, 100)

    def flux(points, traction):
        return np.einsum(
            "p,pi,pi", weights, results.stress(points)[0][:, traction], results.displacement(points)[0].conj()
        ).imag

    supplied = (
        -1e9 * (weights[:24] @ results.displacement(np.column_stack([line[:24], 0 * line[:24]]))[0, :, 1].conj()).imag
    )
    radiated = flux(np.column_stack([line, -edge]), [2, 1]) - flux(np.column_stack([edge, -line]), [0, 2])
    grid = np.stack(np.meshgrid(line, -line), axis=-1).reshape(-1, 2)
    dissipated = (
        np.outer(weights, weights).ravel() @ (results.stress(grid)[0] * results.strain(grid)[0].conj()).sum(axis=1).imag
    )
    assert min(radiated, dissipated) > 0.2 * supplied
    assert radiated + dissipated == pytest.approx(supplied, rel=1e-3)


@pytest.mark.parametrize("centre", [(50, -50), (85, -20), (25, 0), (0, 0), (100, -40)])
def test_result_does_not_depend_on_the_centre(centre):
    model = half_space()
    solution = solved(replace(model, subdomains=(replace(model.subdomains[0], centre=centre),)))
    results = sbfem_gui.Results(solution)
    assert error(results.displacement(POINTS)[0], AT_15_HZ) < 1e-3
    cells = solution.response(0).layout.mesh.partition.cells
    assert [cell.centre + (-100j) for cell in cells if not cell.is_far] == [pytest.approx(complex(*centre))]


@pytest.mark.parametrize("size", [30, 60, 170])
def test_result_does_not_depend_on_where_the_far_field_begins(size):
    model = half_space()
    results = sbfem_gui.solve(
        replace(model, points=model.points | {"C": (size, 0), "D": (size, -size), "E": (0, -size)})
    )
    assert error(results.displacement(POINTS)[0], AT_15_HZ) < 1e-3
    assert error(results.stress(POINTS[20:])[0], reference("halfspace", 15)[2][20:]) < 1e-2


def test_result_turns_with_the_model():
    turn, (points, expected, _) = cmath.rect(1, 0.7), reference("trench", 10)
    matrix = np.array([[turn.real, turn.imag], [-turn.imag, turn.real]])
    model = transformed(case("trench", frequencies=(10,)), lambda point: point * turn)
    assert error(displacement(model, points @ matrix), expected @ matrix) < 1e-3


@pytest.mark.parametrize(("scale", "shift"), [(1e-5, 0), (1e3, 0), (1, 2.6e6 + 5.4e6j)])
def test_millimetres_kilometres_and_survey_coordinates(scale, shift):
    model = transformed(half_space(frequencies=(15 / scale,)), lambda point: point * scale + shift)
    assert error(displacement(model, POINTS * scale + [shift.real, shift.imag]), AT_15_HZ * scale) < 1e-3


def test_boundaries_may_run_either_way():
    model = half_space()
    backward = {
        kind: tuple(replace(p, boundary=p.boundary[::-1]) for p in getattr(model, kind))
        for kind in ("subdomains", "unbounded")
    }
    model = replace(model, loads=(replace(model.loads[0], along=("B", "A")),), **backward)
    assert error(displacement(model, POINTS), AT_15_HZ) < 1e-3


@pytest.mark.parametrize(
    ("poisson", "damping", "frequency"), [(0.49, 0, 20), (0.49, 0.02, 1), (0, 0, 1e-3), (0.3, 0, 130)]
)
def test_half_space_against_its_analytical_solution(poisson, damping, frequency):
    ground, x = Material(1e10, poisson, 2500, damping), np.linspace(0, 100, 41)
    found = displacement(
        half_space(materials={"ground": ground}, frequencies=(frequency,)), np.column_stack([x, 0 * x])
    )
    assert error(found, StripLoad(ground, "strain", 1e9, 0, 25, 0).surface_motion(frequency, x)) < 1.5e-3


def test_the_analytical_solution_itself():
    strip = StripLoad(half_space().materials["ground"], "strain", 1e9, 0, 25, 0)
    assert error(strip.surface_motion(15, POINTS[:20, 0]), AT_15_HZ[:20]) < 1e-5


def test_point_force_in_the_full_plane():
    corners = {"A": (-9, 0), "B": (-9, -7), "C": (9, -7), "D": (9, 0), "E": (9, 8), "F": (-9, 8), "O": (0, 0)}
    halves = (Subdomain("lower", "soil", tuple("ABCD")), Subdomain("upper", "soil", tuple("ADEF")))
    far, loads = (Unbounded("far", "soil", tuple("BCEFB"), (1, 1)),), (Load(at="O", force=(3e3, -4e3)),)
    model = Model("", "strain", {"soil": ELASTIC}, corners, (), halves, far, loads=loads, frequencies=(25,))
    points = [(0.01, 0.02), (1, -1), (-5, 3), (8, 7), (15, -2)]
    assert (
        error(displacement(model, points), oracles.line_force_motion(ELASTIC, 25, np.array([3e3, -4e3]), points)) < 1e-3
    )


@pytest.mark.parametrize("root", jn_zeros(1, 2))
def test_undamped_subdomain_at_its_own_clamped_resonance(root):
    frequency, points = root / 2 / oracles.wavenumbers(ELASTIC, 1)[0].real, [(0.4, 0.3), (1.2, -1), (2, 0)]
    model = disc(material=ELASTIC, centre=(0, 0), frequencies=(frequency,), solver=Settings(order=16, tolerance=1e-7))
    assert (
        error(displacement(model, points), oracles.radial_field(ELASTIC, 2, frequency, points, outgoing=False)[0])
        < 1e-7
    )


def test_stress_at_the_scaling_centre_and_far_out():
    inside, outside = [(0, 0), (1e-9, 0), (0.01, 0.02)], [(2, 0), (-9, 5), (40, 30)]
    found = sbfem_gui.solve(disc(centre=(0, 0), frequencies=(60,))).stress(inside)[0]
    assert error(found, oracles.radial_field(SAND, 2, 60, inside, outgoing=False)[1]) < 1e-3
    found = sbfem_gui.solve(cavity(material=ELASTIC, frequencies=(30,))).stress(outside)[0]
    for one, expected in zip(found, oracles.radial_field(ELASTIC, 2, 30, outside, outgoing=True)[1]):
        assert error(one, expected) < 5e-3


def test_radial_order_may_differ_from_the_order():
    assert error(displacement(half_space(solver=Settings(order=7, radial_order=5)), POINTS), AT_15_HZ) < 2e-3


@pytest.mark.parametrize("seed", range(8))
def test_wide_shallow_and_deep_narrow_sites(seed):
    """Rays that graze the far field's boundary need a shallower complex path."""
    random = np.random.default_rng(seed)
    width, depth = [(60, 3), (120, 10), (8, 60), (40, 3)][seed % 4]
    soil = Soil(200, random.uniform(0.1, 0.48), 1800, random.choice([0, 0.02]))
    frequency, x = 10 ** random.uniform(0, 1.5), np.linspace(-0.5, 0.5, 41) * width
    results = sbfem_gui.solve(boxed_half_space(soil.material(), frequency, 3, width, depth))
    expected = StripLoad(soil.material(), "strain", 1e5, 0, 1.5, 0).surface_motion(frequency, x)
    assert error(results.displacement(np.column_stack([x, 0 * x]))[0], expected) < 1e-3
    assert not results.warnings


@pytest.mark.parametrize("centre", [(10, 5.99), (10, 5.999), (10, 0.003), (9.99, 6), (0, 3)])
def test_a_centre_on_an_edge_passes_the_patch_test_however_near_a_corner(centre):
    model = Model(
        materials={"sand": SAND},
        points={"A": (0, 0), "B": (10, 0), "C": (10, 6), "D": (0, 6)},
        subdomains=(Subdomain("block", "sand", tuple("ABCD"), centre),),
        supports=(Support(("A", "D"), ux=0), Support(("A", "B"), uy=0)),
        loads=(Load(("B", "C"), traction=(1e5, 0)),),
        frequencies=(0,),
    )
    np.testing.assert_allclose(sbfem_gui.solve(model).stress([(3, 2), (9, 5)])[0], [[1e5, 0, 0]] * 2, atol=10)


def test_a_degree_set_by_hand_is_not_held_back_by_the_tolerance():
    points, model = [(1, 3), (3, 8)], column(frequencies=(25,), solver=Settings(order=14, element_size=4))
    assert error(sbfem_gui.solve(model).displacement(points)[0], oracles.column_motion(SAND, 8, 25, points)) < 1e-10
