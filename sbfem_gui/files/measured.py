"""Measured data, laid over a plot. One column is the abscissa, and each other one is a curve."""

from __future__ import annotations

import re

from sbfem_gui.files.table_reading import Table
from sbfem_gui.model.problems import InputError
from sbfem_gui.results.plot import Plot, Reading, Series

_ABSCISSAE = {True: ("frequency", "freq", "f"), False: ("distance", "x")}
_PARTS = {"phase": r"phase|angle", "real": r"re|real", "imaginary": r"im|imag|imaginary"}


def add_measured(plot: Plot, reading: Reading, table: Table) -> None:
    """A heading that names a part, such as `uy_re` or `phase`, picks its panel. Any other column is an amplitude."""
    abscissa = next((found for name in _ABSCISSAE[plot.is_against_frequency] if (found := table.find(name))), 0)
    x, shown = table.column(abscissa, "Hz" if plot.is_against_frequency else "m"), 0
    for column in (index for index in range(len(table.header or table.rows[0][1])) if index != abscissa):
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
