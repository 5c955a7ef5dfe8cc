"""JSON values to the model's dataclasses and back, led by their annotations."""

from __future__ import annotations

import dataclasses
import json
import types
import typing
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, Literal, get_args, get_origin

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.expressions import Formula, evaluate, formula
from sbfem_gui.model.material_entries import entry_of, material_of
from sbfem_gui.model.problems import InputError, suggestion
from sbfem_gui.model.values import Material, MaterialEntry, Model, Samples, Usual, Vector

MOST_COMPLAINTS = 50


@cache
def _annotations(kind: type) -> dict[str, Any]:
    return typing.get_type_hints(kind)


@cache
def _defaults(kind: type) -> dict[str, Any]:
    return {
        field.name: field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        for field in dataclasses.fields(kind)
    }


class Decoder:
    """Collects complaints instead of stopping at the first. With `parameters`, text may stand for any number."""

    def __init__(self, parameters: Mapping[str, float] | None = None) -> None:
        self._parameters = parameters
        self.complaints: list[str] = []

    def decode(self, kind: Any, value: Any, where: str) -> Any:
        if len(self.complaints) >= MOST_COMPLAINTS:
            return None
        if kind in (float, int):
            return self._number(kind, value, where)
        if kind is str:
            return self._text(value, where)
        if kind is bool:
            if not isinstance(value, bool):
                self._expected("true or false", value, where)
            return value
        origin, arguments = get_origin(kind), get_args(kind)
        if origin is tuple:
            return self._tuple(arguments, value, where)
        if origin in (typing.Union, types.UnionType):
            return self._either(arguments, value, where)
        if origin is Literal:
            word = {own.lower(): own for own in arguments}.get(value.strip().lower() if isinstance(value, str) else "")
            return word if word else self._expected(" or ".join(map(json.dumps, arguments)), value, where)
        if not isinstance(value, dict):
            return self._expected("an object in braces", value, where)
        if origin is Mapping:
            return {self._text(k, where): self.decode(arguments[1], v, f'{where} "{k}"') for k, v in value.items()}
        return self._material(value, where) if kind is Material else self._record(kind, value, where)

    def _either(self, kinds: tuple[Any, ...], value: Any, where: str) -> Any:
        """Something that may be null, or a vector that may have a third component."""
        if value is None and types.NoneType in kinds:
            return None
        if kinds[:2] != get_args(Vector):
            return self.decode(kinds[0], value, where)
        if isinstance(value, list) and len(value) in (2, 3):
            return self._tuple((float, ...), value, where)
        return self._expected("a list of two or three values", value, where)

    def _expected(self, wanted: str, value: Any, where: str) -> None:
        found = json.dumps(value, default=repr)
        self.complaints.append(f"{where} must be {wanted}, not {found if len(found) < 40 else found[:37] + '…'}.")

    def _text(self, value: Any, where: str) -> str | None:
        if isinstance(value, str) and (value.isascii() or not any("\ud800" <= c <= "\udfff" for c in value)):
            return value
        self._expected("text in quotes", value, where)
        return None

    def _number(self, kind: type, value: Any, where: str) -> float | None:
        if isinstance(value, str) and self._parameters is not None:
            return self._formula(kind, value, where)
        if isinstance(value, bool) or not isinstance(value, int | float):
            self._expected("a number", value, where)
        elif not abs(value) <= limits.LARGEST_NUMBER:
            self._expected(f"a finite number below {limits.LARGEST_NUMBER:g}", value, where)
        elif kind is int and value != int(value):
            self._expected("a whole number", value, where)
        else:
            return kind(value)
        return None

    def _formula(self, kind: type, text: str, where: str) -> float | None:
        try:
            number = self._number(kind, evaluate(text, self._parameters or {}), where)
        except InputError as error:
            self.complaints.append(f"{where}: {error}")
            return None
        return None if number is None else formula(text, number)

    def _tuple(self, arguments: tuple[Any, ...], value: Any, where: str) -> tuple[Any, ...] | None:
        any_length = arguments[-1] is Ellipsis
        if isinstance(value, Samples):
            if arguments == (float, ...):
                return value
            value = list(value)
        if not isinstance(value, list) or not (any_length or len(value) == len(arguments)):
            self._expected("a list in brackets" if any_length else "a list of two values", value, where)
            return None
        if arguments[0] is float and _is_series(value) and all(map(limits.LARGEST_NUMBER.__ge__, map(abs, value))):
            return Samples(map(float, value))
        return tuple(self.decode(arguments[0], entry, _entry(where, i, entry)) for i, entry in enumerate(value))

    def _material(self, value: dict[str, Any], where: str) -> Material | None:
        entry = self._record(MaterialEntry, value, where)
        try:
            return material_of(entry) if entry else None
        except InputError as error:
            self.complaints.append(f"{where} {error}")
            return None

    def _record(self, kind: Any, value: dict[str, Any], where: str) -> Any:
        known, before = _annotations(kind), len(self.complaints)
        place, prefix = (f" in {where}", f"{where}: ") if where else ("", "")
        for key in [key for key in value if key not in known][:MOST_COMPLAINTS]:
            self.complaints.append(f'Unknown key "{key}"{place}.{suggestion(key, known, cutoff=0)}')
        for key, default in _defaults(kind).items():
            if default is dataclasses.MISSING and key not in value:
                self.complaints.append(f'The key "{key}" is missing{place}.')
        fields = {key: self.decode(known[key], entry, prefix + key) for key, entry in value.items() if key in known}
        return kind(**fields) if len(self.complaints) == before else None


