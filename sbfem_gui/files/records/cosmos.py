"""The COSMOS tagged format. Each part of a channel is announced by a line with its count and its Fortran format."""

from __future__ import annotations

import re

from sbfem_gui.files.records.lines import Lines
from sbfem_gui.files.records.record import Channel, Record, known_unit, not_acceleration

# Among the reals, counted from 0: the step in milliseconds, and the recorder's own in seconds.
STEP, RAW_STEP = 61, 33
_START = r".{0,40}\(format v\d+\.\d+ with\s*\d+ text lines"
_REALS = r"\s*(\d{1,4})\s+real[- ]header values follow on\s*(\d{1,4})\s*lines"
_DATA = r"\s*(?P<count>\d{1,12})\s+(?P<kind>[a-z. ]+?)\s*(?:pts|points)\b.*?units\s*=\s*(?P<unit>[^\s(,]*)"
_UNIT_CODES = {2: "g", 4: "cm/s²", 7: "in/s²", 10: "cm/s²", 11: "mg", 12: "µg"}


def read(lines: Lines) -> Record | None:
    if lines.first(_START, 0, 3) is None:
        return None
    starts = [index for index, line in enumerate(lines.all) if "ormat" in line and re.match(_START, lines[index], re.I)]
    starts = starts or [0]
    found = [_channel(lines, start, stop) for start, stop in zip(starts, [*starts[1:], len(lines)])]
    if not (channels := tuple(own for own in found if isinstance(own, Channel))):
        raise not_acceleration(lines.source, str(found[0]), "Use the corrected accelerations, the V2 file.")
    return Record("COSMOS", lines.source, channels, lines[starts[0] + 4][40:])


def _channel(lines: Lines, start: int, stop: int) -> Channel | str:
    """Or else what stands there in place of accelerations."""
    index, data = next(lines.matches(_DATA, start, stop), (None, None))
    if index is None or data is None:
        if "spectr" in lines[start].lower():
            return "spectra"
        if stop == len(lines):
            raise lines.truncated("within the heading of a channel")
        raise lines.refusal(start, "this channel has no line that gives the count of its values.")
    values = lines.block(index, int(data["count"]), lines.first(r"\s*end[- ]of[- ]data", index, stop) or stop)
    if data["unit"].lower().startswith("count"):
        return "a recorder's raw counts"
    if "acc" not in data["kind"].lower():
        return data["kind"].lower()
    code = re.match(r"\s*\(\s*(\d+)\)", lines[index][data.end() :])
    unit = known_unit(data["unit"]) or (_UNIT_CODES.get(int(code[1])) if code else None)
    name = re.match(r"\s*sta\s*(cha\w*[\s:]*\d+\s*:\s*[^(]*)", lines[start + 8], re.I)
    return Channel(values, _step(lines, start, index), unit, name[1] if name else "")


def _step(lines: Lines, start: int, stop: int) -> float | None:
    """A corrected record may have another step than its recorder's. Unknown values are negative."""
    for index, found in lines.matches(_REALS, start, stop):
        reals = lines.block(index, int(found[1]), index + 1 + int(found[2])).tolist()
        for place, per_second in ((STEP, 1000), (RAW_STEP, 1)):
            if place < len(reals) and reals[place] > 0:
                return lines.step(index, reals[place] / per_second)
    return None
