"""Layer tables, and the shapes that cover them and one another."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

import sbfem_gui
from sbfem_gui import Building, Ground, InputError, Layer, Load, Model, Piles, Subdomain
from sbfem_gui.geometry.curves import loop_area
from sbfem_gui.mesh.preview import first_mesh
from sbfem_gui.model.chains import Outlines, loops_of
from sbfem_gui.model.checks import examine
from sbfem_gui.model.elasticity import from_shear_speed
from sbfem_gui.model.ground.near_field import near_field
from tests import oracles
from tests.builders import ROCK, SAND, circle, error

LAYERS = (Layer("top", 3), Layer("middle", 4), Layer("rock"))
ON_BEDROCK = LAYERS[:2]
MATERIALS = {"top": SAND, "middle": replace(SAND, young=4e8), "rock": ROCK, "a": ROCK, "b": SAND}
POINTS = [(x, y) for x in (-17, -3, 0.5, 9) for y in (-1, -6)]


def site(layers=LAYERS, **changes):
    """Under 10 kPa on |x| < 2."""
    model = Model(
        materials=MATERIALS,
        points={"L": (-2, 0), "R": (2, 0)},
        loads=(Load(("L", "R"), pressure=1e4),),
        frequencies=(12,),
        ground=Ground(layers),
    )
    return replace(model, **changes)


class Drawing:
    """A model, and beside it the same shapes as shapely's polygons. Without a material, a shape is an opening."""

    def __init__(self, layers=LAYERS, surface=()):
        points = {"L": (-30, surface[0][1] if surface else 0)} | {f"S{i}": point for i, point in enumerate(surface)}
        ground = Ground(layers, surface=tuple(points)[1:])
        self.model = site(points=points, ground=ground, loads=(Load(at="L", force=(0, -1)),))
        self.surface, self.shapes = list(surface) or [(0, 0)], []

    def _add(self, material, polygon, points=None, arcs=(), **figure):
        model, points = self.model, points or {}
        part = Subdomain(f"shape {len(model.subdomains)}", material, tuple(points), void=not material, **figure)
        self.model = replace(
            model, points=model.points | points, arcs=model.arcs + arcs, subdomains=(*model.subdomains, part)
        )
        self.shapes.append((material, polygon))
        return self

    def _names(self):
        return [f"{letter}{len(self.shapes)}" for letter in "ABCD"]

    def box(self, material, x, y, width, height):
        polygon = shapely.box(x, y, x + width, y + height)
        return self._add(material, polygon, dict(zip(self._names(), polygon.exterior.coords)))

    def circle(self, material, x, y, radius):
        polygon = shapely.Point(x, y).buffer(radius, quad_segs=2000)
        return self._add(material, polygon, *circle(radius, self._names(), complex(x, y)))

    def building(self, material, x, y):
        self._add(material, shapely.box(x, y, x + 8.5, y + 6.25), building=Building((x, y), 2, 3, 2, 4, 0.5, 0.25))
        self.shapes += [
            ("", shapely.box(x + i + 0.5, y + j + 0.25, x + i + 4, y + j + 3)) for i in (0, 4) for j in (0, 3)
        ]
        return self

    def piles(self, material, x, y, length):
        row = [shapely.box(x + i - 0.25, y - length, x + i + 0.25, y) for i in (0, 2, 4)]
        return self._add(material, shapely.union_all(row), piles=Piles((x, y), 3, 2, 0.5, length))

    def expected_areas(self):
        left, right, bottom = near_field(self.model)
        top = [(left, self.surface[0][1]), *self.surface, (right, self.surface[-1][1])]
        ground = shapely.Polygon([*top, (right, bottom), (left, bottom)])
        bases = -np.cumsum([layer.thickness or 1e3 for layer in self.model.layers])
        layers = [
            (layer.material, ground & shapely.box(left, base, right, above))
            for layer, base, above in zip(self.model.layers, bases, [1e3, *bases])
        ]
        areas, covered = Counter(), shapely.Polygon()
        for material, polygon in reversed(layers + self.shapes):
            areas[material] += (polygon - covered).area
            covered |= polygon
        return {material: areas[material] for material in MATERIALS}


def laid_areas(laid):
    areas = dict.fromkeys(MATERIALS, 0.0)
    for part in laid.subdomains:
        outer, *holes = (abs(loop_area(Outlines(laid).chain(loop))) for loop in loops_of(part))
        areas[part.material] += outer - sum(holes)
    return areas


def check(drawing):
    topology, problems = examine(drawing.model)
    assert not [problem.message for problem in problems if problem.blocking]
    assert laid_areas(topology.model) == pytest.approx(drawing.expected_areas(), abs=1e-4)
    first_mesh(drawing.model)


def random_drawing(seed):
    """Odd seeds are on a grid, where shapes touch and share edges. Even ones are anywhere."""
    random = np.random.default_rng(seed)
    drawing = Drawing(ON_BEDROCK if seed % 3 == 0 else LAYERS, [(-3, 0), (1, -1)] if seed % 5 == 0 else ())
    for _ in range(5):
        x, y, width, height = random.uniform([-6, -9, 1, 1], [6, -1, 4, 4]).round(0 if seed % 2 else 2).tolist()
        material = str(random.choice(["a", "b", ""]))
        match random.integers(6):
            case 0 | 1:
                drawing.box(material, x, y, width, height)
            case 2 | 3:
                drawing.circle(material, x, y, width)
            case 4:
                drawing.building(material or "a", x, -height)
            case 5:
                drawing.piles(material or "b", x, 0, -y)
    return drawing


