"""Selecting, dragging, moving, copying and mirroring."""

from __future__ import annotations

from contextlib import suppress

from PySide6.QtCore import Qt

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.editor.highlight import centre_handle
from sbfem_gui.app.editor.pen import AXIS, DASHED, Pen
from sbfem_gui.app.editor.shape_tools import TwoPointTool, length_note, preview
from sbfem_gui.app.editor.snapping import REACH_PIXELS, on_grid
from sbfem_gui.app.editor.tool import Pointer, Tool
from sbfem_gui.app.editor.wave_tool import dragged_wave, wave_handle
from sbfem_gui.app.state.document import Edit
from sbfem_gui.geometry.curves import Curve, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.derived.probes import at_angle_of, section_point
from sbfem_gui.model.edits.attachments import carried_along
from sbfem_gui.model.edits.copies import Motion, copied, images, mirrored, reflection
from sbfem_gui.model.edits.entries import PARTS, changed, entry
from sbfem_gui.model.edits.layers import with_base_at
from sbfem_gui.model.edits.points import dropped, insert_point, moved, points_of, shifted
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.values import Model, as_pair

# A layer's boundary moves in steps so many times finer than the grid.
FINER = 10


def _with_handle_at(model: Model, item: Item, handle: str, place: complex) -> Model:
    new = (
        at_angle_of(model, getattr(entry(model, item), handle), as_pair(place))
        if item.kind == "probes"
        else as_pair(place)
    )
    return carried_along(changed(model, item, **{handle: new}), model)


def draw_ghosts(pen: Pen, model: Model, items: list[Item], motion: Motion, handedness: int = 1) -> None:
    for _, face in images(model, [item.key for item in items], motion, handedness) if items else ():
        pen.area(face, translucent(pen.colours.selection, 0.15))
        pen.curves((curve for loop in face for curve in loop), pen.colours.selection, 1.4, DASHED)


