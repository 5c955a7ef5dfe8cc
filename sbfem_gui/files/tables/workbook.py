"""The cells of an Excel workbook, as text."""

from __future__ import annotations

import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from sbfem_gui.files.tables.cells import Row, tidied
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import is_unit

ZIP_MARK, OLD_OFFICE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, OLD_OFFICE_MARK))


def visible_sheets(content: bytes, source: str) -> dict[str, list[Row]]:
    """Each by its name, with the one that was open when the file was saved first."""
    import openpyxl

    if content.startswith(OLD_OFFICE_MARK):
        raise InputError(f"{source} is an old or password-protected workbook. Save it as a plain .xlsx, or as CSV.")
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(f"{source} unpacks to more than the limit of {limits.WORKBOOK_BYTES // 10**6} MB.")
        with warnings.catch_warnings(action="ignore"):  # They are of styles and extensions, never of values.
            book, typed = (openpyxl.load_workbook(io.BytesIO(content), True, data_only=kept) for kept in (True, False))
            sheets = sorted(book.worksheets, key=lambda sheet: sheet is not book.active)
            shown = (sheet for sheet in sheets if sheet.sheet_state == "visible")
            return {sheet.title: _without_margin(list(_rows(sheet, typed[sheet.title], source))) for sheet in shown}
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        raise InputError(f"{source} is no .xlsx workbook, or it is damaged. Save it as .xlsx or as CSV.") from error


def _rows(sheet: Any, typed: Any, source: str) -> Iterator[Row]:
    """`typed` is the same sheet with its formulas in place of their values."""
    for one in (sheet, typed):
        one.reset_dimensions()  # Some programs state the sheet's size wrongly, which would cut it short.
    count = 0
    for number, (row, formulas) in enumerate(zip(sheet.iter_rows(), typed.iter_rows(values_only=True)), 1):
        if (count := count + len(row)) > limits.WORKBOOK_CELLS:
            raise InputError(f"{source} has more cells in a sheet than the limit of {limits.WORKBOOK_CELLS:,}.")
        if cells := tidied([_text(cell, formula) for cell, formula in zip(row, formulas)]):
            yield number, cells


def _without_margin(rows: list[Row]) -> list[Row]:
    margin = min((next(index for index, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    return [(number, cells[margin:]) for number, cells in rows]


def _text(cell: Any, formula: Any) -> str:
    if cell.value is None:
        # A formula that no spreadsheet has worked out yet must not pass for an empty cell.
        return str(formula) if formula and cell.data_type == "n" else ""
    if not isinstance(cell.value, int | float) or isinstance(cell.value, bool):
        return " ".join(unicodedata.normalize("NFKC", str(cell.value)).split())
    quoted = "".join(cell.number_format.partition(";")[0].split('"')[1::2]).strip()
    if "%" in cell.number_format and not quoted:
        return f"{100 * cell.value:.15e}%"
    # A stored number must not be read as a typed one, whose point might group thousands.
    text = repr(cell.value)
    return (f"{text}0" if text[-4:-3] == "." and "e" not in text else text) + (quoted if is_unit(quoted) else "")
