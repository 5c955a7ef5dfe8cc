"""One heading: a name, and a unit wherever it is written."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from sbfem_gui.model.units import is_unit, measures

# What a unit outside brackets may measure. Newtons and tonnes would be taken out of names such as "G1 N".
_MEASURED = ("m", "m/s", "m/s²", "Pa", "Hz", "°", "", "kg/m³", "kN/m³")
BRACKETS = re.compile(r"[(\[{]\s*([^()\[\]{}]*?)\s*[)\]}]")
_DIRECTION = re.compile(r"vert(ical)?|horizontal|radial|trans(verse)?|long(itudinal)?|north|east|up|[xyz]", re.I)
_DECIBELS = re.compile(r"(?<![a-z])V?dB(?![a-z]{3})(?:\(?[A-Z]\b\)?)?", re.I)
_REFERENCE = re.compile(r"(?:\b(?:re|ref|rel|reference)\b[.:=\s]*|(?<=dB)\s*/\s*)([^()\[\]]+)", re.I)
# What makes another unit of the one beside it: a factor before it, or a factor, a power or a divisor after it.
_FACTOR = re.compile(r"(?:[x×*]\s*\d|\b10\^|\b10[-−]\d|\b1e[-−+]?\d)[\d^−-]*\s*[(\[]?$", re.I)
_CONTINUED = re.compile(r"[\s)\]]*(?:[/^*·]|per\b|[x×]\s*\d)|[)\]]\d", re.I)
# Each way of stating a harmonic motion's size, and the amplitude that a value of 1 then stands for.
_AMPLITUDES = {
    r"[uva]?r\.?m\.?s\.?|eff": math.sqrt(2),
    r"p(ea)?k?(-|2| |-to-| to )?p(ea)?k?": 0.5,
    r"(0-)?p(ea)?k": 1.0,
}


class Heading(NamedTuple):
    """`amplitude` is √2 for rms, 1 for peak and ½ for peak to peak. `label` is a length in the name: "at 5 ft"."""

    name: str = ""
    unit: str = ""
    amplitude: float | None = None
    label: str = ""


def parse_heading(text: str) -> Heading:
    """`G1 (mm/s)`, `PPV mm/s rms`, `x_mm`, `x / ft`, `Lv in dB re 1 nm/s`, or `5 m`, which is a name."""
    text, amplitude = _without_amplitude(text.lstrip("#% ")[:200])
    return (_as_level(text) or _bracketed(text) or _unbracketed(text))._replace(amplitude=amplitude)


def is_level(unit: str) -> bool:
    return bool(_DECIBELS.match(unit))


def _without_amplitude(text: str) -> tuple[str, float | None]:
    """A word that begins the heading stays, since it may be all of the name."""
    for pattern, amplitude in _AMPLITUDES.items():
        if found := re.search(rf"(?<![a-z])({pattern})(?![a-z])", text, re.I):
            rest = re.sub(r"[(\[][\s,]*[)\]]", "", text[: found.start()] + text[found.end() :])
            return rest if found.start() else text, amplitude
    return text, None


def _as_level(text: str) -> Heading | None:
    if not (level := _DECIBELS.search(text)):
        return None
    if reference := _REFERENCE.search(text):
        size = _DECIBELS.sub("", reference[1]).strip()
        return Heading(_trimmed(text[: min(level.start(), reference.start())]), f"{level[0]} re {size}")
    rest = text[level.end() :].strip("()[] ,")
    return Heading(_trimmed(text[: level.start()]), f"{level[0]} re {rest}" if rest[:1].isdigit() else level[0])


def _bracketed(text: str) -> Heading | None:
    """Brackets that hold no unit are taken for one that is not understood, unless there is another."""
    brackets = [found for found in BRACKETS.finditer(text) if not _DIRECTION.fullmatch(found[1])]
    for found in reversed(brackets):
        if is_unit(found[1].strip(" ,")):
            return _around(text[: found.start()], found[1].strip(" ,"), text[found.end() :])
    if not brackets:
        return None
    outside, last = _unbracketed(BRACKETS.sub("", text).strip()), brackets[-1]
    return outside if outside.unit else _around(text[: last.start()], last[1].strip(" ,-"), text[last.end() :])


def _unbracketed(text: str) -> Heading:
    """The longest run of words that is a unit. Failing that, a word with a slash is a unit that is not understood."""
    words = list(re.finditer(r"[^\s_,:/]+", text))
    runs = [(first.start(), last.end()) for index, first in enumerate(words) for last in words[index : index + 4]]
    for start, end in sorted(runs, key=lambda run: (run[0] - run[1], -run[0])):
        before, unit, after = text[:start], text[start:end].replace("_", "/"), text[end:]
        starts_the_name = not before and "/" not in unit and (after or len(unit) < 2)
        is_word = starts_the_name or unit in ("G", "M") or (unit.lower() == "in" and after)
        if is_word or not any(measures(unit, kind) for kind in _MEASURED):
            continue
        is_counted = re.search(r"(?<![^\W\d])\d+\s*$", before) and not _FACTOR.search(before)
        if is_counted and not _CONTINUED.match(after) and (measures(unit, "m") or measures(unit, "Hz")):
            return Heading(text, label=unit)
        return _around(before, unit, after)
    if found := re.search(r"[^\s_,]+\s*/\s*\S+$", text):
        return Heading(_trimmed(text[: found.start()]), found[0])
    return Heading(text)


def _around(before: str, unit: str, after: str) -> Heading:
    """A unit with a factor or a divisor is kept whole, and so is not understood."""
    if factor := _FACTOR.search(before):
        before, unit = before[: factor.start()], f"{factor[0].strip()} {unit}"
    if _CONTINUED.match(after):
        unit, after = unit + after, ""
    return Heading(_trimmed(_trimmed(before) + after), unit)


def _trimmed(name: str) -> str:
    return re.sub(r"(\s+in)?[\s_,:/(\[]*$", "", " ".join(name.split()))
