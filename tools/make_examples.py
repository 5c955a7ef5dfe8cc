"""Writes the examples that come from templates, and the thumbnails of all: python -m tools.make_examples"""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

import sbfem_gui
from sbfem_gui.model import templates
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.shot import Shot
from sbfem_gui.results.solution import solved
from sbfem_gui.results.surface import surface_of
from sbfem_gui.results.view import View
from sbfem_gui.runtime.monitor import SILENT

FOLDER = Path(__file__).parents[1] / "resources" / "examples"
MODELS = {
    "2-layered-site": replace(templates.LayeredSite().build(), frequencies=(10.0, 20.0, 35.0)),
    "3-footing": replace(templates.StripFooting().build(), frequencies=tuple(np.linspace(2, 30, 15).tolist())),
    "4-open-trench": replace(templates.Trench().build(), title="Open trench"),
    "5-filled-trench": replace(templates.Trench(fill="concrete").build(), title="Trench filled with concrete"),
    "6-tunnel": replace(templates.Tunnel().build(), frequencies=(20.0, 40.0)),
    "7-cavity": templates.Cavity().build(),
    "9-railway": templates.Railway().build(),
}
SIZE = (416, 260)


def thumbnail(file):
    model = sbfem_gui.load(file)
    solution = solved(replace(model, frequencies=model.frequencies[-1:], bands=False))
    is_paper, is_round = model.solver.scheme != "spectral", "cavity" in file.name
    mirrors = () if is_paper else tuple(mirror_lines(solution.topology))
    view = View("dilatation" if is_round else "uy", shape="relief" if is_paper else "deformed", mirrors=mirrors)
    (frame,) = render_frames([(Shot(surface_of(solution, 0, 0, True), view, (1200, 800)), 45)], SILENT)
    picture = frame[95:755, :1040]  # Without the legend and the caption.
    rows, columns = np.nonzero((picture < 235).any(axis=2))
    image = Image.fromarray(picture[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1])
    image.thumbnail((SIZE[0] - 16, SIZE[1] - 16), Image.Resampling.LANCZOS)
    page = Image.new("RGB", SIZE, "white")
    page.paste(image, ((SIZE[0] - image.width) // 2, (SIZE[1] - image.height) // 2))
    page.save(file.with_suffix(".png"), optimize=True)


if __name__ == "__main__":
    for name, model in MODELS.items():
        sbfem_gui.save(model, FOLDER / f"{name}.sbfem")
    for file in sorted(FOLDER.glob("*.sbfem")):
        thumbnail(file)
