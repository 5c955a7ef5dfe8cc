"""Changing the layer table and the ground's surface."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.model import limits
from sbfem_gui.model.edits.entries import changed, numbered, parts_made_of, renamed, with_entry, with_field
from sbfem_gui.model.edits.materials import add_material, with_constant
from sbfem_gui.model.edits.naming import point_names
from sbfem_gui.model.edits.settling import settled
from sbfem_gui.model.edits.waves import with_waves_in_rock
from sbfem_gui.model.ground.near_field import near_outline
from sbfem_gui.model.ground.strata import strata
from sbfem_gui.model.material_library import FIRST_MATERIAL, LIBRARY
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.sums import minus, plus
from sbfem_gui.model.values import Ground, Layer, Material, Model, as_pair

USUAL_THICKNESS = 2.0


def new_site() -> Model:
    return with_ground(Model(frequencies=(10.0,)))


def with_ground(model: Model) -> Model:
    return with_profile(model, [(FIRST_MATERIAL, None, LIBRARY[FIRST_MATERIAL])])


def with_profile(model: Model, rows: Sequence[tuple[str, float | None, Material]]) -> Model:
    """Each layer's name, thickness and material. The old layers go, and everything on the ground stays."""
    if model.unbounded:
        raise InputError("This model has far fields of its own. Delete them, or start with File ▸ New site.")
    before, model = model, _with_layers(replace(model, ground=model.ground or Ground(())), ())
    layers = []
    for number, (name, thickness, material) in enumerate(rows, 1):
        model, name = add_material(model, name or f"layer {number}", material)
        layers.append(Layer(name, thickness))
    return with_waves_in_rock(with_field(model, "layers", tuple(layers)), before)


def with_layer_above(model: Model, index: int) -> Model:
    """A copy of that layer, to change."""
    if len(model.layers) >= limits.LAYERS:
        raise InputError(f"The limit is {limits.LAYERS} layers.")
    like = model.layers[index]
    model, name = add_material(model, numbered("layer", model.materials), layer_material(model, like))
    new = Layer(name, like.thickness or USUAL_THICKNESS)
    return with_waves_in_rock(with_field(model, "layers", (*model.layers[:index], new, *model.layers[index:])), model)


def without_layers(model: Model, indices: Collection[int]) -> Model:
    """What lies beneath the table, a half-space or bedrock, stays."""
    layers = [layer for index, layer in enumerate(model.layers) if index not in indices]
    if not layers:
        raise InputError("The ground needs at least one layer.")
    if model.layers[-1].thickness is None:
        layers[-1] = replace(layers[-1], thickness=None)
    return with_waves_in_rock(_with_layers(model, tuple(layers)), model)


def with_thickness(model: Model, index: int, thickness: float | None) -> Model:
    if thickness is None and index < len(model.layers) - 1:
        raise InputError("Only the last layer can be a half-space.")
    if thickness is not None and thickness <= 0:
        raise InputError(
            "A thickness must be positive." + " Leave it empty for a half-space." * (index == len(model.layers) - 1)
        )
    return with_waves_in_rock(changed(model, Item("layers", index), thickness=thickness), model)


def with_base_at(model: Model, index: int, height: float) -> Model:
    """Only that boundary moves: the layer beneath gives what this one takes."""
    assert model.ground
    base = next(stratum.base for stratum in strata(model.ground) if stratum.layer == index)
    gain = minus(base, height)
    for own, change in ((index, gain), (index + 1, -gain))[: len(model.layers) - index]:
        if (thickness := model.layers[own].thickness) is not None:
            if thickness + change <= 0:
                raise InputError("A layer's boundary cannot pass its neighbour.")
            model = with_thickness(model, own, plus(thickness, change))
    return model


def with_layer_constant(model: Model, index: int, name: str, value: float) -> Model:
    material = layer_material(model, model.layers[index])
    return with_layer_material(model, index, with_constant(material, name, value, model.plane))


def with_layer_material(model: Model, index: int, material: Material) -> Model:
    """Other layers and shapes that had the same keep theirs."""
    item, layer = Item("layers", index), model.layers[index]
    if parts_made_of(model, layer.material) == [item]:
        return with_entry(model, Item("materials", layer.material), material)
    model, own = add_material(model, layer.material, material)
    return changed(model, item, material=own)


def layer_renamed(model: Model, index: int, name: str) -> Model:
    """A layer goes by its material's name."""
    item, old = Item("layers", index), model.layers[index]
    if name and name not in model.materials and parts_made_of(model, old.material) != [item]:
        return changed(add_material(model, name, layer_material(model, old))[0], item, material=name)
    return renamed(model, Item("materials", old.material), name)


def with_level(model: Model, level: float) -> Model:
    assert model.ground
    return settled(with_waves_in_rock(replace(model, ground=replace(model.ground, level=level)), model), model)


def with_water_depth(model: Model, depth: float | None) -> Model:
    assert model.ground
    if depth is not None and depth < 0:
        raise InputError("The water table needs a depth of 0 or more. Leave it empty for dry ground.")
    return replace(model, ground=replace(model.ground, water_depth=depth))


def with_surface(model: Model, places: Sequence[complex]) -> Model:
    """With no places, it is level again."""
    assert model.ground
    points = dict(zip(point_names(model), map(as_pair, places)))
    shaped = replace(model, points={**model.points, **points}, ground=replace(model.ground, surface=tuple(points)))
    if not polygon_of([near_outline(shaped)]).is_valid:
        raise InputError("The surface crosses itself. Draw it from one side to the other.")
    return settled(shaped, model)


def layer_material(model: Model, layer: Layer) -> Material:
    """One that does not exist has a stand-in, so that it can still be edited."""
    return model.materials.get(layer.material, LIBRARY[FIRST_MATERIAL])


def _with_layers(model: Model, layers: tuple[Layer, ...]) -> Model:
    """Materials that only the old layers had go with them."""
    old, model = {layer.material for layer in model.layers}, with_field(model, "layers", layers)
    materials = {name: own for name, own in model.materials.items() if name not in old or parts_made_of(model, name)}
    return replace(model, materials=materials)
