"""A signal of any kind as samples, and what follows from those: its times, its spectrum and its highest frequency."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.fourier import fast_length, fourier_sums, sums_at_rates, turns
from sbfem_gui.model.numbers import percent, round_step
from sbfem_gui.model.problems import capitalised
from sbfem_gui.model.values import Model, Signal

KINDS = {"ricker": "Ricker pulse", "hammer": "Hammer blow", "burst": "Tone burst", "table": "Table", "record": "Record"}
MOTIONS_GIVEN = ("displacement", "velocity", "acceleration")
# In periods from its peak: where a Ricker pulse seems to start, and where it is below rounding.
RICKER_LEAD, RICKER_REACH = 1.5, 2.0
# Above this share of a signal's energy, nothing matters. The margin serves its derivatives.
NEGLIGIBLE, MARGIN = 1e-6, 1.15
# Samples in a period of a pulse, and between the nearest rows of a table.
PER_PERIOD, PER_ROW = 64, 16
# Without a duration, results last so many times as long as a pulse.
PULSE_LENGTHS = 4


class Sampled(NamedTuple):
    """The signal is the smoothest curve through these values, with zeros before and after them."""

    start: float
    step: float
    values: np.ndarray

    @property
    def times(self) -> np.ndarray:
        return self.start + self.step * np.arange(len(self.values))

    def spectrum_at(self, frequencies: np.ndarray) -> np.ndarray:
        """The Fourier integral, at a few frequencies."""
        return self.step * turns(-frequencies * self.start) * sums_at_rates(self.values, -frequencies * self.step)

    def even_spectrum(self, spacing: float, count: int) -> np.ndarray:
        """The Fourier integral at 0, `spacing`, and so on."""
        delays = turns(-spacing * self.start * np.arange(count))
        return self.step * delays * fourier_sums(self.values, -spacing * self.step, count)


def kind_of(signal: Signal) -> str:
    pulses = (kind for kind in ("ricker", "hammer", "burst") if getattr(signal, kind) is not None)
    return next(pulses, "table" if signal.times else "record")


def has_record(model: Model) -> bool:
    return model.signal is not None and kind_of(model.signal) == "record"


def signals_in(model: Model) -> list[Signal]:
    """Its own, and those of its variants."""
    return [signal for signal in (model.signal, *(variant.signal for variant in model.variants)) if signal]


def is_same_motion(one: Signal | None, other: Signal | None) -> bool:
    """Whatever they are called, and however finely or long they are followed."""
    first, second = (own and replace(own, name="", highest=None, duration=None) for own in (one, other))
    return first == second


def delay_of(signal: Signal) -> float:
    if signal.delay is not None:
        return signal.delay
    return RICKER_LEAD / signal.ricker if signal.ricker else 0.0


@lru_cache(8)
def sampled(signal: Signal) -> Sampled:
    """Of a signal without `signal_complaints`, as is all that follows."""
    delay = delay_of(signal)
    if signal.ricker:
        squares = (np.pi * np.linspace(-RICKER_REACH, RICKER_REACH, int(2 * RICKER_REACH * PER_PERIOD) + 1)) ** 2
        start, step = delay - RICKER_REACH / signal.ricker, 1 / (PER_PERIOD * signal.ricker)
        return Sampled(start, step, (1 - 2 * squares) * np.exp(-squares))
    if signal.hammer:
        return Sampled(delay, signal.hammer / (4 * PER_PERIOD), np.hanning(4 * PER_PERIOD + 1))
    if signal.burst:
        periods = np.linspace(0, signal.cycles, math.ceil(signal.cycles * PER_PERIOD) + 1)
        return Sampled(delay, periods[1] / signal.burst, np.hanning(len(periods)) * np.sin(2 * np.pi * periods))
    if signal.times:
        return _sampled_table(np.array(signal.times) + delay, np.array(signal.values))
    return Sampled(delay, signal.step or 1.0, np.array(signal.values, dtype=float))


def _sampled_table(times: np.ndarray, values: np.ndarray) -> Sampled:
    """It is straight between its rows. An end that is not at zero is a jump, where half the value belongs."""
    length = times[-1] - times[0]
    count = int(np.clip(PER_ROW * length / max(np.diff(times).min(), 1e-300), 1024, limits.SAMPLES))
    samples = np.interp(np.linspace(times[0], times[-1], count + 1), times, values)
    samples[[0, -1]] /= 2
    return Sampled(float(times[0]), float(length / count), samples)


@lru_cache(8)
def energy_above(signal: Signal) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies up to the highest that its samples hold, and the share of its energy above each."""
    samples = sampled(signal)
    size = fast_length(max(2 * len(samples.values), 16384))
    energies = np.abs(np.fft.rfft(samples.values / np.abs(samples.values).max(), size)) ** 2
    above = np.append(np.cumsum((energies[1:] + energies[:-1])[::-1])[::-1], 0)
    return np.fft.rfftfreq(size, samples.step), above / above[0]


