"""Softening soil in two dimensions: what all its parts are, and the strains that a solve gives them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sbfem_gui.geometry.curves import loop_points
from sbfem_gui.model.derived.columns import are_alike, far_layers
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.problems import Item
from sbfem_gui.model.soil.curves import properties_at, softening_materials
from sbfem_gui.model.soil.zones import Softening, Zone
from sbfem_gui.model.topology import PARALLEL, Topology
from sbfem_gui.model.values import Material, Model
from sbfem_gui.results.softening.columns import SoftColumn, soften_column
from sbfem_gui.results.softening.surveys import (
    Site,
    Survey,
    areas_of,
    layer_survey,
    points_of,
    region_survey,
    shares_of,
)
from sbfem_gui.runtime.monitor import Monitor

# This share of a zone is softer than the material that its mesh is chosen for.
SOFTER_SHARE = 0.1


def site_of(source: Model, topology: Topology) -> Site:
    soils, model = softening_materials(source), topology.model
    parts = {item: entry(model, item) for item in set(topology.left_of.values())}
    curves = {
        item: soils[part.material]
        for item, part in sorted(parts.items())
        if part.material in soils and not getattr(part, "footing", None)
    }
    plain = Site(source, topology, curves)
    return plain._replace(topology=topology.with_softening(Softening({}, _half_spaces(plain))))


def _half_spaces(site: Site) -> dict[Item, tuple[float, float]]:
    """They stay as at small strain, with the stress at their top."""
    found, by_curves = {}, dict[object, tuple[float, float]]()
    for far in site.topology.far_fields:
        if far.item in site.curves and (far.centre is not None or abs(far.direction.imag) > PARALLEL):
            top = np.array([max(loop_points(site.topology.graph.curves(far.chain)), key=lambda point: point.imag)])
            modulus, damping = properties_at(site.curves[far.item], np.zeros(1), site.stress_at(far.item, top))
            found[far.item] = by_curves.setdefault(site.curves[far.item], (modulus.item(), damping.item()))
    return found


class Section:
    """The far layers soften once and for all, by their own free field. Only the near field's `surveys` are iterated."""

    def __init__(self, site: Site, monitor: Monitor) -> None:
        self.site, topology = site, site.topology
        self.surveys = [region_survey(site, region) for region in topology.regions if region.item in site.curves]
        self.sides: list[SoftColumn] = []
        self.far: list[tuple[Survey, np.ndarray]] = []
        if topology.model.waves:
            self._shake_sides(monitor)
        else:
            self._rest_sides()
        self._far_zones = [survey.zone(strains) for survey, strains in self.far]

    @property
    def is_level(self) -> bool:
        """Whether the near field's soil is no more than the far layers, so that the start is likely to be right."""
        layers = {(survey.material, survey.lattice.heights) for survey, _ in self.far}
        near = ((own.material, own.lattice.heights) for own in self.surveys)
        regions = self.site.topology.regions
        is_plain = all(len(region.loops) == 1 and len(region.loops[0]) == 4 for region in regions)
        return not self.surveys or (len(self.sides) == 1 and is_plain and layers.issuperset(near))

    def start(self) -> np.ndarray:
        """The strain of the nearest far layer of the same soil, or else none."""
        found = [np.zeros(0)]
        for survey in self.surveys:
            alike = [(far, strains) for far, strains in self.far if far.material == survey.material]
            if alike:
                nearest = np.abs(survey.points[:, None] - points_of([far for far, _ in alike])).argmin(axis=1)
                found.append(np.concatenate([strains for _, strains in alike])[nearest])
            else:
                found.append(np.zeros(len(survey.points)))
        return np.concatenate(found)

    def softening(self, zones: Sequence[Zone]) -> Softening:
        """Parts of one soil have one typical material, or their meeting would be meshed as a singular point."""
        surveys, every = [*self.surveys, *(survey for survey, _ in self.far)], [*zones, *self._far_zones]
        if not surveys:
            return self.site.topology.softening
        soils = [zone.at(survey.points) for survey, zone in zip(surveys, every)]
        # All the soil rings together.
        damping = float(np.average(np.concatenate([soil.damping for soil in soils]), weights=areas_of(surveys)))
        softest = defaultdict[Material, float](lambda: math.inf)
        for survey, soil in zip(surveys, soils):
            own = np.quantile(soil.modulus, SOFTER_SHARE, weights=survey.areas, method="inverted_cdf")
            softest[survey.material] = min(softest[survey.material], float(own))
        typical = {survey.item: (softest[survey.material], damping) for survey in surveys}
        by_item = {survey.item: zone for survey, zone in zip(surveys, every)}
        return Softening(by_item, {**self.site.topology.softening.typical, **typical})

    def _shake_sides(self, monitor: Monitor) -> None:
        topology = self.site.topology
        across, (left, right) = [vertex.real for vertex in topology.graph.vertices], far_layers(topology)
        first = soften_column(self.site, left, min(across), monitor)
        is_alike = are_alike(left, right, topology.graph.tolerance)
        self.sides = [first] if is_alike else [first, soften_column(self.site, right, max(across), monitor)]
        for column, x, soft in ((left, min(across), first), (right, max(across), self.sides[-1])):
            slabs = [slab for slab in column if slab.item in self.site.curves and np.isfinite(slab.top - slab.base)]
            for slab, strains in zip(slabs, shares_of(soft.surveys, soft.trial.assumed) if soft.trial else ()):
                assert slab.item
                self.far.append((layer_survey(self.site, slab.item, x, slab.top, slab.base), strains))

    def _rest_sides(self) -> None:
        """A load's waves fade with distance, so far layers stay as at small strain."""
        topology = self.site.topology
        for far in topology.far_fields:
            if far.item in self.site.curves and far.item not in topology.softening.typical:
                curves = topology.graph.curves(far.chain)
                base, top = sorted((curves[0].start.imag, curves[-1].end.imag))
                survey = layer_survey(self.site, far.item, curves[0].start.real, top, base)
                self.far.append((survey, np.zeros(len(survey.points))))
