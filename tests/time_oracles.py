"""Motion in time by closed forms, and by one long FFT of a closed form."""

import numpy as np
from scipy.integrate import quad


def ricker(times, frequency, delay):
    square = (np.pi * frequency * (times - delay)) ** 2
    return (1 - 2 * square) * np.exp(-square)


def blow(time, length):
    return np.sin(np.pi * time / length) ** 2 * (0 < time < length)


def shear_speed(material):
    return np.sqrt(material.young / (2 * (1 + material.poisson)) * (1 + 2j * material.damping) / material.density)


def layer_over_outcrop(soil, thickness, rock, frequencies):
    """The surface of one layer, under a vertical shear wave. Without rock, it lies on rigid bedrock."""
    phase = 2 * np.pi * frequencies * thickness / shear_speed(soil)
    contrast = soil.density * shear_speed(soil) / (rock.density * shear_speed(rock)) if rock else 0
    return 1 / (np.cos(phase) + 1j * contrast * np.sin(phase))


def filtered(values, step, transfer, count, highest=np.inf, size=2**19):
    frequencies = np.fft.rfftfreq(size, step)
    frequencies[0] = 1e-9
    spectrum, is_kept = np.fft.rfft(values, size), frequencies <= highest
    spectrum[is_kept] *= transfer(frequencies[is_kept])
    return np.fft.irfft(spectrum * is_kept, size)[:count]


def line_blow_motion(material, distance, length, times):
    """Under a unit force along z on an undamped half-space: the blow, convolved with 1 / (πG √(t² − r²/c²))."""
    speed = shear_speed(material).real
    arrival = distance / speed

    def at(time):
        first, last = (np.arccosh(max(own / arrival, 1)) for own in (time - length, time))
        return quad(lambda angle: blow(time - arrival * np.cosh(angle), length), first, last)[0]

    return np.array([at(time) for time in times]) / (np.pi * material.density * speed**2)


def made_up_record(count=600, step=0.01, seed=1):
    """An acceleration with a peak of 1, of a ground that comes back to rest."""
    frequencies, noise = np.fft.rfftfreq(count, step), np.random.default_rng(seed).normal(size=count)
    motion = np.fft.irfft(np.fft.rfft(noise) / (1 + frequencies**2) / np.hypot(1, (frequencies / 6) ** 3), count)
    passed = np.linspace(0, 1, count)
    values = np.diff(motion * passed**3 * (1 - passed) ** 6, 2, prepend=0, append=0)
    return values / np.abs(values).max()
