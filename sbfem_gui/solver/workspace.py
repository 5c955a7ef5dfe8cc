"""What one solve leaves for the next, so that changing only a load costs neither mesh nor factors."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.values import Footing, Load, Model, Wave
from sbfem_gui.model.variants import physics

Made = TypeVar("Made")


class Workspace:
    """Keeps things by a key, as long as their `bytes` fit its capacity. With none, it keeps nothing."""

    def __init__(self, capacity: float = 0.0) -> None:
        self._capacity = self._room = capacity
        self._entries: dict[Hashable, Any] = {}
        self._structure: tuple[Model, tuple[Harmonic, ...]] | None = None
        self._lock = threading.Lock()

    def prepare_for(self, model: Model) -> None:
        """Forgets everything, unless the model differs from the last in no more than the sizes of its loads."""
        if (structure := (_structure(model), harmonics_of(model))) != self._structure:
            self._structure, self._entries, self._room = structure, {}, self._capacity

    def get(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key in self._entries:
            return self._entries[key]
        made = make()
        with self._lock:
            if (size := getattr(made, "bytes", 0)) < self._room:
                self._entries[key], self._room = made, self._room - size
        return made


def _structure(model: Model) -> Model:
    """A traction's ends are singular where a pressure's need not be, and a support's `None` leaves it free."""
    loads = (Load(load.along, at=load.at, traction=load.traction and (0.0, 0.0)) for load in model.loads)
    supports = (
        replace(own, ux=own.ux and 0.0, uy=own.uy and 0.0, uz=own.uz and 0.0, phase=0.0) for own in model.supports
    )
    footings = (Footing(own.name, own.along, own.reference) for own in model.footings)
    bare = replace(physics(model), waves=tuple(Wave("P") for _ in model.waves[:1]), signal=None)
    return replace(bare, loads=tuple(loads), supports=tuple(supports), footings=tuple(footings))
