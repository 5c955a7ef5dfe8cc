"""Rewrites the tables and figures of docs/verification.md: python -m tools.verify [TABLE ...]"""

import re
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import sbfem_gui
from benchmarks.models import softening_valley
from sbfem_gui.model.ground.near_field import near_field
from sbfem_gui.model.units import unit_for
from sbfem_gui.render.figures import PALETTE, figure_of
from sbfem_gui.results.half_space import StripLoad
from sbfem_gui.results.plots.convergence import run_study
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests import oracles, shaken_sites, softening_oracles, softening_sites, solid_oracles, time_oracles, wave_oracles
from tests import solids as solids_of
from tests.builders import INDEX, ROCK, SAND, case, cavity, error, reference
from tests.results.test_time import ELASTIC, QUAKE, RECORD, site

DOCS = Path(__file__).parents[1] / "docs"
FREQUENCIES = (15.0, 25.0, 35.0)
X = np.linspace(0, 100, 401)
SCHEMES = {"spectral": "halfspace", "central differences": "halfspace-differences"}


def half_space():
    strip = StripLoad(case("halfspace").materials["ground"], "strain", 1e9, 0, 25, 0)
    exact = [strip.surface_motion(frequency, X)[:, 1] for frequency in FREQUENCIES]
    figure = Figure(figsize=(10, 5), layout="constrained")
    grid = figure.subplots(2, 3, sharex=True)
    yield "| Scheme | Frequency | Unknowns | Error on the surface | The program's estimate |\n|---|---|---|---|---|"
    for colour, (scheme, name) in zip(PALETTE, SCHEMES.items()):
        solution = solved(case(name, frequencies=FREQUENCIES))
        results = sbfem_gui.Results(solution)
        found = results.displacement(np.column_stack([X, 0 * X]))[..., 1]
        for index, response in enumerate(solution.answers()):
            misses = f"{error(found[index], exact[index]):.1e} | {response.error:.1e}"
            yield f"| {scheme} | {response.frequency:g} Hz | {response.unknowns} | {misses} |"
            for axes, part in zip(grid[:, index], (np.real, np.imag)):
                axes.plot(X, part(found[index]), color=colour, label=scheme)
    for column, frequency, curve in zip(grid.T, FREQUENCIES, exact):
        column[0].set_title(f"{frequency:g} Hz")
        column[1].set_xlabel("x (m)")
        for axes, part in zip(column, (np.real, np.imag)):
            axes.plot(X[::8], part(curve)[::8], "k.", markersize=4, label="analytical")
    grid[0, 0].set_ylabel("uy, real part (m)")
    grid[1, 0].set_ylabel("uy, imaginary part (m)")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(DOCS / "images" / "half-space.png", dpi=100)


def convergence():
    study = run_study(case("halfspace"), 25.0, "points", [3, 4, 5, 6, 7, 8, 9], None, SILENT)
    plot = study.plot(Reading(QUANTITIES["uy"], unit_for(1, "m"), "complex"))
    figure_of(plot).savefig(DOCS / "images" / "convergence.png", dpi=100)


def cases():
    yield "| Case | Reference | Displacement | Limit | Stress |\n|---|---|---|---|---|"
    for name, details in INDEX.items():
        results, misses = sbfem_gui.solve(case(name)), []
        points = reference(name, results.frequencies[0])[0]
        for frequency, motion, stress in zip(results.frequencies, results.displacement(points), results.stress(points)):
            _, true_motion, true_stress = reference(name, frequency)
            given = ~np.isnan(true_stress[:, 0])
            misses.append((error(motion, true_motion), error(stress[given], true_stress[given]) if given.any() else 0))
        motion, stress = np.max(misses, axis=0)
        stress = f"{stress:.1e}" if stress else ""
        yield f"| `{name}` | {details['source']} | {motion:.1e} | {details['limit']:g} | {stress} |"


def solids():
    yield "| Problem | Reference | Error |\n|---|---|---|"
    disc = sbfem_gui.solve(
        solids_of.half_space(footings=(sbfem_gui.Footing("disc", ("A", "B"), (0, 0)),), frequencies=(0,))
    )
    stiffness, shear = disc.impedance(all_motions=True)[0].diagonal(), oracles.moduli(SAND)[1]
    vertical = 8 * shear * np.log(3 - 4 * SAND.poisson) / (1 - 2 * SAND.poisson)
    yield f"| Bonded rigid disc, static, vertical | 4Ga ln(3 − 4ν) / (1 − 2ν) | {error(stiffness[1], vertical):.1e} |"
    yield f"| The same in torsion | 16Ga³ / 3 | {error(stiffness[5], 128 * shear / 3):.1e} |"
    points, force = np.array([(2.5, 1, -1), (-3, -2, 2), (0, 3, 0), (0, 0.5, 4)]), (1e4, -2e4, 3e4)
    cavity = solids_of.spherical_cavity(loads=(sbfem_gui.Load(("S", "N"), pressure=1e4),), frequencies=(60,))
    buried = solids_of.full_space(loads=(sbfem_gui.Load(at="O", force=force),), frequencies=(30,))
    for name, model, motion in (
        ("Pressurised spherical cavity | closed form", cavity, partial(solid_oracles.cavity_motion, SAND, 2, 60)),
        (
            "Inclined point force in a full space | Stokes",
            buried,
            partial(solid_oracles.stokes_motion, SAND, 30, force),
        ),
    ):
        results, stress = sbfem_gui.solve(model), solid_oracles.stress_of(SAND, motion, points)
        misses = error(results.displacement(points)[0], motion(points)), error(results.stress(points)[0], stress)
        yield f"| {name} | {misses[0]:.1e}; stress {misses[1]:.1e} |"


