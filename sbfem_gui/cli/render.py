"""`sbfem render`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import DONE, add_model_options, chosen_model, number, require_folders, say
from sbfem_gui.cli.running import progress_monitor, reporting
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.symmetry import Mirror, mirror_lines
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.signals import duration_of
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.spectra import at_one_frequency
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import base_name
from sbfem_gui.render import images
from sbfem_gui.render.camera import STANDARD_VIEWS
from sbfem_gui.render.shot import FILM_FRAMES, LARGEST_IMAGE, MOST_FRAMES, Shot, Subject
from sbfem_gui.results.display.clock import Clock
from sbfem_gui.results.display.picture import Picture
from sbfem_gui.results.display.skin import Cut
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.display.view import (
    COLOUR_MAPS,
    MOST_DECIBELS,
    OVERLAYS,
    SHAPES,
    USUAL_DECIBELS,
    View,
    natural_field,
    still_fields_of,
)
from sbfem_gui.results.quantities import FIELDS, PARTS, PARTS_IN_TIME
from sbfem_gui.results.sampling import SHARES
from sbfem_gui.results.solution import Solution, solved
from sbfem_gui.runtime.monitor import SILENT

HELP = "solve at one frequency, or in time, and write a picture or a film"
LOOKS = {name.split()[-1].lower(): name for name in STANDARD_VIEWS}


def add_options(command: argparse.ArgumentParser) -> None:
    add_model_options(command)
    add = command.add_argument
    add("-o", "--output", type=Path, required=True, metavar="IMAGE", help="a .png, or a .gif or .mp4 of one cycle")
    add("--frequency", metavar="HZ", help="default: the model's first")
    add("--phase", default="0", metavar="DEGREES")
    add("--time", metavar="SECONDS", help="with a signal: of a picture, or the start of a film")
    add("--until", metavar="SECONDS", help="the end of a film in time")
    add("--share", default="total", choices=SHARES, help="of the field under incident waves")
    add("--field", type=str.lower, choices=FIELDS, metavar="NAME", help=", ".join(FIELDS))
    add("--part", default="instant", choices=PARTS)
    add("--shape", default="deformed", choices=SHAPES)
    add("--size", metavar="WIDTHxHEIGHT", help="in pixels (default: 1600x1000, films 960x600)")
    add("--far", default="0", metavar="METRES", help="how much of the far field to show")
    add("--frames", type=int, metavar="COUNT", help="in a film")
    add("--four-phases", action="store_true", help="0, 90, 180 and 270°, or four instants, in one PNG")
    add("--transparent", action="store_true", help="no background, instead of white")
    add("--mirror", action="store_true", help="show both halves of a symmetric model")
    add("--colours", default="", choices=COLOUR_MAPS, metavar="NAME", help=" ".join(COLOUR_MAPS))
    add("--range", nargs=2, metavar=("LOW", "HIGH"), help="the ends of the colour scale")
    add("--scale", metavar="FACTOR", help="the drawn displacement over the true one")
    tip = f"a logarithmic colour scale over so many dB (default: {USUAL_DECIBELS:g})"
    add("--decibels", nargs="?", const=str(USUAL_DECIBELS), metavar="SPAN", help=tip)
    add("--cut", metavar="AXIS=METRES", help="look inside a solid: take away all beyond a plane, such as y=-3")
    add("--look", choices=LOOKS, help="the direction to look from")
    add("--beside", metavar="VARIANT", help="another variant beside this one, at the same phase and scale")
    add("--plain", action="store_true", help="no loads and no probes")
    for overlay, text in OVERLAYS.items():
        add(f"--{overlay}", action="store_true", help=text.lower())


def run(options: argparse.Namespace) -> int:
    model, output = chosen_model(options), options.output
    is_film = output.suffix.lower() != ".png"
    if output.suffix.lower() not in images.IMAGE_SUFFIXES or (is_film and options.four_phases):
        raise InputError(f"{output.name} must end in .png" + ("." if options.four_phases else ", .gif or .mp4."))
    if options.frames is not None and not 2 <= options.frames <= MOST_FRAMES:
        raise InputError(f"--frames must lie between 2 and {MOST_FRAMES}.")
    require_folders(output)
    designs = [(options.variant or base_name(model), model), *_beside(options)]
    in_time = model.signal is not None and not options.frequency
    _refuse_misuse(options, [design for _, design in designs], in_time)
    view = _view(options, model, in_time)
    size, phase = _image_size(options, is_film), number("--phase", options.phase, "°")
    if not in_time and softening_materials(model):
        say("warning: --frequency puts a sine in the signal's place, so the soil is drawn as linear, at small strain.")
    chosen = (number("--frequency", options.frequency, "Hz", 0),) if options.frequency else model.frequencies[:1]
    subjects = []
    for name, design in designs:
        design = replace(design, frequencies=()) if in_time else at_one_frequency(design, chosen)
        with reporting(solved(replace(design, bands=False), progress_monitor())) as solution:
            view = replace(view, mirrors=_mirrors(solution)) if options.mirror else view
            surface = surface_of(solution, 0, view.far_distance, view.quantity.needs_gradients, share=view.share)
            subjects.append(Subject(surface, design.probes, name))
    for subject in subjects if view.cut else ():
        Picture(subject.surface, view)  # A cut that misses is refused here, and not in the process that draws.
    shot = Shot(tuple(subjects), view, size, options.transparent, direction=LOOKS.get(options.look, ""))
    if is_film:
        frames, phase, span = _film_in_time(options, shot.clock) if shot.clock else (FILM_FRAMES, phase, 360.0)
        images.save_film(shot, output, SILENT, options.frames or frames, phase, span)
    elif options.four_phases:
        images.save_four_phases(shot, output, SILENT)
    else:
        if clock := shot.clock:
            phase = clock.phase_at(_seconds(options, "time", clock.moments[2]))
        images.save_picture(shot, phase, output, SILENT)
    return DONE


def _refuse_misuse(options: argparse.Namespace, models: list[Model], in_time: bool) -> None:
    """Before the solve, so that none is wasted."""
    if options.share != "total" and not all(model.waves for model in models):
        raise InputError("--share needs a model with an incident wave.")
    if not in_time and (options.time or options.until):
        raise InputError('--time and --until need a model with a "signal", and no --frequency.')
    if in_time and (options.part not in PARTS_IN_TIME or options.orbits or options.phase != "0"):
        raise InputError("Motion in time has no phase and no orbits. Use --time, and --part instant or peak.")
    if in_time:
        refuse_blocking(problem for model in models for problem in examine(model).problems)
        durations = {duration_of(model.signal) for model in models if model.signal}
        if len(durations) > 1:
            raise InputError("--beside needs a variant whose signal has the same duration.")
        start, end = _seconds(options, "time", 0.0), _seconds(options, "until", np.inf)
        if start > min(durations) or start >= end or (options.until and end > min(durations)):
            raise InputError(f"--time and --until must lie in order between 0 and {min(durations):g} s.")


def _seconds(options: argparse.Namespace, flag: str, usual: float) -> float:
    return number(f"--{flag}", text, "s", 0) if (text := getattr(options, flag)) else usual


def _film_in_time(options: argparse.Namespace, clock: Clock) -> tuple[int, float, float]:
    """Its frames, and its start and length as phases."""
    start, end, frames = clock.film()
    if options.time or options.until:
        first, last = _seconds(options, "time", 0.0), _seconds(options, "until", clock.duration)
        start, end, frames = first, last, int(np.clip(frames * (last - first) / (end - start), 2, MOST_FRAMES))
    return frames, clock.phase_at(start), clock.phase_at(end - start)


def _image_size(options: argparse.Namespace, is_film: bool) -> tuple[int, int]:
    width, _, height = (options.size or ("960x600" if is_film else "1600x1000")).lower().partition("x")
    if not all(side.isdecimal() and 64 <= int(side[:9]) <= LARGEST_IMAGE for side in (width, height)):
        raise InputError(f'--size must be like 1600x1000, each from 64 to {LARGEST_IMAGE}, not "{options.size}".')
    return int(width), int(height)


def _view(options: argparse.Namespace, model: Model, in_time: bool) -> View:
    quantity = FIELDS[field := options.field or natural_field(model)]
    if quantity.is_still and not (in_time and field in still_fields_of(model)):
        needs = "a signal" if quantity.soil is None else "a signal and soil that softens"
        raise InputError(f'The field "{field}" needs a plane model with {needs}, and no --frequency.')
    if options.part == "phase" and not quantity.is_harmonic:
        raise InputError(f'The field "{options.field}" is not harmonic, so it has no phase angle.')
    low, high = (number("--range", text, quantity.unit_of(options.part)) for text in options.range or "01")
    if low >= high:
        raise InputError("--range needs its lower end first.")
    scale = number("--scale", options.scale, "", SMALLEST_NUMBER) if options.scale else None
    view = View(field, options.part, options.shape, scale, options.colours, options.range and (low, high))
    distance = number("--far", options.far, "m", 0)
    decibels = number("--decibels", options.decibels, "", 1) if options.decibels else 0.0
    if decibels and options.part == "phase":
        raise InputError("A phase angle has no level, so --decibels cannot show it.")
    if decibels > MOST_DECIBELS:
        raise InputError(f"--decibels spans at most {MOST_DECIBELS:g} dB.")
    view = replace(
        view,
        far_distance=distance,
        decibels=decibels,
        cut=_cut(options, model),
        marks=not options.plain,
        share=options.share,
    )
    return replace(view, **{name: getattr(options, name) for name in OVERLAYS})


def _cut(options: argparse.Namespace, model: Model) -> Cut | None:
    if not options.cut:
        return None
    axes, (axis, _, position) = [*"xyz"[: 2 + model.is_revolved]], options.cut.partition("=")
    if options.shape != "solid":
        raise InputError("--cut needs --shape solid.")
    if axis.strip().lower() not in axes:
        raise InputError(f"--cut must be like y=-3. This solid can be cut on one of {', '.join(axes)}.")
    return Cut(axes.index(axis.strip().lower()), number("--cut", position, "m"))


def _beside(options: argparse.Namespace) -> list[tuple[str, Model]]:
    """With the same --set."""
    other = argparse.Namespace(**vars(options) | {"variant": options.beside})
    return [(options.beside, chosen_model(other))] if options.beside else []


def _mirrors(solution: Solution) -> tuple[Mirror, ...]:
    if mirrors := {mirror.axis: mirror for mirror in mirror_lines(solution.topology)}:
        return tuple(mirrors.values())
    raise InputError("--mirror needs a model with a line of symmetry.")
