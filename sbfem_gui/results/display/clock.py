"""A field in time, from its values at a few frequencies. The others are blends of those."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, just_inside
from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.model.signals import duration_of, fine_times, frequency_leaving
from sbfem_gui.results.places import Places
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.sampling import Samples
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.synthesis import Synthesis
from sbfem_gui.results.time.transfer import Transfer, transfer_at
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response

# A picture's points: those that choose the frequencies, and those that decide whether more must be solved.
WITNESSES, RECEIVERS = 1200, 24
# The error that blending may add: half of the tolerance, but no less than this.
BLENDING = 5e-4
# As a fraction of its cell: how far a point is drawn in, to be found in the same material of another mesh.
INWARD = 1e-4
# Shares of the motion's energy that have passed: where a short film starts, and at four instants.
ONSET, FOUR_SHARES = 0.02, (0.1, 0.35, 0.6, 0.85)
# On the screen, a typical period lasts so many seconds, and has so many frames in a film.
PERIOD_SECONDS, FRAMES_PER_PERIOD = 0.8, 16
SHORTEST_FILM, LONGEST_FILM = 96, 720


@dataclass(frozen=True, eq=False)
class Clock:
    """`blend` gives each frequency of the synthesis from the rows of a surface's samples.

    A phase of 360° stands for the whole duration. `moments` are the onset of the motion, and four instants within it.
    """

    synthesis: Synthesis
    blend: np.ndarray
    moments: tuple[float, ...]

    @cached_property
    def duration(self) -> float:
        return duration_of(self.synthesis.signal)

    @cached_property
    def period(self) -> float:
        """That of most of the signal, or shorter."""
        return min(1 / frequency_leaving(self.synthesis.signal, 0.25), self.duration / 5)

    @property
    def pace(self) -> float:
        """The model's seconds in one of the screen's. A long record plays no slower than it happened."""
        return max(self.period / PERIOD_SECONDS, min(1.0, self.duration / 40))

    def time_at(self, phase: float) -> float:
        return phase / 360 * self.duration

    def phase_at(self, time: float) -> float:
        return 360 * time / self.duration

    def time_text(self, phase: float) -> str:
        return f"{self.time_at(phase):.{max(0, 1 - math.floor(math.log10(self.period)))}f} s"

    def film(self) -> tuple[float, float, int]:
        """A start, an end and a number of frames: the whole duration, or as much from the onset as can be smooth."""
        longest = LONGEST_FILM * self.period / FRAMES_PER_PERIOD
        start = min(float(f"{self.moments[0]:.2g}"), max(self.duration - longest, 0.0))
        end = min(float(f"{start + longest:.3g}"), self.duration)
        return start, end, min(max(round(FRAMES_PER_PERIOD * (end - start) / self.period), SHORTEST_FILM), LONGEST_FILM)

    def weights(self, phase: float, derivative: int) -> np.ndarray:
        return self.synthesis.weights_at(self.time_at(phase), derivative) @ self.blend


class Filmed(NamedTuple):
    """With the estimated error of the whole field, and how many times that is larger than the share which is shown."""

    samples: Samples
    clock: Clock
    error: float
    dwarfing: float


def filmed(
    solution: Solution,
    partition: Partition,
    locations: Locations,
    reach: Reach,
    gradients: bool,
    share: str,
    monitor: Monitor,
) -> Filmed:
    points = just_inside(partition, locations, INWARD)
    places = Places(points, locations, np.zeros(len(points)), partition)
    witnesses = np.sort(np.random.default_rng(0).permutation(len(points))[:WITNESSES])
    receivers = points[witnesses[:: math.ceil(len(witnesses) / RECEIVERS)]] + solution.topology.origin
    solution.extend(solution.grid, NO_REACH, monitor.part(0, 0.4))
    transfer = transfer_at(solution, in_space(receivers), False, monitor.part(0.4, 0.5))
    responses = solution.responses(transfer.synthesis.grid.tolist(), reach, monitor.part(0.5, 0.95))
    seen = [_gathered(places, responses, witnesses, gradients, own, monitor) for own in dict.fromkeys(("total", share))]
    weights = _weights(transfer.synthesis, seen[0])
    tables = _weighted(seen, weights)
    precision = max(BLENDING, solution.model.solver.tolerance / 2)
    rows, blend = _skeleton(np.hstack(tables), precision)
    samples = _gathered(places, [responses[row] for row in rows], np.arange(len(points)), gradients, share, monitor)
    clock = Clock(transfer.synthesis, blend * weights[rows] / weights[:, None], _moments(transfer))
    error = math.hypot(precision, float(np.nanmedian(transfer.errors[:, 0])))
    return Filmed(samples, clock, error, float(np.linalg.norm(tables[0]) / (np.linalg.norm(tables[-1]) or 1e-300)))


def _gathered(
    places: Places, responses: list[Response], chosen: np.ndarray, gradients: bool, share: str, monitor: Monitor
) -> Samples:
    """In single precision, which is enough for a picture."""
    harmonics, moduli = dict[Harmonic, np.ndarray](), np.zeros((len(chosen), 2), complex)
    soil = np.ones((len(chosen), 2))
    for rows, found, part in places.samples(responses, chosen, gradients, monitor, share):
        columns = np.searchsorted(chosen, found)
        moduli[columns], soil[columns] = part.moduli, part.soil
        for harmonic, values in part.harmonics.items():
            if harmonic not in harmonics:
                harmonics[harmonic] = np.zeros((len(responses), len(chosen), *values.shape[2:]), np.complex64)
            harmonics[harmonic][np.ix_(np.array(rows), columns)] = values
    return Samples(np.array([own.frequency for own in responses]), harmonics, moduli, soil, part.is_plane_stress)


def _components(samples: Samples) -> np.ndarray:
    return np.concatenate([*samples.harmonics.values()], axis=2).astype(complex)


def _weights(synthesis: Synthesis, samples: Samples) -> np.ndarray:
    """Of each frequency, so that displacement and acceleration count alike."""
    powers = np.abs(synthesis.smooth(np.ones(len(synthesis.grid)))) ** 2
    sizes = np.median((np.abs(_components(samples)[..., 0]) ** 2).sum(axis=2), axis=1)
    energies = (synthesis.energies(derivative) * powers for derivative in (0, 2))
    weights = np.sqrt(np.sum([own / (own @ sizes or own.max()) for own in energies], axis=0))
    return np.maximum(weights, 1e-30 * weights.max())


def _weighted(seen: list[Samples], weights: np.ndarray) -> list[np.ndarray]:
    """A row for each frequency. Points near a source count for no more than others, and derivatives as values do."""
    tables = [_components(own) * weights[:, None, None, None] for own in seen]
    sizes = np.sqrt((np.abs(tables[0]) ** 2).sum(axis=(0, 2), keepdims=True))
    sizes = np.maximum(sizes, np.maximum(np.median(sizes, axis=1, keepdims=True), 1e-300))
    # A derivative that is zero but for its error must not be taken for a field.
    sizes[..., 1:] = sizes[..., 1:].max(axis=-1, keepdims=True, initial=0)
    return [(own / sizes).reshape(len(own), -1) for own in tables]


def _skeleton(table: np.ndarray, precision: float) -> tuple[list[int], np.ndarray]:
    """A few rows, and the blend of them that gives every row: Cholesky's method, with the largest pivot first."""
    gram = table @ table.conj().T
    left, factor, rows = gram.diagonal().real.copy(), np.zeros_like(gram), list[int]()
    limit = precision**2 * left.sum()
    if not limit:
        return [0], np.zeros((len(table), 1), complex)
    while left.sum() > limit:
        row, count = int(left.argmax()), len(rows)
        factor[:, count] = (gram[:, row] - factor[:, :count] @ factor[row, :count].conj()) / math.sqrt(left[row])
        left = np.maximum(left - np.abs(factor[:, count]) ** 2, 0)
        rows.append(row)
    return rows, np.linalg.solve(factor[rows, : len(rows)].T, factor[:, : len(rows)].T).T


def _moments(transfer: Transfer) -> tuple[float, ...]:
    times = fine_times(transfer.synthesis.signal, 2)
    squares = (
        np.nan_to_num(transfer.history(QUANTITIES["acceleration" if transfer.synthesis.order else "velocity"], times))
        ** 2
    )
    passed = np.cumsum((squares / np.maximum(squares.sum(axis=0), 1e-300)).sum(axis=1) + 1e-300)
    return tuple(np.interp((ONSET, *FOUR_SHARES), passed / passed[-1], times).tolist())
