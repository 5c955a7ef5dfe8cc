"""Phase speeds against closed forms and transfer matrices."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from sbfem_gui.model.elasticity import from_shear_speed
from sbfem_gui.model.problems import InputError
from sbfem_gui.runtime.monitor import Cancelled, Monitor
from sbfem_gui.solver.far.dispersion import phase_speeds
from tests import oracles

ACCURACY = 1e-4


def soil(speed, poisson=0.3, density=1800):
    """Damped, which must not matter."""
    return from_shear_speed(speed, poisson, density, 0.03)


def assert_agree(found, expected):
    """NaN must stand in the same places."""
    np.testing.assert_allclose(found, expected, rtol=ACCURACY)


def padded(speeds, modes):
    return [*speeds, *[np.nan] * modes][:modes]


def rayleigh_speed(shear_speed, poisson, plane):
    ratio = (1 - 2 * poisson) / (2 - 2 * poisson) if plane == "strain" else (1 - poisson) / 2
    return shear_speed * brentq(lambda x: (2 - x**2) ** 2 - 4 * np.sqrt((1 - x**2) * (1 - ratio * x**2)), 0.1, 1)


@pytest.mark.parametrize("count", [0, 1, 60])
@pytest.mark.parametrize(("poisson", "plane"), [(0, "strain"), (0.3, "strain"), (0.499, "strain"), (0.3, "stress")])
def test_a_half_space_has_one_rayleigh_wave_and_no_love_wave(poisson, plane, count):
    ground = [(soil(200, poisson), 0.5)] * count, soil(200, poisson), plane, (1, 12, 100)
    assert_agree(phase_speeds(*ground, "Rayleigh", 2), [[rayleigh_speed(200, poisson, plane), np.nan]] * 3)
    assert np.isnan(phase_speeds(*ground, "Love", 2)).all()


def love_speeds(thickness, frequency):
    """Of 150 m/s and 1,700 kg/m³ on 400 m/s and 2,100 kg/m³. `phase` is that across the layer."""
    omega = 2 * np.pi * frequency
    most, contrast = omega * thickness * np.sqrt(150**-2 - 400**-2), 2100 * 400**2 / (1700 * 150**2)

    def mismatch(phase, mode):
        return phase - mode * np.pi - np.arctan2(contrast * np.sqrt(most**2 - phase**2), phase)

    phases = np.array([brentq(mismatch, 0, most, args=(mode,)) for mode in range(int(most / np.pi) + 1)])
    return (150**-2 - (phases / thickness / omega) ** 2) ** -0.5


@pytest.mark.parametrize("thickness", [0.2, 6, 300])
def test_love_modes_of_a_layer_on_a_half_space(thickness):
    cut_off = 1 / (2 * thickness * np.sqrt(150**-2 - 400**-2))
    frequencies = [1, 7, 30, 100, *(cut_off * mode * side for mode in (1, 2, 5) for side in (0.999, 1.001))]
    ground = [(soil(150, 0.45, 1700), thickness)], soil(400, 0.25, 2100)
    expected = [padded(love_speeds(thickness, frequency), 6) for frequency in frequencies]
    assert_agree(phase_speeds(*ground, "strain", frequencies, "Love", 6), expected)


def test_love_modes_of_a_layer_on_bedrock():
    cut_offs = 150 / (4 * 6) * np.arange(1, 16, 2)
    frequencies = np.array([1, 20, 100, *(0.99 * cut_offs), *(1.01 * cut_offs)])
    squares = 1 - (cut_offs / frequencies[:, None]) ** 2
    expected = 150 / np.sqrt(np.where(squares > 0, squares, np.nan))
    assert_agree(phase_speeds([(soil(150), 6)], None, "strain", frequencies, "Love", 8), expected)


def rayleigh_roots(layers, below, frequency, speeds):
    """Those that the rising `speeds` separate."""

    def determinant(speed):
        return oracles.rayleigh_determinant(layers, below, frequency, np.array([speed]))[0]

    changes = np.flatnonzero(np.diff(np.sign(oracles.rayleigh_determinant(layers, below, frequency, speeds))))
    return [brentq(determinant, *speeds[index : index + 2], rtol=1e-8) for index in changes]


def random_layers(seed, count, thicknesses):
    random = np.random.default_rng(seed)
    speeds = np.linspace(120, 400, count) * random.uniform(0.6, 1.4, count)
    return [
        (soil(speed, random.choice([0.2, 0.35, 0.499]), random.uniform(1500, 2200)), random.uniform(*thicknesses))
        for speed in speeds
    ]


PROFILES = {
    "soft under stiff": [(soil(350), 2), (soil(110, 0.499), 3), (soil(300), 5)],
    "a slab on peat": [(soil(2300, 0.2, 2400), 0.25), (soil(70, 0.49, 1200), 2)],
    "thick and stiff under thin and soft": [(soil(100), 1), (soil(220, 0.49), 5), (soil(560), 90)],
    **{f"seed {seed}": random_layers(seed, 5, (0.3, 4)) for seed in range(3)},
}


@pytest.mark.parametrize("frequency", [1, 9, 35, 100])
@pytest.mark.parametrize("profile", PROFILES)
def test_rayleigh_modes_of_layers_on_a_half_space(profile, frequency):
    ground = PROFILES[profile], soil(600)
    expected = rayleigh_roots(*ground, frequency, np.geomspace(60, 599.999, 700))
    assert_agree(phase_speeds(*ground, "strain", [frequency], "Rayleigh", 4)[0], padded(expected, 4))


def test_rayleigh_modes_of_sixty_layers():
    ground = random_layers(7, 60, (0.3, 0.7)), soil(600)
    expected = rayleigh_roots(*ground, 60, np.geomspace(70, 250, 300))
    assert_agree(phase_speeds(*ground, "strain", [60], "Rayleigh", 3)[0], expected[:3])


@pytest.mark.parametrize(("frequency", "count"), [(7, 0), (10, 1), (15, 3)])
def test_rayleigh_modes_on_bedrock_include_a_backward_wave(frequency, count):
    """The first cut-offs are at 7.3 and 15.2 Hz."""
    layers = [(soil(175.7, 0.35), 6)]
    expected = rayleigh_roots(layers, None, frequency, np.geomspace(100, 1e4, 300))
    assert len(expected) == count
    assert_agree(phase_speeds(layers, None, "strain", [frequency], "Rayleigh", 4)[0], padded(expected, 4))


def test_there_are_no_waves_at_rest_or_without_ground():
    speeds = phase_speeds([], soil(200), "strain", (0, 5), "Rayleigh", 1)
    assert np.isnan(speeds).tolist() == [[True], [False]]
    assert np.isnan(phase_speeds([], None, "strain", (5,), "Rayleigh", 1)).all()


def test_progress_rises_to_one_and_cancel_stops_the_work():
    problem, seen = (PROFILES["soft under stiff"], soil(600), "strain", range(1, 31), "Love", 2), []
    monitor = Monitor(seen.append)
    phase_speeds(*problem, monitor)
    assert min(seen) < 0.1 and seen[-1] == 1
    seen.clear()
    with pytest.raises(Cancelled):
        phase_speeds(*problem, replace(monitor, cancelled=lambda: bool(seen)))
    assert max(seen) < 0.9


@pytest.mark.parametrize(("layers", "modes"), [([(soil(100), 1)] * 2000, 1), ([(soil(100), 5000)], 1000)])
def test_too_large_a_problem_is_refused_before_any_work(layers, modes):
    seen = []
    with pytest.raises(InputError, match="At 100 Hz the ground has too many layers or wavelengths"):
        phase_speeds(layers, soil(600), "strain", (100, 0.01), "Rayleigh", modes, Monitor(seen.append))
    assert not seen
