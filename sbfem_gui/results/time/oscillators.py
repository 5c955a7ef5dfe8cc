"""Response spectra: how far damped oscillators swing on a moving base."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sbfem_gui.model.fourier import fast_length
from sbfem_gui.model.problems import InputError

DAMPING = 0.05
_STEPS = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.2, 2.4, 2.6, 2.8, 3, 3.2, 3.4, 3.6, 3.8, 4, 4.25, 4.5)
PERIODS = (
    *(float(f"{step}e{power}") for power in (-2, -1, 0) for step in (*_STEPS, 4.75, *np.arange(5, 10, 0.5))),
    10.0,
)
# Samples in an oscillator's period, for its peak not to fall between them; and the most that a step is divided by.
PER_PERIOD, MOST_DIVISIONS = 20, 8


def pseudo_accelerations(
    accelerations: np.ndarray, step: float, periods: Sequence[float] = PERIODS, damping: float = DAMPING
) -> np.ndarray:
    """ω² times the largest relative displacement: (periods, …), from (times, …).

    The base's acceleration is taken as straight between its samples, as PEER takes it, and as zero afterwards.
    """
    if not 0 <= damping < 1 or not all(0 < period < math.inf for period in periods):
        raise InputError("A response spectrum needs positive periods, and a damping ratio from 0 to below 1.")
    base, transforms, found = np.moveaxis(accelerations, 0, -1), {}, []
    for period in periods:
        divisions = min(math.ceil(PER_PERIOD * step / period), MOST_DIVISIONS)
        count = base.shape[-1] * divisions + 1
        if divisions not in transforms:
            transforms[divisions] = np.fft.fft(_divided(base, divisions), fast_length(2 * count))
        pole = 2 * math.pi / period * complex(-damping, math.sqrt(1 - damping**2))
        kernel = np.fft.fft(_answer_to_a_sample(pole, step / divisions, count), fast_length(2 * count))
        # The displacement is the imaginary part of this state, over that of the pole.
        states = np.fft.ifft(transforms[divisions] * kernel)[..., :count]
        swing = np.maximum(np.abs(states.imag).max(axis=-1), _free_swing(states[..., -1], pole))
        found.append(abs(pole) ** 2 / pole.imag * swing)
    return np.array(found)


def _divided(base: np.ndarray, divisions: int) -> np.ndarray:
    """With more samples on the straight lines, from the zero before the first to the zero after the last."""
    following = np.concatenate([base[..., 1:], 0 * base[..., :1]], axis=-1)
    between = base[..., None] + (following - base)[..., None] * np.arange(divisions) / divisions
    return between.reshape(*base.shape[:-1], -1)


def _answer_to_a_sample(pole: complex, step: float, count: int) -> np.ndarray:
    """Of z′ = pole × z + a, where a rises to 1 in the step before and falls back in the step after."""
    rate = pole * step
    kernel = np.exp(rate * np.arange(-1, count - 1).clip(0)) * (np.expm1(rate) / rate) ** 2
    kernel[0] = (np.expm1(rate) - rate) / rate**2
    return step * kernel


def _free_swing(state: np.ndarray, pole: complex) -> np.ndarray:
    """The first extreme after the base has come to rest."""
    turn = (math.pi - np.angle(pole) - np.angle(state)) % math.pi
    return np.abs((state * np.exp(pole / pole.imag * turn)).imag)
