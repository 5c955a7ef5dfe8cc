"""`sbfem import`."""

from __future__ import annotations

import argparse
from pathlib import Path

from sbfem_gui.cli.common import DONE, say
from sbfem_gui.files.model_file import save
from sbfem_gui.model.material_library import FIRST_MATERIAL
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model

HELP = "make a model from a DXF drawing"


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", type=Path, metavar="DRAWING.dxf")
    command.add_argument("-o", "--output", type=Path, required=True, metavar="MODEL")
    command.add_argument("--unit", help="of the drawing: m, cm, mm, km, in, ft… (default: what the drawing says)")
    command.add_argument("--layers", metavar="NAME,NAME", help="the layers to read (default: all that are shown)")


def run(options: argparse.Namespace) -> int:
    from sbfem_gui.files.drawings.document import metres_per
    from sbfem_gui.files.drawings.drawing import DrawingFile
    from sbfem_gui.model.edits.faces import add_faces

    file, names = DrawingFile(options.source), options.layers
    layers = file.shown if names is None else file.layers_named([name.strip() for name in names.split(",")])
    drawing, unit = file.read(layers), options.unit or file.unit
    if unit is None:
        raise InputError(f"{file.name} does not say what its unit is. Give it with --unit, such as --unit mm.")
    save(add_faces(Model(title=options.source.stem), drawing.faces, metres_per(unit)), options.output)
    for line in (*drawing.summary(unit), f"Every face is of {FIRST_MATERIAL} until you assign materials."):
        say(line)
    return DONE
