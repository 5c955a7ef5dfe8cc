"""G/Gmax and damping against shear strain, and the moduli that follow. Strain and damping are fractions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sbfem_gui.model.elasticity import lame_modulus, pressure_speed, shear_modulus
from sbfem_gui.model.limits import LOOSEST_TOLERANCE
from sbfem_gui.model.values import Curves, Material, Model, Plane

ATMOSPHERE = 101_325.0
# Darendeli's curvature, and his scaling of Masing damping at ten cycles.
CURVATURE, SCALING = 0.919, 0.6329 - 0.0057 * math.log(10)
# His formulas have no end, and would leave no stiffness at all. They are level beyond this strain.
DARENDELI_END = 0.03
# No soil was tested at less. Such a stress is far more likely to be in kPa.
LEAST_STRESS = 1000.0
# Above these, a table is in percent.
MOST_STRAIN, MOST_DAMPING, MOST_MODULUS = 0.5, 0.5, 1.1
LEAST_MODULUS = 1e-3
# Soil is taken as saturated from this P speed on, or from this Poisson's ratio.
WET_SPEED, WET_POISSON = 1400.0, 0.45
LOOSER = 5
# Between these strains every soil, from loose sand to peat, loses half of its stiffness.
HALF_STRAINS = (2e-5, 0.05)
# Curves whose stress follows from the depth are shown at this one.
NOMINAL_STRESS = 100e3


def is_table(curves: Curves) -> bool:
    return curves.plasticity is None


def properties_at(curves: Curves, strain: ArrayLike, stress: ArrayLike | None = None) -> tuple[np.ndarray, np.ndarray]:
    """G/Gmax and the damping ratio. The mean effective `stress` serves Darendeli's curves, unless they have theirs."""
    strain = np.maximum(np.asarray(strain, dtype=float), 1e-12)
    if is_table(curves):
        places, rows = np.log(strain), np.log(curves.strain)
        return np.interp(places, rows, curves.modulus), np.interp(places, rows, curves.damping)
    pressure = np.asarray(curves.stress or stress, dtype=float) / ATMOSPHERE
    return _darendeli(np.minimum(strain, DARENDELI_END), curves.plasticity or 0.0, curves.ocr, pressure)


def last_strain(curves: Curves) -> float:
    """Beyond it, the curves are level."""
    return curves.strain[-1] if is_table(curves) else DARENDELI_END


