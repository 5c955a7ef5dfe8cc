"""Band levels, load spectra and the plots of a footing, against a soil column's closed forms."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui import Footing, InputError, Load, Spectrum
from sbfem_gui.results.plots.comparison import Comparison, Run
from sbfem_gui.results.plots.footings import impedance_plot, motion_plot
from sbfem_gui.results.solution import solved
from tests import oracles
from tests.builders import SAND, column, error

POINTS = np.array([(1, 8), (3, 3)])
# The exact centre of the 12.5 Hz band.
CENTRE = 10**1.1


def resonant_at(frequency, damping):
    """The material of a column, 8 m high, whose first mode is there."""
    speed = 2 * np.pi / oracles.wavenumbers(replace(SAND, damping=0), 1)[0].real
    return replace(SAND, young=SAND.young * (32 * frequency / speed) ** 2, damping=damping)


def averaged(material, centre, thirds=1, factor=np.ones_like):
    """The rms of vy at `POINTS`, by the midpoint rule on 20,000 frequencies."""
    edges = np.linspace(*centre * 10 ** (np.array([-0.05, 0.05]) * thirds), 20_001)
    frequencies = (edges[1:] + edges[:-1])[:, None] / 2
    (lame, shear), k = oracles.moduli(material), oracles.wavenumbers(material, 1)[0] * frequencies
    motion = 1e4 * factor(frequencies) * np.sin(k * POINTS[:, 1]) / (k * np.cos(8 * k) * (lame + 2 * shear))
    return np.sqrt(np.mean(np.abs(2 * np.pi * frequencies * motion) ** 2, axis=0) / 2)


def decibels_off(found, expected):
    return np.abs(20 * np.log10(found / expected)).max()


def loaded(*spectra, **changes):
    return column(loads=tuple(Load(("C", "D"), pressure=1e4, spectrum=own) for own in spectra), **changes)


def test_third_octave_and_octave_levels_are_averages_over_their_bands():
    results = sbfem_gui.solve(column(frequencies=(8, 16)))
    centres, levels = results.band_levels(POINTS)
    assert centres.tolist() == [8, 10, 12.5, 16]
    assert decibels_off(levels, [averaged(SAND, 10**power) for power in (0.9, 1, 1.1, 1.2)]) < 0.1
    centres, levels = results.band_levels(POINTS, width="octave")
    assert centres.tolist() == [8, 16]
    assert decibels_off(levels, [averaged(SAND, 10**power, 3) for power in (0.9, 1.2)]) < 0.1
    assert not results.warnings


# A peak midway between two of the first frequencies gives the same sum from all of them as from every other one.
# So does one just inside the band's edge.
@pytest.mark.parametrize(("place", "damping"), [(0.2, 0.002), (1 / 32, 0.002), (-5 / 32, 0.005), (-0.489, 0.01)])
def test_a_sharp_resonance_is_averaged_wherever_it_lies_in_its_band(place, damping):
    material = resonant_at(CENTRE * 10 ** (place / 10), damping)
    results = sbfem_gui.solve(column(material=material, frequencies=(12.5,)))
    assert decibels_off(results.band_levels(POINTS)[1][0], averaged(material, CENTRE)) < 0.1
    assert not results.warnings


def test_a_resonance_too_sharp_to_average_is_reported():
    results = sbfem_gui.solve(column(material=resonant_at(CENTRE * 10 ** (1 / 320), 1e-5), frequencies=(12.5,)))
    results.band_levels(POINTS)
    assert any("12.5 Hz has not settled" in warning for warning in results.warnings)


def test_a_narrow_peak_in_the_loads_spectrum_is_not_stepped_over():
    rows = (19.0, 19.1, 19.2), (0.1, 5.0, 0.1)
    levels = sbfem_gui.solve(loaded(Spectrum(*rows), frequencies=(20,))).band_levels(POINTS)[1]
    assert decibels_off(levels[0], averaged(SAND, 10**1.3, factor=lambda own: np.interp(own, *rows))) < 0.1


def test_each_load_follows_its_own_spectrum():
    table, unbalance, frequencies = Spectrum((5, 15), (1, 3)), Spectrum(rated=10), (2, 10, 20)
    found = sbfem_gui.solve(loaded(table, unbalance, None, frequencies=frequencies)).displacement(POINTS)
    for motion, frequency, factor in zip(found, frequencies, (1 + 0.04 + 1, 2 + 1 + 1, 3 + 4 + 1)):
        assert error(motion, factor * oracles.column_motion(SAND, 8, frequency, POINTS)) < 1e-3


@pytest.mark.parametrize(("turning", "quarter_later"), [("counter-clockwise", 1), ("clockwise", -1)])
def test_a_turning_force_points_up_or_down_a_quarter_cycle_after_it_pointed_right(turning, quarter_later):
    load = Load(("C", "D"), traction=(1e4, 0), spectrum=Spectrum(rated=5, turning=turning))
    # On the column's axis, the horizontal part moves nothing up or down.
    found = sbfem_gui.solve(column(loads=(load,))).displacement([(2, 5)])[0, 0, 1]
    upward = -4 * oracles.column_motion(SAND, 8, 10, [(2, 5)])[0, 1]
    assert 1j * found == pytest.approx(quarter_later * upward, rel=1e-3)


@pytest.mark.parametrize(
    ("spectrum", "complaint"),
    [
        (Spectrum(), "either"),
        (Spectrum(rated=0), "positive rated"),
        (Spectrum((1, 2), (1,)), "2 frequencies, but 1 factors"),
        (Spectrum((2, 1), (1, 1)), "do not rise"),
    ],
)
def test_an_impossible_spectrum_is_refused(spectrum, complaint):
    with pytest.raises(InputError, match=complaint):
        sbfem_gui.solve(loaded(spectrum))


def test_levels_that_do_not_exist_are_refused():
    results = sbfem_gui.solve(column())
    for points, options, complaint in [
        (POINTS, {"field": "s1"}, "no rms value"),
        (POINTS, {"field": "speed"}, "must be one of"),
        (POINTS, {"width": "octave"}, "no such band"),
        ([(9, 9)], {}, "outside the model"),
    ]:
        with pytest.raises(InputError, match=complaint):
            results.band_levels(points, **options)


def rod_stiffness(frequencies):
    (lame, shear), k = oracles.moduli(SAND), oracles.wavenumbers(SAND, 1)[0] * frequencies
    return 4 * (lame + 2 * shear) * k / np.tan(8 * k)


@pytest.fixture(scope="module")
def capped():
    """A mass on the column, at frequencies that miss its resonance."""
    footing = Footing("cap", ("C", "D"), (2, 8), (0, -5e4), mass=6e4, inertia=1e4)
    run = Run("", solved(column(loads=(), footings=(footing,), frequencies=tuple(np.arange(5, 7.5, 0.15)))), ())
    return Comparison([run], run)


def test_a_footings_resonance_is_where_a_mass_on_a_rod_has_it(capped):
    frequencies = np.linspace(5, 7.5, 25_001)
    amplitudes = 5e4 / np.abs(rod_stiffness(frequencies) - 6e4 * (2 * np.pi * frequencies) ** 2)
    plot = motion_plot(capped, 0)
    (vertical,) = plot.panels
    (mark,) = vertical.marks
    assert vertical.label == "Vertical (mm)"
    assert (mark.x, mark.y) == pytest.approx((frequencies[amplitudes.argmax()], 1e3 * amplitudes.max()), rel=1e-3)
    assert plot.notes[-2:] == ["It has no horizontal motion.", "It has no rotation."]


def test_the_spring_and_the_dashpot_make_up_the_rods_impedance(capped):
    spring, dashpot = (impedance_plot(capped, 0, mode).panels[1] for mode in ("spring", "dashpot"))
    sizes = [{"k": 1e3, "M": 1e6, "G": 1e9}[own.label.removeprefix("Vertical (")[0]] for own in (spring, dashpot)]
    frequencies = spring.series[0].x
    assert sizes[0] * spring.series[0].y == pytest.approx(rod_stiffness(frequencies).real, rel=1e-3)
    assert sizes[1] * dashpot.series[0].y * 2 * np.pi * frequencies == pytest.approx(
        rod_stiffness(frequencies).imag, rel=1e-3
    )
