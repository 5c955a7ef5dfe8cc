"""Japan's K-NET and KiK-net: 17 lines of heading, and counts that have an offset."""

from __future__ import annotations

import re

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import Channel, Record, known_unit
from sbfem_gui.model import limits

HEADING_LINES = 20
# KiK-net numbers its directions.
DIRECTIONS = {
    str(number): f"{direction}, {place}"
    for first, place in ((1, "borehole"), (4, "surface"))
    for number, direction in enumerate(("N-S", "E-W", "U-D"), first)
}


def read(lines: Lines) -> Record | None:
    if lines.first(r"\s*origin time\s", 0, 3) is None or lines.first(r"\s*lat\.", 1, 4) is None:
        return None
    if (memo := lines.first(r"\s*memo\.", 0, HEADING_LINES)) is None:
        raise lines.truncated("within its heading") if len(lines) < HEADING_LINES else _lacks(lines, "Memo.")
    rate_at, rate = _entry(lines, "Sampling Freq(Hz)", f"({NUMBER})")
    duration_at, duration = _entry(lines, "Duration Time(s)", r"(\d{1,9}\.?\d*)")
    scale_at, scale = _entry(lines, "Scale Factor", rf"({NUMBER})\s*\((.*?)\)\s*/\s*({NUMBER})")
    if not all(limits.SMALLEST_NUMBER <= float(part) <= limits.LARGEST_NUMBER for part in scale.group(1, 3)):
        raise lines.refusal(scale_at, "the scale factor must be positive.")
    step = lines.step(rate_at, float(rate[1]), is_rate=True)
    counts = lines.counted(lines.numbers(memo + 1), round(float(duration[1]) / step), duration_at)
    values, direction = (counts - counts.mean()) * float(scale[1]) / float(scale[3]), _text(lines, "Dir.")
    channel = Channel(values, step, known_unit(scale[2]), DIRECTIONS.get(direction, direction))
    title = f"{_text(lines, 'Origin Time')}, {_text(lines, 'Station Code')}"
    return Record("KiK-net" if direction in DIRECTIONS else "K-NET", lines.source, (channel,), title)


def _entry(lines: Lines, key: str, pattern: str) -> tuple[int, re.Match[str]]:
    for entry in lines.matches(rf"\s*{re.escape(key)}\s*{pattern}", 0, HEADING_LINES):
        return entry
    raise _lacks(lines, key)


def _text(lines: Lines, key: str) -> str:
    return _entry(lines, key, "(.*)")[1][1].strip()


def _lacks(lines: Lines, key: str) -> Exception:
    return lines.refusal(lines.first(rf"\s*{re.escape(key)}") or 0, f'the K-NET heading has no readable "{key}".')
