"""Checks of the third dimension: the axis of a body of revolution, and motion along z."""

from __future__ import annotations

from collections.abc import Iterator

from sbfem_gui.geometry.curves import loop_points
from sbfem_gui.model.chains import Outlines, condition_chains, outline_chains, used_points
from sbfem_gui.model.checks.geometry import NEAR_MISS
from sbfem_gui.model.derived.restraints import vertices_under
from sbfem_gui.model.excitation import is_clamp, moves_along_z
from sbfem_gui.model.ground.shapes import all_shapes
from sbfem_gui.model.problems import Item, Problem, about
from sbfem_gui.model.topology import BONDING, PARALLEL, Topology
from sbfem_gui.model.values import Model, as_complex

HALF = "An axisymmetric model is drawn only to the right of its axis, x = 0, and is revolved about it."


def left_of_axis(model: Model) -> Iterator[Problem]:
    """What is drawn where a body of revolution has no section."""
    if not model.is_revolved:
        return
    points = {name: as_complex(model.points[name]) for name in sorted(used_points(model)) if name in model.points}
    limit = -0.1 * BONDING * max((point.real for point in points.values()), default=0.0)
    strays = [name for name, point in points.items() if point.real < limit]
    for name in strays:
        yield about(model, Item("points", name), f"lies at x = {points[name].real:g} m, left of the axis. {HALF}")
    outlines = Outlines(model)
    drawn = [(item, outlines.chain(names)) for item, names in outline_chains(model) if points.keys() >= set(names)]
    drawn += [(shape.item, shape.face[0]) for shape in all_shapes(model)] if model.ground else []
    for item, curves in () if strays else drawn:
        if any(point.real < limit for point in loop_points(curves)):
            yield about(model, item, f"reaches left of the axis. {HALF}")


def solid_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    if moves_along_z(model):
        what = "an axisymmetric model" if model.is_revolved else "anti-plane motion (a load or a motion along z)"
        if model.plane == "stress":
            yield Problem(f"Plane stress cannot be used with {what}. Choose plane strain, which stands for a solid.")
        if model.solver.scheme == "central-difference":
            yield Problem(f"The central-difference scheme cannot solve {what}. Use the spectral scheme.")
    for index, footing in enumerate(model.footings):
        item = Item("footings", index)
        if not model.is_revolved and (footing.torque or footing.polar_inertia):
            yield about(model, item, "has a torque or a polar inertia, which only an axisymmetric model can have.")
        if model.is_revolved and footing.reference and abs(footing.reference[0]) > topology.graph.tolerance:
            yield about(model, item, f"needs its reference point on the axis, not at x = {footing.reference[0]:g} m.")
    if model.is_revolved:
        yield from left_of_axis(model)
        yield from _pinholes(topology)
        yield from _rays_across_axis(topology)
        yield from _conditions_on_axis(topology)


def _pinholes(topology: Topology) -> Iterator[Problem]:
    vertex, point = min(enumerate(topology.graph.vertices), key=lambda pair: pair[1].real, default=(0, 0j))
    if 0 < point.real < NEAR_MISS * topology.size and vertex in topology.vertex_names:
        text = f"misses the axis by {point.real:.2g} m, so the solid has a narrow hole there. That is slow to solve."
        yield about(topology.model, Item("points", topology.vertex_names[vertex]), text, blocking=False)


def _rays_across_axis(topology: Topology) -> Iterator[Problem]:
    for far in topology.far_fields:
        if any(far.heading(point).real < -PARALLEL for c in topology.graph.curves(far.chain) for point in c.polyline()):
            advice = "Change its direction" if far.centre is None else "Move its centre onto the axis"
            yield about(topology.model, far.item, f"has rays that would cross the axis. {advice}.")


def _conditions_on_axis(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    for item, _ in condition_chains(model):
        entry = getattr(model, item.kind)[item.key]
        is_idle = topology.chains.get(item) == []
        if item.kind != "supports":
            if is_idle:
                yield about(model, item, "lies along the axis, which has no area. Move it off, or use a point force.")
        elif is_idle or topology.vertex_of.get(entry.ray) in topology.axis_rays:
            text = "lies along the axis, which needs no support and can carry no force."
            yield about(model, item, text if entry.is_moved else f"{text} It is left out.", entry.is_moved)
        elif (entry.ux or entry.uz) and not is_clamp(entry) and vertices_under(topology, item) & topology.axis_vertices:
            text = 'widens or twists its ring, but reaches the axis. To move it as a whole, give both "ux" and "uy".'
            yield about(model, item, text)
