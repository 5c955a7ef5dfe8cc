"""What each column of a soil profile holds: from its heading or, in a table without any, from its values."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from statistics import mean, median
from typing import NamedTuple

from sbfem_gui.files.profiles.cells import (
    depth_range,
    fits,
    is_blank,
    is_endless,
    is_non_plastic,
    rough_value,
    split_unit,
)
from sbfem_gui.files.tables.cells import is_text
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.files.tables.vocabulary import GEOMETRY, meaning, written_unit
from sbfem_gui.model import limits
from sbfem_gui.model.units import is_unit, measures, unit_size

ROLES: dict[str, str] = {
    "": "Not used",
    "name": "Name",
    "thickness": "Thickness",
    "top": "Depth to top",
    "base": "Depth to base",
    "shear_speed": "Shear speed Vs",
    "pressure_speed": "P speed Vp",
    "poisson": "Poisson's ratio",
    "density": "Density (kg/m³)",
    "tonnes": "Density (t/m³ or g/cm³)",
    "unit_weight": "Unit weight (kN/m³)",
    "damping": "Damping (fraction)",
    "percent": "Damping (%)",
    "plasticity": "Plasticity index (%)",
    "ocr": "OCR",
}
# Roles that give the same quantity as another, and the unit that they stand for where the table names none.
OTHER_FORMS = {"tonnes": ("density", "t/m³"), "unit_weight": ("density", "kN/m³"), "percent": ("damping", "%")}
UNITS = {
    **dict.fromkeys(("thickness", "top", "base"), "m"),
    **dict.fromkeys(("shear_speed", "pressure_speed"), "m/s"),
    **{"poisson": "", "density": "kg/m³", "damping": "", "plasticity": "%", "ocr": ""},
}


class _Column(NamedTuple):
    """`values` are as they are written, without the cells that hold none."""

    place: int
    cells: list[str]
    values: list[float]
    unit: str

    def lies_in(self, low: float, high: float) -> bool:
        return bool(self.values) and all(low <= value <= high for value in self.values)

    @property
    def is_words(self) -> bool:
        return sum(is_text(cell) and not is_endless(cell) for cell in self.cells) > len(self.values) or (
            not self.values and any(map(is_text, self.cells))
        )

    @property
    def is_ranges(self) -> bool:
        return bool(depth_range(self.cells[0]))

    @property
    def is_open(self) -> bool:
        return is_endless(self.cells[-1]) or self.values[-1:] == [0]

    @property
    def depths(self) -> list[float]:
        """Without the 0 of a half-space."""
        return [abs(value) for value in (self.values[:-1] if self.values[-1:] == [0] else self.values)]

    @property
    def rises(self) -> bool:
        return all(above < below for above, below in pairwise(self.depths))

    @property
    def is_counter(self) -> bool:
        count = len(self.depths)
        return count > 1 and self.depths in (list(range(count)), list(range(1, count + 1)))


def quantity_of(role: str) -> str:
    return OTHER_FORMS[role][0] if role in OTHER_FORMS else role


def guess_roles(table: Table) -> tuple[str, ...]:
    """One for each column. What is in doubt is left unused."""
    columns = [_column(table, place) for place in range(table.width)]
    roles = _from_headings(table, columns) if table.headings else _from_values(columns)
    return tuple(roles.get(place, "") for place in range(table.width))


def _column(table: Table, place: int) -> _Column:
    cells = table.cells(place)[: limits.LAYERS]
    values = [value for cell in cells if (value := rough_value(table, cell)) is not None]
    own = next((unit for cell in cells if is_unit(unit := split_unit(cell)[1])), "")
    return _Column(place, cells, values, written_unit(table.heading(place)) or own)


def _from_headings(table: Table, columns: list[_Column]) -> dict[int, str]:
    meanings = [meaning(heading) for heading in table.headings]
    roles = {column.place: _named_role(meanings, column) for column in columns}
    for column, beside in pairwise(columns):
        # One heading, merged over the tops and the bases.
        if roles[column.place] == "top" and not table.heading(beside.place).name and _follows(column, beside):
            roles[beside.place] = "base"
    forms = set(roles.values())
    # Of two forms of one quantity the first serves, but nothing chooses between two columns of the same form.
    beaten = {"unit_weight"} if forms & {"density", "tonnes"} else set()
    beaten |= {other for first, other in (("density", "tonnes"), ("damping", "percent")) if first in forms}
    beaten |= {role for role in forms if list(roles.values()).count(role) > 1}
    names = [column for column in columns if meanings[column.place] == "name" and column.is_words]
    return {place: role for place, role in roles.items() if role not in beaten} | _longest(names)


def _named_role(meanings: list[str], column: _Column) -> str:
    role = meanings[column.place]
    if role == "d":
        role = _letter_d(meanings, column)
    if role == "v":
        role = "poisson" if column.lies_in(0, 0.5) else ""
    if role == "depth":
        role = "top" if column.values[:1] == [0] or column.is_ranges else "base"
    if role not in UNITS or (is_unit(column.unit) and not fits(column.unit, UNITS[role])):
        return ""
    if role in ("plasticity", "ocr") and not _is_for_curves(meanings, column):
        return ""
    if role == "density":
        return _density_form(column)
    if role == "damping" and (column.unit == "%" or max(column.values, default=0) > 0.25):
        return "percent"
    return role


def _is_for_curves(meanings: list[str], column: _Column) -> bool:
    """A log may have ranges or fractions here, which must not stand in the way of its layers."""
    is_plain = all(is_blank(cell) or is_non_plastic(cell) or not is_text(cell) for cell in column.cells)
    is_fraction = 0 < max(column.values, default=0) < 1
    return "plasticity" in meanings and is_plain and not is_fraction and not any(map(depth_range, column.cells))


def _letter_d(meanings: list[str], column: _Column) -> str:
    """A Dicke, a depth or a damping. A table has only one thickness."""
    others = GEOMETRY & {*meanings[: column.place], *meanings[column.place + 1 :]}
    if not measures(column.unit, "m") and (column.unit or others - {"d"} or "d" in meanings[: column.place]):
        return "damping"
    return "depth" if "thickness" in others or (column.values[:1] == [0] and len(column.values) > 1) else "thickness"


def _density_form(column: _Column) -> str:
    """Without a unit the size tells, since a "density" of 19 and a "weight" of 1900 are both written."""
    if measures(column.unit, "kN/m³"):
        return "unit_weight"
    if measures(column.unit, "kg/m³"):
        return "tonnes" if unit_size(column.unit, "kg/m³") == 1000 else "density"
    size = median(column.values or [math.inf])
    return "tonnes" if size < 5 else "unit_weight" if size < 50 else "density"


def _follows(tops: _Column, bases: _Column) -> bool:
    return len(tops.depths) > 1 and tops.depths[1:] == bases.depths[: len(tops.depths) - 1]


def _longest(names: list[_Column]) -> dict[int, str]:
    """Of names that are short enough to be names, the fullest: "Soft clay" rather than "L1"."""
    lengths = {column.place: mean(0 if is_blank(cell) else len(cell) for cell in column.cells) for column in names}
    best = max(lengths, key=lambda place: lengths[place] if lengths[place] < 30 else -lengths[place], default=None)
    return {} if best is None else {best: "name"}


def _from_values(columns: list[_Column]) -> dict[int, str]:
    """Programs and people put the geometry first, then the speeds, and the rest in any order."""
    names = _longest([column for column in columns if column.is_words and not column.is_ranges][:1])
    numeric = [column for column in columns if column.is_ranges or (column.values and not column.is_words)]
    if not numeric or (median(numeric[0].values or [0]) > 100 and not measures(numeric[0].unit, "m")):
        return names
    large = [column for column in numeric[1:] if _may_be_speed(column)]
    if not large:
        return names
    before = [column for column in numeric if column.place < large[0].place and not column.is_counter]
    after = [column for column in numeric if column.place > large[0].place and column not in large]
    small = _only({column.place: _small_role(column) for column in after if not column.is_counter})
    roles = _speeds(large, any(quantity_of(role) == "density" for role in small.values()))
    return names | _geometry(before) | small | roles


def _may_be_speed(column: _Column) -> bool:
    if column.unit:
        return measures(column.unit, "m/s")
    return column.lies_in(30, 9000) and max(column.values) >= 60 and len(column.values) > len(column.cells) / 2


def _only(roles: dict[int, str]) -> dict[int, str]:
    """Without the quantities that several columns might be."""
    quantities = [quantity_of(role) for role in roles.values()]
    return {place: role for place, role in roles.items() if role and quantities.count(quantity_of(role)) == 1}


def _speeds(columns: list[_Column], has_density: bool) -> dict[int, str]:
    """Among the columns of hundreds and thousands, which include a density in kg/m³."""
    dense = [column for column in columns if column.lies_in(1200, 2900) and not column.unit and not has_density]
    shear = min(columns, key=lambda column: mean(column.values))
    if shear in dense and shear is not columns[0]:
        return {}
    faster = [c for c in columns if all(speed > 1.4 * slow for speed, slow in zip(c.values, shear.values))]
    others = {column.place: "pressure_speed" for column in faster} | {column.place: "density" for column in dense}
    others.pop(shear.place, None)
    return _only(others) | {shear.place: "shear_speed"}


def _small_role(column: _Column) -> str:
    if column.unit:
        return "percent" if column.unit == "%" else _density_form(column) if fits(column.unit, "kg/m³") else ""
    if column.lies_in(0, 0.1) and any(column.values):
        return "damping"
    if column.lies_in(0.15, 0.5):
        return "poisson"
    # Whole and half numbers of this size are as likely to be dampings in per cent.
    if column.lies_in(1.2, 2.9) and any(value % 0.5 for value in column.values):
        return "tonnes"
    return "unit_weight" if column.lies_in(13, 26) else ""


def _geometry(columns: list[_Column]) -> dict[int, str]:
    tops = [c for c in columns if c.is_ranges or (c.values[0] == 0 and c.rises and len(c.cells) > 1)]
    rest = [column for column in columns if column not in tops]
    bases = [c for c in rest if any(_follows(top, c) for top in tops) or any(_adds_up(one, c) for one in rest)]
    roles = {column.place: "top" for column in tops} | {column.place: "base" for column in bases}
    for column in (column for column in rest if column not in bases):
        # Numbers that rise to the very end are as likely to be depths.
        if roles or column.is_open or not column.rises or len(column.values) < 3:
            roles[column.place] = "thickness"
    return _only(roles)


def _adds_up(thicknesses: _Column, bases: _Column) -> bool:
    pairs = list(zip(accumulate(thicknesses.depths), bases.depths))
    return len(pairs) > 1 and all(math.isclose(total, base, rel_tol=0.01) for total, base in pairs)
