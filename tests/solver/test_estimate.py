"""The error estimate against true errors, over seeded problems with closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import sbfem_gui
from sbfem_gui.mesh.exponents import IN_PLANE, Wedge, lowest_exponent
from sbfem_gui.model.units import Unit
from sbfem_gui.model.values import Load, Material, Model, Probe, Settings, Subdomain, Support
from sbfem_gui.render.figures import figure_of
from sbfem_gui.results.plots import curves
from sbfem_gui.results.plots.comparison import Comparison, Run
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import solved
from tests import oracles
from tests.builders import ROCK, SAND, case, cavity, column, disc, error, layered, reference
from tests.sites import POINT_COUNT, REFERENCES, SEEDS, STRUCTURES, project, spread_over

NEGLIGIBLE = 1e-7


def random_material(random):
    return Material(1.5e8, random.uniform(0.05, 0.49), 1800, random.choice([1e-4, 1e-3, 0.01, 0.05]))


def a_column(random):
    """At or next to a resonance."""
    material, width, height = random_material(random), random.uniform(1, 8), random.uniform(3, 10)
    first = np.pi / (2 * height * oracles.wavenumbers(replace(material, damping=0), 1)[0].real)
    frequency = first * random.choice([1, 3]) * (1 + random.choice([0, 1e-3, -0.01, 0.2]))
    centre = tuple(random.uniform(0.25, 0.75, 2) * [width, height]) if random.random() < 0.5 else None
    points = random.random((500, 2)) * [width, height]
    model = column(width, height, material, centre, frequencies=(frequency,))
    return model, points, oracles.column_motion(material, height, frequency, points)


def a_partly_loaded_column(random):
    material, width, height = random_material(random), random.uniform(3, 8), random.uniform(3, 8)
    loaded, frequency = random.uniform(0.1, 0.9) * width, random.uniform(2, 50)
    depths = (np.arange(40) + 0.5) / 40 * height
    points = np.column_stack([random.random(800) * width, np.tile(depths, 20)])
    model = column(width, height, material, loaded=loaded, frequencies=(frequency,))
    return model, points, oracles.partly_loaded_column_motion(material, width, height, loaded, frequency, points)


@np.errstate(divide="ignore", invalid="ignore")
def a_disc(random):
    material = random_material(random)
    elastic = replace(material, damping=0)
    unit = 1 / oracles.wavenumbers(elastic, 1)[0].real / 2
    resonance = brentq(
        lambda f: 1 / oracles.radial_field(elastic, 2, f, [(0.1, 0)], False)[0][0, 0].real, 1.5 * unit, 2.6 * unit
    )
    frequency = resonance * random.choice([1, 1.002, 0.5, 1.7])
    places = 2 * np.sqrt(random.random(500)) * np.exp(2j * np.pi * random.random(500))
    points, centre = np.column_stack([places.real, places.imag]), tuple(random.uniform(-0.8, 0.8, 2))
    model = disc(2, material, centre if random.random() < 0.5 else None, frequencies=(frequency,))
    return model, points, oracles.radial_field(material, 2, frequency, points, outgoing=False)[0]


def a_cavity(random):
    material, frequency = (
        replace(random_material(random), damping=random.choice([0, 0.02])),
        10 ** random.uniform(-1, 2),
    )
    centre, rim = complex(*random.uniform(-0.7, 0.7, 2)), 2 * np.exp(2j * np.pi * random.random(500))
    # The estimate covers the far field out to a quarter of the model's diagonal, along its shortest ray.
    places = rim + (rim - centre) * random.random(500) * 1.41 / (2 - abs(centre))
    points = np.column_stack([places.real, places.imag])
    model = cavity(2, material, (centre.real, centre.imag), frequencies=(frequency,))
    return model, points, oracles.radial_field(material, 2, frequency, points, outgoing=True)[0]


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("problem", [a_column, a_partly_loaded_column, a_disc, a_cavity])
def test_estimate_is_within_a_factor_of_three_and_never_claims_false_success(problem, seed):
    random = np.random.default_rng(seed)
    model, points, expected = problem(random)
    tolerance = random.choice([3e-2, 1e-2, 1e-3, 1e-4])
    results = sbfem_gui.solve(replace(model, solver=Settings(tolerance=tolerance)))
    true, estimate = error(results.displacement(points)[0], expected), results.errors[0]
    assert true <= tolerance
    assert not results.warnings
    assert max(true, estimate) < NEGLIGIBLE or 1 / 3 < estimate / true < 3


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", STRUCTURES)
def test_estimate_on_layered_sites_with_stiff_thin_structures(kind, seed):
    """Against NGSolve: see tools/make_site_references.py."""
    model, expected = project(kind, seed), np.load(REFERENCES)[f"{kind} {seed}"]
    results, points = sbfem_gui.solve(model), spread_over(model, POINT_COUNT)
    found = results.displacement(points)[0]
    assert error(found, expected) <= 1e-3
    assert not results.warnings
    assert 1 / 3 < results.errors[0] / error(found, expected) < 3
    true = errors_at_points(found, expected)
    worst = np.argsort(true)[-POINT_COUNT // 10 :]
    assert within_three(results.displacement_error(points)[0, worst], true[worst]) > 0.95


def errors_at_points(found, expected):
    return np.linalg.norm(found - expected, axis=1) / np.linalg.norm(expected, axis=1)


def within_three(estimates, true):
    return np.mean((estimates > true / 3) & (estimates < 3 * true))


@pytest.mark.parametrize("seed", range(6))
def test_estimate_under_a_thin_stiff_layer(seed):
    random = np.random.default_rng(seed)
    slab, soil = (
        Material(3e10, 0.2, 2400, 0.02),
        Material(random.uniform(5e7, 2e8), random.uniform(0.2, 0.47), 1800, 0.02),
    )
    layers, frequency = [(slab, random.uniform(0.1, 0.4)), (soil, random.uniform(2, 6))], 4 * 15 ** random.random()
    points = random.random((300, 2)) * [24, 0.1 - 8 - layers[0][1] - layers[1][1]] - [0, 0.1]
    points[:, 1] = np.minimum(np.round(points[:, 1] * 3) / 3 + 0.05, -0.15).clip(0.1 - 8 - layers[0][1] - layers[1][1])
    results = sbfem_gui.solve(layered(layers, ROCK, frequencies=(frequency,)))
    true = error(results.displacement(points)[0], oracles.layered_motion(layers, ROCK, frequency, points))
    assert true <= 1e-3
    assert 1 / 3 < results.errors[0] / true < 3


def test_the_stress_in_a_steel_pipe_has_its_own_estimate():
    points, _, expected = reference("steel-pipe", 30)
    results, given = sbfem_gui.solve(case("steel-pipe")), ~np.isnan(expected[:, 0])
    true = errors_at_points(results.stress(points)[0], expected)
    assert true[given].max() > 10 * results.errors[0]
    assert within_three(results.stress_error(points)[0, given], true[given]) > 0.95


def test_receivers_far_below_the_source_have_their_own_estimates():
    """Down a long column of heavily damped soil, the motion falls by 160 dB."""
    material, points = replace(SAND, damping=0.3), [(1.3, y) for y in np.linspace(1, 149, 40)]
    results = sbfem_gui.solve(column(8, 150, material, frequencies=(30,)))
    expected = oracles.column_motion(material, 150, 30, points)
    true = errors_at_points(results.displacement(points)[0], expected)
    assert np.abs(expected[0, 1] / expected[-1, 1]) < 1e-8
    assert within_three(results.displacement_error(points)[0], true) > 0.95


def test_a_receiver_that_is_lost_in_the_error_gets_a_warning():
    """It lies at a node of a standing wave."""
    material = replace(SAND, damping=1e-7)
    points = [(1, 7.9), (1, np.pi / oracles.wavenumbers(material, 30)[0].real)]
    results, expected = (
        sbfem_gui.solve(column(material=material, frequencies=(30,))),
        oracles.column_motion(material, 8, 30, points),
    )
    assert results.errors[0] < 1e-3
    assert not results.warnings
    true = error(results.displacement(points)[0, 1], expected[1])
    assert true > 0.1
    assert 1 / 3 < results.displacement_error(points)[0, 1] / true < 3
    (warning,) = results.warnings
    assert warning.startswith("Point 2, ")
    assert "doubtful displacement" in warning


def test_a_plot_rings_the_frequency_at_which_its_receiver_is_lost():
    material = replace(SAND, damping=1e-7)
    node = Probe((1, np.pi / oracles.wavenumbers(material, 30)[0].real), "node")
    run = Run("", solved(column(material=material, frequencies=(10, 20, 30))), (node,))
    plot = curves.response(Comparison([run], run), Reading(QUANTITIES["uy"], Unit(1.0, "m"), "decibel"), None)
    (rings,) = figure_of(plot).axes[0].collections
    assert rings.get_offsets()[:, 0].tolist() == [30]
    assert "% at 30 Hz. Rings mark errors above 5 %." in " ".join(plot.notes)


@pytest.mark.parametrize("slenderness", [20, 200])
def test_a_slender_cantilever_bends_as_a_beam(slenderness):
    beam = column(1, slenderness, replace(SAND, damping=0), plane="stress", frequencies=(0,))
    results = sbfem_gui.solve(replace(beam, supports=beam.supports[:1], loads=(Load(("C", "D"), traction=(1, 0)),)))
    expected = 4 * slenderness**3 / SAND.young
    assert not results.warnings
    assert results.displacement([(0.5, slenderness)])[0, 0, 0] == pytest.approx(expected, rel=1e-3 + slenderness**-2)


def test_a_mesh_fixed_too_coarse_is_reported():
    results = sbfem_gui.solve(case("halfspace", frequencies=(35,), solver=Settings(order=3, element_size=30)))
    assert results.errors[0] > 0.01
    assert "above the tolerance of 0.001" in results.warnings[0]


def test_a_loaded_point_support_never_passes_for_converged():
    supports = (Support(at="A", ux=0, uy=0), Support(at="B", uy=0))
    results = sbfem_gui.solve(column(supports=supports, frequencies=(0,)))
    assert results.errors[0] > 0.01
    assert 'single point, such as "A"' in results.warnings[0]


def test_an_undamped_resonance_is_singular_and_spares_the_other_frequencies():
    elastic = replace(SAND, damping=0)
    resonance = np.pi / (16 * oracles.wavenumbers(elastic, 1)[0].real)
    with pytest.raises(sbfem_gui.InputError, match="singular"):
        sbfem_gui.solve(column(material=elastic, frequencies=(resonance,)))
    results = sbfem_gui.solve(column(material=elastic, frequencies=(5, resonance)))
    found = results.displacement([(1, 8)])
    assert list(results.failures) == [resonance]
    assert np.isnan(found[1]).all()
    assert error(found[0], oracles.column_motion(elastic, 8, 5, [(1, 8)])) < 1e-3


def checkerboard(contrast):
    points = {"A": (0, 0), "B": (10, 0), "C": (10, 6), "D": (0, 6), "o": (5, 3)}
    points |= {"a": (5, 0), "b": (10, 3), "c": (5, 6), "d": (0, 3)}
    quarters = {"Aaod": "stiff", "aBbo": "soft", "obCc": "stiff", "docD": "soft"}
    return Model(
        materials={"soft": Material(1.5e8, 0.3, 1800), "stiff": Material(1.5e8 * contrast, 0.3, 1800)},
        points=points,
        subdomains=tuple(Subdomain(name, material, tuple(name)) for name, material in quarters.items()),
        supports=(Support(("A", "D"), ux=0), Support(("A", "B"), uy=0)),
        loads=(Load(("B", "C"), traction=(1e5, 0)),),
        frequencies=(0,),
    )


@pytest.mark.parametrize("contrast", [10, 1000, 1e6])
def test_the_exponent_of_a_checkerboard_is_kelloggs(contrast):
    wedges = [Wedge(np.pi / 2, modulus, False) for modulus in (1, contrast, 1, contrast)]
    assert IN_PLANE * lowest_exponent(wedges) == pytest.approx(4 / np.pi * np.arctan(contrast**-0.5), rel=0.01)


def test_stiff_blocks_that_touch_at_a_corner_do_not_pass_for_converged():
    """NGSolve, on 200 rings graded to the junction, puts the true error of this mesh at 3.2 %."""
    results = sbfem_gui.solve(checkerboard(1000))
    assert 0.032 / 3 < results.errors[0] < 0.032 * 3
    assert "single point (5, 3)" in results.warnings[0]
