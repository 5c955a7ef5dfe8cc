"""Plain VTK actors: coloured triangles, lines and dots in space, and lines and text on the screen."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkActor2D,
    vtkPolyDataMapper,
    vtkPolyDataMapper2D,
    vtkTextActor,
    vtkTextRenderer,
    vtkTexture,
)

from sbfem_gui.render.colours import channels
from sbfem_gui.render.fonts import font_for_vtk, legible_in_vtk


@dataclass(frozen=True)
class Style:
    """`scale` multiplies text and lines, so that they stay legible at any resolution.

    `pixel_ratio` is the screen's. VTK scales text by it, but not lines and dots.
    """

    background: str = "#ffffff"
    foreground: str = "#000000"
    scale: float = 1.0
    pixel_ratio: float = 1.0

    @property
    def line_scale(self) -> float:
        return self.scale * self.pixel_ratio


def mesh_of(points: np.ndarray, cells: np.ndarray, colours: np.ndarray) -> pyvista.PolyData:
    """Rows of `cells` are dots, lines or triangles. `colours` are red, green, blue and opacity from 0 to 1."""
    mesh = pyvista.PolyData()
    mesh.points = points.astype(np.float32)
    setattr(
        mesh, ("verts", "lines", "faces")[cells.shape[1] - 1], pyvista.CellArray.from_regular_cells(cells, deep=True)
    )
    mesh.point_data["colours"] = np.round(255 * np.broadcast_to(colours, (len(points), 4))).astype(np.uint8)
    return mesh


def with_opacity(colour: str, opacity: np.ndarray | float = 1.0) -> np.ndarray:
    return np.column_stack([np.tile(channels(colour), (np.size(opacity), 1)), np.ravel(opacity)])


def actor_of(mesh: Any, width: float = 1.0) -> Any:
    """Opacity is blended in the order of drawing, since true transparency takes several passes."""
    mapper, actor = vtkPolyDataMapper(), vtkActor()
    actor.ForceOpaqueOn()
    mapper.SetInputData(mesh)
    mapper.SetColorModeToDirectScalars()
    mapper.SetVBOShiftScaleMethod(0)
    actor.SetMapper(mapper)
    actor.GetProperty().LightingOff()
    return _widened(actor, width)


def texture_of(table: np.ndarray) -> Any:
    """From bytes (rows, columns, 3). Coordinates beyond its ends take the colour there."""
    image, texture = pyvista.ImageData(dimensions=(*table.shape[1::-1], 1)), vtkTexture()
    image.point_data["colours"] = table.reshape(-1, 3)
    texture.SetInputData(image)
    texture.SetWrap(vtkTexture.ClampToEdge)
    return texture


def screen_actor(mesh: pyvista.PolyData, width: float = 1.0) -> Any:
    """Its points are pixels of the viewport."""
    mapper, actor = vtkPolyDataMapper2D(), vtkActor2D()
    mapper.SetInputData(mesh)
    actor.SetMapper(mapper)
    return _widened(actor, width)


def text_actor(text: str, size: float, style: Style, align: str = "Left", is_backed: bool = False) -> Any:
    """Its position is in pixels of the viewport, at half its height."""
    # Otherwise a name with $ or | in it would be read as a formula.
    vtkTextRenderer.GetInstance().SetDefaultBackend(vtkTextRenderer.FreeType)
    actor = vtkTextActor()
    actor.SetInput(legible_in_vtk(text))
    font = actor.GetTextProperty()
    if file := font_for_vtk(text):
        font.SetFontFamily(VTK_FONT_FILE)
        font.SetFontFile(file)
    font.SetFontSize(round(size * style.scale))
    font.SetColor(*channels(style.foreground))
    font.SetBackgroundColor(*channels(style.background))
    font.SetBackgroundOpacity(0.78 * is_backed)
    getattr(font, f"SetJustificationTo{align}")()
    font.SetVerticalJustificationToCentered()
    return actor


def _widened(actor: Any, width: float) -> Any:
    actor.GetProperty().SetLineWidth(max(1, width))
    actor.GetProperty().SetPointSize(width)
    return actor
