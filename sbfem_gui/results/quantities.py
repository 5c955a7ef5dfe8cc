"""The fields that can be shown, and how a complex state becomes real numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from sbfem_gui.model.problems import InputError
from sbfem_gui.results.state import ROTATION, STRESS_ACROSS, State

PARTS = {
    "instant": "at the phase",
    "real": "real part",
    "imaginary": "imaginary part",
    "amplitude": "amplitude",
    "phase": "phase angle",
    "peak": "peak over the cycle",
}
PHASES_FOR_PEAKS = 360


@dataclass(frozen=True)
class Quantity:
    """`components` takes complex columns from a state. A harmonic quantity has one.

    Any other is `combine` of its real components at each phase, and has no phase angle.
    """

    label: str
    unit: str
    components: Callable[[State], np.ndarray]
    needs_gradients: bool = False
    combine: Callable[[np.ndarray], np.ndarray] | None = None

    @property
    def is_harmonic(self) -> bool:
        return self.combine is None

    def is_signed(self, part: str) -> bool:
        return self.combine is not _length and (part not in ("amplitude", "peak") or not self.is_harmonic)

    def unit_of(self, part: str) -> str:
        return "°" if part == "phase" else self.unit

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
        real = at_phase(components, {"instant": phase, "real": 0.0, "imaginary": 270.0}[part])
        return self.combine(real) if self.combine else real[..., 0]

    def rms(self, components: np.ndarray) -> np.ndarray:
        """Over a cycle."""
        if self.combine not in (None, _length):
            raise InputError(f"{self.label} does not swing about zero, so it has no rms value or band level.")
        return np.sqrt((np.abs(components) ** 2).sum(axis=-1) / 2)

    def _peak(self, components: np.ndarray) -> np.ndarray:
        if self.combine in (None, _length):
            return peak_length(components)
        # Half a cycle on, the two principal stresses have swapped and changed sign.
        largest = np.zeros(components.shape[:-1])
        for phase in np.arange(PHASES_FOR_PEAKS // 2) * 360 / PHASES_FOR_PEAKS:
            mean, radius = _mohr_circle(at_phase(components, phase))
            largest = np.maximum(largest, np.abs(mean) + radius)
        return largest if self.combine is _largest_principal else -largest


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


def _motion(derivative: int, columns: slice, state: State) -> np.ndarray:
    return state.displacement[..., columns] * (2j * np.pi * state.frequencies[:, None, None]) ** derivative


def _distortion(state: State) -> np.ndarray:
    """Components whose length is the von Mises stress."""
    xx, yy, xy = np.moveaxis(state.stress, -1, 0)
    zz = state.values[..., STRESS_ACROSS]
    return np.stack([xx - yy, yy - zz, zz - xx, math.sqrt(6) * xy], axis=-1) / math.sqrt(2)


def _motions() -> dict[str, Quantity]:
    found = {}
    for derivative, (noun, unit) in enumerate((("Displacement", "m"), ("Velocity", "m/s"), ("Acceleration", "m/s²"))):
        for axis in range(2):
            name = "uva"[derivative] + "xy"[axis]
            found[name] = Quantity(f"{noun} {name}", unit, partial(_motion, derivative, slice(axis, axis + 1)))
        whole = Quantity(f"{noun} magnitude", unit, partial(_motion, derivative, slice(0, 2)), combine=_length)
        found[noun.lower() if derivative else "magnitude"] = whole
    return found


QUANTITIES: dict[str, Quantity] = _motions() | {
    "exx": Quantity("Strain εxx", "", lambda state: state.strain[..., 0:1], True),
    "eyy": Quantity("Strain εyy", "", lambda state: state.strain[..., 1:2], True),
    "exy": Quantity("Shear strain γxy", "", lambda state: state.strain[..., 2:3], True),
    "sxx": Quantity("Stress σxx", "Pa", lambda state: state.stress[..., 0:1], True),
    "syy": Quantity("Stress σyy", "Pa", lambda state: state.stress[..., 1:2], True),
    "sxy": Quantity("Shear stress σxy", "Pa", lambda state: state.stress[..., 2:3], True),
    "s1": Quantity("Principal stress σ1", "Pa", lambda state: state.stress, True, _largest_principal),
    "s2": Quantity("Principal stress σ2", "Pa", lambda state: state.stress, True, _smallest_principal),
    "von-mises": Quantity("Von Mises stress", "Pa", _distortion, True, _length),
    "dilatation": Quantity(
        "Dilatation (P waves)", "", lambda state: state.strain[..., :2].sum(-1, keepdims=True), True
    ),
    "rotation": Quantity("Rotation (S waves)", "", lambda state: state.values[..., ROTATION, None], True),
}
