"""The area, centroid and polar moment of a face, by Green's theorem."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from sbfem_gui.geometry.curves import Curve

# Enough Gauss points for any arc, to rounding.
POINTS = 20


def moments(curves: Iterable[Curve], about: complex) -> tuple[float, complex, float]:
    """∫ dA, ∫ r dA and ∫ |r|² dA over what lies left of closed loops, with r measured from a point."""
    nodes, weights = np.polynomial.legendre.leggauss(POINTS)
    area, first, polar = 0.0, 0j, 0.0
    for curve in curves:
        points = np.array([curve.point(along) - about for along in (nodes + 1) / 2])
        steps = np.array([curve.tangent(along) for along in (nodes + 1) / 2]) * curve.length * weights / 2
        swept = (points.conj() * steps).imag
        area, first, polar = area + swept.sum() / 2, first + swept @ points / 3, polar + swept @ np.abs(points) ** 2 / 4
    return float(area), complex(first), float(polar)
