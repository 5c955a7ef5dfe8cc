"""Text files as people save them, and writing that never leaves half a file."""

from __future__ import annotations

import codecs
import locale
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8, 0.0)


class OutputError(OSError):
    """A file that could not be written. The message names it and the cause."""


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if len(content) > limit:
        raise InputError(f"{path.name} is larger than the limit of {limit // 10**6} MB.")
    return content


def decoded(content: bytes, name: str, legacy: str | None = None) -> tuple[str, str | None]:
    """The text and, if it is not Unicode, the code page that was assumed: `legacy`, or else the system's own."""
    encoding = _encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00"), None
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name} is damaged or truncated: it is not whole {encoding.upper()} text.") from error
    page = "utf-8" if _is_mostly_utf8(content) else legacy or _system_code_page()
    # A byte that the page lacks is kept as its Latin-1 letter, so that different names stay different.
    text = content.removeprefix(codecs.BOM_UTF8).decode(page, errors="surrogateescape")
    return text.translate({0xDC00 + byte: byte for byte in range(128, 256)}).rstrip("\x1a\x00"), page


def _is_mostly_utf8(content: bytes) -> bool:
    """As after a few letters were added in an old editor."""
    letters = re.findall("[^\x00-\x7f]", content.decode(errors="replace"))
    return letters.count("\ufffd") < len(letters) / 2


def _system_code_page() -> str:
    own = codecs.lookup(locale.getencoding()).name
    return own if own.startswith(("cp", "gb", "big5")) and own != "cp65001" else "cp1252"


def as_eight_bit(content: bytes) -> bytes:
    """UTF-16 and UTF-32 become UTF-8, for a reader that works on bytes. Any byte-order mark goes."""
    if (encoding := _encoding(content)) != "utf-8":
        content = content.decode(encoding, errors="replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    if head[1::2].count(0) > len(head) // 4:
        return "utf-16-le"
    return "utf-16-be" if head[::2].count(0) > len(head) // 4 else "utf-8"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a scratch file beside `path`, which takes its place only once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".partial-{uuid.uuid4().hex[:8]}{path.suffix}")
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            yield path  # A device or a pipe must be written to, never replaced.
            return
        if target.is_file() and not os.access(target, os.W_OK):
            raise PermissionError("the file is read-only")
        scratch.touch()
        try:
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, scratch)
            _put_in_place(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OutputError:
        raise
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _put_in_place(scratch: Path, target: Path) -> None:
    """Windows cannot replace a file that is open. A virus scanner soon lets go; Excel does not."""
    for pause in RETRY_SECONDS:
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause)
    raise PermissionError("it is in use. If it is open in Excel or another program, close it there and try again")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
