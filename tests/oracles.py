"""Closed forms and wavenumber integration. They share no code with the product. All are in plane strain."""

import numpy as np
from scipy.linalg import expm, solve_banded
from scipy.special import hankel2, jv


def moduli(material):
    shear = material.young * (1 + 2j * material.damping) / (2 * (1 + material.poisson))
    return 2 * shear * material.poisson / (1 - 2 * material.poisson), shear


def wavenumbers(material, frequency):
    lame, shear = moduli(material)
    return 2 * np.pi * frequency * np.sqrt(material.density / np.array([lame + 2 * shear, shear]))


def column_motion(material, height, frequency, points, pressure=1e4):
    lame, shear = moduli(material)
    k, y = wavenumbers(material, frequency)[0], np.asarray(points)[:, 1]
    shape = np.sin(k * y) / (k * np.cos(k * height)) if frequency else y
    return np.column_stack([0 * y, -pressure * shape / (lame + 2 * shear)])


def radial_field(material, radius, frequency, points, outgoing, pressure=1e4):
    """Displacement and stress in a disc, or around a cavity, under pressure."""
    bessel, (lame, shear), k = hankel2 if outgoing else jv, moduli(material), wavenumbers(material, frequency)[0]

    def field(r):
        hoop, dilatation = bessel(1, k * r) / r, k * bessel(0, k * r)
        return hoop * r, lame * dilatation + 2 * shear * (dilatation - hoop), lame * dilatation + 2 * shear * hoop

    r = np.maximum(np.hypot(*np.transpose(points)), 1e-30)
    angle = np.arctan2(*np.transpose(points)[::-1])
    motion, radial, hoop = -pressure * np.array(field(r)) / field(radius)[1]
    c, s = np.cos(angle), np.sin(angle)
    stress = [radial * c**2 + hoop * s**2, radial * s**2 + hoop * c**2, (radial - hoop) * c * s]
    return np.column_stack([motion * c, motion * s]), np.column_stack(stress)


def line_force_motion(material, frequency, force, points):
    """The Green's function of the full plane, for a force at the origin."""
    (kp, ks), shear, r = wavenumbers(material, frequency), moduli(material)[1], np.hypot(*np.transpose(points))
    ratio, direction = (kp / ks) ** 2, np.asarray(points) / r[:, None]
    parallel = hankel2(0, ks * r) - hankel2(1, ks * r) / (ks * r) + ratio * hankel2(1, kp * r) / (kp * r)
    radial = hankel2(2, ks * r) - ratio * hankel2(2, kp * r)
    return (parallel[:, None] * force + (radial * (direction @ force))[:, None] * direction) / (4j * shear)


def _waves(material, frequency, k, depth, thickness):
    """ux, uy, σxy and σyy of the P and S waves that decay downward, then upward: (k, 4, 4)."""
    (lame, shear), columns = moduli(material), []
    alpha, beta = (np.sqrt(k**2 - wave**2 + 0j) for wave in wavenumbers(material, frequency))
    for sign, distance in ((1, depth), (-1, thickness - depth)):
        for rate, ux, uy in ((alpha, -1j * k, sign * alpha), (beta, sign * beta, 1j * k)):
            slope = sign * rate
            stresses = shear * (slope * ux - 1j * k * uy), (lame + 2 * shear) * slope * uy - 1j * k * lame * ux
            columns.append(
                np.stack([ux, uy, *(stress / 1e8 for stress in stresses)], -1) * np.exp(-rate * distance)[:, None]
            )
    return np.stack(columns, axis=-1)


def _amplitudes(layers, below, frequency, k):
    """Of every layer's waves: (k, waves, 1). The global matrices of all wavenumbers make one band."""
    strata, size = [*layers, (below, 0)] if below else layers, 4 * len(layers) + (2 if below else 0)
    # Each wave enters the four conditions above its layer and the four below. Outer faces have only two.
    columns = np.zeros((len(k), len(strata), 8, 4), complex)
    for i, (material, thickness) in enumerate(strata):
        columns[:, i, :4] = _waves(material, frequency, k, 0, thickness)
        if thickness:
            columns[:, i, 4:] = -_waves(material, frequency, k, thickness, thickness)
    columns[:, 0, :2] = columns[:, -1, 6:] = 0
    band, right = np.zeros((len(k), len(strata), 4, 11), complex), np.zeros((len(k), size), complex)
    for wave in range(4):
        band[:, :, wave, 3 - wave : 11 - wave] = columns[..., wave]
    right[:, 1] = -1e-8
    band = band.reshape(len(k), -1, 11)[:, :size].reshape(-1, 11).T
    return solve_banded((5, 5), band, right.ravel()).reshape(len(k), size, 1)


