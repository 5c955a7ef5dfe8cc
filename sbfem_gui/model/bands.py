"""Third-octave bands, to the base ten. Band n is centred on 10^(n/10) Hz, and three of them make an octave."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from sbfem_gui.model.spectra import spectra_of
from sbfem_gui.model.values import Model

NOMINAL = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
WIDTHS = {"third": "Third-octave bands", "octave": "Octave bands"}
# Into which a band is divided at first, and at most.
FEWEST_STEPS, MOST_STEPS = 16, 256


def band_of(frequency: float) -> int:
    return round(10 * math.log10(frequency))


def nominal(band: int) -> float:
    return float(f"{NOMINAL[band % 10]}e{band // 10}")


def thirds_spanned(frequencies: Sequence[float]) -> range:
    positive = [frequency for frequency in frequencies if frequency > 0]
    return range(band_of(min(positive)), band_of(max(positive)) + 1) if positive else range(0)


def centres(*frequencies: float) -> tuple[float, ...]:
    """Of the bands that they span."""
    return tuple(map(nominal, thirds_spanned(frequencies)))


def stations(band: int, steps: int) -> list[float]:
    """From edge to edge, evenly in log f. Twice the steps have all of these among them."""
    return [float(f"{10 ** ((band - 0.5 + step / steps) / 10):.7g}") for step in range(steps + 1)]


def first_steps(model: Model, band: int) -> int:
    """Enough not to step over a peak in a load's spectrum."""
    (low, high), steps = stations(band, 1), FEWEST_STEPS
    rows = (pair for _, spectrum in spectra_of(model) for pair in pairwise(spectrum.frequencies))
    narrowest = min((second - first for first, second in rows if second > low and first < high), default=math.inf)
    while steps < MOST_STEPS and (high - low) / steps > narrowest / 2:
        steps *= 2
    return steps


def frequencies_to_solve(model: Model) -> tuple[float, ...]:
    """Its own and, if it asks for bands, those that their averages start from."""
    bands = thirds_spanned(model.frequencies) if model.bands else ()
    within = (frequency for band in bands for frequency in stations(band, first_steps(model, band)))
    return tuple(dict.fromkeys((*model.frequencies, *within)))
