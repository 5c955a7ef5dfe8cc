"""Curves from a table. Percent for a fraction is wrong by a hundred times and looks right, so no unit is assumed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.profiles.cells import is_blank
from sbfem_gui.files.profiles.columns import Column
from sbfem_gui.files.tables.cells import Row
from sbfem_gui.files.tables.heading import Heading
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.files.tables.remarks import Remarks
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.soil.curves import LEAST_MODULUS, MOST_DAMPING, MOST_MODULUS, MOST_STRAIN, curves_complaints
from sbfem_gui.model.values import Curves

ROLES = {"": "Not used", "strain": "Shear strain", "modulus": "G/Gmax", "damping": "Damping"}
UNITS = {"%": "Percent", "fraction": "Fractions", "mm/m": "Per mille", "µm/m": "Microstrain"}
_RANGES = {"strain": (0.0, MOST_STRAIN), "modulus": (LEAST_MODULUS, MOST_MODULUS), "damping": (0.0, MOST_DAMPING)}
# No soil has begun to soften here.
SMALL_STRAIN = 1e-6


class Point(NamedTuple):
    strain: float
    value: float
    row: Row


def read_curves(table: Table, roles: Sequence[str], units: Sequence[str]) -> tuple[Curves, list[str]]:
    """The curves in fractions, and notes on whatever was changed or left out."""
    _check_uses(table, roles, units)
    notes = list(table.notes)
    modulus, damping = (_curve(table, roles, units, role, notes) for role in ("modulus", "damping"))
    strains = sorted({*modulus, *damping})
    if list(modulus) != list(damping):
        notes.append("G/Gmax and damping have different strains. Each is interpolated, and is level beyond its ends.")
    if unused := [table.label(place) for place, role in enumerate(roles) if not role and any(table.cells(place))]:
        notes.append(f"Not used: {', '.join(unused)}.")
    curves = Curves(strain=tuple(strains), modulus=_at(strains, modulus), damping=_at(strains, damping))
    for complaint in curves_complaints(curves):
        raise InputError(f"{table.source} {complaint}")
    return curves, list(dict.fromkeys(notes))


def table_of(curves: Curves, decimal: str) -> Table:
    """For editing, in the units in which curves are published."""
    rows = (
        (100 * strain, own, 100 * ratio) for strain, own, ratio in zip(curves.strain, curves.modulus, curves.damping)
    )
    cells = ([format_number(float(value), "", 12, decimal) for value in row] for row in rows)
    headings = list(map(Heading, ("Strain (%)", "G/Gmax (–)", "Damping (%)")))
    return Table("The table", headings, list(enumerate(cells, 1)), decimal, Remarks())


def strain_beside(roles: Sequence[str], place: int) -> int:
    """The column with a curve's strains: the nearest on its left or, in a table that ends with one, on its right."""
    strains = [own for own, role in enumerate(roles) if role == "strain"]
    is_after = next(filter(None, roles)) != "strain"
    return min(strains, key=lambda own: ((own > place) != is_after, abs(own - place)))


def pairs_of(table: Table, strain: int, place: int, units: Sequence[str] = ()) -> list[Point]:
    """By rising strain, from the rows that have a value. Without `units`, numbers are as they are written."""
    strains, values = (Column(table, own, "", _symbol(units[own]) if units else "") for own in (strain, place))
    points = [Point(strains.value(row), values.value(row), row) for row in table.rows if not is_blank(values.cell(row))]
    is_falling = sum(np.sign(np.diff([point.strain for point in points]))) < 0
    for before, point in pairwise(points):
        if point.strain == before.strain or (point.strain < before.strain) != is_falling:
            order = f"{strains.cell(point.row)} follows {strains.cell(before.row)}"
            raise strains.refusal(
                point.row, f"strains must {'fall' if is_falling else 'rise'} throughout, but {order}."
            )
    return points[::-1] if is_falling else points


def _symbol(unit: str) -> str:
    return "" if unit == "fraction" else unit


def _check_uses(table: Table, roles: Sequence[str], units: Sequence[str]) -> None:
    for role in _RANGES:
        if role not in roles:
            raise InputError(f'{table.source} needs a column for "{ROLES[role]}". Choose which it is.')
        if role != "strain" and roles.count(role) > 1:
            raise InputError(f'{table.source} has several columns for "{ROLES[role]}". Use only one.')
    for place in map(roles.index, ("modulus", "damping")):
        pairs_of(table, strain_beside(roles, place), place)  # A bad cell may be why a unit is not known.
    if unknown := [table.label(place) for place, role in enumerate(roles) if role and not units[place]]:
        raise InputError(f"{table.source} leaves the unit of {' and '.join(unknown)} open. Choose percent or fraction.")


def _curve(table: Table, roles: Sequence[str], units: Sequence[str], role: str, notes: list[str]) -> dict[float, float]:
    """Values by rising strain."""
    place = roles.index(role)
    strain = strain_beside(roles, place)
    points = pairs_of(table, strain, place, units)
    if len(points) < 2:
        raise InputError(f'{table.source} needs at least two rows with a strain and a value of "{ROLES[role]}".')
    for point in points:
        _check_range(Column(table, strain, "", ""), "strain", point.strain, point.row)
        _check_range(Column(table, place, "", ""), role, point.value, point.row)
    if not points[0].strain:
        points[0] = points[0]._replace(strain=min(SMALL_STRAIN, _rounded(points[1].strain / 10)))
        notes.append(f"A logarithmic scale has no strain of 0, so that row stands at {100 * points[0].strain:g} %.")
    return {_rounded(point.strain): point.value for point in points}


def _check_range(column: Column, role: str, value: float, row: Row) -> None:
    least, most = _RANGES[role]
    if not least <= value <= most:
        cause = f"{ROLES[role]} must be from {100 * least:g} % to {100 * most:g} %, not {100 * value:g} %."
        raise column.refusal(row, f"{cause} Check the value and the column's unit.")


def _at(strains: Sequence[float], curve: dict[float, float]) -> tuple[float, ...]:
    between = np.interp(np.log(strains), np.log(list(curve)), list(curve.values()))
    return tuple(curve.get(strain, float(f"{value:.6g}")) for strain, value in zip(strains, between))


def _rounded(value: float) -> float:
    """Without the noise of arithmetic, so that two strains that look alike are one."""
    return float(f"{value:.12g}")
