"""The `sbfem` command."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from sbfem_gui.files.model_file import load, save
from sbfem_gui.files.tables.reading import read_points
from sbfem_gui.files.tables.writing import field_rows, impedance_rows, write_csv
from sbfem_gui.files.text import OutputError
from sbfem_gui.files.vtk_file import write_vtk
from sbfem_gui.mesh.resolution import refuse_too_fine, resolution_at
from sbfem_gui.model.checks import find_problems
from sbfem_gui.model.derived.symmetry import mirror_lines
from sbfem_gui.model.limits import SMALLEST_NUMBER
from sbfem_gui.model.material_library import FIRST_MATERIAL
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model
from sbfem_gui.render import images
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.shot import FILM_FRAMES, LARGEST_IMAGE, MOST_FRAMES, Shot
from sbfem_gui.results.quantities import PARTS, QUANTITIES
from sbfem_gui.results.solution import Results, Solution, describe_failures, solve
from sbfem_gui.results.surface import surface_of
from sbfem_gui.results.view import COLOUR_MAPS, OVERLAYS, SHAPES, View
from sbfem_gui.runtime.monitor import SILENT

DONE, FAILED, BAD_INPUT = 0, 1, 2


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    options = _parser().parse_args(arguments)
    try:
        return options.run(options)
    except InputError as error:
        _say("\n".join(f"error: {line}" for line in str(error).splitlines()))
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (OSError, RenderError) as error:
        _say(f"error: {error}")
    except KeyboardInterrupt:
        _say("Stopped.")
    except Exception as error:
        if os.environ.get("SBFEM_DEBUG"):
            raise
        _say(f"error: unexpected {error!r}. Set SBFEM_DEBUG=1 to see where.")
    return FAILED


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="sbfem", description="Vibration and waves in 2D solids and unbounded ground.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, run, add_options, text in (
        ("solve", _solve, _solve_options, "solve a model and write numbers"),
        ("render", _render, _render_options, "solve at one frequency and write a picture or a film"),
        ("check", _check, lambda command: None, "list what is wrong with a model"),
        ("import", _import, _import_options, "make a model from a DXF drawing"),
    ):
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.add_argument("source", type=Path, metavar="DRAWING.dxf" if name == "import" else "MODEL")
        command.set_defaults(run=run)
        add_options(command)
    return parser


def _solve_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--at", type=Path, metavar="POINTS.csv", help="points, in the columns x,y (default: the model's point probes)")
    add("--csv", type=Path, metavar="OUT.csv", help="displacement and stress at the points; - is standard output")
    add("--impedance", type=Path, metavar="OUT.csv", help="the ground's dynamic stiffness under each footing")
    add("--vtk", type=Path, metavar="OUT", help="the fields for ParaView: a .vtu, or a .pvd series for a sweep")
    add("--far", default="0", metavar="METRES", help="how much of the far field --vtk includes")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def _render_options(command: argparse.ArgumentParser) -> None:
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


def _import_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", type=Path, required=True, metavar="MODEL")
    command.add_argument("--unit", help="of the drawing: m, cm, mm, km, in, ft… (default: what the drawing says)")


def _number(flag: str, text: str, unit: str, lowest: float = -np.inf) -> float:
    try:
        value = parse_number(text, unit)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if value < lowest:
        raise InputError(f"{flag} cannot be below {lowest:g}.")
    return value


def _require_folders(*outputs: Path | None) -> None:
    """Before the solve, so that none is wasted."""
    for output in filter(None, outputs):
        if not output.parent.is_dir():
            raise OutputError(f"Cannot write {output}: the folder does not exist.")


@contextmanager
def _solved(model: Model, scheduler: str | None = None) -> Iterator[Results]:
    """Warnings come last, since looking into the far field solves again and may add to them."""

    def progress(fraction: float) -> None:
        print(f"\rSolving: {fraction:4.0%}", end="\r", file=sys.stderr)

    with _cluster(scheduler) as executor:
        results = solve(model, executor=executor, progress=progress if sys.stderr.isatty() else None)
    solution = Solution(results)
    for response in filter(None, map(solution.response, solution.solved())):
        error = "unknown" if response.error is None else f"{response.error:.1e}"
        _say(f"{response.frequency:g} Hz: {response.unknowns:,} unknowns, estimated error {error}")
    try:
        yield results
    finally:
        for warning in results.warnings:
            _say(f"warning: {warning}")
        for line in describe_failures(results.failures).splitlines():
            _say(f"error: {line}")


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask. Install this program with its "cluster" extra.') from error
    try:
        client = Client(address, timeout=10)
    except ValueError as error:
        raise InputError(f'--scheduler: "{address}" is no address: {error}') from error
    with client:
        yield client.get_executor(pure=False)


def _solve(options: argparse.Namespace) -> int:
    model, distance = load(options.source), _number("--far", options.far, "m", 0)
    points = read_points(options.at) if options.at else np.array([p.at for p in model.probes if p.to is None])
    if options.csv and not len(points):
        raise InputError("--csv needs points: give --at POINTS.csv, or pin probes in the model.")
    if options.impedance and not model.footings:
        raise InputError("--impedance needs a model with a footing.")
    _require_folders(options.csv, options.impedance, options.vtk)
    with _solved(model, options.scheduler) as results:
        if options.csv or options.at:
            write_csv(options.csv or Path("-"), field_rows(results, points))
        if options.impedance:
            write_csv(options.impedance, impedance_rows(results))
        if options.vtk:
            _say(f"Wrote {write_vtk(Solution(results), options.vtk, distance, SILENT)}")
    return FAILED if results.failures else DONE


def _image_size(options: argparse.Namespace, is_film: bool) -> tuple[int, int]:
    width, _, height = (options.size or ("960x600" if is_film else "1600x1000")).lower().partition("x")
    if not all(side.isdecimal() and 64 <= int(side[:9]) <= LARGEST_IMAGE for side in (width, height)):
        raise InputError(f'--size must be like 1600x1000, each from 64 to {LARGEST_IMAGE}, not "{options.size}".')
    return int(width), int(height)


def _view(options: argparse.Namespace) -> View:
    quantity = QUANTITIES[options.field]
    if options.part == "phase" and not quantity.is_harmonic:
        raise InputError(f'The field "{options.field}" is not harmonic, so it has no phase angle.')
    low, high = (_number("--range", text, quantity.unit_of(options.part)) for text in options.range or "01")
    if low >= high:
        raise InputError("--range needs its lower end first.")
    scale = _number("--scale", options.scale, "", SMALLEST_NUMBER) if options.scale else None
    view = View(options.field, options.part, options.shape, scale, options.colours, options.range and (low, high))
    distance = _number("--far", options.far, "m", 0)
    return replace(view, far_distance=distance, **{name: getattr(options, name) for name in OVERLAYS})


def _shot(solution: Solution, view: View, options: argparse.Namespace, size: tuple[int, int]) -> Shot:
    mirrors = tuple({mirror.axis: mirror for mirror in mirror_lines(solution.topology)}.values())
    if options.mirror and not mirrors:
        raise InputError("--mirror needs a model with a line of symmetry.")
    surface = surface_of(solution, 0, view.far_distance, view.quantity.needs_gradients)
    return Shot(surface, replace(view, mirrors=mirrors) if options.mirror else view, size, options.transparent)


def _render(options: argparse.Namespace) -> int:
    model, output = load(options.source), options.output
    is_film = output.suffix.lower() != ".png"
    if output.suffix.lower() not in images.IMAGE_SUFFIXES or (is_film and options.four_phases):
        raise InputError(f"{output.name} must end in .png" + ("." if options.four_phases else ", .gif or .mp4."))
    if not 2 <= options.frames <= MOST_FRAMES:
        raise InputError(f"--frames must lie between 2 and {MOST_FRAMES}.")
    _require_folders(output)
    view, size, phase = _view(options), _image_size(options, is_film), _number("--phase", options.phase, "°")
    chosen = (_number("--frequency", options.frequency, "Hz", 0),) if options.frequency else model.frequencies[:1]
    with _solved(replace(model, frequencies=chosen)) as results:
        shot = _shot(Solution(results), view, options, size)
    if is_film:
        images.save_film(shot, output, SILENT, options.frames, phase)
    elif options.four_phases:
        images.save_four_phases(shot, output, SILENT)
    else:
        images.save_picture(shot, phase, output, SILENT)
    return DONE


def _check(options: argparse.Namespace) -> int:
    topology = Topology(load(options.source))
    problems = find_problems(topology)
    for problem in problems:
        _say(f"{'error' if problem.blocking else 'warning'}: {problem}")
    if any(problem.blocking for problem in problems):
        return BAD_INPUT
    refuse_too_fine(topology, resolution_at(topology, max(topology.model.frequencies)))
    _say("The model can be solved." if problems else "No problems found.")
    return DONE


def _import(options: argparse.Namespace) -> int:
    from sbfem_gui.files.drawings.faces import read_drawing, unit_size
    from sbfem_gui.model.edits.faces import add_faces

    drawing = read_drawing(options.source)
    unit = options.unit or drawing.unit
    if unit is None:
        raise InputError(
            f"{options.source.name} does not say what its unit is. Give it with --unit, such as --unit mm."
        )
    save(add_faces(Model(title=options.source.stem), drawing.faces, unit_size(unit)), options.output)
    for line in (*drawing.summary(unit), f"Every face is of {FIRST_MATERIAL} until you assign materials."):
        _say(line)
    return DONE


if __name__ == "__main__":
    sys.exit(main())
