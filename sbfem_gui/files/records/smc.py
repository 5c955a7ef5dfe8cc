"""The USGS's SMC: 11 lines of text, 48 integers, 50 reals, comments, and the values in cm/s²."""

from __future__ import annotations

import re

import numpy as np

from sbfem_gui.files.records.lines import Lines
from sbfem_gui.files.records.record import Channel, Record, not_acceleration
from sbfem_gui.model import limits
from sbfem_gui.model.numbers import round_step

INTEGERS_AT, REALS_AT, COMMENTS_AT = 11, 17, 27
INTEGERS, COUNT = 48, 16
NULL_REAL = 1e38
_KIND = r"\s*\d\s+((?:un)?corrected accelerogram|velocity|displacement|response spectra|fourier amplitude|unknown)"
_NULL = r".*?(?:0?\.170*E\+?39|1\.70*E\+?38)"


def read(lines: Lines) -> Record | None:
    if not (kind := re.match(_KIND, lines[0], re.I)):
        return None
    if not kind[1].lower().endswith(("accelerogram", "unknown")):
        raise not_acceleration(lines.source, kind[1].lower())
    if len(lines) <= COMMENTS_AT:
        raise lines.truncated("within its heading")
    values, rate, notes = _values(lines), _rate(lines), list[str]()
    if rate is not None:
        step: float | None = lines.step(REALS_AT, rate, is_rate=True)
    elif _are_pairs(values):
        values, step = _resampled(lines, values[::2], values[1::2])
        notes.append(f"{lines.source} was digitised at uneven times. It was interpolated to steps of {step:g} s.")
    else:
        step = None
    station = re.match(r"\s*station\s*=\s*(.*?)\s*component\s*=\s*(.*)", lines[5], re.I)
    channel = Channel(values, step, None if kind[1].lower() == "unknown" else "cm/s²", station[2] if station else "")
    title = ", ".join(filter(None, (lines[3].strip(" *"), station and station[1])))
    return Record("USGS SMC", lines.source, (channel,), title, tuple(notes))


def _values(lines: Lines) -> np.ndarray:
    integers = lines.numbers(INTEGERS_AT, REALS_AT)
    if len(integers) != INTEGERS:
        raise lines.refusal(INTEGERS_AT, f"an SMC heading has {INTEGERS} integers here, and not {len(integers)}.")
    start = lines.first(r"(?!\s*\|)", COMMENTS_AT) or len(lines)
    if "E+3" in "".join(lines.all[start:]).upper() and (gap := lines.first(_NULL, start)):
        raise lines.refusal(gap, "a value is marked as missing (1.7E+38). The record has a gap.")
    values, count = lines.numbers(start, width=10), int(integers[COUNT])
    return lines.counted(values, count, INTEGERS_AT + COUNT // 8) if count >= 0 else values


def _rate(lines: Lines) -> float | None:
    try:
        rate = float(lines[REALS_AT].split()[1])
    except (ValueError, IndexError) as error:
        raise lines.refusal(REALS_AT, "an SMC heading has the sampling rate here, as its second number.") from error
    return None if abs(rate) > NULL_REAL else rate


def _are_pairs(values: np.ndarray) -> bool:
    """Of a time and a value, as film was digitised."""
    return len(values) % 2 == 0 and len(values) > 3 and bool(np.mean(np.diff(values[::2]) > 0) > 0.9)


def _resampled(lines: Lines, times: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, float]:
    """The digitiser may have stepped back a little on a steep flank."""
    rising = np.maximum.accumulate(times)
    step = round_step(float(np.median(np.diff(times))))
    count = min(int((rising[-1] - rising[0]) / step + 1e-6) + 1, limits.SAMPLES + 1)
    if (rising - times).max() > 20 * step:
        raise lines.refusal(COMMENTS_AT, f"the times that follow go back at {times[np.argmax(rising - times)]:g} s.")
    return np.interp(rising[0] + step * np.arange(count), rising, values), step
