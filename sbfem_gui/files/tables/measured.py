"""Measured data, laid over a plot. One column is the abscissa, and each other one is a curve."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.tables.cells import PLAIN_NUMBER
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import measures, unit_size
from sbfem_gui.results.plot import Plot, Reading, Series

# The names of the abscissa, by its unit.
_ABSCISSAE = {"Hz": ("frequency", "freq", "f"), "m": ("distance", "x")}
_PARTS = {"phase": r"phase|angle", "real": r"re|real", "imaginary": r"im|imag|imaginary"}
_LEVEL = re.compile(r"(V?)dB\b[\s,]*(?:(?:re|ref|rel)\b[.:=\s]*|/\s*)?(.*)", re.IGNORECASE)
# The reference of the American "VdB".
MICROINCH_PER_SECOND = "1 µin/s"


class _Curve(NamedTuple):
    """`values` are in SI units. `remark` is whatever had to be assumed or converted."""

    part: str
    values: np.ndarray
    remark: str = ""


def add_measured(plot: Plot, reading: Reading, table: Table) -> None:
    """A column that cannot be read is left out, with a note. If none can be, the first one's cause is raised."""
    unit = "Hz" if plot.is_against_frequency else "m"
    abscissa, others = _abscissa(table, unit)
    x = table.column(abscissa, unit, table.heading(abscissa).unit)
    columns = [column for column in range(table.width) if column not in {abscissa, *others}]
    notes, refusals, shown = list(table.notes), [], 0
    for column in columns:
        try:
            curve = _curve(table, column, columns, reading)
        except InputError as error:
            refusals.append(str(error))
            continue
        for panel in plot.panels:
            if panel.part == curve.part or (curve.part, panel.part) == ("amplitude", "decibel"):
                name, y = (
                    table.heading(column).name or f"measured {column}",
                    reading.in_panel_unit(panel.part, curve.values),
                )
                panel.series.append(Series(name, x, y, "measured", column))
                notes += [f"In {table.source}, {table.label(column)} {curve.remark}"] if curve.remark else []
                shown += 1
    if not shown:
        nothing = f"{table.source} has no column for these panels. Amplitudes show under the amplitude views."
        raise InputError(" ".join(refusals[:3]) or nothing)
    plot.notes += notes + [f"Left out: {refusal}" for refusal in refusals]


def _curve(table: Table, column: int, columns: list[int], reading: Reading) -> _Curve:
    """A heading that names a part, such as `uy_re` or `phase`, picks its panel. Any other column is an amplitude."""
    heading, where = table.heading(column), f"{table.source}, {table.label(column)}"
    if not table.holds_numbers(column):
        raise InputError(f"{where} does not hold numbers.")
    words = re.split(r"[\W_]+", heading.name.lower())
    part = next((part for part, names in _PARTS.items() if any(re.fullmatch(names, w) for w in words)), "amplitude")
    if part == "phase" or measures(heading.unit, "°"):
        return _Curve("phase", table.column(column, "°", heading.unit, may_have_gaps=True))
    unit, written = reading.quantity.unit, heading.unit or table.unit
    if level := _LEVEL.fullmatch(written):
        reference, remark = _reference(level, reading, where)
        values = reference * 10 ** (np.minimum(table.column(column, "dB", "", may_have_gaps=True), 600) / 20)
    else:
        remark = "" if written else _without_unit(table, column, columns, unit, where)
        values = table.column(column, unit, written, may_have_gaps=True)
    if heading.amplitude != 1:
        remark += f" is {'rms' if heading.amplitude > 1 else 'peak to peak'}, and is shown as an amplitude."
    return _Curve(part, heading.amplitude * values, remark.replace(". is", ". It is").strip())


def _without_unit(table: Table, column: int, columns: list[int], unit: str, where: str) -> str:
    """SI is assumed only where nothing in the table speaks against it, and never silently."""
    if not any(PLAIN_NUMBER.fullmatch(cell) for cell in table.cells(column)):
        return ""
    label, advice = table.heading(column).label, f"Give its unit in brackets, such as ({unit or '%'})."
    if measures(label, unit) and unit_size(label, unit) != 1:
        raise InputError(f'{where}: "{label}" could be its unit, or part of its name. {advice}')
    if any(
        written not in ("", unit) and not measures(written, "°") for written in (table.heading(c).unit for c in columns)
    ):
        raise InputError(f"{where} names no unit, though other columns do. {advice}")
    return f"names no unit, and is read in {unit}." if unit else ""


def _reference(level: re.Match[str], reading: Reading, where: str) -> tuple[float, str]:
    """What 0 dB stands for, from `dB re 1e-9 m/s`, `dB re 5×10^-8 m/s` or `dB re 1 nm/s`."""
    text = level[2].strip() or (MICROINCH_PER_SECOND if level[1] else "")
    if not text:
        size, name = reading.decibel_reference
        return size, f"names no reference, and is read in dB re {name}."
    text = re.sub(r"^10\^?(?=[-−]\d)", "1e", re.sub(r"\s*[x×*·]\s*10\^?(?=[-−]\d)", "e", text))
    number, symbol = re.fullmatch(r"([\d.,]*(?:[eE][-−+]?\d+)?)\s*(.*)", text).groups()  # type: ignore[union-attr]
    try:
        if not symbol and reading.quantity.unit:
            raise InputError("It has no unit.")
        return parse_number(number or "1") * float(unit_size(symbol, reading.quantity.unit)), ""
    except InputError as error:
        raise InputError(f'{where}: the reference in "{level[0]}" cannot be used. {error}') from error


def _abscissa(table: Table, unit: str) -> tuple[int, list[int]]:
    """Its column, and those that are neither it nor curves."""
    own, foreign = list(_named(table, unit)), list(_named(table, "m" if unit == "Hz" else "Hz"))
    if foreign and (not own or any(len(set(table.cells(column))) > 1 for column in foreign)):
        name, wanted = table.heading(foreign[0]).name, _ABSCISSAE[unit][0]
        raise InputError(f'{table.source} runs over "{name}", but this plot is against {wanted}.')
    height = table.find("y") if table.find("x") is not None and table.width > 2 else None
    first = next((column for column in range(table.width) if table.holds_numbers(column)), 0)
    return own[0] if own else first, own + foreign + ([] if height is None else [height])


def _named(table: Table, unit: str) -> Iterator[int]:
    """Only a frequency is in Hz, whatever its name."""
    for column, heading in enumerate(table.headings):
        if heading.name.lower() in _ABSCISSAE[unit] or (unit == "Hz" and measures(heading.unit, unit)):
            yield column
