"""Soil that softens, against a column of thin sublayers and against finite elements."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from sbfem_gui import Curves, InputError, Load, Settings, Wave, solve
from sbfem_gui.model.checks import examine
from tests.builders import error
from tests.results.test_time import oscillator_peak
from tests.shaken_sites import with_building, with_tunnel
from tests.softening_oracles import darendeli, shaken_column
from tests.softening_sites import (
    FILL,
    LAYERS,
    ROCK,
    SECTIONS,
    TABLE,
    dam,
    earthquake,
    faint_miss,
    level_site,
    misses,
    soil,
    stepped_site,
    without_curves,
)
from tests.time_oracles import filtered, layer_over_outcrop

DEPTHS = np.array([0, 2, 6, 10, 15.0])


def down(x, depths=DEPTHS, top=0.0):
    return np.column_stack([np.full(len(depths), x), top - depths])


def warnings_of(model):
    return " ".join(solve(model).warnings)


@pytest.mark.parametrize(
    "model",
    [
        level_site(water_depth=4.0),
        level_site(below=None, peak=1.0),
        level_site(kind="SH", solver=Settings(strain_ratio=0.5)),
        level_site(waves=(Wave("SV", amplitude=1.0),)),
    ],
    ids=["water table", "bedrock", "anti-plane", "incident motion"],
)
def test_level_ground_softens_as_a_column_does(model):
    results, expected = solve(model), shaken_column(model, DEPTHS)
    found = results.history(down(1), "az" if model.waves[0].type == "SH" else "ax")
    assert max(map(error, found.T, expected.acceleration[..., 0].T)) < 0.02
    modulus, damping, strain = results.soil(down(1, DEPTHS[1:]))
    assert modulus == pytest.approx(expected.modulus[1:], rel=0.03) and modulus.min() < 0.6
    assert damping == pytest.approx(expected.damping[1:], rel=0.03)
    assert strain == pytest.approx(expected.strain[1:], rel=0.04)


@pytest.mark.parametrize("name", ["dry dam", "saturated dam", "anti-plane dam", "anti-plane slab"])
def test_a_section_softens_as_finite_elements_do(name):
    motion, modulus = misses(name, solve(SECTIONS[name][0]))
    assert motion < 0.02 and modulus < 0.04


def test_a_faint_record_gives_the_linear_answer():
    miss, warnings = faint_miss()
    assert miss < 3e-3 and not warnings


def test_switched_off_the_curves_do_not_count():
    model = dam(soil(200, FILL))
    off, bare = (solve(own) for own in (replace(model, solver=Settings(softening=False)), without_curves(model)))
    assert error(off.history([(0, 20)], "ax"), bare.history([(0, 20)], "ax")) < 1e-9
    assert "is solved as linear" in off.warnings[0] and "Switch softening on." in off.warnings[0]
    assert 'in "fill"' in bare.warnings[0] and "Give it curves" in bare.warnings[0]


@pytest.mark.parametrize(("poisson", "keeps_its_speed"), [(0.48, True), (0.3, False)])
def test_only_saturated_soil_keeps_its_p_speed(poisson, keeps_its_speed):
    """The table is level, so the soil has a quarter of its shear modulus whatever the strain."""
    quarter = Curves(strain=(1e-6, 0.1), modulus=(0.25, 0.25), damping=(0.05, 0.05))
    model = level_site([(soil(100, quarter, poisson), 20.0)], kind="P")

    def as_shear(material, share=1.0):
        """A vertical P wave obeys the shear wave's equation, at its own speed."""
        return replace(material, young=share * material.young * (2 - 2 * material.poisson) / (1 - 2 * material.poisson))

    layer, record = as_shear(model.materials["m0"], 1 if keeps_its_speed else 0.25), np.array(model.signal.values)
    expected = filtered(2 * record, 0.01, lambda f: layer_over_outcrop(layer, 20, as_shear(ROCK), f), 501, 8)
    assert error(solve(model).history([(0, 0)], "ay")[:, 0], expected) < 5e-3


def test_each_side_softens_by_its_own_free_field():
    results = solve(stepped_site())
    for x, top, thickness in ((-400, -5, 7.0), (400, 0, 12.0)):
        depths = thickness * np.array([0.3, 0.8])
        expected = shaken_column(level_site([(stepped_site().materials["m0"], thickness)], kind="SH"), depths)
        assert results.soil(down(x, depths, top))[0] == pytest.approx(expected.modulus, rel=0.02)
        column = shaken_column(level_site([(stepped_site().materials["m0"], thickness)], kind="SH"), [0])
        spectrum = results.column_spectrum([(x / 20, top)], "az", [0.2, 0.5])[1][:, 0]
        exact = [oscillator_peak(column.acceleration[:, 0, 0], 0.01, period) for period in (0.2, 0.5)]
        assert spectrum == pytest.approx(exact, rel=0.02)


