"""PEER's AT2: three lines of text, a line with the count and the step, and the values."""

from __future__ import annotations

import re

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import Channel, Record, not_acceleration, other_motion
from sbfem_gui.files.records.stated import stated_unit

HEADING_LINES = 8
_KIND = r"\W*(acceleration|velocity|displacement) time (?:series|history)"
_SIZES = (rf"\s*npts\s*=\s*(\d{{1,12}})[\s,]*dt\s*=\s*({NUMBER})", rf"\s*(\d{{1,12}})[\s,]+({NUMBER})\s+npts\s*,?\s*dt")


def read(lines: Lines) -> Record | None:
    kinds = list(lines.matches(_KIND, 0, HEADING_LINES))
    sizes = [found for pattern in _SIZES for found in lines.matches(pattern, 0, HEADING_LINES)]
    if not sizes and len(lines) <= 4 and re.match(r"\s*(peer |pacific engineering)", lines[0], re.I):
        raise lines.truncated("within its heading")
    if not kinds or not sizes:
        return None
    (kind_at, kind), (index, size) = kinds[0], sizes[0]
    if motion := other_motion(kind[1]):
        raise not_acceleration(lines.source, motion, "Use the AT2 file of the same record.")
    values = lines.block(index, int(size[1]))
    channel = Channel(values, lines.step(index, float(size[2])), stated_unit(lines, index, values))
    return Record("PEER AT2", lines.source, (channel,), lines[kind_at - 1])
