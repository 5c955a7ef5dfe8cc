"""Where the strain of softening soil is read, and how its zones follow from that."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sbfem_gui.geometry.lattice import Fit, Lattice, graded_lines
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.mesh.degree import spectral_resolution
from sbfem_gui.mesh.singularities import Strength, find_singularities
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import Item
from sbfem_gui.model.signals import frequency_leaving, highest_of
from sbfem_gui.model.soil.curves import is_table, properties_at
from sbfem_gui.model.soil.zones import Zone, strain_level
from sbfem_gui.model.topology import Region, Topology
from sbfem_gui.model.values import Curves, Material, Model, Settings
from sbfem_gui.results.softening.overburden import mean_stress

# A box of a lattice is no higher than a share of the wavelength below which most of the signal lies, nor of the soil's
# depth. Strain changes more slowly across than up.
PER_WAVE, SHORTER_WAVES, PER_DEPTH, WIDER = 6, 0.25, 10, 2.5
MOST_ROWS, MOST_COLUMNS = 20, 96
# Boxes are so many times finer at a singular point, and at a weak one. At an arc, so many make up its radius.
FINER, WEAKLY, PER_RADIUS = 30, 4, 4
# A fit may pass its values by this share of their range, as it must at an edge.
OVERSHOOT = 0.25


class Site(NamedTuple):
    """A model as it was given, its topology before any softening, and the curves of the parts that soften."""

    source: Model
    topology: Topology
    curves: dict[Item, Curves]

    def stress_at(self, item: Item, points: np.ndarray) -> np.ndarray | None:
        """Unless the part's curves need none."""
        curves = self.curves[item]
        if is_table(curves) or curves.stress:
            return None
        return mean_stress(self.source, self.topology, points, curves.ocr)


class Survey:
    """Of a subdomain, or of a layer. Its zone is smooth, so that strain cannot gather in one element."""

    def __init__(self, site: Site, item: Item, lattice: Lattice, polygon: shapely.Polygon | None = None) -> None:
        self.item, self.lattice, self.curves = item, lattice, site.curves[item]
        self.material, self.ratio = site.topology.given_material(item), site.source.solver.strain_ratio
        self.points, self.areas = lattice.samples(polygon)
        self.stress, self._fit = site.stress_at(item, self.points), Fit(lattice, self.points, self.areas)

    def most_strained(self, peaks: np.ndarray) -> int:
        """Which of its points that is. Strain has no limit at a corner, so a speck round one does not count."""
        order = np.argsort(-peaks)
        return int(order[np.searchsorted(np.cumsum(self.areas[order]), self.areas.max() / 4)])

    def zone(self, peaks: np.ndarray, found: np.ndarray | None = None) -> Zone:
        """From the peak strain at its points. If others were `found` with that soil, the zone tells of those."""
        modulus, damping = properties_at(self.curves, self.ratio * peaks, self.stress)
        strains = peaks if found is None else found
        values = np.column_stack([np.log(modulus), damping, strain_level(strains)])
        low, high, spare = values.min(axis=0), values.max(axis=0), OVERSHOOT * np.ptp(values, axis=0)
        bounds = np.array(
            [
                np.maximum(low - spare, [-np.inf, low[1] / 2, 0]),
                np.minimum(high + spare, [max(high[0], 0), np.inf, np.inf]),
            ]
        )
        stress = 0.0 if self.stress is None else float(np.average(self.stress, weights=self.areas))
        reached = float(strains.min()), float(strains[self.most_strained(strains)])
        return Zone(self.material, self.lattice, self._fit.coefficients(values), bounds, reached, stress)


def zones_of(surveys: Sequence[Survey], peaks: np.ndarray) -> list[Zone]:
    """From the peak strains at all their points in turn."""
    return [survey.zone(own) for survey, own in zip(surveys, shares_of(surveys, peaks))]


def shares_of(surveys: Sequence[Survey], values: np.ndarray) -> list[np.ndarray]:
    return np.split(values, np.cumsum([len(survey.points) for survey in surveys[:-1]], dtype=int))


def points_of(surveys: Sequence[Survey]) -> np.ndarray:
    return np.concatenate([np.zeros(0, complex), *(survey.points for survey in surveys)])


def areas_of(surveys: Sequence[Survey]) -> np.ndarray:
    return np.concatenate([np.zeros(0), *(survey.areas for survey in surveys)])


def region_survey(site: Site, region: Region) -> Survey:
    polygon = shapely.make_valid(polygon_of([site.topology.graph.curves(loop) for loop in region.loops]))
    left, base, right, top = polygon.bounds
    step = _step(site, site.topology.given_material(region.item))
    spots, fineness = list(_spots(site, region, step)), _fineness(site.source.solver)
    # A thin layer that dips needs boxes no higher than it is thick.
    height = min(step, polygon.area / (right - left))
    up = graded_lines(base, top, height, [(at.imag, size) for at, size in spots], round(MOST_ROWS * fineness))
    spots_across = [(at.real, size) for at, size in spots]
    across = graded_lines(left, right, WIDER * step, spots_across, round(MOST_COLUMNS * fineness))
    return Survey(site, region.item, Lattice(across, up), polygon)


def layer_survey(site: Site, item: Item, x: float, top: float, base: float) -> Survey:
    """With the heights of a level subdomain's survey, so that level ground softens alike near and far."""
    step, most = _step(site, site.topology.given_material(item)), round(MOST_ROWS * _fineness(site.source.solver))
    return Survey(site, item, Lattice(np.array([x]), graded_lines(base, top, step, (), most)))


def _spots(site: Site, region: Region, step: float) -> Iterator[tuple[complex, float]]:
    """Where strain changes quickly, with a size for the boxes there: at singular points, and along tight arcs."""
    topology = site.topology
    curves = [curve for loop in region.loops for curve in topology.graph.curves(loop)]
    corners = {topology.graph.start(use) for loop in region.loops for use in loop}
    for vertex, singularity in find_singularities(topology, spectral_resolution(topology, 0.0)).items():
        if vertex in corners:
            yield topology.graph.vertices[vertex], step / (WEAKLY if singularity.strength == Strength.WEAK else FINER)
    for curve in (own for own in curves if own.sweep):
        size = max(curve.length / abs(curve.sweep) / PER_RADIUS, step / FINER)
        yield from ((curve.point(along), size) for along in np.linspace(0, 1, 5))


def _step(site: Site, material: Material) -> float:
    signal, graph, settings = site.source.signal, site.topology.graph, site.source.solver
    assert signal
    spans = (graph.curve(use) for use, item in site.topology.left_of.items() if item in site.curves)
    depth = float(np.ptp([curve.point(along).imag for curve in spans for along in (0, 0.5, 1)]))
    frequency = min(frequency_leaving(signal, SHORTER_WAVES), highest_of(signal))
    step = min(shear_speed(material) / frequency / PER_WAVE, depth / PER_DEPTH) / _fineness(settings)
    return min(step, settings.element_size or math.inf)


def _fineness(settings: Settings) -> float:
    """A tenth of the tolerance gives boxes two thirds as large."""
    return float(np.clip(1.5 ** math.log10(Settings().tolerance / settings.tolerance), 0.5, 3))
