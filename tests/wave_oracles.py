"""Incident waves by closed forms and transfer matrices. The time factor is exp(+iωt), and the surface is y = 0."""

import numpy as np
from scipy.linalg import expm
from scipy.special import h2vp, hankel2, jv, jvp


def moduli(material):
    """Lamé's two, damped, in plane strain."""
    shear = material.young / (2 * (1 + material.poisson)) * (1 + 2j * material.damping)
    return shear * 2 * material.poisson / (1 - 2 * material.poisson), shear


def wavenumber(material, kind, frequency):
    lame, shear = moduli(material)
    return 2 * np.pi * frequency * np.sqrt(material.density / (lame + 2 * shear if kind == "P" else shear))


def critical_angle(material):
    return float(np.degrees(np.arcsin(np.sqrt((1 - 2 * material.poisson) / (2 - 2 * material.poisson)))))


def level_ground(layers, below, wave, frequency, points):
    """Displacement (x, y, z) and stress (xx, yy, xy, zz, yz, xz), by Thomson and Haskell's method.

    `layers` are (material, thickness), and `below` is None for rigid bedrock. The state is the displacement and the
    traction on a level plane, and each layer's transfer matrix is the exponential of its differential equation.
    """
    tops = -np.cumsum([0, *(thickness for _, thickness in layers)])
    at = wave.at or (0, tops[-1])
    across = wavenumber(below, wave.type, frequency) * np.sin(np.radians(wave.angle)) if below else 0
    rates = [_rates(material, across, frequency) for material, _ in layers]
    transfers = [np.eye(6, 3)]
    for rate, (_, thickness) in zip(rates, layers):
        transfers.append(expm(-thickness * rate) @ transfers[-1])
    size = wave.amplitude * np.exp(1j * np.radians(wave.phase))
    if below:
        rising, upward = _plane_wave(below, wave.type, wave.type, wave.angle, frequency, 1)
        rising = rising * size * np.exp(-1j * upward * (tops[-1] - at[1]))
        sinking = [_plane_wave(below, kind, wave.type, wave.angle, frequency, -1) for kind in ("P", "SV", "SH")]
        unknowns = np.linalg.solve(np.column_stack([transfers[-1], *(-state for state, _ in sinking)]), rising)
        waves = [(rising, upward), *((own * state, rate) for own, (state, rate) in zip(unknowns[3:], sinking))]
    else:
        unknowns = np.linalg.solve(transfers[-1][:3], size * np.eye(3)[["SV", "P", "SH"].index(wave.type)])
    found = []
    for x, y in np.asarray(points)[:, :2]:
        index = int(np.sum(y < tops[1:]))
        if index < len(layers):
            state = expm((y - tops[index]) * rates[index]) @ transfers[index] @ unknowns[:3]
        else:
            state = sum(own * np.exp(-1j * rate * (y - tops[-1])) for own, rate in waves)
        material = layers[index][0] if index < len(layers) else below
        found.append(_with_stress(material, state, across) * np.exp(-1j * across * (x - at[0])))
    return np.split(np.array(found), [3], axis=1)


# Tractions are counted in this many pascals, to keep the matrices balanced.
STRESS = 1e8


def _rates(material, across, frequency):
    """The derivative along y of (ux, uy, uz, σxy, σyy, σyz)."""
    lame, shear = np.array(moduli(material)) / STRESS
    inertia, along, stiff = material.density * (2 * np.pi * frequency) ** 2 / STRESS, -1j * across, lame + 2 * shear
    rates = np.zeros((6, 6), complex)
    rates[0, [1, 3]] = -along, 1 / shear
    rates[1, [0, 4]] = -along * lame / stiff, 1 / stiff
    rates[2, 5] = 1 / shear
    rates[3, [0, 4]] = -inertia - along**2 * (stiff - lame**2 / stiff), -along * lame / stiff
    rates[4, [1, 3]] = -inertia, -along
    rates[5, 2] = -inertia - along**2 * shear
    return rates


def _plane_wave(material, kind, incident, angle, frequency, sign):
    """The state and the vertical wavenumber of a wave that goes up or down, in step with the incident one."""
    own = wavenumber(material, kind, frequency)
    sine = np.sin(np.radians(angle)) * (wavenumber(material, incident, frequency) / own).real
    cosine = sign * np.sqrt(complex(1 - sine**2)).conjugate()
    x, y, z = {"P": (sine, cosine, 0), "SV": (cosine, -sine, 0), "SH": (0, 0, 1)}[kind]
    lame, shear = -1j * own * np.array(moduli(material)) / STRESS
    tractions = shear * (x * cosine + y * sine), lame * (x * sine + y * cosine) + 2 * shear * y * cosine
    return np.array([x, y, z, *tractions, shear * z * cosine]), own * cosine


