"""A model as a Python script that builds it."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

from sbfem_gui.model.material_entries import entry_of
from sbfem_gui.model.schema import encode
from sbfem_gui.model.values import Material, Model

LONGEST_LINE = 110


def to_python(model: Model) -> str:
    classes: set[str] = set()
    text = _written(model, classes, "")
    return f"from sbfem_gui import {', '.join(sorted(classes))}, solve\n\nmodel = {text}\n\nresults = solve(model)\n"


def _written(value: Any, classes: set[str], indent: str) -> str:
    """Text is written by `repr`, so that no name can turn into code. The classes that are used are added."""
    if isinstance(value, Material) and value.given:
        value = entry_of(value)
    deeper = indent + "    "
    if dataclasses.is_dataclass(value):
        classes.add(name := type(value).__name__)
        return _wrapped(
            f"{name}(",
            [f"{key}={_written(getattr(value, key), classes, deeper)}" for key in encode(value)],
            ")",
            indent,
        )
    if isinstance(value, Mapping):
        return _wrapped(
            "{", [f"{key!r}: {_written(entry, classes, deeper)}" for key, entry in value.items()], "}", indent
        )
    if isinstance(value, tuple) and len(value) > LONGEST_LINE and isinstance(value[0], float):
        numbers = [repr(number) for number in encode(value)]
        return _wrapped("(", [", ".join(numbers[i : i + 4]) for i in range(0, len(numbers), 4)], ")", indent)
    if isinstance(value, tuple):
        entries = [_written(entry, classes, deeper) for entry in value]
        return f"({entries[0]},)" if len(entries) == 1 else _wrapped("(", entries, ")", indent)
    return repr(encode(value))


def _wrapped(opening: str, entries: list[str], closing: str, indent: str) -> str:
    line = f"{opening}{', '.join(entries)}{closing}"
    if len(indent + line) <= LONGEST_LINE and "\n" not in line:
        return line
    return "\n".join([opening, *(f"{indent}    {entry}," for entry in entries), indent + closing])
