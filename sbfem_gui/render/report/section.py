"""The model as a labelled section."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from sbfem_gui.geometry.arrangement import face_contains, point_inside
from sbfem_gui.geometry.curves import coordinates, loop_points, unit
from sbfem_gui.geometry.planar_graph import Use
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.arrows import Arrow, load_arrows
from sbfem_gui.model.chains import condition_chains
from sbfem_gui.model.derived.probes import section_point
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.ground.shapes import Shape, all_shapes
from sbfem_gui.model.ground.strata import strata
from sbfem_gui.model.problems import Item, distinct_names
from sbfem_gui.model.site_sketch import works_bounds
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.render.colours import material_colour
from sbfem_gui.render.fonts import use_fonts_that_cover

INK, FAINT, LOAD, SUPPORT, PROBE = "#20242a", "#8a9099", "#c8372d", "#1d7a46", "#b96f00"
MOST_NAMES = 20
# Of the model's size: a load's arrows, and the height that a line of text needs.
ARROW, LINE = 0.035, 0.02


def section_figure(model: Model, topology: Topology) -> Figure:
    """`topology` has the model laid out."""
    low, high = _frame(model, topology)
    height = (high - low).imag / max((high - low).real, 1e-3 * topology.size)
    figure = Figure(figsize=(9, float(np.clip(7 * height + 1.4, 3, 7))), layout="constrained")
    section = _Section(figure.add_subplot(aspect="equal", xlabel="x (m)", ylabel="y (m)"), topology, low, high)
    section.fill()
    section.outline(has_rays=model.ground is None)
    section.draw_conditions()
    section.name_layers(model)
    section.name_parts(model)
    section.axes.spines[["top", "right"]].set_visible(False)
    if model.ground:
        low, high = low + topology.origin, high + topology.origin + 3j * ARROW * abs(high - low)
        section.axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    use_fonts_that_cover(figure)
    return figure


def _frame(model: Model, topology: Topology) -> tuple[complex, complex]:
    """Two corners, from the topology's origin. Of a site, only the ground round the works is worth showing."""
    low, _, high, _ = bounding_box(topology.graph.vertices)
    if model.ground:
        first, _, last, _ = (corner - topology.origin for corner in works_bounds(model))
        low = complex(max(low.real, first.real), max(low.imag, first.imag))
        high = complex(min(high.real, last.real), high.imag)
    return low, high


