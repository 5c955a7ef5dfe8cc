"""`sbfem solve`."""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import DONE, FAILED, number, read_model, require_folders, say
from sbfem_gui.cli.running import solving
from sbfem_gui.files.tables.reading import points_in, read_table
from sbfem_gui.files.tables.writing import error_rows, field_rows, impedance_rows, write_csv
from sbfem_gui.files.vtk_file import write_vtk
from sbfem_gui.model.problems import InputError
from sbfem_gui.runtime.monitor import SILENT

HELP = "solve a model and write numbers"


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", type=Path, metavar="MODEL")
    add = command.add_argument
    add("--at", type=Path, metavar="POINTS.csv", help="points, in the columns x,y (default: the model's point probes)")
    add("--csv", type=Path, metavar="OUT.csv", help="displacement and stress at the points; - is standard output")
    add("--errors", type=Path, metavar="OUT.csv", help="the estimated errors of displacement and stress at the points")
    add("--impedance", type=Path, metavar="OUT.csv", help="the ground's dynamic stiffness under each footing")
    add("--vtk", type=Path, metavar="OUT", help="the fields for ParaView: a .vtu, or a .pvd series for a sweep")
    add("--far", default="0", metavar="METRES", help="how much of the far field --vtk includes")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def run(options: argparse.Namespace) -> int:
    model, distance = read_model(options.source), number("--far", options.far, "m", 0)
    points = _read_points(options.at) if options.at else np.array([p.at for p in model.probes if p.to is None])
    if (options.csv or options.errors) and not len(points):
        flag = "--csv" if options.csv else "--errors"
        raise InputError(f"{flag} needs points: give --at POINTS.csv, or pin probes in the model.")
    if options.impedance and not model.footings:
        raise InputError("--impedance needs a model with a footing.")
    require_folders(options.csv, options.errors, options.impedance, options.vtk)
    with solving(model, options.scheduler) as solution:
        if options.csv or (options.at and not options.errors):
            write_csv(options.csv or Path("-"), field_rows(solution, points))
        if options.errors:
            write_csv(options.errors, error_rows(solution, points))
        if options.impedance:
            write_csv(options.impedance, impedance_rows(solution))
        if options.vtk:
            say(f"Wrote {write_vtk(solution, options.vtk, distance, SILENT)}")
    return FAILED if solution.failures else DONE


def _read_points(path: Path) -> np.ndarray:
    points, notes = points_in(read_table(path))
    for note in notes:
        say(f"note: {note}")
    return points
