"""Adding, changing and removing parameters and variants."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from itertools import count
from typing import Any

from sbfem_gui.model.edits.entries import appended, changed, fresh_name, with_names
from sbfem_gui.model.expressions import FUNCTIONS, NAME, Formula, formula, tokens, with_name_changed
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.schema import evaluated
from sbfem_gui.model.values import Model, Samples, Variant


def add_parameter(model: Model) -> Model:
    name = next(name for number in count(1) if (name := f"p{number}") not in model.parameters)
    return replace(model, parameters={**model.parameters, name: 1.0})


def with_parameter(model: Model, name: str, value: float) -> Model:
    return evaluated(replace(model, parameters={**model.parameters, name: float(value)}))


def parameter_renamed(model: Model, old: str, new: str) -> Model:
    if not NAME.fullmatch(new) or new in (*FUNCTIONS, "pi"):
        raise InputError("A parameter's name has letters, digits and _, a letter first, and is no function's name.")
    if new != old and new in model.parameters:
        raise InputError(f'There is already a parameter named "{new}".')
    model = _with_keys(model, lambda values: {new if key == old else key: value for key, value in values.items()})
    return _with_formulas(model, lambda own: formula(with_name_changed(own.text, old, new), own))


def without_parameter(model: Model, name: str) -> Model:
    """Its present value takes its place."""

    def frozen(own: Any) -> Any:
        if name not in tokens(own.text):
            return own
        text = with_name_changed(own.text, name, f"({model.parameters[name]:.15g})")
        return own + 0 if model.parameters.keys().isdisjoint(tokens(text)) else formula(text, own)

    return _with_keys(
        _with_formulas(model, frozen), lambda values: {key: own for key, own in values.items() if key != name}
    )


def as_numbers(value: Any) -> Any:
    """With each formula's present value in its place."""
    return _with_formulas(value, lambda own: own + 0)


def _with_keys(model: Model, change: Callable[[Mapping[str, float]], dict[str, float]]) -> Model:
    variants = tuple(replace(variant, parameters=change(variant.parameters)) for variant in model.variants)
    return replace(model, parameters=change(model.parameters), variants=variants)


def _with_formulas(value: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, Formula):
        return change(value)
    if isinstance(value, Samples):
        return value
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{own.name: _with_formulas(getattr(value, own.name), change) for own in fields(value)})
    if isinstance(value, Mapping):
        return {key: _with_formulas(entry, change) for key, entry in value.items()}
    return tuple(_with_formulas(entry, change) for entry in value) if isinstance(value, tuple) else value


def add_variant(model: Model) -> Model:
    return appended(with_names(model, "subdomains"), "variants", Variant(fresh_name(model, "variants")))


def variant_renamed(model: Model, index: int, name: str, reserved: str) -> Model:
    if (
        not name
        or name == reserved
        or any(own.name == name for other, own in enumerate(model.variants) if other != index)
    ):
        raise InputError(f'There is already a variant named "{name}".' if name else "A name is needed.")
    return changed(model, Item("variants", index), name=name)


def with_variant_value(model: Model, index: int, name: str, value: float | None) -> Model:
    """With None it has the value as drawn."""
    values = {**model.variants[index].parameters, name: value}
    return changed(
        model, Item("variants", index), parameters={key: own for key, own in values.items() if own is not None}
    )


def with_variant_part(model: Model, index: int, part: int, is_there: bool) -> Model:
    model = with_names(model, "subdomains")
    name = model.subdomains[part].name
    others = tuple(own for own in model.variants[index].without if own != name)
    return changed(model, Item("variants", index), without=others if is_there else (*others, name))


def without_variant(model: Model, index: int) -> Model:
    return replace(model, variants=model.variants[:index] + model.variants[index + 1 :])
