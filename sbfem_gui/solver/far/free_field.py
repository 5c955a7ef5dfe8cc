"""How level ground would move under a model's waves, if nothing stood in their way."""

from __future__ import annotations

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, just_inside
from sbfem_gui.model.derived.columns import Column, anchor_of, columns_of, is_on_bedrock, slabs_at
from sbfem_gui.model.elasticity import complex_moduli
from sbfem_gui.model.excitation import harmonic_of
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.spectra import motion_factors
from sbfem_gui.model.topology import Topology
from sbfem_gui.solver.far.plane_waves import PlaneWaves, Spots

LEFT, RIGHT = 0, 1
# As a fraction of its cell: how far a point is drawn in, to tell which layer it belongs to.
INWARD = 1e-3


class FreeField:
    """Each side has its own. Waves have the size that the model gives, before any signal is integrated."""

    def __init__(self, topology: Topology, column: Column | None = None) -> None:
        """A `column` stands in for both sides."""
        self.topology, self.columns = topology, columns_of(topology) if column is None else (column, column)
        self._sides = [
            [
                (harmonic_of(wave), PlaneWaves(wave, column, anchor_of(topology, wave), topology.model.plane))
                for wave in topology.model.waves
            ]
            for column in dict.fromkeys(self.columns)
        ]
        across = [vertex.real for vertex in topology.graph.vertices]
        self.middle = (min(across) + max(across)) / 2

    def spots(self, points: np.ndarray, inside: np.ndarray | None = None) -> Spots:
        heights = (points if inside is None else inside).imag
        return Spots(points.real, points.imag, heights, 10 * self.topology.graph.tolerance)

    def spots_at(self, partition: Partition, locations: Locations) -> Spots:
        return self.spots(partition.position(*locations), just_inside(partition, locations, INWARD))

    def on_side(
        self, side: int, harmonic: Harmonic, frequencies: np.ndarray, spots: Spots, parts: int = 1, rising: bool = True
    ) -> np.ndarray:
        """(frequencies, points, components, parts): the value, or that and its x and y derivatives."""
        found = np.zeros((len(frequencies), len(spots.x), len(harmonic.components), parts), complex)
        for own, waves in self._sides[-side]:
            if own == harmonic:
                found += waves.at(frequencies, spots, parts, rising)
        return found

    def on_sides(
        self, sides: np.ndarray, harmonic: Harmonic, frequencies: np.ndarray, spots: Spots, parts: int = 1
    ) -> np.ndarray:
        found = np.empty((len(frequencies), len(spots.x), len(harmonic.components), parts), complex)
        for side in (LEFT, RIGHT):
            if len(chosen := np.flatnonzero(sides == side)):
                found[:, chosen] = self.on_side(side, harmonic, frequencies, spots.take(chosen), parts)
        return found

    def moduli(self, sides: np.ndarray, heights: np.ndarray) -> np.ndarray:
        """(points, 2): the complex λ and G that the free field has there."""
        found = np.empty((len(sides), 2), complex)
        for side, column in enumerate(self.columns):
            moduli = np.array([complex_moduli(slab.material, self.topology.model.plane) for slab in column])
            found[sides == side] = moduli[slabs_at(column, heights[sides == side])]
        return found

    def difference(self, harmonic: Harmonic, frequencies: np.ndarray, spots: Spots, parts: int = 1) -> np.ndarray:
        """Of the right from the left, in the half-space. What rises is the same on both, and would grow downward."""
        left, right = (self.on_side(side, harmonic, frequencies, spots, parts, False) for side in (LEFT, RIGHT))
        return right - left

    def sides_at(self, x: np.ndarray) -> np.ndarray:
        """Across the near field, each side's free field reaches to the middle."""
        return np.where(x > self.middle, RIGHT, LEFT)

    def in_model(
        self, partition: Partition, locations: Locations, harmonic: Harmonic, frequencies: np.ndarray, parts: int
    ) -> np.ndarray:
        """As displacements. Above the level ground's surface, all moves as that does."""
        spots = self.spots_at(partition, locations)
        found = self.on_sides(self.sides_at(spots.x), harmonic, frequencies, spots, parts)
        return found * motion_factors(self.topology.model, frequencies)[:, None, None, None]

    def at_surface(self, harmonic: Harmonic, frequencies: np.ndarray, x: np.ndarray) -> np.ndarray:
        """(frequencies, points, components). Ground without a surface is taken at the height of the first anchor."""
        sides, height = self.sides_at(x), anchor_of(self.topology, self.topology.model.waves[0]).imag
        tops = np.array([column[0].top if column and column[0].top < np.inf else height for column in self.columns])
        return self.on_sides(sides, harmonic, frequencies, self.spots(x + 1j * tops[sides]))[..., 0]

    def at_outcrop(self, harmonic: Harmonic, frequencies: np.ndarray, x: np.ndarray) -> np.ndarray:
        """As `at_surface`, if the half-space lay bare at the height of each wave's anchor. Bedrock moves as it does."""
        found, model = np.zeros((len(frequencies), len(x), len(harmonic.components)), complex), self.topology.model
        for wave in (wave for wave in model.waves if harmonic_of(wave) == harmonic):
            anchor, column = anchor_of(self.topology, wave), self.columns[LEFT]
            bare = () if is_on_bedrock(column) else (column[-1]._replace(top=anchor.imag),)
            found += PlaneWaves(wave, bare, anchor, model.plane).at(frequencies, self.spots(x + 1j * anchor.imag), 1)[
                ..., 0
            ]
        return found
