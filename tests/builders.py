"""Small models for tests, and the reference cases."""

import cmath
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

import sbfem_gui
from sbfem_gui import Arc, Load, Material, Model, Probe, Settings, Subdomain, Support, Unbounded, Variant
from sbfem_gui.model.values import as_pair

CASES = Path(__file__).parent / "cases"
INPUTS = Path(__file__).parent / "inputs"
INDEX = json.loads((CASES / "index.json").read_text())
SAND = Material(1.5e8, 0.35, 1800, 0.03)
ROCK = Material(1.5e9, 0.25, 2200, 0.01)


def case(name, **changes):
    return replace(sbfem_gui.load(CASES / f"{name}.sbfem"), **changes)


def reference(name, frequency):
    """Points, displacement and stress; stress is NaN where the case gives none."""
    table = np.genfromtxt(CASES / f"{name}.csv", delimiter=",", skip_header=1)
    table = table[table[:, 0] == frequency]
    values = table[:, 3::2] + 1j * table[:, 4::2]
    return table[:, 1:3], values[:, :2], values[:, 2:]


def error(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


def differences(**settings):
    return Settings(scheme="central-difference", **settings)


def column(width=4.0, height=8.0, material=SAND, centre=None, loaded=None, **changes):
    """Fixed at its base, on rollers at its sides, under 10 kPa on its top from x = 0 to `loaded`."""
    points = {"A": (0, 0), "B": (width, 0), "C": (width, height), "D": (0, height), "E": (loaded or width / 2, height)}
    model = Model(
        materials={"soil": material},
        points=points,
        subdomains=(Subdomain("column", "soil", tuple("ABCD"), centre),),
        supports=(Support(tuple("AB"), ux=0, uy=0), Support(tuple("BC"), ux=0), Support(tuple("DA"), ux=0)),
        loads=(Load(tuple("ED" if loaded else "CD"), pressure=1e4),),
        frequencies=(10.0,),
    )
    return replace(model, **changes)


def column_designs(**changes):
    """A column 8 m high as drawn, and 6 m high as the variant "short". One probe stays on its top."""
    model = column(
        height="height",
        parameters={"height": 8},
        variants=(Variant("short", {"height": 6}),),
        probes=(Probe((1, "height"), "top"), Probe((3, 3), "inside")),
        frequencies=(20, 25),
    )
    return sbfem_gui.vary(replace(model, **changes))


def circle(radius, names="ABCD", centre=0j):
    """Points and arcs."""
    turn = [centre + cmath.rect(radius, cmath.pi * step / len(names)) for step in range(2 * len(names))]
    arcs = (Arc((name, names[(i + 1) % len(names)]), as_pair(turn[2 * i + 1])) for i, name in enumerate(names))
    return {name: as_pair(turn[2 * i]) for i, name in enumerate(names)}, tuple(arcs)


def disc(radius=2.0, material=SAND, centre=None, **changes):
    points, arcs = circle(radius)
    subdomains, loads = (Subdomain("disc", "soil", tuple("ABCD"), centre),), (Load(tuple("ABCDA"), pressure=1e4),)
    return replace(Model("", "strain", {"soil": material}, points, arcs, subdomains, loads=loads), **changes)


def cavity(radius=2.0, material=SAND, centre=(0, 0), **changes):
    far = (Unbounded("ground", "soil", tuple("ABCDA"), centre),)
    return disc(radius, material, subdomains=(), unbounded=far, **changes)


def transformed(model, move):
    """With every position sent through `move`, a function of a complex point."""

    def pair(old):
        return None if old is None else as_pair(move(complex(*old)))

    return replace(
        model,
        points={name: pair(point) for name, point in model.points.items()},
        arcs=tuple(replace(arc, through=pair(arc.through)) for arc in model.arcs),
        subdomains=tuple(replace(part, centre=pair(part.centre)) for part in model.subdomains),
        unbounded=tuple(replace(part, centre=pair(part.centre)) for part in model.unbounded),
        footings=tuple(replace(footing, reference=pair(footing.reference)) for footing in model.footings),
    )


def layered(layers, below, width=24.0, depth=8.0, **changes):
    """Half a site under 10 kPa on |x| < 2. `layers` are (material, thickness); `below` is None for rigid bedrock."""
    strata = [*layers, (below, depth)] if below else layers
    levels = -np.cumsum([0, *(thickness for _, thickness in strata)])
    points = {f"{side}{i}": (x, float(y)) for i, y in enumerate(levels) for side, x in (("L", 0), ("R", width))}
    bottom = len(strata)
    parts = [Subdomain(f"s{i}", f"m{i}", (f"L{i}", f"L{i + 1}", f"R{i + 1}", f"R{i}")) for i in range(bottom)]
    far = [Unbounded(f"f{i}", f"m{i}", (f"R{i}", f"R{i + 1}"), direction=(1, 0)) for i in range(len(layers))]
    supports = [Support(("L0", f"L{bottom}"), ux=0)]
    if below:
        chain = (f"L{bottom}", f"R{bottom}", f"R{bottom - 1}")
        far.append(Unbounded("deep", f"m{bottom - 1}", chain, (0, float(levels[-2]))))
        supports.append(Support(ray=f"L{bottom}", ux=0))
    else:
        supports += [Support((f"L{bottom}", f"R{bottom}"), ux=0, uy=0), Support(ray=f"R{bottom}", ux=0, uy=0)]
    materials = {f"m{i}": material for i, (material, _) in enumerate(strata)}
    loads = (Load(("L0", "B"), pressure=1e4),)
    model = Model("", "strain", materials, points | {"B": (2, 0)}, (), tuple(parts), tuple(far), tuple(supports), loads)
    return replace(model, **changes)


def boxed_half_space(material, frequency, load_width, width, depth):
    """Made by hand, in a box of a chosen size, under 100 kPa."""
    points = {"A": (-width / 2, 0), "B": (-width / 2, -depth), "C": (width / 2, -depth), "D": (width / 2, 0)}
    return Model(
        materials={"ground": material},
        points=points | {"E": (-load_width / 2, 0), "F": (load_width / 2, 0)},
        subdomains=(Subdomain("site", "ground", tuple("ABCDFE")),),
        unbounded=(Unbounded("far field", "ground", tuple("ABCD"), (0, 0)),),
        loads=(Load(("E", "F"), pressure=1e5),),
        frequencies=(frequency,),
    )
