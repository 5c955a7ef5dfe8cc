"""The colours of materials: in the canvas, the viewer and the report alike, and in every model.

A material's name gives its hue if it tells, and its constants if not. The stiffer it is, the darker.
"""

from __future__ import annotations

import math
import re

import numpy as np

from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.material_entries import material_complaints
from sbfem_gui.model.values import Material

CONCRETE, STEEL, FOAM, UNKNOWN = "#a9abad", "#707b88", "#f0ead9", "#bbbbbb"
# Words that tell a colour, with the shear speed at which it is neither lightened nor darkened.
NAMED = {
    r"concrete|beton|grout|cement": (CONCRETE, 2300),
    r"steel|iron|metal|alumin": (STEEL, 3200),
    r"foam|styrene|\beps\b": (FOAM, 400),
    r"rubber|asphalt|elastomer": ("#55565a", 500),
    r"brick|masonry": ("#b9826c", 1200),
    r"timber|wood": ("#c59a62", 1200),
    r"rock|stone|granite|basalt|shale|chalk|marl": ("#94887a", 900),
    r"peat|topsoil|organic": ("#86734f", 100),
    r"\bfill\b|made ground": ("#b3ad78", 220),
    r"gravel|ballast|till\b": ("#b5ab8f", 400),
    r"clay": ("#c0a176", 170),
    r"silt|loess|loam": ("#cfbd8c", 180),
    r"sand": ("#e0c67e", 220),
}
# Ground that has no such name, by its shear speed.
GROUND = {80: "#e6d6a4", 200: "#d9c088", 450: "#b8a47c", 1000: "#94887a", 3000: "#736c66"}
DARKENING = 0.16


def material_colour(name: str, material: Material | None) -> str:
    if material is None or any(material_complaints(material)):
        return UNKNOWN
    speed = shear_speed(material)
    # In "sandy clay" or "clay fill" the last word tells.
    found = [(match.end(), own) for words, own in NAMED.items() for match in re.finditer(words, name.lower())]
    if found:
        colour, usual = max(found, key=lambda pair: pair[0])[1]
        return _text(channels(colour) * (1 - DARKENING * np.clip(math.log(speed / usual), -0.8, 1.5)))
    if material.density > 5000 or material.density < 300:
        return STEEL if material.density > 5000 else FOAM
    if 2200 <= material.density <= 2550 and 24e9 <= material.young <= 42e9 and material.poisson <= 0.21:
        return CONCRETE
    stops = np.array([channels(colour) for colour in GROUND.values()])
    return _text(np.array([np.interp(math.log(speed), np.log([*GROUND]), own) for own in stops.T]))


def channels(colour: str) -> np.ndarray:
    """Red, green and blue from 0 to 1."""
    return np.array([*bytes.fromhex(colour[1:])]) / 255


def _text(colour: np.ndarray) -> str:
    return "#" + bytes(np.round(255 * colour.clip(0, 1)).astype(np.uint8)).hex()
