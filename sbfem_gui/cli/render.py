"""`sbfem render`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from sbfem_gui.cli.common import DONE, add_model_options, chosen_model, number, require_folders
from sbfem_gui.cli.running import progress_monitor, reporting
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.problems import InputError
from sbfem_gui.render import images
from sbfem_gui.render.shot import FILM_FRAMES, LARGEST_IMAGE, MOST_FRAMES, Shot
from sbfem_gui.results.quantities import PARTS, QUANTITIES
from sbfem_gui.results.solution import Solution, solved
from sbfem_gui.results.surface import surface_of
from sbfem_gui.results.view import COLOUR_MAPS, OVERLAYS, SHAPES, View
from sbfem_gui.runtime.monitor import SILENT

HELP = "solve at one frequency and write a picture or a film"


def add_options(command: argparse.ArgumentParser) -> None:
    add_model_options(command)
    add = command.add_argument
    add("-o", "--output", type=Path, required=True, metavar="IMAGE", help="a .png, or a .gif or .mp4 of one cycle")
    add("--frequency", metavar="HZ", help="default: the model's first")
    add("--phase", default="0", metavar="DEGREES")
    add("--field", type=str.lower, default="uy", choices=QUANTITIES, metavar="NAME", help=", ".join(QUANTITIES))
    add("--part", default="instant", choices=PARTS)
    add("--shape", default="deformed", choices=SHAPES)
    add("--size", metavar="WIDTHxHEIGHT", help="in pixels (default: 1600x1000, films 960x600)")
    add("--far", default="0", metavar="METRES", help="how much of the far field to show")
    add("--frames", type=int, default=FILM_FRAMES, metavar="COUNT", help="in a film")
    add("--four-phases", action="store_true", help="0, 90, 180 and 270° in one PNG")
    add("--transparent", action="store_true", help="no background, instead of white")
    add("--mirror", action="store_true", help="show both halves of a symmetric model")
    add("--colours", default="", choices=COLOUR_MAPS, metavar="NAME", help=" ".join(COLOUR_MAPS))
    add("--range", nargs=2, metavar=("LOW", "HIGH"), help="the ends of the colour scale")
    add("--scale", metavar="FACTOR", help="the drawn displacement over the true one")
    for overlay, text in OVERLAYS.items():
        add(f"--{overlay}", action="store_true", help=text.lower())


def run(options: argparse.Namespace) -> int:
    model, output = chosen_model(options), options.output
    is_film = output.suffix.lower() != ".png"
    if output.suffix.lower() not in images.IMAGE_SUFFIXES or (is_film and options.four_phases):
        raise InputError(f"{output.name} must end in .png" + ("." if options.four_phases else ", .gif or .mp4."))
    if not 2 <= options.frames <= MOST_FRAMES:
        raise InputError(f"--frames must lie between 2 and {MOST_FRAMES}.")
    require_folders(output)
    view, size, phase = _view(options), _image_size(options, is_film), number("--phase", options.phase, "°")
    chosen = (number("--frequency", options.frequency, "Hz", 0),) if options.frequency else model.frequencies[:1]
    with reporting(solved(replace(model, frequencies=chosen, bands=False), progress_monitor())) as solution:
        shot = _shot(solution, view, options, size)
    if is_film:
        images.save_film(shot, output, SILENT, options.frames, phase)
    elif options.four_phases:
        images.save_four_phases(shot, output, SILENT)
    else:
        images.save_picture(shot, phase, output, SILENT)
    return DONE


def _image_size(options: argparse.Namespace, is_film: bool) -> tuple[int, int]:
    width, _, height = (options.size or ("960x600" if is_film else "1600x1000")).lower().partition("x")
    if not all(side.isdecimal() and 64 <= int(side[:9]) <= LARGEST_IMAGE for side in (width, height)):
        raise InputError(f'--size must be like 1600x1000, each from 64 to {LARGEST_IMAGE}, not "{options.size}".')
    return int(width), int(height)


def _view(options: argparse.Namespace) -> View:
    quantity = QUANTITIES[options.field]
    if options.part == "phase" and not quantity.is_harmonic:
        raise InputError(f'The field "{options.field}" is not harmonic, so it has no phase angle.')
    low, high = (number("--range", text, quantity.unit_of(options.part)) for text in options.range or "01")
    if low >= high:
        raise InputError("--range needs its lower end first.")
    scale = number("--scale", options.scale, "", SMALLEST_NUMBER) if options.scale else None
    view = View(options.field, options.part, options.shape, scale, options.colours, options.range and (low, high))
    distance = number("--far", options.far, "m", 0)
    return replace(view, far_distance=distance, **{name: getattr(options, name) for name in OVERLAYS})


def _shot(solution: Solution, view: View, options: argparse.Namespace, size: tuple[int, int]) -> Shot:
    mirrors = tuple({mirror.axis: mirror for mirror in mirror_lines(solution.topology)}.values())
    if options.mirror and not mirrors:
        raise InputError("--mirror needs a model with a line of symmetry.")
    surface = surface_of(solution, 0, view.far_distance, view.quantity.needs_gradients)
    return Shot(surface, replace(view, mirrors=mirrors) if options.mirror else view, size, options.transparent)