@pytest.mark.parametrize("seed", range(6))
def test_random_shapes_cover_the_ground_and_one_another(seed):
    check(random_drawing(seed))


DRAWINGS = {
    "circles that touch": Drawing().circle("a", 0, -5, 1.5).circle("b", 3, -5, 1.5),
    "a circle that touches another from within": Drawing().circle("a", 0, -12, 3).circle("b", 1, -12, 2),
    "a circle that touches two layer boundaries": Drawing().circle("a", 0, -5, 2),
    "a tunnel that touches a layer boundary": Drawing().circle("", 0, -4.5, 1.5),
    "a circle halved by a layer boundary": Drawing().circle("a", 0, -3, 2).circle("", 0, -3, 1.7),
    "boxes on layer boundaries": Drawing().box("a", 0, -7, 2, 4).box("", 2, -3, 1, 3),
    "a trench through a wall": Drawing().box("a", 0, -8, 3, 8).box("", 1, -5, 1, 6),
    "a building with a cellar on piles": Drawing().piles("b", 2, -3, 8).building("a", 0, -3),
    "a surface that ends at two levels": Drawing(surface=[(-4, 2), (0, 2), (6, -4)]).box("a", 1, -5, 1, 7),
    "a surface that cuts into the half-space": Drawing(surface=[(-4, 0), (6, -9)]),
    "a surface that ends on a layer boundary": Drawing(surface=[(0, 0), (0, -3)]),
    "a slope down to bedrock": Drawing(ON_BEDROCK, [(0, 0), (9, -7)]),
    "piles into bedrock": Drawing(ON_BEDROCK).piles("a", 0, 0, 9),
    "a trench down to bedrock": Drawing(ON_BEDROCK).box("", 0, -7, 1, 7),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_shapes_that_meet_exactly(name):
    check(DRAWINGS[name])


def test_a_hair_thin_lens_between_two_circles_is_left_out():
    drawing = Drawing().circle("b", 0.3, -6.88, 1.19).circle("a", 1.68, -5.5, 3.14)
    assert not examine(drawing.model).problems
    first_mesh(drawing.model)


def test_a_shape_that_is_switched_off_gives_back_what_was_beneath():
    drawing = Drawing().box("a", 0, -8, 3, 8).box("", 1, -5, 4, 5)
    wall, trench = drawing.model.subdomains
    drawing.model, drawing.shapes = (
        replace(drawing.model, subdomains=(wall, replace(trench, off=True))),
        drawing.shapes[:1],
    )
    check(drawing)


def test_only_a_wholly_hidden_shape_gets_a_warning():
    drawing = Drawing().circle("a", 0, -5, 1).box("a", -2, -6, 1, 6).box("b", -2, -7, 2, 4).box("b", 0, -7, 2, 4)
    (problem,) = examine(drawing.model).problems
    assert not problem.blocking
    assert "Shape 0 is wholly hidden" in problem.message


@pytest.mark.parametrize(
    ("layers", "complaint"),
    [
        ((), "from 1 to"),
        ((Layer("top"), Layer("rock")), "needs a thickness"),
        ((Layer("top", -1), Layer("rock")), "negative thickness"),
        ((Layer("top", 0),), "thickness of 0"),
        ((Layer("peat"),), "peat"),
    ],
)
def test_an_impossible_table_is_refused(layers, complaint):
    with pytest.raises(InputError, match=complaint):
        sbfem_gui.solve(site(layers))


def table_error(model, points=POINTS):
    layers = [(model.materials[layer.material], layer.thickness) for layer in model.layers]
    below = None if layers[-1][1] else layers.pop()[0]
    expected = oracles.layered_motion(layers, below, model.frequencies[0], points)
    return error(sbfem_gui.solve(model).displacement(points)[0], expected)


@pytest.mark.parametrize("layers", [LAYERS, ON_BEDROCK, LAYERS[2:]], ids=["layers", "bedrock", "half-space"])
def test_a_table_against_wavenumber_integration(layers):
    assert table_error(site(layers)) < 1e-3


def test_a_trench_that_is_filled_with_its_own_soils_changes_nothing():
    drawn = Drawing().box("", 4, -5, 2, 5).box("middle", 4, -6, 2, 4).box("top", 3, -3, 4, 3).model
    assert table_error(site(points=drawn.points | site().points, subdomains=drawn.subdomains)) < 1e-3


def test_sixty_layers_against_wavenumber_integration():
    random = np.random.default_rng(60)
    speeds = np.linspace(150, 450, 60) * random.uniform(0.85, 1.15, 60)
    materials = {f"soil {i}": from_shear_speed(speed, 0.35, 1900, 0.03) for i, speed in enumerate(speeds)}
    layers = (*map(Layer, materials, random.uniform(0.3, 0.7, 60).round(2).tolist()), Layer("rock"))
    assert table_error(site(layers, materials=materials | {"rock": ROCK}), [(-9, -3), (0.5, -3), (6, -11)]) < 1e-3
