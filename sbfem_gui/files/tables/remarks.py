"""What the lines around a table say of its units."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from sbfem_gui.files.tables.heading import Heading, is_level, parse_heading
from sbfem_gui.model.units import is_unit, measures

UNIT_WORD = re.compile(r"units?|einheit(en)?|unités?", re.I)
_KEYED = re.compile(rf"\W*(?:[xy][ -]?)?(?:{UNIT_WORD.pattern})\b(?: are| in)*[\s:=]*(?P<unit>.+)", re.I)
# A line of only these words, and a unit, speaks of the whole table.
_GENERAL = re.compile(
    r"((all|are|rms|peak|values?|data|dimensions|coordinates|lengths|amplitudes?|levels?|vibration"
    r"|displacements?|velocity|velocities|accelerations?)\b\W*)*",
    re.I,
)


class Remarks(NamedTuple):
    """`declared` are units given to the whole table. `mentioned` ones may be of anything, and are never applied."""

    declared: tuple[Heading, ...] = ()
    mentioned: tuple[str, ...] = ()


def read_remarks(lines: Iterable[str]) -> Remarks:
    declared, mentioned = [], []
    for line in lines:
        if keyed := _KEYED.fullmatch(line[:200]):
            declared.append(parse_heading(f"values ({keyed['unit'].strip('()[]. ')})")._replace(name=""))
        elif is_unit((heading := parse_heading(line.rstrip(". "))).unit) or is_level(heading.unit):
            if _GENERAL.fullmatch(heading.name):
                declared.append(heading._replace(name=""))
            else:
                mentioned.append(heading.unit)
    # A frequency's unit is never that of the values.
    return Remarks(tuple(dict.fromkeys(one for one in declared if not measures(one.unit, "Hz"))), tuple(mentioned))
