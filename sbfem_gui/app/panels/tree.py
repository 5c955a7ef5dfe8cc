"""The model as a list of its parts, in step with the selection."""

from __future__ import annotations

import math
from typing import NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QAbstractItemView, QTreeWidget, QTreeWidgetItem

from sbfem_gui.app.controls.theme import colour_of
from sbfem_gui.app.controls.widgets import configured
from sbfem_gui.app.editor.wave_symbol import describe_wave
from sbfem_gui.app.state.document import Document
from sbfem_gui.model.edits.entries import changed
from sbfem_gui.model.excitation import is_clamp, prescribed
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.problems import NOUNS, Item
from sbfem_gui.model.values import Layer, Load, Model, Support, Wave

BRANCHES = {
    "layers": "Layers",
    "materials": "Materials",
    "subdomains": "Subdomains",
    "unbounded": "Far fields",
    "loads": "Loads",
    "supports": "Supports",
    "footings": "Footings",
    "waves": "Waves",
    "probes": "Probes",
    "points": "Points",
}
MOST_ROWS = 5000
MOST_LAYERS_SHOWN = 6


class _Row(NamedTuple):
    item: Item
    text: str
    colour: str
    has_tick: bool = False


class ModelTree(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, headerHidden=True, uniformRowHeights=True, indentation=14, minimumHeight=90)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._document = document
        self.branches = {kind: QTreeWidgetItem(self, [title]) for kind, title in BRANCHES.items()}
        self.rows: dict[Item, QTreeWidgetItem] = {}
        self._listed: dict[str, list[_Row]] = {}
        for kind, branch in self.branches.items():
            branch.setFlags(Qt.ItemFlag.ItemIsEnabled)
            branch.setExpanded(kind != "points")
        self.itemSelectionChanged.connect(self._choose)
        self.itemChanged.connect(self._switch)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._show_selection)

    def _refresh(self) -> None:
        model = self._document.model
        with QSignalBlocker(self):
            for kind, branch in self.branches.items():
                entries = _entries(model, kind)
                if entries != self._listed.get(kind):
                    self._listed[kind] = entries
                    self._fill(kind, entries)
                title = "Shapes" if model.ground and kind == "subdomains" else BRANCHES[kind]
                branch.setText(0, f"{title} ({len(entries if kind == 'materials' else getattr(model, kind))})")
                branch.setHidden(not entries and kind not in ("materials", "subdomains"))
                if kind == "layers":
                    branch.setExpanded(len(entries) <= MOST_LAYERS_SHOWN)
            for item, row in self.rows.items() if model.ground else ():
                if item.kind == "subdomains":
                    row.setCheckState(
                        0, Qt.CheckState.Unchecked if model.subdomains[item.key].off else Qt.CheckState.Checked
                    )

    def _switch(self, row: QTreeWidgetItem) -> None:
        item, is_off = (
            next(item for item, own in self.rows.items() if own is row),
            row.checkState(0) == Qt.CheckState.Unchecked,
        )
        self._document.apply(
            "Switch a shape off" if is_off else "Switch a shape on", lambda model: changed(model, item, off=is_off)
        )

    def _fill(self, kind: str, entries: list[_Row]) -> None:
        self.rows = {item: row for item, row in self.rows.items() if item.kind != kind}
        self.branches[kind].takeChildren()
        swatches = {colour: _swatch(colour) for colour in {row.colour for row in entries}}
        for item, text, colour, _ in entries:
            self.rows[item] = QTreeWidgetItem([text])
            self.rows[item].setIcon(0, swatches[colour])
        self.branches[kind].addChildren([self.rows[item] for item, *_ in entries])

    def _choose(self) -> None:
        self._document.select([item for item, row in self.rows.items() if row.isSelected()])

    def _show_selection(self) -> None:
        rows = [self.rows[item] for item in self._document.selection if item in self.rows]
        selection = QItemSelection()
        for index in map(self.indexFromItem, rows):
            selection.select(index, index)
        with QSignalBlocker(self):
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows and not self._document.selected("points"):
            self.scrollToItem(rows[0])


def _entries(model: Model, kind: str) -> list[_Row]:
    """A material that only layers have is listed as those."""
    entries, colours = getattr(model, kind), {name: colour_of(model, name).name() for name in model.materials}
    if kind == "points":
        return [_Row(Item(kind, name), name, "") for name in list(entries)[:MOST_ROWS]]
    if kind == "materials":
        listed = {layer.material for layer in model.layers} - {part.material for part in model.subdomains}
        return [_Row(Item(kind, name), name, colours[name]) for name in list(entries)[:MOST_ROWS] if name not in listed]
    has_tick = kind == "subdomains" and model.ground is not None
    return [
        _Row(
            Item(kind, index),
            _describe(model, own) or f"{NOUNS[kind]} {index + 1}",
            colours.get(getattr(own, "material", ""), ""),
            has_tick,
        )
        for index, own in enumerate(entries[:MOST_ROWS])
    ]


def _describe(model: Model, entry: object) -> str:
    if isinstance(entry, Load):
        size = entry.pressure if entry.pressure is not None else math.hypot(*(entry.traction or entry.force or ()))
        return f"{format_number(size, model.total('N') if entry.at else 'Pa', 4)} {place_of(entry)}"
    if isinstance(entry, Wave):
        return describe_wave(entry)
    if isinstance(entry, Layer):
        return f"{entry.material}, {'no base' if entry.thickness is None else f'{entry.thickness:g} m'}"
    if isinstance(entry, Support):
        held = " = ".join([*(f"u{'xyz'[component]}" for component in prescribed(entry)), "0"])
        return f"{'motion' if entry.is_moved else 'fixed' if is_clamp(entry) else held} {place_of(entry)}"
    return getattr(entry, "name", "")


def place_of(entry: Load | Support) -> str:
    if entry.along:
        return "on " + "–".join(entry.along if len(entry.along) < 7 else (*entry.along[:3], "…", entry.along[-1]))
    return f"at {entry.at}" if entry.at else f"on the ray from {getattr(entry, 'ray', '')}"


def _swatch(colour: str) -> QIcon:
    if not colour:
        return QIcon()
    pixmap = QPixmap(24, 24)
    pixmap.fill(colour)
    return QIcon(pixmap.scaled(12, 12))
