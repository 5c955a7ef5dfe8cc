"""Integrals over a face, such as its area and its moments."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from sbfem_gui.geometry.curves import Curve

# Gauss points along a curve, enough for any arc, and outward, enough for a cubic.
ALONG, OUTWARD = 20, 3


def area_rule(curves: Iterable[Curve], about: complex) -> tuple[np.ndarray, np.ndarray]:
    """Points and weights for what lies left of closed loops. Wedges from a point cover it, some with negative area."""
    (along, along_weights), (outward, outward_weights) = (_gauss(count) for count in (ALONG, OUTWARD))
    rays, steps = np.array(
        [
            (curve.point(t) - about, curve.tangent(t) * curve.length * w)
            for curve in curves
            for t, w in zip(along, along_weights)
        ]
    ).T
    return about + np.outer(rays, outward).ravel(), np.outer(
        (rays.conj() * steps).imag, outward * outward_weights
    ).ravel()


def _gauss(count: int) -> tuple[np.ndarray, np.ndarray]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2
