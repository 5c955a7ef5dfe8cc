"""A model with other values of its parameters, or as one of its variants."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

from sbfem_gui.model.chains import used_points
from sbfem_gui.model.edits.entries import numbered
from sbfem_gui.model.expressions import Formula
from sbfem_gui.model.problems import InputError, suggestion
from sbfem_gui.model.schema import evaluated
from sbfem_gui.model.values import Model, Names, Probe, Signal, Usual

AS_DRAWN = "as drawn"


def vary(model: Model, variant: str | None = None, **parameters: float) -> Model:
    """The model as one of its variants, and then with these values of its parameters."""
    return varied(model, variant, parameters)


def varied(model: Model, name: str | None, parameters: Mapping[str, float]) -> Model:
    if name is None:
        return evaluated(_with_values(model, parameters))
    design = _as_variant(evaluated(model), name)
    return varied(design, None, parameters) if parameters else design


def base_name(model: Model) -> str:
    """Of the model itself, among its variants."""
    taken = {variant.name for variant in model.variants}
    return AS_DRAWN if AS_DRAWN not in taken else numbered(AS_DRAWN, taken)


def design_names(model: Model) -> list[str]:
    return [base_name(model), *(variant.name for variant in model.variants)]


def designs(model: Model) -> dict[str, Model]:
    """The model itself and each of its variants, by name."""
    return {name: varied(model, name, {}) for name in design_names(model)}


def sound_designs(model: Model) -> dict[str, Model]:
    """Those of `designs` that can be made."""
    found = {base_name(model): replace(model, variants=())}
    for variant in model.variants:
        with suppress(InputError):
            found[variant.name] = varied(model, variant.name, {})
    return found


def physics(model: Model) -> Model:
    """Without what has no bearing on the result."""
    used = used_points(model)
    points = {name: point for name, point in model.points.items() if name in used}
    return replace(model, title="", probes=(), points=points, parameters={}, variants=())


def _with_values(model: Model, parameters: Mapping[str, float]) -> Model:
    for name in parameters:
        if name not in model.parameters:
            raise InputError(f'The model has no parameter "{name}".{_choices(name, model.parameters)}')
    return replace(
        model, parameters={**model.parameters, **{name: _plain(value) for name, value in parameters.items()}}
    )


def _plain(value: float) -> float:
    return float(value) if isinstance(value, Formula) else value


def _as_variant(model: Model, name: str) -> Model:
    if name == base_name(model):
        return replace(model, variants=())
    matches = [variant for variant in model.variants if variant.name == name]
    if not matches:
        raise InputError(f'The model has no variant "{name}".{_choices(name, design_names(model)[1:])}')
    if len(matches) > 1:
        raise InputError(f'{len(matches)} variants are named "{name}".')
    try:
        design = _with_values(replace(model, variants=()), matches[0].parameters)
        return evaluated(_under(_without(design, matches[0].without), matches[0].signal))
    except InputError as error:
        raise InputError(of_variant(name, str(error))) from error


def of_variant(name: str, message: str) -> str:
    return "\n".join(f'Variant "{name}": {line}' for line in message.splitlines())


def _under(model: Model, signal: Signal | None) -> Model:
    if signal is None:
        return model
    if model.signal is None:
        raise InputError("It has a signal, but the model has none. Give the model one, or take the variant's away.")
    return replace(model, signal=following(signal, model.signal))


def following(signal: Signal, leader: Signal) -> Signal:
    """What a variant's signal leaves open is as in the model's, so that a suite is like for like."""
    highest = leader.highest if signal.highest is None else signal.highest
    return replace(signal, highest=highest, of=leader.of if isinstance(signal.of, Usual) else signal.of)


def _without(model: Model, names: Names) -> Model:
    """A footing that is nothing but its body goes with it."""
    known = [part.name for part in model.subdomains]
    for name in names:
        if name not in known:
            raise InputError(f'There is no subdomain "{name}" to leave out.{suggestion(name, known)}')
    parts = tuple(part for part in model.subdomains if part.name not in names)
    lost = {part.footing for part in model.subdomains} - {part.footing for part in parts}
    footings = tuple(footing for footing in model.footings if footing.along or footing.name not in lost)
    return replace(model, subdomains=parts, footings=footings)


def _choices(name: str, known: Collection[str]) -> str:
    listed = ", ".join(f'"{other}"' for other in list(known)[:10])
    return suggestion(name, known) or (f" It has {listed}." if known else "")


def probes_in(model: Model, name: str | None, parameters: Mapping[str, float]) -> tuple[Probe, ...]:
    """Where they lie in a variant, or as drawn if there is no such variant."""
    variants = tuple(replace(variant, without=(), signal=None) for variant in model.variants)
    try:
        return varied(
            Model(probes=model.probes, parameters=model.parameters, variants=variants), name, parameters
        ).probes
    except InputError:
        return model.probes
