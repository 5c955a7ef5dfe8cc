"""Equivalent-linear soil, by a column of thin sublayers and by finite elements. The time factor is exp(+iωt)."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.sparse.linalg import splu

GRAVITY, WATER, ATMOSPHERE = 9.80665, 1000.0, 101_325.0
# Peaks are sought at this many times in each step of the signal.
BETWEEN = 4


class Shaken(NamedTuple):
    """Total acceleration, (times, points, motions). At each point: the peak shear strain, G/Gmax and the damping."""

    acceleration: np.ndarray
    strain: np.ndarray
    modulus: np.ndarray
    damping: np.ndarray


def darendeli(strain, plasticity, ocr, stress):
    """G/Gmax and damping. His formulas are in percent."""
    a, pressure, strain = 0.919, stress / ATMOSPHERE, 100 * np.clip(strain, 1e-8, 0.03)
    reference = (0.0352 + 0.001 * plasticity * ocr**0.3246) * pressure**0.3483
    modulus = 1 / (1 + (strain / reference) ** a)
    loop = 4 * (strain - reference * np.log1p(strain / reference)) * (strain + reference) / strain**2
    first = 100 / np.pi * (loop - 2)
    masing = (-1.1143 * a**2 + 1.8618 * a + 0.2523) * first + (0.0805 * a**2 - 0.0710 * a - 0.0095) * first**2
    masing += (-0.0005 * a**2 + 0.0002 * a + 0.0003) * first**3
    least = (0.8005 + 0.0129 * plasticity * ocr**-0.1069) * pressure**-0.2889
    return modulus, ((0.6329 - 0.0057 * np.log(10)) * modulus**0.1 * masing + least) / 100


def properties(material, strain, overburden=None):
    """G/Gmax and damping at effective strains. The vertical effective stress serves curves that have no stress."""
    curves = material.curves
    if curves is None:
        return np.ones_like(strain), np.full_like(strain, material.damping)
    if curves.plasticity is None:
        places, rows = np.log(np.maximum(strain, 1e-30)), np.log(curves.strain)
        return np.interp(places, rows, curves.modulus), np.interp(places, rows, curves.damping)
    stress = curves.stress or np.maximum(overburden * (1 + np.sqrt(curves.ocr)) / 3, 1e4)
    return darendeli(strain, curves.plasticity, curves.ocr, stress)


def moduli(material, modulus, damping):
    """Lamé's two, softened and damped."""
    shear = material.young / (2 * (1 + material.poisson))
    lame = shear * 2 * material.poisson / (1 - 2 * material.poisson)
    is_saturated = material.poisson >= 0.45 or lame + 2 * shear >= material.density * 1400**2
    lame = lame + 2 * shear * (1 - modulus) if is_saturated else lame * modulus
    return lame * (1 + 2j * damping), shear * modulus * (1 + 2j * damping)


def settled(peaks_at, start, tolerance):
    """The peak strains that bring themselves about, by plain repetition."""
    strain = start
    for _ in range(500):
        last, strain = strain, peaks_at(strain)
        if np.abs(strain / (last + 1e-30) - 1).max() < tolerance:
            return strain
    raise ArithmeticError("The strains do not settle.")


class Record:
    """A model's signal, an acceleration, with zeros after it up to `size` samples."""

    def __init__(self, signal, size):
        assert signal.of == "acceleration"
        frequencies = np.fft.rfftfreq(size, signal.step)
        frequencies = np.maximum(frequencies[frequencies <= signal.highest], 1e-6)
        self.omega, self.size, self.steps = 2 * np.pi * frequencies, size, round(signal.duration / signal.step)
        self.spectrum = np.fft.rfft(signal.values, size)[: len(frequencies)]

    def history(self, transfer, between=1):
        """Frequencies, and so times, are the last axis."""
        return between * np.fft.irfft(transfer * self.spectrum, between * self.size)[..., : between * self.steps + 1]


