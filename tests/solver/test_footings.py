"""A footing's own body moves with it, and is no part of the ground's impedance."""

import math
from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.geometry.curves import circle, polygon
from sbfem_gui.model import templates
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.footings import rigid_body
from sbfem_gui.model.edits.copies import mirrored
from sbfem_gui.model.edits.entries import changed, last, renamed
from sbfem_gui.model.edits.faces import add_outline, merge, split_along
from sbfem_gui.model.edits.footings import make_rigid
from sbfem_gui.model.edits.removal import delete
from sbfem_gui.model.laying import lay
from sbfem_gui.model.material_library import LIBRARY
from sbfem_gui.model.problems import Item
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Footing, Load, Settings, Subdomain, Support
from sbfem_gui.results.solution import Solution
from tests import oracles
from tests.builders import SAND, column, differences, error

MASS, INERTIA = 2400 * 4 * 2, 2400 * 4 * 2 * (4**2 + 2**2) / 12
FOOTING = Item("footings", 0)


@pytest.fixture(scope="module")
def pit_on_a_table():
    """Three buried edges of a 4 × 2 m block, with the block as a mass alone."""
    model = templates.StripFooting(frequency=40, embedment=1.5, mass=MASS, inertia=INERTIA).build()
    model = replace(
        model, materials=model.materials | {"concrete": LIBRARY["concrete"]}, solver=Settings(tolerance=3e-3)
    )
    return changed(model, FOOTING, reference=(0, -0.5), force=(3e4, -1e5))


@pytest.fixture(scope="module")
def pit(pit_on_a_table):
    return lay(pit_on_a_table).model


@pytest.fixture(scope="module")
def without_block(pit):
    return sbfem_gui.solve(pit)


def with_block(pit):
    model = add_outline(pit, polygon([-2 - 1.5j, 2 - 1.5j, 2 + 0.5j, -2 + 0.5j]), "concrete")
    return changed(model, FOOTING, mass=0, inertia=0)


def test_an_elastic_block_on_a_footing_is_left_out_of_its_impedance_but_moves_with_it(pit, without_block):
    results = sbfem_gui.solve(with_block(pit))
    assert error(results.impedance(), without_block.impedance()) < 3e-3
    assert error(results.footing_motion(), without_block.footing_motion()) < 0.01
    assert not results.warnings


@pytest.mark.parametrize("site", ["pit", "pit_on_a_table"])
def test_a_rigid_block_is_a_mass_at_its_centroid(site, without_block, request):
    model = make_rigid(block := with_block(request.getfixturevalue(site)), last(block, "subdomains"))
    assert rigid_body(examine(model).topology, 0) == pytest.approx((MASS, -0.5j, INERTIA, 0))
    results = sbfem_gui.solve(model)
    assert error(results.impedance(), without_block.impedance()) < 3e-3
    assert error(results.footing_motion(), without_block.footing_motion()) < 3e-3
    x, y, turn = results.footing_motion()[0]
    np.testing.assert_allclose(results.displacement([(1, 0.25)])[0, 0], [x - 0.75 * turn, y + turn], rtol=1e-5)


def test_the_reference_point_does_not_move_the_bodys_mass(pit, without_block):
    model = make_rigid(block := with_block(pit), last(block, "subdomains"))
    on_top = changed(model, FOOTING, reference=(1, 0.5), moment=3e4 * 1 + 1e5 * 1)
    points = [(0, -3), (5, 0)]
    assert error(sbfem_gui.solve(on_top).displacement(points), without_block.displacement(points)) < 3e-3