def _darendeli(
    strain: np.ndarray, plasticity: float, ocr: float, pressure: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Darendeli (2001), at 1 Hz and with the pressure in atmospheres. His formulas give percent."""
    relative = 100 * strain / ((0.0352 + 0.001 * plasticity * ocr**0.3246) * pressure**0.3483)
    modulus = 1 / (1 + relative**CURVATURE)
    least = (0.8005 + 0.0129 * plasticity * ocr**-0.1069) * pressure**-0.2889
    return modulus, (SCALING * modulus**0.1 * _masing_damping(relative) + least) / 100


def _masing_damping(relative: np.ndarray) -> np.ndarray:
    """In percent, at a strain over the reference strain."""
    # The closed form cancels to nothing at small strains, where its first term serves.
    closed = 4 * (relative - np.log1p(relative)) * (relative + 1) / relative**2 - 2
    hyperbolic = 100 / math.pi * np.where(relative < 1e-4, 2 * relative / 3, closed)
    fits = ((-1.1143, 1.8618, 0.2523), (0.0805, -0.0710, -0.0095), (-0.0005, 0.0002, 0.0003))
    first, second, third = (np.polyval(fit, CURVATURE) for fit in fits)
    return first * hyperbolic + second * hyperbolic**2 + third * hyperbolic**3


def is_saturated(material: Material) -> bool:
    return material.poisson >= WET_POISSON or pressure_speed(material, "strain") >= WET_SPEED


def softened_moduli(material: Material, plane: Plane, modulus: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """λ and G at some G/Gmax. Water does not soften, so saturated soil keeps its P speed. Any other keeps its ν."""
    lame, shear = lame_modulus(material, plane), shear_modulus(material)
    if is_saturated(material) and plane == "strain":
        return lame + 2 * shear * (1 - modulus), shear * modulus
    return lame * modulus, shear * modulus


def softened(material: Material, plane: Plane, modulus: float, damping: float) -> Material:
    poisson = material.poisson
    lame, shear = map(float, softened_moduli(material, plane, np.array(modulus)))
    if is_saturated(material) and plane == "strain":
        poisson = lame / (2 * (lame + shear))
    return replace(material, young=2 * (1 + poisson) * shear, poisson=poisson, damping=damping, given={})


def softening_materials(model: Model) -> dict[str, Curves]:
    """Those in use that soften, by name. None does without a signal, or if that is switched off."""
    return curves_in_use(model) if model.signal and model.solver.softening else {}


def curves_in_use(model: Model) -> dict[str, Curves]:
    parts = (part for part in model.subdomains if not (part.footing or part.void or part.off))
    used = {own.material for own in parts} | {own.material for own in model.unbounded}
    used |= {layer.material for layer in model.layers}
    return {name: own.curves for name, own in model.materials.items() if own.curves and name in used}


def with_working_tolerance(model: Model) -> Model:
    """Softening settles to about 1 %, so solving as closely as a linear model would only cost time."""
    if not softening_materials(model) or not 0 < model.solver.tolerance <= LOOSEST_TOLERANCE / LOOSER:
        return model
    return replace(model, solver=replace(model.solver, tolerance=LOOSER * model.solver.tolerance))


def telling_strains(curves: Curves) -> list[float]:
    """Between these, the curves are straight in log strain, or as good as."""
    return list(curves.strain) if is_table(curves) else np.geomspace(1e-6, DARENDELI_END, 200).tolist()


def half_strain(strains: Sequence[float], moduli: Sequence[float]) -> float | None:
    """Where G/Gmax first falls to one half, if it does."""
    for (low, before), (high, after) in pairwise(zip(strains, moduli)):
        if before > 0.5 >= after:
            return low * (high / low) ** ((before - 0.5) / (before - after))
    return None


def describe_course(curves: Curves) -> str:
    """Figures by which an engineer can tell percent from fractions."""
    strains = telling_strains(curves)
    moduli, dampings = properties_at(curves, strains, NOMINAL_STRESS)
    half = half_strain(strains, moduli.tolist())
    start = "" if is_table(curves) or curves.stress else f"At {NOMINAL_STRESS / 1000:g} kPa, for example, "
    fall = "falls to one half" if half else f"is {moduli[-1]:.2g}"
    damping = f"Damping goes from {100 * dampings[0]:.2g} % to {100 * dampings[-1]:.2g} %."
    return f"{start}G/Gmax {fall} at a strain of {100 * (half or strains[-1]):.2g} %. {damping}"


def describe_bulk(material: Material, plane: Plane) -> str:
    if is_saturated(material) and plane == "strain":
        return "It counts as saturated, and keeps its P speed as it softens."
    return "It keeps its Poisson's ratio, so its bulk modulus softens with G."


def curves_complaints(curves: Curves) -> Iterator[str]:
    """They read after the material's name."""
    if bool(curves.strain or curves.modulus or curves.damping) == (curves.plasticity is not None):
        yield 'needs curves with either "strain", "modulus" and "damping", or a "plasticity".'
    elif is_table(curves):
        yield from _table_complaints(curves)
    else:
        yield from _darendeli_complaints(curves)


def _table_complaints(curves: Curves) -> Iterator[str]:
    counts = len(curves.strain), len(curves.modulus), len(curves.damping)
    if len(set(counts)) > 1 or counts[0] < 2:
        text = "has curves with {} strains, {} moduli and {} damping ratios.".format(*counts)
        yield f"{text} They need as many of each, and at least two."
        return
    if curves.strain[0] <= 0 or any(low >= high for low, high in pairwise(curves.strain)):
        yield "has curves whose strains are not positive and rising."
    if max(curves.strain) > MOST_STRAIN:
        yield f"has curves up to a strain of {max(curves.strain):g}. Strain is a fraction: 0.001 is 0.1 %."
    if odd := [own for own in curves.modulus if not LEAST_MODULUS <= own <= MOST_MODULUS]:
        yield f"has curves with a G/Gmax of {odd[0]:g}. It is a fraction, from {LEAST_MODULUS:g} to 1."
    if odd := [own for own in curves.damping if not 0 <= own <= MOST_DAMPING]:
        yield f"has curves with a damping ratio of {odd[0]:g}. It is a fraction up to {MOST_DAMPING:g}: 0.05 is 5 %."
    if curves.stress is not None or curves.ocr != 1:
        yield 'has a table of curves, so "ocr" and "stress" would not count. They belong with a "plasticity".'


def _darendeli_complaints(curves: Curves) -> Iterator[str]:
    if not 0 <= (curves.plasticity or 0.0) <= 300:
        yield f"needs a plasticity index from 0 to 300 %, not {curves.plasticity:g}."
    if not 1 <= curves.ocr <= 100:
        yield f"needs an overconsolidation ratio from 1 to 100, not {curves.ocr:g}."
    if curves.stress is not None and not LEAST_STRESS <= curves.stress <= 1e9:
        yield f"needs a mean effective stress from 1 kPa to 1 GPa, not {curves.stress:g} Pa (100 kPa is 100000)."


def curves_doubts(curves: Curves) -> Iterator[str]:
    """Of curves without complaints: what is possible, but is more likely a slip."""
    if not is_table(curves):
        if 0 < (curves.plasticity or 0.0) < 1:
            yield f"has a plasticity index of {curves.plasticity:g} %. It is in percent: 30, and not 0.3."
        return
    if curves.strain[0] >= 1e-4 and properties_at(curves, 0.003)[0] > 0.7 and curves.modulus[-1] < 0.9:
        yield "hardly softens before a strain of 0.3 %, unlike nearly any soil. Were its strains typed in percent?"
    if (half := half_strain(curves.strain, curves.modulus)) and half < HALF_STRAINS[0]:
        yield f"loses half its stiffness at a strain of {100 * half:.2g} %, unlike any soil. Check the strains' unit."
    if half and 0 < max(curves.damping) <= MOST_DAMPING / 100:
        yield f"softens with no more than {100 * max(curves.damping):.2g} % of damping. Check the damping's unit."
    if any(low < high for low, high in pairwise(curves.modulus)):
        yield "has curves whose G/Gmax rises with strain."
