"""A sweep from a few solved frequencies: a reduced basis that is enriched until its residual is small at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import scipy

from sbfem_gui.model.values import Model
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.algebra.condensation import Condensation
from sbfem_gui.solver.scheme import Response, StoredInterior
from sbfem_gui.solver.spectral.scheme import Spectral, inertia_at, relative_size

# Each factorisation also yields this many derivatives with respect to frequency, at the price of a solve each.
DERIVATIVES = 4
# Against the tolerance: the residual allowed at every frequency, and the true error at the worst of them.
RESIDUAL_SHARE = 1e-3
ERROR_SHARE = 0.1
MOST_VECTORS = 240
BASIS_BYTES = 1e9
SKETCH_ROWS = 400
TRAINING_FREQUENCIES = 60


def is_worth_reducing(model: Model, frequencies: int) -> bool:
    """Whether a basis is quicker than solving each frequency. Every footing adds three load cases to it."""
    return frequencies >= 8 + 12 * len(model.footings)


def basis_bytes(scheme: Spectral) -> float:
    """The most that a basis takes."""
    return min(16 * MOST_VECTORS * scheme.patches.size, BASIS_BYTES)


def reduced_sweep(scheme: Spectral, frequencies: Sequence[float], monitor: Monitor) -> list[Response]:
    found: dict[float, Response] = {}
    wanted = set(frequencies)
    while pending := sorted(wanted - set(found)):
        basis = _Basis(scheme, monitor.part(len(found) / len(wanted), 1))
        found |= {response.frequency: response for response in basis.serve(pending)}
    return [found[frequency] for frequency in frequencies]


class _Basis:
    """The first columns are the lifts of the load cases; the rest are orthonormal and zero on fixed unknowns."""

    def __init__(self, scheme: Spectral, monitor: Monitor) -> None:
        self._scheme, self._monitor = scheme, monitor
        self._doubts: dict[float, float] = {}
        self._quiet = Monitor(cancelled=monitor.cancelled)
        self._tolerance = scheme.layout.mesh.resolution.tolerance
        size, self._cases = scheme.conditions.lifts.shape
        self._batch = self._cases * (DERIVATIVES + 1)
        capacity = max(int(basis_bytes(scheme) / 16 / size), 2 * self._batch + self._cases)
        self._store, self._count = np.empty((capacity, size), dtype=complex), 0
        # Summing the free equations into a few with random signs keeps the norm of any residual to some per cent.
        random = np.random.default_rng(0)
        signs = random.choice([-1.0, 1.0], size) * ~scheme.fixed
        self._sketch = scipy.sparse.csr_array(
            (signs, (random.integers(SKETCH_ROWS, size=size), np.arange(size))), (SKETCH_ROWS, size)
        )
        self._reduced = np.zeros((2, capacity, capacity), dtype=complex)
        self._sketched = np.zeros((2, SKETCH_ROWS, capacity), dtype=complex)
        self._force = np.zeros((capacity, self._cases), dtype=complex)
        self._sketched_force = np.zeros((SKETCH_ROWS, self._cases), dtype=complex)
        self._sketched_force[:, 0] = self._sketch @ scheme.conditions.force
        self._append(scheme.conditions.lifts)

    def serve(self, frequencies: list[float]) -> Iterator[Response]:
        """Responses at all the frequencies, or at those that are accurate when the basis is full."""
        limit = max(RESIDUAL_SHARE * self._tolerance, 1e-12)
        residuals = dict.fromkeys(frequencies, np.inf)
        solved: set[float] = set()
        chosen: float | None = frequencies[len(frequencies) * 3 // 4]
        while chosen is not None and self._count + self._batch <= len(self._store):
            error = self._enrich(chosen)
            solved.add(chosen)
            del residuals[chosen]
            # Only a sample is watched while any of it is wrong; then every frequency is.
            doubtful = [frequency for frequency, residual in residuals.items() if not residual <= limit]
            watched = doubtful[:: max(1, len(doubtful) // TRAINING_FREQUENCIES)]
            residuals |= {frequency: self._project(frequency)[1] for frequency in watched}
            chosen = max(watched, key=residuals.__getitem__, default=None)
            if chosen is None or (residuals[chosen] <= limit and error <= ERROR_SHARE * self._tolerance):
                residuals |= {frequency: self._project(frequency)[1] for frequency in residuals}
                chosen = max(residuals, key=residuals.__getitem__, default=None)
                if chosen is not None and residuals[chosen] <= limit and error <= ERROR_SHARE * self._tolerance:
                    chosen = None
            self._monitor.report(len(solved) / (len(solved) + 4))
        interior = StoredInterior(np.ascontiguousarray(self._store[: self._count].T))
        carried = self._scheme.carried_reactions(interior.patterns)
        for frequency in frequencies:
            coefficients, residual = self._project(frequency)
            if residual <= limit or frequency in solved:
                yield self._response(frequency, coefficients, interior, carried)

    def _response(
        self, frequency: float, coefficients: np.ndarray, interior: StoredInterior, carried: list[np.ndarray]
    ) -> Response:
        rows = self._reduced[:, : self._cases, : self._count]
        reactions = (rows[0] - inertia_at(frequency) * rows[1]) @ coefficients - self._force[: self._cases]
        borne = (carried[0] - inertia_at(frequency) * carried[1]) @ coefficients
        balance = self._scheme.conditions.balance(reactions, borne, frequency)
        weights = coefficients @ balance.weights
        return Response(
            frequency,
            self._scheme.layout,
            interior,
            weights,
            balance.motion,
            balance.impedance,
            self._doubts.get(frequency),
        )

    def _project(self, frequency: float) -> tuple[np.ndarray, float]:
        """The Galerkin solution's coefficients for each load case, and its relative residual."""
        self._quiet.check()
        cases, count, inertia = self._cases, self._count, inertia_at(frequency)
        matrix = self._reduced[0, cases:count, :count] - inertia * self._reduced[1, cases:count, :count]
        coefficients = np.eye(count, cases, dtype=complex)
        try:
            coefficients[cases:] = np.linalg.solve(matrix[:, cases:], self._force[cases:count] - matrix[:, :cases])
        except np.linalg.LinAlgError:
            return coefficients * np.nan, np.inf
        stiffness, mass = self._sketched[:, :, :count]
        load = self._sketched_force - stiffness[:, :cases] + inertia * mass[:, :cases]
        residual = self._sketched_force - stiffness @ coefficients + inertia * (mass @ coefficients)
        return coefficients, float(np.nan_to_num(relative_size(residual, load), nan=np.inf))

    def _enrich(self, frequency: float) -> float:
        """Adds the full solution and its derivatives, and returns how wrong the basis was there before."""
        cases, self._doubts[frequency], factors = self._scheme.solve_cases(frequency, self._quiet)
        error = relative_size(self._store[: self._count].T @ self._project(frequency)[0] - cases, cases)
        if np.isfinite(cases).all():
            self._append(self._krylov(cases - self._scheme.conditions.lifts, factors))
        return float(np.nan_to_num(error, nan=np.inf))

    def _krylov(self, start: np.ndarray, factors: Condensation) -> np.ndarray:
        end = self._count
        for step in range(DERIVATIVES + 1):
            first, end = end, self._orthonormalise(start, end)
            if end == first or step == DERIVATIVES:
                break
            start = factors.solve(self._scheme.patches.apply(np.ascontiguousarray(self._store[first:end].T), 0, 1))
        return np.ascontiguousarray(self._store[self._count : end].T)

    def _orthonormalise(self, vectors: np.ndarray, end: int) -> int:
        """Stores what is new in the vectors from row `end` on, and returns the new end."""
        for vector in vectors.T:
            known, size = self._store[self._cases : end], np.linalg.norm(vector)
            for _ in range(2):
                vector = vector - (known @ vector.conj()).conj() @ known
            if (rest := np.linalg.norm(vector)) > 1e-13 * size:
                self._store[end] = vector / rest
                end += 1
        return end

    def _append(self, vectors: np.ndarray) -> None:
        old, new = self._count, self._count + vectors.shape[1]
        if old == new:
            return
        self._store[old:new], self._count = vectors.T, new
        self._force[old:new, 0] = vectors.conj().T @ self._scheme.conditions.force
        for term, weights in enumerate(((1, 0), (0, 1))):
            product = self._scheme.patches.apply(vectors, *weights)
            self._sketched[term, :, old:new] = self._sketch @ product
            self._reduced[term, :new, old:new] = (self._store[:new] @ product.conj()).conj()
            # The matrices are symmetric, not Hermitian, so the new rows need a product of their own.
            self._reduced[term, old:new, :old] = (
                self._store[:old] @ self._scheme.patches.apply(vectors.conj(), *weights)
            ).T
