"""The paper's scheme."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.mesh.preview import first_mesh
from sbfem_gui.model.values import Load, Subdomain, Support, Unbounded
from sbfem_gui.results.solution import solved
from sbfem_gui.solver.differences import scheme
from tests import oracles
from tests.builders import SAND, case, cavity, column, differences, disc, error, reference

IN_DISC = [(0.3, 0.2), (1.0, -0.7), (-1.2, 1.1), (0, 2)]
IN_COLUMN = [(1, 2), (3, 5), (2, 8), (0.5, 7)]


@pytest.mark.parametrize("centre", [(0, 0), (0.5, -0.3)])
def test_second_order_convergence_in_the_step(centre):
    expected, steps = oracles.radial_field(SAND, 2, 120, IN_DISC, outgoing=False)[0], [20, 40, 80, 160]
    models = [
        disc(centre=centre, frequencies=(120,), solver=differences(steps=n, order=11, element_size=4)) for n in steps
    ]
    errors = [error(sbfem_gui.solve(model).displacement(IN_DISC)[0], expected) for model in models]
    assert -np.polyfit(np.log(steps), np.log(errors), 1)[0] == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("solver", [differences(steps=10, order=2, element_size=9), sbfem_gui.Model().solver])
@pytest.mark.parametrize("plane", ["strain", "stress"])
def test_patch_of_skewed_subdomains_with_a_hanging_node_carries_uniform_stress(solver, plane):
    xx, yy, xy, elastic = 3e4, -1e4, 2e4, replace(SAND, damping=0)
    inner = {"P": (1.5, 0), "Q": (2.5, 8), "H": (2, 4), "R": (4, 3)}
    model = column(material=elastic, plane=plane, frequencies=(0,), solver=solver)
    tractions = {"AB": (-xy, -yy), "BC": (xx, xy), "CD": (xy, yy), "DA": (-xx, -xy)}
    parts = (("APQD", (1, 3)), ("PBRH", (3, 1.5)), ("HRCQ", (3.3, 6)))
    model = replace(
        model,
        points=model.points | inner,
        subdomains=tuple(Subdomain(loop, "soil", tuple(loop), centre) for loop, centre in parts),
        supports=(Support(at="A", ux=0, uy=0), Support(at="B", uy=0)),
        loads=tuple(Load(tuple(edge), traction=traction) for edge, traction in tractions.items()),
    )
    results, nu = sbfem_gui.solve(model), elastic.poisson
    across = nu * (xx + yy) if plane == "strain" else 0
    strain = np.array([xx - nu * (yy + across), yy - nu * (xx + across), 2 * (1 + nu) * xy]) / elastic.young
    points = np.array([*IN_COLUMN, (1, 3), (2, 4.1)])
    expected = np.column_stack([points @ strain[[0, 2]], points[:, 1] * strain[1]])
    assert error(results.displacement(points)[0], expected) < 1e-5
    assert error(results.stress(points)[0], np.tile([xx, yy, xy], (len(points), 1))) < 1e-4


def test_low_frequencies_tend_to_the_static_solution():
    model = column(centre=(2, 4), frequencies=(0, 0.01, 0.1), solver=differences(steps=30, order=4, element_size=8))
    static = oracles.column_motion(SAND, 8, 0, IN_COLUMN)
    errors = [error(found, static) for found in sbfem_gui.solve(model).displacement(IN_COLUMN)]
    assert errors[0] < 1e-6
    assert errors[2] / errors[1] == pytest.approx(100, rel=0.3)


def test_prescribed_motion_and_phases():
    model = column(centre=(2, 4), solver=differences(steps=200, order=6, element_size=8))
    shaken = replace(model.supports[0], uy=1e-4, phase=90)
    model = replace(model, supports=(shaken, *model.supports[1:]), loads=(replace(model.loads[0], phase=-30),))
    k = oracles.wavenumbers(SAND, 10)[0]
    expected = oracles.column_motion(SAND, 8, 10, IN_COLUMN) * np.exp(-1j * np.pi / 6)
    expected[:, 1] += 1e-4j * np.cos(k * (8 - np.array(IN_COLUMN)[:, 1])) / np.cos(8 * k)
    assert error(sbfem_gui.solve(model).displacement(IN_COLUMN)[0], expected) < 1e-3


def test_wedges_that_share_rays_are_bonded_and_the_ramp_is_never_shown():
    wedges = tuple(Unbounded(edge, "soil", tuple(edge), (0, 0)) for edge in ("AB", "CB", "CD", "DA"))
    solver = differences(steps=300, order=6, element_size=4, truncation=12)
    results = sbfem_gui.solve(replace(cavity(frequencies=(100,), solver=solver), unbounded=wedges))
    points = [(2, 0), (2.5, 1), (0, -6)]
    assert error(results.displacement(points)[0], oracles.radial_field(SAND, 2, 100, points, outgoing=True)[0]) < 0.02


@pytest.mark.parametrize("kept", [0, 1e9])
def test_interiors_are_recovered_on_demand_whether_or_not_sweeps_were_kept(monkeypatch, kept):
    monkeypatch.setattr(scheme, "KEPT_BYTES", kept)
    solution = solved(case("column-differences", frequencies=(3,)))
    results = sbfem_gui.Results(solution)
    interior = solution.response(0).fields[0].interior
    interior.recovered.clear()  # The error estimate has looked everywhere.
    found = results.displacement([(1, 1)])[0]
    assert interior.recovered == {0}
    assert error(found, oracles.column_motion(SAND, 8, 3, [(1, 1)])) < 2e-3


def test_settings_left_out_follow_the_rule_of_thumb():
    rule = scheme.paper_rule(first_mesh(case("halfspace", frequencies=(10, 50), solver=differences())))
    assert 65 <= rule.steps < 66
    assert 12 <= rule.points < 16


def test_a_short_truncation_is_reported_with_its_true_error():
    results = sbfem_gui.solve(cavity(frequencies=(20,), solver=differences(steps=50, order=4, element_size=4)))
    points = [(radius, 0) for radius in (2.2, 2.7, 3.2)]
    true = error(results.displacement(points)[0], oracles.radial_field(SAND, 2, 20, points, outgoing=True)[0])
    assert "truncated after only 0.11 P wavelengths" in results.warnings[0]
    assert results.errors[0] == pytest.approx(true, rel=0.1)


def test_a_slender_beam_is_split_so_that_it_bends_and_a_poor_answer_is_reported():
    points, expected, _ = reference("cantilever", 0)
    model = case("cantilever", frequencies=(0,), solver=differences())
    assert error(sbfem_gui.solve(model).displacement(points)[0], expected) < 0.01
    one_cell = replace(model, subdomains=(replace(model.subdomains[0], centre=(1, 0.2)),), solver=differences(steps=20))
    assert "The estimated error is" in sbfem_gui.solve(one_cell).warnings[0]
