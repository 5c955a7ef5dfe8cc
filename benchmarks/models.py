"""Models of a chosen size."""

import numpy as np

from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.values import Load, Model, Subdomain, Support
from tests.builders import SAND, boxed_half_space, case, reference

PROJECT_SWEEP = tuple(np.geomspace(4, 80, 120).tolist())


def railway_sweep():
    """The model, and its points."""
    return case("railway", frequencies=PROJECT_SWEEP), reference("railway", case("railway").frequencies[0])[0]


def tiles(columns, rows, jitter=0.0):
    """One-metre subdomains on a fixed base. With jitter, no two are alike."""
    shake = np.random.default_rng(0).uniform(-jitter, jitter, (columns + 1, rows + 1, 2))
    shake[[0, -1]] = shake[:, [0, -1]] = 0
    points = {
        f"{x}/{y}": (x + float(shake[x, y, 0]), float(shake[x, y, 1]) - y)
        for x in range(columns + 1)
        for y in range(rows + 1)
    }
    corners = ((0, 0), (0, 1), (1, 1), (1, 0))
    parts = [
        Subdomain(f"{x}/{y}", "sand", tuple(f"{x + i}/{y + j}" for i, j in corners))
        for x in range(columns)
        for y in range(rows)
    ]
    supports, loads = (Support((f"0/{rows}", f"{columns}/{rows}"), ux=0, uy=0),), (Load(("0/0", "1/0"), pressure=1e4),)
    return Model("", "strain", {"sand": SAND}, points, (), tuple(parts), (), supports, loads, frequencies=(20.0,))


def wide_site(frequency=20.0):
    """100 shear wavelengths wide and 10 deep, with a footing-sized load and the far field all round."""
    wavelength = shear_speed(SAND) / frequency
    return boxed_half_space(SAND, frequency, 0.6 * wavelength, 100 * wavelength, 10 * wavelength)
