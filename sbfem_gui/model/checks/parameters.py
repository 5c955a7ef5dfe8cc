"""Checks of parameters and variants. None of this keeps the model itself from being solved."""

from __future__ import annotations

from collections.abc import Iterator

from sbfem_gui.model.checks.signals import variant_doubts
from sbfem_gui.model.expressions import NAME
from sbfem_gui.model.problems import InputError, Item, Problem, about
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import of_variant, physics, varied


def parameter_problems(model: Model) -> Iterator[Problem]:
    for name in model.parameters:
        if not NAME.fullmatch(name):
            text = f'No expression can use the parameter "{name}": a name has letters, digits and _, a letter first.'
            yield Problem(text, blocking=False)
    for index, variant in enumerate(model.variants):
        try:
            is_same = physics(own := varied(model, variant.name, {})) == physics(model) and own.probes == model.probes
        except InputError as error:
            yield Problem(str(error), blocking=False)
            continue
        if variant.signal:
            yield from (Problem(of_variant(variant.name, text), blocking=False) for text in variant_doubts(own, model))
        if is_same:
            yield about(model, Item("variants", index), "is no different from the model as drawn.", blocking=False)
