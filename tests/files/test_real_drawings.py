"""Drawings as CAD programs and their users leave them. Areas are from the shoelace formula and circular segments."""

import math

import ezdxf
import numpy as np
import pytest
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

import sbfem_gui
from sbfem_gui.cli import main
from sbfem_gui.geometry.arrangement import face_area
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.edits.faces import faces_of
from sbfem_gui.model.topology import Topology
from tests.builders import INPUTS

SLOPE = [(0, 0), (40, 0), (40, 16), (25, 16), (13, 10), (0, 10)]
SURVEY = (512345.678, 5412345.678, 310)


class Importer:
    def __init__(self, folder, capsys):
        self.document, self._folder, self._capsys = ezdxf.new(units=ezdxf.units.M), folder, capsys
        self.space, self.path = self.document.modelspace(), folder / "a.dxf"

    def areas(self, *options, path=None):
        """Of the model that `sbfem import` writes, largest first; None if it refuses."""
        if path is None:
            self.document.saveas(self.path)
        status = main(["import", str(path or self.path), "-o", str(self._folder / "a.sbfem"), *options])
        self.said = self._capsys.readouterr().err
        if status:
            assert status == 2
            return None
        self.model = sbfem_gui.load(self._folder / "a.sbfem")
        assert not [problem for problem in find_problems(Topology(self.model)) if problem.item and problem.blocking]
        return sorted(map(face_area, faces_of(self.model)), reverse=True)


@pytest.fixture
def importer(tmp_path, capsys):
    return Importer(tmp_path, capsys)


def draw_slope(layout, **attributes):
    """Its faces have 326 and 200 m²."""
    layout.add_lwpolyline(SLOPE, close=True, dxfattribs=attributes)
    layout.add_line((0, 5), (40, 5), dxfattribs=attributes)


def transform(layout, matrix):
    for entity in layout:
        entity.transform(matrix)


@pytest.mark.parametrize(
    ("name", "expected", "note"),
    [
        ("pipe-on-curved-layer", [4066.2, 1933.0, 0.433, 0.353], ""),
        ("stray-line", [320, 200, 6], "Stray lines far from the section, which are left out: 1, at (0, 0)"),
        ("xz-plane", [526], "z up"),
        ("spline-fit", [531.25], ""),
        ("decimal-commas", [10.75 * 5.5], "decimal comma"),
        ("tiny-bulge", [54.345], ""),
        ("hatch-only", [326, 200], "hatches"),
        ("invisible-line", [326, 200], "1 invisible"),
        ("missing-xref", [326, 200], "left out: TUNNEL"),
        ("survey-feet", [326, 200], "us-ft"),
        ("sliver", [224, 175.94, 0.06], "down to about 0.003 m"),
    ],
)
def test_files_that_were_misread(importer, name, expected, note):
    digits = {"abs": 0.04, "rel": 1e-3} if "pipe" in name else {"rel": 1e-9}
    assert importer.areas(path=INPUTS / f"{name}.dxf") == pytest.approx(expected, **digits)
    assert note in importer.said


def test_layers_are_chosen_by_name(importer):
    assert importer.areas("--layers", "soil", path=INPUTS / "sheet.dxf") == pytest.approx([326, 200])
    assert "Layers left out: AXIS, FRAME, WATER" in importer.said
    assert importer.areas("--layers", "SOIL, WATER", path=INPUTS / "sheet.dxf") == pytest.approx([206, 200, 120])
    assert importer.areas("--layers", "SOILS", path=INPUTS / "sheet.dxf") is None
    assert 'no layer "SOILS" with lines on it. It has: AXIS, FRAME, SOIL, WATER.' in importer.said


def test_a_block_lends_its_layer_and_a_hidden_layer_can_be_asked_for(importer):
    draw_slope(block := importer.document.blocks.new("section"))
    importer.document.layers.add("VARIANT").off()
    block.add_line((20, 0), (20, 5), dxfattribs={"layer": "VARIANT"})
    block.add_circle((5, 2), 1, dxfattribs={"invisible": 1})
    importer.space.add_blockref("section", (0, 0), {"layer": "SOIL"})
    assert importer.areas() == importer.areas("--layers", "SOIL") == pytest.approx([326, 200])
    assert importer.areas("--layers", "SOIL,VARIANT") == pytest.approx([326, 100, 100])


