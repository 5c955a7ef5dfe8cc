"""Numbers as CSV, at full precision."""

from __future__ import annotations

import csv
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from sbfem_gui.files.text import replacing
from sbfem_gui.model.harmonics import ABOUT_Y, Z
from sbfem_gui.model.units import decibel_references
from sbfem_gui.results.levels import Levels
from sbfem_gui.results.plots.reading import decibels
from sbfem_gui.results.public import as_points
from sbfem_gui.results.quantities import QUANTITIES
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import SILENT, Monitor

Cell = str | float
IMPEDANCE_ENTRIES = {"kxx": (0, 0), "kxy": (0, 1), "kxr": (0, 2), "kyy": (1, 1), "kyr": (1, 2), "krr": (2, 2)}
MORE_ENTRIES = {"ktt": ABOUT_Y, "kzz": Z}
VALUES_AT_ONCE = 200_000


def write_csv(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    """The path `-` is standard output."""
    safe = ([_as_text(cell) if isinstance(cell, str) else repr(float(cell)) for cell in row] for row in rows)
    if str(path) == "-":
        csv.writer(sys.stdout, lineterminator="\n").writerows(safe)
        return
    headings = next(safe)
    # Without a byte-order mark, Excel would garble µ and σ.
    encoding = "utf-8" if "".join(headings).isascii() else "utf-8-sig"
    with replacing(path) as scratch, scratch.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(chain([headings], safe))


def _as_text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text


def _complex_columns(names: Iterable[str]) -> list[str]:
    return [f"{name}_{part}" for name in names for part in ("re", "im")]


def field_rows(
    solution: Solution, points: np.ndarray, monitor: Monitor = SILENT, strict: bool = True
) -> Iterator[Sequence[Cell]]:
    def values(state: State) -> np.ndarray:
        parts = [state.displacement[..., :2], state.stress[..., :3], state.displacement[..., 2:], state.stress[..., 3:]]
        return np.concatenate(parts, axis=-1).view(float)

    names, more = _complex_columns(("ux", "uy", "sxx", "syy", "sxy")), _complex_columns(("uz", "szz", "syz", "sxz"))
    return _point_rows(solution, points, (names, more), values, monitor, strict)


def error_rows(
    solution: Solution, points: np.ndarray, monitor: Monitor = SILENT, strict: bool = True
) -> Iterator[Sequence[Cell]]:
    return _point_rows(
        solution, points, (["displacement_error", "stress_error"], []), lambda state: state.errors, monitor, strict
    )


def _point_rows(
    solution: Solution,
    points: np.ndarray,
    names: tuple[list[str], list[str]],
    values: Callable[[State], np.ndarray],
    monitor: Monitor,
    strict: bool,
) -> Iterator[Sequence[Cell]]:
    """A row for each frequency and point. Doubtful points are added to the solution's warnings.

    Points with three coordinates append z and the second of the `names`.
    """
    count, places, errors = len(solution.frequencies), as_points(points), []
    has_z, split = places.shape[1] == 3, len(names[0])
    step = max(1, VALUES_AT_ONCE // max(len(points), 1))
    for first in range(0, count, step):
        state = solution.state(
            places, solution.model.frequencies[first : first + step], True, monitor, strict, estimates=True
        )
        errors.append(state.errors.astype(np.float32))
        if not first:
            yield ["frequency", "x", "y", *names[0], *(["z", *names[1]] if has_z else [])]
        for frequency, at_points in zip(state.frequencies, values(state)):
            for (x, y, *z), row in zip(places.tolist(), at_points.tolist()):
                yield [frequency, x, y, *row[:split], *(z + row[split:] if has_z else [])]
    solution.note_doubts(np.concatenate(errors), places)


def impedance_rows(solution: Solution, is_named: bool = False) -> Iterator[Sequence[Cell]]:
    """There is a row for each footing. If there are several, or if it `is_named`, a last column names it."""
    footings = solution.model.footings
    names: list[list[Cell]] = (
        [[f.name or f"footing {i + 1}"] for i, f in enumerate(footings)] if is_named or len(footings) > 1 else [[]]
    )
    impedances = [solution.impedance(index) for index in range(len(names))]
    columns = IMPEDANCE_ENTRIES | {name: (own, own) for name, own in MORE_ENTRIES.items() if own in solution.motions}
    yield ["frequency", *_complex_columns(columns), *(["footing"] if names[0] else [])]
    for row, frequency in enumerate(solution.frequencies):
        for name, impedance in zip(names, impedances):
            entries = np.array([impedance[row][entry] for entry in columns.values()])
            yield [frequency, *entries.view(float), *name]


def band_rows(
    points: np.ndarray, field: str, levels: Levels, against: tuple[str, Levels] | None = None
) -> Iterator[Sequence[Cell]]:
    """A row for each band and point. `against` is the design that insertion losses are taken from."""
    unit = QUANTITIES[field].unit
    reference, size = next(iter(decibel_references(unit).items()))
    columns = {
        f"{field} rms ({unit or '1'})": levels.rms,
        f"{field} rms level (dB re {reference})": decibels(levels.rms, size),
        "estimated error (dB)": decibels(1 + levels.errors, 1.0),
    }
    if against:
        columns[f'insertion loss against "{against[0]}" (dB)'] = decibels(against[1].rms, levels.rms)
    yield ["band centre (Hz)", "x (m)", "y (m)", *columns, *["z (m)"][: points.shape[1] - 2]]
    for centre, at_points in zip(levels.centres, np.stack([*columns.values()], axis=-1)):
        yield from ([centre, *point[:2], *row, *point[2:]] for point, row in zip(points.tolist(), at_points.tolist()))
