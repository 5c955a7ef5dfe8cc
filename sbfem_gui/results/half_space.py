"""The analytical surface motion of a half-space under a strip load (Miller and Pursey), and recognising that model."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import scipy

from sbfem_gui.mesh.polynomials import gauss_rule
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.elasticity import damping_factor, pressure_speed, shear_modulus, shear_speed
from sbfem_gui.model.excitation import moves_along_z, phasor
from sbfem_gui.model.problems import Item
from sbfem_gui.model.spectra import factor_at
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Material, Plane

# In shear wavenumbers: where the contour has passed every pole, and where the integrand has become static.
BEYOND_POLES, STATIC_FROM = 2.5, 60.0


@dataclass(frozen=True)
class StripLoad:
    material: Material
    plane: Plane
    pressure: complex
    middle: float
    half_width: float
    level: float

    def surface_motion(self, frequency: float, x: np.ndarray) -> np.ndarray:
        """Complex, (points, 2): x and y displacement, upward positive."""
        material, width, offsets = self.material, self.half_width, np.asarray(x, float) - self.middle
        shear = damping_factor(material) * shear_modulus(material)
        speeds = np.array([shear_speed(material), pressure_speed(material, self.plane)])
        s_square, p_square = (2 * math.pi * frequency / speeds) ** 2 / damping_factor(material)
        k, weights, end = _contour(abs(s_square) ** 0.5, width + np.abs(offsets).max())
        alpha, beta = np.sqrt(k**2 - p_square), np.sqrt(k**2 - s_square)
        rayleigh = (2 * k**2 - s_square) ** 2 - 4 * k**2 * alpha * beta
        spectrum = weights * np.sin(k * width) / k / rayleigh
        vertical, horizontal = s_square * alpha * spectrum, k * (2 * k**2 - s_square - 2 * alpha * beta) * spectrum
        motion = np.array([[horizontal @ np.sin(k * x), vertical @ np.cos(k * x)] for x in offsets])
        tails = _tail(width + offsets, end), _tail(width - offsets, end)
        static = np.column_stack([p_square * (tails[1] - tails[0]).real, s_square * (tails[0] + tails[1]).imag])
        return 2 * self.pressure / (math.pi * shear) * (motion - static / (4 * (s_square - p_square)))


def _contour(wavenumber: float, span: float) -> tuple[np.ndarray, np.ndarray, float]:
    """It arches above the poles and branch points, so no damping is needed."""
    arch, end, height = BEYOND_POLES * wavenumber, STATIC_FROM * wavenumber, min(0.3 * wavenumber, 1 / span)
    edges = np.concatenate([
        np.linspace(0, arch, math.ceil(arch / height) + 1)[:-1],
        np.linspace(arch, end, math.ceil(end / min(wavenumber, 4 / span)) + 1),
    ])  # fmt: skip
    points, weights = gauss_rule(10)
    along = (edges[:-1, None] + np.diff(edges)[:, None] * points).ravel()
    lift = 1j * height * (along < arch)
    slope = 1 + lift * np.pi / arch * np.cos(np.pi * along / arch)
    return along + lift * np.sin(np.pi * along / arch), (np.diff(edges)[:, None] * weights).ravel() * slope, end


def _tail(rate: np.ndarray, start: float) -> np.ndarray:
    """∫ exp(i·rate·k) / k² dk from `start` to infinity."""
    sine, cosine = scipy.special.sici(np.maximum(np.abs(rate) * start, 1e-300))
    return np.exp(1j * rate * start) / start - np.abs(rate) * (np.pi / 2 - sine) - 1j * rate * cosine


def as_strip_load(topology: Topology, frequency: float) -> StripLoad | None:
    """The problem that the model is, whole or halved by symmetry, if it is this one."""
    model, graph, tolerance = topology.model, topology.graph, topology.graph.tolerance
    materials = {topology.material(item) for item in topology.left_of.values()}
    if len(materials) != 1 or len(model.loads) != 1 or model.footings or model.loads[0].pressure is None:
        return None
    if moves_along_z(model) or model.waves:
        return None
    loaded = graph.curves(topology.chains[Item("loads", 0)])
    level, ends = loaded[0].start.imag, sorted((loaded[0].start.real, loaded[-1].end.real))
    axes = [mirror.position - topology.origin.real for mirror in mirror_lines(topology) if mirror.axis == 0]
    if len(axes) > 1 or not _is_plain_half_space(topology, level, axes):
        return None
    middle = axes[0] if axes else sum(ends) / 2
    is_strip = all(abs(curve.end.imag - level) <= tolerance and not curve.sweep for curve in loaded)
    if not is_strip or (axes and min(abs(end - middle) for end in ends) > tolerance):
        return None
    load, origin = model.loads[0], topology.origin
    if load.spectrum and load.spectrum.turning != "no":
        return None
    pressure = (load.pressure or 0.0) * phasor(load.phase) * factor_at(load.spectrum, frequency)
    half_width = max(abs(end - middle) for end in ends)
    return StripLoad(materials.pop(), model.plane, pressure, middle + origin.real, half_width, level + origin.imag)


def _is_plain_half_space(topology: Topology, level: float, axes: list[float]) -> bool:
    """Its only free boundary is the level surface, and its only support the whole of the axis."""
    model, graph = topology.model, topology.graph

    def lies_on(points: list[complex], is_held: bool) -> bool:
        misses = (point.real - axes[0] if is_held else point.imag - level for point in points)
        return all(abs(miss) <= 10 * graph.tolerance for miss in misses)

    if any(support.at or support.ux != 0 or support.uy is not None or not axes for support in model.supports):
        return False
    held = {use.span for item, uses in topology.chains.items() if item.kind == "supports" for use in uses}
    held_rays = {topology.vertex_of[support.ray] for support in model.supports if support.ray}
    spans = (index for index in range(len(graph.spans)) if not topology.is_bonded(index) or index in held)
    sides = [ray for ray in topology.rays if None in (ray.left, ray.right)]
    return (
        len(sides) == 2
        and held_rays <= {ray.vertex for ray in sides}
        and max(vertex.imag for vertex in graph.vertices) <= level + graph.tolerance
        and all(lies_on(graph.spans[index].curve.polyline(), index in held) for index in spans)
        and all(
            lies_on(
                [graph.vertices[ray.vertex] + step * ray.direction for step in (0, topology.size)],
                ray.vertex in held_rays,
            )
            for ray in sides
        )
    )
