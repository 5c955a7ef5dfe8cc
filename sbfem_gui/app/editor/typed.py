"""Coordinates and lengths typed while drawing."""

from __future__ import annotations

import cmath
import math
import re

from sbfem_gui.geometry.curves import unit
from sbfem_gui.model.numbers import parse_number, parse_numbers
from sbfem_gui.model.problems import InputError


def typed_point(text: str, previous: complex | None, cursor: complex, decimal: str) -> complex:
    """`x; y`, or from the previous point: `@dx; dy`, `length<angle`, or a length toward the cursor."""
    is_relative, text = text.lstrip().startswith("@"), text.strip().lstrip("@").strip()
    if previous is None and (is_relative or "<" in text):
        raise InputError("There is no previous point to measure from. Type x; y.")
    if "<" in text:
        length, angle = text.split("<", 1)
        heading = cmath.rect(1, math.radians(parse_number(angle, "°", decimal)))
        return (previous or 0j) + parse_number(length, "m", decimal) * complex(
            round(heading.real, 15), round(heading.imag, 15)
        )
    if re.fullmatch(r"-?\d+,\d+", text):
        if previous is None or is_relative:
            text = text.replace(",", ";")
        elif decimal != ",":
            point, length = text.replace(",", "; "), text.replace(",", ".")
            raise InputError(f'"{text}" is ambiguous: write {point} for a point, or {length} for a length.')
    numbers = parse_numbers(text, "m", decimal)
    if len(numbers) == 2:
        return complex(*numbers) + (previous or 0j if is_relative else 0j)
    if len(numbers) != 1 or previous is None:
        raise InputError("Type two numbers, as x; y.")
    return previous + numbers[0] * unit(cursor - previous or 1)
