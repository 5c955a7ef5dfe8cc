"""The `.sbfem` file."""

from __future__ import annotations

import json
import os
import re
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from sbfem_gui.files.text import decoded, read_bytes, write_text
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.schema import encode, model_from
from sbfem_gui.model.values import Model

FORMAT = 1
# The system's own first. In the others a letter may hold the byte of a backslash, and then only they give JSON.
CODE_PAGES = (None, "cp932", "gbk", "big5")


def load(path: str | os.PathLike[str]) -> Model:
    """Reads a model file. An unfinished model opens; a malformed file raises `InputError`."""
    model, note = open_model(Path(path))
    if note:
        warnings.warn(note, UnicodeWarning, stacklevel=2)
    return model


def open_model(path: Path) -> tuple[Model, str]:
    """Also returns a note for the user, if the file's code page had to be guessed."""
    content, refusals = read_bytes(path), []
    for legacy in CODE_PAGES:
        text, page = decoded(content, path.name, legacy)
        try:
            return from_text(text), _code_page_note(path.name, text, page) if page else ""
        except InputError as error:
            refusals.append(str(error))
        if page is None:
            break
    raise InputError("\n".join(f"{path.name}: {line}" for line in refusals[0].splitlines()))


def _code_page_note(name: str, text: str, page: str) -> str:
    sample = next((string for string in text.split('"') if not string.isascii()), "")[:40]
    return f'{name} is not whole Unicode text, and was read in the code page {page}. Check names such as "{sample}".'


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Writes a model file. If that fails, the old file stays whole."""
    write_text(Path(path), to_text(model))


def from_text(text: str) -> Model:
    content = _parse(text)
    if not isinstance(content, dict) or "format" not in content:
        raise InputError('This is no model file: it has no "format" key.')
    _check_format(content.pop("format"))
    for key, entries in content.items():
        limit = limits.FREQUENCIES if key == "frequencies" else limits.ENTRIES
        if isinstance(entries, dict | list) and len(entries) > limit:
            raise InputError(f"The model has {len(entries):,} {key[:40]}; the limit is {limit:,}.")
    return model_from(content)


def to_text(model: Model) -> str:
    """One entry a line, so that the file reads well and differs little after an edit."""
    sections = [f'  "{key}": {_section(value)}' for key, value in {"format": FORMAT, **encode(model)}.items()]
    return "{\n" + ",\n".join(sections) + "\n}\n"


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _section(value: Any) -> str:
    if isinstance(value, dict) and isinstance(value.get("layers"), list) and value["layers"]:
        rest = "".join(f", {_compact(key)}: {_compact(entry)}" for key, entry in value.items() if key != "layers")
        return f'{{"layers": {_section(value["layers"])}{rest}}}'
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f"    {_compact(key)}: {_compact(entry)}" for key, entry in value.items()) + "\n  }"
    if isinstance(value, list) and isinstance(value[0], dict):
        return "[\n" + ",\n".join(f"    {_compact(entry)}" for entry in value) + "\n  ]"
    return _compact(value)


def _check_format(version: Any) -> None:
    if isinstance(version, int) and version > FORMAT:
        raise InputError(f"The file has format {version}, newer than this program's {FORMAT}. Update the program.")
    if version != FORMAT or isinstance(version, bool):
        raise InputError(f'"format" must be {FORMAT}, not {json.dumps(version)[:40]}.')


def _parse(text: str) -> Any:
    if not text.strip():
        raise InputError("The file is empty.")
    if text.count(",") > limits.VALUES:
        raise InputError(f"The file holds more values than the limit of {limits.VALUES:,}.")
    if _depth(text) > limits.NESTING:
        raise InputError(f"The file nests brackets deeper than the limit of {limits.NESTING}.")
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too early (is it truncated?)" if cut_short else f"not valid JSON ({error.msg})"
        raise InputError(f"Line {error.lineno}, column {error.colno}: {cause}.") from error
    except InputError:
        raise
    except ValueError as error:
        raise InputError("The file has a number with too many digits.") from error


def _depth(text: str) -> int:
    codes = np.frombuffer(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text).encode(errors="replace"), np.uint8)
    steps = np.isin(codes, list(b"[{")).astype(np.int8) - np.isin(codes, list(b"]}"))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f'The key "{key}" appears twice in one object (a duplicate key).')
    return content