def shaken_column(model, depths, sublayer=0.1, size=4096, tolerance=1e-4):
    """A level layer table under one vertical shear wave. A half-space stays linear, and `depths` lie above it.

    Strains are those at the sublayers' middles, interpolated: within a sublayer of an interface, they mean nothing.
    """
    record, (wave,), ratio = Record(model.signal, size), model.waves, model.solver.strain_ratio
    layers = [(model.materials[layer.material], layer.thickness) for layer in model.ground.layers]
    below = None if layers[-1][1] else layers.pop()[0]
    materials, counts = [own for own, _ in layers], [int(np.ceil(own / sublayer)) for _, own in layers]
    kinds = np.repeat(range(len(layers)), counts)
    heights = np.repeat([own / count for (_, own), count in zip(layers, counts)], counts)
    density, bottoms = np.array([own.density for own in materials])[kinds], np.cumsum(heights)
    middles, water = bottoms - heights / 2, model.ground.water_depth

    def overburden(depth):
        weight = np.interp(depth, [0, *bottoms], [0, *np.cumsum(density * heights)])
        return GRAVITY * (weight - (0 if water is None else WATER * np.maximum(depth - water, 0)))

    def transfers(strain):
        shear = _softened(materials, kinds, ratio * strain, overburden(middles))[1]
        rock = below and np.sqrt(below.density * moduli(below, 1, below.damping)[1])
        size = wave.amplitude * (2 if below and not wave.outcrop else 1)
        return shear, *(size * own for own in _descend(shear, density, heights, rock, record.omega))

    def peaks_at(strain):
        shear, _, stress = transfers(strain)
        return np.abs(record.history(-stress[1::2] / shear[:, None] / record.omega**2, BETWEEN)).max(axis=1)

    strain, depths = settled(peaks_at, np.zeros(len(kinds)), tolerance), np.asarray(depths, float)
    shear, motion, stress = transfers(strain)
    inside = np.searchsorted(bottoms[:-1], depths)
    wavenumber = record.omega * np.sqrt(density / shear)[inside, None]
    turn = wavenumber * (depths - middles[inside])[:, None]
    motion = (
        motion[1::2][inside] * np.cos(turn) + stress[1::2][inside] * np.sin(turn) / wavenumber / shear[inside, None]
    )
    strain = np.interp(depths, middles, strain)
    soil = _properties(materials, kinds[inside], ratio * strain, overburden(depths))
    return Shaken(record.history(motion).T[..., None], strain, *soil)


def _descend(shear, density, heights, rock, omega):
    """Motion and stress after each half of a sublayer, over the motion of the outcrop. `rock` is its impedance."""
    motion, stress = [np.ones_like(omega, complex)], [np.zeros_like(omega, complex)]
    for modulus, mass, height in zip(shear, density, heights):
        turn, stiffness = omega * np.sqrt(mass / modulus) * height / 2, omega * np.sqrt(mass * modulus)
        cosine, sine = np.cos(turn), np.sin(turn)
        for _ in range(2):
            motion.append(motion[-1] * cosine + stress[-1] * sine / stiffness)
            stress.append(stress[-1] * cosine - motion[-2] * sine * stiffness)
    outcrop = motion[-1] + (stress[-1] / (1j * omega * rock) if rock else 0)
    return np.array(motion) / outcrop, np.array(stress) / outcrop


def _properties(materials, kinds, strain, overburden=None):
    return np.array([np.choose(kinds, own) for own in zip(*(properties(own, strain, overburden) for own in materials))])


def _softened(materials, kinds, strain, overburden=None):
    soil = _properties(materials, kinds, strain, overburden)
    return np.array([np.choose(kinds, own) for own in zip(*(moduli(own, *soil) for own in materials))])


class Mesh(NamedTuple):
    """Rows of quadrilaterals between rising `levels`, with corners at `xs`: (levels, columns + 1).

    It is the right half of a symmetric section, on a rigid base. `kinds` number the materials: (rows, columns).
    If it `is_level`, the right side moves as level ground does. Otherwise it is free.
    """

    levels: np.ndarray
    xs: np.ndarray
    kinds: np.ndarray
    order: int
    is_level: bool = False


