"""Closed forms in three dimensions, with time as exp(iωt). They share no code with the product."""

import numpy as np
from scipy.special import hankel2, jv, kv

from tests.oracles import layered_spectrum, moduli, wavenumbers

AXES = ([0, 1, 0, 2, 1, 0], [0, 1, 1, 2, 2, 2])


def stress_of(material, motion, points, step=1e-3):
    """xx, yy, xy, zz, yz and xz, by differences of fourth order. `motion` is a function of points."""
    (lame, shear), points = moduli(material), np.asarray(points, float)
    weights = {-2: 1, -1: -8, 1: 8, 2: -1}
    slopes = [sum(weight * motion(points + n * step * axis) for n, weight in weights.items()) for axis in np.eye(3)]
    gradient = np.stack(slopes, axis=-1) / (12 * step)
    stress = shear * (gradient + gradient.mT) + lame * np.trace(gradient, 0, 1, 2)[:, None, None] * np.eye(3)
    return stress[:, *AXES]


def _polar(points):
    r = np.linalg.norm(points, axis=1, keepdims=True)
    return r, np.asarray(points) / r


def _spherical_wave(k, r):
    """exp(−ikr) / r, and its first two derivatives."""
    wave = np.exp(-1j * k * r) / r
    return wave, -(1j * k + 1 / r) * wave, (2 / r**2 + 2j * k / r - k**2) * wave


def cavity_motion(material, radius, frequency, points, pressure=1e4):
    (lame, shear), k, (r, outward) = moduli(material), wavenumbers(material, frequency)[0], _polar(points)
    wave, _, curvature = _spherical_wave(k, radius)
    return -pressure * _spherical_wave(k, r)[1] * outward / (2 * shear * curvature - lame * k**2 * wave)


def stokes_motion(material, frequency, force, points):
    """Of a force at the origin of a full space. At 0 Hz it is Kelvin's."""
    (kp, ks), shear, (r, outward) = wavenumbers(material, frequency), moduli(material)[1], _polar(points)
    force = np.asarray(force, float)
    radial = outward * (outward @ force)[:, None]
    if not frequency:
        return ((3 - 4 * material.poisson) * force + radial) / (16 * np.pi * shear * (1 - material.poisson) * r)
    _, slope, curvature = np.subtract(_spherical_wave(ks, r), _spherical_wave(kp, r)) / ks**2
    return ((_spherical_wave(ks, r)[0] + slope / r) * force + (curvature - slope / r) * radial) / (4 * np.pi * shear)


def surface_force_motion(material, force, points):
    """Boussinesq's and Cerruti's, for a static force at the origin of the half-space y < 0."""
    (r, _), points, soft = _polar(points), np.asarray(points, float), 1 - 2 * material.poisson
    down, level = np.array([0, -1.0, 0]), np.array([1.0, 0, 1])
    depth, across, push, drag = -points[:, 1:2], points * level, np.dot(force, down), force * level
    ahead, wide = (across @ drag)[:, None], r + depth
    normal = across * (depth / r**3 - soft / (r * wide)) + down * (depth**2 / r**3 + (1 + soft) / r)
    sideways = drag * (1 / r + soft / wide) + across * ahead * (1 / r**3 - soft / (r * wide**2))
    sinking = down * ahead * (depth / r**3 + soft / (r * wide))
    return (push * normal + sideways + sinking) / (4 * np.pi * moduli(material)[1])


def sphere_impedances(material, radius, frequency):
    """Of a rigid sphere bonded in a full space: in translation (Oestreicher 1951) and in rotation."""
    shear, (p, s) = moduli(material)[1], 1j * radius * wavenumbers(material, frequency)
    ratio = (1 - 2 * material.poisson) / (2 - 2 * material.poisson)
    above = 9 * (1 + p) * (1 + s) + s**2 * (1 + p) + 2 * p**2 * (1 + s)
    translation = 4 * np.pi * shear * radius / 3 * above / (2 * (1 + p) + ratio * (1 + s) + p**2)
    return translation, 8 * np.pi * shear * radius**3 * (1 + s + s**2 / 3) / (1 + s)


def shaft_impedances(material, radius, frequency):
    """Per metre of an endless rigid cylinder (Novak et al. 1978): across it, along it, and about it."""
    shear, (p, s) = moduli(material)[1], 1j * radius * wavenumbers(material, frequency)
    above = 4 * kv(1, p) * kv(1, s) + s * kv(1, p) * kv(0, s) + p * kv(0, p) * kv(1, s)
    below = p * kv(0, p) * kv(1, s) + s * kv(1, p) * kv(0, s) + p * s * kv(0, p) * kv(0, s)
    along, about = 2 * s * kv(1, s) / kv(0, s), 2 * radius**2 * (2 + s * kv(0, s) / kv(1, s))
    return np.pi * shear * np.array([s**2 * above / below, along, about])


def anti_plane_line_motion(material, frequency, points):
    """Of a unit force along z, on the line x = y = 0 of a full space."""
    r, k = np.hypot(*np.transpose(points)[:2]), wavenumbers(material, frequency)[1]
    return np.outer(hankel2(0, k * r) / (4j * moduli(material)[1]), [0, 0, 1])


def sheared_layer_motion(material, depth, frequency, points, half_width=2.0, traction=1e4):
    """Along z, beside a strip on a layer over rigid bedrock: a sum of Love modes."""
    vertical, (x, y) = (np.arange(200) + 0.5) * np.pi / depth, np.transpose(points)[:2, :, None]
    rate = np.sqrt(vertical**2 - wavenumbers(material, frequency)[1] ** 2)
    modes = (np.exp(rate * (half_width - x)) - np.exp(-rate * (half_width + x))) / rate**2 * np.cos(vertical * y)
    return traction * modes.sum(axis=1) / (moduli(material)[1] * depth)


def disc_load_motion(layers, below, frequency, points, radius=2.0, pressure=1e4):
    """Radial and vertical, at buried points: the Hankel transform of the plane layers' spectrum."""
    x, y = np.transpose(points)
    last = 1.5 * max(abs(wavenumbers(material, frequency)[1]) for material, _ in layers)
    edges = np.concatenate([np.linspace(0, last, 300)[:-1], np.arange(last, last - 16 / y.max(), min(0.1, last))])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    k = (edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2).ravel()
    weights = (np.diff(edges)[:, None] * weights / 2).ravel() * pressure * radius * jv(1, k * radius)
    kernels = np.stack([-1j * jv(1, np.outer(x, k)), jv(0, np.outer(x, k))], axis=-1)
    return weights @ (kernels * layered_spectrum(layers, below, frequency, k, -y))
