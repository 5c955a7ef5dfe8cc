"""The rows that each kind of item has in Properties."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from sbfem_gui.app.controls.form import Form, attribute, within
from sbfem_gui.app.panels.tree import place_of
from sbfem_gui.app.state.document import Document
from sbfem_gui.geometry.curves import loop_area
from sbfem_gui.model.chains import Outlines, loops_of, rigid_parts
from sbfem_gui.model.derived.footings import describe_masses
from sbfem_gui.model.edits import materials
from sbfem_gui.model.edits.centres import best_centre
from sbfem_gui.model.edits.conditions import PRESSURE
from sbfem_gui.model.edits.entries import PARTS, assign_material, changed, entry, renamed, with_entry
from sbfem_gui.model.edits.footings import make_flexible
from sbfem_gui.model.edits.points import bent, dropped, moved
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.material_entries import ALTERNATIVES, material_complaints
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import InputError, Item, capitalised
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, as_complex, as_pair

ModelForm = Form[Model]
DAMPING = (
    "Hysteretic: moduli are multiplied by 1 + 2iζ at every frequency. 0.05 is 5 % of critical, a loss factor of 0.1."
)
CONSTANTS = {"young": "E", "poisson": "ν", "shear_speed": "Vs", "pressure_speed": "Vp"}
PHASE = "It is multiplied by exp(i·phase), so a positive phase leads."


def fill(form: ModelForm, document: Document) -> None:
    model, selection = document.model, document.selection
    if not selection:
        form.text("Title", *attribute("title"))
        tip = "Plane strain for long structures and ground; plane stress for thin plates."
        form.choice("Plane", {"strain": "Plane strain", "stress": "Plane stress"}, *attribute("plane"), tip)
        form.note(
            "Select something in the drawing or the tree to change it. Loads and results are per metre of thickness."
        )
    elif len(selection) == 1:
        _FORMS[selection[0].kind](form, model, selection[0])
    elif parts := document.selected(*PARTS):
        _material_choice(form, model, parts)
    if document.selected("edges"):
        form.note("Right-click for a load, a support, a footing or a far field on the selected edges.")


def _field(item: Item, key: str, low: float | None = None) -> tuple[Any, Any]:
    return lambda model: getattr(entry(model, item), key), lambda model, new: changed(
        model, item, **{key: within(new, low, None)}
    )


def _name(form: ModelForm, item: Item) -> None:
    form.text(
        "Name",
        lambda model: item.key if isinstance(item.key, str) else entry(model, item).name,
        lambda model, name: renamed(model, item, name),
    )


def _material_choice(form: ModelForm, model: Model, items: Sequence[Item]) -> None:
    def shared(model: Model) -> str | None:
        names = {entry(model, item).material for item in items}
        return names.pop() if len(names) == 1 else None

    def assign(model: Model, name: str) -> Model:
        return assign_material(
            model if name in model.materials else materials.add_material(model, name, LIBRARY[name])[0], items, name
        )

    options = {name: name for name in model.materials} | {
        name: f"{name} (library)" for name in LIBRARY if name not in model.materials
    }
    form.choice("Material", options, shared, assign, "Select a material in the tree to change its properties.")


def _material(form: ModelForm, _: Model, item: Item) -> None:
    def put(name: str) -> Callable[[Model, float], Model]:
        return lambda model, new: with_entry(
            model, item, materials.with_constant(entry(model, item), name, new, model.plane)
        )

    def direct(name: str) -> tuple[Any, Any]:
        return _field(item, name)[0], put(name)

    def speed(name: str) -> tuple[Any, Any]:
        def get(model: Model) -> float | None:
            if any(material_complaints(material := entry(model, item))):
                return None
            return shear_speed(material) if name == "shear_speed" else pressure_speed(material, model.plane)

        return get, put(name)

    def held(model: Model) -> str:
        first, second = (CONSTANTS[names[names[1] in entry(model, item).given]] for names in ALTERNATIVES)
        return f"{first} and {second} stay when you change another value."

    _name(form, item)
    form.number("E", "Pa", *direct("young"), "Young's modulus. Type it or Vs.", digits=7)
    form.number("Poisson ν", "", *direct("poisson"), "Poisson's ratio, below 0.5. Type it or Vp.", digits=6)
    form.number("Density", "kg/m³", *direct("density"), "Mass density.")
    form.number("Vs", "m/s", *speed("shear_speed"), "The shear wave speed. Type it or E.", digits=6)
    form.number("Vp", "m/s", *speed("pressure_speed"), "The pressure wave speed. Type it or ν.", digits=6)
    form.number("Damping ζ", "", *direct("damping"), "The damping ratio, such as 0.05 or 5 %.")
    form.note(held)
    form.note(DAMPING)


def _point(form: ModelForm, _: Model, item: Item) -> None:
    _name(form, item)
    form.pair(
        "At",
        "m",
        lambda model: entry(model, item),
        lambda model, new: dropped(moved(model, {item.key: as_complex(new)}), model),
    )


def _edge(form: ModelForm, model: Model, item: Item) -> None:
    ends = item.key if item.kind == "edges" else entry(model, item).ends

    def describe(model: Model) -> str:
        curve = Outlines(model).curve(*ends)
        return f"Length {curve.length:.6g} m" + (f", radius {curve.radius:.6g} m" if curve.sweep else "")

    def bend(model: Model, degrees: float) -> Model:
        return settled(bent(model, ends, math.radians(degrees)), model)

    tip = "The angle by which the edge turns from its first point to its second, counter-clockwise. 0 is straight."
    form.number("Arc angle", "°", lambda model: math.degrees(Outlines(model).curve(*ends).sweep), bend, tip, digits=8)
    form.note(describe)


def _subdomain(form: ModelForm, model: Model, item: Item) -> None:
    def area(model: Model) -> str:
        outer, *holes = (abs(loop_area(Outlines(model).chain(loop))) for loop in loops_of(entry(model, item)))
        return f"Area {outer - sum(holes):.6g} m²" + f", with {len(holes)} hole{'s' * (len(holes) > 1)}" * bool(holes)

    _name(form, item)
    _material_choice(form, model, [item])
    tip = "The scaling centre. Left automatic, the program may split the subdomain into cells."
    form.pair("Centre", "m", *_field(item, "centre"), tip, blank="automatic")
    form.button("Centre at the best place", lambda model: best_centre(model, item))
    form.button("Automatic centre", lambda model: changed(model, item, centre=None))
    form.note(area)
    if entry(model, item).footing:
        form.note(lambda model: f'It is rigid: the body of "{entry(model, item).footing}".', "ink")
        form.button("Make it flexible", lambda model: make_flexible(model, item))


def _far_field(form: ModelForm, model: Model, item: Item) -> None:
    def put_kind(model: Model, is_layer: bool) -> Model:
        far = entry(model, item)
        if is_layer == (far.direction is not None) or len(far.boundary) < 2:
            return model
        start, end = (as_complex(model.points[far.boundary[index]]) for index in (0, -1))
        if start == end:
            raise InputError("A closed ring cannot have parallel rays.")
        if not is_layer:
            heading = as_complex(far.direction) / (abs(as_complex(far.direction)) or 1)
            return changed(model, item, direction=None, centre=as_pair((start + end) / 2 - abs(end - start) * heading))
        normal = 1j * (end - start) / abs(end - start)
        is_outward = ((start - as_complex(far.centre or (0, 0))) / normal).real >= 0
        return changed(model, item, centre=None, direction=as_pair(normal if is_outward else -normal))

    _name(form, item)
    _material_choice(form, model, [item])
    is_ring = entry(model, item).boundary[:1] == entry(model, item).boundary[-1:]
    kinds = {False: "From a centre"} | ({} if is_ring else {True: "Parallel (a layer)"})
    form.choice("Rays", kinds, lambda model: entry(model, item).direction is not None, put_kind)
    if entry(model, item).direction is None:
        form.pair("Centre", "m", *_field(item, "centre"), "The point that the rays spread from.")
    else:
        form.pair("Direction", "", *_field(item, "direction"), "The direction in which the layer goes on.")
    form.button("Rays that continue the ground", lambda model: best_centre(model, item))


def _load(form: ModelForm, model: Model, item: Item) -> None:
    def put_kind(model: Model, is_pressure: bool) -> Model:
        load = entry(model, item)
        if is_pressure == (load.pressure is not None):
            return model
        size = abs(as_complex(load.traction)) if load.traction else load.pressure or PRESSURE
        return changed(
            model, item, pressure=size if is_pressure else None, traction=None if is_pressure else (0.0, -size)
        )

    form.note(lambda model: capitalised(place_of(entry(model, item))))
    if entry(model, item).at:
        form.pair("Force", "N/m", *_field(item, "force"), "The force per metre of thickness.")
    else:
        form.choice(
            "Kind", {True: "Pressure", False: "Traction"}, lambda m: entry(m, item).pressure is not None, put_kind
        )
        if entry(model, item).pressure is None:
            form.pair("Traction", "Pa", *_field(item, "traction"), "The force per area.")
        else:
            form.number("Pressure", "Pa", *_field(item, "pressure"), "Positive into the solid.")
    form.number("Phase", "°", *_field(item, "phase"), PHASE)


def _support(form: ModelForm, _: Model, item: Item) -> None:
    form.note(lambda model: capitalised(place_of(entry(model, item))))
    for key in ("ux", "uy"):
        form.number(
            key, "m", *_field(item, key), "0 holds it, a number moves it, and empty leaves it free.", blank="free"
        )
    form.number("Phase", "°", *_field(item, "phase"), PHASE)


def _footing(form: ModelForm, model: Model, item: Item) -> None:
    has_body = bool(rigid_parts(model, model.footings[item.key]))
    _name(form, item)
    form.note(lambda model: "\n".join(describe_masses(Topology(model), item.key)), "ink")
    tip = "Where the force acts, motion is given and the mass below is centred."
    form.pair("Reference", "m", *_field(item, "reference"), tip, blank="centroid" if has_body else "")
    form.pair("Force", "N/m", *_field(item, "force"), "The force per metre of thickness.")
    form.number("Moment", "N·m/m", *_field(item, "moment"), "Counter-clockwise.")
    form.number("Phase", "°", *_field(item, "phase"), PHASE)
    mass, inertia = ("Added mass", "Added inertia") if has_body else ("Mass", "Inertia")
    form.number(mass, "kg/m", *_field(item, "mass", 0), "Of what is not drawn, such as a machine. Per metre.")
    form.number(inertia, "kg·m²/m", *_field(item, "inertia", 0), "Of what is not drawn, about the reference point.")


def _probe(form: ModelForm, _: Model, item: Item) -> None:
    _name(form, item)
    form.pair("At", "m", *_field(item, "at"))
    form.pair("To", "m", *_field(item, "to"), "The other end, which makes the probe a line.", blank="none")


_FORMS: dict[str, Callable[[ModelForm, Model, Item], None]] = {
    "materials": _material,
    "points": _point,
    "edges": _edge,
    "arcs": _edge,
    "subdomains": _subdomain,
    "unbounded": _far_field,
    "loads": _load,
    "supports": _support,
    "footings": _footing,
    "probes": _probe,
}