def shaken_section(model, mesh, points, vectors=60, size=4096, tolerance=1e-4):
    """With moduli of its own at each Gauss point. The motions are x and y under SV, and z under SH."""
    record, (wave,), ratio = Record(model.signal, size), model.waves, model.solver.strain_ratio
    materials, (places, weights) = list(model.materials.values()), _gauss_points(mesh)
    kinds, shapes, shears, swelling = _sampled(mesh, places, wave.type)
    masses = weights * np.array([own.density for own in materials])[kinds]
    mass, load = sum(own.T @ sparse.diags(masses) @ own for own in shapes), -wave.amplitude * shapes[0].T @ masses

    def solved(strain):
        """The motion relative to the base. Twice the energy is (λ + G) swelling² + G shear²."""
        lame, shear = weights * _softened(materials, kinds, ratio * strain)
        stiffness = sum(own.T @ sparse.diags(shear) @ own for own in shears)
        stiffness += swelling.T @ sparse.diags(lame + shear) @ swelling
        return _sweep(stiffness, mass, load, record.omega, vectors)

    def peaks(shears, basis, factors):
        # Re(b f) = Re b Re f + Im b Re(i f), so that each vector needs two histories, and no point any.
        histories = record.history(np.vstack([factors, 1j * factors]), BETWEEN)
        parts = np.array([own @ np.hstack([basis.real, basis.imag]) for own in shears])
        pieces = np.array_split(parts, 1 + parts.shape[1] // 200, axis=1)
        return np.sqrt(np.concatenate([((own @ histories) ** 2).sum(axis=0).max(axis=1) for own in pieces]))

    basis, factors = solved(settled(lambda own: peaks(shears, *solved(own)), np.zeros(len(kinds)), tolerance))
    own_kinds, own_shapes, own_shears, _ = _sampled(mesh, np.asarray(points, float), wave.type)
    motion = np.array([-(record.omega**2) * (own @ basis @ factors) for own in own_shapes])
    motion[0] += wave.amplitude
    strain = peaks(own_shears, basis, factors)
    return Shaken(record.history(motion).T, strain, *_properties(materials, own_kinds, ratio * strain))


def _sweep(stiffness, mass, load, omega, count):
    """(K − ω² M)⁻¹ load at all frequencies, as `count` of Arnoldi's vectors and their factors."""
    shift = (0.15 - 0.15j) * omega[-1] ** 2
    solve = splu((stiffness - shift * mass).tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0).solve
    basis, small = np.zeros((count + 1, len(load)), complex), np.zeros((count + 1, count), complex)
    first = solve(load + 0j)
    basis[0] = first / np.linalg.norm(first)
    for index in range(count):
        vector, earlier = solve(mass @ basis[index]), basis[: index + 1]
        for _ in range(2):
            shares = (earlier @ vector.conj()).conj()
            vector -= shares @ earlier
            small[: index + 1, index] += shares
        small[index + 1, index] = np.linalg.norm(vector)
        basis[index + 1] = vector / small[index + 1, index]
    values, modes = np.linalg.eig(small[:-1])
    shares = np.linalg.solve(modes, np.linalg.norm(first) * np.eye(count)[0])
    return basis[:-1].T, modes @ (shares[:, None] / (1 - np.outer(values, omega**2 - shift)))


def _gauss_points(mesh):
    places, weights = legendre.leggauss(mesh.order + 1)
    shares, heights = (places + 1) / 2, np.diff(mesh.levels)[:, None]
    lines = (mesh.xs[:-1, None] + np.diff(mesh.xs, axis=0)[:, None] * shares[:, None]).reshape(-1, mesh.xs.shape[1], 1)
    widths = np.diff(lines, axis=1)
    x, y = np.broadcast_arrays(
        lines[:, :-1] + widths * shares, (mesh.levels[:-1, None] + heights * shares).reshape(-1, 1, 1)
    )
    areas = widths * weights * (heights * weights).reshape(-1, 1, 1) / 4
    return np.column_stack([x.ravel(), y.ravel()]), areas.ravel()


def _sampled(mesh, points, kind):
    """At points: the material, and matrices that give the motions, the two shear strains and the swelling."""
    kinds, value, by_x, by_y = _shapes(mesh, *points.T)
    is_free = np.ones((len(mesh.kinds) * mesh.order + 1, mesh.kinds.shape[1] * mesh.order + 1), bool)
    is_free[0] = False
    rises = is_free.copy()
    rises[:, [0, -1] if mesh.is_level else 0] = False
    if kind == "SH":
        value, by_x, by_y = (own[:, is_free.ravel()] for own in (value, by_x, by_y))
        return kinds, [value], [by_x, by_y], 0 * value

    def joined(of_x, of_y):
        return sparse.hstack([of_x[:, is_free.ravel()], of_y[:, rises.ravel()]], "csr")

    motions = [joined(value, 0 * value), joined(0 * value, value)]
    return kinds, motions, [joined(by_x, -by_y), joined(by_y, by_x)], joined(by_x, by_y)


def _shapes(mesh, x, y):
    """At points: the material, and each node's shape function with its derivatives along x and y."""
    row, each = np.searchsorted(mesh.levels[1:-1], y), np.arange(len(x))
    height, above = np.diff(mesh.levels)[row], y - mesh.levels[row]
    slopes = np.diff(mesh.xs, axis=0)[row] / height[:, None]
    lines = mesh.xs[row] + slopes * above[:, None]
    column = (lines[:, 1:-1] < x[:, None]).sum(axis=1)
    width = np.diff(lines)[each, column]
    share = (x - lines[each, column]) / width
    slope = (1 - share) * slopes[each, column] + share * slopes[each, column + 1]
    (across, across_rate), (up, up_rate) = _lagrange(mesh.order, share), _lagrange(mesh.order, above / height)
    by_x = up[:, :, None] * (across_rate / width[:, None])[:, None]
    by_y = (up_rate / height[:, None])[:, :, None] * across[:, None] - slope[:, None, None] * by_x
    local, (rows, columns) = np.arange(mesh.order + 1), np.array(mesh.kinds.shape) * mesh.order + 1
    nodes = (mesh.order * (row * columns + column))[:, None, None] + local[:, None] * columns + local
    where = np.repeat(each, local.size**2), nodes.ravel()
    values = up[:, :, None] * across[:, None], by_x, by_y
    return mesh.kinds[row, column], *(
        sparse.csr_matrix((own.ravel(), where), (len(x), rows * columns)) for own in values
    )


def _lagrange(order, shares):
    """Polynomials through Chebyshev's points on 0 to 1, and their derivatives."""
    series = np.linalg.inv(legendre.legvander(-np.cos(np.linspace(0, np.pi, order + 1)), order))
    return (legendre.legval(2 * shares - 1, own).T for own in (series, 2 * legendre.legder(series)))
