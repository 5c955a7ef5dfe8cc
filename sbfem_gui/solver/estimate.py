"""The error of a solution, measured against a better one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.mesh.resolution import Resolution
from sbfem_gui.mesh.singularities import Strength
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.discrete.layout import Layout
from sbfem_gui.solver.scheme import Response, sample

# The better solution has an error of its own, which hides part of the worse one's.
ALLOWANCE = 1.25
# Exponents below this arise where stiff parts, or a stiff part and a support, touch at one point in softer material.
STUBBORN = 0.2
# As a fraction of the radius at which grading starts.
SPECK = 0.02
FEWEST_POINTS = 600
POINTS_PER_PATCH = 6
FREQUENCIES_AT_ONCE = 100
# Steps of a low-discrepancy sequence. Gauss points would not do: the error happens to be small there.
SEQUENCE = (0.7548776662466927, 0.5698402909980532)


def quadrature(layout: Layout) -> tuple[Locations, np.ndarray]:
    """Points, and weights (points, norms) for integrals over the physical part of a spectral solution."""
    sectors, partition = layout.sectors, layout.mesh.partition
    intervals = [[(a.real, b.real) for a, b in pairwise(grid.breaks) if not b.imag] for grid in layout.radial]
    physical = np.flatnonzero(sectors.heading == 1).tolist()
    kinds = layout.radial_of[sectors.cell].tolist()
    table = np.array([(sector, *ends) for sector in physical for ends in intervals[kinds[sector]]], dtype=float)
    number, inner, outer = np.repeat(table, max(POINTS_PER_PATCH, FEWEST_POINTS // len(table)), axis=0).T
    sector = number.astype(int)
    around, outward = (np.arange(1, len(sector) + 1) * step % 1 for step in SEQUENCE)
    cell, low, high, points = sectors.cell[sector], sectors.low[sector], sectors.high[sector], sectors.points[sector]
    locations = Locations(sectors.side[sector], low + around * (high - low), inner + outward * (outer - inner))
    jacobian = (partition.rays(cell, points.mean(axis=1)).conj() * (points[:, -1] - points[:, 0])).imag
    areas = np.abs(jacobian) * (outer - inner) * partition.stretch(cell, locations.radial)
    if partition.topology.model.is_revolved:
        return locations, _round_axis(partition, locations, areas)
    return locations, areas[:, None]


def _round_axis(partition: Partition, locations: Locations, areas: np.ndarray) -> np.ndarray:
    """Over the volume, and over the section, in which all that is near the axis counts for more.

    Next to a force on the axis displacement has no limit, so that speck is left out.
    """
    points = partition.position(*locations)
    for vertex, singular in partition.singularities.items():
        if singular.strength == Strength.POINT:
            areas = areas * (np.abs(points - partition.topology.graph.vertices[vertex]) > SPECK * singular.radius)
    return np.column_stack([areas * points.real, areas])


def stubborn_point(partition: Partition) -> int | None:
    """The vertex, if any, at which refinement gains so little that two solutions can be wrong alike."""
    exponents = {
        vertex: point.exponent for vertex, point in partition.singularities.items() if point.exponent < STUBBORN
    }
    return min(exponents, key=exponents.__getitem__, default=None)


def _allowance(partition: Partition, resolution: Resolution) -> float:
    """A solution's error over its difference from the richer one: the sum of all the differences still to come."""
    if (vertex := stubborn_point(partition)) is None:
        return ALLOWANCE
    return max(ALLOWANCE, 1 / (1 - partition.singularities[vertex].persistence(resolution, partition.topology.size)))


def judged(responses: Sequence[Response], better: Sequence[Response], monitor: Monitor) -> list[Response]:
    """With their estimated errors. Until then, `error` is what the solve itself may have left."""
    mesh = responses[0].layout.mesh
    allowance = _allowance(mesh.partition, mesh.resolution)
    return [
        replace(
            own, error=max(allowance * miss, own.error or 0.0, judge.error or 0.0), judge=judge, allowance=allowance
        )
        for own, judge, miss in zip(responses, better, estimate_errors(responses, better, monitor))
    ]


def estimate_errors(responses: Sequence[Response], better: Sequence[Response], monitor: Monitor) -> list[float]:
    """The relative L2 error of displacement, or that of a footing's impedance if it is larger."""
    layout, reference = responses[0].layout, better[0].layout
    partition = reference.mesh.partition
    there, weights = quadrature(reference)
    here = there
    if layout.mesh.partition is not partition:
        here = locate(layout.mesh.partition, partition.position(*there))
        here, there, weights = here.take(here.side >= 0), there.take(here.side >= 0), weights[here.side >= 0]
    matrix, better_matrix = layout.value_matrix(here), reference.value_matrix(there)
    cells = np.unique(layout.mesh.partition.side_cell[here.side])
    errors = []
    for first in range(0, len(responses), FREQUENCIES_AT_ONCE):
        chosen = slice(first, first + FREQUENCIES_AT_ONCE)
        found = [values for (values,) in sample(responses[chosen], here, [matrix], cells, monitor)]
        wanted = [values for (values,) in sample(better[chosen], there, [better_matrix], cells)]
        miss, size = (_squares(better[0], own) @ weights for own in (map(np.subtract, found, wanted), wanted))
        errors += np.sqrt(miss / np.maximum(size, 1e-300)).max(axis=1).tolist()
    errors = [np.max([error, _impedance_error(*pair)]) for error, *pair in zip(errors, responses, better)]
    return [float(error) if math.isfinite(error) else math.inf for error in errors]


def _squares(response: Response, sampled: Iterable[np.ndarray]) -> np.ndarray:
    """The mean round any axis, over which harmonics are orthogonal."""
    parts = (own.view(float) for own in sampled)
    each = (field.harmonic.share * np.einsum("fpc,fpc->fp", own, own) for field, own in zip(response.fields, parts))
    return reduce(np.add, each)


def _impedance_error(response: Response, better: Response) -> float:
    if not len(better.impedance):
        return 0.0
    diagonal = np.sqrt(np.abs(np.einsum("fii->fi", better.impedance)))
    scale = np.maximum(diagonal[:, :, None] * diagonal[:, None, :], 1e-300)
    return float(np.nan_to_num(np.abs(response.impedance - better.impedance) / scale).max())
