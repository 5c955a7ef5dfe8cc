"""What each column of a table of curves holds, and in which unit. What is in doubt is left for the user to choose."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from sbfem_gui.files.profiles.cells import rough_value
from sbfem_gui.files.soil_curves.headings import STRANGE, role_named, unit_named
from sbfem_gui.files.soil_curves.reading import pairs_of, strain_beside
from sbfem_gui.files.tables.cells import PLAIN_NUMBER, is_number
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.curves import HALF_STRAINS, MOST_DAMPING, MOST_MODULUS, MOST_STRAIN, half_strain

# From its least value to its largest, strain grows at least so many times more than the other columns do.
WIDER = 3
SIZES = {"%": 0.01, "fraction": 1.0}


def guess_roles(table: Table) -> list[str]:
    """Values serve where they agree with the headings. Nothing chooses between several curves of a kind."""
    named = [role_named(heading.name) if _values(table, place) else "" for place, heading in enumerate(table.headings)]
    shown = _roles_from_values(table)
    roles = shown if any(shown) and all(own in ("", other) for own, other in zip(named, shown)) else named
    return [role if role == "strain" or roles.count(role) == 1 else "" for role in roles]


def stated_unit(table: Table, place: int) -> str:
    """In the cells, or else in the heading."""
    cells = list(filter(is_number, table.cells(place)))
    if cells and all(cell.endswith("%") for cell in cells):
        return "%"
    return unit_named(table.heading(place).name) or STRANGE * (not all(map(PLAIN_NUMBER.fullmatch, cells)))


def guess_units(table: Table, roles: Sequence[str]) -> list[str]:
    """The one that is stated, or the only one in which the values can be those of soil."""
    units = []
    for place, role in enumerate(roles):
        unit = stated_unit(table, place) if role else ""
        if role and not unit:
            possible = [own for own, size in SIZES.items() if _is_possible(table, roles, place, size)]
            unit = possible[0] if len(possible) == 1 else ""
        units.append("" if unit == STRANGE else unit)
    return units


def _is_possible(table: Table, roles: Sequence[str], place: int, size: float) -> bool:
    largest = size * max(_values(table, place), default=0.0)
    if roles[place] == "modulus":
        return 0.8 <= largest <= MOST_MODULUS
    strains, moduli = _modulus_curve(table, roles)
    if roles[place] == "damping":
        # What has lost a tenth of its stiffness has more damping than half a percent.
        return largest <= MOST_DAMPING and (largest > MOST_DAMPING / 100 or min(moduli, default=1.0) > 0.9)
    half = half_strain(strains, moduli)
    if half and place != strain_beside(roles, roles.index("modulus")):
        # The damping's own strains may be in another unit, so only their size tells.
        return MOST_STRAIN / 100 < largest <= MOST_STRAIN
    return largest <= MOST_STRAIN and (not half or HALF_STRAINS[0] <= half * size <= HALF_STRAINS[1])


def _modulus_curve(table: Table, roles: Sequence[str]) -> tuple[list[float], list[float]]:
    """The strains as they are written, and the moduli over the largest. They are empty if they cannot be read."""
    with suppress(InputError, ValueError, ZeroDivisionError):
        place = roles.index("modulus")
        pairs = [pair for pair in pairs_of(table, strain_beside(roles, place), place) if pair.strain]
        largest = max(pair.value for pair in pairs)
        return [pair.strain for pair in pairs], [pair.value / largest for pair in pairs]
    return [], []


def _values(table: Table, place: int) -> list[float]:
    return [value for cell in table.cells(place) if (value := rough_value(table, cell)) is not None]


def _roles_from_values(table: Table) -> list[str]:
    """Of three columns, or of two pairs. Strain spans the most decades, G/Gmax falls with it, and damping rises."""
    columns = {place: _values(table, place) for place in range(table.width)}
    columns = {place: own for place, own in columns.items() if len(own) > 1 and set(np.diff(own)) != {1}}
    spans = {place: max(own) / min((v for v in own if v > 0), default=math.inf) for place, own in columns.items()}
    places, roles = list(columns), dict[int, str]()
    if len(places) == 3:
        widest = max(places, key=spans.__getitem__)
        pairs = [(widest, place) for place in places if place != widest]
    else:
        pairs = list(zip(places[::2], places[1::2])) if len(places) == 4 else []
    for strain, place in pairs:
        if spans[strain] > WIDER * spans[place]:
            trend = (columns[strain][-1] - columns[strain][0]) * (columns[place][-1] - columns[place][0])
            roles |= {strain: "strain", place: "modulus" if trend < 0 else "damping"}
    is_whole = {"modulus", "damping"} <= set(roles.values())
    return [roles.get(place, "") if is_whole else "" for place in range(table.width)]