def layered_spectrum(layers, below, frequency, k, depths):
    """The motion at some depths under a unit pressure exp(−ikx): (depths, k, 2). `below` None is rigid."""
    parts = np.array_split(k, 1 + len(layers) // 8)
    amplitudes = np.concatenate([_amplitudes(layers, below, frequency, part) for part in parts])
    tops, motions = np.cumsum([0, *(thickness for _, thickness in layers)]), []
    for depth in depths:
        i = np.searchsorted(tops, depth) - 1
        material, thickness = layers[i] if i < len(layers) else (below, depth - tops[i])
        own = amplitudes[:, 4 * i : 4 * i + 4]
        motions.append(
            (_waves(material, frequency, k, depth - tops[i], thickness)[:, :2, : own.shape[1]] @ own)[..., 0]
        )
    return np.array(motions)


def _synthesis(layers, below, frequency, k, weights, points):
    depths, rows = np.unique(-np.asarray(points)[:, 1], return_inverse=True)
    spectrum, motion = layered_spectrum(layers, below, frequency, k, depths), []
    for row, (x, _) in zip(rows, points):
        motion.append(
            [-1j * (weights * np.sin(k * x)) @ spectrum[row, :, 0], (weights * np.cos(k * x)) @ spectrum[row, :, 1]]
        )
    return np.array(motion)


def layered_motion(layers, below, frequency, points, half_width=2.0, pressure=1e4):
    """Along the real wavenumber axis, which is right for backward waves too. Needs damping, and buried points."""
    last = 1.5 * max(abs(wavenumbers(material, frequency)[1]) for material, _ in [*layers, (below, 0)] if material)
    end = last + 16 / -np.asarray(points)[:, 1].max()
    edges = np.concatenate([np.linspace(0, last, 700)[:-1], np.arange(last, end, min(0.1, last))])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    k = (edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2).ravel()
    weights = (np.diff(edges)[:, None] * weights / 2).ravel() * 2 * pressure * np.sin(k * half_width) / (np.pi * k)
    return _synthesis(layers, below, frequency, k, weights, points)


def partly_loaded_column_motion(material, width, height, loaded, frequency, points, pressure=1e4):
    """A Fourier series across the width."""
    k = np.pi / width * np.arange(600)
    weights = pressure * loaded / width * np.sinc(k * loaded / np.pi) * np.where(k, 2, 1)
    return _synthesis([(material, height)], None, frequency, k, weights, np.asarray(points) - [0, height])


def _motion_stress_slopes(material, speeds, unit):
    """d/d(kz) of the real vector (ux, i uz, σxz, i σzz), with z downward and stresses in k × `unit`: (speeds, 4, 4)."""
    (lame, shear), inertia = np.real(moduli(material)) / unit, material.density * speeds**2 / unit
    axial, slopes = lame + 2 * shear, np.zeros((len(speeds), 4, 4))
    slopes[:] = [[0, 1, 1 / shear, 0], [-lame / axial, 0, 0, 1 / axial], [0, 0, 0, lame / axial], [0, 0, -1, 0]]
    slopes[:, 2, 0], slopes[:, 3, 1] = axial - lame**2 / axial - inertia, -inertia
    return slopes


def _decaying_motions(material, speeds, unit):
    """That vector for the P and the S wave of a half-space: (speeds, 4, 2)."""
    (lame, shear), inertia = np.real(moduli(material)) / unit, material.density * speeds**2 / unit
    alpha, beta, one = np.sqrt(1 - inertia / (lame + 2 * shear)), np.sqrt(1 - inertia / shear), np.ones_like(speeds)
    bent = inertia - 2 * shear
    return np.array([[one, alpha, -2 * shear * alpha, bent], [beta, one, bent, -2 * shear * beta]]).T


def rayleigh_determinant(layers, below, frequency, speeds):
    """Of the surface tractions of the two motions that the base admits. It changes sign at each undamped mode.

    Transfer matrices carry the motions upward in short steps, after each of which they are made orthonormal again.
    """
    k, unit = 2 * np.pi * frequency / speeds, np.mean([material.young for material, _ in layers])
    motions = _decaying_motions(below, speeds, unit) if below else np.eye(4)[:, 2:]
    for material, thickness in reversed(layers):
        steps = int(k.max() * thickness / 5) + 1
        transfer = expm(-_motion_stress_slopes(material, speeds, unit) * (k * thickness / steps)[:, None, None])
        for _ in range(steps):
            motions, triangle = np.linalg.qr(transfer @ motions)
            motions = motions * np.sign(triangle.diagonal(axis1=1, axis2=2))[:, None]
    return np.linalg.det(motions[:, 2:])
