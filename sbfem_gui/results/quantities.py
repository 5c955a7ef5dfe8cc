"""The fields that can be shown, and how a complex state becomes real numbers."""

from __future__ import annotations

import cmath
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from sbfem_gui.model.problems import InputError
from sbfem_gui.results.sampling import NORMAL
from sbfem_gui.results.state import DILATATION, DISPLACEMENT, ROTATION, STRAIN, STRESS, State

PARTS = {
    "instant": "at the phase",
    "real": "real part",
    "imaginary": "imaginary part",
    "amplitude": "amplitude",
    "phase": "phase angle",
    "peak": "peak over the cycle",
}
PARTS_IN_TIME = {"instant": "at the time", "peak": "peak in time"}
PHASES_FOR_PEAKS = 360


@dataclass(frozen=True)
class Quantity:
    """`columns` takes complex columns from a state. A harmonic quantity has one.

    Any other is `combine` of its real components at each phase, and has no phase angle. One that `is_spatial` says
    nothing new of motion in the plane alone. A velocity is their first `derivative` in time.

    One that `is_still` has one value for the whole of a signal: its peak, or else that column of the `soil`.
    """

    label: str
    unit: str
    columns: Callable[[State], np.ndarray]
    needs_gradients: bool = False
    combine: Callable[[np.ndarray], np.ndarray] | None = None
    is_spatial: bool = False
    derivative: int = 0
    is_still: bool = False
    soil: int | None = None
    in_percent: bool = False

    @property
    def is_harmonic(self) -> bool:
        return self.combine is None

    @property
    def has_rms(self) -> bool:
        return self.combine in (None, _length)

    def is_signed(self, part: str) -> bool:
        return self.combine is not _length and (part not in ("amplitude", "peak") or not self.is_harmonic)

    def unit_of(self, part: str) -> str:
        return "°" if part == "phase" else self.unit

    def components(self, state: State) -> np.ndarray:
        columns = self.columns(state)
        return (
            columns * (2j * np.pi * state.frequencies[:, None, None]) ** self.derivative if self.derivative else columns
        )

    def values(self, state: State, part: str = "instant", phase: float = 0.0) -> np.ndarray:
        return self.reduce(self.components(state), part, phase)

    def errors(self, state: State) -> np.ndarray:
        """The estimate for stress stands for every derivative."""
        return state.errors[..., int(self.needs_gradients)]

    def reduce(self, components: np.ndarray, part: str, phase: float = 0.0) -> np.ndarray:
        if part == "phase":
            if not self.is_harmonic:
                raise InputError(f"{self.label} is not harmonic, so it has no phase angle.")
            return np.degrees(np.angle(components[..., 0]))
        if part in ("amplitude", "peak"):
            return self._peak(components)
        return self.of_real(at_phase(components, {"instant": phase, "real": 0.0, "imaginary": 270.0}[part]))

    def of_real(self, components: np.ndarray) -> np.ndarray:
        return self.combine(components) if self.combine else components[..., 0]

    def extreme(self, history: np.ndarray) -> np.ndarray:
        """The peak of (times, points), also where it falls between two times. Only principal stresses keep a sign."""
        values = np.abs(history) if self.has_rms else self._sign * history
        row, points = values.argmax(axis=0), np.arange(values.shape[1])
        before, peak, after = (values[np.clip(row + step, 0, len(values) - 1), points] for step in (-1, 0, 1))
        bend = np.where((row > 0) & (row < len(values) - 1), 2 * peak - before - after, 0)
        return self._sign * (peak + (after - before) ** 2 / np.where(bend > 0, 8 * bend, np.inf))

    def most_extreme(self, peaks: np.ndarray) -> np.ndarray:
        """Along the first axis."""
        return self._sign * (self._sign * peaks).max(axis=0)

    @property
    def _sign(self) -> int:
        return -1 if self.combine in (_smallest_principal, _smallest_in_space) else 1

    def rms(self, components: np.ndarray) -> np.ndarray:
        """Over a cycle."""
        if not self.has_rms:
            raise InputError(f"{self.label} does not swing about zero, so it has no rms value or band level.")
        return np.sqrt((np.abs(components) ** 2).sum(axis=-1) / 2)

    def _peak(self, components: np.ndarray) -> np.ndarray:
        if self.has_rms:
            return peak_length(components)
        assert self.combine is not None
        combine, phases = self.combine, np.arange(PHASES_FOR_PEAKS) * 360 / PHASES_FOR_PEAKS
        extreme = np.maximum if self._sign > 0 else np.minimum
        return functools.reduce(extreme, (combine(at_phase(components, phase)) for phase in phases))


def at_phase(values: np.ndarray, degrees: float) -> np.ndarray:
    """Re(û) cos φ − Im(û) sin φ."""
    return (values * cmath.rect(1, math.radians(degrees))).real


def peak_length(vectors: np.ndarray) -> np.ndarray:
    """The longer half-axis of the ellipse that a complex vector traces."""
    return np.sqrt(((np.abs(vectors) ** 2).sum(axis=-1) + np.abs((vectors**2).sum(axis=-1))) / 2)


