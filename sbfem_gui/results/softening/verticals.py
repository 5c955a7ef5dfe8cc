"""The soil at points of a model, and the column of ground under one, which the one-dimensional method would solve."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.degree import spectral_resolution
from sbfem_gui.mesh.locating import locate
from sbfem_gui.model.derived.columns import Column, Slab, far_layers, is_on_bedrock
from sbfem_gui.model.edits.entries import entry
from sbfem_gui.model.elasticity import shear_modulus
from sbfem_gui.model.soil.zones import Soil
from sbfem_gui.model.topology import Topology
from sbfem_gui.results.softening.surveys import Site
from sbfem_gui.solver.discrete.moduli import soil_at

# Of the model's size: a vertical is moved so far off, since it would belong to both sides of an upright edge.
ASIDE = 3.7e-6
# The shear modulus of masonry. No soil has it.
STRUCTURAL_MODULUS = 1.5e9


@lru_cache(4)
def _coarse_cells(topology: Topology) -> Partition:
    return Partition(topology, spectral_resolution(topology, 0.0))


def soil_of(topology: Topology, points: np.ndarray) -> Soil:
    """At complex points in the model's own coordinates. It is NaN outside the model."""
    partition, local = _coarse_cells(topology), points - topology.origin
    sides = locate(partition, local).side
    soil = soil_at(partition, topology.softening, partition.side_cell[sides], local)
    return Soil(*np.where(sides >= 0, soil.T, np.nan))


def slabs_on(topology: Topology, x: float) -> list[Slab]:
    """What a vertical cuts of the near field, from the top. `x` is measured from the topology's origin."""
    heights = [vertex.imag for vertex in topology.graph.vertices]
    x += math.copysign(ASIDE * topology.size, _middle(topology) - x)
    line, slabs = shapely.LineString([(x, min(heights) - topology.size), (x, max(heights) + topology.size)]), []
    for region in topology.regions:
        polygon = shapely.make_valid(polygon_of([topology.graph.curves(loop) for loop in region.loops]))
        for piece in shapely.get_parts(polygon.intersection(line)):
            if piece.length > topology.graph.tolerance:
                slabs.append(Slab(topology.material(region.item), piece.bounds[3], piece.bounds[1], region.item))
    return sorted(slabs, key=lambda slab: -slab.top)


def column_under(site: Site, point: complex) -> Column:
    """Of a model with waves, through a point from the origin. It is empty unless the ground there is unbroken."""
    topology, structures = site.topology, _structural_materials(site)
    side, slack = far_layers(topology)[point.real > _middle(topology)], 100 * topology.graph.tolerance
    cut = slabs_on(topology, point.real)
    # A wall or a pile would become a layer without end.
    slabs = [own for own in cut if own.item and entry(topology.model, own.item).material not in structures]
    if (cut and not slabs) or any(upper.base > lower.top + slack for upper, lower in pairwise(slabs)):
        return ()
    floor = slabs[-1].base if slabs else math.inf
    column = (*slabs, *(slab._replace(top=min(slab.top, floor)) for slab in side if slab.base < floor - slack))
    if not column or point.imag > column[0].top + slack:
        return ()
    if slabs and is_on_bedrock(column) and len(column) == len(slabs):
        return column if _is_supported(topology, complex(point.real, floor), slack) else ()
    return column if not slabs or column[len(slabs)].top >= floor else ()


def _structural_materials(site: Site) -> set[str]:
    """Whatever softens, or reaches to infinity, is ground."""
    model = site.topology.model
    stiff = {name for name, own in model.materials.items() if shear_modulus(own) >= STRUCTURAL_MODULUS}
    built = {part.material for part in site.source.subdomains if part.building or part.piles or part.footing}
    soils = {name for name, own in model.materials.items() if own.curves}
    return (stiff | built) - soils - {far.material for far in model.unbounded}


def _is_supported(topology: Topology, point: complex, slack: float) -> bool:
    uses = (use for item, chain in topology.chains.items() if item.kind == "supports" for use in chain)
    return any(topology.graph.curve(use).distance(point) < slack + 1e-4 * topology.size for use in uses)


def _middle(topology: Topology) -> float:
    return max(vertex.real for vertex in topology.graph.vertices) / 2
