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
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = sorted(book.worksheets, key=lambda sheet: sheet is not book.active)
            return {sheet.title: list(_rows(sheet, source)) for sheet in sheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        raise InputError(f"{source} is no .xlsx workbook, or it is damaged. Save it as .xlsx or as CSV.") from error


def _rows(sheet: Any, source: str) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state the sheet's size wrongly, which would cut it short.
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if (count := count + len(row)) > limits.WORKBOOK_CELLS:
            raise InputError(f"{source} has more cells in a sheet than the limit of {limits.WORKBOOK_CELLS:,}.")
        if cells := tidied([_text(cell) for cell in row]):
            yield number, cells


def _text(cell: Any) -> str:
    """A stored number must not be read as a typed one, whose point might group thousands."""
    if not isinstance(cell.value, int | float) or isinstance(cell.value, bool):
        return "" if cell.value is None else " ".join(unicodedata.normalize("NFKC", str(cell.value)).split())
    if "%" in cell.number_format and '"' not in cell.number_format:
        return f"{100 * cell.value:.15e}%"
    text = repr(cell.value)
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
