"""Measured data, laid over a plot. One column is the abscissa, and each other one is a curve."""

from __future__ import annotations

import re

from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model.problems import InputError
from sbfem_gui.results.plot import Plot, Reading, Series

_ABSCISSAE = {True: ("frequency", "freq", "f"), False: ("distance", "x")}
_PARTS = {"phase": r"phase|angle", "real": r"re|real", "imaginary": r"im|imag|imaginary"}


def add_measured(plot: Plot, reading: Reading, table: Table) -> None:
    """A heading that names a part, such as `uy_re` or `phase`, picks its panel. Any other column is an amplitude."""
    abscissa, others = _abscissa(table, plot.is_against_frequency)
    x, shown = table.column(abscissa, "Hz" if plot.is_against_frequency else "m"), 0
    for column in (index for index in range(len(table.header or table.rows[0][1])) if index not in {abscissa, *others}):
        name, unit = table.heading(column)
        words = re.split(r"[\W_]+", name.lower())
        part = next(
            (part for part, pattern in _PARTS.items() if any(re.fullmatch(pattern, word) for word in words)),
            "amplitude",
        )
        part = "decibel" if unit.lower() == "db" else part
        values = table.column(
            column, {"phase": "°", "decibel": "dB"}.get(part, reading.quantity.unit), may_be_blank=True
        )
        for panel in plot.panels:
            if panel.part == part or (part, panel.part) == ("amplitude", "decibel"):
                y = values if part == "decibel" else reading.in_panel_unit(panel.part, values)
                panel.series.append(Series(name or f"measured {column}", x, y, "measured", column))
                shown += 1
    if not shown:
        raise InputError(f"{table.source} has no column for these panels. Amplitudes show under the amplitude views.")


def _abscissa(table: Table, is_against_frequency: bool) -> tuple[int, list[int]]:
    """Its column, and those that are neither it nor curves."""
    own, foreign = (
        [column for name in _ABSCISSAE[kind] if (column := table.find(name)) is not None]
        for kind in (is_against_frequency, not is_against_frequency)
    )
    if foreign and (not own or any(len({row[column] for _, row in table.rows}) > 1 for column in foreign)):
        wanted = "frequency" if is_against_frequency else "distance"
        name, _ = table.heading(foreign[0])
        raise InputError(f'{table.source} runs over "{name}", but this plot is against {wanted}.')
    height = table.find("y") if table.find("x") is not None and len(table.header) > 2 else None
    return own[0] if own else 0, own + foreign + ([] if height is None else [height])
