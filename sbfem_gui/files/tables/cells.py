"""What a cell of a table holds."""

from __future__ import annotations

import re

# A line's number, and its cells.
Row = tuple[int, list[str]]

PLAIN_NUMBER = re.compile(r"[-−+]?\s*[.,]?\d[\d.,'’\s]*(?:[eE][-−+]?\d+)?")
_NUMBER_AND_UNIT = re.compile(rf"{PLAIN_NUMBER.pattern}\S{{0,5}}")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?|##+")
_MISSING = re.compile(rf"|[-–—]+|[-+]?nan|n/?a|n\.a\.|null|none|{_SPREADSHEET_ERROR.pattern}", re.IGNORECASE)
_SUMMARY = re.compile(r"((grand |sub)?totals?|sum|summe|mean|average|avg)\W*", re.IGNORECASE)


def is_number(cell: str) -> bool:
    return len(cell) < 200 and bool(_NUMBER_AND_UNIT.fullmatch(cell))


def is_missing(cell: str) -> bool:
    """Blank, or one of the marks that programs write where they have no value."""
    return bool(_MISSING.fullmatch(cell))


def is_error(cell: str) -> bool:
    return bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_text(cell: str) -> bool:
    return not is_number(cell) and not is_missing(cell)


def is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #DIV/0! or #N/A is no comment, but a bad number, and #1 before two numbers is a name."""
    if re.fullmatch(r"#\d+", cells[0]) and sum(map(is_number, cells)) >= 2:
        return False
    return cells[0].startswith(("#", "```")) and not _SPREADSHEET_ERROR.fullmatch(cells[0])


def is_summary(cells: list[str]) -> bool:
    """A spreadsheet's row of totals or means."""
    return bool(_SUMMARY.fullmatch(next(filter(None, cells))))


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def tidied(cells: list[str]) -> list[str]:
    """Without the spaces around cells, and without empty cells at the end."""
    cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
