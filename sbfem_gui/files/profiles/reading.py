"""A soil profile from a borehole's table. A wrong one that looks right is the worst outcome, so doubt is refused."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sbfem_gui.files.profiles.cells import is_blank, is_non_plastic
from sbfem_gui.files.profiles.columns import Column, columns_of
from sbfem_gui.files.profiles.depths import Lengths, thicknesses_of
from sbfem_gui.files.tables.cells import PLAIN_NUMBER, Row, is_text
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.files.tables.vocabulary import meaning
from sbfem_gui.model import limits
from sbfem_gui.model.material_entries import material_complaints, material_of
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Curves, Material, MaterialEntry

# What ground can have. Anything else is in another unit, or in another column.
_PLAUSIBLE = {
    "shear_speed": ("shear speed", 10.0, 6000.0, " m/s", "If it is in km/s, say so in the heading."),
    "pressure_speed": ("P speed", 20.0, 15000.0, " m/s", "If it is in km/s, say so in the heading."),
    "poisson": ("Poisson's ratio", 0.0, 0.49999, "", "For saturated soil use 0.49, or give Vp."),
    "density": ("density", 300.0, 6000.0, " kg/m³", "Check whether the column is in kg/m³, t/m³ or kN/m³."),
    "damping": ("damping", 0.0, 0.4, "", "Check whether the column is a fraction or in %."),
    "plasticity": ("plasticity index", 0.0, 300.0, " %", "Sand and gravel have 0."),
    "ocr": ("ratio of overconsolidation", 1.0, 100.0, "", "Normally consolidated soil has 1."),
}
# A column in per cent that stays below this holds fractions.
LEAST_PERCENT = 0.1
POISSON_AGREEMENT = 0.02
_SUMMARY = re.compile(r"(v_?s[ ,_]?\(?\d\d|total|sum|summe|gesamt\w*|average|mean|mittelwert|moyenne)\b.*", re.I)


@dataclass(frozen=True)
class Assumed:
    """For what a table lacks. With `is_on_bedrock` a last row keeps its thickness, and does not go on for ever."""

    poisson: float = 0.3
    density: float = 1900.0
    damping: float = 0.02
    is_on_bedrock: bool = False


class ProfileRow(NamedTuple):
    """Only a last one that is a half-space has no thickness."""

    name: str
    thickness: float | None
    material: Material


def read_profile(table: Table, roles: Sequence[str], assumed: Assumed) -> tuple[list[ProfileRow], list[str]]:
    """The layers from the top, and notes on whatever was assumed or left out."""
    notes = list(table.notes)
    rows = _layer_rows(table, notes)
    columns = columns_of(table, roles, notes)
    _check_alignment(table, columns, rows)
    _check_one_borehole(table, rows)
    lengths = thicknesses_of(columns, rows, assumed.is_on_bedrock, notes)
    lengths = _with_bottom(lengths, rows[-1][0], assumed.is_on_bedrock, notes)
    values = [_values(columns, row) for row in rows]
    _check_percent(columns, rows, values)
    materials = [_material(columns, row, own, assumed, notes) for row, own in zip(rows, values)]
    notes += _assumptions(rows, values, assumed) + _notes_on_curves(columns, rows, values)
    names = [columns["name"].cell(row) if "name" in columns else "" for row in rows]
    names = ["" if is_blank(name) else "".join(filter(str.isprintable, " ".join(name.split()))) for name in names]
    return list(map(ProfileRow, names, lengths, materials)), notes


def _layer_rows(table: Table, notes: list[str]) -> list[Row]:
    """A "Vs30" beneath the table would pass for a half-space."""
    rows, place = list(table.rows), len(notes)
    while len(rows) > 1 and _SUMMARY.fullmatch(next(filter(None, rows[-1][1]))):
        number, cells = rows.pop()
        notes.insert(place, f'Line {number} of {table.source}, "{" ".join(filter(None, cells))[:40]}", was left out.')
    if len(rows) > limits.LAYERS:
        count = f"{len(rows):,} rows are more than the limit of {limits.LAYERS} layers"
        raise InputError(f"{table.source}, line {rows[limits.LAYERS][0]}: {count}.")
    return rows


def _check_alignment(table: Table, columns: dict[str, Column], rows: list[Row]) -> None:
    speed = columns["shear_speed"].place
    if PLAIN_NUMBER.fullmatch(table.heading(speed).name):
        words = ", ".join(f'"{heading.name}"' for heading in table.headings if is_text(heading.name))
        raise InputError(f"{table.source}: the first row has numbers, but also {words}. Add a row of headings.")
    if table.is_spaced:
        numeric = (place for place in range(table.width) if table.holds_numbers(place))
        last = max([*numeric, *(column.place for name, column in columns.items() if name != "name")])
        for number, cells in rows:
            if len(cells) <= last:
                cause = "a value is missing, and spaces do not show which. Write - in its place"
                raise InputError(f"{table.source}, line {number}: {cause}.")


def _check_one_borehole(table: Table, rows: list[Row]) -> None:
    for place in (place for place, heading in enumerate(table.headings) if meaning(heading) == "borehole"):
        column = Column(table, place, "", "")
        named = [row for row in rows if column.cell(row)]
        for row in named:
            if column.cell(row) != column.cell(named[0]):
                raise column.refusal(row, f'"{column.cell(row)}" is a second borehole. Keep the rows of one.')


def _with_bottom(lengths: Lengths, line: int, is_on_bedrock: bool, notes: list[str]) -> Lengths:
    if lengths[-1] is None and is_on_bedrock:
        notes.append(f"The last row, line {line}, has no thickness. It is a half-space, with no bedrock beneath it.")
    elif is_on_bedrock:
        notes.append(f"The last row, line {line}, lies on rigid bedrock.")
    elif lengths[-1] is not None:
        notes.append(f"The last row, line {line}, is {lengths[-1]:g} m thick, but goes on for ever as the half-space.")
    return lengths if is_on_bedrock else [*lengths[:-1], None]


def _values(columns: dict[str, Column], row: Row) -> dict[str, float]:
    """Those of the row's material that are there."""
    values = {}
    for name, (noun, least, most, unit, advice) in _PLAUSIBLE.items():
        column = columns.get(name)
        if column is None or (name != "shear_speed" and is_blank(column.cell(row))):
            continue
        values[name] = 0.0 if name == "plasticity" and is_non_plastic(column.cell(row)) else column.value(row)
        if not least <= values[name] <= most:
            usual = f"from {least:g} to {most:g}{unit}"
            raise column.refusal(row, f"a {noun} of {values[name]:g}{unit} is not that of ground ({usual}). {advice}")
    return values


