"""Text files as people save them, and writing that never leaves half a file."""

from __future__ import annotations

import codecs
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def read_text(path: Path, legacy: str | None = None) -> str:
    """`legacy` is the code page to assume for a file that is not Unicode; without it, such a file is refused."""
    content = read_bytes(path)
    encoding = _encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00")
    except UnicodeDecodeError as error:
        if legacy and encoding == "utf-8":
            return content.decode(legacy, errors="replace")
        line = content.count(b"\n", 0, error.start) + 1
        text = f"{path.name}, line {line}: this is not {encoding.upper()} text, and its code page is not known."
        raise InputError(f"{text} Save the file as UTF-8.") from error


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
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OutputError:
        raise
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {error.strerror or error}.") from error


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
