import math
from contextlib import suppress

import ezdxf
import numpy as np
import pytest

from sbfem_gui import InputError
from sbfem_gui.files.drawings.drawing import DrawingFile
from sbfem_gui.geometry.arrangement import face_area


@pytest.fixture
def document():
    return ezdxf.new(units=ezdxf.units.MM)


def read_drawing(path):
    file = DrawingFile(path)
    return file.read(file.shown)


def read(document, tmp_path, **options):
    document.saveas(tmp_path / "a.dxf", **options)
    return read_drawing(tmp_path / "a.dxf")


def areas(drawing):
    return [face_area(face) for face in drawing.faces]


@pytest.mark.parametrize("kind", ["asc", "bin"])
def test_bulges_arcs_circles_and_crossing_lines(document, tmp_path, kind):
    space = document.modelspace()
    space.add_lwpolyline([(0, 0, 0), (40, 0, 1), (40, 20, 0), (0, 20, 0)], format="xyb", close=True)
    space.add_line((10, -5), (10, 25))
    space.add_line((0, 0), (25, 0))
    space.add_circle((25, 10), 4)
    space.add_arc((-5, 20), 5, 0, 180, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_text("note")
    document.layers.add("old").off()
    space.add_circle((5, 5), 2, dxfattribs={"layer": "old"})
    drawing = read(document, tmp_path, fmt=kind)
    assert areas(drawing) == pytest.approx([600 + 34 * math.pi, 200, 16 * math.pi, 12.5 * math.pi])
    assert (DrawingFile(tmp_path / "a.dxf").unit, sorted(end.imag for end in drawing.open_ends)) == ("mm", [-5, 25])
    assert drawing.notes == ["Layers read: 0. Layers left out: old.", "Not imported: 1 TEXT."]


def test_nested_mirrored_and_stretched_blocks(document, tmp_path):
    document.blocks.new("pipe").add_circle((0, 0), 1)
    document.blocks.new("pair").add_blockref("pipe", (5, 0)).grid(size=(1, 2), spacing=(0, 3))
    document.modelspace().add_blockref("pair", (0, 0), {"xscale": -2, "yscale": 2, "rotation": 30})
    document.modelspace().add_blockref("pipe", (40, 0), {"xscale": 3})
    assert areas(read(document, tmp_path)) == pytest.approx(np.pi * np.array([4, 4, 3]), rel=1e-3)


def test_splines_and_ellipses_stay_within_the_stated_tolerance(document, tmp_path):
    document.modelspace().add_open_spline([(0, 0), (5, 10), (10, 0)], degree=2)
    document.modelspace().add_ellipse((5, 0), (5, 0), 0.4, math.pi, 2 * math.pi)
    drawing = read(document, tmp_path)
    points = np.array([point for curve in drawing.curves for point in curve.polyline(0.01)])
    upper = points[points.imag > 0]
    misses = np.abs(upper.imag - upper.real * (10 - upper.real) / 5) / np.hypot(1, 2 - 0.4 * upper.real)
    assert misses.max() < drawing.deviation < 0.003
    assert areas(drawing) == pytest.approx([100 / 3 + 5 * math.pi], rel=1e-3)
    assert len(drawing.curves) < 40


def test_small_gaps_close_and_wide_ones_are_pointed_out(document, tmp_path):
    space = document.modelspace()
    space.add_lwpolyline([(0, 0.03), (0, 50), (100, 50), (100, 0), (0.02, 0)])
    space.add_line((30, 0.04), (30, 50))
    space.add_line((60, 3), (60, 50))
    drawing = read(document, tmp_path)
    assert areas(drawing) == pytest.approx([3500, 1500], rel=2e-3)
    assert drawing.open_ends == [60 + 3j]
    assert "(0.06, 0.003)" in " ".join(drawing.summary("mm"))


def test_a_block_that_contains_itself_is_refused(document, tmp_path):
    document.blocks.new("loop").add_blockref("loop", (1, 0))
    document.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(InputError):
        read(document, tmp_path)


@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_drawing_gives_faces_or_a_message(document, tmp_path, seed):
    document.modelspace().add_lwpolyline([(0, 0, 0.3), (4, 0, 0), (4, 3, -0.2)], format="xyb", close=True)
    document.modelspace().add_circle((3, 1), 0.5)
    document.saveas(tmp_path / "a.dxf")
    lines, random = (tmp_path / "a.dxf").read_text().splitlines(), np.random.default_rng(seed)
    for index in lines.index("ENTITIES") + random.integers(0, 70, 2):
        lines[index] = random.choice(["", "nan", "1e300", "0", "-1", "x", "1e-30"])
    (tmp_path / "a.dxf").write_text("\n".join(lines))
    with suppress(InputError):
        assert min(areas(read_drawing(tmp_path / "a.dxf"))) > 0
