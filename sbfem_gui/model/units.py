"""Units as people write them, and their sizes in the SI units that the program works in."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from sbfem_gui.model.problems import InputError

WATER_DENSITY = 1000.0
GRAVITY = 9.80665
PREFIXES = {"p": -12, "n": -9, "µ": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_PREFIXED = {"m", "Pa", "Hz", "m/s", "m/s²", "rad", "N/m²", "N·s/m²"}
_PREFIXED |= {total + each for total in ("N", "N·m", "N·s", "N·m·s") for each in ("", "/m")}
_LENGTHS = {
    "cm": "0.01",
    "dm": "0.1",
    "yd": "0.9144",
    "ft": "0.3048",
    "in": "0.0254",
    "mil": "2.54e-5",
    "uin": "2.54e-8",
}
_OTHER_UNITS = {
    "": {"%": "0.01", "m/m": "1", "mm/m": "1e-3", "um/m": "1e-6", "uε": "1e-6", "microstrain": "1e-6"},
    "m": _LENGTHS,
    "m/s": {f"{name}/s": size for name, size in _LENGTHS.items()}
    | {"ips": "0.0254", "fps": "0.3048", "mmps": "1e-3", "mms": "1e-3"},
    "m/s²": {f"{name}/s2": size for name, size in _LENGTHS.items()}
    | {"g": "9.80665", "mg": "9.80665e-3", "ug": "9.80665e-6", "gal": "0.01"}
    | {"%g": "9.80665e-2", "g's": "9.80665", "gals": "0.01"},
    "Pa": {"N/m2": "1", "kN/m2": "1e3", "MN/m2": "1e6", "N/mm2": "1e6", "bar": "1e5"}
    | {"psi": "6894.757293168", "ksi": "6894757.293168", "psf": "47.88025898034"},
    "N/m": {"N": "1", "kN": "1e3", "MN": "1e6"},
    "N·m/m": {"Nm": "1", "kNm": "1e3", "MNm": "1e6", "Nm/m": "1", "kNm/m": "1e3"},
    "kg/m³": dict.fromkeys(("t/m3", "Mg/m3", "g/cm3", "g/cc", "kg/dm3"), "1e3")
    | {"pcf": "16.01846337396", "lb/ft3": "16.01846337396", "kcf": "16018.46337396"},
    "kN/m³": {"N/m3": "1e-3", "MN/m3": "1e3", "pcf": "0.1570874638462", "lbf/ft3": "0.1570874638462"},
    "kg/m": {"kg": "1", "t": "1e3", "t/m": "1e3"},
    "kg": {"t": "1e3"},
    "°": {"deg": "1", "rad": repr(180 / math.pi)},
    "Hz": {"rad/s": repr(0.5 / math.pi), "rpm": repr(1 / 60), "cpm": repr(1 / 60), "cps": "1", "k": "1e3"},
}
# Apart from the others: a heading's "s" may mean shear, and times are always shown in seconds.
_TIMES = {"ms": Decimal("1e-3"), "millis": Decimal("1e-3"), "us": Decimal("1e-6")}
# The first of each is that of ISO 1683.
DECIBEL_REFERENCES = {
    "m": {"1 pm": 1e-12, "1 µm": 1e-6},
    "m/s": {"1 nm/s": 1e-9, "10 nm/s": 1e-8, "50 nm/s": 5e-8, "1 µin/s": 2.54e-8},
    "m/s²": {"1 µm/s²": 1e-6, "10 µm/s²": 1e-5, "1 µg": 9.80665e-6},
}
# Other spellings, in the order in which they are rewritten.
_SPELLINGS = {
    r"sec(ond)?s?": "s",
    r"\bmicrons?\b|\bmicro(meter|metre)s?\b": "um",
    r"\bmilli(meter|metre)s?\b": "mm",
    r"\bcenti(meter|metre)s?\b": "cm",
    r"\b(meter|metre)s?\b": "m",
    r"\binch(es)?\b": "in",
    r"\b(feet|foot)\b": "ft",
    r"\bmils\b": "mil",
    r"\bdegrees?\b": "deg",
    r"\bradians?\b": "rad",
    r"\bhertz\b": "Hz",
    r"[ .*]?s-1$| per s$": "/s",
    r"[ .*]?s-2$|/s/s$": "/s2",
    " ": "",
}
_PLAIN = str.maketrans(
    {"²": "2", "³": "3", "¹": "1", "⁻": "-", "−": "-", "^": "", "·": "", "µ": "u", "μ": "u", "Μ": "u"}
)


class Unit(NamedTuple):
    """A value in SI units, divided by `size`, is in units of `symbol`."""

    size: float
    symbol: str


def unit_size(symbol: str, unit: str) -> Decimal:
    """Of a written symbol, in the SI `unit`. No symbol stands for that unit itself."""
    if len(sizes := _sizes(symbol, unit)) == 1:
        return next(iter(sizes))
    if sizes:
        raise InputError(f'"{symbol}" is ambiguous: write m{unit} for milli, or M{unit} for mega.')
    raise InputError(f'"{symbol}" is no unit for this value' + (f", which is in {unit}." if unit else "."))


def measures(symbol: str, unit: str) -> bool:
    return bool(symbol and _sizes(symbol, unit))


def is_unit(symbol: str) -> bool:
    return any(measures(symbol, unit) for unit in _OTHER_UNITS)


def prefixed_unit(magnitude: float, unit: str) -> Unit:
    """The multiple of the unit in which the magnitude lies between 1 and 1000."""
    if unit not in _PREFIXED or not 0 < abs(magnitude) < math.inf:
        return Unit(1.0, unit)
    power = min(max(3 * math.floor(math.log10(abs(magnitude)) / 3 + 1e-12), -12), max(_prefixes(unit).values()))
    return Unit(10.0**power, next(prefix for prefix, value in PREFIXES.items() if value == power) + unit)


def decibel_references(unit: str) -> dict[str, float]:
    return DECIBEL_REFERENCES.get(unit, {f"1 {unit}".strip(): 1.0})


def _sizes(symbol: str, unit: str) -> set[Decimal]:
    """Letter case may be wrong, unless that is all that tells milli from mega."""
    known, plain = _known(unit), _plain(symbol)
    if plain in known:
        return {known[plain]}
    return {size for other, size in known.items() if other.lower() == plain.lower()}


@lru_cache(1000)
def _plain(symbol: str) -> str:
    symbol = symbol.translate(_PLAIN)
    for pattern, spelling in _SPELLINGS.items():
        symbol = re.sub(pattern, spelling, symbol, flags=re.IGNORECASE)
    return symbol


@cache
def _known(unit: str) -> dict[str, Decimal]:
    known = {_plain(unit): Decimal(1), "": Decimal(1)}
    known |= {symbol: Decimal(size) for symbol, size in _OTHER_UNITS.get(unit, {}).items()}
    if unit == "s":
        known |= _TIMES
    if unit in _PREFIXED:
        known |= {_plain(prefix + unit): Decimal(10) ** power for prefix, power in _prefixes(unit).items()}
    return known


def _prefixes(unit: str) -> dict[str, int]:
    """Nobody writes megametres, so MM can only be millimetres."""
    return {prefix: power for prefix, power in PREFIXES.items() if power <= 3 or not unit.startswith("m")}


def unit_for(magnitude: float, unit: str) -> Unit:
    if unit or not 0 < magnitude < 0.1:
        return prefixed_unit(magnitude, unit)
    power = 3 * math.floor(math.log10(magnitude) / 3)
    return Unit(10.0**power, "10" + str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")))
