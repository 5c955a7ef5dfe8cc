"""The ASCII files of ESM and ITACA: lines of `KEY: value`, and then a value on each line."""

from __future__ import annotations

import re

from sbfem_gui.files.records.lines import NUMBER, Lines
from sbfem_gui.files.records.record import Channel, Record, known_unit, not_acceleration, other_motion

HEADING_LINES = 120


def read(lines: Lines) -> Record | None:
    keyed = list(lines.matches(r"([a-z][\w/^ ]*):(.*)", 0, HEADING_LINES))
    texts = {found[1].upper(): found[2].strip() for _, found in keyed}
    places = {found[1].upper(): index for index, found in keyed}
    if not {"EVENT_NAME", "EVENT_DATE_YYYYMMDD"} <= texts.keys() and "SAMPLING_INTERVAL_S" not in texts:
        return None
    kind = texts.get("DATA_TYPE", "").lower()
    if holds := "a spectrum" if "spectr" in kind else other_motion(kind) or other_motion(texts.get("UNITS", "")):
        raise not_acceleration(lines.source, holds, "Use the ACC file of the same record.")
    if (start := keyed[-1][0] + 1) >= len(lines):
        raise lines.truncated("within its heading")
    values, step = lines.numbers(start), None
    if re.fullmatch(r"\d{1,12}", texts.get("NDATA", "")):
        values = lines.counted(values, int(texts["NDATA"]), places["NDATA"])
    if re.fullmatch(NUMBER, texts.get("SAMPLING_INTERVAL_S", "")):
        step = lines.step(places["SAMPLING_INTERVAL_S"], float(texts["SAMPLING_INTERVAL_S"]))
    channel = Channel(values, step, known_unit(texts.get("UNITS", "")), texts.get("STREAM", ""))
    title = ", ".join(filter(None, (texts.get("EVENT_NAME"), texts.get("STATION_NAME") or texts.get("STATION_CODE"))))
    return Record("ESM", lines.source, (channel,), title)
