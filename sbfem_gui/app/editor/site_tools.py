"""Tools for buildings, piles and the ground's surface."""

from __future__ import annotations

from itertools import pairwise

from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.shape_tools import TwoPointTool, length_note, preview
from sbfem_gui.app.editor.tool import Pointer, Tool
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.edits.figures import Structure, add_figure, building_between, figure_faces, piles_between
from sbfem_gui.model.edits.layers import with_surface
from sbfem_gui.model.values import Building, Model, Piles


class FigureTool(TwoPointTool):
    def figure(self, start: complex, end: complex) -> Structure:
        raise NotImplementedError

    def describe(self, start: complex, end: complex) -> str:
        raise NotImplementedError

    def complete(self, start: complex, pointer: Pointer) -> None:
        figure = self.figure(start, pointer.place)
        self.commit(f"Add {self.name.lower()}", lambda model: add_figure(model, figure), "subdomains")

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        for start in self.places:
            curves = [
                curve for face in figure_faces(self.figure(start, pointer.place)) for loop in face for curve in loop
            ]
            preview(pen, curves, pointer.place, self.describe(start, pointer.place), is_filled=False)


class BuildingTool(FigureTool):
    name, picture, shortcut = "Building", "office-building-outline", "H"
    tip = "Click one corner of a building, or type x; y."
    second_hint = "Click the opposite corner, or type @width; height. Then set its storeys, bays and walls."

    def figure(self, start: complex, end: complex) -> Building:
        return building_between(start, end)

    def describe(self, start: complex, end: complex) -> str:
        building, size = self.figure(start, end), end - start
        return f"{building.storeys} × {building.bays} rooms, {abs(size.real):.5g} × {abs(size.imag):.5g} m"


class PilesTool(FigureTool):
    name, picture, shortcut = "Piles", "view-column-outline", "J"
    tip = "Click the head of the first pile, or type x; y."
    second_hint = "Click the toe of the last pile. Then set their number, spacing and width."

    def figure(self, start: complex, end: complex) -> Piles:
        return piles_between(start, end)

    def describe(self, start: complex, end: complex) -> str:
        row = self.figure(start, end)
        return f"{row.count} × {row.length:.5g} m"


class SurfaceTool(Tool):
    name, picture, shortcut = "Surface", "terrain", "T"
    tip = "Click the points of the ground's surface from left to right. It goes on level beyond its ends."

    @classmethod
    def suits(cls, model: Model) -> bool:
        return model.ground is not None

    @property
    def hint(self) -> str:
        return "Click the next point, or type x; y. Press Enter to finish." if self.places else self.tip

    def press(self, pointer: Pointer) -> None:
        if pointer.place not in self.places:
            self.places.append(pointer.place)

    def finish(self) -> None:
        places = self.places
        if len(places) > 1 and not self.commit("Shape the surface", lambda model: with_surface(model, places)):
            self.places = places

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places:
            curves = [Curve(*pair) for pair in pairwise([*self.places, pointer.place])]
            preview(pen, curves, pointer.place, length_note(pointer.place - self.places[-1]), is_filled=False)
            pen.dots(self.places, pen.colours.selection, 7)
