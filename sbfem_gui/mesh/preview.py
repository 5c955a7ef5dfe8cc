"""The mesh that a solve starts from at the model's highest frequency."""

from __future__ import annotations

from collections.abc import Callable

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import resolution_at
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.problems import refuse_blocking
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model


def first_mesh(model: Model, check: Callable[[], None] = lambda: None) -> Mesh:
    topology = Topology(model)
    refuse_blocking(find_problems(topology))
    resolution = resolution_at(topology, max(model.frequencies))
    return Mesh(Partition(topology, resolution, check), resolution)
