"""Loads, supports and footings, on the nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.derived.bodies import parts_beside
from sbfem_gui.model.derived.footings import carried_parts, mass_matrix, reference_of
from sbfem_gui.model.derived.restraints import footing_is_mirrored, phasor, prescribed, rigid_motions, supports_leaving
from sbfem_gui.model.problems import Item
from sbfem_gui.model.spectra import components, driving_spectra, factor_at
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Footing, Load, as_complex
from sbfem_gui.solver.discrete.layout import Layout


class Balance(NamedTuple):
    """The weight of each load case, and for each footing its motion (3) and the ground's stiffness (3 × 3)."""

    weights: np.ndarray
    motion: np.ndarray
    impedance: np.ndarray


class Conditions:
    """A solve has a load case for each spectrum of its loads, with all footings held, and three for each footing.

    `lifts` has each case's values on the `fixed` unknowns, and `forces` its loads. The `topology` may
    differ from the mesh's own in how large its loads are.
    """

    def __init__(self, layout: Layout, topology: Topology) -> None:
        self._layout, self._mesh, self._topology = layout, layout.mesh, topology
        model = self._topology.model
        self._footings, self._spectra = model.footings, driving_spectra(model)
        shape = (layout.node_count, layout.kinematics.components)
        self._fixed = np.zeros(shape, dtype=bool)
        self._lifts, self._forces = np.zeros((2, *shape, len(self._spectra) + 3 * len(model.footings)), dtype=complex)
        for index, load in enumerate(model.loads):
            self._add_load(Item("loads", index), load)
        for index, support in enumerate(model.supports):
            nodes = self._nodes_under(Item("supports", index))
            for component, motion in prescribed(support).items():
                self._fixed[nodes, component], self._lifts[nodes, component, 0] = True, motion
        # A motion that would tear a footing from the support beside it has no finite stiffness.
        self._is_torn = np.zeros((len(model.footings), 3), dtype=bool)
        restraints = [self._add_footing(index) for index in range(len(model.footings))]
        self._free_motions, self._forced_motion = _allowed_motions(restraints)
        masses = [mass_matrix(self._topology, index) for index in range(len(model.footings))]
        self._inertia = scipy.linalg.block_diag(*masses)
        carried = carried_parts(self._topology)
        # A footing on an isolation pad, on another footing, has only carried parts to stand on.
        beside = (parts_beside(self._topology, Item("footings", index)) for index in range(len(model.footings)))
        self._is_on_ground = [not carried.issuperset(parts) for parts in beside]
        self.carried_cells = np.array([cell.item in carried for cell in self._mesh.partition.cells])
        self._fixed[~layout.used_nodes()] = True
        self.forces, self.fixed = self._forces.reshape(layout.size, -1), self._fixed.ravel()
        self.lifts = self._lifts.reshape(layout.size, -1)

    def balance(self, reactions: np.ndarray, carried: np.ndarray, frequency: float) -> Balance:
        """`reactions` is liftsᵀ × (internal − applied forces), with a column for each load case.

        `carried` is the share of that which comes from the `carried_cells`. It moves with the footings, but is no
        part of the ground's stiffness.
        """
        count, first = len(self._footings), len(self._spectra)
        factors = np.array([factor_at(spectrum, frequency) for spectrum in self._spectra])
        if not count:
            return Balance(factors, np.zeros((0, 3)), np.zeros((0, 3, 3)))
        stiffness, free = reactions[first:, first:], self._free_motions
        applied = np.concatenate([_applied(body, frequency) for body in self._footings])
        dynamic = stiffness - (2 * np.pi * frequency) ** 2 * self._inertia
        unbalanced = applied - reactions[first:, :first] @ factors - dynamic @ self._forced_motion
        motion = self._forced_motion + free @ np.linalg.solve(free.T @ dynamic @ free, free.T @ unbalanced)
        ground = stiffness - carried[first:, first:] * np.repeat(self._is_on_ground, 3)
        own = np.einsum("fifj->fij", ground.reshape(count, 3, count, 3)).copy()
        own[self._is_torn[:, :, None] | self._is_torn[:, None, :]] = complex(np.nan, np.nan)
        return Balance(np.concatenate([factors, motion]), motion.reshape(count, 3), own)

    def _nodes_under(self, item: Item) -> np.ndarray:
        topology = self._topology
        entry = getattr(topology.model, item.kind)[item.key]
        if item in topology.chains:
            return np.unique(self._mesh.nodes_on(topology.chains[item]))
        if entry.at:
            return np.array([topology.vertex_of[entry.at]])
        grids = (self._layout.grid(cell) for group in self._mesh.partition.groups for cell in group)
        return np.concatenate([grid[:, grid[0] == topology.vertex_of[entry.ray]].ravel() for grid in grids])

    def _add_load(self, item: Item, load: Load) -> None:
        forces = self._forces[..., self._spectra.index(load.spectrum)]
        if load.force is not None:
            forces[self._nodes_under(item)] += components(as_complex(load.force), load.spectrum) * phasor(load.phase)
            return
        owners, count = self._topology.left_of, self._mesh.order + 3
        nodes = self._mesh.nodes_on([use if use in owners else use.reversed() for use in self._topology.chains[item]])
        shapes, slopes = shapes_at_gauss_points(self._mesh.order, count)
        points = self._mesh.points[nodes]
        tangent = (points - points[:, :1]) @ slopes.T * gauss_rule(count)[1]
        # The solid is on the left of the tangent, which is where a pressure pushes.
        traction = np.abs(tangent) * as_complex(load.traction) if load.traction else 1j * tangent * (load.pressure or 0)
        np.add.at(forces, nodes, components(traction @ shapes, load.spectrum) * phasor(load.phase))

    def _add_footing(self, index: int) -> tuple[np.ndarray, np.ndarray]:
        """Returns what supports on its nodes ask of its three motions: a matrix, and the values it must give."""
        item = Item("footings", index)
        nodes = self._nodes_under(item)
        shift = self._topology.origin - (reference_of(self._topology, index) or 0j)
        motions = rigid_motions(self._mesh.points[nodes] + shift)
        for vertex, _, held in supports_leaving(self._topology, item):
            moved = rigid_motions(self._mesh.points[[vertex]] + shift)[0, list(held)]
            self._is_torn[index] |= (np.abs(moved) > [0, 0, self._topology.graph.tolerance]).any(axis=0)
        rows, values = motions[self._fixed[nodes]], self._lifts[nodes, :, 0][self._fixed[nodes]]
        if footing_is_mirrored(self._topology, item):
            self._is_torn[index, 2] = True
            rows, values = np.vstack([rows, [0, 0, self._topology.size]]), np.append(values, 0)
        self._fixed[nodes], self._lifts[nodes, :, 0] = True, 0
        first = len(self._spectra) + 3 * index
        self._lifts[nodes, :, first : first + 3] = motions
        return rows, values


def _applied(footing: Footing, frequency: float) -> np.ndarray:
    sizes = np.array([*components(as_complex(footing.force), footing.spectrum), footing.moment])
    return sizes * phasor(footing.phase) * factor_at(footing.spectrum, frequency)


def _allowed_motions(restraints: list[tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """A basis of the footings' free motions, and the motion that supports force on them."""
    columns, forced = [], np.zeros(3 * len(restraints), dtype=complex)
    for index, (rows, values) in enumerate(restraints):
        free = scipy.linalg.null_space(rows, rcond=1e-9) if len(rows) else np.eye(3)
        columns.append(np.pad(free, ((3 * index, 3 * (len(restraints) - index - 1)), (0, 0))))
        if len(rows):
            forced[3 * index : 3 * index + 3] = np.linalg.lstsq(rows, values, rcond=1e-9)[0]
    return np.hstack(columns) if columns else np.zeros((0, 0)), forced
