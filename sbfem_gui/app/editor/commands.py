"""Edits that act on the selection."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from sbfem_gui.app.state.document import Document
from sbfem_gui.mesh.preview import cells_as_subdomains
from sbfem_gui.model.edits import conditions, faces, far_fields, footings, removal
from sbfem_gui.model.edits.centres import best_centre
from sbfem_gui.model.edits.conform import EdgeName
from sbfem_gui.model.edits.entries import MADE, PARTS, assign_material, changed, last
from sbfem_gui.model.edits.figures import restacked
from sbfem_gui.model.edits.materials import add_material
from sbfem_gui.model.edits.points import bent
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import Item
from sbfem_gui.model.site_sketch import made_by_hand
from sbfem_gui.model.values import Material, Model


class Commands:
    def __init__(self, document: Document) -> None:
        self._document = document

    def _indices(self) -> list[int]:
        return [item.key for item in self._document.selected("subdomains")]

    def _on_edges(self, text: str, edit: Callable[[Model, list[EdgeName]], Model], kind: str) -> None:
        edges, sketch = [item.key for item in self._document.selected("edges")], self._document.sketch
        is_done = self._document.draw(text, lambda _: sketch.on_laid(lambda laid: edit(laid, sketch.laid_edges(edges))))
        if is_done and getattr(self._document.model, kind):
            self._document.select([last(self._document.model, kind)])

    def _on_each(self, text: str, kinds: tuple[str, ...], edit: Callable[[Model, Item], Model]) -> None:
        self._document.draw(text, lambda model: reduce(edit, self._document.selected(*kinds), model))

    def select_all(self) -> None:
        self._document.select(Item("subdomains", index) for index in range(len(self._document.model.subdomains)))

    def delete(self) -> None:
        self._document.draw("Delete", lambda model: removal.delete(model, self._document.selection))

    def merge(self) -> None:
        self._document.draw("Merge", lambda model: faces.merge(model, self._indices()))

    def straighten(self) -> None:
        self._on_each("Straighten", ("edges",), lambda model, item: settled(bent(model, item.key, 0.0), model))

    def best_centres(self) -> None:
        self._on_each("Put the centre at the best place", PARTS, best_centre)

    def automatic_centres(self) -> None:
        self._on_each(
            "Make the centre automatic", ("subdomains",), lambda model, item: changed(model, item, centre=None)
        )

    def split_into_cells(self) -> None:
        self._document.draw("Turn cells into subdomains", lambda model: cells_as_subdomains(model, self._indices()))

    def extend_to_infinity(self) -> None:
        self._document.draw("Extend to infinity", far_fields.extend_to_infinity)

    def restack(self, to_front: bool) -> None:
        indices = self._indices()
        self._document.draw("Change the order", lambda model: restacked(model, indices, to_front))
        first = len(self._document.model.subdomains) - len(indices) if to_front else 0
        self._document.select(Item("subdomains", first + place) for place in range(len(indices)))

    def make_by_hand(self) -> None:
        had_variants = self._document.model.variants
        self._document.select([])
        if self._document.draw("Turn the table into subdomains", made_by_hand) and had_variants:
            self._document.refused.emit("The variants went with the table, since they need it. Undo brings them back.")

    def add_far_field(self) -> None:
        self._on_edges("Add a far field", far_fields.add_far_fields, "unbounded")

    def add_load(self) -> None:
        self._on_edges("Add a load", conditions.add_edge_loads, "loads")

    def add_support(self, kind: str) -> None:
        self._on_edges(
            "Add a support", lambda model, edges: conditions.add_edge_supports(model, edges, kind), "supports"
        )

    def add_footing(self) -> None:
        self._on_edges("Add a footing", footings.add_footings, "footings")

    def make_rigid(self) -> None:
        before = self._document.model
        self._on_each("Make a rigid footing", ("subdomains",), footings.make_rigid)
        if self._document.model is not before:
            self._document.select([last(self._document.model, "footings")])

    def add_material(self, name: str, material: Material) -> None:
        """Selected subdomains take it."""
        model, name = add_material(self._document.model, name, material)
        self._document.apply("Add a material", lambda _: assign_material(model, self._document.selected(*MADE), name))
        self._document.select([Item("materials", name)])
