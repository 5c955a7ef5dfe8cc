"""What loads and supports ask of each harmonic, and so which harmonics a model needs."""

from __future__ import annotations

import cmath
import math
from functools import lru_cache

import numpy as np

from sbfem_gui.geometry.curves import coordinates
from sbfem_gui.model.harmonics import (
    ABOUT_Y,
    ABOUT_Z,
    ANTI_PLANE,
    HARMONICS,
    IN_PLANE,
    MOTIONS,
    TRANSLATIONS,
    Harmonic,
    Z,
)
from sbfem_gui.model.spectra import turned
from sbfem_gui.model.values import Footing, Load, Model, Support, Wave, as_triple


def phasor(degrees: float) -> complex:
    return cmath.rect(1.0, math.radians(degrees))


def prescribed(support: Support) -> dict[int, complex]:
    """The complex motion of each held component. Holding x and y holds z too."""
    values = enumerate((support.ux, support.uy, (support.uz or 0.0) if is_clamp(support) else support.uz))
    return {component: value * phasor(support.phase) for component, value in values if value is not None}


def is_clamp(support: Support) -> bool:
    return support.ux is not None and support.uy is not None


def imposed(support: Support, harmonic: Harmonic) -> dict[int, complex]:
    """By place among the harmonic's components. A clamp moves its ring as a whole; others widen, lift or twist it."""
    held = prescribed(support)
    vector = np.array([held.get(component, 0j) for component in range(3)])
    values = harmonic.of_cartesian(vector) if is_clamp(support) else harmonic.of_section(vector)
    return {place: complex(values[place]) for place, component in enumerate(harmonic.components) if component in held}


def load_vectors(load: Load, harmonic: Harmonic, inward: np.ndarray) -> np.ndarray:
    """The traction or the force, where the solid's normals are `inward`: (…, components), without the girth."""
    if load.pressure is None:
        vector = np.array(as_triple(load.traction or load.force or (0.0, 0.0)))
        values = np.ones((*inward.shape, 1)) * harmonic.of_cartesian(turned(vector, load.spectrum))
    else:
        vectors = np.insert(coordinates(load.pressure * inward), 2, 0, axis=-1)
        values = harmonic.of_section(turned(vectors, load.spectrum))
    return values * phasor(load.phase)


def footing_load(footing: Footing, harmonic: Harmonic) -> np.ndarray:
    """The force or the moment in each of the harmonic's motions."""
    sizes = np.zeros(MOTIONS, complex)
    sizes[list(TRANSLATIONS)] = turned(np.array(as_triple(footing.force)), footing.spectrum)
    sizes[ABOUT_Z], sizes[ABOUT_Y] = footing.moment, footing.torque
    return sizes[list(harmonic.motions)] * phasor(footing.phase)


def heading_of(wave: Wave) -> complex:
    """The way that it travels."""
    return 1j * phasor(-wave.angle)


def harmonic_of(wave: Wave) -> Harmonic:
    return ANTI_PLANE if wave.type == "SH" else IN_PLANE


def harmonics_of(model: Model) -> tuple[Harmonic, ...]:
    """Those that move or that a footing's impedance needs, and at least one."""
    return _needed(HARMONICS[model.geometry], model.footings, model.loads, model.supports, model.waves)


def moves_along_z(model: Model) -> bool:
    return model.is_revolved or any(2 in harmonic.components for harmonic in harmonics_of(model))


@lru_cache(64)
def _needed(
    every: tuple[Harmonic, ...],
    footings: tuple[Footing, ...],
    loads: tuple[Load, ...],
    supports: tuple[Support, ...],
    waves: tuple[Wave, ...],
) -> tuple[Harmonic, ...]:
    def is_needed(harmonic: Harmonic) -> bool:
        return (
            any(Z not in harmonic.motions or footing_load(footing, harmonic).any() for footing in footings)
            or any(load_vectors(load, harmonic, np.ones(1, complex)).any() for load in loads)
            or any(any(imposed(support, harmonic).values()) for support in supports if support.is_moved)
            or any(harmonic_of(wave) == harmonic for wave in waves)
        )

    return tuple(filter(is_needed, every)) or every[:1]
