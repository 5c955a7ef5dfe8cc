"""How a load's size changes with frequency."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.problems import Item
from sbfem_gui.model.signals import integrations_of
from sbfem_gui.model.values import Model, Spectrum, Support

TURNS = {"no": 0, "counter-clockwise": 1, "clockwise": -1}


class Integral(NamedTuple):
    """The spectrum of a motion that is given as a velocity or an acceleration: it is integrated so many times."""

    times: int


def factor_at(spectrum: Spectrum | Integral | None, frequency: float) -> complex:
    """A table is straight between its rows, and level beyond its ends."""
    if spectrum is None:
        return 1.0
    if isinstance(spectrum, Integral):
        return (2j * math.pi * frequency) ** -spectrum.times
    if spectrum.rated is not None:
        return (frequency / spectrum.rated) ** 2
    return float(np.interp(frequency, spectrum.frequencies, spectrum.factors))


def turned(vectors: np.ndarray, spectrum: Spectrum | None) -> np.ndarray:
    """The complex components of forces (…, 3). One that turns about z points that way at phase 0."""
    return vectors - 1j * (TURNS[spectrum.turning] if spectrum else 0) * vectors[..., [1, 0, 2]] * [-1, 1, 0]


def spectrum_complaints(spectrum: Spectrum | None) -> Iterator[str]:
    if spectrum is None:
        return
    if (spectrum.rated is None) == (not spectrum.frequencies and not spectrum.factors):
        yield 'needs a spectrum with either "frequencies" and "factors", or the "rated" frequency of an unbalance.'
    elif spectrum.rated is not None and not spectrum.rated >= limits.SMALLEST_NUMBER:
        yield f"needs a positive rated frequency, not {spectrum.rated:g} Hz."
    elif len(spectrum.frequencies) != len(spectrum.factors):
        yield f"has a spectrum of {len(spectrum.frequencies)} frequencies, but {len(spectrum.factors)} factors."
    elif any(low >= high for low, high in pairwise(spectrum.frequencies)):
        yield "has a spectrum whose frequencies do not rise."


def spectra_of(model: Model) -> Iterator[tuple[Item, Spectrum]]:
    for kind in ("loads", "footings"):
        yield from ((Item(kind, index), own.spectrum) for index, own in enumerate(getattr(model, kind)) if own.spectrum)


def motion_spectrum(model: Model) -> Integral | None:
    """Of waves and prescribed motions."""
    return Integral(times) if (times := integrations_of(model)) else None


def motion_factors(model: Model, frequencies: np.ndarray) -> np.ndarray:
    """What turns the sizes of waves and prescribed motions into displacements."""
    spectrum = motion_spectrum(model)
    return np.array([factor_at(spectrum, frequency) for frequency in frequencies.tolist()])


def driving_spectra(model: Model) -> list[Spectrum | Integral | None]:
    """Of the loads and the given motions, each of which needs a load case. Those motions belong to the first."""
    spectra = [load.spectrum for load in model.loads]
    return list(dict.fromkeys([motion_spectrum(model), *spectra] if model.is_shaken or not spectra else spectra))


def describe_spectrum(spectrum: Spectrum) -> str:
    turning = "" if spectrum.turning == "no" else f", turning {spectrum.turning}"
    if spectrum.rated is not None:
        return f"an unbalance: that size at {spectrum.rated:g} Hz, growing with the square of the frequency{turning}"
    rows = (f"{factor:g} at {frequency:g} Hz" for frequency, factor in zip(spectrum.frequencies, spectrum.factors))
    return f"times {'; '.join(rows)}{turning}"


def divided(support: Support, size: float) -> Support:
    ux, uy, uz = (own and own / size for own in (support.ux, support.uy, support.uz))
    return replace(support, ux=ux, uy=uy, uz=uz)


def at_one_frequency(model: Model, frequencies: tuple[float, ...]) -> Model:
    """With a sine in place of any signal. A given velocity or acceleration stays one."""
    if not (times := integrations_of(model)) or not all(frequencies):
        return replace(model, frequencies=frequencies, signal=model.signal if times else None)
    size, lag = (2 * math.pi * frequencies[0]) ** times, 90 * times
    waves = (replace(wave, amplitude=wave.amplitude / size, phase=wave.phase - lag) for wave in model.waves)
    supports = (replace(divided(own, size), phase=own.phase - lag) for own in model.supports)
    return replace(model, frequencies=frequencies, signal=None, waves=tuple(waves), supports=tuple(supports))
