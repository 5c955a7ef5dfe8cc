"""Fonts for what the default ones cannot show: names in any script, and symbols in VTK."""

from __future__ import annotations

import os
import sys
import tempfile
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

DEFAULT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
_SPELLED = str.maketrans({"ε": "eps ", "γ": "gamma ", "σ": "sigma ", "⁻": "^-"})


def use_fonts_that_cover(figure: Figure) -> None:
    """matplotlib falls back only on the families that it is given."""
    for text in figure.findobj(Text):
        missing = sorted(set(map(ord, text.get_text())) - _letters(str(DEFAULT)) - set(range(32)))
        if families := list(dict.fromkeys(filter(None, map(_family_with, missing)))):
            text.set_fontfamily(["DejaVu Sans", *families])


@cache
def _letters(file: str) -> frozenset[int]:
    try:
        font = FT2Font(file)
    except (OSError, RuntimeError):
        return frozenset()
    # Pictures cannot be scaled, and the font of last resort has only boxes.
    is_usable = font.scalable and "lastresort" not in font.family_name.replace(" ", "").lower()
    return frozenset(font.get_charmap()) if is_usable else frozenset()


@cache
def _system_fonts() -> list[str]:
    """Plain sans-serif faces first. matplotlib's own list may be older than they are."""
    files = font_manager.findSystemFonts()
    return sorted(files, key=lambda file: ("bold" in file.lower(), "serif" in file.lower(), file))


@cache
def _family_with(letter: int) -> str | None:
    for file in _system_fonts():
        if letter in _letters(file):
            with suppress(OSError, RuntimeError, NotImplementedError):
                return _registered(file)
    return None


@cache
def _registered(file: str) -> str:
    font_manager.fontManager.addfont(file)
    return FT2Font(file).family_name


def font_for_vtk(text: str = "") -> str | None:
    """The default, unless only another has all the letters: VTK takes one font for a whole text."""
    letters = set(map(ord, text)) - set(range(32))
    if not text.isascii() and not letters <= _letters(str(DEFAULT)):
        return next((file for file in _system_fonts() if letters <= _letters(file)), _default_for_vtk())
    return _default_for_vtk()


@cache
def _default_for_vtk() -> str | None:
    """VTK's own fonts have no Greek. On Windows it opens only ASCII paths, so the font may have to be copied to one."""
    if sys.platform != "win32" or str(DEFAULT).isascii():
        return str(DEFAULT)
    content = DEFAULT.read_bytes()
    for folder in (tempfile.gettempdir(), os.environ.get("PUBLIC"), os.environ.get("PROGRAMDATA")):
        if folder and folder.isascii():
            with suppress(OSError):
                copy = Path(folder, "sbfem-gui-DejaVuSans.ttf")
                if not copy.is_file() or copy.read_bytes() != content:
                    copy.write_bytes(content)
                return str(copy)
    return None


def legible_in_vtk(text: str) -> str:
    """Without the font, VTK would drop ε and 10⁻⁶ without a word. They are spelled out instead."""
    if font_for_vtk():
        return text
    return "".join(
        c if ord(c) < 256 and c not in "¹²³" else unicodedata.normalize("NFKC", c) for c in text.translate(_SPELLED)
    )
