"""Values that run on from line to line, as SHAKE reads them: under any heading, and perhaps with line counters."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import Channel, Record
from sbfem_gui.files.records.stated import stated_count, stated_step, stated_unit
from sbfem_gui.files.records.times import even_step

HEADING_LINES, LINES_JUDGED = 200, 50
# With fewer values on a line, they are columns.
FEWEST_ACROSS = 4
_VALUE = r"[-+]?\d*\.\d+(?:[ed][-+]?\d+)?"
_COUNTER = re.compile(r"\s+\d+\s*$")


def read(lines: Lines) -> Record | None:
    start = lines.first(rf"(?: *(?>{_VALUE})){{{FEWEST_ACROSS},}}+(?: +\d+)? *$", 0, HEADING_LINES)
    if start is None:
        return None
    while start and re.fullmatch(r"[-+.\deE ]+", lines[start - 1]) and len(lines[start - 1]) == len(lines[start]):
        start -= 1  # Whole numbers may have been printed without a point.
    if _are_pairs(lines, start):
        return _timed(lines, start)
    if _are_columns(lines, start):
        return None
    has_counters = all(_COUNTER.search(row) for row in lines.all[start : start + 3])
    rows = [_COUNTER.sub("", row) for row in lines.all[start:]] if has_counters else lines.all[start:]
    lines.refuse_cut_number(start)
    values, notes = lines.numbers_in(rows, range(start, len(lines))), []
    if count := stated_count(lines, start):
        values = lines.counted(values, *count)
    else:
        notes.append(f"{lines.source} states no count. Its values were read line by line, as one channel.")
    if has_counters:
        _refuse_missing_lines(lines, start)
    channel = Channel(values, stated_step(lines, start), stated_unit(lines, start, values))
    return Record("SHAKE", lines.source, (channel,), notes=tuple(notes))


def _are_pairs(lines: Lines, start: int) -> bool:
    """Of a time and a value, several to a line."""
    words = " ".join(lines[index] for index in range(start, start + 5)).split()
    if len(words) < 16 or len(lines[start].split()) % 2 or not all(re.fullmatch(NUMBER, word) for word in words):
        return False
    times, values = (np.array([float(word) for word in words[first::2]]) for first in (0, 1))
    is_ramp = (times[:-1] < values[: len(times) - 1]).all() and (values[: len(times) - 1] < times[1:]).all()
    return bool(times[0] >= 0 and (np.diff(times) > 0).all() and not is_ramp)


def _timed(lines: Lines, start: int) -> Record:
    numbers = lines.numbers(start)
    if len(numbers) % 2:
        raise lines.truncated("with a time that has no value")
    indices = start + np.arange(0, len(numbers), 2) // len(lines[start].split())
    step, values = even_step(lines, numbers[::2], indices.tolist()), numbers[1::2]
    if count := stated_count(lines, start):
        values = lines.counted(values, *count)
    return Record("Pairs of time and value", lines.source, (Channel(values, step, stated_unit(lines, start, values)),))


def _are_columns(lines: Lines, start: int) -> bool:
    """They start with times, or are as long as the count, or have a name each."""
    rows = [lines[index] for index in range(start, start + LINES_JUDGED)]
    firsts = [float(found[0]) for row in rows if (found := re.match(r"\s*[-+]?\d*\.?\d+(e[-+]?\d+)?", row, re.I))]
    count, names = stated_count(lines, start), re.sub(r"[(\[].*?[)\]]|^\W+", "", lines[start - 1]).split()
    is_named = len(names) == len(rows[0].split()) and all(name[0].isalpha() and len(name) < 6 for name in names)
    if abs(count.value - (len(lines) - start)) <= 1 if count else is_named:
        return True
    steps = np.diff(firsts)
    usual = np.median(steps) if len(steps) > 1 else 0
    return bool(usual > 0 and np.mean(steps > 0) > 0.9 and np.mean(np.abs(steps - usual) < 0.35 * usual) > 0.6)


def _refuse_missing_lines(lines: Lines, start: int) -> None:
    counters = [(index, int(found[1])) for index, found in lines.matches(r".*\s(\d+)\s*$", start)]
    if len(counters) < 3 or counters[1][1] != counters[0][1] + 1:
        return
    for (_, before), (index, own) in pairwise(counters):
        # A counter with few columns starts again.
        if own != before + 1 and not (own < 2 and set(str(before)) == {"9"}):
            raise lines.refusal(index, f"its counter is {own}, after {before}. Lines are missing or out of order.")
