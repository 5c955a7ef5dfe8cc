"""Neighbouring frequencies from one factorisation.

With A = K − σM and T = A⁻¹M, the solution at an inertia σ + δ is (1 − δT)⁻¹ times that at σ. So a few powers of T span
them all, and Arnoldi's method gives each as a small system.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sbfem_gui.mesh.singularities import Strength
from sbfem_gui.model.spectra import driving_spectra
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response
from sbfem_gui.solver.spectral.inverse import Inverse
from sbfem_gui.solver.spectral.scheme import Spectral, inertia_at

# A basis is quicker than a factorisation for each of so many frequencies, times the root of the number of load cases.
FEWEST_FREQUENCIES = 4
# For each load case.
MOST_VECTORS = 80
# σ lies below the real axis by this much of half the range: clear of every pole, and about as near to all.
DEPTH = 0.6
# The load of a wave changes with frequency, and has many patterns. A step takes so many more vectors than cases.
MORE_FOR_WAVES = 2
WATCHED_FREQUENCIES = 12
STEPS_BETWEEN_CHECKS = 3
FREQUENCIES_AT_ONCE = 200


def shares_a_basis(topology: Topology, frequencies: Sequence[float]) -> bool:
    """Every footing adds up to three load cases."""
    return len(frequencies) >= FEWEST_FREQUENCIES * math.sqrt(
        len(driving_spectra(topology.model)) + 3 * len(topology.model.footings)
    )


def sweep(scheme: Spectral, frequencies: Sequence[float], monitor: Monitor) -> list[Response]:
    """At rising frequencies. Those that a full basis does not serve are swept again, in two halves."""
    if not shares_a_basis(scheme.layout.mesh.partition.topology, frequencies):
        return [scheme.solve(*pair) for pair in zip(frequencies, monitor.shares([1.0] * len(frequencies)))]
    served = _served(scheme, frequencies, monitor)
    rest = [frequency for frequency in frequencies if frequency not in served]
    for half in (rest[: len(rest) // 2], rest[len(rest) // 2 :]):
        served |= dict(zip(half, sweep(scheme, half, Monitor(cancelled=monitor.cancelled))))
    return [served[frequency] for frequency in frequencies]


def _served(scheme: Spectral, frequencies: Sequence[float], monitor: Monitor) -> dict[float, Response]:
    inertias = np.array([inertia_at(frequency) for frequency in frequencies])
    middle = complex(frequencies[0] + frequencies[-1], -DEPTH * (frequencies[-1] - frequencies[0])) / 2
    drive = scheme.drive(frequencies)
    inverse, patterns = scheme.solve_patterns(drive, (2 * math.pi * middle) ** 2, monitor.part(0, 0.2))
    basis, limit = _Basis(inverse, patterns, drive.mixes.shape[-1] + MORE_FOR_WAVES), _residual_limit(scheme)
    rows = np.unique(np.linspace(0, len(inertias) - 1, WATCHED_FREQUENCIES).round().astype(int))
    for step in range(1, MOST_VECTORS + 1):
        basis.extend(inertias[rows], drive.mixes[rows])
        monitor.report(1 - 0.8 * 0.95**step)
        if step % STEPS_BETWEEN_CHECKS == 0 and basis.project(inertias[rows], drive.mixes[rows])[1].max() <= limit:
            coefficients, residuals = basis.project(inertias, drive.mixes)
            if residuals.max() <= limit:
                break
            # Those that are served worst are watched from now on.
            rows = np.argsort(residuals)[-WATCHED_FREQUENCIES:]
    else:
        coefficients, residuals = basis.project(inertias, drive.mixes)
    if not len(good := np.flatnonzero(residuals <= limit)):
        return {}
    responses = scheme.responses(drive.take(good), basis.vectors.T, coefficients[good], inverse.doubt)
    return {response.frequency: response for response in responses}


def _residual_limit(scheme: Spectral) -> float:
    """A resonance that the basis lacks can hide in the residual, the more so the less it is damped.

    A richer solution goes further than the one that it judges, so that it sees this error too.
    """
    resolution, materials = scheme.layout.mesh.resolution, scheme.layout.mesh.partition.materials
    damping = min(max(min(material.damping for material in materials), 1e-4), 0.01)
    return max(10 * damping * resolution.tolerance / 5**resolution.level, 1e-13)


class _Basis:
    """Orthonormal `vectors`, with T vectors[j] = Σ recurrence[i, j] vectors[i] for those that T was applied to."""

    def __init__(self, inverse: Inverse, patterns: np.ndarray, width: int) -> None:
        self._inverse, self._width = inverse, min(width, patterns.shape[1])
        capacity = MOST_VECTORS * self._width + patterns.shape[1]
        self._store = np.empty((capacity, len(patterns)), dtype=complex)
        self._recurrence = np.zeros((capacity, capacity), dtype=complex)
        self._count = self._applied = 0
        self._start = np.column_stack([self._add(pattern) for pattern in patterns.T])
        # Under a force on an axis the first vectors are all but a spike, beside which any residual would look small.
        singular = inverse.equations.layout.mesh.partition.singularities.values()
        self._spikes = self._count * any(point.strength == Strength.POINT for point in singular)

    @property
    def vectors(self) -> np.ndarray:
        return self._store[: self._count]

    def extend(self, inertias: np.ndarray, mixes: np.ndarray) -> None:
        """Applies T to a few more vectors: those that these inertias miss most."""
        if self._count - self._applied > self._width:
            self._turn_toward(self.project(inertias, mixes)[0])
        if len(newest := self.vectors[self._applied :][: self._width]):
            for image in self._inverse.solve(self._inverse.equations.mass_times(np.ascontiguousarray(newest.T))).T:
                self._recurrence[:, self._applied] = self._add(image)
                self._applied += 1

    def _turn_toward(self, coefficients: np.ndarray) -> None:
        """Recombines the vectors that still wait, so that the first have the largest share in these solutions."""
        waiting = slice(self._applied, self._count)
        shares = coefficients[:, waiting] / np.maximum(np.linalg.norm(coefficients, axis=1, keepdims=True), 1e-300)
        turn = np.linalg.svd(np.hstack(list(shares)))[0]
        self._store[waiting] = turn.T @ self._store[waiting]
        for table in (self._recurrence, self._start):
            table[waiting] = turn.conj().T @ table[waiting]

    def project(self, inertias: np.ndarray, mixes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients (inertias, vectors, cases), and each inertia's relative residual."""
        applied, coefficients = self._applied, []
        for first in range(0, len(inertias), FREQUENCIES_AT_ONCE):
            part = slice(first, first + FREQUENCIES_AT_ONCE)
            scaled = (inertias[part, None, None] - self._inverse.inertia) * self._recurrence[: self._count, :applied]
            start = self._start[: self._count] @ mixes[part]
            coefficients.append(
                start + scaled @ np.linalg.solve(np.eye(applied) - scaled[:, :applied], start[:, :applied])
            )
        every = np.concatenate(coefficients)
        # The share of the newest vectors is what the small system leaves unbalanced.
        residual, size = np.linalg.norm(every[:, applied:], axis=1), np.linalg.norm(every[:, self._spikes :], axis=1)
        return every, (residual / np.maximum(size, 1e-300)).max(axis=1)

    def _add(self, vector: np.ndarray) -> np.ndarray:
        """Stores what is new in a vector, and returns its coefficients."""
        coefficients, size = np.zeros(len(self._store), dtype=complex), np.linalg.norm(vector)
        for _ in range(2):
            overlap = np.dot(self.vectors, vector.conj()).conj()
            vector = vector - np.dot(overlap, self.vectors)
            coefficients[: self._count] += overlap
            if (rest := np.linalg.norm(vector)) > 0.01 * size:
                break
        # A model without loads still needs one vector to be zero in.
        if rest > 1e-14 * size or not self._count:
            self._store[self._count], coefficients[self._count] = vector / (rest or 1), rest
            self._count += 1
        return coefficients
