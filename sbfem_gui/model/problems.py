"""What is wrong with a model, as data, and the exceptions that carry it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

from sbfem_gui.model.values import Model

NOUNS = {
    "materials": "material",
    "points": "point",
    "arcs": "arc",
    "subdomains": "subdomain",
    "unbounded": "far field",
    "supports": "support",
    "loads": "load",
    "footings": "footing",
    "waves": "wave",
    "probes": "probe",
    "edges": "edge",
    "layers": "layer",
    "variants": "variant",
}
EXTEND = "Extend to infinity"


class Item(NamedTuple):
    """One thing in a model: a field of `Model` and a name or index in it, or "edges" and two point names."""

    kind: str
    key: Any


@dataclass(frozen=True)
class Problem:
    """`remedy` names the command that is likely to mend it."""

    message: str
    item: Item | None = None
    blocking: bool = True
    remedy: str = ""

    def __str__(self) -> str:
        return self.message


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the item."""


def refuse_blocking(problems: Iterable[Problem]) -> None:
    messages = [problem.message for problem in problems if problem.blocking]
    if messages:
        raise InputError("\n".join(messages))


def label(model: Model, item: Item) -> str:
    """An item in the user's words, such as `subdomain "site"` or `load 2`."""
    noun = NOUNS[item.kind]
    if item.kind == "edges":
        return f"edge {item.key[0]}–{item.key[1]}"
    if isinstance(item.key, str):
        return f'{noun} "{item.key}"'
    name = getattr(getattr(model, item.kind)[item.key], "name", "")
    if item.kind == "subdomains" and model.ground and name.rstrip("0123456789 ") != noun:
        noun = "shape"
    if name.rstrip("0123456789 ") in (noun, "far layer"):
        return name
    return f'{noun} "{name}"' if name else f"{noun} {item.key + 1}"


def distinct_names(entries: Sequence[Any], kind: str) -> list[str]:
    """One without a name goes by its number, and the second "G1" is "G1 (2)"."""
    taken, names = {entry.name for entry in entries}, dict[str, None]()
    for number, entry in enumerate(entries, 1):
        name = stem = entry.name or f"{NOUNS[kind]} {number}"
        if name in names or (not entry.name and name in taken):
            name = next(new for n in count(2) if (new := f"{stem} ({n})") not in taken and new not in names)
        names[name] = None
    return list(names)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def about(model: Model, item: Item, complaint: str, blocking: bool = True) -> Problem:
    return Problem(f"{capitalised(label(model, item))} {complaint}", item, blocking)


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    lowered = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower()[:100], lowered, 1, cutoff)
    return f' Did you mean "{lowered[nearest[0]]}"?' if nearest else ""
