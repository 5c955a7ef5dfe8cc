"""Many frequencies: the reduced basis, cancelling, reuse and executors."""

import threading
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Results
from sbfem_gui.model.values import Load, Material, Model, Subdomain, Support
from sbfem_gui.results.half_space import StripLoad
from sbfem_gui.results.solution import Solution, solved
from sbfem_gui.runtime.parallel import parallel_map
from sbfem_gui.solver import sweep
from sbfem_gui.solver.algebra.factors import Factors
from sbfem_gui.solver.spectral import scheme
from sbfem_gui.solver.workspace import Workspace
from tests import oracles, solid_oracles, solids
from tests.builders import CASES, SAND, case, column, error, reference

# NAFEMS free vibration benchmark FV32, in Hz.
FV32 = (44.623, 130.03, 162.70, 246.05, 379.90, 391.44)


def test_tapered_membrane_resonates_at_the_nafems_frequencies():
    corners = {"A": (0, -2.5), "B": (10, -0.5), "C": (10, 0.5), "D": (0, 2.5)}
    frequencies = np.geomspace(30, 420, 5000)
    model = Model(
        plane="stress",
        materials={"steel": Material(200e9, 0.3, 8000, 3e-4)},
        points=corners,
        subdomains=(Subdomain("membrane", "steel", tuple("ABCD")),),
        supports=(Support(tuple("DA"), ux=0, uy=0),),
        loads=(Load(tuple("BC"), traction=(1e6, 1e6)),),
        frequencies=tuple(frequencies),
    )
    results = sbfem_gui.solve(model)
    amplitude = np.linalg.norm(results.displacement([(10, 0)])[:, 0], axis=1)
    is_peak = (amplitude[1:-1] > amplitude[:-2]) & (amplitude[1:-1] > amplitude[2:])
    assert frequencies[1:-1][is_peak] == pytest.approx(FV32, rel=1e-3)
    assert results.errors.max() <= 1e-3


@pytest.mark.parametrize("most_vectors", [sweep.MOST_VECTORS, 6])
def test_reduced_sweep_is_right_at_every_frequency_and_misses_no_sharp_resonance(monkeypatch, most_vectors):
    monkeypatch.setattr(sweep, "MOST_VECTORS", most_vectors)
    material, points = replace(SAND, damping=1e-5), [(1, 3), (3, 8), (2, 6)]
    first = np.pi / (16 * oracles.wavenumbers(replace(SAND, damping=0), 1)[0].real)
    frequencies = (*np.linspace(0, 70, 150).tolist(), first, 3 * first, 5 * first * (1 + 1e-5), first)
    solution = solved(column(material=material, frequencies=frequencies))
    results = sbfem_gui.Results(solution)
    errors = [
        error(u, oracles.column_motion(material, 8, f, points))
        for f, u in zip(frequencies, results.displacement(points))
    ]
    assert max(errors) < 1e-3
    assert not results.warnings
    assert len({solution.response(index).fields[0].interior for index in solution.solved()}) < 30


def test_reduced_sweep_of_a_half_space():
    model, x = case("halfspace-undamped", frequencies=tuple(np.geomspace(0.5, 35, 60))), np.linspace(1, 99, 15)
    strip = StripLoad(model.materials["ground"], "strain", 1e9, 0, 25, 0)
    found = sbfem_gui.solve(model).displacement(np.column_stack([x, 0 * x]))
    assert max(error(u, strip.surface_motion(frequency, x)) for frequency, u in zip(model.frequencies, found)) < 1e-3


def test_reduced_sweep_of_a_footing():
    solution = solved(case("footing", frequencies=tuple(range(4, 36))))
    results = sbfem_gui.Results(solution)
    assert solution.response(11).fields[0].interior is solution.response(31).fields[0].interior, (
        "they do not share a basis"
    )
    table = np.genfromtxt(CASES / "footing.impedance.csv", delimiter=",", names=True)
    np.testing.assert_allclose(
        results.impedance()[[0, 11, 31], 2, 2], table["krr_re"] + 1j * table["krr_im"], rtol=1e-3
    )
    points, expected, _ = reference("footing", 15)
    assert error(results.displacement(points)[11], expected) < 1e-3


@pytest.mark.parametrize("name", ["halfspace", "footing"])
def test_a_sweep_without_loads_stands_still(name):
    model = case(name, loads=(), frequencies=tuple(range(10, 22)))
    footings = tuple(replace(footing, force=(0, 0), moment=0) for footing in model.footings)
    results = sbfem_gui.solve(replace(model, footings=footings))
    assert not results.failures
    assert not results.stress([(3, -2)]).any()


