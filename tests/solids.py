"""Small bodies of revolution for tests."""

from dataclasses import replace

from sbfem_gui import Arc, Model, Subdomain, Unbounded
from tests.builders import SAND


def revolved(material, points, **entries):
    return replace(Model(materials={"soil": material}, points=points, geometry="axisymmetric"), **entries)


def half_space(material=SAND, radius=2.0, width=8.0, depth=8.0, **changes):
    """A–B is a disc of the `radius` on its surface."""
    points = {"A": (0, 0), "B": (radius, 0), "R": (width, 0), "N": (width, -depth), "M": (0, -depth)}
    near, far = Subdomain("site", "soil", tuple("MNRBA")), Unbounded("far", "soil", tuple("MNR"), (0, 0))
    return replace(revolved(material, points, subdomains=(near,), unbounded=(far,)), **changes)


def spherical_cavity(material=SAND, radius=2.0, centre=(0, 0), **changes):
    """S–N is its wall."""
    far, arcs = Unbounded("far", "soil", tuple("SN"), centre), (Arc(("S", "N"), (radius, 0)),)
    return replace(revolved(material, {"S": (0, -radius), "N": (0, radius)}, arcs=arcs, unbounded=(far,)), **changes)


def full_space(material=SAND, rim=((0, -5), (6, -5), (6, 4), (0, 4)), centre=(0, 0), **changes):
    """O is the origin."""
    points = {f"P{index}": point for index, point in enumerate(rim)}
    near, far = Subdomain("site", "soil", (*points, "O")), Unbounded("far", "soil", tuple(points), centre)
    return replace(revolved(material, points | {"O": (0, 0)}, subdomains=(near,), unbounded=(far,)), **changes)


def rod(material=SAND, radius=0.5, length=4.0, bore=0.0, **changes):
    """A–B is its foot, at y = 0, and C–D its head."""
    points = {"A": (bore, 0), "B": (radius, 0), "C": (radius, length), "D": (bore, length)}
    return replace(revolved(material, points, subdomains=(Subdomain("rod", "soil", tuple("ABCD")),)), **changes)