def waves():
    yield "| Problem | Reference | Error |\n|---|---|---|"
    points = shaken_sites.in_space(shaken_sites.spread(-20, 20, -15, count=200))
    for name, fill in (("canyon", None), ("valley", SAND)):
        model = shaken_sites.round_hollow(10, fill, sbfem_gui.Wave("SH", 30), frequencies=(20,))
        inside = points if fill else points[np.hypot(*points.T[:2]) > 10]
        found, exact = (
            sbfem_gui.solve(model).displacement(inside),
            wave_oracles.round_valley(ROCK, fill, 10, 30, 20, inside),
        )
        yield f"| Semicircular {name}, SH at 30° | Trifunac's series | {error(found[0, :, 2], exact):.1e} |"
    points = np.array([point for point in shaken_sites.spread(-8, 8, -8, 8) if np.hypot(*point) > 2])
    for kind in ("P", "SV"):
        found = sbfem_gui.solve(cavity(loads=(), waves=(sbfem_gui.Wave(kind, 25),), frequencies=(40,))).displacement(
            points
        )
        exact = wave_oracles.round_cavity(SAND, 2, kind, 25, 40, points)
        yield f"| Round cavity, {kind} | Pao and Mow's series | {error(found[0], exact):.1e} |"
    found = sbfem_gui.solve(site(QUAKE)).history([(0, 0)], "az")[:, 0]
    exact = time_oracles.filtered(2 * RECORD, 0.01, partial(time_oracles.layer_over_outcrop, SAND, 10, ROCK), 801, 12)
    yield f"| A record through a layer, in time | closed form and a long FFT | {error(found, exact):.1e} |"
    blow, load = sbfem_gui.Signal(hammer=0.1, step=0.01, duration=2), sbfem_gui.Load(at="A", force=(0, 0, 1))
    results = sbfem_gui.solve(
        site(blow, ELASTIC, None, None, points={"A": (0, 0), "B": (5, 0)}, loads=(load,), waves=())
    )
    miss = error(results.history([(4, 0)], "uz")[:, 0], time_oracles.line_blow_motion(ELASTIC, 4, 0.1, results.times))
    yield f"| A blow along z on an undamped half-space | convolution in time | {miss:.1e} |"


def softening():
    yield "| Problem | Reference | Acceleration | G/Gmax |\n|---|---|---|---|"
    depths, model = np.array([0, 2, 6, 10, 15]), softening_sites.level_site(water_depth=4.0)
    results, exact = sbfem_gui.solve(model), softening_oracles.shaken_column(model, depths)
    points = np.column_stack([0 * depths, -depths])
    motion = max(map(error, results.history(points, "ax").T, exact.acceleration[..., 0].T))
    modulus = np.abs(results.soil(points[1:])[0] / exact.modulus[1:] - 1).max()
    yield f"| Three level layers, with a water table | sublayers of 0.1 m | {motion:.1%} | {modulus:.1%} |"
    for name, (model, _, _) in softening_sites.SECTIONS.items():
        motion, modulus = softening_sites.misses(name, sbfem_gui.solve(model))
        yield f"| {name.capitalize()} | finite elements | {motion:.1%} | {modulus:.1%} |"
    motion = softening_sites.faint_miss()[0]
    yield f"| A layer under a faint record | the linear closed form | {motion:.3%} | |"


def valleys():
    yield "| Model | Change | Acceleration | Its peak | Its spectrum |\n|---|---|---|---|---|"
    basin = softening_sites.basin(), softening_sites.BASIN_POINTS[0]
    for name, (model, points) in {"Valley": softening_valley(), "Basin": basin}.items():
        before = _shaking(model, points)
        finer, wider = replace(model, solver=replace(model.solver, tolerance=1e-4)), _widened(model)
        times = np.ptp(near_field(wider)[:2]) / np.ptp(near_field(model)[:2])
        for change, own in (("a tenth of the tolerance", finer), (f"a near field {times:.1f} times as wide", wider)):
            history, *others = _shaking(own, points)
            shifts = [np.abs(old / new - 1).max() for old, new in zip(before[1:], others)]
            motion = max(map(error, before[0], history))
            yield f"| {name} | {change} | {motion:.1%} | {shifts[0]:.1%} | {shifts[1]:.1%} |"


def _shaking(model, points):
    results = sbfem_gui.solve(model)
    return results.history(points, "ax").T, results.peaks(points, "ax"), results.response_spectrum(points)[1]


def _widened(model):
    """The near field takes in a surface that is drawn, even a level one."""
    left, right, _ = near_field(model)
    ends = {"far left": (1.5 * left, 0), "far right": (1.5 * right, 0)}
    return replace(model, points={**model.points, **ends}, ground=replace(model.ground, surface=tuple(ends)))


if __name__ == "__main__":
    page = (DOCS / "verification.md").read_text(encoding="utf-8")
    for table in (half_space, cases, solids, waves, softening, valleys):
        if table.__name__ in sys.argv or len(sys.argv) == 1:
            mark = f"<!-- {table.__name__} -->"
            rows = [row.replace("% |", " % |") for row in table()]
            page = re.sub(f"{mark}.*{mark}", "\n".join([mark, *rows, mark]), page, flags=re.DOTALL)
    convergence()
    (DOCS / "verification.md").write_text(page, encoding="utf-8")