def frequency_leaving(signal: Signal, share: float) -> float:
    """That above which lies this share of the signal's energy."""
    frequencies, above = energy_above(signal)
    return float(np.interp(-share, -above, frequencies))


def highest_of(signal: Signal) -> float:
    chosen = signal.highest or float(f"{MARGIN * frequency_leaving(signal, NEGLIGIBLE):.3g}")
    if signal.times and not signal.highest:
        # A jump has no highest frequency, but the rows show how much detail is meant.
        chosen = min(chosen, 4 / float(np.diff(signal.times).min()))
    return min(chosen, 0.5 / sampled(signal).step)


def left_out(signal: Signal) -> float:
    """The share of its energy above its highest frequency."""
    return float(np.interp(highest_of(signal), *energy_above(signal)))


@lru_cache(8)
def peak_change(signal: Signal) -> float:
    """By what share its peak changes without those frequencies."""
    samples = sampled(signal)
    size = fast_length(2 * len(samples.values))
    is_kept = np.fft.rfftfreq(size, samples.step) <= highest_of(signal)
    kept = np.fft.irfft(np.fft.rfft(samples.values, size) * is_kept, size)
    return float(np.abs(kept).max() / np.abs(samples.values).max() - 1)


def step_of(signal: Signal) -> float:
    return signal.step or round_step(1 / (6 * highest_of(signal)))


def duration_of(signal: Signal) -> float:
    if signal.duration:
        return signal.duration
    samples = sampled(signal)
    length = samples.step * (len(samples.values) - 1)
    return max(samples.start, 0) + length * (1 if kind_of(signal) == "record" else PULSE_LENGTHS)


def times_of(signal: Signal) -> np.ndarray:
    """At which results are given."""
    step = step_of(signal)
    return np.round(step * np.arange(int(duration_of(signal) / step + 1e-6) + 1), 12 - math.floor(math.log10(step)))


def fine_times(signal: Signal, per_period: float) -> np.ndarray:
    """Over the duration, with so many in the shortest period."""
    duration = duration_of(signal)
    return np.linspace(0, duration, 2 + math.ceil(per_period * duration * highest_of(signal)))


def within_duration(signal: Signal) -> tuple[np.ndarray, np.ndarray]:
    """Its times and values from 0 to the duration, to draw."""
    samples, end = sampled(signal), duration_of(signal)
    times = np.r_[samples.start, samples.times, samples.times[-1]]
    values, is_shown = np.r_[0, samples.values, 0], (times > 0) & (times < end)
    first, last = np.interp([0, end], times, values)
    return np.r_[0, times[is_shown], end], np.r_[first, values[is_shown], last]


def span_of(signal: Signal) -> tuple[float, float]:
    """The first and the last time of the signal and its results."""
    samples = sampled(signal)
    return min(samples.start, 0), max(duration_of(signal), samples.start + samples.step * len(samples.values))


def integrations_of(model: Model) -> int:
    """How often the signal is integrated to give the displacement of waves and supports."""
    return MOTIONS_GIVEN.index(model.signal.of) if model.signal and model.is_shaken else 0


