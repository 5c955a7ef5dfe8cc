"""What `sbfem solve` writes."""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import number, require_folders, say
from sbfem_gui.cli.designs import Design
from sbfem_gui.files.tables.reading import points_in, read_table
from sbfem_gui.files.tables.writing import Cell, band_rows, error_rows, field_rows, impedance_rows, write_csv
from sbfem_gui.files.vtk_file import write_vtk
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.results.designs import remember_curves
from sbfem_gui.results.levels import Levels, band_levels, describe_unsettled
from sbfem_gui.results.public import as_points
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import SILENT


class Outputs:
    """One design's tables are written as they are made. Those of several are gathered, with columns that name them."""

    def __init__(self, options: argparse.Namespace, designs: list[Design]) -> None:
        self._options, self._designs = options, {design.name: design for design in designs}
        self._distance = number("--far", options.far, "m", 0)
        self._given = _read_points(options.at) if options.at else None
        self.references = {_against(options, design): design.against for design in designs if design.against}
        self._levels: dict[str, Levels] = {}
        self._rows: dict[Path, dict[str, list[Sequence[Cell]]]] = defaultdict(dict)
        self._refuse_misuse(designs)

    def take(self, names: list[str], solution: Solution) -> None:
        options, is_alone = self._options, len(self._designs) == 1
        for name in names:
            model = self._designs[name].model if name in self._designs else self.references[name]
            points = self._points(model)
            if options.bands:
                self._levels[name] = self._band_levels(
                    solution, as_points(points), strict=is_alone and not self.references
                )
            if options.store:
                remember_curves(solution, model.probes, SILENT)
            for path, rows in self._tables(solution, points, is_alone) if name in self._designs else ():
                if self._designs[name].columns:
                    self._rows[path][name] = list(rows)
                else:
                    write_csv(path, rows)
            if options.vtk and name in self._designs:
                say(f"Wrote {write_vtk(solution, options.vtk, self._distance, SILENT)}")

    def finish(self) -> None:
        options = self._options
        for name, design in self._designs.items() if options.bands else ():
            against = (options.against, self._levels[_against(options, design)]) if design.against else None
            rows = band_rows(self._points(design.model), options.field, self._levels[name], against)
            self._rows[options.bands][name] = list(rows)
        for path, tables in self._rows.items():
            first = next(iter(self._designs.values()))
            body = ([*row, *own.columns.values()] for name, own in self._designs.items() for row in tables[name][1:])
            write_csv(path, [[*tables[first.name][0], *first.columns], *body])

    def _points(self, model: Model) -> np.ndarray:
        return (
            np.array([probe.at for probe in model.probes if probe.to is None]) if self._given is None else self._given
        )

    def _tables(
        self, solution: Solution, points: np.ndarray, strict: bool
    ) -> Iterator[tuple[Path, Iterator[Sequence[Cell]]]]:
        """Among several designs, a point may well lie in something that one of them lacks."""
        options = self._options
        if options.csv or (options.at and not (options.errors or options.bands)):
            yield options.csv or Path("-"), field_rows(solution, points, SILENT, strict)
        if options.errors:
            yield options.errors, error_rows(solution, points, SILENT, strict)
        if options.impedance:
            yield options.impedance, impedance_rows(solution)

    def _band_levels(self, solution: Solution, points: np.ndarray, strict: bool) -> Levels:
        options = self._options
        solution.state(points, solution.wanted[:1], False, strict=strict)
        levels = band_levels(
            solution, points, QUANTITIES[options.field], "octave" if options.octaves else "third", SILENT
        )
        solution.note(describe_unsettled(levels))
        return levels

    def _refuse_misuse(self, designs: list[Design]) -> None:
        """Before the solve, so that none is wasted."""
        options = self._options
        for flag in ("csv", "errors", "bands"):
            if getattr(options, flag) and not len(self._points(designs[0].model)):
                raise InputError(f"--{flag} needs points: give --at POINTS.csv, or pin probes in the model.")
        if options.impedance and not all(design.model.footings for design in designs):
            raise InputError("--impedance needs a model with a footing.")
        if (options.against or options.octaves) and not options.bands:
            raise InputError("--against and --octaves need --bands.")
        if options.vtk and len(designs) > 1:
            raise InputError("--vtk takes one design at a time. Choose it with --variant or --set.")
        if options.store and (options.study or options.set):
            raise InputError("--store keeps the results of the model as its file has it, so not with --set or --study.")
        if options.bands:
            QUANTITIES[options.field].rms(np.zeros(1))
        require_folders(options.csv, options.errors, options.impedance, options.bands, options.vtk)


def _against(options: argparse.Namespace, design: Design) -> str:
    """The name of the design that this one is compared with."""
    return f"{options.against} (to compare with {design.name or 'the model'})"


def _read_points(path: Path) -> np.ndarray:
    points, notes = points_in(read_table(path))
    for note in notes:
        say(f"note: {note}")
    return points
