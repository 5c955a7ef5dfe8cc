"""The complex displacement, strain and stress at some points and frequencies."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sbfem_gui.mesh.locating import Locations
from sbfem_gui.model.elasticity import damping_factor, elasticity_matrix
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response, sample

POINTS_AT_ONCE = 4000
# Columns of `State.values`. The rotation is half the curl, and the last two are the zz components.
DISPLACEMENT, STRAIN, ROTATION, STRESS, STRESS_ACROSS, STRAIN_ACROSS = slice(0, 2), slice(2, 5), 5, slice(6, 9), 9, 10
COLUMNS = 11


@dataclass(frozen=True)
class State:
    """`values` is (frequencies, points, 2) for displacement alone, or has all `COLUMNS` with the derivatives.

    `errors` has the estimates of `estimates.point_errors`, where they were asked for.
    """

    frequencies: np.ndarray
    values: np.ndarray
    errors: np.ndarray = field(default_factory=lambda: np.zeros((0, 0, 2)))

    @staticmethod
    def blank(frequencies: np.ndarray, count: int, gradients: bool) -> State:
        shape = (len(frequencies), count, COLUMNS if gradients else 2)
        return State(frequencies, np.full(shape, complex(np.nan, np.nan)))

    @property
    def has_gradients(self) -> bool:
        return self.values.shape[-1] == COLUMNS

    @property
    def displacement(self) -> np.ndarray:
        return self.values[..., DISPLACEMENT]

    @property
    def strain(self) -> np.ndarray:
        return self.values[..., STRAIN]

    @property
    def stress(self) -> np.ndarray:
        return self.values[..., STRESS]

    def put(self, rows: Sequence[int], points: np.ndarray, part: State) -> None:
        self.values[np.ix_(np.array(rows), points)] = part.values


def state_at(responses: Sequence[Response], locations: Locations, gradients: bool, monitor: Monitor) -> State:
    """Of responses that share a layout."""
    layout, count = responses[0].layout, len(locations.side)
    state = State.blank(np.array([response.frequency for response in responses]), count, gradients)
    every = np.unique(layout.mesh.partition.side_cell[locations.side])
    for first in range(0, count, POINTS_AT_ONCE):
        monitor.check()
        chosen = locations.take(np.arange(first, min(count, first + POINTS_AT_ONCE)))
        values = state.values[:, first : first + POINTS_AT_ONCE]
        values[..., DISPLACEMENT] = sample(responses, layout.value_matrix(chosen), every, monitor)
        if gradients:
            by_x, by_y = (sample(responses, matrix, every, monitor) for matrix in layout.gradient_matrices(chosen))
            values[..., STRAIN] = np.stack([by_x[..., 0], by_y[..., 1], by_y[..., 0] + by_x[..., 1]], axis=-1)
            values[..., ROTATION] = (by_x[..., 1] - by_y[..., 0]) / 2
            _add_stress(values, responses[0], chosen)
    return state


def _add_stress(values: np.ndarray, response: Response, locations: Locations) -> None:
    partition = response.layout.mesh.partition
    plane, kinds = partition.topology.model.plane, partition.material_of[partition.side_cell[locations.side]]
    for kind, material in enumerate(partition.materials):
        own, poisson = values[:, kinds == kind], material.poisson
        own[..., STRESS] = own[..., STRAIN] @ (damping_factor(material) * elasticity_matrix(material, plane))
        if plane == "strain":
            own[..., STRESS_ACROSS], own[..., STRAIN_ACROSS] = poisson * own[..., STRESS][..., :2].sum(axis=-1), 0
        else:
            dilatation = own[..., STRAIN][..., :2].sum(axis=-1)
            own[..., STRESS_ACROSS], own[..., STRAIN_ACROSS] = 0, -poisson / (1 - poisson) * dilatation
        values[:, kinds == kind] = own
