"""The complex displacement, strain and stress at some points and frequencies, in Cartesian components."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

# Columns of `State.values`. Tensors are xx, yy, xy, zz, yz, xz. The rotation is half the curl, about z.
DISPLACEMENT, STRAIN, STRESS, ROTATION, DILATATION = slice(0, 3), slice(3, 9), slice(9, 15), 15, 16
COLUMNS = 17
# The two axes of each of a tensor's components.
TENSOR_AXES = np.array([(0, 0), (1, 1), (0, 1), (2, 2), (1, 2), (0, 2)]).T


@dataclass(frozen=True)
class State:
    """`values` is (frequencies, points, 3) for displacement alone, or has all `COLUMNS` with the derivatives.

    `errors` has the estimates of `estimates.point_errors`, where they were asked for.
    """

    frequencies: np.ndarray
    values: np.ndarray
    errors: np.ndarray = field(default_factory=lambda: np.zeros((0, 0, 2)))

    @staticmethod
    def blank(frequencies: np.ndarray, count: int, gradients: bool) -> State:
        shape = (len(frequencies), count, COLUMNS if gradients else DISPLACEMENT.stop)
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

    def reflected(self, axis: int) -> State:
        """At the mirror images of its points, in a plane on which x or y is constant."""
        vector = np.where(np.arange(3) == axis, -1, 1)
        tensor = vector[TENSOR_AXES].prod(axis=0)
        signs = np.concatenate([vector, tensor, tensor, [-1, 1]])
        return State(self.frequencies, self.values * signs[: self.values.shape[-1]])
