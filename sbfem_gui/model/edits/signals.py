"""Changing between frequencies and the kinds of signal, and shaking a model with a record."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.derived.time_grid import crossing_time
from sbfem_gui.model.edits.parameters import as_numbers
from sbfem_gui.model.edits.waves import shakes_bedrock
from sbfem_gui.model.frequencies import first_shown
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import frequency_leaving, kind_of, sampled, signal_complaints, signals_in
from sbfem_gui.model.spectra import divided
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Samples, Signal, Support, Wave

USUAL_FREQUENCY, FREQUENCY_RANGE = 10.0, (1e-6, 1e9)
# After a pulse, results last for so many crossings of the model, but for no more than so many of its periods.
CROSSINGS, MOST_PERIODS = 2.0, 200
# Of a record's energy, this share may be left out. Above this frequency a solve costs much, and adds little.
LEFT_OUT, HIGHEST = 0.01, 25.0
# Response spectra near 0.1 s need this much, however little energy lies there.
LEAST_HIGHEST = 10.0
# Of a record's peak, in the model file.
DIGITS = 7


def with_kind(model: Model, kind: str, topology: Topology | None, harmonic: Model | None = None) -> Model:
    """A pulse or a table with about the frequency that the model had or, with no kind, that frequency alone.

    `topology` is the model's, if it is sound. Without one, the duration is left automatic. The frequencies of
    an earlier, `harmonic` model come back.
    """
    if kind == (kind_of(model.signal) if model.signal else ""):
        return model
    frequency = _main_frequency(model)
    if not kind and harmonic and not model.frequencies:
        return _with_frequencies_of(replace(model, signal=None), harmonic)
    if not kind:
        return replace(model, signal=None, frequencies=model.frequencies or (frequency,))
    signal = replace(_pulse(kind, frequency), of=(model.signal or Signal()).of)
    return _in_time(model, replace(signal, duration=_duration(topology, signal, frequency) if topology else None))


def _with_frequencies_of(model: Model, earlier: Model) -> Model:
    """Their expressions stay only if the parameters are as they were."""
    frequencies = earlier.frequencies if earlier.parameters == model.parameters else as_numbers(earlier.frequencies)
    return replace(model, frequencies=frequencies, bands=earlier.bands)


def _in_time(model: Model, signal: Signal) -> Model:
    return replace(model, signal=signal, frequencies=(), bands=False)


def _pulse(kind: str, frequency: float) -> Signal:
    length = _rounded(1 / frequency)
    return {
        "ricker": Signal(ricker=frequency),
        "hammer": Signal(hammer=length),
        "burst": Signal(burst=frequency),
        "table": Signal(times=(0.0, length / 2, length), values=(0.0, 1.0, 0.0)),
    }[kind]


def _main_frequency(model: Model) -> float:
    signal, positive = model.signal, sorted(own for own in model.frequencies if own > 0)
    if signal is None or signal_complaints(signal):
        found = first_shown(positive) if positive else USUAL_FREQUENCY
    elif signal.hammer or len(signal.times) == 3:
        found = 1 / (signal.hammer or signal.times[-1] - signal.times[0])
    else:
        found = signal.ricker or signal.burst or frequency_leaving(signal, 0.5)
    return _rounded(float(np.clip(found, *FREQUENCY_RANGE)), 3)


def _duration(topology: Topology, signal: Signal, frequency: float) -> float:
    leaving = np.clip(CROSSINGS * crossing_time(topology), 3 / frequency, MOST_PERIODS / frequency)
    return _rounded(float(sampled(signal).times[-1] + leaving))


def _rounded(value: float, digits: int = 2) -> float:
    return float(f"{value:.{digits}g}")


def without_drift(values: np.ndarray) -> np.ndarray:
    """Less the straight line that leaves no velocity and no displacement at the end."""
    ramp = np.linspace(-1, 1, len(values))
    return values - values.mean() - ramp * (ramp @ values) / (ramp @ ramp)


def stored(values: np.ndarray) -> tuple[float, ...]:
    """With no more digits than matter."""
    peak = float(np.abs(values).max())
    decimals = DIGITS - 1 - math.floor(math.log10(peak)) if peak > 1e-100 else 0
    return Samples((np.round(values, decimals) + 0.0).tolist())


def proposed_highest(signal: Signal) -> float:
    """The cap is for earthquakes. A record that lies mostly above it is something else, such as a blast."""
    samples = sampled(signal)
    affordable = 0.7 * limits.CYCLES / (samples.step * len(samples.values))  # With room for rounding up.
    wanted = min(max(frequency_leaving(signal, LEFT_OUT), LEAST_HIGHEST), affordable)
    if frequency_leaving(signal, 0.5) < HIGHEST:
        wanted = min(wanted, HIGHEST)
    grain = 10.0 ** math.floor(math.log10(wanted / 3))
    return min(_rounded(grain * math.ceil(wanted / grain), 3), 0.5 / samples.step)


def with_record(model: Model, signal: Signal, is_outcrop: bool) -> Model:
    """The record becomes the motion itself: the largest of the model's given motions is 1."""
    model = shaken(model)
    motions = [wave.amplitude for wave in model.waves] or [own for one in model.supports for own in _motions(one)]
    largest = max(map(abs, motions), default=0.0)
    is_outcrop = is_outcrop and has_outcrop(model)
    waves = (
        replace(one, amplitude=one.amplitude / largest if largest else 1.0, outcrop=is_outcrop) for one in model.waves
    )
    supports = (divided(one, largest) if one.is_moved and largest else one for one in model.supports)
    return within_limit(_in_time(replace(model, waves=tuple(waves), supports=tuple(supports)), signal))


def within_limit(model: Model) -> Model:
    """A file with many more samples would not open again."""
    count = sum(len(signal.values) for signal in signals_in(model))
    if count > limits.SAMPLES:
        raise InputError(f"The model's records would have {count:,} samples in all; the limit is {limits.SAMPLES:,}.")
    return model


def shaken(model: Model) -> Model:
    """By a vertical SV wave, if nothing shakes it yet and it can take one."""
    return model if model.is_shaken or model.is_revolved else replace(model, waves=(Wave("SV"),))


def has_outcrop(model: Model) -> bool:
    """Whether its waves come through a half-space, as far as can be told yet."""
    return bool(model.waves) and not shakes_bedrock(model)


def mover_of(model: Model, wave: Wave) -> str:
    """What the wave's amplitude is of."""
    return "the bedrock" if not has_outcrop(model) else "the rock outcrop" if wave.outcrop else "the incident wave"


def _motions(support: Support) -> list[float]:
    return [own or 0.0 for own in (support.ux, support.uy, support.uz)]
