"""What a file of accelerations holds, and the signal that one of its channels gives."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import measures, unit_size
from sbfem_gui.model.values import Signal

ACCELERATION = "m/s²"
UNITS = ("g", "m/s²", "cm/s²", "mm/s²", "ft/s²", "in/s²", "mg", "%g")


@dataclass(frozen=True, eq=False)
class Channel:
    """The `values` are as the file has them. `step` and `unit` are None where it does not say."""

    values: np.ndarray
    step: float | None
    unit: str | None
    name: str = ""


@dataclass(frozen=True)
class Record:
    """`notes` say what had to be assumed or left out."""

    format: str
    source: str
    channels: tuple[Channel, ...]
    title: str = ""
    notes: tuple[str, ...] = ()

    def channel(self, number: int) -> Channel:
        if number not in range(1, len(self.channels) + 1):
            has = "only channel 1" if len(self.channels) == 1 else f"channels 1 to {len(self.channels)}"
            raise InputError(f"{self.source} has {has}, and no channel {number}.")
        return self.channels[number - 1]

    def signal(self, number: int = 1, unit: str | None = None, step: float | None = None) -> Signal:
        """`unit` and `step` count only where the file is silent."""
        channel = self.channel(number)
        unit, step = channel.unit or unit, channel.step or step
        if missing := [word for word, known in (("unit", unit), ("step", step is not None)) if not known]:
            raise Unstated(self.source, missing)
        assert unit and step is not None
        if not limits.SMALLEST_NUMBER <= step <= limits.LARGEST_NUMBER:
            raise InputError(f"The step of {self.source} must be a positive number of seconds, not {step:g}.")
        name = ", ".join(filter(None, (self.title or self.source, channel.name)))
        values = tuple((size_of(unit) * channel.values).tolist())
        return Signal(name=name, step=float(step), of="acceleration", values=values)

    def overruled(self, number: int, unit: str | None, step: float | None) -> list[str]:
        """A sentence for each of these that the file contradicts."""
        channel, found = self.channel(number), []
        if unit and channel.unit and size_of(unit) != size_of(channel.unit):
            found.append(f"{self.source} states the unit {channel.unit}. That was used, and not {unit}.")
        if step is not None and channel.step and not math.isclose(step, channel.step, rel_tol=1e-6):
            found.append(f"{self.source} states a step of {channel.step:g} s. That was used, and not {step:g} s.")
        return found


class Unstated(InputError):
    """The user must give what is `missing`: "unit", "step" or both."""

    def __init__(self, source: str, missing: list[str]) -> None:
        super().__init__(f"{source} does not state its {' or its '.join(missing)}.")
        self.missing = missing


def size_of(unit: str) -> float:
    if not measures(unit, ACCELERATION):
        raise InputError(f'"{unit[:40]}" is no unit of acceleration. Use one such as g, m/s2 or cm/s2.')
    return float(unit_size(unit, ACCELERATION))


def known_unit(written: str) -> str | None:
    """In its usual spelling, if it is one of acceleration."""
    symbol = written.strip(" .,;()[]\"'").lower().replace("**", "")
    if not measures(symbol, ACCELERATION):
        return None
    return next((unit for unit in UNITS if size_of(unit) == size_of(symbol)), symbol)


def other_motion(text: str) -> str:
    """Whether a word or a unit is of "velocity" or "displacement". It is empty otherwise."""
    word = text.strip().lower()
    if word.startswith(("vel", "geschw", "vitesse")) or measures(word, "m/s"):
        return "velocity"
    return "displacement" if word.startswith(("dis", "verschieb", "déplac")) or measures(word, "m") else ""


def not_acceleration(source: str, holds: str, advice: str = "Use the file of accelerations.") -> InputError:
    return InputError(f"{source} holds {holds}, and not acceleration. {advice}")
