"""Giving variants records of their own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sbfem_gui.model.edits.entries import appended, changed, numbered
from sbfem_gui.model.edits.signals import within_limit
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.signals import is_same_motion
from sbfem_gui.model.values import Model, Signal, Variant


def with_variant_signal(model: Model, index: int, signal: Signal | None) -> Model:
    """With None it has the model's."""
    return within_limit(changed(model, Item("variants", index), signal=signal))


def with_suite_member(model: Model, name: str, signal: Signal, base: str) -> Model:
    """`base` is the name of the model as drawn."""
    return _with_new(model, [Variant(name, signal=signal)], base)


def under_every_record(model: Model, index: int, base: str) -> Model:
    """With copies of a variant, so that it has the same suite as the model as drawn."""
    chosen = model.variants[index]
    if not chosen.parameters and not chosen.without:
        raise InputError(f'"{chosen.name}" has no other value and leaves nothing out, so there is nothing to repeat.')
    suite = [
        Variant(base),
        *(own for own in model.variants if own.signal and not own.parameters and not own.without),
    ]
    copies = [replace(chosen, name=f"{chosen.name}, {own.name}", signal=own.signal) for own in suite]
    if (repeated := _with_new(model, copies, base)) is model:
        raise InputError(f'"{chosen.name}" is under every record already.')
    return repeated


def _with_new(model: Model, variants: Sequence[Variant], base: str) -> Model:
    """Those that the model has already are left out."""
    for variant in variants:
        if not any(_is_same(variant, own, model) for own in (Variant(""), *model.variants)):
            taken = {base, *(own.name for own in model.variants)}
            name = numbered(variant.name, taken) if variant.name in taken else variant.name
            model = appended(model, "variants", replace(variant, name=name))
    return within_limit(model)


def _is_same(one: Variant, other: Variant, model: Model) -> bool:
    is_alike = one.parameters == other.parameters and set(one.without) == set(other.without)
    return is_alike and is_same_motion(one.signal or model.signal, other.signal or model.signal)
