"""California's V1 and V2. Each channel has a heading, accelerations and, in V2, velocities and displacements."""

from __future__ import annotations

import re

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import Channel, Record, known_unit, not_acceleration

_START = r"\s*(un)?corrected accelerogram"
_V2 = rf"points of (?P<kind>accel|veloc|displ)\w* data equally[ -]spaced at\s*(?P<step>{NUMBER})"
_V1 = rf"accelerogram points at\s*(?P<rate>{NUMBER})\s*pts/sec"
_BLOCK = rf"\s*(?P<count>\d{{1,12}})\s+(?:{_V2}|{_V1})"
_END = r"\s*/&"


def read(lines: Lines) -> Record | None:
    is_headed = lines.first(_START, 0, 3) is not None
    if lines.first(_BLOCK, 0, 80) is None:
        if is_headed and lines.first(r".*\bchan\w*\s*\d", 0, 12) is not None:
            raise _without_values(lines)
        return None
    blocks, ends = dict(lines.matches(_BLOCK)), [index for index, _ in lines.matches(_END)]
    if ends and max(blocks) < ends[-1] and lines.first(_START, ends[-1]):
        raise lines.truncated("within the heading of a channel")
    channels = []
    for index, block in blocks.items():
        stop = min((other for other in (*blocks, *ends) if other > index), default=None)
        if (block["kind"] or "accel").lower() == "accel":
            start = max((end + 1 for end in ends if end < index), default=0)
            values = lines.block(index, int(block["count"]), stop)
            step = lines.step(index, float(block["step"] or block["rate"]), is_rate=not block["step"])
            channels.append(Channel(values, step, _unit(lines, start, index), _name(lines, start, index)))
        elif stop is None:
            lines.block(index, int(block["count"]))  # To find out whether the file is whole.
    if not channels:
        raise not_acceleration(lines.source, "velocity or displacement")
    is_corrected = any(block["step"] for block in blocks.values())
    return Record("CSMIP V2" if is_corrected else "CSMIP V1", lines.source, tuple(channels), _station(lines))


def _without_values(lines: Lines) -> Exception:
    if len(lines) < 47:
        return lines.truncated("within its heading")
    text = "this CSMIP file has no equally spaced accelerations. Use the corrected record, the V2 file."
    return lines.refusal(0, text)


def _unit(lines: Lines, start: int, index: int) -> str | None:
    """Older files give it only with the peak."""
    if own := re.search(r"(?:units:|in units of|\bin)\s*([^\s(),]+)", lines[index], re.I):
        return known_unit(own[1])
    peaks = lines.matches(rf"\s*peak acceleration\s*=\s*{NUMBER}\s*(\S+)", start, index)
    return next((known_unit(found[1]) for _, found in peaks), None)


def _name(lines: Lines, start: int, index: int) -> str:
    names = lines.matches(r"\s*(?:sta )?(chan\w*\s*\d+\s*:\s*\S+(?: deg)?)", start, index)
    return next((found[1] for _, found in names), "")


def _station(lines: Lines) -> str:
    index = lines.first(r"\s*station (no|id)", 0, 12)
    return "" if index is None else lines[index + 1][:40]
