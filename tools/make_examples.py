"""Writes the examples that come from templates, and the thumbnails of all: python -m tools.make_examples [NUMBER]"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

import sbfem_gui
from sbfem_gui.model.edits.signals import stored
from sbfem_gui.model.frequencies import first_shown
from sbfem_gui.model.templates import plane, revolved, shaken
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.shot import Shot, Subject
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import View, natural_field
from sbfem_gui.results.solution import solved
from sbfem_gui.runtime.monitor import SILENT
from tests.time_oracles import made_up_record

FOLDER = Path(__file__).parents[1] / "resources" / "examples"
ACROSS_TUNNEL = (
    sbfem_gui.Probe((-18.0, 0.0), "left"),
    sbfem_gui.Probe((0.0, 0.0), "above"),
    sbfem_gui.Probe((18.0, 0.0), "right"),
)
QUAKE = sbfem_gui.Signal(
    name="Made-up earthquake",
    values=stored(1.5 * made_up_record(750, 0.02, seed=3)),
    step=0.02,
    highest=10,
    of="acceleration",
)


def softening_valley():
    valley = shaken.Valley(width=140, floor_width=60, depth=20).build()
    sand = replace(valley.materials["sand"], curves=sbfem_gui.Curves(plasticity=10))
    return replace(
        valley,
        title="Soil that softens",
        materials={**valley.materials, "sand": sand},
        frequencies=(),
        signal=replace(QUAKE, values=stored(2.5 * made_up_record(750, 0.02, seed=3))),
    )


MODELS = {
    "1-half-space": replace(plane.HalfSpace(load_width=3, distance=12).build(), frequencies=(25.0, 35.0, 45.0)),
    "2-layered-site": replace(plane.LayeredSite().build(), frequencies=(20.0, 30.0, 40.0)),
    "3-footing": replace(plane.StripFooting().build(), frequencies=tuple(np.linspace(2, 30, 15).tolist())),
    "4-open-trench": replace(plane.Trench().build(), title="Open trench"),
    "5-filled-trench": replace(plane.Trench(fill="concrete").build(), title="Trench filled with concrete"),
    "6-tunnel": replace(plane.Tunnel().build(), frequencies=(30.0, 40.0), probes=ACROSS_TUNNEL),
    "7-cavity": plane.Cavity().build(),
    "9-railway": plane.Railway().build(),
    "10-machine-foundation": revolved.MachineFoundation().build(),
    "11-pile": revolved.Pile().build(),
    "12-ring-trench": revolved.RingTrench(trench_depth=2.0, load_radius=1.0, radius=11).build(),
    "13-valley": replace(
        shaken.Valley(width=200, floor_width=90, depth=30).build(),
        title="Earthquake in a valley",
        frequencies=(),
        signal=QUAKE,
    ),
    "14-ridge": replace(
        shaken.Ridge().build(),
        title="Pulse under a ridge",
        frequencies=(),
        waves=(sbfem_gui.Wave("SV", 15, 0.005, (0, 0)),),
        signal=sbfem_gui.Signal(ricker=5, delay=0.4, duration=1.2, highest=15),
    ),
    "15-hammer": replace(
        replace(revolved.PointLoad().build(), probes=(sbfem_gui.Probe((3, 0), "3 m"), sbfem_gui.Probe((9, 0), "9 m"))),
        title="Hammer blow",
        frequencies=(),
        signal=sbfem_gui.Signal(hammer=0.02, duration=0.12, highest=120),
    ),
    "16-softening": softening_valley(),
}
SIZE = (416, 260)


def thumbnail(file):
    """What the window shows after Solve."""
    model = sbfem_gui.load(file)
    solution = solved(
        model if model.signal else replace(model, frequencies=(first_shown(model.frequencies),), bands=False)
    )
    shot = Shot((Subject(surface_of(solution, 0, 0, False)),), View(natural_field(model)), (2000, 800))
    (frame,) = render_frames([(shot, shot.four_phases[2] if model.signal else 45)], SILENT)
    frame = frame[46:-38, 230:-125]  # Without the legend, the caption and the axes.
    rows, columns = np.nonzero((frame < 245).any(axis=2))
    image = Image.fromarray(frame[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1])
    image.thumbnail((SIZE[0] - 8, SIZE[1] - 8), Image.Resampling.LANCZOS)
    page = Image.new("RGB", SIZE, "white")
    page.paste(image, ((SIZE[0] - image.width) // 2, (SIZE[1] - image.height) // 2))
    page.save(file.with_suffix(".png"), optimize=True)


if __name__ == "__main__":
    for name, model in MODELS.items():
        sbfem_gui.save(model, FOLDER / f"{name}.sbfem")
    for file in sorted(FOLDER.glob(f"{''.join(sys.argv[1:])}*.sbfem")):
        thumbnail(file)
