"""The columns of a soil profile under their roles: the unit of each, and values that say where they stand."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from sbfem_gui.files.profiles.cells import fits, size_in, value_of
from sbfem_gui.files.profiles.roles import OTHER_FORMS, ROLES, UNITS, quantity_of
from sbfem_gui.files.tables.cells import PLAIN_NUMBER, Row, cell_at
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.files.tables.vocabulary import written_unit
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import measures

_IMPERIAL = re.compile(r"ft|f[eo]{2}t|fps|[pk]cf|lb", re.I)


class Column(NamedTuple):
    """`written` is the unit of the cells that have none of their own."""

    table: Table
    place: int
    unit: str
    written: str

    def cell(self, row: Row) -> str:
        return cell_at(row[1], self.place)

    def value(self, row: Row, text: str | None = None) -> float:
        """In SI units, of the row's cell or of `text`, a part of it."""
        try:
            return value_of(self.table, self.cell(row) if text is None else text, self.unit, self.written)
        except InputError as error:
            raise self.refusal(row, str(error)) from error

    def refusal(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.table.source}, line {row[0]}, {self.table.label(self.place)}: {cause}")


def columns_of(table: Table, roles: Sequence[str], notes: list[str]) -> dict[str, Column]:
    """By quantity, so that a density is under "density" whatever its form."""
    places = _places(table, roles)
    given = {name: _given_unit(table, place, name) for name, place in places.items() if name != "name"}
    if "top" in given and "base" in given:  # They often share a heading.
        given["top"], given["base"] = given["top"] or given["base"], given["base"] or given["top"]
    columns, bare = {}, []
    for name, place in places.items():
        unit = UNITS.get(name, "")
        written = given.get(name) or (OTHER_FORMS[roles[place]][1] if roles[place] in OTHER_FORMS else unit)
        if written and not given[name] and any(map(PLAIN_NUMBER.fullmatch, table.cells(place))):
            _check_metric(table, place, unit, [*given.values(), *table.remarks.mentioned, *_declared(table)])
            bare.append(f"{table.label(place)} in {written}")
        elif given.get(name) and not written_unit(table.heading(place)):
            bare.append(f"{table.label(place)} in {written}")
        columns[name] = Column(table, place, unit, written)
    if bare:
        notes.append(f"Columns that name no unit were read as follows: {', '.join(bare)}.")
    if unused := [table.label(place) for place, role in enumerate(roles) if not role and any(table.cells(place))]:
        notes.append(f"Not used: {', '.join(unused)}.")
    return columns


def _places(table: Table, roles: Sequence[str]) -> dict[str, int]:
    if len(roles) != table.width or not set(roles) <= set(ROLES):
        raise InputError(f"{table.source} needs a known role for each of its {table.width} columns.")
    places: dict[str, int] = {}
    for place, name in enumerate(map(quantity_of, roles)):
        if name in places:
            both = f"{table.label(places[name])} and {table.label(place)}"
            raise InputError(f'{table.source}: {both} both give "{ROLES[name].split(" (")[0]}". Use only one.')
        places |= {name: place} if name else {}
    if "shear_speed" not in places:
        raise InputError(f"{table.source} needs a column for the shear speed Vs. Choose which it is.")
    if not {"thickness", "top", "base"} & set(places):
        raise InputError(f"{table.source} needs a column for the thickness or the depth. Choose which it is.")
    return places


def _declared(table: Table) -> list[str]:
    """A remark may list several, as in "Units: ft, ft/s and pcf"."""
    return [unit for remark in table.remarks.declared for unit in re.split(r"[,;\s]+", remark.unit)]


def _given_unit(table: Table, place: int, name: str) -> str:
    """From the heading, or else from a remark on the whole table."""
    unit, own = UNITS[name], written_unit(table.heading(place))
    try:
        size_in(own, unit)
    except InputError as error:
        raise InputError(f"{table.source}, the heading, {table.label(place)}: {error}") from error
    declared = {other for other in _declared(table) if fits(other, unit) and name not in ("poisson", "ocr")}
    if not own and len(declared) > 1:
        units = " and ".join(sorted(declared))
        raise InputError(f"{table.source} gives the units {units}. Put each column's unit in its heading.")
    return own or next(iter(declared), "")


def _check_metric(table: Table, place: int, unit: str, others: list[str]) -> None:
    """Feet pass for metres, and ft/s for m/s, without looking wrong."""
    if unit not in ("m", "m/s"):
        return
    cells = (cell for _, row in table.rows for cell in row if PLAIN_NUMBER.match(cell))
    own = (symbol for cell in cells if measures(symbol := PLAIN_NUMBER.sub("", cell, 1), "m") or fits(symbol, "m/s"))
    for other in (*others, *own):
        if _IMPERIAL.match(other) or other.lower() in ("imperial", "us", "english"):
            where = f"{table.source}, {table.label(place)}"
            raise InputError(f"{where} names no unit, though the table mentions {other}. Give its unit in brackets.")