def _is_series(values: Sequence[Any]) -> bool:
    """Whether they are many plain numbers, as in a record. One by one, those would take seconds."""
    return len(values) > 200 and set(map(type, values)) <= {float, int}


def _entry(where: str, index: int, entry: Any) -> str:
    name = entry.get("name") if isinstance(entry, dict) else None
    return f'{where} "{name}"' if name and isinstance(name, str) else f"{where}, entry {index + 1}"


def encode(value: Any) -> Any:
    """Fields at their default are left out, and a formula is its text."""
    if isinstance(value, Formula):
        return value.text
    if isinstance(value, Samples):
        return value
    if isinstance(value, np.generic | np.ndarray):
        return encode(value.tolist())
    if isinstance(value, Material):
        return encode(entry_of(value))
    if dataclasses.is_dataclass(value):
        fields = ((key, encode(getattr(value, key)), default) for key, default in _defaults(type(value)).items())  # type: ignore[arg-type]
        return {key: entry for key, entry, default in fields if not _is_default(entry, default)}
    if isinstance(value, Mapping):
        return {key: encode(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list | range):
        return list(value) if _is_series(value) else [encode(entry) for entry in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _is_default(entry: Any, default: Any) -> bool:
    return isinstance(entry, Usual) if isinstance(default, Usual) else bool(entry == encode(default))


def decoded_as(kind: Any, content: Any, parameters: Mapping[str, float] | None = None, where: str = "") -> Any:
    """Raises `InputError` with every complaint."""
    decoder = Decoder(parameters)
    value = decoder.decode(kind, content, where)
    if decoder.complaints:
        raise InputError("\n".join(decoder.complaints))
    return value


def model_from(content: dict[str, Any]) -> Model:
    return decoded_as(
        Model, content, decoded_as(Mapping[str, float], content.get("parameters", {}), None, "parameters")
    )


def evaluated(model: Model) -> Model:
    """With every expression worked out anew, and whatever a script put in it made as a file would give it."""
    return model_from(encode(model))


def differs(model: Model, other: Model) -> bool:
    """Unlike `!=`, this tells a formula from its value."""
    return model is not other and (model != other or encode(model) != encode(other))