def test_a_column_leaves_structures_out():
    """The first point lies under a wall, and the second is on its top. The third has a tunnel beneath it."""
    level = level_site([(soil(170), 12.0)], kind="SH", signal=earthquake(highest=4.0))
    results = solve(with_tunnel(with_building(level)))
    spectra = results.column_spectrum([(9.1, 0), (9.1, 3), (-3, 0)], "az", [0.3])[1][0]
    record, layer = 2 * np.array(level.signal.values), level.materials["m0"]
    surface = filtered(record, 0.01, lambda f: layer_over_outcrop(layer, 12, ROCK, f), 501, 4)
    assert spectra[0] == pytest.approx(oscillator_peak(surface, 0.01, 0.3), rel=0.01) and np.isnan(spectra[1:]).all()


def test_a_band_of_large_strains_forms_and_leaves_the_small_ones_right():
    """On the way to it, the misfit passes a minimum that is no solution."""
    model, depths = level_site([(LAYERS[0][0], 6.0), LAYERS[2]], peak=3.0, kind="SH"), np.arange(1, 6, 0.25)
    expected = shaken_column(model, depths, sublayer=0.05, tolerance=1e-3).strain
    assert expected.max() > 30 * expected.min()
    assert solve(model).soil(down(0, depths))[2] == pytest.approx(expected, rel=0.15)


def test_a_buoyant_density_is_doubted():
    problems = examine(level_site([(soil(150, Curves(plasticity=0), density=900.0), 6.0)], water_depth=1.0)).problems
    assert any("buoyant" in problem.message for problem in problems)


def test_a_load_softens_only_the_soil_near_it():
    signal = replace(earthquake(highest=4.0), of="displacement")
    model = level_site([(soil(150, FILL), 6.0)], None, waves=(), signal=signal)
    model = replace(model, points={"A": (-2, 0), "B": (2, 0)}, loads=(Load(("A", "B"), traction=(0, 0, 2e4)),))
    results = solve(model)
    modulus, _, strain = results.soil([(0, -1.5), (500, -1.5)])
    assert modulus[0] < 0.8 and modulus[1] == pytest.approx(1, abs=1e-3)
    assert modulus[0] == pytest.approx(darendeli(0.65 * strain[0], 15, 1, 1e5)[0], rel=0.02)
    with pytest.raises(InputError, match="incident waves alone"):
        results.column_spectrum([(0, 0)])


def test_strain_beyond_the_method_or_the_curves_is_warned_of():
    short = Curves(strain=TABLE.strain[:4], modulus=TABLE.modulus[:4], damping=TABLE.damping[:4])
    text = warnings_of(level_site([(soil(160, short), 12.0)]))
    assert 'in "m0"' in text and "its curves end at 0.03 %" in text and "beyond the range" not in text
    text = warnings_of(level_site([LAYERS[0], LAYERS[2]], peak=2.5))
    assert 'In "m0", that is beyond the range of the equivalent-linear method' in text


def test_soil_that_does_not_settle_says_where_and_by_how_much(monkeypatch):
    monkeypatch.setattr("sbfem_gui.results.softening.settling.MOST_TRIALS", 1)
    monkeypatch.setattr("sbfem_gui.results.softening.settling.MOST_ROUNDS", 1)
    text = warnings_of(dam(soil(200, FILL, poisson=0.48)))
    assert "has not settled in 3 iterations" in text and '% from what the strain calls for in "fill" at (' in text


def test_cancelling_the_iteration_leaves_no_half_softened_answer():
    fractions = []
    results = solve(dam(soil(200, FILL)), progress=fractions.append, cancelled=lambda: len(fractions) > 3)
    assert np.isnan(results.errors).all()
    with pytest.raises(InputError):
        results.soil([(0, 10)])


def test_an_executor_gives_the_same_answer_and_progress_only_rises():
    fractions = []
    with ThreadPoolExecutor(2) as executor:
        results = solve(SECTIONS["anti-plane dam"][0], executor=executor, progress=fractions.append)
    assert misses("anti-plane dam", results)[0] < 0.03
    assert fractions[-1] == pytest.approx(1) and np.diff(fractions).min() > -0.05