def test_a_sweep_of_a_column_that_its_base_shakes():
    frequencies, (fixed, *rollers) = np.linspace(1, 40, 30), column().supports
    model = column(loads=(), supports=(replace(fixed, uy=1e-3), *rollers), frequencies=tuple(frequencies))
    expected = [1e-3 / np.cos(8 * oracles.wavenumbers(SAND, frequency)[0]) for frequency in frequencies]
    np.testing.assert_allclose(sbfem_gui.solve(model).displacement([(1, 8)])[:, 0, 1], expected, rtol=1e-3)


def test_cancelling_keeps_the_frequencies_that_are_done():
    fractions = []
    results = sbfem_gui.solve(
        case("halfspace"), progress=fractions.append, cancelled=lambda: max(fractions, default=0) > 0.65
    )
    done = ~np.isnan(results.errors)
    points, expected, _ = reference("halfspace", 0.5)
    assert done[0]
    assert not done[-1]
    assert error(results.displacement(points)[0], expected) < 1e-3
    assert np.isnan(results.displacement(points)[-1]).all()


def test_an_edit_of_a_load_reuses_the_factors_and_no_other_edit_does(monkeypatch):
    made, workspace, model = [], Workspace(1e9), case("layer", frequencies=(8,))
    monkeypatch.setattr(scheme, "Factors", lambda *arguments: made.append(1) or Factors(*arguments))
    points, expected, _ = reference("layer", 8)

    def solve_again(edited):
        made.clear()
        solution = Solution(edited)
        solution.run(workspace=workspace)
        return Results(solution).displacement(points)[0], len(made)

    solve_again(model)
    (load,) = model.loads
    found, factorisations = solve_again(replace(model, loads=(replace(load, pressure=3 * load.pressure, phase=90),)))
    assert error(found, 3j * expected) < 1e-3
    assert not factorisations
    softer = replace(model, materials=model.materials | {"sand": replace(model.materials["sand"], damping=0.1)})
    for edited in (softer, replace(model, plane="stress"), replace(model, supports=model.supports[:1])):
        found, factorisations = solve_again(edited)
        assert factorisations
        assert error(found, sbfem_gui.solve(edited).displacement(points)[0]) < 1e-7


def test_reused_factors_serve_a_footing_of_another_mass_and_force():
    workspace, model = Workspace(1e9), case("footing", frequencies=(15,))
    Solution(model).run(workspace=workspace)
    edited = replace(model, footings=(replace(model.footings[0], mass=7e3, force=(2e4, -1e4), moment=5e3),))
    solution = Solution(edited)
    solution.run(workspace=workspace)
    assert error(solution.footing_motion(0), sbfem_gui.solve(edited).footing_motion(all_motions=True)) < 1e-7


@pytest.mark.parametrize("name", ["cantilever", "disc-differences"])
def test_an_executor_gives_the_same_results(name):
    points = reference(name, case(name).frequencies[0])[0]
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        found = sbfem_gui.solve(case(name), executor=executor).stress(points)
    assert error(found, sbfem_gui.solve(case(name)).stress(points)) < 1e-8


def test_nested_parallel_maps_keep_their_order_pass_errors_on_and_leave_no_thread():
    before = threading.active_count()
    assert parallel_map(lambda n: sum(parallel_map(abs, range(n))), range(40)) == [n * (n - 1) // 2 for n in range(40)]
    with pytest.raises(ZeroDivisionError):
        parallel_map(lambda n: parallel_map(lambda m: 1 / (n - m), range(3, 9)), range(6))
    assert threading.active_count() == before


def test_a_sweep_under_a_force_on_an_axis_meets_its_tolerance():
    """The spike under the force must not hide what the basis lacks elsewhere."""
    frequencies, force, points = np.linspace(20, 80, 30), (0, -2e4, 0), np.array([(2.5, 1, -1), (4, -3, 0)])
    results = sbfem_gui.solve(solids.full_space(loads=(Load(at="O", force=force),), frequencies=tuple(frequencies)))
    expected = [solid_oracles.stokes_motion(SAND, frequency, force, points) for frequency in frequencies]
    assert max(map(error, results.displacement(points), expected)) < 1e-3
    assert not results.warnings
