from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.model import templates
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.symmetry import Mirror
from sbfem_gui.model.templates import TEMPLATES
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load, Probe, Support
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import flat_skin
from sbfem_gui.results.display.surface import lone_edges, merged
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View
from sbfem_gui.results.half_space import as_strip_load
from sbfem_gui.results.lines import line_of
from sbfem_gui.results.plots.convergence import run_study
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution, solved
from sbfem_gui.results.state import COLUMNS, STRESS, State
from sbfem_gui.runtime.monitor import SILENT
from tests import oracles
from tests.builders import SAND, case, column, differences, error
from tests.sites import SEEDS, STRUCTURES, project


def test_quantities_of_a_plane_p_wave():
    state = solved(column()).state(np.array([1 + 3j]), [10.0], True)
    (lame, shear), k, omega = oracles.moduli(SAND), oracles.wavenumbers(SAND, 10)[0], 20 * np.pi
    motion = oracles.column_motion(SAND, 8, 10, [(1, 3)])[0, 1]
    strain = motion * k / np.tan(3 * k)
    expected = {
        "uy": motion,
        "vy": 1j * omega * motion,
        "ay": -(omega**2) * motion,
        "eyy": strain,
        "dilatation": strain,
        "sxx": lame * strain,
    }
    for name, value in expected.items():
        assert QUANTITIES[name].components(state)[0, 0, 0] == pytest.approx(value, rel=1e-4)
    assert QUANTITIES["von-mises"].values(state, phase=40)[0, 0] == pytest.approx(
        abs((2 * shear * strain * np.exp(0.4j * np.pi / 1.8)).real), rel=1e-4
    )


def test_a_rigid_turn_is_all_rotation():
    supports = (Support(at="A", ux=0, uy=0), Support(at="B", uy=4e-3))
    state = solved(column(supports=supports, loads=(), frequencies=(0,))).state(np.array([1 + 3j]), [0], True)
    assert QUANTITIES["rotation"].values(state)[0, 0] == pytest.approx(1e-3)
    assert abs(QUANTITIES["dilatation"].values(state)[0, 0]) < 1e-9


def test_invariants_are_taken_per_phase_and_peaks_over_the_cycle():
    state = State(np.ones(1), np.random.default_rng(0).normal(size=(1, 30, COLUMNS, 2)) @ [1, 1j])
    real = (state.values[0, :, :, None] * np.exp(1j * np.radians(np.arange(0, 360, 0.25)))).real
    xx, yy, xy, zz, yz, xz = real[:, STRESS].transpose(1, 0, 2)
    low, high = np.moveaxis(np.linalg.eigvalsh(np.stack([xx, xy, xy, yy], axis=-1).reshape(*xx.shape, 2, 2)), -1, 0)
    mises = np.sqrt(((high - low) ** 2 + (low - zz) ** 2 + (zz - high) ** 2) / 2 + 3 * (yz**2 + xz**2))
    for name, history in {
        "magnitude": np.linalg.norm(real[:, :3], axis=1),
        "s1": high,
        "s2": low,
        "von-mises": mises,
    }.items():
        np.testing.assert_allclose(QUANTITIES[name].values(state, phase=50)[0], history[:, 200])
        np.testing.assert_allclose(
            QUANTITIES[name].values(state, "peak")[0], history.min(1) if name == "s2" else history.max(1), rtol=1e-4
        )


@pytest.mark.parametrize("name", ["footing", "column-differences"])
def test_display_mesh_has_no_seams(name):
    surface = surface_of(solved(case(name, frequencies=case(name).frequencies[1:2])), 0, 0, False)
    width, height = np.ptp(surface.points.real), np.ptp(surface.points.imag)
    assert flat_skin(surface).areas.sum() == pytest.approx(width * height)
    assert np.abs(np.diff(surface.points[surface.free_edges])).sum() == pytest.approx(2 * (width + height))


