"""The cells of a soil profile: numbers with units, ranges of depth, and the marks of a half-space."""

from __future__ import annotations

import re
from decimal import Decimal

from sbfem_gui.files.tables.cells import PLAIN_NUMBER, is_error, is_missing
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import measures, unit_size

GRAVITY = Decimal("9.80665")
_ENDLESS = re.compile(
    r"\+?(inf\.?|infinit[ey]|infinie?|∞|oo)( ?m| ?ft)?|unendlich|(elastic )?half[- ]?space|h\.?s\.?|halbraum"
    r"|demi[- ]espace|semi[- ]?infini(te)?|(bed)?rock|substratum|\.\.\.|[>≥]=?\s*\d[\d.,]*( ?m| ?ft)?|\d[\d.,]*\s*\+",
    re.I,
)
_RANGE = re.compile(r"(\d[\d.,]*)\s*(m|ft|)\s*(?:[-–—−]|to|bis|à|\.\.\.)\s*(.*?)\s*(m|ft|)")
_BEYOND = re.compile(r"(?:[>≥]=?|below|ab)\s*(\d.*)|(\d[\d.,]*)\s*\+", re.I)


def is_blank(cell: str) -> bool:
    """A formula that failed is no blank: its value is unknown."""
    return is_missing(cell) and not is_error(cell)


def is_endless(cell: str) -> bool:
    return is_blank(cell) or bool(_ENDLESS.fullmatch(cell))


def is_non_plastic(cell: str) -> bool:
    return bool(re.fullmatch(r"n[./]?p\.?|non[- ]?plastic", cell, re.I))


def depth_range(cell: str) -> tuple[str, str] | None:
    """The top and the base in "2 – 5.5 m" or "> 30"."""
    if found := _BEYOND.fullmatch(cell):
        return found[1] or found[2], ""
    if not (found := _RANGE.fullmatch(cell)):
        return None
    top, own, base, unit = found.groups()
    return top + (own or unit), base + (unit or own) if PLAIN_NUMBER.fullmatch(base) else base


def split_unit(cell: str) -> tuple[str, str]:
    """The number and its unit. What is not of this form comes back whole."""
    found = PLAIN_NUMBER.match(cell.replace("–", "-"))
    if not found or not re.match(r"[^\W\d]|%|$", cell[found.end() :]):
        return cell, ""
    return found[0], cell[found.end() :]


def fits(symbol: str, unit: str) -> bool:
    """A unit weight stands for a density."""
    return measures(symbol, unit) or (unit == "kg/m³" and measures(symbol, "kN/m³"))


def size_in(symbol: str, unit: str) -> Decimal:
    if fits(symbol, unit) and not measures(symbol, unit):
        return unit_size(symbol, "kN/m³") * 1000 / GRAVITY
    return unit_size(symbol, unit)


def value_of(table: Table, cell: str, unit: str, written: str) -> float:
    """In the SI `unit`. A cell's own unit takes the place of the `written` one."""
    number, own = split_unit(cell)
    # In decimals, 0.28 km/s is 280 m/s exactly.
    return float(Decimal(repr(table.number(number, unit))) * size_in(own or written, unit))


def rough_value(table: Table, cell: str) -> float | None:
    """For guessing: as it is written, whatever its unit, and with a doubtful mark taken to group thousands."""
    number = split_unit(cell)[0]
    for text in (number, re.sub(r"[.,](?=\d{3}\s*$)", "", number)):
        try:
            return table.number(text, "")
        except InputError:
            continue
    return None
