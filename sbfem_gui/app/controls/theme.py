"""Light and dark: the palette and the canvas's colours."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from sbfem_gui.model.values import Model
from sbfem_gui.render.colours import material_colour

THEMES = ("System", "Light", "Dark")
Role = QPalette.ColorRole


@dataclass(frozen=True)
class Colours:
    paper: str
    ink: str
    faint: str
    grid: str
    selection: str
    load: str
    support: str
    error: str
    warning: str
    good: str
    probe: str = "#e8930c"


LIGHT = Colours(
    "#ffffff", "#20242a", "#6b727c", "#e8ebef", "#1a73e8", "#c8372d", "#1d7a46", "#c5221f", "#9a5b00", "#1d7a46"
)
DARK = Colours(
    "#1e2125", "#e6e8eb", "#9aa1ab", "#2d3238", "#6ab0ff", "#ff8072", "#5fd08f", "#ff7b72", "#f0b54d", "#5fd08f"
)


def colours() -> Colours:
    return DARK if QApplication.palette().color(Role.Window).lightness() < 128 else LIGHT


def colour_of(model: Model, name: str) -> QColor:
    return QColor(material_colour(name, model.materials.get(name)))


def translucent(colour: QColor | str, opacity: float) -> QColor:
    colour = QColor(colour)
    colour.setAlphaF(opacity)
    return colour


def apply_theme(name: str) -> None:
    if name not in ("Light", "Dark"):
        QApplication.setPalette(QPalette())
        return
    scheme, window = (DARK, "#272b30") if name == "Dark" else (LIGHT, "#f1f2f4")
    palette = QPalette(QColor(window))
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText):
        palette.setColor(role, QColor(scheme.ink))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#858b94"))
    # Fusion outlines a check box in a shade darker than the window, so in the dark only its fill can show it.
    named = {
        Role.Base: "#3f454e" if name == "Dark" else scheme.paper,
        Role.ToolTipBase: scheme.paper,
        Role.PlaceholderText: scheme.faint,
    }
    named |= {
        Role.Highlight: "#1a73e8",
        Role.Accent: "#1a73e8",
        Role.HighlightedText: "white",
        Role.Link: scheme.selection,
    }
    for role, colour in named.items():
        palette.setColor(role, QColor(colour))
    QApplication.setPalette(palette)
