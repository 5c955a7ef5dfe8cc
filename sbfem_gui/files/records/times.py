"""The step of a column of times, which were rounded when they were printed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sbfem_gui.files.records.lines import Lines

# Of the step: how far any time may be off, and how far rounding may have moved one.
SLACK, MOST_ROUNDING = 0.01, 0.35


def is_rising(values: np.ndarray) -> bool:
    """Nearly throughout, so that faulty times are not taken for accelerations."""
    steps = np.diff(values)
    return bool(len(steps) and values[-1] > values[0] and np.mean(steps > 0) > 0.5 and np.mean(steps < 0) < 0.1)


def even_step(lines: Lines, times: np.ndarray, indices: Sequence[int]) -> float:
    """`indices` are those of the times' lines."""
    numbers = np.arange(len(times)) - (len(times) - 1) / 2
    step = float(numbers @ (times - times.mean()) / (numbers @ numbers))
    slack = np.clip(0.75 * _last_digits(times), SLACK * abs(step), MOST_ROUNDING * abs(step))
    if step > 0 and (np.abs(times - times.mean() - step * numbers) <= slack).all():
        return lines.step(indices[0], _simplest(step, min(slack.max(), _last_digits(times).max()) / len(times)))
    steps = np.diff(times)
    usual = float(np.median(steps[:21]))
    misfits = np.abs(steps - usual)
    row = int(np.argmax(misfits > misfits.max() / 2))
    text = f"the time goes from {times[row]:.10g} to {times[row + 1]:.10g}"
    cause = f"the steps are uneven: {text}, but the step was {usual:.6g}" if usual > 0 else f"{text}, and must rise"
    raise lines.refusal(indices[row + 1], f"{cause}. A record needs equal steps.")


def _last_digits(times: np.ndarray) -> np.ndarray:
    """The worth of each time's last digit, whether they have a fixed count of decimals or of significant digits."""
    decades = 10 ** np.floor(np.log10(np.maximum(np.abs(times), 1e-30)))
    return np.maximum(_grain(times), decades * _grain(times / decades))


def _grain(values: np.ndarray) -> float:
    some = np.append(values[:2500], values[-2500:])
    grains = (10.0**-digits for digits in range(10))
    return next((grain for grain in grains if np.allclose(some / grain, np.round(some / grain), 0, 1e-4)), 1e-10)


def _simplest(step: float, doubt: float) -> float:
    """A round step, or that of a round rate such as 128 Hz."""
    rounded = (own for n in range(1, 12) for own in (float(f"{step:.{n}g}"), 1 / float(f"{1 / step:.{n}g}")))
    return next((own for own in rounded if abs(own - step) <= doubt), step)