class SelectTool(Tool):
    """A press turns into a drag of a handle, of the selected geometry or of a band, once the cursor leaves it."""

    name, picture, shortcut = "Select", "cursor-default-outline", "S"
    tip = (
        "Click to select, Shift-click for more, drag a box around several. Drag points, edges and centres to move them."
    )
    _pressed: Pointer | None = None
    _hit: Item | None = None
    _handle = ""
    _mode = ""

    @property
    def hint(self) -> str:
        if self._mode in ("handle", "geometry"):
            return "Release to drop it here, or press Escape to leave it where it was."
        if self.document.selected("waves"):
            return "Drag the dot at a wave's tail to turn it, or its arrow to move it."
        model = self.document.model
        if model.ground:
            return "Draw shapes on the ground. Drag a shape to move it, or a layer's boundary to change its thickness."
        return (
            self.tip if model.subdomains or model.unbounded else "Start with Rectangle (R), Polygon (P) or Circle (C)."
        )

    @property
    def is_busy(self) -> bool:
        return self._pressed is not None

    @property
    def shows_snap(self) -> bool:
        return self._mode in ("handle", "geometry", "copy") and self._handle not in ("base", "tail", "arrow")

    def reset(self) -> None:
        self._pressed, self._mode = None, ""
        super().reset()

    def hit(self, pointer: Pointer) -> tuple[Item | None, str]:
        """What is under the cursor, and which of its coordinates can be dragged there, if any."""
        sketch, reach = self.document.sketch, REACH_PIXELS / self.sheet.viewport.scale
        chosen = self.document.selection
        if len(chosen) == 1 and chosen[0].kind in PARTS:
            centre = centre_handle(sketch.model, chosen[0])
            if centre is not None and abs(centre - pointer.raw) <= reach:
                return chosen[0], "centre"
        near = [
            (abs(place - pointer.raw), item)
            for place, item in self.sheet.handles
            if abs(place - pointer.raw) <= 1.3 * reach
        ]
        distance, symbol = min(near, default=(0.0, None))
        if pointer.snap.point and not (symbol and symbol.kind == "probes"):
            return Item("points", pointer.snap.point), ""
        edge = pointer.snap.edge
        if symbol and not (
            edge
            and symbol.kind not in (*PARTS, "probes")
            and sketch.edges[edge].distance(pointer.raw) < max(distance, reach / 3)
        ):
            return symbol, self._handle_at(symbol, pointer.raw, 1.3 * reach)
        if not edge and (layer := sketch.base_near(pointer.raw, reach / 2)):
            return layer, "base"
        part = sketch.part_at(pointer.raw)
        # A thin wall is all edges, and could not be moved otherwise.
        is_held = part in chosen and part.kind == "subdomains" and sketch.model.ground
        return Item("edges", edge) if edge and not is_held else part, ""

    def _handle_at(self, item: Item, place: complex, reach: float) -> str:
        if item.kind == "waves":
            return wave_handle(self.sheet, item, place, reach)
        pairs = {
            key: getattr(entry(self.document.model, item), key, None) for key in ("centre", "reference", "at", "to")
        }
        model, handles = self.document.model, {key: pair for key, pair in pairs.items() if isinstance(pair, tuple)}
        return next((key for key, pair in handles.items() if abs(section_point(model, pair) - place) <= reach), "")

    def press(self, pointer: Pointer) -> None:
        self._pressed, (self._hit, self._handle) = pointer, self.hit(pointer)

    def move(self, pointer: Pointer) -> None:
        if self._pressed and not self._mode and self.has_left(self._pressed.raw, pointer):
            self._begin(self._pressed)
        if self._mode in ("handle", "geometry"):
            with suppress(InputError):  # It stays where it last could be.
                self.sheet.show_preview(self._dragged(pointer)(self.document.sketch.model), self.ignored, self._hit)
        elif self.document.model.ground and not self._pressed:
            is_base = self.hit(pointer)[1] == "base"
            self.sheet.setCursor(Qt.CursorShape.SizeVerCursor if is_base else Qt.CursorShape.ArrowCursor)

    def _begin(self, pressed: Pointer) -> None:
        hit, document = self._hit, self.document
        movable = ("points", "edges", "subdomains") if document.model.ground else ("points", "edges")
        is_grip = hit is not None and (self._handle or hit.kind in movable or hit in document.selected("subdomains"))
        if hit is None or not is_grip or pressed.shift:
            self._mode = "band"
            return
        if self._handle or hit not in document.selection:
            document.select([hit])
        self._mode = (
            "handle" if self._handle else "copy" if pressed.control and hit.kind == "subdomains" else "geometry"
        )
        if self._mode == "geometry":
            self.ignored = frozenset(points_of(document.sketch.model, document.selection))

    def _offset(self, pointer: Pointer) -> complex:
        """An edge or a subdomain moves by whole grid steps, wherever it was gripped."""
        pressed = self._pressed or pointer
        if pressed.snap.point or pointer.snap.point:
            return pointer.place - pressed.place
        return self.sheet.in_grid_steps(pointer.raw - pressed.raw)

    def _dragged(self, pointer: Pointer) -> Edit:
        hit, handle, names, offset = self._hit, self._handle, set(self.ignored), self._offset(pointer)
        if hit and handle == "base":
            height = on_grid(
                pointer.raw.imag, self.sheet.viewport.grid_step / (FINER if self.sheet.snaps_to_grid else 100)
            )
            return lambda model: with_base_at(model, hit.key, height)
        if hit and hit.kind == "waves":
            return dragged_wave(self.sheet, hit, handle, (self._pressed or pointer).raw, pointer)
        if hit and handle:
            return lambda model: _with_handle_at(model, hit, handle, pointer.place)
        selection = self.document.selection
        if len(names) == len(selection) == 1:
            return lambda model: moved(model, dict.fromkeys(names, pointer.place))
        return lambda model: shifted(model, selection, offset)

    def release(self, pointer: Pointer) -> None:
        pressed, mode, document = self._pressed, self._mode, self.document
        if pressed and mode == "copy":
            indices, offset = [item.key for item in document.selected("subdomains")], self._offset(pointer)
            self.commit("Copy", lambda model: copied(model, indices, offset), "subdomains")
        elif pressed and mode in ("handle", "geometry"):
            edit = self._dragged(pointer)
            self.commit("Drag", edit if mode == "handle" else lambda model: dropped(edit(model), model))
        elif pressed:
            found = document.sketch.within(pressed.raw, pointer.raw) if mode else [self._hit] if self._hit else []
            kept = document.selection if pressed.shift or pressed.control else ()
            document.select([item for item in (*kept, *found) if mode or (item in kept) != (item in found)])
        self.reset()

    def double_click(self, pointer: Pointer) -> None:
        if edge := pointer.snap.edge:
            self.commit("Insert a point", lambda model: insert_point(model, edge, pointer.place)[0])

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self._pressed and self._mode == "band":
            band = polygon(bounding_box([self._pressed.raw, pointer.raw]))
            pen.area([band], translucent(pen.colours.selection, 0.1))
            pen.curves(band, pen.colours.selection, 1, DASHED)
        elif self._mode == "copy":
            offset = self._offset(pointer)
            draw_ghosts(
                pen, self.document.sketch.model, self.document.selected("subdomains"), lambda point: point + offset
            )