@pytest.mark.parametrize("seed", range(12))
def test_a_pipe_at_a_gently_curved_layer(importer, seed):
    random = np.random.default_rng(seed)
    bulge, radius, x = 10 ** random.uniform(-4, -1.3), random.uniform(0.1, 0.6), random.uniform(20, 180)
    big = 100 / math.sin(2 * math.atan(bulge))
    centre, offset = complex(100, -9 - 100 * bulge + big), random.choice([-1.2, -0.6, 0.3, 0.9, 1.2]) * radius
    pipe = centre + (big + offset) * np.exp(1j * (math.asin((x - 100) / big) - math.pi / 2))
    drawings = [
        lambda: importer.space.add_circle((pipe.real, pipe.imag), radius),
        lambda: importer.space.add_lwpolyline([(0, 0), (0, -30), (200, -30), (200, 0)], close=True),
        lambda: importer.space.add_lwpolyline([(0, -9, bulge), (200, -9, 0)], format="xyb"),
    ]
    for index in random.permutation(3):
        drawings[index]()
    angle = math.acos(min(1, abs(offset) / radius))
    cap = radius**2 * (angle - math.sin(2 * angle) / 2)
    found = importer.areas()
    assert sum(found) == pytest.approx(6000)
    assert found[2:] == pytest.approx([area for area in (math.pi * radius**2 - cap, cap) if area], abs=1e-3 * radius**2)


STRAYS = {
    "a line": lambda space: space.add_line((0, 0), (1, 0)),
    "a closed symbol": lambda space: [space.add_circle((0, 0), radius) for radius in (0.5, 1, 2)],
    "a frame": lambda space: space.add_lwpolyline([(0, 0), (420, 0), (420, 297), (0, 297)], close=True),
    "a wide circle": lambda space: space.add_circle((0, 0), 50),
    "axes": lambda space: (space.add_line((-500, 0), (500, 0)), space.add_line((0, -500), (0, 500))),
    "a traverse": lambda space: space.add_lwpolyline([(0, 0), (9e4, 0), (9e4, 9e4), (2e5, 1e5)]),
    "a traverse twice": lambda space: [STRAYS["a traverse"](space) for _ in range(2)],
    "a line to the section": lambda space: space.add_line((0, 0), SURVEY),
    "a line in space": lambda space: space.add_line((0, 0, 0), (50, 70, 900)),
}


@pytest.mark.parametrize("stray", STRAYS)
@pytest.mark.parametrize("tilt", [0, 90])
def test_a_stray_changes_no_tolerance(importer, stray, tilt):
    draw_slope(importer.space)
    importer.space.add_lwpolyline([(28, 7), (31, 7), (31, 7.25), (28, 7.25), (28, 7.01)])
    transform(importer.space, Matrix44.x_rotate(math.radians(tilt)) @ Matrix44.translate(*SURVEY))
    STRAYS[stray](importer.space)
    assert importer.areas() == pytest.approx([325.25, 200, 0.75], abs=0.02)
    assert "left out" in importer.said


@pytest.mark.parametrize(("tilt", "turn"), [(90, 0), (90, 90), (90, 37), (90, -64), (60, 0), (25, 20), (2, 0)])
def test_a_section_in_any_plane_keeps_its_true_shape(importer, tilt, turn):
    draw_slope(importer.space)
    importer.space.add_circle((30, 10), 2)
    rotation = Matrix44.x_rotate(math.radians(tilt)) @ Matrix44.z_rotate(math.radians(turn))
    transform(importer.space, rotation @ Matrix44.translate(*SURVEY))
    assert importer.areas() == pytest.approx([326 - 4 * math.pi, 200, 4 * math.pi], rel=1e-6)
    points = np.array(list(importer.model.points.values()))
    assert points[:, 1].min() == pytest.approx(SURVEY[2])
    assert set(SLOPE) <= set(map(tuple, (points - points.min(axis=0)).round(5).tolist()))
    assert "laid flat" in importer.said


def test_a_plan_with_lines_at_several_heights_is_seen_from_above(importer):
    importer.space.add_lwpolyline(SLOPE, close=True, dxfattribs={"elevation": 12})
    importer.space.add_line((0, 5, 0), (40, 5, 3))
    assert importer.areas() == pytest.approx([326, 200])
    assert "projected" in importer.said


@pytest.mark.parametrize("bearing", [0.5, 37, 123])
def test_a_section_on_a_bearing_that_was_rounded_to_millimetres(importer, bearing):
    east, north = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
    importer.space.add_polyline3d([np.add(SURVEY, (x * east, x * north, y)).round(3) for x, y in SLOPE], close=True)
    assert importer.areas() == pytest.approx([526], abs=0.03)


def test_an_upright_section_on_the_edge_of_a_frame_in_plan(importer):
    importer.space.add_polyline3d([(x, 0, y) for x, y in SLOPE], close=True)
    STRAYS["a frame"](importer.space)
    assert importer.areas() == pytest.approx([526])


def test_a_plan_with_one_raised_corner_is_still_a_plan(importer):
    importer.space.add_polyline3d([(0, 0, 0), (40, 0, 0), (40, 10, 0), (0, 10, 12)], close=True)
    importer.space.add_line((0, 0), (40, 10))
    assert importer.areas() == pytest.approx([200, 200])