def _length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt((vectors**2).sum(axis=-1))


def _mohr_circle(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return (stress[..., 0] + stress[..., 1]) / 2, np.hypot((stress[..., 0] - stress[..., 1]) / 2, stress[..., 2])


def _largest_principal(stress: np.ndarray) -> np.ndarray:
    return np.add(*_mohr_circle(stress))


def _smallest_principal(stress: np.ndarray) -> np.ndarray:
    return np.subtract(*_mohr_circle(stress))


def _largest_in_space(stress: np.ndarray) -> np.ndarray:
    """The largest root of the characteristic cubic, by Lode's angle."""
    mean = stress[..., NORMAL].mean(axis=-1)
    xx, yy, xy, zz, yz, xz = np.moveaxis(stress - mean[..., None] * np.isin(range(6), NORMAL), -1, 0)
    size = np.sqrt((xx**2 + yy**2 + zz**2 + 2 * (xy**2 + yz**2 + xz**2)) / 6)
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    return mean + 2 * size * np.cos(np.arccos(np.clip(determinant / np.maximum(2 * size**3, 1e-300), -1, 1)) / 3)


def _smallest_in_space(stress: np.ndarray) -> np.ndarray:
    return -_largest_in_space(-stress)


def _motion(columns: slice, state: State) -> np.ndarray:
    return state.displacement[..., columns]


def _column(column: int, state: State) -> np.ndarray:
    return state.values[..., column, None]


def _distortion(state: State) -> np.ndarray:
    """Components whose length is the von Mises stress."""
    xx, yy, xy, zz, yz, xz = np.moveaxis(state.stress, -1, 0)
    return np.stack([xx - yy, yy - zz, zz - xx, *(math.sqrt(6) * own for own in (xy, yz, xz))], axis=-1) / math.sqrt(2)


def _shear(state: State) -> np.ndarray:
    """Components whose length is the largest shear strain of a plane solid."""
    xx, yy, xy, _, yz, xz = np.moveaxis(state.strain, -1, 0)
    return np.stack([xx - yy, xy, yz, xz], axis=-1)


def _motions() -> dict[str, Quantity]:
    found = {}
    for derivative, (noun, unit) in enumerate((("Displacement", "m"), ("Velocity", "m/s"), ("Acceleration", "m/s²"))):
        for axis in range(3):
            name, columns = "uva"[derivative] + "xyz"[axis], slice(axis, axis + 1)
            found[name] = Quantity(
                f"{noun} {name}",
                unit,
                partial(_motion, columns),
                is_spatial=axis == 2,
                derivative=derivative,
            )
        whole = Quantity(
            f"{noun} magnitude",
            unit,
            partial(_motion, DISPLACEMENT),
            combine=_length,
            derivative=derivative,
        )
        found[noun.lower() if derivative else "magnitude"] = whole
    return found


def _tensor(letter: str, labels: tuple[str, str], unit: str, columns: slice) -> dict[str, Quantity]:
    """`labels` are for normal and for shear components."""
    return {
        letter + axes: Quantity(
            labels[axes[0] != axes[1]] + axes, unit, partial(_column, column), True, None, "z" in axes
        )
        for column, axes in enumerate(("xx", "yy", "xy", "zz", "yz", "xz"), columns.start)
    }


QUANTITIES: dict[str, Quantity] = {
    **_motions(),
    **_tensor("e", ("Strain ε", "Shear strain γ"), "", STRAIN),
    **_tensor("s", ("Stress σ", "Shear stress σ"), "Pa", STRESS),
    "s1": Quantity("Principal stress σ1 in x–y", "Pa", lambda state: state.stress[..., :3], True, _largest_principal),
    "s2": Quantity("Principal stress σ2 in x–y", "Pa", lambda state: state.stress[..., :3], True, _smallest_principal),
    "s-max": Quantity("Largest principal stress", "Pa", lambda state: state.stress, True, _largest_in_space, True),
    "s-min": Quantity("Smallest principal stress", "Pa", lambda state: state.stress, True, _smallest_in_space, True),
    "von-mises": Quantity("Von Mises stress", "Pa", _distortion, True, _length),
    "dilatation": Quantity("Dilatation (P waves)", "", partial(_column, DILATATION), True),
    "rotation": Quantity("Rotation (S waves)", "", partial(_column, ROTATION), True),
}
STILL_FIELDS: dict[str, Quantity] = {
    "peak-strain": Quantity("Peak shear strain", "", _shear, True, _length, is_still=True, in_percent=True),
    "modulus": Quantity("G/Gmax", "", partial(_motion, DISPLACEMENT), combine=_length, is_still=True, soil=0),
    "damping": Quantity(
        "Damping ratio", "", partial(_motion, DISPLACEMENT), combine=_length, is_still=True, soil=1, in_percent=True
    ),
}
# Those that a picture can show.
FIELDS = QUANTITIES | STILL_FIELDS


def ratio(values: np.ndarray, references: np.ndarray) -> np.ndarray:
    """NaN where there is nothing to divide by."""
    return values / np.where(references > 0, references, np.nan)
