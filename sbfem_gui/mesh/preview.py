"""The mesh that a solve starts from at the model's highest frequency."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.degree import resolution_at
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.model.checks import examine
from sbfem_gui.model.edits.faces import Piece, rebuilt
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.signals import top_frequency
from sbfem_gui.model.values import Model, as_pair


def first_mesh(model: Model, check: Callable[[], None] = lambda: None) -> Mesh:
    topology, problems = examine(model)
    refuse_blocking(problems)
    resolution = resolution_at(topology, top_frequency(model))
    return Mesh(Partition(topology, resolution, check), resolution)


def cells_as_subdomains(model: Model, indices: Sequence[int]) -> Model:
    """Replaces subdomains by the cells that the solver would make of them, each with its centre."""
    if model.ground:
        raise InputError("Shapes on a layer table have no cells of their own. Turn the table into subdomains first.")
    partition = first_mesh(model if top_frequency(model) else replace(model, frequencies=(SMALLEST_NUMBER,))).partition
    origin, changes = partition.topology.origin, {index: list[Piece]() for index in indices}
    for cell in partition.cells:
        if not cell.is_far and cell.item.key in changes:
            like = replace(model.subdomains[cell.item.key], centre=as_pair(cell.centre + origin))
            changes[cell.item.key].append((like, [[edge.curve.shifted(origin) for edge in cell.outline()]]))
    return rebuilt(model, changes)