def _with_stress(material, state, across):
    (lame, shear), (xy, yy, yz) = moduli(material), STRESS * state[3:]
    stretch = -1j * across * state[0]
    swelling = stretch + (yy - lame * stretch) / (lame + 2 * shear)
    xx, xz = lame * swelling + 2 * shear * stretch, -1j * across * shear * state[2]
    return np.array([*state[:3], xx, yy, xy, lame * swelling, yz, xz])


ORDERS = np.arange(-40, 41)[:, None]


def _polar(points):
    places = np.asarray(points)[:, 0] + 1j * np.asarray(points)[:, 1]
    return np.abs(places), np.angle(places)


def _series(angle):
    """exp(−ik d·x) is the sum of these times Jn(kr) exp(inφ)."""
    return (-1j) ** ORDERS * np.exp(-1j * ORDERS * np.radians(90 - angle))


def round_valley(rock, fill, radius, angle, frequency, points):
    """uz under a unit SH wave, by Trifunac's series. Without a `fill`, it is his semicircular canyon."""
    (distance, turn), outer = _polar(points), wavenumber(rock, "SH", frequency)
    inner = wavenumber(fill or rock, "SH", frequency)
    contrast = moduli(fill)[1] * inner / (moduli(rock)[1] * outer) if fill else 0
    ratio, edge = contrast * jvp(ORDERS, inner * radius) / jv(ORDERS, inner * radius), outer * radius
    scattered = -(jvp(ORDERS, edge) - ratio * jv(ORDERS, edge)) / (h2vp(ORDERS, edge) - ratio * hankel2(ORDERS, edge))

    def outside(r):
        return jv(ORDERS, outer * r) + scattered * hankel2(ORDERS, outer * r)

    inside = outside(radius) * jv(ORDERS, inner * np.minimum(distance, radius)) / jv(ORDERS, inner * radius)
    terms = np.where(distance < radius, inside, outside(np.maximum(distance, radius)))
    return np.sum((_series(angle) + _series(180 - angle)) * terms * np.exp(1j * ORDERS * turn), axis=0)


def round_footing(ground, radius, mass, frequency):
    """uz of a rigid half cylinder under a unit SH wave, by Luco's solution. It does not depend on the angle."""
    edge = radius * wavenumber(ground, "SH", frequency)
    traction = np.pi * moduli(ground)[1] * edge
    stiffness = traction * hankel2(1, edge) / hankel2(0, edge)
    return 2 * (stiffness * jv(0, edge) - traction * jv(1, edge)) / (stiffness - mass * (2 * np.pi * frequency) ** 2)


def round_cavity(material, radius, kind, angle, frequency, points):
    """(ux, uy) in a full space under a unit P or SV wave, by Pao and Mow's series of potentials."""
    (distance, turn), (lame, shear), n = _polar(points), moduli(material), ORDERS

    def parts(own, slope, r):
        """ur, uφ, σrr and σrφ of the potential Zn(kr) exp(inφ), with u = grad Φ + (∂Ψ/∂y, −∂Ψ/∂x)."""
        k = wavenumber(material, own, frequency)
        value, first, second = (k**order * slope(n, k * r, order) for order in range(3))
        twist = 2j * n * shear * (first / r - value / r**2)
        if own == "P":
            return np.array([first, 1j * n * value / r, 2 * shear * second - lame * k**2 * value, twist])
        return np.array([1j * n * value / r, -first, twist, -shear * (2 * second + k**2 * value)])

    incident = _series(angle) * 1j / wavenumber(material, kind, frequency)
    on_wall = np.stack([parts(own, h2vp, radius)[2:, :, 0].T for own in ("P", "SV")], axis=-1)
    sizes = np.linalg.solve(on_wall, -(incident * parts(kind, jvp, radius))[2:].transpose(1, 0, 2))
    terms = incident * parts(kind, jvp, distance)
    terms += sum(sizes[:, index] * parts(own, h2vp, distance) for index, own in enumerate(("P", "SV")))
    radial, hoop = np.sum(terms[:2] * np.exp(1j * n * turn), axis=1)
    return np.column_stack([radial * np.cos(turn) - hoop * np.sin(turn), radial * np.sin(turn) + hoop * np.cos(turn)])