class MoveTool(TwoPointTool):
    name, picture, shortcut = "Move", "cursor-move", "M"
    tip = "Click the point to move the selection from."
    second_hint = "Click where it goes, or type @dx; dy. Neighbours follow."

    def press(self, pointer: Pointer) -> None:
        if not self.places and not self.document.selected("subdomains", "edges", "points"):
            self.document.select(filter(None, [self.document.sketch.part_at(pointer.raw)]))
        super().press(pointer)

    def complete(self, start: complex, pointer: Pointer) -> None:
        items = self.document.selection
        self.commit("Move", lambda model: dropped(shifted(model, items, pointer.place - start), model))

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        for offset in (pointer.place - start for start in self.places):
            draw_ghosts(pen, self.document.sketch.model, self.document.selected("subdomains"), offset.__add__)
            preview(
                pen, [Curve(pointer.place - offset, pointer.place)], pointer.place, length_note(offset), is_filled=False
            )

    def _indices(self) -> list[int]:
        return [item.key for item in self.document.selected("subdomains")]


class CopyTool(MoveTool):
    name, picture, shortcut = "Copy", "content-copy", "Ctrl+D"
    tip = "Click the point to copy the selected subdomains from."
    second_hint = "Click where the copy goes, or type @dx; dy."

    def complete(self, start: complex, pointer: Pointer) -> None:
        self.commit("Copy", lambda model: copied(model, self._indices(), pointer.place - start), "subdomains")


class MirrorTool(MoveTool):
    name, picture, shortcut = "Mirror", "flip-horizontal", "Ctrl+M"
    tip = "Click the first point of the line to mirror the selected subdomains in."
    second_hint = "Click a second point of the mirror line. Hold Shift to leave no original behind."

    def complete(self, start: complex, pointer: Pointer) -> None:
        indices = self._indices()
        self.commit(
            "Mirror", lambda model: mirrored(model, indices, start, pointer.place, not pointer.shift), "subdomains"
        )

    def paint(self, pen: Pen, pointer: Pointer) -> None:
        if self.places and self.places[0] != pointer.place:
            motion = reflection(self.places[0], pointer.place)
            draw_ghosts(pen, self.document.sketch.model, self.document.selected("subdomains"), motion, -1)
            pen.curves([Curve(self.places[0], pointer.place)], pen.colours.selection, 1.4, AXIS)
