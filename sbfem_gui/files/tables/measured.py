"""Measured data, laid over a plot. Each column is a curve, over the nearest abscissa to its left."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.tables.cells import PLAIN_NUMBER
from sbfem_gui.files.tables.heading import Heading, is_level
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import is_unit, measures, unit_size
from sbfem_gui.results.plots.panels import Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading

# The names of the abscissa, by its unit.
_ABSCISSAE = {"Hz": re.compile(r"f\d*|.*\bfr[eé]q.*", re.I), "m": re.compile(r"x|.*\bdistance\b.*", re.I)}
_NEVER_ABSCISSAE = re.compile(r"(time|t|period|omega|ω)\b.*", re.I)
_PARTS = {"phase": r"phase|angle", "real": r"re|real", "imaginary": r"im|imag|imaginary"}
_MEASURES = {math.sqrt(2): "rms", 1.0: "peak", 0.5: "peak to peak"}
_LEVEL = re.compile(r"(V?)dB(?: re (.*))?", re.I)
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
    abscissae, others = _abscissae(table, unit)
    xs = {column: table.column(column, unit, table.heading(column).unit, len(abscissae) > 1) for column in abscissae}
    columns = [column for column in range(table.width) if column not in {*abscissae, *others}]
    notes, refusals, shown = list(table.notes), [], 0
    if not _named(table, unit) and not table.heading(abscissae[0]).unit:
        notes.append(f"In {table.source}, {table.label(abscissae[0])} is taken for the abscissa, in {unit}.")
    for column in columns:
        try:
            curve = _curve(table, column, columns, reading)
        except InputError as error:
            refusals.append(str(error))
            continue
        x = xs[max((abscissa for abscissa in abscissae if abscissa < column), default=abscissae[0])]
        for panel in plot.panels:
            if panel.part == curve.part or (curve.part, panel.part) == ("amplitude", "decibel"):
                name, y = (
                    table.heading(column).name or f"measured {column}",
                    reading.in_panel_unit(panel.part, curve.values),
                )
                panel.series.append(Series(name, x, y, "measured", column))
                notes += [f"In {table.source}, {table.label(column)} {curve.remark}."] if curve.remark else []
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
    unit, given = reading.quantity.unit, _given_unit(table, column)
    if level := _LEVEL.fullmatch(given.unit):
        reference, remark = _reference(level, reading, where)
        values = reference * 10 ** (np.minimum(table.column(column, "dB", "", may_have_gaps=True), 600) / 20)
    else:
        remark = "" if given.unit else _without_unit(table, column, columns, unit, where)
        values = table.column(column, unit, given.unit, may_have_gaps=True)
    remarks = [remark, f"takes {given.unit} from a remark" if given.unit != heading.unit else ""]
    shown = math.sqrt(2) if reading.is_rms else 1.0
    if given.amplitude not in (None, shown):
        remarks.append(f"is {_MEASURES[given.amplitude]}, shown as {'rms' if reading.is_rms else 'an amplitude'}")
    elif reading.is_rms and not given.amplitude:
        remarks.append("is taken as rms")
    return _Curve(part, (given.amplitude or shown) * values, "; it ".join(filter(None, remarks)))


def _given_unit(table: Table, column: int) -> Heading:
    """The heading, completed by what the remarks declare."""
    heading = table.heading(column)
    if heading.unit and heading.unit.lower() != "db":
        return heading
    declared = table.declared(is_level if heading.unit else bool)
    amplitude = heading.amplitude or declared.amplitude
    return heading._replace(unit=declared.unit or heading.unit, amplitude=amplitude)


def _without_unit(table: Table, column: int, columns: list[int], unit: str, where: str) -> str:
    """SI is assumed only where nothing in the table speaks against it, and never silently."""
    if not any(PLAIN_NUMBER.fullmatch(cell) for cell in table.cells(column)):
        return ""
    label, advice = table.heading(column).label, f"Give its unit in brackets, such as ({unit or '%'})."
    if measures(label, unit) and unit_size(label, unit) != 1:
        raise InputError(f'{where}: "{label}" could be its unit, or part of its name. {advice}')
    beside = (table.heading(other).unit for other in columns)
    if any(other not in ("", unit) and not measures(other, "°") for other in beside):
        raise InputError(f"{where} names no unit, though other columns do. {advice}")
    for other in table.remarks.mentioned:
        if other != unit and (is_level(other) or any(measures(other, kind) for kind in (unit, "m/s", "m/s²"))):
            raise InputError(f"{where} names no unit, though a remark mentions {other}. {advice}")
    return f"names no unit, and is read in {unit}" if unit else ""


def _reference(level: re.Match[str], reading: Reading, where: str) -> tuple[float, str]:
    """What 0 dB stands for, from `dB re 1e-9 m/s`, `dB re 5×10^-8 m/s` or `dB re 1 nm/s`."""
    text = level[2] or (MICROINCH_PER_SECOND if level[1] else "")
    if not text:
        size, name = reading.decibel_reference
        return size, f"names no reference, and is read in dB re {name}"
    text = re.sub(r"^10\^?(?=[-−]\d)", "1e", re.sub(r"\s*[x×*·]\s*10\^?(?=[-−]\d)", "e", text))
    number, symbol = re.fullmatch(r"([\d.,]*(?:[eE][-−+]?\d+)?)\s*(.*)", text).groups()  # type: ignore[union-attr]
    try:
        if not symbol and reading.quantity.unit:
            raise InputError("It has no unit.")
        return parse_number(number or "1") * float(unit_size(symbol, reading.quantity.unit)), ""
    except InputError as error:
        raise InputError(f'{where}: the reference in "{level[0]}" cannot be used. {error}') from error


def _abscissae(table: Table, unit: str) -> tuple[list[int], list[int]]:
    """Their columns, and those that are neither they nor curves."""
    own, foreign = _named(table, unit), _named(table, "m" if unit == "Hz" else "Hz")
    first = next((column for column in range(table.width) if table.holds_numbers(column)), 0)
    if not own and _NEVER_ABSCISSAE.fullmatch(table.heading(first).name):
        foreign = [first]
    if foreign and (not own or any(len(set(table.cells(column))) > 1 for column in foreign)):
        name, wanted = table.heading(foreign[0]).name, "frequency" if unit == "Hz" else "distance"
        raise InputError(f'{table.source} runs over "{name}", but this plot is against {wanted}.')
    height = table.find("y") if table.find("x") in own + foreign and table.width > 2 else None
    return own or [first], foreign + ([] if height is None else [height])


def _named(table: Table, unit: str) -> list[int]:
    """Only a frequency is in Hz, whatever its name. X, Y and Z alone are the axes of a sensor, and no place."""
    if unit == "m" and [heading.name.lower() for heading in table.headings[1:]] == ["x", "y", "z"]:
        return []

    def is_named(heading: Heading) -> bool:
        is_foreign = is_level(heading.unit) or (is_unit(heading.unit) and not measures(heading.unit, unit))
        is_in_hertz = unit == "Hz" and measures(heading.unit, unit)
        return is_in_hertz or (bool(_ABSCISSAE[unit].fullmatch(heading.name)) and not is_foreign)

    return [column for column, heading in enumerate(table.headings) if is_named(heading)]
