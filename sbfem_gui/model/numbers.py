"""Numbers as people type them, in any locale and with units. What is ambiguous is refused, never guessed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import Unit, prefixed_unit, unit_size

_NUMBER = re.compile(r"([+-]?)\s*([.,]?[0-9][0-9.,' ]*?)\s*(?:[eE]([+-]?[0-9]{1,4}))?\s*((?:[^\d\s.,+-][^\s]*)?)")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "μ": "µ"})


def parse_number(text: str, unit: str = "", decimal: str = ".", is_certain: bool = False) -> float:
    """`decimal` is the mark that the writer is likely to use; `is_certain`, that it is known."""
    match = _NUMBER.fullmatch(text.translate(_TYPOGRAPHY).strip()) if len(text) < 200 else None
    if not match:
        raise InputError(f'"{text.strip()[:40]}" is not a number.' if text.strip() else "A number is needed here.")
    sign, digits, exponent, suffix = match.groups()
    is_clear = exponent is not None or (is_certain and decimal in digits)
    plain = _plain_digits(digits, decimal, is_clear)
    value = float(Decimal(f"{sign}{plain}e{exponent or 0}") * unit_size(suffix, unit))
    if abs(value) > limits.LARGEST_NUMBER:
        raise InputError(f'"{text.strip()}" is too large.')
    return value


def _plain_digits(digits: str, decimal: str, is_clear: bool) -> str:
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits) and not is_clear and ("," in digits or decimal == ","):
        whole = re.sub("[.,]", "", digits)
        raise InputError(f'"{digits}" is ambiguous: write {whole} for the whole number, or {digits}0 for the fraction.')
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", digits)
    if not grouped:
        raise InputError(f'"{digits}" is not a number.')
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"


def with_unit_of(shown: str, typed: str) -> str:
    """A bare number that replaces a value takes the unit that the value was shown in."""
    old, new = (_NUMBER.fullmatch(text.translate(_TYPOGRAPHY).strip()[:200]) for text in (shown, typed))
    return f"{typed.strip()} {old[4]}" if old and new and old[4] and not new[4] else typed


def parse_numbers(text: str, unit: str = "", decimal: str = ".") -> list[float]:
    """A list separated by semicolons, spaces, or commas that cannot be decimal marks."""
    separator = r"[;\t\n]" if re.search(r"[;\t]", text) else r",\s+|,(?=[-−+])|\s+(?=[-−+.\d])|,$"
    parts = [part.strip() for part in re.split(separator, text.strip()) if part.strip()]
    if len(parts) == 1 and _has_list_commas(parts[0]):
        parts = parts[0].split(",")
    return [parse_number(part, unit, decimal) for part in parts]


def parse_rows(text: str, unit: str, decimal: str, by: str = "Hz") -> tuple[tuple[float, float], ...]:
    """Rising frequencies, or times, each with a value: typed as `8: 1; 16: 2.5`, or pasted as two columns.

    A lone value is given 0 Hz.
    """
    lines = [line.strip() for line in re.split(r"[;\r\n]" if ":" in text else r"[\r\n]", text) if line.strip()]
    if by == "Hz" and len(lines) == 1 and not re.search("[:;\t]", lines[0]):
        return ((0.0, parse_number(lines[0], unit, decimal)),)
    cells = [re.split(r"\s*[:;\t]\s*" if re.search("[:;\t]", line) else r",?\s+|,(?=[^,]*\.)", line) for line in lines]
    # A heading with more than two bare words may name units, and cannot be passed over.
    cells = [own for own in cells[:1] if not all(map(str.isalpha, own))] + cells[1:]
    nouns = "frequencies" if by == "Hz" else "times"
    if any(len(own) != 2 for own in cells) or (by == "s" and len(cells) < 2):
        raise InputError(f"Type {nouns} and values as 1: 0.5; 2: 1, or paste two columns without headings.")
    rows = tuple((parse_number(first, by, decimal), parse_number(second, unit, decimal)) for first, second in cells)
    for (low, _), (high, _) in pairwise(rows):
        if low >= high:
            raise InputError(f"The {nouns} must rise, but {high:g} follows {low:g}.")
    return rows


def _has_list_commas(text: str) -> bool:
    is_grouped = re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*)?|\d{1,3}(\.\d{3})+,\d*", text)
    return not is_grouped and "," in text and ("." in text or text.count(",") > 1)


def format_number(value: float, unit: str = "", digits: int = 12, decimal: str = ".") -> str:
    """Text that `parse_number` reads back. Everyday lengths and frequencies keep their plain unit."""
    is_plain = unit in ("m", "Hz", "m/s") and (1e-2 <= abs(value) < 1e4 or (unit == "m" and abs(value) > 1))
    scaled = Unit(1.0, unit) if is_plain else prefixed_unit(value, unit)
    text = f"{value / scaled.size + 0.0:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    if decimal == ",":
        text = text.replace(".", ",") + ("0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else "")
    return f"{text}{scaled.symbol}" if scaled.symbol in ("", "°") else f"{text} {scaled.symbol}"


def round_step(rough: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that does not exceed a positive number."""
    power = math.floor(math.log10(rough))
    return float(f"{max(digit for digit in (1, 2, 5) if digit == 1 or digit * 10.0**power <= rough)}e{power}")


def percent(fraction: float) -> str:
    if 0.99 <= fraction < 100:
        return f"{100 * fraction:.0f} %"
    return f"{100 * fraction:.2g} %" if 1e-6 <= fraction < 0.99 else f"{fraction:.1e}"


def error_percent(error: float) -> str:
    """The error of a value that should be zero is a ratio of two noises, whose digits mean nothing."""
    return "over 100 %" if error > 1 else percent(error)


def point_text(point: Iterable[float], digits: int = 6) -> str:
    return f"({', '.join(f'{value + 0.0:.{digits}g}' for value in point)})"