class _Section:
    """Places are measured from the topology's origin."""

    def __init__(self, axes: Any, topology: Topology, low: complex, high: complex) -> None:
        self.axes, self._topology, self._graph = axes, topology, topology.graph
        self._low, self._high, self._size = low, high, abs(high - low)

    def fill(self) -> None:
        model = self._topology.model
        colours = {name: material_colour(name, material) for name, material in model.materials.items()}
        for region in self._topology.regions:
            loops = (self._at(loop_points(self._graph.curves(loop))) for loop in region.loops)
            path = Path.make_compound_path(*(Path(np.vstack([loop, loop[0]]), closed=True) for loop in loops))
            self.axes.add_patch(
                PathPatch(path, facecolor=colours[entry(model, region.item).material], linewidth=0, alpha=0.6)
            )

    def outline(self, has_rays: bool) -> None:
        """Where one material meets itself there is nothing to see."""
        topology = self._topology
        for index, span in enumerate(self._graph.spans):
            sides = [topology.left_of.get(Use(index, forward)) for forward in (True, False)]
            if index in topology.axis_spans:
                self._line(span.curve.polyline(), INK, 0.8, linestyle="-.")
            elif None in sides:
                self._line(span.curve.polyline(), INK, 1.1)
            elif len({entry(topology.model, side).material for side in sides if side}) > 1:
                self._line(span.curve.polyline(), FAINT, 0.5)
        for far in topology.far_fields if has_rays else ():
            for start in (curve.point(step / 3) for curve in self._graph.curves(far.chain) for step in range(4)):
                self._line([start, start + 0.12 * topology.size * far.heading(start)], "#bbb", 0.7)

    def draw_conditions(self) -> None:
        topology = self._topology
        for arrow in load_arrows(topology, ARROW * self._size / 2):
            # A wave comes from below the part that is shown.
            bottom = complex(arrow.place.real, self._low.imag + 1.2 * ARROW * self._size)
            self._load(arrow._replace(place=bottom) if arrow.is_wave and topology.far_fields else arrow)
        for item, names in (pair for pair in condition_chains(topology.model) if pair[0].kind != "loads"):
            curves = self._graph.curves(topology.chains.get(item, []))
            for points in [curve.polyline() for curve in curves] or [[topology.outlines.point(names[0])]]:
                self._line(points, SUPPORT if item.kind == "supports" else INK, 3, marker="" if curves else "^")
        for probe, name in zip(topology.model.probes, distinct_names(topology.model.probes, "probes")):
            ends = [section_point(topology.model, end) - topology.origin for end in (probe.at, probe.to) if end]
            self._line(ends, PROBE, 1.2, marker="D", markersize=4)
            self._text(name, ends[0], (3, -10), color=PROBE)

    def name_layers(self, model: Model) -> None:
        """Beside the section, as many as there is room for."""
        topology, below = self._topology, np.inf
        for stratum in strata(model.ground) if model.ground else ():
            middle = (stratum.top - topology.origin.imag + max(stratum.base - topology.origin.imag, self._low.imag)) / 2
            if below - middle > LINE * self._size and middle > self._low.imag:
                name, below = model.layers[stratum.layer].material, middle
                self._text(
                    f"{name[:24]}, {shear_speed(model.materials[name]):.4g} m/s",
                    complex(self._high.real, middle),
                    (5, 0),
                    va="center",
                )

    def name_parts(self, model: Model) -> None:
        """Inside a part that has room, and otherwise over it."""
        size, shapes = self._size, dict[Item, Shape]()
        for shape in all_shapes(model):
            if not model.subdomains[shape.item.key].off:
                shapes.setdefault(shape.item, shape)
        names = distinct_names(model.subdomains, "subdomains")
        for item, shape in shapes.items() if len(shapes) <= MOST_NAMES else ():
            part, name = model.subdomains[item.key], names[item.key][:24]
            low, _, high, _ = (corner - self._topology.origin for corner in bounding_box(loop_points(shape.face[0])))
            text = name if part.void or part.material == name else f"{name} ({part.material[:24]})"
            has_room = (
                high.real - low.real > 0.45 * LINE * size * len(text) and high.imag - low.imag > 1.3 * LINE * size
            )
            inside = point_inside(shape.face)
            is_covered = any(face_contains(own.face, inside) for other, own in shapes.items() if other > item)
            if has_room and not part.building and not is_covered:
                self._text(text, inside - self._topology.origin, (0, 0), ha="center", va="center")
            else:
                top = complex((low.real + high.real) / 2, high.imag)
                self._text(text, top, (0, 14), ha="center", arrowprops={"arrowstyle": "-", "color": FAINT, "lw": 0.7})

    def _load(self, arrow: Arrow) -> None:
        """A force along z is a dot toward the reader, or a cross away."""
        x, y, z = arrow.direction
        if arrow.is_moment:
            self._text("↺" if y + z > 0 else "↻", arrow.place, (4, 4), color=LOAD)
            return
        if z:
            self._text("⊙" if z > 0 else "⊗", arrow.place, (0, 3), color=LOAD, ha="center")
        if x or y:
            tail = arrow.place - ARROW * self._size * unit(complex(x, y))
            self._line([tail, arrow.place], LOAD, 0)
            style = {"arrowstyle": "-|>", "color": LOAD, "lw": 0.9, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
            self.axes.annotate("", *self._at([arrow.place, tail]), arrowprops=style)

    def _at(self, points: Sequence[complex]) -> np.ndarray:
        return coordinates(np.array(points) + self._topology.origin)

    def _line(self, points: Sequence[complex], colour: str, width: float, **style: Any) -> None:
        self.axes.plot(*self._at(points).T, color=colour, linewidth=width, **style)

    def _text(self, text: str, place: complex, offset: tuple[float, float], **style: Any) -> None:
        options = {"textcoords": "offset points", "fontsize": 8, "parse_math": False, "annotation_clip": False}
        self.axes.annotate(text, self._at([place])[0], offset, **options, **style)
