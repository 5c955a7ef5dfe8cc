"""Motion in time, and its amplification, as rows of a table. All is in SI units."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.tables.writing import Cell
from sbfem_gui.model.derived.probes import in_space, probe_table
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Model
from sbfem_gui.results.amplification import MAGNITUDES, REFERENCES, amplification, input_spectrum
from sbfem_gui.results.quantities import QUANTITIES, ratio
from sbfem_gui.results.softening.verticals import soil_of
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.suites import geometric_mean, suites_of
from sbfem_gui.results.time.columns import column_spectra, has_columns
from sbfem_gui.results.time.oscillators import DAMPING, PERIODS
from sbfem_gui.results.time.transfer import Transfer, receivers_in_time, require_answers
from sbfem_gui.runtime.monitor import Monitor

MOTIONS = [letter + axis for letter in "uva" for axis in "xyz"]
# The period, x, y and z.
PLACE_COLUMNS = 4
Rows = Iterator[Sequence[Cell]]


@dataclass(frozen=True)
class Receivers:
    """Points of a solution. All their tables in time share one transfer."""

    solution: Solution
    points: np.ndarray
    monitor: Monitor

    @cached_property
    def transfer(self) -> Transfer:
        return receivers_in_time(self.solution, self.points, False, self.monitor, strict=False)

    @property
    def has_histories(self) -> bool:
        """Whether some table has needed them."""
        return "transfer" in vars(self)


def _rows(first: str, values: np.ndarray, points: np.ndarray, columns: dict[str, np.ndarray]) -> Rows:
    """A row for each of the values and each point, from columns (values, points)."""
    yield [first, "x", "y", "z", *columns]
    places = in_space(points).tolist()
    for value, table in zip(values.tolist(), np.stack([*columns.values()], axis=-1)):
        yield from ([value, *place, *row] for place, row in zip(places, (table + 0.0).tolist()))


def history_rows(receivers: Receivers) -> Rows:
    transfer, points = receivers.transfer, receivers.points
    return _rows("time", transfer.times, points, {name: transfer.history(QUANTITIES[name]) for name in MOTIONS})


def peak_rows(receivers: Receivers) -> Rows:
    transfer, points = receivers.transfer, receivers.points
    columns = {name: transfer.peaks(QUANTITIES[name]) for name in (*MOTIONS, *MAGNITUDES)}
    yield ["x", "y", "z", *columns, "history_error"]
    yield from np.column_stack([in_space(points), *columns.values(), transfer.errors[:, 0]]).tolist()


def fourier_rows(receivers: Receivers) -> Rows:
    transfer, points = receivers.transfer, receivers.points
    spectra = {name: transfer.fourier_amplitude(QUANTITIES[name]) for name in MOTIONS}
    return _rows("frequency", spectra["ux"][0], points, {name: own for name, (_, own) in spectra.items()})


def spectrum_rows(receivers: Receivers) -> Rows:
    transfer, points = receivers.transfer, receivers.points
    spectra = {name: transfer.response_spectrum(axis, PERIODS, DAMPING) for axis, name in enumerate("xyz")}
    columns = {f"psa_{name}": own for name, own in spectra.items()}
    if receivers.solution.model.is_shaken:
        given = np.outer(input_spectrum(receivers.solution, PERIODS, DAMPING), np.ones(len(points)))
        columns |= {"psa_input": given, **{f"ratio_{name}": ratio(own, given) for name, own in spectra.items()}}
    return _rows("period", np.array(PERIODS), points, columns)


def column_rows(receivers: Receivers) -> Rows:
    solution, points, columns = receivers.solution, receivers.points, dict[str, np.ndarray]()
    for axis, name in enumerate("xyz"):
        level = column_spectra(solution, points, axis, PERIODS, DAMPING, receivers.monitor)
        own = receivers.transfer.response_spectrum(axis, PERIODS, DAMPING)
        columns |= {f"psa_{name}": own, f"psa_{name}_1d": level, f"ratio_{name}": ratio(own, level)}
    return _rows("period", np.array(PERIODS), points, columns)


def soil_rows(receivers: Receivers) -> Rows:
    solution, points = receivers.solution, in_space(receivers.points)
    require_answers(solution, solution.grid)
    yield ["x", "y", "z", "modulus_ratio", "damping_ratio", "peak_strain"]
    yield from np.column_stack([points, *soil_of(solution.topology, points[:, 0] + 1j * points[:, 1])]).tolist()


def mean_spectra(
    designs: Mapping[str, Model], tables: Mapping[str, Sequence[Sequence[Cell]]]
) -> dict[str, list[list[Cell]]]:
    """From the designs' `spectrum_rows`, those of each suite's mean, by its name and without a heading."""
    means = {}
    for mean, names in suites_of(designs).items():
        members = np.array([tables[name][1:] for name in names], dtype=float)
        rows = np.column_stack([members[0, :, :PLACE_COLUMNS], geometric_mean(members[..., PLACE_COLUMNS:])])
        means[mean] = rows.tolist()
    return means


def suite_rows(designs: Mapping[str, Model], solutions: Mapping[str, Solution], monitor: Monitor) -> Rows:
    """The spectra of each design at its own probes, and then the means. A last column names them."""
    tables = {
        name: list(spectrum_rows(Receivers(solutions[name], probe_table(design), share)))
        for (name, design), share in zip(designs.items(), monitor.shares([1.0] * len(designs)))
    }
    bodies: dict[str, Sequence[Sequence[Cell]]] = {name: own[1:] for name, own in tables.items()}
    yield [*next(iter(tables.values()))[0], "variant"]
    for name, rows in [*bodies.items(), *mean_spectra(designs, tables).items()]:
        yield from ([*row, name] for row in rows)


def amplification_rows(receivers: Receivers) -> Rows:
    solution, points, monitor = receivers.solution, receivers.points, receivers.monitor
    places, fields = in_space(points), {"x": "ux", "y": "uy", "z": "uz", "total": "magnitude"}
    state = solution.state(places, solution.model.frequencies, False, monitor, estimates=True)
    solution.note_doubts(state.errors, places)
    columns = {
        f"{name}_over_{over}": amplification(solution, state, places, QUANTITIES[field], over)
        for over in REFERENCES
        for name, field in fields.items()
    }
    return _rows("frequency", state.frequencies, points, columns)


class Table(NamedTuple):
    """`needs` says what a model must have to suit it."""

    title: str
    text: str
    rows: Callable[[Receivers], Rows]
    needs: str = 'a "signal"'
    suits: Callable[[Model], object] = attrgetter("signal")


TABLES = {
    "history": Table("Histories", "displacement, velocity and acceleration in time", history_rows),
    "peaks": Table("Peak values", "peak values, and the estimated error of each history", peak_rows),
    "fourier": Table("Fourier amplitudes", "Fourier amplitudes", fourier_rows),
    "spectra": Table(
        "Response spectra", "response spectra at a damping of 0.05, and their ratios to the input's", spectrum_rows
    ),
    "amplification": Table(
        "Amplification",
        "amplification over the rock outcrop and the free field",
        amplification_rows,
        "an incident wave or a moving support",
        attrgetter("is_shaken"),
    ),
    "column": Table(
        "Spectra, 2D against 1D",
        "response spectra beside those of level ground with the same layers",
        column_rows,
        "a signal, and incident waves alone",
        has_columns,
    ),
    "soil": Table(
        "Softened soil",
        "G/Gmax, damping ratio and peak shear strain, as fractions",
        soil_rows,
        "a signal, and soil with curves",
        softening_materials,
    ),
}
