"""The headings of a table of curves. Here a dash is a unit and "G/Gmax" is a name, so they are kept as written."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import takewhile

from sbfem_gui.files.tables.cells import cell_at, is_number
from sbfem_gui.files.tables.heading import BRACKETS, Heading
from sbfem_gui.files.tables.reading import Table
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

# The first that fits counts: "strain for damping" is a strain.
_ROLES = {
    "strain": r"(?<!against )(?<!vs )(?<!vs\. )strain|gamma|γ|dehnung|verzerrung|distor[st]ion|d[ée]formation",
    "modulus": r"\bg ?(sec)? ?[/ ] ?g ?(max|0|o)\b|\bgg(max|0)\b|modul|reduction|\bg\b",
    "damping": r"damp|d(ä|ae?)mpfung|amortissement|[ζξβλ]|\b(d|ds|dr|h|xi|zeta|beta)\b",
}
_UNITS = {
    "%": r"%|per ?cent|\bpct\b|prozent|pour ?cent",
    "mm/m": r"‰|\bmm/m\b",
    "µm/m": r"micro ?strain|[µμu]ε|[µμu]m/m",
    "fraction": r"[(\[]\s*[-–—−1/]?\s*[)\]]|\s[-–—−]$|decimal|\bdec\b|fraction|(dimension|unit)less|\b(m|mm|in)/\2\b",
}
# A factor, a logarithm or a stress: the numbers are not what they seem.
_STRANGE = re.compile(r"(?<![\d.])10\s*[\^−-]|\de[-−]\d|[x×*]\s*10|\blog|\bln\b|\b[kmg]?pa\b|\b[kp]s[if]\b|n/m")
STRANGE = "?"


def role_named(heading: str) -> str:
    """Brackets count only where the rest says nothing."""
    text = heading.lower().replace("_", " ")
    texts = BRACKETS.sub(" ", text), text
    return next((role for own in texts for role, words in _ROLES.items() if re.search(words, own)), "")


def unit_named(heading: str) -> str:
    text = heading.lower().replace("_", " ")
    units = [unit for unit, words in _UNITS.items() if re.search(words, text)]
    return STRANGE if len(units) > 1 or _STRANGE.search(text) else "".join(units)


def with_whole_headings(table: Table) -> Table:
    """Each heading's name is all that stands over its column. Every row has every cell."""
    wordy = list(takewhile(lambda row: not any(map(is_number, row[1])), table.rows))
    rows = table.rows[len(wordy) :]
    width = max((len(cells) for _, cells in rows), default=0)
    if not 0 < len(rows) <= limits.CURVE_ROWS or width > limits.CURVE_COLUMNS:
        most = f"{limits.CURVE_ROWS:,} rows and {limits.CURVE_COLUMNS} columns"
        raise InputError(f"{table.source} has {len(rows):,} rows and {width:,} columns. Curves can have up to {most}.")
    for number, cells in rows if table.is_spaced else ():
        if len(cells) < width:
            cause = "a value is missing, and spaces do not show which. Write - in its place"
            raise InputError(f"{table.source}, line {number}: {cause}.")
    lines = [_without_mark(cells, width) for _, cells in (*table.above, *wordy)]
    lines = _heading_lines([_regrouped(cells, width) for cells in lines] if table.is_spaced else lines)
    names = (" ".join(cell_at(cells, place) for cells in lines).strip() for place in range(width))
    full = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    return replace(table, headings=list(map(Heading, names)), rows=full)


def _without_mark(cells: list[str], width: int) -> list[str]:
    """A % may start a comment, or be the first column's unit."""
    return cells[1:] if cells[0] == "#" or (cells[0] == "%" and len(cells) > width) else cells


def _regrouped(words: list[str], width: int) -> list[str]:
    """Spaces also part the words of one heading, as in "Shear strain (%)". What cannot be matched up is dropped."""
    if len(words) == width:
        return words
    groups: list[str] = []
    waiting = ""
    for word in words:
        if word.lower() in ("shear", "cyclic", "normalized", "normalised"):
            waiting += f"{word} "
        elif groups and role_named(word) in ("", role_named(groups[-1])):
            groups[-1] += f" {word}"
        else:
            groups, waiting = [*groups, waiting + word], ""
    return groups if len(groups) == width else []


def _heading_lines(lines: list[list[str]]) -> list[list[str]]:
    """From the first that names the most columns. Those above are titles, as is any with a single cell."""
    lines = [cells for cells in lines if len(cells) > 1]
    counts = [sum(bool(role_named(cell)) for cell in cells) for cells in lines]
    return lines[counts.index(max(counts)) :] if any(counts) else lines[-1:]
