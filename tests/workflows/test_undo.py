"""Any sequence of edits can be undone, redone, saved and opened."""

from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QObject

from sbfem_gui.app.state.document import Document
from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.geometry.curves import circle, polygon
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.checks.entries import unknown_points
from sbfem_gui.model.edits import (
    conditions,
    copies,
    entries,
    faces,
    far_fields,
    figures,
    layers,
    parameters,
    points,
    removal,
)
from sbfem_gui.model.edits.footings import add_footings, make_rigid
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.problems import Item
from sbfem_gui.model.site_sketch import made_by_hand
from sbfem_gui.model.values import as_pair
from tests.builders import case

PLACES = st.builds(complex, st.integers(-4, 12), st.integers(-12, 4)).map(lambda place: 10 * place)


def site_edits(model, data):
    (a, b), layer = (data.draw(PLACES) / 4 for _ in range(2)), data.draw(st.integers(0, len(model.layers) - 1))
    edits = [
        lambda m: faces.add_outline(m, polygon(bounding_box([a, b]))),
        lambda m: faces.add_outline(m, circle(a, 5)),
        lambda m: figures.add_figure(m, figures.building_between(a, b)),
        lambda m: figures.add_figure(m, figures.piles_between(a, b)),
        lambda m: layers.with_surface(m, [a, b]),
        lambda m: layers.with_layer_above(m, layer),
        lambda m: layers.with_thickness(m, layer, abs(a)),
        lambda m: removal.delete(m, [Item("layers", layer)]),
        lambda m: parameters.with_parameter(m, "depth", abs(b)),
        parameters.add_variant,
        made_by_hand,
    ]
    if not model.subdomains:
        return edits
    shape = Item("subdomains", data.draw(st.integers(0, len(model.subdomains) - 1)))
    return [
        *edits,
        lambda m: points.dropped(points.shifted(m, [shape], b), m),
        lambda m: copies.copied(m, [shape.key], a),
        lambda m: removal.delete(m, [shape]),
        lambda m: entries.changed(m, shape, off=True),
    ]


def possible_edits(document, data):
    if document.model.ground:
        return site_edits(document.model, data)
    sketch, (a, b, c) = document.sketch, (data.draw(PLACES) for _ in range(3))
    edits = [
        lambda m: faces.add_outline(m, polygon(bounding_box([a, b]))),
        lambda m: faces.add_outline(m, polygon([a, b, c])),
        lambda m: faces.add_outline(m, circle(a, 20)),
        lambda m: faces.split_along(m, a, b),
        lambda m: conditions.add_probe(m, as_pair(a), as_pair(b)),
        lambda m: replace(m, frequencies=(abs(a), 0.1)),
        far_fields.extend_to_infinity,
    ]
    if not sketch.model.subdomains or not sketch.edges:
        return edits
    edge, parts = data.draw(st.sampled_from(sorted(sketch.edges))), range(len(sketch.model.subdomains))
    chosen, name = (
        data.draw(st.lists(st.sampled_from(parts), min_size=1, max_size=3, unique=True)),
        data.draw(st.text(max_size=5)),
    )
    return [
        *edits,
        lambda m: points.dropped(points.moved(m, {edge[0]: a}), m),
        lambda m: points.dropped(points.shifted(m, [Item("edges", edge)], b / 10), m),
        lambda m: points.insert_point(m, edge, a)[0],
        lambda m: settled(points.bent(m, edge, a.real / 50), m),
        lambda m: faces.merge(m, chosen),
        lambda m: copies.copied(m, chosen, a),
        lambda m: copies.mirrored(m, chosen, a, b, keeps_original=c.real > 0),
        lambda m: removal.delete(m, [Item("subdomains", chosen[0])]),
        lambda m: removal.delete(m, [Item("points", edge[0])]),
        lambda m: removal.delete(m, [Item("edges", edge)]),
        lambda m: conditions.add_edge_loads(m, [edge]),
        lambda m: conditions.add_edge_supports(m, [edge], "symmetry"),
        lambda m: add_footings(m, [edge]),
        lambda m: make_rigid(m, Item("subdomains", len(m.subdomains) - 1)),
        lambda m: far_fields.add_far_fields(m, [edge]),
        lambda m: entries.renamed(m, Item("points", edge[1]), name),
    ]


@settings(max_examples=120)
@given(st.data(), st.sampled_from(["halfspace", "column-differences", "tunnel", "layer", "railway-table"]))
def test_edits_undone_restore_the_model_and_saving_changes_nothing(qapp, data, start):
    owner = QObject()
    document = Document(owner)
    document.reset(case(start))
    versions = [document.model]
    for _ in range(8):
        document.draw("Edit", data.draw(st.sampled_from(possible_edits(document, data))))
        assert not list(unknown_points(document.model))
        assert from_text(to_text(document.model)) == document.model
        if document.history.count() == len(versions):
            versions.append(document.model)
    for version in reversed(versions):
        assert document.model == version
        document.history.undo()
    assert document.model == case(start)
    assert not document.is_modified
    document.history.go_to(document.history.count())
    assert document.model == versions[-1]
