"""What is drawn over the model: the selection, the aids for placing a centre, and the mesh."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sbfem_gui.app.controls.theme import translucent
from sbfem_gui.app.editor.painting import Painting
from sbfem_gui.app.editor.pen import DOTTED, Pen
from sbfem_gui.geometry.curves import Curve, loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.geometry.visibility import clearance, hidden_edges, kernel
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.edits.entries import MADE, entry
from sbfem_gui.model.edits.sketch import Sketch, best_place, outer_curves
from sbfem_gui.model.problems import Item
from sbfem_gui.model.values import Model, as_complex

MOST_NODES_DRAWN = 15_000
# The room that a node, the end of an element and a centre each need to be marked.
NODE_PIXELS, END_PIXELS, CENTRE_PIXELS = 7, 22, 8


def draw_selection(painting: Painting, model: Model, items: Sequence[Item]) -> None:
    pen, outlines, colour = painting.pen, painting.outlines, painting.pen.colours.selection
    for item in items:
        if item.kind in MADE:
            painting.fill(item, lambda opacity: translucent(colour, 0.3 * opacity))
            pen.curves(painting.outline(item), colour, 2.5)
        elif item.kind in ("edges", "arcs"):
            pen.curves([outlines.curve(*(item.key if item.kind == "edges" else entry(model, item).ends))], colour, 4)
        elif item.kind == "points":
            pen.dots([outlines.point(item.key)], colour, 11)
        elif item.kind != "materials":
            painting.symbols.draw(item, colour)


def centre_handle(model: Model, item: Item) -> complex | None:
    """An automatic centre has one too, at the best place, to drag. A shape on a layer table is dragged itself."""
    centre = entry(model, item).centre
    if centre:
        return as_complex(centre)
    return best_place(model, item.key) if item.kind == "subdomains" and not model.ground else None


def draw_centre_aids(pen: Pen, sketch: Sketch, model: Model, item: Item) -> None:
    """Where the centre may lie, its rays, and in red the edges that it cannot see."""
    is_given, centre, topology = bool(entry(model, item).centre), centre_handle(model, item), sketch.topology
    if centre is None:
        return
    if item.kind == "subdomains":
        curves = outer_curves(model, item.key)
    else:
        chain = next((far.chain for far in topology.far_fields if far.item == item), [])
        curves = [curve.shifted(topology.origin) for curve in topology.graph.curves(chain)]
    if not curves:
        return
    allowed = kernel(curves, bounding_box(loop_points(curves), 0.0 if item.kind == "subdomains" else topology.size / 2))
    pen.fill(allowed, translucent(pen.colours.good, 0.16))
    if is_given:
        ends = [curve.point(index / 4) for curve in curves for index in range(5 if len(curves) < 30 else 1)]
        pen.curves([Curve(centre, end) for end in ends], translucent(pen.colours.selection, 0.8), 1, DOTTED)
        if item.kind == "subdomains":
            hidden = [curves[index] for index in hidden_edges(curves, centre, topology.graph.tolerance)]
        else:
            hidden = [curve for curve in curves if clearance(curve, centre) <= topology.graph.tolerance]
        pen.curves(hidden, pen.colours.error, 5)
    pen.target(centre, pen.colours.selection, is_given)


def draw_mesh(pen: Pen, mesh: Mesh) -> None:
    partition, origin, colour = mesh.partition, mesh.partition.topology.origin, pen.colours.selection
    cuts = partition.skeleton.curves[len(partition.topology.graph.spans) :]
    pen.curves((curve.shifted(origin) for curve in cuts), translucent(colour, 0.7))
    # Marks that are closer than they are large would only hide the part that they are in.
    nodes, lengths = (
        mesh.points[mesh.element_nodes] + origin,
        np.abs(np.diff(mesh.points[mesh.element_nodes[:, [0, -1]]]))[:, 0],
    )
    if len(mesh.points) <= MOST_NODES_DRAWN:
        pen.dots(nodes[lengths > pen.pixels(NODE_PIXELS * mesh.order), 1:-1].ravel().tolist(), colour, 2.2)
        pen.dots(nodes[lengths > pen.pixels(END_PIXELS)][:, [0, -1]].ravel().tolist(), colour, 4.2)
        roomy = (cell for cell in partition.cells if not cell.is_far and cell.ray_range[0] > pen.pixels(CENTRE_PIXELS))
        centres, arms = [cell.centre + origin for cell in roomy], (pen.pixels(3), pen.pixels(3) * 1j)
        pen.curves((Curve(centre - arm, centre + arm) for centre in centres for arm in arms), pen.colours.load)
