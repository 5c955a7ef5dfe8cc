"""From the harmonics at points of the section to the state anywhere in the solid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sbfem_gui.mesh.locating import Locations
from sbfem_gui.model.chains import rigid_parts
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.results.state import DILATATION, DISPLACEMENT, ROTATION, STRAIN, STRESS, TENSOR_AXES, State
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.discrete.moduli import moduli_at, soil_at
from sbfem_gui.solver.scheme import Response, sample

POINTS_AT_ONCE = 4000
# Nearer to the axis than this fraction of the model's size, a value over x is its limit.
ON_AXIS = 1e-7
SHARES = {"total": "Total field", "free": "Free field", "scattered": "Scattered field"}
NORMAL, ZZ = [0, 1, 3], 3


@dataclass(frozen=True)
class Samples:
    """Each harmonic has (frequencies, points, components, parts). The parts are the value, or else the value, its x
    and y derivatives and, round an axis, the value over x.

    `moduli` has each point's complex λ and G, or zeros in a rigid body. `soil` has its G/Gmax and damping ratio.
    """

    frequencies: np.ndarray
    harmonics: dict[Harmonic, np.ndarray]
    moduli: np.ndarray
    soil: np.ndarray
    is_plane_stress: bool

    @property
    def is_revolved(self) -> bool:
        return next(iter(self.harmonics)).is_revolved

    @property
    def has_gradients(self) -> bool:
        return next(iter(self.harmonics.values())).shape[-1] > 1

    def mixed(self, weights: np.ndarray) -> Samples:
        """With a row for each row of weights on its own rows."""
        harmonics = {
            harmonic: np.tensordot(weights.astype(values.dtype), values, 1)
            for harmonic, values in self.harmonics.items()
        }
        return replace(self, frequencies=np.zeros(len(weights)), harmonics=harmonics)

    def take(self, points: np.ndarray) -> Samples:
        harmonics = {harmonic: values[:, points] for harmonic, values in self.harmonics.items()}
        return replace(self, harmonics=harmonics, moduli=self.moduli[points], soil=self.soil[points])

    def between(self, first: np.ndarray, second: np.ndarray, fraction: np.ndarray) -> Samples:
        """On the way from some points to others of the same material."""
        harmonics = {
            harmonic: values[:, first]
            + fraction[:, None, None].astype(values.dtype) * (values[:, second] - values[:, first])
            for harmonic, values in self.harmonics.items()
        }
        soil = self.soil[first] + fraction[:, None] * (self.soil[second] - self.soil[first])
        return replace(self, harmonics=harmonics, moduli=self.moduli[first], soil=soil)

    def with_image(self, axis: int) -> Samples:
        """Followed by those across the line on which x or y is constant: a mirror, or the axis of a revolved solid."""
        harmonics = {}
        for harmonic, values in self.harmonics.items():
            is_across_axis = harmonic.is_revolved and axis == 0
            components = np.array((-1, 1, -1)) * (-1) ** harmonic.order if is_across_axis else 1 - 2 * np.eye(3)[axis]
            parts = np.array((1, 1, -1, 1) if axis else (1, -1, 1, -1))[: values.shape[-1]]
            harmonics[harmonic] = np.hstack(
                [values, values * np.outer(components[[*harmonic.components]], parts).astype(np.int8)]
            )
        return replace(self, harmonics=harmonics, moduli=np.tile(self.moduli, (2, 1)), soil=np.tile(self.soil, (2, 1)))

    def state(self, angles: np.ndarray) -> State:
        """With each point at its angle round any axis, from x toward z."""
        state, local = State.blank(self.frequencies, len(angles), self.has_gradients), self._local(angles)
        if self.is_revolved:
            _turn(local, angles)
            _turn(local[..., 1:].mT, angles)
        state.values[..., DISPLACEMENT] = local[..., 0]
        if self.has_gradients:
            self._add_derivatives(state.values, local[..., 1:])
        return state

    def _local(self, angles: np.ndarray) -> np.ndarray:
        """The displacement, and then its gradient, along the section's axes: (frequencies, points, 3, 1 or 4)."""
        local = np.zeros((len(self.frequencies), len(angles), 3, 4 if self.has_gradients else 1), complex)
        for harmonic, values in self.harmonics.items():
            factors, slopes = harmonic.variation(angles)
            for place, component in enumerate(harmonic.components):
                own = values[:, :, place] * factors[:, place, None]
                local[:, :, component, : min(3, own.shape[-1])] += own[..., :3]
                if self.has_gradients and self.is_revolved:
                    local[:, :, component, 3] += values[:, :, place, 3] * slopes[:, place]
                    # Round the axis, the radial direction turns into the circumferential, and that into the inward.
                    local[:, :, 2 - component, 3] += (1 - component) * own[..., 3]
        return local

    def _add_derivatives(self, values: np.ndarray, gradient: np.ndarray) -> None:
        (rows, columns), (lame, shear) = TENSOR_AXES, self.moduli.T
        doubled = (gradient[..., rows, columns] + gradient[..., columns, rows]) * (shear != 0)[:, None]
        dilatation = doubled[..., NORMAL].sum(axis=-1) / 2
        strain, stress = values[..., STRAIN], values[..., STRESS]
        strain[:], stress[:] = doubled / (1 + (rows == columns)), shear[:, None] * doubled
        stress[..., NORMAL] += (lame * dilatation)[..., None]
        if self.is_plane_stress:
            strain[..., ZZ], stress[..., ZZ] = -(lame / np.where(shear == 0, 1, shear)).real / 2 * dilatation, 0
        values[..., ROTATION], values[..., DILATATION] = (gradient[..., 1, 0] - gradient[..., 0, 1]) / 2, dilatation


