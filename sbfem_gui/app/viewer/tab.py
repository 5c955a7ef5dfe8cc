"""The Field tab: the picture and its controls."""

from __future__ import annotations

import sys
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QMenu, QStackedWidget, QWidget

from sbfem_gui.app.controls.widgets import Choice, Label, action, column, holding, push_button, row, tool_button
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import POLL_MILLISECONDS
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer import opengl
from sbfem_gui.app.viewer.cutting import CutBar
from sbfem_gui.app.viewer.display import DisplayPanel
from sbfem_gui.app.viewer.player import Player
from sbfem_gui.app.viewer.readout import Readout
from sbfem_gui.app.viewer.selectors import (
    beside_button,
    field_selector,
    frequency_selector,
    stale_banner,
    variant_selector,
)
from sbfem_gui.model.edits.conditions import add_probe
from sbfem_gui.model.edits.entries import last
from sbfem_gui.model.values import Model, Vector
from sbfem_gui.render.camera import STANDARD_VIEWS
from sbfem_gui.render.shot import Shot
from sbfem_gui.results.display.probing import as_pinned, folded
from sbfem_gui.results.display.view import SHAPES, parts_of
from sbfem_gui.results.sampling import SHARES

if TYPE_CHECKING:
    from sbfem_gui.app.viewer.stage import Stage