def test_closing_a_gap_keeps_a_thin_layer(importer):
    importer.space.add_lwpolyline([(0, 0), (100, 0), (100, 30), (0, 30)], close=True)
    importer.space.add_line((0.001, 29.9), (99.999, 29.9))
    assert importer.areas() == pytest.approx([2990, 10])


def test_a_hatch_with_a_label_rounded_corners_and_a_fitted_edge_adds_nothing(importer):
    importer.space.add_lwpolyline([(0, 0), (40, 0), (40, 10.00037), (0, 10)], close=True)
    importer.space.add_spline(fitted := [(0, 5), (10, 6), (25, 4), (40, 5)])
    plain, paths = importer.areas(), importer.space.add_hatch().paths
    paths.add_polyline_path([(0, 0), (40, 0), (40, 10), (0, 10)])
    paths.add_polyline_path([(10, 2), (14, 2), (14, 3), (10, 3)], flags=24)
    paths.add_edge_path().add_spline(fit_points=fitted)
    assert importer.areas() == plain
    assert len(plain) == 2


def test_two_sections_at_an_angle_are_not_mixed(importer):
    for turn, layer in ((0, "A"), (1, "B")):
        matrix = Matrix44.x_rotate(math.pi / 2) @ Matrix44.z_rotate(turn)
        importer.space.add_lwpolyline(SLOPE, close=True, dxfattribs={"layer": layer}).transform(matrix)
    assert importer.areas() is None
    assert "do not lie in one plane" in importer.said
    assert importer.areas("--layers", "B") == pytest.approx([526])


def test_hatches_add_only_the_edges_that_no_line_draws(importer):
    importer.space.add_lwpolyline(SLOPE, close=True)
    importer.space.add_circle((30, 10), 2)
    chords = [(30 + 2 * math.cos(angle), 10 + 2 * math.sin(angle)) for angle in np.radians(range(0, 360, 10))]
    importer.space.add_hatch().paths.add_polyline_path(chords)
    importer.space.add_hatch().paths.add_polyline_path([(0, 0), (40, 0), (40, 5), (0, 5)])
    edges = importer.space.add_hatch().paths.add_edge_path()
    edges.add_arc((5, 2), 1, 0, 180)
    edges.add_ellipse((5, 2), (1, 0), 0.5, 180, 360)
    expected = [326 - 4 * math.pi, 200 - 0.75 * math.pi, 4 * math.pi, 0.75 * math.pi]
    assert importer.areas() == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(("corners", "expected"), [([(-1, -1), (41, 17)], [326, 200]), ([(-1, -1), (10, 8)], [50, 30])])
def test_a_clipped_block_ends_at_its_clip(importer, corners, expected):
    draw_slope(block := importer.document.blocks.new("section"))
    block.add_circle((60, 5), 3)
    XClip(importer.space.add_blockref("section", (100, 50), {"rotation": 90})).set_block_clipping_path(corners)
    assert importer.areas() == pytest.approx(expected)
    assert "Clipped blocks" in importer.said


def test_a_block_that_is_not_defined_is_reported(importer):
    draw_slope(importer.space)
    importer.space.add_blockref("LINING", (0, 0))
    assert importer.areas() == pytest.approx([326, 200])
    assert "INSERT" in importer.said or "LINING" in importer.said


def test_a_number_that_is_none_is_refused_with_its_line(importer):
    draw_slope(importer.space)
    importer.document.saveas(importer.path)
    lines = importer.path.read_text().splitlines()
    lines[index := lines.index("25.0", lines.index("ENTITIES"))] = "2S.0"
    importer.path.write_text("\n".join(lines))
    assert importer.areas(path=importer.path) is None
    assert f'line {index + 1} has "2S.0"' in importer.said


@pytest.mark.parametrize(("ending", "encoding"), [("  \r\n", "utf-8"), ("\r", "utf-8-sig"), ("\n", "utf-16")])
def test_a_drawing_that_went_through_an_editor(importer, ending, encoding):
    importer.path.write_bytes((INPUTS / "sheet.dxf").read_text().replace("\n", ending).encode(encoding))
    assert importer.areas("--layers", "SOIL", path=importer.path) == pytest.approx([326, 200])


def test_a_grid_is_refused_and_can_be_left_out(importer):
    draw_slope(importer.space, layer="SOIL")
    for step in range(401):
        importer.space.add_line((0, step), (400, step))
        importer.space.add_line((step, 0), (step, 400))
    assert importer.areas() is None
    assert "cross more often than the limit" in importer.said
    assert importer.areas("--layers", "SOIL") == pytest.approx([326, 200])