@pytest.mark.parametrize("is_rigid", [False, True])
@pytest.mark.parametrize(("solver", "count"), [(Settings(), 1), (Settings(), 24), (differences(), 1)])
def test_a_slab_on_a_column_against_the_closed_form(solver, count, is_rigid):
    model = column(frequencies=tuple(np.linspace(6, 9, count)), solver=solver)
    slab = Subdomain("slab", "concrete", tuple("DCFG"), footing="cap" if is_rigid else None)
    model = replace(
        model,
        materials=model.materials | {"concrete": LIBRARY["concrete"]},
        points=model.points | {"F": (4, 9), "G": (0, 9)},
        subdomains=(*model.subdomains, slab),
        supports=(*model.supports, Support(tuple("DG"), ux=0), Support(tuple("CF"), ux=0)),
        loads=(Load(tuple("GF"), pressure=1e4),),
        footings=(Footing("cap") if is_rigid else Footing("cap", tuple("DC"), (2, 8)),),
    )
    results = sbfem_gui.solve(model)
    (lame, shear), k = oracles.moduli(SAND), np.array([oracles.wavenumbers(SAND, f)[0] for f in model.frequencies])
    stiffness = 4 * (lame + 2 * shear) * k / np.tan(8 * k)
    np.testing.assert_allclose(results.impedance()[:, 1, 1], stiffness, rtol=2e-3)
    motion = -4e4 / (stiffness - 2400 * 4 * (2 * np.pi * results.frequencies) ** 2)
    np.testing.assert_allclose(results.footing_motion()[:, 1], motion, rtol=5e-3)


def test_a_ring_far_from_the_origin_has_its_mass_and_inertia():
    centre = 512345 + 5412345j
    model = add_outline(sbfem_gui.Model(materials={"m": SAND}), circle(centre, 2))
    model = delete(add_outline(model, circle(centre, 1)), [Item("subdomains", 1)])
    body = rigid_body(Topology(make_rigid(model, Item("subdomains", 0))), 0)
    assert body == pytest.approx((1800 * 3 * math.pi, centre, 1800 * 15 * math.pi / 2, 0), rel=1e-8)


def test_a_body_follows_its_footing_through_edits(pit, tmp_path):
    model = make_rigid(block := with_block(pit), last(block, "subdomains"))
    model = renamed(split_along(model, -2 + 0.2j, 2 + 0.2j), FOOTING, "press")
    assert [part.footing for part in model.subdomains] == [None, "press", "press"]
    assert rigid_body(Topology(model), 0) == pytest.approx((MASS, -0.5j, INERTIA, 0))
    sbfem_gui.save(model, tmp_path / "a.sbfem")
    assert sbfem_gui.load(tmp_path / "a.sbfem") == model
    assert not any(part.footing for part in delete(model, [FOOTING]).subdomains)
    assert not delete(model, [Item("subdomains", 1), Item("subdomains", 2)]).footings


def test_a_block_that_is_also_bonded_to_the_soil_is_pointed_out(pit):
    model = with_block(pit)
    base = tuple(name for name in model.footings[0].along if model.points[name][1] == -1.5)
    warnings = Solution(changed(model, FOOTING, along=base)).warnings
    assert any("both count as ground" in warning for warning in warnings)


def test_a_typed_reference_stays_and_a_body_is_never_lost_by_the_way(pit):
    model = make_rigid(block := changed(with_block(pit), FOOTING, reference=(0, 0.5)), last(block, "subdomains"))
    assert model.footings[0].reference == (0, 0.5)
    for edit in (lambda: merge(model, [0, 1]), lambda: mirrored(model, [1], 1, 1 + 1j, keeps_original=False)):
        with pytest.raises(sbfem_gui.InputError, match="flexible"):
            edit()


def test_a_footing_on_a_pad_on_another_footing_stands_on_the_pad():
    model = column()
    model = replace(
        model,
        points=model.points | {"F": (4, 9), "G": (0, 9)},
        subdomains=(*model.subdomains, Subdomain("pad", "soil", tuple("DCFG"))),
        supports=(*model.supports, Support(tuple("DG"), ux=0), Support(tuple("CF"), ux=0)),
        loads=(),
        footings=(Footing("slab", tuple("DC"), (2, 8)), Footing("machine", tuple("GF"), (2, 9), (0, -1))),
    )
    results, (lame, shear), k = sbfem_gui.solve(model), oracles.moduli(SAND), oracles.wavenumbers(SAND, 10)[0]
    found = [results.impedance(name)[0, 1, 1] for name in ("slab", "machine")]
    np.testing.assert_allclose(found, 4 * (lame + 2 * shear) * k / np.tan([8 * k, k]), rtol=1e-3)
    assert results.errors[0] < 1e-3
