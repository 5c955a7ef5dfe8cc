"""The display options beside the picture."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QWidget

from sbfem_gui.app.controls.entry_fields import NumberField, decimal_mark
from sbfem_gui.app.controls.form import Form, attribute
from sbfem_gui.app.controls.widgets import Label, column, configured, holding, scrolling
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.model.derived.symmetry import Mirror, mirror_lines
from sbfem_gui.model.edits.entries import PARTS
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.numbers import format_number, parse_number
from sbfem_gui.model.problems import InputError, Item, label
from sbfem_gui.results.display.view import COLOUR_MAPS, OVERLAYS, View


class DisplayPanel(QWidget):
    def __init__(self, viewing: Viewing) -> None:
        super().__init__()
        self.setFixedWidth(215)
        self._viewing = viewing
        self._key: object = None
        self._items: list[Item] = []
        self.form: Form[View] = Form(self._apply)
        self.parts = configured(QListWidget(), minimumHeight=70)
        self.parts.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.parts.itemChanged.connect(self._choose_parts)
        self._column = column(self.form, Label("Shown", bold=True), (self.parts, 1), margin=4)
        self.setLayout(column(scrolling(holding(self._column))))
        viewing.changed.connect(self._refresh)
        self._refresh()

    def _apply(self, _: str, edit: Callable[[View], View]) -> None:
        self._viewing.change(**vars(edit(self._viewing.view)))

    def _refresh(self) -> None:
        solution, view = self._viewing.solution, self._viewing.view
        model = solution.model if solution else None
        items = [Item(kind, index) for kind in PARTS for index in range(len(getattr(model, kind, ())))]
        names = [label(model, item) for item in items] if model else []
        mirrors = mirror_lines(solution.topology) if solution else []
        key = (names, mirrors, view.quantity.unit_of(view.part), self._viewing.is_in_time)
        with QSignalBlocker(self.parts):
            if key != self._key:
                self._key, self._items = key, items
                self._rebuild(mirrors, key[2], any(item.kind == "unbounded" for item in items))
                self.parts.clear()
                self.parts.addItems(names)
            for index, item in enumerate(items):
                self.parts.item(index).setCheckState(
                    Qt.CheckState.Unchecked if item in view.hidden else Qt.CheckState.Checked
                )
        self.form.refresh(view)

    def _rebuild(self, mirrors: list[Mirror], unit: str, has_far_field: bool) -> None:
        old, form = self.form, Form[View](self._apply)
        form.choice("Colours", COLOUR_MAPS, *attribute("colour_map"))
        for end, name in enumerate(("Lowest", "Highest")):
            get, put = self._limit(end)
            tip = "The end of the colour scale, in the unit that was shown, or else in the legend's."
            write = partial(format_number, unit=unit, digits=4, decimal=decimal_mark())
            form.field(
                name, NumberField(self._read_limit, write, form.committer(name, put), tip), get
            ).setPlaceholderText("automatic")
        tip = "A logarithmic colour scale shows faint motion too, as behind a trench."
        form.choice(
            "Levels",
            {0.0: "Linear", **{span: f"dB, over {span:g}" for span in (20.0, 40.0, 60.0)}},
            *attribute("decibels"),
            tip,
        )
        tip = "The drawn displacement over the true one."
        form.number("Scale", "", *attribute("magnification", SMALLEST_NUMBER), tip, blank="automatic")
        if has_far_field:
            form.number(
                "Far field", "m", *attribute("far_distance", 0), "How far beyond its boundary to show the far field."
            )
        for name, text in ({"marks": "Loads and probes"} | OVERLAYS).items():
            if name != "orbits" or not self._viewing.is_in_time:
                form.check(text, *attribute(name))
        for mirror in mirrors:
            form.check(f"Mirror about {mirror}", *_mirrored(mirror))
        self.form = form
        self._column.replaceWidget(old, form)
        old.hide()
        old.deleteLater()

    def _read_limit(self, text: str) -> float | None:
        view, picture = self._viewing.view, self._viewing.picture
        if not text.strip():
            return None
        value = parse_number(text, view.quantity.unit_of(view.part), decimal_mark())
        is_bare = text.strip()[-1] in "0123456789.," and bool(
            view.quantity.unit or view.quantity.in_percent or abs(value) >= 0.1
        )
        return value * picture.unit.size if picture and is_bare else value

    def _limit(self, end: int) -> tuple[Any, Any]:
        def put(view: View, value: float | None) -> View:
            if value is None:
                return replace(view, limits=None)
            low, high = view.limits or (self._viewing.picture.limits if self._viewing.picture else (-1e30, 1e30))
            limits = (low, value) if end else (value, high)
            if view.limits is None and low == -high and limits[0] < 0 < limits[1]:
                limits = (-abs(value), abs(value))  # Zero stays in the middle until the other end is set too.
            if limits[0] >= limits[1]:
                raise InputError("The lowest value must be below the highest.")
            return replace(view, limits=limits)

        return lambda view: view.limits[end] if view.limits else None, put

    def _choose_parts(self, _: QListWidgetItem) -> None:
        states = (self.parts.item(index).checkState() for index in range(len(self._items)))
        hidden = frozenset(item for item, state in zip(self._items, states) if state != Qt.CheckState.Checked)
        picture = self._viewing.picture
        if picture and hidden >= {picture.source.items[owner] for owner in set(picture.source.owners.tolist())}:
            self._refresh()  # The last one on show stays.
        else:
            self._viewing.change(hidden=hidden)


def _mirrored(mirror: Mirror) -> tuple[Any, Any]:
    def put(view: View, is_on: bool) -> View:
        others = tuple(other for other in view.mirrors if other.axis != mirror.axis)
        return replace(view, mirrors=(*others, mirror) if is_on else others)

    return lambda view: mirror in view.mirrors, put
