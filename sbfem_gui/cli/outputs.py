"""What `sbfem solve` writes."""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import number, require_folders, say
from sbfem_gui.cli.designs import Design
from sbfem_gui.files.tables.histories import TABLES, Receivers, mean_spectra
from sbfem_gui.files.tables.reading import points_in, read_table
from sbfem_gui.files.tables.writing import Cell, band_rows, error_rows, field_rows, impedance_rows, write_csv
from sbfem_gui.files.vtk_file import write_vtk
from sbfem_gui.model.derived.probes import in_space, probe_table
from sbfem_gui.model.excitation import moves_along_z
from sbfem_gui.model.numbers import percent
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.results.designs import remember_curves
from sbfem_gui.results.display.view import natural_field
from sbfem_gui.results.levels import Levels, band_levels, describe_unsettled, thirds_by_band
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import SILENT


class Outputs:
    """One design's tables are written as they are made. Those of several are gathered, with columns that name them."""

    def __init__(self, options: argparse.Namespace, designs: list[Design]) -> None:
        self._options, self._designs = options, {design.name: design for design in designs}
        self._width = "octave" if options.octaves else "third"
        self._field = options.field or natural_field(designs[0].model, "v")
        self._distance = number("--far", options.far, "m", 0)
        self._given = _read_points(options.at) if options.at else None
        self.references = {_against(options, design): design.against for design in designs if design.against}
        self._levels: dict[str, Levels] = {}
        self._rows: dict[Path, dict[str, list[Sequence[Cell]]]] = defaultdict(dict)
        self._asked = [flag for flag in ("csv", "errors", "bands", *TABLES) if getattr(options, flag)]
        self._refuse_misuse(designs)

    def take(self, names: list[str], solution: Solution) -> None:
        options = self._options
        for name in names:
            model = self._designs[name].model if name in self._designs else self.references[name]
            points = self._points(model)
            if options.at or self._asked:
                self._check_places(solution, points)
            if options.bands:
                self._levels[name] = self._band_levels(solution, points)
            if options.store:
                remember_curves(solution, model.probes, SILENT)
            receivers = Receivers(solution, points, SILENT)
            for path, rows in self._tables(receivers) if name in self._designs else ():
                if self._designs[name].columns:
                    self._rows[path][name] = list(rows)
                else:
                    write_csv(path, rows)
            if receivers.has_histories:
                errors = receivers.transfer.errors[:, 0]
                say(f"The estimated error of the histories is at most {percent(np.nan_to_num(errors).max(initial=0))}.")
            if options.vtk and name in self._designs:
                say(f"Wrote {write_vtk(solution, options.vtk, self._distance, SILENT)}")

    def finish(self) -> None:
        options = self._options
        for name, design in self._designs.items() if options.bands else ():
            against = (options.against, self._levels[_against(options, design)]) if design.against else None
            rows = band_rows(self._points(design.model), self._field, self._levels[name], against)
            self._rows[options.bands][name] = list(rows)
        for path, tables in self._rows.items():
            first = next(iter(self._designs.values()))
            body = ([*row, *own.columns.values()] for name, own in self._designs.items() for row in tables[name][1:])
            means = self._mean_rows(tables) if options.all_variants and path == options.spectra else ()
            write_csv(path, [[*tables[first.name][0], *first.columns], *body, *means])

    def _mean_rows(self, tables: dict[str, list[Sequence[Cell]]]) -> Iterator[list[Cell]]:
        """Each value of a study has suites of its own."""
        studies: dict[tuple[Cell, ...], dict[str, Design]] = defaultdict(dict)
        for design in self._designs.values():
            variant, *studied = design.columns.values()
            studies[tuple(studied)][str(variant)] = design
        for values, designs in studies.items():
            models = {name: own.model for name, own in designs.items()}
            for mean, rows in mean_spectra(models, {name: tables[own.name] for name, own in designs.items()}).items():
                yield from ([*row, mean, *values] for row in rows)

    def _points(self, model: Model) -> np.ndarray:
        if self._given is not None:
            return self._given
        # The tables of all designs have the same columns.
        width = max(probe_table(design.model).shape[1] for design in self._designs.values())
        return in_space(probe_table(model))[:, :width]

    def _check_places(self, solution: Solution, points: np.ndarray) -> None:
        """Among several designs, a point may well lie in something that one of them lacks."""
        try:
            solution.require_inside(points)
        except InputError as error:
            if len(self._designs) == 1 and not self.references:
                raise
            solution.note([f"{error} It has no values in this design."])

    def _tables(self, receivers: Receivers) -> Iterator[tuple[Path, Iterator[Sequence[Cell]]]]:
        options, solution, points = self._options, receivers.solution, receivers.points
        is_default = options.at and not self._asked
        if is_default and not solution.source.frequencies:
            yield Path("-"), TABLES["history"].rows(receivers)
        elif options.csv or is_default:
            yield options.csv or Path("-"), field_rows(solution, points, SILENT, strict=False)
        for name in (name for name in TABLES if name in self._asked):
            yield getattr(options, name), TABLES[name].rows(receivers)
        if options.errors:
            yield options.errors, error_rows(solution, points, SILENT, strict=False)
        if options.impedance:
            has_several = any(len(design.model.footings) > 1 for design in self._designs.values())
            yield options.impedance, impedance_rows(solution, has_several)

    def _band_levels(self, solution: Solution, points: np.ndarray) -> Levels:
        levels = band_levels(solution, points, QUANTITIES[self._field], self._width, SILENT)
        solution.note(describe_unsettled(levels))
        return levels

    def _refuse_misuse(self, designs: list[Design]) -> None:
        """Before the solve, so that none is wasted."""
        options = self._options
        for flag in self._asked:
            if flag in TABLES and not all(TABLES[flag].suits(design.model) for design in designs):
                raise InputError(f"--{flag} needs a model with {TABLES[flag].needs}.")
            if not len(self._points(designs[0].model)):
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
            QUANTITIES[self._field].rms(np.zeros(1))
            self._require_bands(designs)
        is_whole = self._asked and set(self._asked) <= TABLES.keys()
        if (
            self._given is not None
            and self._given.shape[1] == 2
            and not is_whole
            and any(moves_along_z(own.model) for own in designs)
        ):
            say(f'note: The model moves along z too. Give {options.at.name} a column "z" to get those components.')
        require_folders(*(getattr(options, flag) for flag in self._asked), options.impedance, options.vtk)

    def _require_bands(self, designs: list[Design]) -> None:
        for design in designs:
            if design.model.signal and not design.model.frequencies:
                raise InputError('--bands needs a model with "frequencies". A signal has --fourier and --spectra.')
            if design.against and _samples(design.against) != _samples(design.model):
                raise InputError("--against needs a variant under the same record.")
            bands = thirds_by_band(design.model.frequencies, self._width)
            if design.against and thirds_by_band(design.against.frequencies, self._width) != bands:
                raise InputError("--against needs a variant whose frequencies span the same bands.")


def _against(options: argparse.Namespace, design: Design) -> str:
    """The name of the design that this one is compared with."""
    return f"{options.against} (to compare with {design.name or 'the model'})"


def _samples(model: Model) -> tuple[float, ...]:
    return model.signal.values if model.signal else ()


def _read_points(path: Path) -> np.ndarray:
    points, notes = points_in(read_table(path))
    for note in notes:
        say(f"note: {note}")
    return points
