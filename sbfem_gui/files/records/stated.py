"""What a heading in free words states: the count, the step and the unit."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import known_unit, not_acceleration, other_motion

_IS = r"[\s:=,;\"]*"
_THINGS = r"(?:data )?(?:points|pts|values|samples)"
_VALUE = r"(?P<value>\d+,\d+(?![.\d])|" + NUMBER + ")"
_COUNT = (
    rf".*?\b(?:npts|ndata|(?:number|no\.?)(?: of)? {_THINGS}){_IS}(?P<value>\d{{1,12}})(?![.\d]|,\d{{3}}\b)",
    rf"\W*(?:n|{_THINGS})\s*[:=]\s*(?P<value>\d{{1,12}})(?![.\d]|,\d{{3}}\b)",
)
_STEP = (
    r".*?\b(?:dt|delta[ _]?t|time[ _]?(?:step|interval|increment)|sampl\w+[ _](?:interval|period)|step(?=\s*[:=(\[]))"
    rf"\s*(?:[(\[](?P<before>m?s)\w*[)\]])?(?:of|is)?{_IS}{_VALUE}\s*(?P<after>ms)?"
)
_RATE = rf".*?\b(?:sampl\w+[ _](?:rate|freq\w*)|fs(?=\s*[:=]))\s*(?:[(\[]hz[)\]])?{_IS}{_VALUE}\s*(?P<kilo>khz)?"
_COUNT_AND_STEP = rf"\s*(\d{{1,12}})(?:\s*[;,]\s*|\s+)(0?[.,]\d+(?:e-?\d+)?|{NUMBER}e-\d+)(?:[\s;,]*$|[\s;,]+[a-z\"(])"
_SYMBOL = r"(?P<unit>[^\s,;()\[\]\"=:]+)"
_UNIT = (
    rf"\b(?:units?|einheit|unités?)\b(?: of| are| in| is)*{_IS}[(\[]?{_SYMBOL}",
    rf"\b(?:acc\w*|values|data|beschleunigung)(?: time| history| series| data| values| are)*\s*(?:in |[(\[]){_SYMBOL}",
)
_PEAK = r"\b(?:peak|pga|max)"
# A unit with one of these after it is a multiple of itself.
_MULTIPLE = re.compile(r"[)\]]?\s*(?:[x×*/]\s*\d|times\b)", re.I)


class Count(NamedTuple):
    value: int
    stated_at: int


def count_and_step_at(lines: Lines, index: int) -> tuple[Count, float] | None:
    """From a line that starts with just those two numbers, or from a line for each."""
    text = lines[index]
    if is_lone_count(lines, index) and int(text.strip(" \t;,")) != len(lines) - index - 1:
        text = f"{text} {lines[index + 1]}"
    if (found := re.match(_COUNT_AND_STEP, text, re.I)) and int(found[1]) > 1 and _number(found[2]) > 0:
        return Count(int(found[1]), index), lines.step(index, _number(found[2]))
    return None


def is_lone_count(lines: Lines, index: int) -> bool:
    """A whole number on a line of its own, above far smaller numbers. One like a year must fit the file."""
    if not (found := re.fullmatch(r"\s*([1-9]\d{1,11})[\s;,]*", lines[index])):
        return False
    count, below = int(found[1]), " ".join(lines[index + offset] for offset in range(1, 6))
    is_apart = all(abs(_number(own)) < count / 20 for own in re.findall(_VALUE, below)) and re.search(r"[.,]\d", below)
    return bool(is_apart) and (not 1900 < count < 2100 or abs(count - (len(lines) - index)) < 5)


def stated_count(lines: Lines, stop: int) -> Count | None:
    for pattern in _COUNT:
        for index, found in lines.matches(pattern, 0, stop):
            return Count(int(found["value"]), index)
    for index in range(stop):
        if both := count_and_step_at(lines, index):
            return both[0]
        if is_lone_count(lines, index):
            return Count(int(lines[index].strip(" \t;,")), index)
    return None


def stated_step(lines: Lines, stop: int) -> float | None:
    for index, found in lines.matches(_STEP, 0, stop):
        is_milli = "ms" in f"{found['before']} {found['after']}".lower()
        return lines.step(index, _number(found["value"]) / (1000 if is_milli else 1))
    for index, found in lines.matches(_RATE, 0, stop):
        return lines.step(index, _number(found["value"]) * (1000 if found["kilo"] else 1), is_rate=True)
    return next((both[1] for index in range(stop) if (both := count_and_step_at(lines, index))), None)


def stated_unit(lines: Lines, stop: int, values: np.ndarray) -> str | None:
    """None, unless there is exactly one. That of a peak counts only if the values have this peak."""
    written: list[str] = []
    for line in (lines[index] for index in range(stop)):
        peak = re.search(_PEAK, line, re.I)
        if peak:
            written += _unit_of_peak(line[peak.start() :], float(np.abs(values).max(initial=0)))
        plain = line[: peak.start()] if peak else line
        for found in (found for pattern in _UNIT for found in re.finditer(pattern, plain, re.I)):
            written += [] if _MULTIPLE.match(plain, found.end()) else [found["unit"]]
    units = set(filter(None, map(known_unit, written)))
    if not units and any(other_motion(unit) == "velocity" for unit in written):
        raise not_acceleration(lines.source, "velocity")
    return units.pop() if len(units) == 1 else None


def _unit_of_peak(text: str, peak: float) -> list[str]:
    found = re.match(rf"[^\d(\[]*?(?:[(\[]([^)\]]+)[)\]])?{_IS}({NUMBER})\s*([^\s,;]*)", text)
    unit = found and known_unit(found[1] or found[3])
    return [unit] if found and unit and math.isclose(abs(float(found[2])), peak, rel_tol=0.02) else []


def _number(text: str) -> float:
    return float(text.replace(",", "."))
