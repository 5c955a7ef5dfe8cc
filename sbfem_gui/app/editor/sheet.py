"""The model as it lies under the tools: its painting, the view of it, and the options that tools obey."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.theme import colours
from sbfem_gui.app.editor import highlight
from sbfem_gui.app.editor.painting import Painting, all_items
from sbfem_gui.app.editor.pen import Pen
from sbfem_gui.app.editor.site_painting import painting_of
from sbfem_gui.app.editor.snapping import REACH_PIXELS, on_grid
from sbfem_gui.app.editor.viewport import Viewport
from sbfem_gui.app.state.document import Document
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.chains import condition_chains, outline_chains, rigid_parts
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.entries import PARTS, entry
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model


class Sheet(QWidget):
    """What stands still is painted once into a pixmap, so a drag costs only what it moves."""

    def __init__(self, document: Document) -> None:
        super().__init__(
            mouseTracking=True, focusPolicy=Qt.FocusPolicy.StrongFocus, minimumWidth=300, minimumHeight=200
        )
        self.document, self.viewport = document, Viewport()
        self.material, self.support_kind, self.snaps_to_grid = "", "fixed", True
        self.wave_type: Literal["P", "SV", "SH"] = "SV"
        self.mesh: Mesh | None = None
        self.handles: list[tuple[complex, Item]] = []
        self._preview: Model | None = None
        self._moving: frozenset[Item] = frozenset()
        self._still: tuple[tuple[object, ...], QPixmap] | None = None
        self._keeps_fitted, self._geometry = True, document.model.geometry
        document.selection_changed.connect(self._on_selection)
        document.replaced.connect(self.fit)
        document.changed.connect(self._fit_new_geometry)

    def fit(self) -> None:
        self.set_viewport(self.viewport.fitted(self.document.sketch.bounds))
        self._keeps_fitted = True

    def hold_view(self) -> None:
        """From now on, a change of size no longer fits the model to the sheet."""
        self._keeps_fitted = False

    def zoom(self, factor: float) -> None:
        self.set_viewport(self.viewport.zoomed(factor, self.viewport.size / 2))

    def set_viewport(self, viewport: Viewport) -> None:
        self.viewport, self._keeps_fitted = viewport, False
        self.update()

    def show_preview(self, model: Model | None, names: frozenset[str] = frozenset(), item: Item | None = None) -> None:
        """Shows a model in which some points, or one item's handle, are being dragged."""
        if model is None:
            self._moving = frozenset()
        elif model.ground:
            self._moving = frozenset(all_items(model))  # Whatever moves uncovers something else.
        elif self._preview is None:
            self._moving = frozenset([item] if item and not names else _items_on(model, names))
        self._preview = model
        self.update()

    def edge_under(self, place: complex) -> EdgeName | None:
        return self.document.sketch.edge_near(place, REACH_PIXELS / self.viewport.scale)

    def in_grid_steps(self, offset: complex) -> complex:
        step = self.viewport.grid_step / (1 if self.snaps_to_grid else 100)
        return complex(on_grid(offset.real, step), on_grid(offset.imag, step))

    def paintEvent(self, event: QPaintEvent) -> None:
        still = self._still_layer()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, still)
            pen = Pen(painter, self.viewport)
            if self._preview:
                painting = painting_of(pen, self.document.sketch, self._preview)
                painting.draw(sorted(self._moving))
                self._draw_selection(painting, self._preview)
            self.paint_over(pen)
            pen.axis_labels()

    def paint_over(self, pen: Pen) -> None:
        """What changes with the cursor."""

    def _still_layer(self) -> QPixmap:
        sketch, ratio = self.document.sketch, self.devicePixelRatioF()
        key = (
            sketch,
            self.viewport,
            self._moving,
            self._preview is None,
            self.document.selection,
            self.mesh,
            colours(),
            ratio,
        )
        if self._still is None or self._still[0] != key:
            pixmap = QPixmap(self.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor(colours().paper))
            with QPainter(pixmap) as painter:
                painting = painting_of(Pen(painter, self.viewport), sketch, sketch.model)
                painting.pen.grid()
                painting.draw_axis()
                painting.draw(item for item in all_items(sketch.model) if item not in self._moving)
                if self._preview is None:
                    self.handles = list(painting.symbols.handles)
                    if self.mesh:
                        highlight.draw_mesh(painting.pen, self.mesh)
                    self._draw_selection(painting, sketch.model)
            self._still = key, pixmap
        return self._still[1]

    def _draw_selection(self, painting: Painting, model: Model) -> None:
        selection = self.document.selection
        highlight.draw_selection(painting, model, selection)
        if len(selection) == 1 and selection[0].kind in PARTS:
            highlight.draw_centre_aids(painting.pen, self.document.sketch, model, selection[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, size=complex(self.width(), self.height()))
        if self._keeps_fitted:
            self.fit()

    def _fit_new_geometry(self) -> None:
        before, self._geometry = self._geometry, self.document.model.geometry
        if before != self._geometry:
            self.fit()

    def _on_selection(self) -> None:
        """New subdomains take the material that was last looked at."""
        for item in self.document.selected("materials", *PARTS)[:1]:
            self.material = item.key if item.kind == "materials" else entry(self.document.model, item).material
        self.update()


def _items_on(model: Model, names: frozenset[str]) -> set[Item]:
    """What is drawn on any of these points. A footing is drawn on its body too."""
    chains = chain(outline_chains(model), condition_chains(model))
    items = {owner for owner, points in chains if names.intersection(points)}
    footings = enumerate(model.footings)
    return items | {Item("footings", index) for index, own in footings if items.intersection(rigid_parts(model, own))}