def _check_percent(columns: dict[str, Column], rows: list[Row], values: list[dict[str, float]]) -> None:
    dampings = [100 * own.get("damping", 0) for own in values]
    if 0 < max(dampings) < LEAST_PERCENT and columns["damping"].written == "%":
        cause = f"the largest damping is only {max(dampings):g} %. Check whether the column holds fractions."
        raise columns["damping"].refusal(rows[dampings.index(max(dampings))], cause)


def _material(
    columns: dict[str, Column], row: Row, values: dict[str, float], assumed: Assumed, notes: list[str]
) -> Material:
    speed = values.get("pressure_speed")
    entry = MaterialEntry(
        shear_speed=values["shear_speed"],
        pressure_speed=speed,
        poisson=None if speed else values.get("poisson", assumed.poisson),
        density=values.get("density", assumed.density),
        damping=values.get("damping", assumed.damping),
        curves=Curves(plasticity=values["plasticity"], ocr=values.get("ocr", 1.0)) if "plasticity" in values else None,
    )
    if speed and speed < 2**0.5 * values["shear_speed"]:
        cause = f"a P speed of {speed:g} m/s is less than √2 times the shear speed of {values['shear_speed']:g} m/s"
        raise columns["pressure_speed"].refusal(row, f"{cause}, which makes Poisson's ratio negative.")
    try:
        material = material_of(entry)
        for complaint in material_complaints(material):
            raise InputError(complaint)
    except InputError as error:
        where = f"{columns['shear_speed'].table.source}, line {row[0]}"
        raise InputError(f"{where}: with the assumed values, the layer {error}") from error
    if abs(values.get("poisson", material.poisson) - material.poisson) > POISSON_AGREEMENT:
        ratios = f"{material.poisson:.3g}, not {values['poisson']:g}"
        notes.append(f"On line {row[0]}, Vp gives a Poisson's ratio of {ratios}. Vp was used.")
    return material


def _assumptions(rows: list[Row], values: list[dict[str, float]], assumed: Assumed) -> list[str]:
    notes = []
    for names, value in (
        ({"poisson", "pressure_speed"}, f"A Poisson's ratio of {assumed.poisson:g}"),
        ({"density"}, f"A density of {assumed.density:g} kg/m³"),
        ({"damping"}, f"A damping of {100 * assumed.damping:g} %"),
    ):
        if lines := [str(row[0]) for row, own in zip(rows, values) if not names & set(own)]:
            notes.append(f"{value} is assumed for {'every layer' if len(lines) == len(rows) else _listed(lines)}.")
    return notes


def _notes_on_curves(columns: dict[str, Column], rows: list[Row], values: list[dict[str, float]]) -> list[str]:
    if "plasticity" not in columns:
        return ["Without a plasticity index, the OCR is not used."] * ("ocr" in columns)
    indices = [own.get("plasticity", 0.0) for own in values]
    if 0 < max(indices) < 1:
        cause = f"the largest plasticity index is only {max(indices):g} %. Write it in percent: 30, and not 0.3."
        raise columns["plasticity"].refusal(rows[indices.index(max(indices))], cause)
    notes = ["Layers with a plasticity index get Darendeli's curves, and soften under a signal."]
    if lines := [str(row[0]) for row, own in zip(rows, values) if "plasticity" not in own]:
        notes.append(
            f"There is none on {_listed(lines)}, where the ground stays linear. Sand that should soften needs a 0."
        )
    if lines := [str(row[0]) for row, own in zip(rows, values) if "plasticity" in own and "ocr" not in own]:
        notes.append(f"An OCR of 1 is assumed for {_listed(lines)}.")
    return notes


def _listed(lines: list[str]) -> str:
    return f"line{'s' * (len(lines) > 1)} {', '.join(lines[:10])}{' and more' * (len(lines) > 10)}"
