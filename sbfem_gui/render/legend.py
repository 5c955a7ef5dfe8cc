"""The colour bar and the captions of a scene. None of their text comes from the user."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyvista import Color
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingAnnotation import vtkScalarBarActor
from vtkmodules.vtkRenderingCore import vtkTextActor

from sbfem_gui.model.numbers import round_step
from sbfem_gui.render.fonts import font_for_vtk, legible_in_vtk
from sbfem_gui.results.view import Picture


class Legend:
    def __init__(self, renderer: Any) -> None:
        self.bar = vtkScalarBarActor()
        self.bar.SetPosition(0.885, 0.14)
        self.bar.SetPosition2(0.1, 0.72)
        self.bar.SetBarRatio(0.25)
        self.bar.SetUnconstrainedFontSize(True)
        self.bar.SetUseCustomLabels(True)
        self.bar.SetMaximumNumberOfColors(256)
        self.bar.SetLabelFormat("{:.4g}")
        self.bar.SetTextPad(4)
        self._title, self._caption, self._note = _text(0.985, 0.945), _text(0.015, 0.015), _text(0.985, 0.9)
        for actor in (self._title, self._note):
            actor.GetTextProperty().SetJustificationToRight()
        self._renderer = renderer

    def show(self, picture: Picture, table: Any, colour: str, scale: float, backing: str | None) -> None:
        """`backing` is a colour behind the text, for when the field is zoomed in under it."""
        low, high = (limit / picture.unit.size for limit in picture.limits)
        step = 90 if picture.view.part == "phase" else round_step((high - low) / 4)
        self.bar.SetLookupTable(table)
        self.bar.SetCustomLabels(
            numpy_to_vtk(np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step + 0.0, deep=True)
        )
        self._title.SetInput(legible_in_vtk(picture.legend()))
        self._note.SetInput(
            f"scale cut off; largest value {picture.peak / picture.unit.size:.4g}" if picture.is_clipped else ""
        )
        sizes = ((self._title, 16), (self._caption, 14), (self._note, 11))
        for font, size in [
            (self.bar.GetLabelTextProperty(), 14),
            *((actor.GetTextProperty(), n) for actor, n in sizes),
        ]:
            if file := font_for_vtk():
                font.SetFontFamily(VTK_FONT_FILE)
                font.SetFontFile(file)
            font.SetFontSize(round(size * scale))
            font.SetColor(Color(colour).float_rgb)
            font.SetBackgroundColor(Color(backing or "white").float_rgb)
            font.SetBackgroundOpacity(0.85 if backing else 0.0)
            font.BoldOff()
            font.ItalicOff()
            font.ShadowOff()
        for actor in (self.bar, self._title, self._caption, self._note):
            self._renderer.AddViewProp(actor)

    def set_caption(self, text: str) -> None:
        self._caption.SetInput(text)


def _text(x: float, y: float) -> vtkTextActor:
    actor = vtkTextActor()
    actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
    actor.SetPosition(x, y)
    return actor
