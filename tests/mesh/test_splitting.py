"""Cells tile their subdomain exactly, and each is star-convex about its centre."""

import cmath
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

import sbfem_gui
from sbfem_gui.geometry.arrangement import arrange
from sbfem_gui.geometry.curves import Curve, circle, loop_area, polygon
from sbfem_gui.geometry.polygons import polygon_of
from sbfem_gui.geometry.visibility import clearance
from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.degree import spectral_resolution
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.locating import locate
from sbfem_gui.mesh.preview import cells_as_subdomains
from sbfem_gui.model.edits.faces import add_faces, add_outline, faces_of
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Load, Model, Support
from tests.builders import SAND, case, error, reference

EMPTY = Model(materials={"sand": SAND}, frequencies=(10.0,))


def jagged(random, centre, radius, corners):
    angles = (np.arange(corners) + random.uniform(0, 0.9, corners)) * 2 * np.pi / corners
    return polygon([centre + cmath.rect(radius * random.uniform(0.25, 1), angle) for angle in angles])


def random_face(seed):
    """Spiky, blocky or curved, with holes that may be round."""
    random = np.random.default_rng(seed)
    outer = jagged(random, 0j, 20, random.integers(4, 25))
    if seed % 3 == 1:
        corners = random.integers(-16, 8, (9, 2))
        union = shapely.union_all([shapely.box(*corner, *(corner + random.integers(1, 14, 2))) for corner in corners])
        rim = shapely.orient_polygons(max(shapely.get_parts(union), key=shapely.area)).exterior.coords
        outer = polygon([complex(*point) for point in rim[:-1]])
    elif seed % 3 == 2:
        for index in range(len(outer)):
            bent = [*outer[:index], outer[index]._replace(sweep=random.uniform(-2, 2)), *outer[index + 1 :]]
            outer = (
                bent if random.random() < 0.5 and len(arrange(bent, 1e-9).faces) == 1 and loop_area(bent) > 0 else outer
            )
    face = [outer]
    for _ in range(12):
        centre, radius = complex(*random.uniform(-12, 12, 2)), 10 ** random.uniform(-0.8, 0.7)
        hole = (
            circle(centre, radius) if random.random() < 0.4 else jagged(random, centre, radius, random.integers(4, 8))
        )
        if len(face) < 4 and polygon_of(face).buffer(-0.02).contains(polygon_of([hole])):
            face.append([curve.reversed() for curve in reversed(hole)])
    return face


def check_tiling(model, frequency, slack=1e-9):
    topology = Topology(model)
    resolution = spectral_resolution(topology, frequency)
    partition = Partition(topology, resolution)
    areas = [loop_area([edge.curve for edge in cell.outline()]) for cell in partition.cells]
    whole = sum(loop_area(topology.graph.curves(loop)) for region in topology.regions for loop in region.loops)
    assert min(areas) > 0
    assert sum(areas) == pytest.approx(whole, rel=slack)
    assert all(clearance(side.curve, cell.centre) > 0 for cell in partition.cells for side in cell.sides)
    return Mesh(partition, resolution)


@pytest.mark.parametrize("seed", range(60))
def test_random_polygons_with_holes(seed):
    face = random_face(seed)
    mesh = check_tiling(add_faces(EMPTY, [face]), frequency=[0, 5, 40][seed // 3 % 3])
    partition = mesh.partition
    # Positive cells whose edges cancel in pairs, leaving just the outline, cover every point exactly once.
    edges = Counter(
        (row[0], row[1], row[-2], row[-1])
        for cell in partition.cells
        for row in mesh.nodes_along(cell.outline()).tolist()
    )
    outline = [
        row for region in partition.topology.regions for loop in region.loops for row in mesh.nodes_on(loop).tolist()
    ]
    assert max(edges.values()) == 1
    assert {edge for edge in edges if edge[::-1] not in edges} == {
        (row[0], row[1], row[-2], row[-1]) for row in outline
    }
    points = np.random.default_rng(seed).uniform(-20, 20, (300, 2))
    points = points[shapely.distance(polygon_of(face).boundary, shapely.points(points)) > 0.01]
    found = locate(partition, points @ [1, 1j] - partition.topology.origin).side >= 0
    assert (found == shapely.contains_xy(polygon_of(face), *points.T)).all()


SQUARE = polygon([0, 10, 10 + 10j, 10j])
AWKWARD = {
    "thin layer": [polygon([0, 100, 100 + 0.02j, 0.02j])],
    "needle": [polygon([0, 50, 50 + 0.5j])],
    "lining": [circle(0j, 3.3), circle(0j, 3)],
    "tiny hole": [SQUARE, circle(3 + 3j, 0.005)],
    "inscribed circle, with cusps": [SQUARE, circle(5 + 5j, 5)],
    "inclusion that touches at a corner": [SQUARE, polygon([5, 7 + 3j, 3 + 3j])],
    "crescent": [[Curve(0, 5 - 5j, np.pi / 2), Curve(5 - 5j, 10, np.pi / 2), Curve(10, 0, -2.4)]],
    "fine polygon": [SQUARE, polygon([5 + 5j + cmath.rect(2, step * np.pi / 40) for step in range(80)])],
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_shapes_carry_a_uniform_pressure(name):
    model = EMPTY
    for outline in AWKWARD[name]:
        model = add_outline(model, outline)
    check_tiling(model, 0, slack=1e-8)
    topology = Topology(model)
    names, graph = topology.vertex_names, topology.graph
    free = [span for index, span in enumerate(graph.spans) if not topology.is_bonded(index)]
    start = max(graph.spans, key=lambda span: abs((span.curve.end - span.curve.start).real))
    supports = (Support(at=names[start.first], ux=0, uy=0), Support(at=names[start.last], uy=0))
    loads = tuple(Load((names[span.first], names[span.last]), pressure=1e4) for span in free)
    results = sbfem_gui.solve(replace(model, supports=supports, loads=loads, frequencies=(0,)))
    inside = [polygon_of(face).representative_point().coords[0] for face in faces_of(model)]
    assert error(results.stress(inside)[0], np.tile([-1e4, -1e4, 0], (len(inside), 1))) < 1e-4


@pytest.mark.parametrize(("name", "frequency"), [("trench", 10), ("tunnel", 8)])
def test_cells_become_subdomains_with_centres_and_the_same_answer(name, frequency):
    model = cells_as_subdomains(case(name, frequencies=(frequency,)), [0])
    assert len(model.subdomains) > 10
    assert all(part.centre and not part.holes for part in model.subdomains)
    points, expected, _ = reference(name, frequency)
    assert error(sbfem_gui.solve(model).displacement(points)[0], expected) < 1e-3
