"""Reading a record, whose format is recognised by its content."""

from __future__ import annotations

import os
import unicodedata
import warnings
from dataclasses import replace
from pathlib import Path

from sbfem_gui.files.records import columns, cosmos, csmip, esm, knet, peer, shake, smc
from sbfem_gui.files.records.lines import Lines
from sbfem_gui.files.records.record import Channel, Record
from sbfem_gui.files.text import decoded, read_bytes
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Signal

# Each returns None for a file that is not its own. The least particular come last.
FORMATS = (peer, smc, cosmos, csmip, esm, knet, shake, columns)
NAMES = "PEER AT2, USGS SMC, CSMIP, COSMOS, ESM, K-NET, SHAKE or columns of plain numbers, with words only above them"
LONGEST_NAME = 80


def read_record(
    path: str | os.PathLike[str], unit: str | None = None, channel: int = 1, step: float | None = None
) -> Signal:
    """Reads an accelerogram as a signal in m/s². Channels count from 1.

    `unit` and `step` are needed where the file does not state them. What it states counts, with a warning if they
    differ. A file that cannot be used raises `InputError`.
    """
    record = open_record(Path(path))
    signal = record.signal(channel, unit, step)
    for note in (*record.notes, *record.overruled(channel, unit, step)):
        warnings.warn(note, stacklevel=2)
    return signal


def open_record(path: Path) -> Record:
    text, _ = decoded(read_bytes(path), path.name)
    if "\x00" in text[:2000] or text.startswith("PK\x03\x04"):
        raise InputError(f"{path.name} is not text. Unpack it if it is an archive, or else export it as text or CSV.")
    lines = Lines(unicodedata.normalize("NFKC", text).replace("\x1a", ""), path.name)
    if not len(lines):
        raise InputError(f"{path.name} is empty.")
    for module in FORMATS:
        if record := module.read(lines):
            channels = tuple(_checked(channel, path.name) for channel in record.channels)
            return replace(record, title=_tidied(record.title), channels=channels)
    raise InputError(f"{path.name} is not a record in a known format: {NAMES}.")


def is_record(path: Path) -> bool:
    """Whether a file that was given as a model is rather this, whole or not."""
    try:
        with path.open("rb") as file:
            text, _ = decoded(file.read(20_000), path.name)
    except (OSError, InputError):
        return False
    is_numeric = sum(map(str.isdigit, text)) > len(text) / 5
    return is_numeric and "\x00" not in text and not text.lstrip().startswith(("{", "[")) and path.suffix != ".sbfem"


def _checked(channel: Channel, source: str) -> Channel:
    count = len(channel.values)
    if count > limits.SAMPLES:
        raise InputError(f"{source} has {count:,} samples; the limit is {limits.SAMPLES:,}.")
    if count < 2:
        raise InputError(f"{source} has {'only one value' if count else 'no values'}. A record needs at least two.")
    return replace(channel, name=_tidied(channel.name))


def _tidied(name: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in name).split())[:LONGEST_NAME]