def motion_unit(model: Model) -> str:
    """Of the amplitudes of waves and prescribed motions."""
    return ("m", "m/s", "m/s²")[integrations_of(model)]


def top_frequency(model: Model) -> float:
    """The highest that the model is solved at, or 0."""
    is_sound = model.signal and not any(signal_complaints(model.signal))
    return max([0.0, *model.frequencies, highest_of(model.signal) if model.signal and is_sound else 0.0])


def describe_signal(signal: Signal) -> str:
    kind = kind_of(signal)
    words = {
        "ricker": f"a Ricker pulse of {signal.ricker or 0:g} Hz, with its peak at {delay_of(signal):.3g} s",
        "hammer": f"a hammer blow that lasts {signal.hammer or 0:g} s",
        "burst": f"a burst of {signal.cycles:g} cycles at {signal.burst or 0:g} Hz",
        "table": f"a table of {len(signal.values):,} rows",
        "record": f"a record of {len(signal.values):,} samples, {signal.step or 0:g} s apart",
    }[kind]
    return f"{signal.name}: {words}" if signal.name else capitalised(words)


def describe_left_out(signal: Signal) -> str:
    share = left_out(signal)
    amount = percent(share) if share > 1e-5 else "less than 0.001 %"
    text = f"Frequencies above {highest_of(signal):g} Hz are dropped. They hold {amount} of the signal's energy"
    if abs(change := peak_change(signal)) < 0.005:
        return f"{text}."
    return f"{text}, and its peak {'rises' if change > 0 else 'falls'} by {percent(abs(change))}."


@lru_cache(8)
def signal_complaints(signal: Signal) -> tuple[str, ...]:
    """They read after "The signal"."""
    return tuple(_key_complaints(signal)) or tuple(_value_complaints(signal)) or tuple(_size_complaints(signal))


def _key_complaints(signal: Signal) -> Iterator[str]:
    if sum(own is not None for own in (signal.ricker, signal.hammer, signal.burst)) + bool(signal.values) != 1:
        yield 'needs exactly one of "ricker", "hammer", "burst" and "values".'
    for key in ("ricker", "hammer", "burst", "step", "duration", "highest"):
        if (value := getattr(signal, key)) is not None and not value >= limits.SMALLEST_NUMBER:
            yield f'needs a positive "{key}", not {value:g}.'
    if not 1 <= signal.cycles <= limits.SAMPLES / PER_PERIOD:
        yield f'needs from 1 to {limits.SAMPLES // PER_PERIOD:,} "cycles", not {signal.cycles:g}.'


def _value_complaints(signal: Signal) -> Iterator[str]:
    if len(signal.values) > limits.SAMPLES:
        yield f"has {len(signal.values):,} values; the limit is {limits.SAMPLES:,}."
    elif signal.times and len(signal.times) != len(signal.values):
        yield f"has {len(signal.times):,} times, but {len(signal.values):,} values."
    elif len(signal.values) == 1:
        yield "needs at least two values."
    elif signal.values and not any(signal.values):
        yield "is zero throughout."
    elif signal.values and not signal.times and not signal.step:
        yield 'needs the "step" between its values.'
    elif any(early >= late for early, late in pairwise(time + delay_of(signal) for time in signal.times)):
        yield "has times that do not rise."


def _size_complaints(signal: Signal) -> Iterator[str]:
    if not sampled(signal).values.any():
        yield "has detail too fine for its length."
        return
    (first, last), highest, steps = span_of(signal), highest_of(signal), duration_of(signal) / step_of(signal)
    if steps > limits.SAMPLES:
        yield f"asks for results at {steps:.3g} times; the limit is {limits.SAMPLES:,}. Lengthen its step."
    elif steps < 1:
        yield f"has a step of {step_of(signal):g} s, which is longer than its duration."
    if (last - first) * highest > limits.CYCLES:
        text = f"spans {(last - first) * highest:.3g} cycles of its highest frequency, {highest:g} Hz"
        yield f"{text}; the limit is {limits.CYCLES:,}. Lower that frequency, or shorten the signal."
