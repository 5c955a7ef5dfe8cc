"""Soil that softens under a made-up earthquake: level sites, and the dams and basins that have stored references."""

from dataclasses import replace

import numpy as np

from sbfem_gui import Curves, Ground, Layer, Material, Model, Signal, Subdomain, Support, Wave, solve
from tests.builders import CASES, error
from tests.softening_oracles import Shaken
from tests.time_oracles import filtered, layer_over_outcrop

REFERENCES = CASES / "softening.npz"
TABLE = Curves(
    strain=(1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2),
    modulus=(1.0, 0.97, 0.78, 0.58, 0.34, 0.18, 0.08),
    damping=(0.015, 0.02, 0.045, 0.08, 0.13, 0.18, 0.22),
)


def soil(speed, curves=None, poisson=0.3, density=1900.0, damping=0.05):
    return Material(2 * (1 + poisson) * density * speed**2, poisson, density, damping, curves=curves)


ROCK = soil(800, density=2200.0, damping=0.01)
# Sand and clay whose stress follows from their depth, on gravel with a table.
LAYERS = (
    (soil(150, Curves(plasticity=0), density=1800.0), 4.0),
    (soil(190, Curves(plasticity=30, ocr=2), poisson=0.48, density=1750.0), 8.0),
    (soil(300, TABLE, density=2000.0), 6.0),
)


def earthquake(seed=1, highest=8.0):
    """Four seconds of acceleration with a peak of 1, and one of rest. The ground comes back to where it was."""
    count, step = 400, 0.01
    frequencies, noise = np.fft.rfftfreq(count, step), np.random.default_rng(seed).normal(size=count)
    shape = np.cos(np.pi / 2 * np.minimum(frequencies / highest, 1)) / (1 + frequencies**2)
    motion = np.fft.irfft(np.fft.rfft(noise) * shape, count) * np.sin(np.linspace(0, np.pi, count)) ** 3
    values = np.diff(motion, 2, prepend=0, append=0)
    values = tuple((values / np.abs(values).max()).tolist())
    return Signal(values=values, step=step, duration=5.0, highest=highest, of="acceleration")


def level_site(layers=LAYERS, below=ROCK, peak=2.0, kind="SV", water_depth=None, **changes):
    """`layers` are (material, thickness); `below` is None for rigid bedrock. The outcrop's `peak` is in m/s²."""
    strata = [*layers, (below, None)] if below else layers
    table = tuple(Layer(f"m{index}", thickness) for index, (_, thickness) in enumerate(strata))
    model = Model(
        materials={f"m{index}": material for index, (material, _) in enumerate(strata)},
        ground=Ground(table, water_depth=water_depth),
        waves=(Wave(kind, amplitude=peak, outcrop=bool(below)),),
        signal=earthquake(),
    )
    return replace(model, **changes)


def stepped_site():
    """Soil that is 7 m thick on the left, and 12 m on the right."""
    model = level_site([(soil(170, TABLE), 12.0)], kind="SH")
    return replace(model, points={"A": (-6, -5), "B": (6, 0)}, ground=replace(model.ground, surface=("A", "B")))


def dam(material, kind="SV", peak=2.5):
    """On a rigid base, 20 m high."""
    return Model(
        materials={"fill": material},
        points={"A": (-35, 0), "B": (35, 0), "C": (4, 20), "D": (-4, 20)},
        subdomains=(Subdomain("dam", "fill", tuple("ABCD")),),
        supports=(Support(tuple("AB"), ux=0, uy=0, uz=0),),
        waves=(Wave(kind, amplitude=peak),),
        signal=earthquake(),
    )


def basin(kind="SV", peak=1.5):
    """Soft clay, 8 m deep, in the upper of two layers on rigid bedrock. All three soften."""
    layers = (soil(240, Curves(plasticity=10, stress=6e4)), 8.0), (soil(320, TABLE, density=2000.0), 10.0)
    model = level_site(layers, None, peak, kind)
    return replace(
        model,
        materials={**model.materials, "clay": soil(130, Curves(plasticity=30, stress=5e4), 0.4, 1700.0)},
        points={"A": (-24, 0), "B": (-12, -8), "C": (12, -8), "D": (24, 0)},
        subdomains=(Subdomain("basin", "clay", tuple("ABCD")),),
    )


def slab():
    """It is flush with the basin's layers, 1 m deep, and as heavy as a building."""
    model = basin("SH")
    return replace(
        model,
        materials={"m0": model.materials["m0"], "m1": model.materials["m1"], "slab": Material(3e10, 0.2, 2e4, 0.02)},
        points={"A": (-4, 0), "B": (-4, -1), "C": (4, -1), "D": (4, 0)},
        subdomains=(Subdomain("slab", "slab", tuple("ABCD")),),
    )


def without_curves(model):
    return replace(model, materials={name: replace(own, curves=None) for name, own in model.materials.items()})


FILL = Curves(plasticity=15, stress=1e5)
# Points for histories, and points for strain. Those keep clear of corners, interfaces and the surface.
DAM_POINTS = (
    ((0, 20), (11.75, 15), (19.5, 10), (0, 10)),
    ((1, 16), (6, 13), (1, 10), (13, 9), (2, 5), (12, 4), (25, 2)),
)
BASIN_POINTS = (
    ((0, 0), (12, 0), (20, 0), (35, 0)),
    ((1, -3), (1, -6.5), (11, -5), (17, -2), (22, -6), (5, -13), (35, -5)),
)
SECTIONS = {
    "dry dam": (dam(soil(200, FILL)), *DAM_POINTS),
    "saturated dam": (dam(soil(200, FILL, poisson=0.48)), *DAM_POINTS),
    "anti-plane dam": (dam(soil(200, TABLE), "SH"), *DAM_POINTS),
    "basin": (basin(), *BASIN_POINTS),
    "anti-plane basin": (basin("SH"), *BASIN_POINTS),
    "anti-plane slab": (slab(), ((0, 0), (6, 0), (15, 0)), ((1, -2), (4.5, -0.5), (4, -1.5), (8, -4))),
}


def stored(name):
    """The reference for one of `SECTIONS`."""
    with np.load(REFERENCES) as references:
        return Shaken(*(references[f"{name}: {field}"] for field in Shaken._fields))


def faint_miss():
    """The error on a layer against the linear closed form, and the warnings. The curves overrule its own damping."""
    model = level_site([(soil(160, TABLE, damping=0.3), 12.0)], peak=1e-4)
    linear, record = replace(model.materials["m0"], damping=TABLE.damping[0]), 1e-4 * np.array(model.signal.values)
    expected = filtered(record, 0.01, lambda f: layer_over_outcrop(linear, 12, ROCK, f), 501, model.signal.highest)
    results = solve(model)
    return error(results.history([(0, 0)], "ax")[:, 0], expected), results.warnings


def misses(name, results):
    """Against that reference, at the worst point: the errors of the history of acceleration, and of G/Gmax."""
    (model, receivers, inside), expected = SECTIONS[name], stored(name)
    fields = ("az",) if model.waves[0].type == "SH" else ("ax", "ay")
    found = np.stack([results.history(receivers, field).T for field in fields], axis=-1)
    motion = max(map(error, found, expected.acceleration.swapaxes(0, 1)))
    return motion, np.abs(results.soil(inside)[0] / expected.modulus - 1).max()
