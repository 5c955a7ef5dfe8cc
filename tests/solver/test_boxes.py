"""The far field round a box, which is solved with parallel rays and corners."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.mesh.boxes import far_pieces
from sbfem_gui.mesh.resolution import Reach
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load, Model, Subdomain, Unbounded
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests import oracles
from tests.builders import ROCK, SAND, case, circle, error, layered, transformed

SQUARE = {"a": (-5, -4), "b": (6, -4), "c": (6, 5), "d": (-5, 5), "m": (0, -4)}


def cavity_in_a_box(corners, boundary):
    points, arcs = circle(2)
    return Model(
        materials={"soil": SAND},
        points=points | corners,
        arcs=arcs,
        subdomains=(Subdomain("near", "soil", tuple(boundary), holes=(tuple("ABCD"),)),),
        unbounded=(Unbounded("far", "soil", (*boundary, boundary[0]), (0.5, 0.2)),),
        loads=(Load(tuple("ABCDA"), pressure=1e4),),
        frequencies=(25.0,),
    )


@pytest.mark.parametrize(
    ("model", "corners"),
    [
        (cavity_in_a_box(SQUARE, "abcd"), 4),
        (cavity_in_a_box(SQUARE, "mbcda"), 4),
        (transformed(cavity_in_a_box(SQUARE, "abcd"), lambda point: point * np.exp(0.4j)), 4),
        (cavity_in_a_box(SQUARE | {"c": (7, 5)}, "abcd"), 0),
    ],
    ids=["from a corner", "from a side", "turned", "not square"],
)
def test_waves_leave_through_sides_and_corners(model, corners):
    assert len(far_pieces(Topology(model)).corners) == corners
    places = np.outer([3, 7, 9, 14], np.exp(2j * np.pi * np.arange(16) / 16)).ravel()
    points, results = np.column_stack([places.real, places.imag]), sbfem_gui.solve(model)
    motion, stress = oracles.radial_field(SAND, 2, 25, points, outgoing=True)
    assert max(map(error, results.displacement(points)[0], motion)) < 2e-3
    assert max(map(error, results.stress(points)[0], stress)) < 2e-2


def test_points_beside_below_and_beyond_the_corner_of_a_layered_site():
    layers, points = [(SAND, 3)], np.array([(70, -0.5), (60, -8), (5, -30), (40, -25), (24, -11), (24, -20)])
    found = sbfem_gui.solve(layered(layers, ROCK, frequencies=(18,))).displacement(points)[0]
    assert max(map(error, found, oracles.layered_motion(layers, ROCK, 18, points))) < 2e-3


def test_the_cost_of_a_far_receiver_grows_with_its_distance_and_not_with_its_square():
    solution, nodes = solved(replace(case("far-receiver"), frequencies=(10,))), []
    for distance in (200, 800):
        solution.extend(solution.wanted[:1], reach := Reach(0, 1, distance), SILENT)
        nodes.append(solution.response(0, reach).layout.node_count)
    assert 2 < nodes[1] / nodes[0] < 4
