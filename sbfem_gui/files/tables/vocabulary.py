"""What the words and symbols in a soil profile's headings mean, in English, German and French."""

from __future__ import annotations

import re
import unicodedata

from sbfem_gui.files.tables.heading import Heading
from sbfem_gui.model.units import is_unit

GEOMETRY = {"thickness", "top", "base", "depth", "d"}
_DEPTH = "depths?|tiefe|teufe|profondeur|prof|z"
_SPEED = "velocity|vel|speed|waves?|geschwindigkeit|wellen?|wellengeschwindigkeit|vitesse|celerite|ondes?|v|c"
_FILLER = (
    "layers?|stratum|soil|schicht|boden|couche|sol|the|of|and|in|at|to|der|des|de|du|la|d|l|i|profile"
    "|measured|design|interval|avg|average|mean|values?"
)
# A meaning, the words of which one must be there, and those that may be. Any other word, such as the "dry" of
# "dry density" or the "water" of "water depth", makes it something else.
_MEANINGS = (
    ("top", "top|from|von|ok|oberkante|toit|ztop|start|upper|de", _DEPTH),
    ("base", "base|bottom|bot|bis|uk|unterkante|mur|zbot|end|lower|to|a", _DEPTH),
    ("thickness", "thickness|thick|thk|height|(schicht)?(dicke|ma?e?chtigkeit|sta?e?rke)|epaisseur|ep|[δd]z|hi?", "t"),
    ("depth", _DEPTH, "range|below|ground|surface|bgl|unter|u|gok"),
    ("shear_speed", "[vc]s[0h]?|s|shear|swave|scher(wellen?)?(geschwindigkeit)?|cisaillement", _SPEED),
    ("pressure_speed", "[vc]p|p|pwave|pressure|compression(al)?|(kompressions|druck)wellen?(geschwindigkeit)?", _SPEED),
    (
        "poisson",
        "poissons?(zahl)?|querdehn(ungs)?zahl|querkontraktion(szahl)?|ν|nue?",
        "s|ratio|coeff?(icient)?|zahl|v",
    ),
    (
        "density",
        "density|dens|(roh|feucht)?dichte|densite|volumique|rho|ρ|weight|wt|(feucht)?wichte|raumgewicht|gamma|γ[tb]?",
        "unit|bulk|total|wet|moist|sat|saturated|mass|masse|poids|t|b",
    ),
    (
        "damping",
        "damping|damp|(material)?dae?mpfung(sgrad|smass)?|amortissement|ζ|zeta|ξ|xi|ksi|dmin|d0",
        "ratio|material|small|strain|min|taux|percent|pct|s",
    ),
    ("plasticity", "pi|ip|plasticity|plastizitae?ts(zahl|index)|plasticite", "index|indice|percent|pct"),
    ("ocr", "ocr|(over|sur)consolidation|over", "consolidation|ratio|rapport"),
    ("borehole", "borehole|boring|bh|hole|bohrung|sondage|forage|location|loca", "id|no|nr|name"),
    ("name", "name|bezeichnung|nom|bodenart|description|beschreibung|lithology|lithologie|material|materiau", "type"),
    ("name", "soil|boden|sol|type|geology|formation|nature|layer|stratum|strata|schicht|couche|unit", ""),
)
# Letters that mean several things, between which the values decide.
_LETTERS = {"d": "d", "v": "v", "μ": "v", "mu": "v", "i p": "plasticity", "p i": "plasticity"}
_NO_UNIT = re.compile(r"1|/|[-–—]*|decimal|dec\.?|fraction|ratio|dimensionless|unitless", re.I)
_BELOW_GROUND = re.compile(r"\s*(b\.?g\.?[ls]\.?|u\.? ?GOK|/ ?TN|below .*)$", re.I)


def meaning(heading: Heading) -> str:
    """Empty if it has none that is certain."""
    if heading.amplitude or re.search(r"(γ|gamma|ρ)\s*['’′]", heading.name, re.I):
        return ""  # An effective weight, or a speed that is an rms.
    words = _words(f"{heading.name} {heading.unit}" if _is_symbol(heading) else heading.name)
    return _LETTERS.get(" ".join(words)) or _meaning(words)


def written_unit(heading: Heading) -> str:
    """Without what else people put in brackets, as in "Poisson's ratio (ν)" and "Depth (m bgl)"."""
    if _is_symbol(heading) or _NO_UNIT.fullmatch(heading.unit):
        return ""
    return _BELOW_GROUND.sub("", heading.unit)


def names_a_profile(headings: list[Heading]) -> bool:
    """A title that was split at its spaces does not."""
    meanings = set(map(meaning, headings))
    is_prose = any(heading.name.lower() in ("and", "of", "the", "profile") for heading in headings)
    return "shear_speed" in meanings and bool(meanings & GEOMETRY) and not is_prose


def _is_symbol(heading: Heading) -> bool:
    """Whether what was taken for the unit only says more of the name."""
    words = _words(heading.unit)
    is_known = _meaning(words) or " ".join(words) in _LETTERS
    return bool(is_known) and not is_unit(heading.unit) and words not in (["s"], ["unit"])


def _words(text: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", parted) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", plain.casefold())


def _meaning(words: list[str]) -> str:
    for name, needed, allowed in _MEANINGS:
        # These words count only at the end: "depth to" is a base, but "depth to layer" is not.
        telling = (word for index, word in enumerate(words, 1) if word not in ("to", "de", "a") or index == len(words))
        if any(re.fullmatch(needed, word) for word in telling) and all(
            re.fullmatch(f"{needed}|{allowed}|{_FILLER}", word) for word in words
        ):
            return name
    return ""