@pytest.mark.parametrize("kind", [*STRUCTURES, *TEMPLATES])
def test_tiles_with_unequal_divisions_leave_no_seams(kind):
    model = project(kind, SEEDS[0]) if kind in STRUCTURES else kind().build()
    solution = solved(replace(model, frequencies=model.frequencies[-1:], bands=False))
    surface, topology = surface_of(solution, 0, 0, False), solution.topology
    rim = lone_edges(surface.free_edges, merged(surface.points, 0 * surface.kinds, 1e-9)[1])
    far = {use.span for own in topology.far_fields for use in own.chain}
    spans = (span for index, span in enumerate(topology.graph.spans) if index in far or not topology.is_bonded(index))
    assert np.abs(np.diff(surface.points[rim])).sum() == pytest.approx(
        sum(span.curve.length for span in spans), rel=1e-3
    )


def test_display_mesh_follows_the_wavelength_and_shows_only_the_physical_far_field():
    model = case("cavity", frequencies=(600,), solver=sbfem_gui.Model().solver)
    surface, rock = surface_of(solved(model), 0, 7, False), model.materials["rock"]
    points = surface.points + surface.origin
    assert np.abs(points).max() == pytest.approx(9)
    assert np.abs(np.diff(surface.points[surface.triangles])).max() < surface.wavelength / 4
    expected = oracles.radial_field(rock, 2, 600, np.column_stack([points.real, points.imag]), True, 1e6)[0]
    assert error(surface.samples.state(np.zeros(len(surface.points))).displacement[0, :, :2], expected) < 1e-3


def test_a_singular_point_does_not_wash_out_the_colours():
    model = case("halfspace", loads=(Load(at="B", force=(0, -1e6)),), frequencies=(15,))
    picture = Picture(surface_of(solved(model), 0, 0, True), View("von-mises", "peak", "flat"))
    assert picture.is_clipped
    assert picture.limits[1] < picture.peak / 100
    assert picture.skin.areas[picture.values(0) > picture.limits[1] / 10].sum() > 100


def test_only_the_papers_problem_gets_the_analytical_curve():
    def strip(model):
        return as_strip_load(Solution(model).topology, 10)

    site = case("halfspace")
    assert (strip(site).middle, strip(case("halfspace-differences")).half_width) == (0, 25)
    tilted = (replace(site.unbounded[0], centre=(0, -5)),)
    for other in (
        case("trench"),
        case("layer"),
        case("tunnel"),
        replace(site, supports=site.supports[:1]),
        replace(site, unbounded=tilted),
    ):
        assert strip(other) is None
    assert strip(replace(site, loads=(replace(site.loads[0], along=("B", "C")),))) is None


def test_study_over_steps_shows_second_order_per_wavelength():
    model = column(centre=(2, 4), solver=differences(order=8, element_size=8))
    study = run_study(model, 20, "steps", [10, 20, 40], Probe((1, 0), "axis", (1, 8)), SILENT)
    wavelength = 2 * np.pi / oracles.wavenumbers(replace(SAND, damping=0), 20)[0].real
    assert [run.per_wave for run in study.runs] == pytest.approx(np.array([10, 20, 40]) * wavelength / np.hypot(2, 4))
    assert np.log2(study.runs[1].error / study.runs[2].error) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("held_from", [0, -30])
def test_a_mirror_image_joins_on_without_a_line_except_along_a_crack(held_from):
    model = case("halfspace", frequencies=(5,))
    supports = (replace(model.supports[0], along=("tip" if held_from else "A", "E")), *model.supports[1:])
    model = replace(model, points={**model.points, "tip": (0, -30)}, supports=supports)
    surface = surface_of(solved(model), 0, 0, False).with_image(Mirror(0, 0.0))
    ends = surface.points[surface.free_edges] + surface.origin
    on_axis = ends[(np.abs(ends.real) < 1e-6).all(axis=1)]
    assert np.abs(np.diff(on_axis)).sum() == pytest.approx(-2 * held_from)


def test_the_surface_breaks_at_a_trench_and_a_full_space_has_none():
    heights = line_of(examine(templates.Trench().build()).topology, None, 10).points[:, 1]
    assert np.isnan(heights).sum() == 2
    assert np.nanmax(np.abs(np.diff(heights))) < 1e-9
    with pytest.raises(sbfem_gui.InputError, match="no ground surface"):
        line_of(Topology(templates.Cavity().build()), None, 10)
