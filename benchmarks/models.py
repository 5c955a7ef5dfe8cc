"""Models of a chosen size."""

from dataclasses import replace

import numpy as np

from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.templates.shaken import Slope, Valley
from sbfem_gui.model.values import Curves, Load, Model, Signal, Subdomain, Support
from tests.builders import SAND, boxed_half_space, case, reference
from tests.time_oracles import made_up_record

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


def shaken_valley():
    """300 m wide and 40 m deep, of 200 m/s on 800 m/s, under 40 s of a record up to 15 Hz."""
    signal = Signal(values=tuple(made_up_record(4000, 0.01).tolist()), step=0.01, highest=15, of="acceleration")
    return replace(Valley().build(), frequencies=(), signal=signal), [(x, 0) for x in range(-150, 151, 30)]


def softening_valley():
    """The same, of clay with a plasticity index of 15, under a peak of 3 m/s² on the outcrop."""
    model, points = shaken_valley()
    name = min(model.materials, key=lambda name: model.materials[name].young)
    materials = {**model.materials, name: replace(model.materials[name], curves=Curves(plasticity=15))}
    wave = replace(model.waves[0], amplitude=3 / np.abs(model.signal.values).max())
    return replace(model, materials=materials, waves=(wave,)), points


def shaken_slope():
    """Its sides differ. The record is the same, up to 10 Hz."""
    signal = replace(shaken_valley()[0].signal, highest=10)
    return replace(Slope().build(), frequencies=(), signal=signal), [probe.at for probe in Slope().build().probes]


def struck_railway():
    model, points = railway_sweep()
    return replace(model, frequencies=(), signal=Signal(ricker=15, duration=1)), points[:10]