def _turn(vectors: np.ndarray, angles: np.ndarray) -> None:
    """From radial, vertical and circumferential to x, y and z, in place: (frequencies, points, 3, any)."""
    if vectors.size:
        (cosine, sine), radial, around = (
            (np.cos(angles)[:, None], np.sin(angles)[:, None]),
            vectors[:, :, 0],
            vectors[:, :, 2],
        )
        vectors[:, :, 0], vectors[:, :, 2] = cosine * radial - sine * around, sine * radial + cosine * around


def samples_at(
    responses: Sequence[Response], locations: Locations, gradients: bool, monitor: Monitor, share: str = "total"
) -> Samples:
    """Of responses that share a layout."""
    partition, count = responses[0].layout.mesh.partition, len(locations.side)
    model, cells = partition.topology.model, partition.side_cell[locations.side]
    portions, every = np.array_split(np.arange(count), 1 + count // POINTS_AT_ONCE), np.unique(cells)
    found = [_parts(responses, locations.take(chosen), gradients, every, monitor) for chosen in portions]
    harmonics = {field.harmonic: np.concatenate(own, axis=1) for field, own in zip(responses[0].fields, zip(*found))}
    frequencies = np.array([response.frequency for response in responses])
    if share != "total" and (seam := responses[0].seam):
        for harmonic, total in harmonics.items():
            free = seam.free.in_model(partition, locations, harmonic, frequencies, total.shape[-1])
            harmonics[harmonic] = free if share == "free" else total - free
    bodies = {item for footing in model.footings for item in rigid_parts(model, footing)}
    where = partition, partition.topology.softening, cells, partition.position(*locations)
    moduli = moduli_at(*where)
    for body in bodies:
        moduli[partition.is_of(body)[cells]] = 0
    return Samples(frequencies, harmonics, moduli, soil_at(*where)[:, :2], model.plane == "stress")


def _parts(
    responses: Sequence[Response], locations: Locations, gradients: bool, cells: np.ndarray, monitor: Monitor
) -> list[np.ndarray]:
    layout, topology = responses[0].layout, responses[0].layout.mesh.partition.topology
    matrices = [layout.value_matrix(locations), *(layout.gradient_matrices(locations) if gradients else ())]
    each = sample(responses, locations, matrices, cells, monitor)
    if gradients and topology.model.is_revolved:
        x = layout.mesh.partition.position(*locations).real[:, None]
        is_off = x > ON_AXIS * topology.size
        for parts in each:
            parts.append(np.where(is_off, parts[0] / np.where(is_off, x, 1), parts[1]))
    return [np.stack(parts, axis=-1) for parts in each]