class FieldTab(QWidget):
    def __init__(self, document: Document, solving: Solving, viewing: Viewing) -> None:
        super().__init__()
        self._document, self._viewing = document, viewing
        self.variant = variant_selector(solving)
        self.stage: Stage | None = None
        self.placeholder = Label(tone="faint")
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.placeholder)
        self.player, self.readout, self.display = Player(viewing), Readout(document, viewing), DisplayPanel(viewing)
        self.banner, self._busy = stale_banner(solving), Label("Working…", "faint", wraps=False)
        self.stop = push_button("Stop", viewing.stop, "Stop making this picture")
        self.cutting = CutBar(viewing)
        self._top = holding(self._top_row(solving))
        middle = row((self._stack, 1), self.display), 1
        bottom = column(self.player, row((self.readout, 1), self._busy, self.stop))
        self.setLayout(column(self._top, self.banner, self.cutting, middle, bottom, margin=4))
        self.display.hide()
        self._show_work(False)
        self.addAction(action(self, "Play or pause", self.player.button.click, "Space"))
        self._shown: tuple[object, ...] = ()
        viewing.changed.connect(self._show_choices)
        viewing.picture_changed.connect(self._show_picture)
        viewing.phase_changed.connect(self._show_phase)
        viewing.task.busy_changed.connect(self._show_work)
        viewing.task.progressed.connect(
            lambda done: self._busy.setText("Working…" + f" {100 * done:.0f} %" * (done > 0))
        )
        document.changed.connect(self._show_picture)
        document.replaced.connect(self.player.start_afresh)
        solving.task.progressed.connect(self._prepare_stage)
        self._show_choices()

    def shot(self) -> Shot | None:
        """What an export draws: the picture as it is framed now."""
        picture, stage = self._viewing.picture, self.stage
        if picture is None:
            return None
        camera, direction = (stage.scene.chosen_camera, stage.direction) if stage else (None, "")
        return Shot(self._viewing.subjects, picture.view, camera=camera, direction=direction)

    def close_stage(self) -> None:
        self.player.play(False)
        if self.stage:
            self.stage.plotter.close()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_picture()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._shown = ()
            self._show_picture()
        return super().event(event)

    def _top_row(self, solving: Solving) -> QLayout:
        viewing = self._viewing
        self.field, self.frequency = field_selector(viewing), frequency_selector(viewing)
        self.part = Choice(
            {}, lambda part: viewing.change(part=part), "The value at each instant, or one that stands for them all"
        )
        tip = "The free field is that of level ground with nothing in it. The scattered field is the rest."
        self.share = Choice(
            {name: name.capitalize() for name in SHARES}, lambda share: viewing.change(share=share), tip
        )
        self.shape = Choice(
            SHAPES, lambda shape: viewing.change(shape=shape), "A solid, or its section: flat, deformed or raised"
        )
        self.section = tool_button("square-outline", "Show the flat section, or the solid again", self._flip)
        self.cut = tool_button("box-cutter", "Cut the solid open with a plane")
        self.cut.clicked.connect(self.cutting.switch)
        self.beside = beside_button(solving, viewing)
        self.pin = tool_button("map-marker-plus-outline", "Pin probes: click for a point, drag for a line")
        self.options = tool_button("tune", "Colours, scale, far field, mirror and overlays", text="Display")
        for button in (self.section, self.cut, self.pin, self.options):
            button.setCheckable(True)
        self.pin.toggled.connect(self._set_pinning)
        self.options.toggled.connect(self.display.setVisible)
        self.views, self.camera = tool_button("cube-outline", "Standard views"), tool_button("camera-outline", "Export")
        self.views.setMenu(QMenu(self.views))
        self.views.menu().addActions([action(self, name, partial(self.look, name)) for name in STANDARD_VIEWS])
        self.camera.setMenu(QMenu(self.camera))
        choices = (
            (self.field.shrinkable(11), 3),
            (self.part.shrinkable(5), 2),
            self.share,
            self.shape,
            self.frequency,
        )
        buttons = self.section, self.cut, self.pin, self.views, self.camera, self.options
        return row(self.variant, self.beside, *choices, None, *buttons)

    def _show_work(self, is_busy: bool) -> None:
        self._busy.setText("Working…")
        self._busy.setVisible(is_busy)
        self.stop.setVisible(is_busy and self._viewing.picture is None)

    def _flip(self) -> None:
        self._viewing.change(shape="solid" if self._viewing.view.shape == "flat" else "flat")

    def _show_choices(self) -> None:
        view, model = self._viewing.view, self._viewing.solution.model if self._viewing.solution else Model()
        self.part.set_options({part: text.capitalize() for part, text in parts_of(model, view.quantity).items()})
        self.share.show_value(view.share)
        self.share.setVisible(bool(model.waves) and view.quantity.soil is None)
        self.frequency.setVisible(not model.signal)
        self.part.show_value(view.part)
        self.part.setVisible(not view.quantity.is_still)
        self.shape.show_value(view.shape)
        self.section.setChecked(view.shape == "flat")
        self.cut.setChecked(bool(view.cut) and view.shape == "solid")
        self._top.setEnabled(self._viewing.solution is not None)

    def _show_picture(self) -> None:
        picture, subjects = self._viewing.picture, self._viewing.subjects
        self.player.setEnabled(picture is not None and opengl.has_opengl())
        if picture is None or not opengl.has_opengl():
            waiting = self._viewing.message or "Press Solve to see the field."
            self.placeholder.setText(waiting if opengl.has_opengl() else opengl.MISSING)
            self._stack.setCurrentWidget(self.placeholder)
        elif self.isVisible() and (
            self._shown != (picture, subjects) or self._stack.currentWidget() is self.placeholder
        ):
            self._shown, stage = (picture, subjects), self._make_stage()
            self._stack.setCurrentWidget(stage)
            stage.show_pictures(self._viewing.pictures, subjects, self._viewing.phase)

    def _prepare_stage(self) -> None:
        """While the first solve runs, so that the first picture need not wait for it."""
        if not self.stage and opengl.has_opengl() and hasattr(sys.modules.get(f"{__package__}.stage"), "Stage"):
            stage = self._make_stage()
            QTimer.singleShot(POLL_MILLISECONDS, stage, stage.warm_up)

    def _make_stage(self) -> Stage:
        if self.stage is None:
            from sbfem_gui.app.viewer.stage import Stage

            self.stage = Stage()
            self.stage.is_pinning = self.pin.isChecked()
            self.stage.hovered.connect(self.readout.hover)
            self.stage.pinned.connect(self._pin)
            self.stage.cut_dragged.connect(self.cutting.move_to)
            self._stack.addWidget(self.stage)
        return self.stage

    def _show_phase(self) -> None:
        if self.stage and self.stage.isVisible():
            self.stage.set_phase(self._viewing.phase)

    def look(self, direction: str) -> None:
        if self.stage:
            self.stage.look(direction)

    def _set_pinning(self, is_pinning: bool) -> None:
        if self.stage:
            self.stage.is_pinning = is_pinning
            self.stage.plotter.setCursor(Qt.CursorShape.CrossCursor if is_pinning else Qt.CursorShape.ArrowCursor)

    def _pin(self, start: Vector, end: Vector | None) -> None:
        solution = self._viewing.solution
        if solution is None:
            return
        topology, mirrors = solution.topology, self._viewing.view.mirrors
        places, crossed = zip(*(folded(topology, point, mirrors) for point in (start, end) if point is not None))
        if crossed[0] != crossed[-1]:
            self._document.refused.emit("A line cannot cross the mirror. Pin it in one half.")
            return
        ends = [as_pinned(topology, place) for place in places]
        self._document.apply("Pin a probe", lambda model: add_probe(model, *ends))
        self._document.select([last(self._document.model, "probes")])
        if crossed[0]:
            self._document.hinted.emit("Pinned at its mirror image, in the modelled half. Some components change sign.")
