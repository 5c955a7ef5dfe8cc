"""Loads, supports and footings, on the nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.derived.bodies import parts_beside
from sbfem_gui.model.derived.columns import bedrock_motion
from sbfem_gui.model.derived.footings import carried_parts, mass_matrix, reference_of
from sbfem_gui.model.derived.restraints import footing_is_mirrored, supports_leaving, vertices_under
from sbfem_gui.model.excitation import footing_load, imposed, load_vectors
from sbfem_gui.model.harmonics import ABOUT_X, ABOUT_Z, MOTIONS, TRANSLATIONS, Harmonic
from sbfem_gui.model.problems import Item
from sbfem_gui.model.spectra import driving_spectra, factor_at
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load
from sbfem_gui.solver.discrete.layout import Layout

NO_FOOTINGS = np.zeros((0, MOTIONS)), np.zeros((0, MOTIONS, MOTIONS))


class Balance(NamedTuple):
    """The weight of each load case, and for each footing its six motions and the ground's stiffness to them."""

    weights: np.ndarray
    motion: np.ndarray
    impedance: np.ndarray


class Conditions:
    """A harmonic has a load case for each spectrum, with all footings held, and one for each motion of a footing.

    `lifts` has each case's values on the `fixed` unknowns, and `forces` its loads. The `topology` may
    differ from the mesh's own in how large its loads are.
    """

    def __init__(self, layout: Layout, topology: Topology, harmonic: Harmonic) -> None:
        self._layout, self._mesh, self._topology, self.harmonic = layout, layout.mesh, topology, harmonic
        model, self._motions = topology.model, np.array(harmonic.motions)
        self._footings, self._spectra = model.footings, driving_spectra(model)
        shape, cases = (layout.node_count, len(harmonic.components)), len(self._spectra)
        cases += len(self._motions) * len(model.footings)
        self._fixed = np.zeros(shape, dtype=bool)
        self._lifts, self._forces = np.zeros((2, *shape, cases), dtype=complex)
        for index, load in enumerate(model.loads):
            self._add_load(Item("loads", index), load)
        bedrock = bedrock_motion(topology)[[*harmonic.components]]
        for index, support in enumerate(model.supports):
            nodes = self._nodes_under(Item("supports", index))
            for component, motion in imposed(support, harmonic).items():
                self._fixed[nodes, component], self._lifts[nodes, component, 0] = True, motion
                # Out in the far field, nodes hold the motion relative to the bedrock's.
                self._lifts[nodes[nodes < len(layout.mesh.points)], component, 0] += bedrock[component]
        # A motion that would tear a footing from the support beside it has no finite stiffness.
        self._is_torn = np.zeros((len(model.footings), len(self._motions)), dtype=bool)
        restraints = [self._add_footing(index) for index in range(len(model.footings))]
        self._free_motions, self._forced_motion = _allowed_motions(restraints)
        masses = (mass_matrix(topology, index) for index in range(len(model.footings)))
        self._inertia = scipy.linalg.block_diag(*(mass[self._motions[:, None], self._motions] for mass in masses))
        carried = carried_parts(topology)
        # A footing on an isolation pad, on another footing, has only carried parts to stand on.
        beside = (parts_beside(topology, Item("footings", index)) for index in range(len(model.footings)))
        self._is_on_ground = [not carried.issuperset(parts) for parts in beside]
        self.carried_cells = np.array([cell.item in carried for cell in self._mesh.partition.cells])
        self._fixed[~layout.used_nodes()] = True
        self.forces, self.lifts = self._forces.reshape(-1, cases), self._lifts.reshape(-1, cases)
        self.fixed = self._fixed.ravel()

    def balance(self, reactions: np.ndarray, carried: np.ndarray, frequency: float) -> Balance:
        """`reactions` is liftsᵀ × (internal − applied forces), with a column for each load case.

        `carried` is the share of that which comes from the `carried_cells`. It moves with the footings, but is no
        part of the ground's stiffness. The motions of other harmonics are left at zero.
        """
        (count, size), first = self._is_torn.shape, len(self._spectra)
        factors = np.array([factor_at(spectrum, frequency) for spectrum in self._spectra])
        if not count:
            return Balance(factors, *NO_FOOTINGS)
        motions, impedances = np.zeros((count, MOTIONS), complex), np.zeros((count, MOTIONS, MOTIONS), complex)
        held, forced = reactions[first:, :first] @ factors, factors[0] * self._forced_motion
        motion = self._footing_motion(reactions[first:, first:], held, forced, frequency)
        ground = reactions[first:, first:] - carried[first:, first:] * np.repeat(self._is_on_ground, size)
        own = np.einsum("fifj->fij", ground.reshape(count, size, count, size)).copy()
        own[self._is_torn[:, :, None] | self._is_torn[:, None, :]] = complex(np.nan, np.nan)
        motions[:, self._motions], impedances[:, self._motions[:, None], self._motions] = motion.reshape(-1, size), own
        return Balance(np.concatenate([factors, motion]), motions, impedances)

    def _footing_motion(
        self, stiffness: np.ndarray, reactions: np.ndarray, forced: np.ndarray, frequency: float
    ) -> np.ndarray:
        applied = [footing_load(own, self.harmonic) * factor_at(own.spectrum, frequency) for own in self._footings]
        dynamic, free = stiffness - (2 * np.pi * frequency) ** 2 * self._inertia, self._free_motions
        unbalanced = np.concatenate(applied) - reactions - dynamic @ forced
        return forced + free @ np.linalg.solve(free.T @ dynamic @ free, free.T @ unbalanced)

    def _nodes_under(self, item: Item) -> np.ndarray:
        topology = self._topology
        entry, vertices = getattr(topology.model, item.kind)[item.key], vertices_under(topology, item)
        if topology.chains.get(item):
            return np.unique(self._mesh.nodes_on(topology.chains[item]))
        return self._layout.ray_nodes(*vertices) if vertices and not entry.at else np.array([*vertices], dtype=int)

    def _add_load(self, item: Item, load: Load) -> None:
        forces, harmonic = self._forces[..., self._spectra.index(load.spectrum)], self.harmonic
        if load.at:
            forces[self._nodes_under(item)] += harmonic.share * load_vectors(load, harmonic, np.ones(1))
            return
        owners, count = self._topology.left_of, self._mesh.order + 3
        nodes = self._mesh.nodes_on([use if use in owners else use.reversed() for use in self._topology.chains[item]])
        shapes, slopes = shapes_at_gauss_points(self._mesh.order, count)
        points = self._mesh.points[nodes]
        tangent = (points - points[:, :1]) @ slopes.T
        areas = np.abs(tangent) * gauss_rule(count)[1] * harmonic.girth(points.real @ shapes.T)
        # The solid is on the left of the tangent, which is where a pressure pushes.
        tractions = load_vectors(load, harmonic, 1j * tangent / np.abs(tangent))
        np.add.at(forces, nodes, shapes.T @ (areas[..., None] * tractions))

    def _add_footing(self, index: int) -> tuple[np.ndarray, np.ndarray]:
        """Returns what supports on its nodes ask of its motions: a matrix, and the values it must give."""
        item, harmonic, graph = Item("footings", index), self.harmonic, self._topology.graph
        nodes, turns = self._nodes_under(item), ~np.isin(self._motions, TRANSLATIONS)
        shift = self._topology.origin - (reference_of(self._topology, index) or 0j)
        motions = harmonic.rigid_motions(self._mesh.points[nodes] + shift)
        for vertex, _, held in supports_leaving(self._topology, item):
            moved = harmonic.rigid_motions(self._mesh.points[[vertex]] + shift)[
                0, np.isin(harmonic.components, [*held])
            ]
            self._is_torn[index] |= (np.abs(moved) > turns * graph.tolerance).any(axis=0)
        rows, values = motions[self._fixed[nodes]], self._lifts[nodes, :, 0][self._fixed[nodes]]
        if footing_is_mirrored(self._topology, item):
            tilts = np.isin(self._motions, (ABOUT_Z, ABOUT_X))
            self._is_torn[index] |= tilts
            rows, values = np.vstack([rows, tilts * self._topology.size]), np.append(values, 0)
        self._fixed[nodes], self._lifts[nodes, :, 0] = True, 0
        first = len(self._spectra) + len(self._motions) * index
        self._lifts[nodes, :, first : first + len(self._motions)] = motions
        return rows, values


def _allowed_motions(restraints: list[tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """A basis of the footings' free motions, and the motion that supports force on them."""
    free, forced = [np.zeros((0, 0))], [np.zeros(0, complex)]
    for rows, values in restraints:
        size = rows.shape[1]
        free.append(scipy.linalg.null_space(rows, rcond=1e-9) if len(rows) else np.eye(size))
        forced.append(np.linalg.lstsq(rows, values, rcond=1e-9)[0] if len(rows) else np.zeros(size))
    return scipy.linalg.block_diag(*free), np.concatenate(forced)
