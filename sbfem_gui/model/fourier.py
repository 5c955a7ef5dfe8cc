"""Sums of complex exponentials, at any spacing."""

from __future__ import annotations

import math

import numpy as np


def fast_length(least: int) -> int:
    """A power of two, or three or five times one."""
    return min(odd << max(0, math.ceil(math.log2(least / odd))) for odd in (1, 3, 5))


def turns(cycles: np.ndarray) -> np.ndarray:
    return np.exp(2j * np.pi * cycles)


def fourier_sums(values: np.ndarray, rate: float, count: int) -> np.ndarray:
    """Σₙ values[…, n] exp(2πi · rate · n · k) for each k below `count`, as a convolution of chirps."""
    given = values.shape[-1]
    size, chirp = fast_length(given + count), turns(rate / 2 * np.arange(max(given, count), dtype=float) ** 2)
    kernel = np.concatenate([chirp[:count], np.zeros(size - count - given + 1), chirp[1:given][::-1]]).conj()
    return np.fft.ifft(np.fft.fft(values * chirp[:given], size) * np.fft.fft(kernel))[..., :count] * chirp[:count]


def sums_at_rates(values: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """Σₙ values[n] exp(2πi · rate · n) for a few rates."""
    width = math.isqrt(len(values)) + 1
    rows, steps = np.pad(values, (0, width**2 - len(values))).reshape(width, width), np.outer(range(width), rates)
    return ((rows @ turns(steps)) * turns(width * steps)).sum(axis=0)


def sums_of_rates(values: np.ndarray, rates: np.ndarray, count: int) -> np.ndarray:
    """Σₙ values[…, n] exp(2πi · rates[n] · k) for each k below `count`, with a few rates."""
    width = min(count, 1024)
    within = turns(np.outer(rates, range(width)))
    blocks = [(values * turns(rates * first)) @ within for first in range(0, count, width)]
    return np.concatenate(blocks, axis=-1)[..., :count]
