"""`sbfem solve`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from sbfem_gui.cli.common import DONE, FAILED, read_model, say
from sbfem_gui.cli.designs import add_design_options, chosen_designs
from sbfem_gui.cli.outputs import Outputs
from sbfem_gui.cli.running import reporting, solved_in_turn
from sbfem_gui.files.results_file import open_results, save_results
from sbfem_gui.files.tables.histories import TABLES
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import sound_designs
from sbfem_gui.results.designs import matching, prepared
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution

HELP = "solve a model and write numbers"


def add_options(command: argparse.ArgumentParser) -> None:
    add_design_options(command)
    add = command.add_argument
    add(
        "--at",
        type=Path,
        metavar="POINTS.csv",
        help="points, in the columns x,y and perhaps z (default: the model's point probes)",
    )
    add("--csv", type=Path, metavar="OUT.csv", help="displacement and stress at the points; - is standard output")
    add("--errors", type=Path, metavar="OUT.csv", help="the estimated errors of displacement and stress at the points")
    for name, table in TABLES.items():
        add(f"--{name}", type=Path, metavar="OUT.csv", help=f"at the points: {table.text}")
    add("--impedance", type=Path, metavar="OUT.csv", help="the ground's dynamic stiffness under each footing")
    add("--bands", type=Path, metavar="OUT.csv", help="rms levels at the points, in third-octave bands")
    add("--octaves", action="store_true", help="octave bands instead")
    add("--field", type=str.lower, choices=QUANTITIES, metavar="NAME", help="of --bands (default: vy, or else vz)")
    add("--store", action="store_true", help="keep the curves beside the model, for the window to show")
    add("--vtk", type=Path, metavar="OUT", help="the fields for ParaView: a .vtu, or a .pvd series for a sweep")
    add("--far", default="0", metavar="METRES", help="how much of the far field --vtk includes")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def run(options: argparse.Namespace) -> int:
    model = read_model(options.source)
    # On an executor, the frequencies within the bands then go along with the rest.
    designs = chosen_designs(
        options, replace(model, bands=True) if options.bands and _may_add_bands(options, model) else model
    )
    outputs = Outputs(options, designs)
    solutions = prepared({own.name: own.model for own in designs} | outputs.references)
    for solution in solved_in_turn(solutions.values(), options.scheduler):
        names = [name for name, own in solutions.items() if own is solution]
        if len(solutions) > 1:
            say(f"{names[0] or 'The model'}:")
        with reporting(solution):
            outputs.take(names, solution)
        solution.drop_fields()
    outputs.finish()
    if options.store:
        _store(list(solutions.values()), model, options.source)
    return FAILED if any(solution.failures for solution in solutions.values()) else DONE


def _store(solutions: list[Solution], model: Model, path: Path) -> None:
    """What was stored before stays, as far as it is of this model and has not been solved again."""
    before, _ = open_results(model, path)
    new = {name: own for name, design in sound_designs(model).items() if (own := matching(solutions, design))}
    save_results(replace(before, solutions=before.solutions | new), model, path)


def _may_add_bands(options: argparse.Namespace, model: Model) -> bool:
    return not options.store and min(model.frequencies, default=0) > 0
