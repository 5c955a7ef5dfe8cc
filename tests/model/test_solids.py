"""What bodies of revolution and motion along z refuse, and what they need solved."""

from dataclasses import replace

import pytest

from sbfem_gui import Arc, Footing, InputError, Load, Subdomain, Support, Unbounded, solve
from sbfem_gui.model import harmonics
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.excitation import harmonics_of
from sbfem_gui.model.topology import Topology
from tests.builders import column, differences
from tests.solids import half_space, rod, spherical_cavity

SITE = half_space(loads=(Load(tuple("AB"), pressure=1),), frequencies=(10,))
ROD = rod(loads=(Load(tuple("CD"), traction=(1, 1)),), frequencies=(0,))
SHEARED = column(loads=(Load(tuple("CD"), traction=(0, 0, 1)),))
BESIDE_AN_ENDLESS_MAST = replace(
    SITE,
    points=SITE.points | {"C": (0, 1), "D": (1, 1), "E": (1, 2), "F": (0, 2)},
    subdomains=(*SITE.subdomains, Subdomain("mast", "soil", tuple("CDEF"))),
    unbounded=(*SITE.unbounded, Unbounded("top", "soil", tuple("EF"), direction=(0, 1))),
    frequencies=(0,),
)
REFUSED = {
    '"A" lies at x = -1 m, left of the axis': replace(SITE, points=SITE.points | {"A": (-1, 0)}),
    "reaches left of the axis": rod(arcs=(Arc(tuple("DA"), (-1, 2)),), frequencies=(5,)),
    "rays that would cross the axis": spherical_cavity(centre=(0.5, 0), frequencies=(5,)),
    "Plane stress cannot be used with an axisymmetric": replace(SITE, plane="stress"),
    "Plane stress cannot be used with anti-plane": replace(SHEARED, plane="stress"),
    "central-difference scheme cannot solve an axisymmetric": replace(SITE, solver=differences()),
    "central-difference scheme cannot solve anti-plane": replace(SHEARED, solver=differences()),
    "Load 1 lies along the axis": replace(SITE, loads=(Load(tuple("AM"), traction=(1, 0)),)),
    "Support 1 lies along the axis": replace(SITE, supports=(Support(tuple("AM"), uy=1),)),
    "widens or twists its ring": replace(SITE, supports=(Support(tuple("AB"), ux=1),)),
    "reference point on the axis": replace(SITE, loads=(), footings=(Footing("f", tuple("AB"), (1, 0)),)),
    "only an axisymmetric model": column(loads=(), footings=(Footing("f", tuple("CD"), (2, 8), torque=1),)),
    "two or three values": replace(SITE, loads=(Load(tuple("AB"), traction=(1, 0, 0, 1)),)),
    "different uz": column(supports=(Support(tuple("AB"), ux=0, uy=0), Support(tuple("BC"), uz=1))),
    '"rod" is not supported against rigid motion': replace(ROD, supports=(Support(tuple("AB"), uy=0),)),
    '"rest" is unbounded': replace(ROD, unbounded=(Unbounded("rest", "soil", tuple("AB"), direction=(0, -1)),)),
    '"top" is unbounded': BESIDE_AN_ENDLESS_MAST,
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusal_names_its_cause(message):
    with pytest.raises(InputError, match=message):
        solve(REFUSED[message])


def test_a_support_along_the_axis_is_left_out_with_a_warning():
    (problem,) = find_problems(Topology(replace(SITE, supports=(Support(tuple("AM"), ux=0, uy=0),))))
    assert not problem.blocking
    assert "left out" in problem.message


def test_only_the_harmonics_that_move_are_solved():
    assert harmonics_of(SITE) == (harmonics.VERTICAL,)
    assert harmonics_of(ROD) == (harmonics.VERTICAL, harmonics.ALONG_X)
    assert harmonics_of(SHEARED) == (harmonics.ANTI_PLANE,)
    assert harmonics_of(column()) == (harmonics.IN_PLANE,)


def test_a_section_that_just_misses_the_axis_is_warned_of():
    (problem,) = find_problems(
        Topology(
            replace(
                ROD, points={**ROD.points, "A": (1e-4, 0), "D": (1e-4, 4)}, supports=(Support(tuple("AB"), ux=0, uy=0),)
            )
        )
    )
    assert ("misses the axis by 0.0001 m" in problem.message, problem.blocking) == (True, False)
