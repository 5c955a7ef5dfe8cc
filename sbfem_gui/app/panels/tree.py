"""The model as a list of its parts, in step with the selection."""

from __future__ import annotations

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QAbstractItemView, QTreeWidget, QTreeWidgetItem

from sbfem_gui.app.controls.theme import material_colour
from sbfem_gui.app.controls.widgets import configured
from sbfem_gui.app.state.document import Document
from sbfem_gui.model.numbers import format_number
from sbfem_gui.model.problems import NOUNS, Item
from sbfem_gui.model.values import Load, Model, Support, as_complex

BRANCHES = {
    "materials": "Materials",
    "subdomains": "Subdomains",
    "unbounded": "Far fields",
    "loads": "Loads",
    "supports": "Supports",
    "footings": "Footings",
    "probes": "Probes",
    "points": "Points",
}
MOST_ROWS = 5000


class ModelTree(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, headerHidden=True, uniformRowHeights=True, indentation=14, minimumHeight=90)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._document = document
        self.branches = {kind: QTreeWidgetItem(self, [title]) for kind, title in BRANCHES.items()}
        self.rows: dict[Item, QTreeWidgetItem] = {}
        self._listed: dict[str, list[tuple[Item, str, str]]] = {}
        for kind, branch in self.branches.items():
            branch.setFlags(Qt.ItemFlag.ItemIsEnabled)
            branch.setExpanded(kind != "points")
        self.itemSelectionChanged.connect(self._choose)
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
                branch.setText(0, f"{BRANCHES[kind]} ({len(getattr(model, kind))})")
                branch.setHidden(not entries and kind not in ("materials", "subdomains"))

    def _fill(self, kind: str, entries: list[tuple[Item, str, str]]) -> None:
        self.rows = {item: row for item, row in self.rows.items() if item.kind != kind}
        self.branches[kind].takeChildren()
        swatches = {colour: _swatch(colour) for colour in {colour for *_, colour in entries}}
        for item, text, colour in entries:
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


def _entries(model: Model, kind: str) -> list[tuple[Item, str, str]]:
    """Each row's item, text and colour."""
    entries = getattr(model, kind)
    if kind in ("materials", "points"):
        named = list(entries)[:MOST_ROWS]
        return [
            (Item(kind, name), name, material_colour(model, name).name() if kind == "materials" else "")
            for name in named
        ]
    colours = {name: material_colour(model, name).name() for name in model.materials}
    return [
        (
            Item(kind, index),
            _describe(entry) or f"{NOUNS[kind]} {index + 1}",
            colours.get(getattr(entry, "material", ""), ""),
        )
        for index, entry in enumerate(entries[:MOST_ROWS])
    ]


def _describe(entry: object) -> str:
    if isinstance(entry, Load):
        size = (
            entry.pressure if entry.pressure is not None else abs(as_complex(entry.traction or entry.force or (0, 0)))
        )
        return f"{format_number(size, 'N/m' if entry.at else 'Pa', 4)} {place_of(entry)}"
    if isinstance(entry, Support):
        kind = (
            "motion"
            if entry.ux or entry.uy
            else "fixed"
            if None not in (entry.ux, entry.uy)
            else "uy = 0"
            if entry.ux is None
            else "ux = 0"
        )
        return f"{kind} {place_of(entry)}"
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
