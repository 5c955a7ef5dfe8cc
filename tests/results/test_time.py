"""Motion in time, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.signal

from sbfem_gui import (
    Footing,
    Ground,
    InputError,
    Layer,
    Load,
    Model,
    Settings,
    Signal,
    Spectrum,
    Subdomain,
    Support,
    Wave,
    solve,
)
from sbfem_gui.model.checks import examine
from sbfem_gui.model.edits.waves import add_wave
from sbfem_gui.model.spectra import at_one_frequency
from sbfem_gui.results.time.oscillators import pseudo_accelerations
from tests import solid_oracles, solids
from tests.builders import ROCK, SAND, column, differences, error
from tests.time_oracles import blow, filtered, layer_over_outcrop, line_blow_motion, made_up_record, ricker, shear_speed

ELASTIC = replace(SAND, damping=0.0)
RECORD = made_up_record()
QUAKE = Signal(values=tuple(RECORD), step=0.01, highest=12, of="acceleration", duration=8)


def site(signal, soil=SAND, rock=ROCK, thickness=10.0, **changes):
    layers = (Layer("soil", thickness), *[Layer("rock")] * bool(rock))
    materials = {"soil": soil, "rock": rock or ROCK}
    return replace(Model(materials=materials, ground=Ground(layers), waves=(Wave("SH"),), signal=signal), **changes)


def pressed_cavity(signal):
    model = solids.spherical_cavity(frequencies=(), signal=signal)
    return replace(model, loads=(Load(model.unbounded[0].boundary, pressure=1e4),))


def test_a_pulse_rises_through_a_half_space_and_comes_back():
    signal, speed = Signal(ricker=8, delay=0.3, step=0.004, duration=0.6), shear_speed(ELASTIC).real
    results = solve(site(signal, ELASTIC, None, None, waves=(Wave("SV", amplitude=0.01),)))
    expected = [sum(ricker(results.times, 8, 0.3 + way * depth / speed) for way in (-1, 1)) for depth in (0, 9)]
    assert error(results.history([(1, 0), (1, -9)], "ux").T, 0.01 * np.array(expected)) < 1e-3
    assert results.peaks([(1, 0)], "ax") == pytest.approx(0.02 * 6 * (8 * np.pi) ** 2, rel=2e-3)
    frequencies, sizes = results.fourier_amplitude([(1, 0)], "ux")
    assert error(sizes[:, 0], 0.04 * frequencies**2 / (np.sqrt(np.pi) * 8**3) * np.exp(-(frequencies**2) / 64)) < 1e-3
    assert not results.warnings and results.left_out < 1e-6


@pytest.fixture(scope="module")
def shaken():
    return solve(site(QUAKE, waves=(Wave("SH", amplitude=2, outcrop=True),)))


def test_a_record_through_a_layer_and_its_derivatives(shaken):
    def expected(power):
        return filtered(
            2 * RECORD,
            0.01,
            lambda f: layer_over_outcrop(SAND, 10, ROCK, f) * (2j * np.pi * (f + 1e-4)) ** power,
            801,
            12,
        )

    for field, power in (("az", 0), ("vz", -1)):
        assert error(shaken.history([(0, 0)], field)[:, 0], expected(power)) < 1e-3
    assert error(shaken.history([(0, 0)], "az")[:, 0], expected(0)) < 2 * shaken.history_error([(0, 0)])[0] < 2e-3
    spectrum = np.abs(np.fft.rfft(RECORD, 2**16)) ** 2
    assert shaken.left_out == pytest.approx(
        spectrum[np.fft.rfftfreq(2**16, 0.01) > 12].sum() / spectrum.sum(), rel=0.01
    )


def oscillator_peak(accelerations, step, period, damping=0.05):
    rate, base = 2 * np.pi / period, np.pad(accelerations, (1, round(period / step) + 1))
    times = np.arange(8 * len(base) - 7) * step / 8
    system = ([rate**2], [1, 2 * damping * rate, rate**2])
    return np.abs(scipy.signal.lsim(system, np.interp(times, step * np.arange(len(base)), base), times)[1]).max()


@pytest.mark.parametrize(("period", "damping"), [(0.03, 0.05), (0.2, 0.0), (1.0, 0.2), (9.0, 0.05)])
def test_oscillators_follow_a_stepwise_integration(period, damping):
    """The longest has its peak after the base has stopped. Peaks are read at twenty or more samples a period."""
    base = RECORD[:330]
    found = pseudo_accelerations(base, 0.01, [period], damping)
    assert found[0] == pytest.approx(oscillator_peak(base, 0.01, period, damping), rel=1 - np.cos(np.pi / 20))


def test_response_spectra_and_amplification(shaken):
    fine = scipy.signal.resample(np.pad(2 * RECORD, (0, 200)), 3200)
    periods, found = shaken.response_spectrum([(0, 0)], "az", [0.2, 1.0])
    for transfer, spectrum in (
        (lambda f: layer_over_outcrop(SAND, 10, ROCK, f), found[:, 0]),
        (np.ones_like, shaken.input_spectrum(periods)[1]),
    ):
        motion = filtered(fine, 0.0025, transfer, 3200, 12)
        assert spectrum == pytest.approx([oscillator_peak(motion, 0.0025, period) for period in periods], rel=0.01)
    expected = np.abs(layer_over_outcrop(SAND, 10, ROCK, shaken.frequencies))
    assert shaken.amplification([(3, 0)], "az")[:, 0] == pytest.approx(expected, rel=2e-3)
    assert shaken.amplification([(3, 0)], over="free") == pytest.approx(1, rel=2e-3)


def test_a_column_that_rings_on_does_not_wrap_round():
    """With 0.1 % damping it rings for minutes, and its peaks fall between the first frequencies."""
    soil, signal = replace(SAND, damping=0.001), Signal(ricker=6, delay=0.4, step=0.01, duration=1)
    supports = (Support(tuple("AB"), ux=0, uy=0, uz=1),)
    results = solve(column(material=soil, supports=supports, loads=(), frequencies=(), signal=signal))
    pulse = ricker(0.01 * np.arange(200), 6, 0.4)
    expected = filtered(pulse, 0.01, lambda f: layer_over_outcrop(soil, 8, None, f), 101)
    assert error(results.history([(1, 8)], "uz")[:, 0], expected) < 2e-3
    assert any("outside the duration" in text for text in results.warnings)


def test_nothing_arrives_before_the_first_wave():
    loads, signal = (
        (Load(("A", "B"), pressure=1e4),),
        Signal(hammer=0.04, delay=0.02, step=0.002, duration=0.3, highest=110),
    )
    results = solve(site(signal, ELASTIC, None, None, points={"A": (-1, 0), "B": (1, 0)}, loads=loads, waves=()))
    speed = shear_speed(ELASTIC).real * np.sqrt((2 - 2 * SAND.poisson) / (1 - 2 * SAND.poisson))
    motion, arrival = results.history([(0, -25)], "magnitude")[:, 0], 0.02 + 25 / speed
    assert motion[results.times < arrival].max() < 2e-3 * motion.max()
    assert motion[results.times < arrival + 0.02].max() > 0.3 * motion.max()


def test_a_blow_on_a_half_space_has_the_slow_tail_of_a_line_load():
    loads, signal = (Load(at="A", force=(0, 0, 1e5)),), Signal(hammer=0.1, step=0.01, duration=2)
    results = solve(site(signal, ELASTIC, None, None, points={"A": (0, 0), "B": (5, 0)}, loads=loads, waves=()))
    expected = 1e5 * line_blow_motion(ELASTIC, 4, 0.1, results.times)
    found = results.history([(4, 0)], "uz")[:, 0]
    assert error(found, expected) < 2e-3
    assert found[-1] == pytest.approx(expected[-1], rel=0.01)


def test_a_tone_burst_in_a_spherical_cavity():
    signal = Signal(burst=15, cycles=3, delay=0.05, step=0.002, duration=0.4)
    results, point = solve(pressed_cavity(signal)), np.array([[2.0, 1.0, 2.0]])
    times = 0.002 * np.arange(200) - 0.05
    burst = np.sin(30 * np.pi * times) * [blow(time, 0.2) for time in times]

    def transfer(frequencies):
        return [solid_oracles.cavity_motion(SAND, 2, frequency, point)[0, 2] for frequency in frequencies]

    assert error(results.history(point, "uz")[:, 0], filtered(burst, 0.002, transfer, 201, size=2**13)) < 2e-3


def test_an_offset_drifts_as_it_must_and_says_so():
    signal = Signal(times=(0, 0.5, 1), values=(0, 2, 0), of="acceleration", step=0.05, duration=4)
    results = solve(column(supports=(Support(tuple("AB"), ux=1, uy=0),), loads=(), frequencies=(), signal=signal))
    after = results.times >= 1
    assert results.history([(1, 0)], "ux")[after, 0] == pytest.approx(results.times[after] - 0.5, abs=2e-3)
    assert results.history([(1, 0)], "vx")[after, 0] == pytest.approx(1, abs=2e-3)
    assert any("offset" in text for text in results.warnings)


def test_a_blow_carries_a_free_block_off_with_its_momentum():
    results = solve(column(material=ROCK, supports=(), frequencies=(), signal=Signal(hammer=0.2, step=0.1, duration=2)))
    speed, after = -1e4 * 0.1 / (8 * ROCK.density), results.times > 0.25
    assert results.history([(1, 4)], "uy")[after, 0] == pytest.approx(speed * (results.times[after] - 0.1), rel=3e-3)


def test_loads_and_a_given_acceleration_add_up():
    """The footing stands on the support, which forces its motion."""
    signal, base = Signal(ricker=3, of="acceleration", step=0.02, duration=1.5), Support(tuple("AB"), ux=0, uy=-5)
    sides = column().supports[1:]
    both = column(
        supports=(base, *sides), frequencies=(), signal=signal, footings=(Footing("raft", tuple("AB"), (2, 0)),)
    )
    loaded = column(frequencies=(), signal=replace(signal, of="displacement"))
    parts = [solve(own).history([(1, 8)], "ay") for own in (both, loaded, replace(both, loads=(), footings=()))]
    assert error(parts[0], parts[1] + parts[2]) < 1e-3 < error(parts[0], parts[2]) / 10


def test_a_history_does_not_depend_on_where_the_near_field_ends():
    points = {"A": (-10, 6), "B": (0, 6), "C": (10, 0), "D": (-4, -2), "E": (2, -2), "F": (0, -5)}
    model = site(Signal(ricker=3, step=0.02, duration=1.6), points=points, waves=(Wave("SH", 25, at=(0, -10)),))
    model = replace(
        model,
        ground=replace(model.ground, surface=tuple("ABC")),
        subdomains=(Subdomain("cave", "", tuple("DEF"), void=True),),
    )
    wider = replace(model, points=points | {"G": (70, -50), "H": (-65, -5)})
    assert examine(wider).topology.size > 1.2 * examine(model).topology.size
    assert error(*(solve(own).history([(-8, 6), (5, 3), (14, 0)], "uz") for own in (model, wider))) < 1e-3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"signal": Signal()}, "exactly one of"),
        ({"signal": Signal(ricker=-2)}, 'positive "ricker"'),
        ({"signal": Signal(values=(1, 2))}, '"step"'),
        ({"signal": Signal(values=(0, 0), step=1)}, "zero throughout"),
        ({"signal": Signal(values=(1, 2), times=(1, 1))}, "do not rise"),
        ({"signal": Signal(values=(1, 2), times=(1,))}, "1 times, but 2 values"),
        ({"signal": Signal(ricker=5, step=1e-9)}, "Lengthen its step"),
        ({"signal": Signal(ricker=5, delay=1e9, duration=1)}, "cycles"),
        ({"solver": differences()}, "central-difference scheme cannot solve in time"),
        ({"materials": {"soil": ELASTIC}}, "ring for ever"),
        ({"signal": None, "frequencies": (5,), "solver": Settings()}, "needs a model with a signal"),
    ],
)
def test_refusals_name_their_cause(changes, words):
    with pytest.raises(InputError, match=words):
        solve(replace(column(frequencies=(), signal=Signal(ricker=5)), **changes)).history([(1, 1)], "uy")


def test_a_low_highest_frequency_is_warned_of():
    """Of a Ricker pulse's energy, 54.9 % lies above its own frequency: Γ(5/2, 2) / Γ(5/2)."""
    (problem,) = examine(column(frequencies=(), signal=Signal(ricker=5, highest=5))).problems
    assert "55 %" in problem.message and not problem.blocking


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": (Load(at="A", force=(0, 1), spectrum=Spectrum(rated=25)),)}, "filters the signal"),
        ({"waves": (Wave("SV", phase=30),)}, "changes its shape"),
        ({"waves": (Wave("SV", 30, outcrop=True),)}, "outcrop does not move by its amplitude"),
    ],
)
def test_what_is_not_the_signal_itself_is_warned_of(changes, words):
    (problem,) = examine(site(Signal(ricker=5), points={"A": (0, 0)}, **changes)).problems
    assert words in problem.message and not problem.blocking


def test_a_sine_in_place_of_a_record_is_still_an_acceleration():
    model = at_one_frequency(site(QUAKE, waves=(Wave("SH", outcrop=True),)), (3.0,))
    found = -((6 * np.pi) ** 2) * solve(model).displacement([(0, 0, 0)])[0, 0, 2]
    assert model.signal is None and found == pytest.approx(layer_over_outcrop(SAND, 10, ROCK, 3.0), rel=1e-3)


def test_a_wave_that_is_drawn_anew_does_not_double_a_record():
    assert add_wave(site(QUAKE, waves=()), Wave("SV")).waves[0].outcrop
    assert not add_wave(site(QUAKE), Wave("P")).waves[1].outcrop
