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
    if settings.order or settings.radial_order or settings.element_size or settings.tolerance < TIGHTEST_FOR_LOW_DEGREE:
        return usual
    if (points := len(find_singularities(topology, usual))) < MANY_SINGULAR_POINTS:
        # Waves that travel out of a box are not symmetric in its cells either.
        return replace(usual, first_gain=1) if topology.regions and box_sides(topology) else usual
    # A thin shell, or a cell whose centre was given, bends too stiffly at a low degree.
    is_stiff = any(span.curve.sweep for span in topology.graph.spans) or any(
        region.centre is not None for region in topology.regions
    )
    lowest = max(LOWEST_ORDER, order - (1 if is_stiff else 2))
    choices = [_of_order(topology, own, frequency, reach) for own in range(lowest, order + 1)]
    choices = [
        replace(own, wavelengths=own.wavelengths * (LONGER if own.order > LOWEST_ORDER else 1)) for own in choices
    ]
    cheapest = min(
        choices, key=lambda own: (CELLS_PER_SINGULAR_POINT * points + cell_count(topology, own)) * own.order**2
    )
    # The field cannot be symmetric in so many cells at once, so one more degree shows its error.
    return replace(cheapest, first_gain=1)


def _of_order(topology: Topology, order: int, frequency: float, reach: Reach) -> Resolution:
    settings = topology.model.solver
    wavelengths = half_phase_for(order, settings.tolerance) / (math.pi * RAYLEIGH_MARGIN)
    size, radial_order = settings.element_size or math.inf, settings.radial_order or order
    # Where a centre lies on the boundary, rays are boundary elements, so one degree must serve both directions.
    if radial_order != order and any(region.centre_on_boundary(topology.graph) for region in topology.regions):
        order = radial_order = max(order, radial_order)
    wavelengths = math.inf if settings.element_size else wavelengths
    return Resolution(order, radial_order, frequency, wavelengths, size, settings.tolerance, reach=reach)
