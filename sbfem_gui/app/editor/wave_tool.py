"""The tool that sends a wave into the ground, and what dragging a wave's arrow does."""

from __future__ import annotations

from dataclasses import replace

from sbfem_gui.app.editor.pen import DOTTED, Pen
from sbfem_gui.app.editor.sheet import Sheet
from sbfem_gui.app.editor.snapping import snap
from sbfem_gui.app.editor.tool import Pointer, Tool
from sbfem_gui.app.editor.wave_symbol import draw_wave, tail_of
from sbfem_gui.app.state.document import Edit
from sbfem_gui.geometry.curves import Curve
from sbfem_gui.model.derived.columns import NO_AXIS
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.edits.waves import add_wave, angle_of, shakes_bedrock, shown_place, turned, with_wave_at
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.values import Model, Wave, as_pair

# In degrees: with the grid, and without it.
COARSE, FINE = 5.0, 1.0
FROM_BELOW = "A wave comes from below. Drag upward, in the direction that it travels."
ON_BEDROCK = "Rigid bedrock moves as a whole, so its wave is vertical."


class WaveTool(Tool):
    name, picture, shortcut = "Wave", "waves-arrow-up", "W"
    tip = "Drag upward in the direction that an incident wave travels, or click for a vertical one."
    _pressed = 0j
    _is_on_bedrock = False

    @property
    def hint(self) -> str:
        if self.document.model.is_revolved:
            return NO_AXIS
        if not self.places:
            return self.tip
        return ON_BEDROCK if self._is_on_bedrock else "Release where it has its amplitude. Alt gives whole degrees."

    def press(self, pointer: Pointer) -> None:
        self._pressed, self.places = pointer.raw, [pointer.place]
        self._is_on_bedrock = shakes_bedrock(replace(self.document.model, waves=(Wave(self.sheet.wave_type),)))

    def release(self, pointer: Pointer) -> None:
        if self.places:
            self.commit("Add a wave", lambda model: self._add(model, pointer), "waves")

    def _add(self, model: Model, pointer: Pointer) -> Model:
        added = add_wave(model, self._wave(pointer))
        if self._sinks(pointer):
            raise InputError(FROM_BELOW)
        return added

    def _sinks(self, pointer: Pointer) -> bool:
        return self.has_left(self._pressed, pointer) and pointer.raw.imag < self._pressed.imag

    def _wave(self, pointer: Pointer) -> Wave:
        is_vertical = self._is_on_bedrock or not self.has_left(self._pressed, pointer)
        angle = 0.0 if is_vertical else _angle(pointer.raw - self._pressed, pointer)
        return Wave(self.sheet.wave_type, angle, at=as_pair(pointer.place))

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if not self.places or self.document.model.is_revolved:
            return
        pen.curves([Curve(self._pressed, pointer.raw)], pen.colours.faint, 1, DOTTED)
        if self._sinks(pointer):
            pen.text(pointer.raw, "Drag upward", pen.colours.error, 12 - 12j, backed=True)
        else:
            draw_wave(pen, self._wave(pointer), pointer.place, pen.colours.selection)


def wave_handle(sheet: Sheet, item: Item, place: complex, reach: float) -> str:
    """The "tail" turns a wave, and the rest of its "arrow" moves it."""
    wave, tip = _shown(sheet, item)
    return "tail" if abs(tail_of(wave, tip, sheet.viewport) - place) <= reach else "arrow"


def dragged_wave(sheet: Sheet, item: Item, handle: str, start: complex, pointer: Pointer) -> Edit:
    tip = _shown(sheet, item)[1]
    if handle == "arrow":
        place = snap(sheet.document.sketch, sheet.viewport, tip + pointer.raw - start, pointer.is_on_grid).place
        return lambda model: with_wave_at(model, item, place)

    def turn(model: Model) -> Model:
        is_on_bedrock = shakes_bedrock(model)
        if is_on_bedrock and not entry(model, item).angle:
            raise InputError(ON_BEDROCK)
        return turned(model, item, 0.0 if is_on_bedrock else _angle(tip - pointer.raw, pointer), tip)

    return turn


def _shown(sheet: Sheet, item: Item) -> tuple[Wave, complex]:
    sketch = sheet.document.sketch
    wave = entry(sketch.model, item)
    return wave, shown_place(sketch.model, sketch.topology, wave)


def _angle(travel: complex, pointer: Pointer) -> float:
    return angle_of(travel, COARSE if pointer.is_on_grid else FINE)
