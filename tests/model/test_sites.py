"""Templates, "Extend to infinity" and footings."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.model import templates
from sbfem_gui.model.edits.far_fields import extend_to_infinity
from sbfem_gui.model.elasticity import from_shear_speed
from sbfem_gui.model.values import Footing, Subdomain, Support
from tests import oracles
from tests.builders import ROCK, SAND, case, column, error, layered, reference

VARIANTS = [
    *(kind() for kind in templates.TEMPLATES),
    templates.LayeredSite(is_on_bedrock=True),
    templates.StripFooting(embedment=0),
    templates.Trench(fill="concrete"),
    templates.Tunnel(lining=0),
]


@pytest.mark.parametrize("template", VARIANTS, ids=lambda template: template.title)
def test_every_template_solves_within_tolerance(template):
    results = sbfem_gui.solve(template.build())
    assert results.errors[0] <= 1e-3
    assert not results.warnings


@pytest.mark.parametrize("is_on_bedrock", [False, True])
def test_layers_on_both_sides_against_wavenumber_integration(is_on_bedrock):
    site, points = (
        templates.LayeredSite(is_on_bedrock=is_on_bedrock),
        [(x, y) for x in (-17, -3, 0.5, 9) for y in (-1, -6)],
    )
    layers = [(from_shear_speed(150, 0.35, 1700, 0.03), 3), (from_shear_speed(250, 0.3, 1900, 0.02), 5)]
    expected = oracles.layered_motion(layers, None if is_on_bedrock else site.soil.material(), 20, points, 1, 1e5)
    assert error(sbfem_gui.solve(site.build()).displacement(points)[0], expected) < 1e-3


@pytest.mark.parametrize(("name", "frequency"), [("halfspace", 15), ("layer", 14), ("trench", 10)])
def test_extending_to_infinity_rebuilds_the_reference_far_field(name, frequency):
    model = case(name, frequencies=(frequency,))
    bare = replace(model, unbounded=(), supports=tuple(support for support in model.supports if not support.ray))
    points, expected, _ = reference(name, frequency)
    assert error(sbfem_gui.solve(extend_to_infinity(bare)).displacement(points)[0], expected) < 1e-3


def test_extending_ground_with_a_slope_keeps_both_surfaces_level():
    model = layered([(SAND, 6)], ROCK)
    model = extend_to_infinity(
        replace(model, points=model.points | {"R0": (24, -2), "R1": (24, -9)}, supports=(), loads=(), unbounded=())
    )
    assert [(far.material, far.direction or far.centre) for far in model.unbounded] == [
        ("m0", (-1, 0)), ("m1", (-1, 0)), ("m1", (12, -9)), ("m0", (1, 0)),
    ]  # fmt: skip


def test_a_heavy_footing_on_a_column_is_a_mass_on_a_rod():
    footing = Footing("cap", ("C", "D"), (2, 8), (0, -5e4), phase=30, mass=2e4, inertia=1e4)
    results = sbfem_gui.solve(column(loads=(), footings=(footing,)))
    (lame, shear), k = oracles.moduli(SAND), oracles.wavenumbers(SAND, 10)[0]
    stiffness = 4 * (lame + 2 * shear) * k / np.tan(8 * k)
    motion = -5e4 * np.exp(1j * np.pi / 6) / (stiffness - (20 * np.pi) ** 2 * 2e4)
    assert results.impedance()[0, 1, 1] == pytest.approx(stiffness, rel=1e-4)
    assert results.footing_motion()[0] == pytest.approx([0, motion, 0], rel=1e-4, abs=1e-12)
    assert results.displacement([(1, 8)])[0, 0, 1] == pytest.approx(motion, rel=1e-4)


def test_half_a_footing_on_a_line_of_symmetry_moves_like_the_whole():
    whole = case("footing", frequencies=(15,))
    half = replace(
        whole,
        points=whole.points | {"L": (0, 0), "M": (0, -8)},
        subdomains=(replace(whole.subdomains[0], boundary=tuple("LMNRB")),),
        unbounded=(replace(whole.unbounded[0], boundary=tuple("MNR")),),
        supports=(Support(("L", "M"), ux=0), Support(ray="M", ux=0)),
        footings=(Footing("half", ("L", "B"), (0, 0), (0, -5e4)),),
    )
    vertical = -1e5 / (7.751711e7 + 2.317175e8j)  # From footing.impedance.csv.
    results = sbfem_gui.solve(half)
    assert results.footing_motion()[0] == pytest.approx([0, vertical, 0], rel=1e-3, abs=1e-12)
    assert results.errors[0] < 1e-3
    assert np.argwhere(np.isfinite(results.impedance()[0])).tolist() == [[1, 1]]


def test_two_footings_are_reciprocal():
    site = case("trench", loads=(), frequencies=(8,))
    first, second = Footing("a", ("A", "B"), (-10, 0)), Footing("b", ("D", "E"), (0.4, -5))
    pushed = sbfem_gui.solve(replace(site, footings=(replace(first, force=(1, 0)), second))).footing_motion("b")[0, 2]
    turned = sbfem_gui.solve(replace(site, footings=(first, replace(second, moment=1)))).footing_motion("a")[0, 0]
    assert pushed == pytest.approx(turned, rel=1e-3)


@pytest.mark.parametrize(
    ("roller", "footing"),
    [("AB", Footing("wall", ("B", "C"), (10, 0), moment=1e6)), ("De", Footing("flap", ("e", "C"), (10, 6), (0, 1e5)))],
)
def test_a_footing_hinged_on_a_roller_turns_as_it_does_when_the_roller_is_no_mirror(roller, footing):
    def turn(tilt):
        points = {"A": (0, tilt), "B": (10, 0), "C": (10, 6), "D": (0, 6 + tilt), "e": (6, 6)}
        model = replace(
            case("cantilever", frequencies=(0,)),
            points=points,
            subdomains=(Subdomain("block", next(iter(case("cantilever").materials)), tuple("ABCeD")),),
            supports=(Support(("A", "D"), ux=0, uy=0), Support(tuple(roller), uy=0)),
            loads=(),
            footings=(footing,),
        )
        return sbfem_gui.solve(model).footing_motion()[0, 2]

    assert turn(0) == pytest.approx(turn(1e-4), rel=5e-3)
    assert turn(0).real > 0
