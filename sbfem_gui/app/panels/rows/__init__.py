"""The rows that each kind of item has in Properties."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sbfem_gui.app.controls.form import attribute
from sbfem_gui.app.panels.rows.common import ModelForm, material_choice
from sbfem_gui.app.panels.rows.conditions import footing_rows, load_rows, probe_rows, support_rows
from sbfem_gui.app.panels.rows.curves import curves_rows
from sbfem_gui.app.panels.rows.materials import ground_rows, layer_rows, material_rows, notes_on_constants
from sbfem_gui.app.panels.rows.parts import edge_rows, far_field_rows, point_rows, subdomain_rows
from sbfem_gui.app.panels.rows.waves import wave_rows
from sbfem_gui.app.state.document import Document
from sbfem_gui.model.edits.entries import MADE
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model

SOLIDS = {"strain": "Plane strain", "stress": "Plane stress", "axisymmetric": "Axisymmetric"}
LONG = "Loads and results are per metre of thickness."
ROUND = "The drawing is revolved about x = 0. Forces and masses are totals."


def _solid_of(model: Model) -> str:
    return model.geometry if model.is_revolved and model.plane == "strain" else model.plane


def _as_solid(model: Model, solid: Any) -> Model:
    is_revolved = solid == "axisymmetric"
    return replace(model, geometry=solid if is_revolved else "plane", plane="strain" if is_revolved else solid)


def _remind(document: Document, before: Model) -> None:
    if (model := document.model).geometry != before.geometry:
        document.hinted.emit(
            f"Check the forces and masses: the same numbers are now in {model.total('N')} and {model.total('kg')}."
        )


def fill(form: ModelForm, document: Document, choose_table: Callable[[], object]) -> None:
    model, selection = document.model, document.selection
    if not selection:
        form.text("Title", *attribute("title"))
        tip = "Plane strain for long structures and ground, plane stress for thin plates, axisymmetric for round ones."
        choice = form.choice("Solid", SOLIDS, _solid_of, _as_solid, tip)
        if model.loads or model.footings:
            choice.activated.connect(lambda: _remind(document, model))
        if model.ground:
            ground_rows(form)
        form.note(f"Select something in the drawing or the tree to change it. {ROUND if model.is_revolved else LONG}")
    elif len(selection) == 1 and document.selected("materials", "layers"):
        (layer_rows if selection[0].kind == "layers" else material_rows)(form, model, selection[0])
        curves_rows(form, model, selection[0], choose_table)
        notes_on_constants(form, selection[0])
    elif len(selection) == 1:
        _FORMS[selection[0].kind](form, model, selection[0])
    elif parts := document.selected(*MADE):
        material_choice(form, model, parts)
    if document.selected("edges"):
        form.note("Right-click for a load, a support, a footing or a far field on the selected edges.")


_FORMS: dict[str, Callable[[ModelForm, Model, Item], None]] = {
    "points": point_rows,
    "edges": edge_rows,
    "arcs": edge_rows,
    "subdomains": subdomain_rows,
    "unbounded": far_field_rows,
    "loads": load_rows,
    "supports": support_rows,
    "footings": footing_rows,
    "waves": wave_rows,
    "probes": probe_rows,
}
