"""Softened soil in stored results. With it, a field is solved again without the iteration."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sbfem_gui.geometry.lattice import Lattice
from sbfem_gui.model.checks import examine
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.zones import Softening, Zone
from sbfem_gui.model.values import Model, Pair
from sbfem_gui.results.record import Record


@dataclass(frozen=True)
class _Zone:
    across: tuple[float, ...]
    up: tuple[float, ...]
    reached: Pair
    stress: float


@dataclass(frozen=True)
class _Part:
    """One with a zone has the array "soil/<its number>": the two rows of bounds, and then the coefficients."""

    kind: str
    index: int
    typical: Pair
    zone: _Zone | None = None


@dataclass(frozen=True)
class StoredSoil:
    parts: tuple[_Part, ...]
    misfits: tuple[Pair, ...]


def stored_soil(record: Record) -> tuple[StoredSoil | None, dict[str, np.ndarray]]:
    (zones, typical), parts, arrays = record.softening, [], {}
    for number, (item, figures) in enumerate(typical.items()):
        stored = None
        if zone := zones.get(item):
            across, up = (tuple(lines.tolist()) for lines in zone.lattice)
            stored = _Zone(across, up, zone.reached, zone.stress)
            arrays[f"soil/{number}"] = np.vstack([zone.bounds, zone.coefficients])
        parts.append(_Part(item.kind, item.key, figures, stored))
    return StoredSoil(tuple(parts), tuple(record.misfits)) if parts else None, arrays


def softening_from(soil: StoredSoil, arrays: dict[str, np.ndarray], model: Model) -> Softening:
    """Raises `ValueError` or `LookupError` if they do not fit each other."""
    topology, zones, typical = examine(model).topology, {}, {}
    for number, part in enumerate(soil.parts):
        typical[item := Item(part.kind, part.index)] = part.typical
        if zone := part.zone:
            lattice = Lattice(np.array(zone.across), np.array(zone.up))
            table = arrays[f"soil/{number}"].astype(float, casting="safe").reshape(2 + math.prod(lattice.shape), 3)
            zones[item] = Zone(topology.given_material(item), lattice, table[2:], table[:2], zone.reached, zone.stress)
    return Softening(zones, typical)
