"""Each refusal names its cause and its item."""

from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest

import sbfem_gui
from sbfem_gui.model import templates
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Arc, Footing, Load, Probe, Settings, Subdomain, Support, Unbounded
from tests.builders import SAND, case, column, differences, disc

SITE, COLUMN = case("halfspace", frequencies=(15,)), column()


def with_points(model, **points):
    return replace(model, points=model.points | points)


def with_far(*far):
    return replace(SITE, unbounded=far, supports=())


REFUSED = {
    "no subdomain": sbfem_gui.Model(),
    "no frequency": replace(SITE, frequencies=()),
    "frequency -3 Hz": replace(SITE, frequencies=(-3,)),
    "Far field is unbounded, so the model has no static solution": replace(SITE, frequencies=(0, 5)),
    '"column" is not supported against rigid motion': column(supports=COLUMN.supports[1:], frequencies=(0,)),
    '"column" is not star-convex about its centre, which cannot see the edge B–C': column(centre=(5, 4)),
    '"soil" needs a Poisson': column(material=replace(SAND, poisson=0.5)),
    '"soil" needs a positive Young': column(material=replace(SAND, young=0)),
    '"soil" needs a damping ratio from 0 to 1': column(material=replace(SAND, damping=5)),
    'names the material "soil", which does not exist. Did you mean "Soil"': column(materials={"Soil": SAND}),
    'Load 1 names the point "Z"': column(loads=(Load(("C", "Z"), pressure=1),)),
    "edge of zero length: B–C": with_points(COLUMN, C=(4, 0)),
    '"column" has an outline that crosses': with_points(COLUMN, C=(0, 8), D=(4, 8)),
    "Load 1 lies along A–C, which is no edge": column(loads=(Load(("A", "C"), pressure=1),)),
    'at the point "E", which lies on no edge': with_points(column(loads=(Load(at="E", force=(1, 0)),)), E=(1, 1)),
    "solid on both sides": replace(SITE, loads=(Load(("D", "C"), pressure=1),)),
    'either "pressure" or "traction"': column(loads=(Load(("C", "D")),)),
    "same edge twice": column(loads=(Load(("C", "D", "C"), pressure=1),)),
    "only 0 is allowed": replace(SITE, supports=(Support(ray="E", ux=1),)),
    "no ray starts there": replace(SITE, supports=(Support(ray="A", ux=0),)),
    'prescribe different ux at the point "B"': column(supports=(COLUMN.supports[0], Support(("B", "C"), ux=1))),
    '"twin" overlaps subdomain "column"': column(
        subdomains=(*COLUMN.subdomains, Subdomain("twin", "soil", tuple("ABC")))
    ),
    '"in" has rays that overlap subdomain "near field"': with_far(Unbounded("in", "ground", ("D", "C"), (300, -50))),
    '"b" has rays that overlap far field "a"': with_far(
        Unbounded("a", "ground", ("E", "D"), (0, -10)), Unbounded("b", "ground", ("D", "C"), (10, 0))
    ),
    "which cannot see the edge E–D": with_far(Unbounded("a", "ground", ("E", "D", "C"), (0, -100))),
    "rays that run along": with_far(Unbounded("a", "ground", ("E", "D", "C"), direction=(1, 0))),
    "is a layer, which the central-difference": case("layer", solver=differences()),
    "centre on its boundary": column(centre=(0, 0), solver=differences()),
    "is no circle": column(arcs=(Arc(("A", "B"), (9, 0)),)),
    '"pin" lies outside the model': replace(SITE, probes=(Probe((5, 5), "pin"),)),
    '"b" touches footing "a"': replace(
        SITE, footings=(Footing("a", ("A", "B"), (0, 0)), Footing("b", ("B", "C"), (0, 0)))
    ),
    '"order" must lie between 1 and 30': column(solver=Settings(order=31)),
    "would not fit in memory": replace(SITE, frequencies=(1e6,)),
    "GB of memory": column(centre=(2, 4), solver=differences(steps=20_000, order=30, element_size=0.05)),
}
WARNED = {
    "ray that continues it is free": replace(SITE, supports=SITE.supports[:1]),
    "open wedge": with_far(
        Unbounded("a", "ground", ("E", "D"), (0, 0)), Unbounded("b", "ground", ("D", "C"), (0, -30))
    ),
    "misses the edge": with_points(
        column(subdomains=(*COLUMN.subdomains, Subdomain("b", "soil", tuple("PQR")))),
        P=(4.001, 1),
        Q=(7, 1),
        R=(4.001, 5),
    ),
    "Nothing loads": column(loads=()),
    "half a footing": replace(SITE, footings=(Footing("f", ("A", "B"), (0, 0)),)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refused(cause):
    with pytest.raises(sbfem_gui.InputError) as refusal:
        sbfem_gui.solve(REFUSED[cause])
    assert cause in str(refusal.value)


@pytest.mark.parametrize("cause", WARNED)
def test_warned(cause):
    problems = find_problems(Topology(WARNED[cause]))
    assert not any(problem.blocking for problem in problems)
    assert any(cause in problem.message for problem in problems)


def test_memory_is_estimated_before_anything_is_factorised(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=5e7))
    monkeypatch.setattr("sbfem_gui.solver.spectral.scheme.Factors", None)
    with pytest.raises(sbfem_gui.InputError, match="GB of memory"):
        sbfem_gui.solve(replace(SITE, frequencies=(300,)))


def test_a_point_outside_is_named():
    with pytest.raises(sbfem_gui.InputError, match=r"Point 2, \(5, 1\), lies outside"):
        sbfem_gui.solve(COLUMN).displacement([(1, 1), (5, 1)])


def tunnel_in_a_block():
    model = templates.Cavity().build()
    return replace(model, unbounded=())


@pytest.mark.parametrize(
    ("model", "floats"),
    [
        (column(supports=()), True),
        (column(supports=(Support(tuple("DA"), ux=0),)), True),
        (tunnel_in_a_block(), True),
        (column(), False),
        (disc(frequencies=(10,)), False),
        (column(supports=(), loads=(Load(tuple("CD"), pressure=1), Load(tuple("AB"), traction=(0, 1)))), False),
        (column(supports=(), loads=(Load(tuple("CD"), pressure=1), Load(tuple("AB"), pressure=1, phase=90))), True),
    ],
)
def test_a_body_floats_unless_it_is_held_or_squeezed_from_outside(model, floats):
    assert ["floats in space" in problem.message for problem in find_problems(Topology(model))] == [True] * floats
