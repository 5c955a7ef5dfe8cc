"""The degree and the element size that a solve starts from."""

from __future__ import annotations

import math
from dataclasses import replace

from sbfem_gui.mesh.boxes import box_sides
from sbfem_gui.mesh.resolution import (
    NO_REACH,
    RAYLEIGH_MARGIN,
    Reach,
    Resolution,
    cell_count,
    half_phase_for,
    paper_resolution,
)
from sbfem_gui.mesh.singularities import find_singularities
from sbfem_gui.model.topology import Topology

LOWEST_ORDER = 4
# From so many singular points on, a model's details make most of its cells, unless its waves are short.
MANY_SINGULAR_POINTS = 8
CELLS_PER_SINGULAR_POINT = 12
# Its details cut most cells shorter than the waves ask, so the rest may be this much longer.
LONGER = 1.2
# Below this tolerance, small cells need as high a degree as large ones.
TIGHTEST_FOR_LOW_DEGREE = 1e-4


def resolution_at(topology: Topology, frequency: float, reach: Reach = NO_REACH) -> Resolution:
    is_paper = topology.model.solver.scheme == "central-difference"
    return paper_resolution(topology, reach) if is_paper else spectral_resolution(topology, frequency, reach)


def spectral_resolution(topology: Topology, frequency: float, reach: Reach = NO_REACH) -> Resolution:
    """A model with many details takes the degree that costs least, up to two below the usual one."""
    settings = topology.model.solver
    order = settings.order or max(LOWEST_ORDER, round(2 - 1.4 * math.log10(settings.tolerance)))
    usual = _of_order(topology, order, frequency, reach)
    is_by_hand = settings.order or settings.radial_order or settings.element_size
    has_centres = any(region.centre is not None for region in topology.regions)
    if is_by_hand or has_centres or settings.tolerance < TIGHTEST_FOR_LOW_DEGREE:
        return usual
    # One more degree shows the error unless the field is symmetric in every cell. It is not so among many details,
    # nor where waves travel out of a box.
    if (points := len(find_singularities(topology, usual))) >= MANY_SINGULAR_POINTS:
        return replace(_cheapest(topology, usual, points), first_gain=1)
    return replace(usual, first_gain=1) if topology.regions and box_sides(topology) else usual


def _cheapest(topology: Topology, usual: Resolution, points: int) -> Resolution:
    # A thin shell bends too stiffly at a low degree.
    has_arcs, choices = any(span.curve.sweep for span in topology.graph.spans), []
    for order in range(max(LOWEST_ORDER, usual.order - (1 if has_arcs else 2)), usual.order + 1):
        own = _of_order(topology, order, usual.frequency, usual.reach)
        choices.append(own if order == LOWEST_ORDER else replace(own, wavelengths=LONGER * own.wavelengths))
    return min(choices, key=lambda own: (CELLS_PER_SINGULAR_POINT * points + cell_count(topology, own)) * own.order**2)


def _of_order(topology: Topology, order: int, frequency: float, reach: Reach) -> Resolution:
    settings = topology.model.solver
    wavelengths = half_phase_for(order, settings.tolerance) / (math.pi * RAYLEIGH_MARGIN)
    size, radial_order = settings.element_size or math.inf, settings.radial_order or order
    # Where a centre lies on the boundary, rays are boundary elements, so one degree must serve both directions.
    if radial_order != order and any(region.centre_on_boundary(topology.graph) for region in topology.regions):
        order = radial_order = max(order, radial_order)
    wavelengths = math.inf if settings.element_size else wavelengths
    return Resolution(order, radial_order, frequency, wavelengths, size, settings.tolerance, reach=reach)
