"""Adding, changing and renaming single entries."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

from sbfem_gui.model.chains import closed, rigid_parts
from sbfem_gui.model.problems import NOUNS, InputError, Item, distinct_names
from sbfem_gui.model.values import Model, Names, Subdomain

PARTS = ("subdomains", "unbounded")
# What has a material.
MADE = (*PARTS, "layers")
CONDITIONS = ("supports", "loads", "footings")


def entry(model: Model, item: Item) -> Any:
    return getattr(model, item.kind)[item.key]


def exists(model: Model, item: Item) -> bool:
    if item.kind == "edges":
        return all(name in model.points for name in item.key)
    entries = getattr(model, item.kind)
    return item.key in entries if isinstance(item.key, str) else item.key < len(entries)


def with_field(model: Model, kind: str, entries: Any) -> Model:
    if kind == "layers" and model.ground:
        return replace(model, ground=replace(model.ground, layers=entries))
    return replace(model, **{kind: entries})


def with_entry(model: Model, item: Item, value: Any) -> Model:
    entries = getattr(model, item.kind)
    if isinstance(item.key, str):
        return with_field(model, item.kind, {**entries, item.key: value})
    return with_field(model, item.kind, (*entries[: item.key], value, *entries[item.key + 1 :]))


def changed(model: Model, item: Item, **fields: Any) -> Model:
    return with_entry(model, item, replace(entry(model, item), **fields))


def appended(model: Model, kind: str, *values: Any) -> Model:
    return with_field(model, kind, (*getattr(model, kind), *values))


def last(model: Model, kind: str) -> Item:
    return Item(kind, len(getattr(model, kind)) - 1)


def numbered(stem: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)


def fresh_name(model: Model, kind: str, stem: str = "") -> str:
    return numbered(stem or NOUNS[kind], {other.name for other in getattr(model, kind)})


def with_names(model: Model, kind: str) -> Model:
    """An entry without a name goes by its number. This makes that its name, so that it stays if others go."""
    entries = zip(getattr(model, kind), distinct_names(getattr(model, kind), kind))
    return with_field(model, kind, tuple(old if old.name else replace(old, name=name) for old, name in entries))


def with_chains(model: Model, rewrite: Callable[[Names], Names], rename: Callable[[str], str] = str) -> Model:
    """Rewrites every chain of point names. A loop is passed with its first name repeated."""

    def loop(names: Names) -> Names:
        return rewrite(closed(names))[:-1] if names else ()

    def condition(old: Any) -> Any:
        single = {key: rename(name) for key in ("at", "ray") if (name := getattr(old, key, None))}
        return replace(old, along=rewrite(old.along) if old.along else (), **single)

    return replace(
        model,
        subdomains=tuple(
            replace(s, boundary=loop(s.boundary), holes=tuple(map(loop, s.holes))) for s in model.subdomains
        ),
        unbounded=tuple(replace(far, boundary=rewrite(far.boundary)) for far in model.unbounded),
        ground=model.ground and replace(model.ground, surface=rewrite(model.ground.surface)),
        supports=tuple(map(condition, model.supports)),
        loads=tuple(map(condition, model.loads)),
        footings=tuple(map(condition, model.footings)),
    )


def renamed(model: Model, item: Item, name: str) -> Model:
    """Whatever refers to the item follows its new name."""
    if not isinstance(item.key, str):
        rename_entry = {"footings": _footing_renamed, "subdomains": _subdomain_renamed}.get(item.kind)
        return rename_entry(model, item, name) if rename_entry else changed(model, item, name=name)
    if not name or (name != item.key and name in getattr(model, item.kind)):
        raise InputError(f'There is already a {NOUNS[item.kind]} named "{name}".' if name else "A name is needed.")

    def rename(old: str) -> str:
        return name if old == item.key else old

    model = with_field(model, item.kind, {rename(key): value for key, value in getattr(model, item.kind).items()})
    if item.kind == "materials":
        return assign_material(model, parts_made_of(model, item.key), name)
    arcs = tuple(replace(arc, ends=(rename(arc.ends[0]), rename(arc.ends[1]))) for arc in model.arcs)
    return with_chains(replace(model, arcs=arcs), lambda names: tuple(map(rename, names)), rename)


def _subdomain_renamed(model: Model, item: Item, name: str) -> Model:
    old, left_out = entry(model, item).name, {own for variant in model.variants for own in variant.without}
    if old in left_out or name in left_out:
        if not name or any(other.name == name != old for other in model.subdomains):
            raise InputError("Variants know this subdomain by its name, so it needs one of its own.")
        variants = (
            replace(own, without=tuple(name if one == old else one for one in own.without)) for own in model.variants
        )
        model = replace(model, variants=tuple(variants))
    return changed(model, item, name=name)


def _footing_renamed(model: Model, item: Item, name: str) -> Model:
    body = rigid_parts(model, model.footings[item.key])
    if any(name == other.name != "" for index, other in enumerate(model.footings) if index != item.key):
        raise InputError(f'There is already a footing named "{name}".')
    if body and not name:
        raise InputError("A name is needed.")
    for part in body:
        model = changed(model, part, footing=name)
    return changed(model, item, name=name)


def same_parts(items: Iterable[Item], before: Model, after: Model) -> frozenset[Item]:
    """Where some subdomains and far fields are after an edit, going by their names."""
    old, new = ({kind: distinct_names(getattr(model, kind), kind) for kind in PARTS} for model in (before, after))
    return frozenset(Item(kind, new[kind].index(old[kind][key])) for kind, key in items if old[kind][key] in new[kind])


def parts_made_of(model: Model, material: str) -> list[Item]:
    return [Item(kind, i) for kind in MADE for i, part in enumerate(getattr(model, kind)) if part.material == material]


def assign_material(model: Model, items: Iterable[Item], material: str) -> Model:
    """With no material, a shape is an opening."""

    def made_of(part: Any) -> Any:
        if isinstance(part, Subdomain):
            return replace(part, material=material, void=not material, footing=part.footing if material else None)
        return replace(part, material=material)

    chosen = set(items)
    for kind in {item.kind for item in chosen}:
        parts = enumerate(getattr(model, kind))
        model = with_field(model, kind, tuple(made_of(part) if (kind, i) in chosen else part for i, part in parts))
    return model
